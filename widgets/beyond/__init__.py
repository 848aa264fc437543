"""Lessons 14 and 15. These use only the public names of the widgets, as any author would."""
