"""Flat things over the picture, as ordinary draws. Places are in physical pixels from the top left."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...geometry.buffers import Geometry, Vertices
from ...geometry.records import make_records
from ...geometry.transforms import column_major, orthographic, unit
from ...gpu.commands import Draw
from ...state.draw_state import DrawState
from ...state.fragment import Blend
from ...state.texture import Image, Sampler, TextureUnit
from ...state.values import Rectangle

_CORNERS = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
_TRIANGLES = np.array([(0, 1, 2), (0, 2, 3)])
_RECORDS = make_records(np.eye(4))
_SAMPLER = Sampler(("clamp-to-edge",) * 3)
_OVER = Blend("src-alpha", "one-minus-src-alpha", "one", "one-minus-src-alpha")


def image_of(pixels: Any) -> Image:
    """From an RGBA array or Pillow image with the top row first, which is then t = 0."""
    return Image([np.array(pixels, np.uint8)[None]])


def size_of(image: Image) -> tuple[int, int]:
    return image.levels[0].shape[2], image.levels[0].shape[1]


# Across a line's width: clear, solid, clear. Filtering it smooths the line's edges.
_STROKE = image_of([[(255, 255, 255, 0)], [(255, 255, 255, 255)], [(255, 255, 255, 0)]])


class Overlay:
    def __init__(self, size: tuple[int, int], pixel_ratio: float = 1.0) -> None:
        self.size, self.pixel_ratio = size, pixel_ratio
        self.draws: list[Draw] = []
        projection = column_major(orthographic(0, size[0], size[1], 0, -1, 1))
        self._state = DrawState((0, 0, *size), projection, multisample=False, blend=_OVER)

    def picture(self, image: Image, left: float, top: float) -> None:
        """Texel for pixel."""
        self._quad(image, _CORNERS * size_of(image) + (round(left), round(top)), (1, 1, 1, 1))

    def line(self, start: NDArray[np.float64], end: NDArray[np.float64], color: ArrayLike) -> None:
        across = unit((end - start)[::-1] * (1, -1)) * 2 * self.pixel_ratio
        self._quad(_STROKE, np.array([start - across, end - across, end + across, start + across]), color)

    def triangles(
        self, image: Image, geometry: Geometry, first: int = 0, count: int | None = None, clip: Rectangle | None = None
    ) -> None:
        """`clip` is left, top, right, bottom."""
        scissor = clip and (clip[0], self.size[1] - clip[3], max(clip[2] - clip[0], 0), max(clip[3] - clip[1], 0))
        state = self._state._replace(units=(TextureUnit(image, _SAMPLER),), scissor=scissor)
        self.draws.append(Draw(state, geometry, _RECORDS, first, count))

    def _quad(self, image: Image, corners: ArrayLike, color: ArrayLike) -> None:
        vertices = Vertices.of(position=corners, color=np.tile(color, (4, 1)), texcoord0=_CORNERS)
        self.triangles(image, Geometry(vertices, _TRIANGLES))
