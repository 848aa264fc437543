"""An explorer's buttons that make a move, or play a run of moves that the reader can pause."""

import asyncio
import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from caching_kit_widgets.controls import box, button
from caching_kit_widgets.handles import Values


@dataclass(frozen=True)
class Motion:
    """Settings to show one after another.

    Parameters
    ----------
    frames : sequence of mapping
        New values of some controls. A reader who asks for reduced motion gets only the last.
    seconds : float
        The pause between two frames.
    """

    frames: Sequence[Values]
    seconds: float = 0.1


class Actions:
    """The buttons. While one plays its motion, it reads "Pause"."""

    def __init__(
        self, actions: Mapping[str, Callable[[], Values | Motion]], show: Callable[[Values], None]
    ) -> None:
        self._actions, self._show = actions, show
        self.buttons = {
            label: button(label, functools.partial(self.press, label), "ck-primary")
            for label in actions
        }
        self.box = box("ck-actions", *self.buttons.values())
        self.calm = False  # whether the reader's system asks for reduced motion
        self._playing: tuple[str, asyncio.TimerHandle] | None = None

    def press(self, label: str) -> None:
        """Do what a button does."""
        was_playing = self._playing and self._playing[0] == label
        self.pause()
        if was_playing:
            return
        move = self._actions[label]()
        if not isinstance(move, Motion):
            self._show(move)
        elif move.frames:
            self._play(label, move, 0)

    def pause(self) -> None:
        """Stop the motion where it is."""
        if self._playing:
            (label, timer), self._playing = self._playing, None
            timer.cancel()
            self.buttons[label].description = label

    def _play(self, label: str, motion: Motion, at: int) -> None:
        try:
            loop = None if self.calm else asyncio.get_running_loop()
        except RuntimeError:  # outside a kernel there is no loop to wait on
            loop = None
        if loop is None or at == len(motion.frames) - 1:
            self.pause()
            self._show(motion.frames[-1])
            return
        self.buttons[label].description = "Pause"
        self._show(motion.frames[at])
        self._playing = label, loop.call_later(motion.seconds, self._play, label, motion, at + 1)
