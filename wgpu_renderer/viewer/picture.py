"""The scene's last picture. It is kept, so that a change to what lies over it does not draw the scene again."""

import warnings

import numpy as np
from numpy.typing import NDArray

from ..frame import Frame
from ..gpu.commands import Draw
from ..gpu.target import Target
from ..scene.blank import warn_if_blank
from ..scene.depth import depth_picture
from ..scene.drawing.labels import label_draws, laid_out
from ..scene.drawing.overlay import Overlay, image_of
from ..scene.drawing.painter import Painting
from ..scene.drawing.terms import only_term
from ..scene.measuring import Measurements
from ..scene.node import Node
from ..scene.renderer import unpremultiply
from .session import Session

_KEPT = "scene"  # the name of the colour buffer


class Picture:
    def __init__(self) -> None:
        self.painting: Painting | None = None
        self.time = 0.0
        self._target: Target | None = None
        self._size = (0, 0)

    def update(self, session: Session, window: tuple[int, int], size: tuple[int, int]) -> None:
        """Draw the scene at the window's bottom left, if it has changed. If that fails, the picture stays as it was."""
        wanted = (*window, session.overrides.chosen.get("samples", session.scene.samples), session.scene.depth_bits)
        target = self._target
        if target is None or (target.width, target.height, target.samples, target.depth_bits) != wanted:
            self._target = target = Target(*wanted)
        elif not (session.is_stale or session.is_playing or size != self._size):
            return
        session.is_stale, self.time, self._size = False, session.time, size
        self.painting = painting = session.paint(size, self.time)
        term = session.term
        target.execute([only_term(command, term) if term else command for command in painting.commands], _KEPT)
        if session.is_newly_loaded:
            session.is_newly_loaded = False
            self._tell_if_blank(session, painting)
        cover = Overlay(size)
        if session.shows_depth:
            cover.picture(image_of(depth_picture(self._depth())), 0, 0)
        if draws := cover.draws + label_draws(laid_out(painting.placement, painting.view, size), size):
            target.execute(draws, _KEPT)

    def under(self, draws: list[Draw]) -> Target | None:
        """The whole window, with these draws over the picture."""
        if self._target is not None:
            self._target.copy(_KEPT, "back")
            self._target.execute(draws)
        return self._target

    def frame(self) -> Frame:
        """The picture alone, as `render` would save it."""
        color = self._color()
        unpremultiply(color)
        return Frame(color, self._depth())

    def node_at(self, session: Session, x: int, y: int) -> Node | None:
        assert self.painting is not None
        hit = Measurements(session.scene, self.painting, self._size, session.overrides.look(session.scene)).pick(x, y)
        return hit.node if hit else None

    def _tell_if_blank(self, session: Session, painting: Painting) -> None:
        with warnings.catch_warnings(record=True, action="always") as caught:
            warn_if_blank(self._color(), painting, session.scene.camera.eye is None)
        for warning in caught or ():
            session.say(f"warning: {warning.message}")

    def _color(self) -> NDArray[np.uint8]:
        assert self._target is not None
        return self._target.read_color((0, 0, *self._size), _KEPT)[::-1].copy()

    def _depth(self) -> NDArray[np.float32]:
        assert self._target is not None
        return self._target.read_depth((0, 0, *self._size))[::-1]
