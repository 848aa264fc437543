"""The course's questions and their marking. Nothing here needs a widget.

A recipe is a function from a `random.Random` to a question: a `Number`, a `Formula`, a `Choice` or
a `Challenge`. `caching_kit_widgets.Exercise(recipe)` shows it.
"""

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
