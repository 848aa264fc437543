"""The master copies of the coding labs, and the checks that they call."""

from caching_kit_exercises.labs._checks import CheckFailed, call, hint, once_written, passed, repeat

__all__ = ["CheckFailed", "call", "hint", "once_written", "passed", "repeat"]
