"""The scene's last picture. It is kept, so that a change to the overlay alone does not draw the scene again."""

import numpy as np
from numpy.typing import NDArray

from ..frame import Frame
from ..gpu.target import Target
from ..scene.depth import depth_picture
from ..scene.drawing.overlay import Overlay, image_of
from ..scene.renderer import unpremultiply
from .session import Session

_KEPT = "scene"  # the name of the colour buffer


class Picture:
    def __init__(self) -> None:
        self._target: Target | None = None
        self._size = (0, 0)
        self.time = 0.0

    def update(self, session: Session, window: tuple[int, int], size: tuple[int, int]) -> None:
        """Draw the scene at the window's left, if it has changed. If that fails, the picture stays as it was."""
        wanted = (*window, session.overrides.chosen.get("samples", session.scene.samples), session.scene.depth_bits)
        target = self._target
        if target is None or (target.width, target.height, target.samples, target.depth_bits) != wanted:
            self._target = target = Target(*wanted)
        elif not (session.is_stale or session.is_playing or size != self._size):
            return
        session.is_stale, self.time, self._size = False, session.time, size
        target.execute(session.commands(size, self.time), _KEPT)
        if session.shows_depth:
            cover = Overlay(window)
            cover.picture(image_of(depth_picture(self._depth(target))), 0, 0)
            target.execute(cover.draws, _KEPT)

    def with_overlay(self, overlay: Overlay) -> Target | None:
        if self._target is not None:
            self._target.copy(_KEPT, "back")
            self._target.execute(overlay.draws)
        return self._target

    def frame(self) -> Frame:
        """Without the overlay, and as `render` would save it."""
        assert self._target is not None
        color = self._target.read_color(buffer=_KEPT, top_first=True)[:, : self._size[0]]
        unpremultiply(color)
        return Frame(color, self._depth(self._target))

    def _depth(self, target: Target) -> NDArray[np.float32]:
        return target.read_depth(top_first=True)[:, : self._size[0]]
