"""Everything whose change ends a batch. Modelview matrices and materials are not here: see geometry/records.py."""

from typing import Literal, NamedTuple

from .fragment import NO_DEPTH, AlphaTest, Blend, Depth, SampleCounter, Stencil
from .lighting import Lighting
from .raster import Fog, Lines, Points, Polygons
from .shaders import Shaders, ShaderValues
from .texture import Sampled, TextureUnit
from .values import IDENTITY, Matrix, Rectangle, Vector


class DrawState(NamedTuple):
    """`shading` "flat" is OpenGL's, from the provoking vertex; "faceted" lights a face's centre by its normal."""

    viewport: Rectangle
    projection: Matrix = IDENTITY
    depth_range: tuple[float, float] = (0.0, 1.0)
    clip_planes: tuple[Vector, ...] = ()  # in eye space

    shading: Literal["flat", "faceted", "gouraud", "phong"] = "gouraud"
    normalize: bool = False
    lighting: Lighting | None = None
    secondary_color: Vector | None = None  # switches the colour sum on; used by vertices that lack the attribute

    polygons: Polygons = Polygons()
    lines: Lines = Lines()
    points: Points = Points()
    multisample: bool = True  # False gives all of a pixel's samples the same coverage
    units: tuple[TextureUnit, ...] = ()
    fog: Fog | None = None

    scissor: Rectangle | None = None
    alpha_test: AlphaTest | None = None
    stencil: Stencil | None = None
    depth: Depth = NO_DEPTH
    blend: Blend | None = None
    logic_op: int | None = None  # the low four bits of OpenGL's enum, which are the truth table
    color_mask: int = 15  # 1 red, 2 green, 4 blue, 8 alpha
    per_buffer: tuple[tuple[bool, int], ...] = ()  # by place in glDrawBuffers, if they differ: is it blended, its mask
    counter: SampleCounter | None = None
    # Neighbouring draws with the same value are blended as one, whatever their order. Depth is tested, not written.
    gather: Literal["exact", "weighted"] | None = None
    sampled: tuple[Sampled, ...] = ()  # by a shader program, in the order of its samplers
    depth_clamp: bool = False  # the near and far planes do not clip
    shaders: Shaders | None = None
    shader_values: ShaderValues | None = None  # the last field: states that differ only in it share their plans
