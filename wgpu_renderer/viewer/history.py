"""The card that Ctrl-click opens, with a pixel's history."""

from typing import NamedTuple, Self

import numpy as np

from ..explain.history.scenes import scene_history
from ..scene.drawing.overlay import Overlay, size_of
from ..scene.drawing.painter import Painting
from . import cards
from .session import Session

_WHEEL_UNITS_TO_A_LINE = 33


class HistoryCard(NamedTuple):
    pixel: tuple[int, int]
    text: str
    first_line: float = 0.0

    @classmethod
    def of(cls, session: Session, painting: Painting, x: int, y: int) -> Self:
        samples = session.overrides.chosen.get("samples", session.scene.samples)
        return cls((x, y), str(scene_history(session.scene, painting, session.size, samples, x, y)))

    def scrolled(self, distance: float) -> Self:
        last = max(self.text.count("\n") - 2, 0)
        return self._replace(first_line=min(max(self.first_line + distance / _WHEEL_UNITS_TO_A_LINE, 0), last))

    def draw(self, overlay: Overlay, margin: int) -> None:
        """A cross round the pixel, and the card above or below it, wherever there is more room."""
        (width, height), scale = overlay.size, overlay.pixel_ratio
        middle = np.add(self.pixel, 0.5)
        for way in np.array([(1, 0), (-1, 0), (0, 1), (0, -1)]) * scale:
            overlay.line(middle + 4 * way, middle + 14 * way, (0, 0, 0, 1))
            overlay.line(middle + 5 * way, middle + 11 * way, (1, 0.8, 0.4, 1))
        above, below = self.pixel[1], height - self.pixel[1]
        room = width - 2 * margin, max(above, below) - 3 * margin
        card = cards.listing(tuple(self.text.splitlines()[int(self.first_line) :]), room, scale)
        overlay.picture(card, margin, margin if above > below else height - margin - size_of(card)[1])
