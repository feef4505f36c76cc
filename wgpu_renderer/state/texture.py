"""Texture images and what a texture unit does with one (OpenGL 1.5, sections 2.11.4 and 3.8)."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .values import CLEAR, IDENTITY, Color, Compare, Matrix, Vector

Wrap = Literal["repeat", "mirror-repeat", "clamp-to-edge", "clamp", "clamp-to-border"]
Filter = Literal["nearest", "linear"]
Function = Literal["replace", "modulate", "add", "add-signed", "interpolate", "subtract", "dot3-rgb", "dot3-rgba"]
Source = Literal["previous", "primary", "constant", "texture", "unit0", "unit1", "unit2", "unit3"]
Operand = Literal["color", "one-minus-color", "alpha", "one-minus-alpha"]
Generator = Literal["object", "eye", "sphere", "normal", "reflection"]
Role = Literal["color", "primary", "mask", "depth"]
Dimension = Literal["2d", "3d", "cube", "2d-array"]
# WebGPU's names, and "depth": four bytes, of which three are a depth, highest first, and the last a stencil value.
Format = Literal["rgba8unorm", "rgba8unorm-srgb", "rgba16float", "rgba32float", "rgba32sint", "rgba32uint", "depth"]
DTYPES: dict[str, Any] = {
    "rgba8unorm": np.uint8, "rgba8unorm-srgb": np.uint8, "rgba16float": np.float16, "rgba32float": np.float32,
    "rgba32sint": np.int32, "rgba32uint": np.uint32, "depth": np.uint8,
}  # fmt: skip


def scalar_of(format: str) -> str:
    """What shaders read from a format, and write to it: "float", "int" or "uint"."""
    return {"rgba32sint": "int", "rgba32uint": "uint"}.get(format, "float")


class Drawable:
    """A renderbuffer, or one layer of a texture's level, whose contents are on the GPU alone."""

    def __init__(
        self, width: int, height: int, format: Format, samples: int = 1, channels: int = 15, depth_bits: int = 24
    ) -> None:
        self.width, self.height, self.format, self.samples, self.depth_bits = width, height, format, samples, depth_bits
        self.channels = channels  # as a colour mask; the others stay at (0, 0, 0, 1)
        self.version = 0  # goes up whenever the contents may have changed


class Image:
    """Mip levels as arrays of (layers, height, width, 4), of the format's type in DTYPES. Row 0 is t = 0.

    A 1D texture is one row, and a cube has six layers: +x, -x, +y, -y, +z, -z. The levels are uploaded once, and after
    that only what `update` changed. A layer that is in `drawn` comes from there, whatever its array holds.
    """

    format: Format = "rgba8unorm"
    drawn: Mapping[tuple[int, int], Drawable] = MappingProxyType({})  # by level and layer
    before_update: "Callable[[Image], None] | None" = None  # for one who keeps draws to replay them

    def __init__(self, levels: list[NDArray[Any]], dimension: Dimension = "2d", format: Format = "rgba8unorm") -> None:
        self.levels = levels
        self.dimension = dimension
        self.format = format
        self.changed: dict[int, tuple[int, int]] = {}  # for a level, the range of rows that the GPU lacks

    def update(self, level: int, origin: tuple[int, int, int], texels: NDArray[Any]) -> None:
        """Replace a box at (x, y, layer). Draws that use the old texels must have been executed."""
        if self.before_update is not None:
            self.before_update(self)
        (x, y, layer), (layers, height, width, _) = origin, texels.shape
        self.levels[level][layer : layer + layers, y : y + height, x : x + width] = texels
        low, high = self.changed.get(level, (y, y + height))
        self.changed[level] = min(low, y), max(high, y + height)


class Sampler(NamedTuple):
    wrap: tuple[Wrap, Wrap, Wrap] = ("repeat", "repeat", "repeat")
    mag_filter: Filter = "linear"
    min_filter: Filter = "linear"
    mip_filter: Filter | None = None
    min_lod: float = 0.0
    max_lod: float = 32.0
    lod_bias: float = 0.0
    anisotropy: int = 1
    border: Color = CLEAR
    depth_mode: Literal["luminance", "intensity", "alpha", "red"] | None = None  # set for depth images alone
    compare: Compare | None = None
    swizzle: str = "rgba"  # where each channel comes from: one of "rgba01"
    seamless: bool = False  # whether filters reach across a cube's edges


class Sampled(NamedTuple):
    """What one sampler of a shader program reads. The last five fields are those of `glsl.interface.Sampler`."""

    image: Image | None  # None gives (0, 0, 0, 1), as an incomplete texture does
    sampler: Sampler
    target: str
    scalar: str
    shadow: bool
    stages: frozenset[str]
    lookups: frozenset[str]


class Combiner(NamedTuple):
    """One half, RGB or alpha, of GL_COMBINE. The classic modes are special cases of it."""

    function: Function = "modulate"
    arguments: tuple[tuple[Source, Operand], ...] = (("texture", "color"), ("previous", "color"))
    scale: float = 1.0


class TextureUnit(NamedTuple):
    """One enabled unit. The sources "unit0" to "unit3" count places in `DrawState.units`.

    The roles other than "color" serve pixel rectangles: the texel replaces the primary colour, discards the fragment
    where its alpha is under a half, or becomes the fragment's depth. "mask" acts as "primary" where r is 1.
    """

    image: Image
    sampler: Sampler = Sampler()
    rgb: Combiner = Combiner()
    alpha: Combiner = Combiner()
    constant: Color = CLEAR
    attribute: str = "texcoord0"
    coordinate: Vector = (0.0, 0.0, 0.0, 1.0)  # for vertices that lack the attribute
    generators: tuple[Generator | None, ...] = (None, None, None, None)
    planes: Matrix = IDENTITY  # the planes of s, t, r and q in turn
    matrix: Matrix = IDENTITY
    role: Role = "color"
    point_sprite: bool = False


def classic_combiners(
    mode: str, has_color: bool, has_alpha: bool, intensity: bool = False
) -> tuple[Combiner, Combiner]:
    """Tables 3.22 and 3.23 as combiners, for "replace", "modulate", "decal", "blend" or "add"."""
    keep = Combiner("replace", (("previous", "color"),))
    take = Combiner("replace", (("texture", "color"),))
    if mode == "decal":
        over = Combiner("interpolate", (("texture", "color"), ("previous", "color"), ("texture", "alpha")))
        return (over if has_color else keep), keep
    rgb = {
        "replace": take,
        "modulate": Combiner(),
        "add": Combiner("add"),
        "blend": Combiner("interpolate", (("constant", "color"), ("previous", "color"), ("texture", "color"))),
    }[mode]
    alpha = rgb if intensity or mode == "replace" else Combiner()
    return (rgb if has_color else keep), (alpha if has_alpha else keep)


def renumbered(unit: TextureUnit, places: dict[int, int]) -> TextureUnit:
    """With the units that it names moved to new places. If one has no place, the unit does nothing."""

    def moved(combiner: Combiner) -> Combiner:
        arguments: Any = tuple(
            (f"unit{places[int(source[-1])]}" if source.startswith("unit") else source, operand)
            for source, operand in combiner.arguments
        )
        return combiner._replace(arguments=arguments)

    try:
        rgb, alpha = moved(unit.rgb), moved(unit.alpha)
    except KeyError:
        rgb, alpha = classic_combiners("replace", has_color=False, has_alpha=False)
    return unit._replace(rgb=rgb, alpha=alpha)
