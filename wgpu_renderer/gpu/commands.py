"""What scenes and OpenGL calls both become. This module does not import wgpu."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..geometry.buffers import Geometry
from ..state.draw_state import DrawState
from ..state.lighting import ShadowMap
from ..state.values import Color, Rectangle


class Draw(NamedTuple):
    """Draws `count` primitives from `first` on (None: the rest), once for each record.

    Vertices that have a "record" attribute are drawn once, each with the record that it names.
    """

    state: DrawState
    geometry: Geometry
    records: NDArray[np.float32]
    first: int = 0
    count: int | None = None  # type: ignore[assignment]

    @property
    def rows(self) -> slice:
        """Of the geometry's primitives."""
        return slice(self.first, None if self.count is None else self.first + self.count)

    @property
    def copies(self) -> int:
        """How many times each is drawn."""
        return 1 if ("record", 1) in self.geometry.vertices.layout else len(self.records)


class Clear(NamedTuple):
    """None leaves a buffer as it is."""

    color: Color | None = None
    depth: float | None = None
    stencil: int | None = None
    scissor: Rectangle | None = None
    color_mask: int = 15
    stencil_mask: int = 255


class CastShadows(NamedTuple):
    """Clears a shadow map and draws depths into it. Each draw's viewport is its light's tile."""

    map: ShadowMap
    draws: Sequence[Draw]


Command = Draw | Clear | CastShadows
