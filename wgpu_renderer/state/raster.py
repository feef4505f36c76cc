"""How primitives become fragments (OpenGL 1.5, chapter 3)."""

from typing import Literal, NamedTuple

from .values import CLEAR, Color, Vector

PolygonMode = Literal["fill", "line", "point"]


class Polygons(NamedTuple):
    cull: Literal["none", "front", "back", "both"] = "none"
    front_is_ccw: bool = True
    front_mode: PolygonMode = "fill"
    back_mode: PolygonMode = "fill"
    offset_modes: tuple[PolygonMode, ...] = ()  # the modes in which the offset is switched on
    offset_factor: float = 0.0
    offset_units: float = 0.0
    stipple: bytes | None = None  # 32 rows of 4 bytes, bottom row first, leftmost pixel in the highest bit

    @property
    def culled_sign(self) -> int:
        """Of the window area of the faces that are culled. 0 unless they are those of one side."""
        return {"back": -1, "front": 1}.get(self.cull, 0) * (1 if self.front_is_ccw else -1)


class Lines(NamedTuple):
    width: float = 1.0
    smooth: bool = False
    stipple: tuple[int, int] | None = None  # factor, pattern
    rounded: bool = False  # all within half the width of the segment, so that wide lines join without notches


class Points(NamedTuple):
    size: float = 1.0
    smooth: bool = False
    min_size: float = 0.0
    max_size: float = 255.0
    fade_threshold: float = 1.0
    attenuation: Vector = (1.0, 0.0, 0.0)
    sprite: bool = False  # a square of the exact size, about the exact position
    origin_at_bottom: bool = False  # of a sprite's coordinates
    sized_by_shader: bool = False  # `size` is then the most that gl_PointSize can be


class Fog(NamedTuple):
    """`source` "vertex-depth" takes |z| at the vertices, as Mesa does; "depth" takes it at each fragment."""

    mode: Literal["linear", "exp", "exp2"] = "exp"
    color: Color = CLEAR
    density: float = 1.0
    start: float = 0.0
    end: float = 1.0
    source: Literal["depth", "vertex-depth", "coordinate"] = "depth"
    coordinate: float = 0.0  # for vertices that lack the attribute
