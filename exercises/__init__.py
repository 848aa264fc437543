"""The course's questions and their marking. Nothing here needs a widget."""

from caching_kit_exercises.questions import (
    Challenge,
    Choice,
    Formula,
    Mistake,
    Number,
    Option,
    Question,
    Verdict,
)

__all__ = ["Challenge", "Choice", "Formula", "Mistake", "Number", "Option", "Question", "Verdict"]
