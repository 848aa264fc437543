"""The explorers and cards of the lessons: controls in, a library call, a picture out."""

from caching_kit_widgets.card import Exercise, Prediction
from caching_kit_widgets.explorer import Explorer, View

__all__ = ["Exercise", "Explorer", "Prediction", "View"]
