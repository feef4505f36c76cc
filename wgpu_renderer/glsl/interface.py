"""What compiling and linking give, and how the pipeline calls the WGSL of a linked program.

`Program.wgsl` has functions, structures and private variables, and no bindings or entry points. All its names begin
with `glsl_`, `vs_` or `fs_`. The module that holds it must begin with `diagnostic(off, derivative_uniformity);`.

To run a stage, the pipeline sets its inputs, calls `glsl_vertex()` or `glsl_fragment()`, and reads its outputs. Each
call starts afresh, so an invocation may run several vertices. A stage that is absent declares nothing.

    vertex inputs     glsl_attribute_L   vec4f, vec4i or vec4u, for each L in `Attribute.locations`
                      vs_gl_Vertex, vs_gl_Color, vs_gl_SecondaryColor, vs_gl_MultiTexCoord0 to 7: vec4f
                      vs_gl_Normal: vec3f   vs_gl_FogCoord: f32   vs_gl_VertexID, vs_gl_InstanceID: i32
    vertex outputs    glsl_varyings      array<vec4f, len(Program.slots)>, declared only if there are slots
                      vs_gl_Position, vs_gl_ClipVertex, vs_gl_FrontColor, vs_gl_BackColor,
                      vs_gl_FrontSecondaryColor, vs_gl_BackSecondaryColor: vec4f (not clamped)
                      vs_gl_PointSize, vs_gl_FogFragCoord: f32
                      vs_gl_TexCoord: array<vec4f, 8>   vs_gl_ClipDistance: array<f32, 8>
    fragment inputs   glsl_varyings
                      fs_gl_FragCoord (with 1/w), fs_gl_Color, fs_gl_SecondaryColor: vec4f
                      fs_gl_FrontFacing: bool   fs_gl_PointCoord: vec2f   fs_gl_FogFragCoord: f32
                      fs_gl_PrimitiveID: i32   fs_gl_TexCoord: array<vec4f, 8>   fs_gl_ClipDistance: array<f32, 8>
    fragment outputs  glsl_output_L      vec4f, vec4i or vec4u, for each L in `Output.locations` (not clamped)
                      fs_gl_FragDepth: f32   glsl_discarded: bool

Every `vs_gl_` and `fs_gl_` variable above is declared whenever its stage is present. `StageInfo.builtins` says which
matter. `glsl_discarded` is only a flag: the shader runs on, so that its neighbours keep their derivatives.

The pipeline supplies these functions. A row is 16 bytes.

    fn glsl_uniform(row: i32) -> vec4u     a row of the default block
    fn glsl_block_K(row: i32) -> vec4u     a row of `Program.blocks[K]`

For `Program.samplers[K]` it supplies those named in `Sampler.lookups`. T is vec4f, vec4i or vec4u. `p` is already
divided by q, an array's layer follows its coordinates, and what is not used is 0. A shadow sampler's result is in `x`;
GLSL 1.10's `shadow2D` returns all four, so they follow GL_DEPTH_TEXTURE_MODE.

    fn glsl_sample_K(p: vec3f, reference: f32, offset: vec3i, bias: f32) -> T      only from fragment shaders
    fn glsl_lod_K(p: vec3f, reference: f32, offset: vec3i, lod: f32) -> T
    fn glsl_grad_K(p: vec3f, reference: f32, offset: vec3i, dx: vec3f, dy: vec3f) -> T
    fn glsl_fetch_K(p: vec3i, level_or_sample: i32) -> T
    fn glsl_size_K(level: i32) -> vec3i
"""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

Stage = Literal["vertex", "fragment"]
Scalar = Literal["float", "int", "uint", "bool"]
Interpolation = Literal["smooth", "flat", "noperspective"]
Lookup = Literal["sample", "lod", "grad", "fetch", "size"]
Target = Literal["1D", "2D", "3D", "Cube", "2DRect", "1DArray", "2DArray", "Buffer", "2DMS", "2DMSArray"]

ROW_BYTES = 16

# What shaders see as gl_Max..., and what linking enforces. glGet should give the same.
MAX_VERTEX_ATTRIBS = 16
MAX_VARYING_SLOTS = 15
MAX_UNIFORM_ROWS = 4096  # of the default block, for both stages together
MAX_UNIFORM_COMPONENTS = 4096  # promised to each stage
MAX_UNIFORM_LOCATIONS = 4096
MAX_UNIFORM_BLOCKS = 12  # in each stage
MAX_UNIFORM_BLOCK_BYTES = 65536
MAX_UNIFORM_BUFFER_BINDINGS = 36
MAX_TEXTURE_IMAGE_UNITS = 16
MAX_TEXTURE_UNITS = 4  # of fixed function
MAX_TEXTURE_COORDS = 8
MAX_DRAW_BUFFERS = 8
MAX_LIGHTS = 8
MAX_CLIP_PLANES = 8
MAX_CLIP_DISTANCES = 8
MIN_TEXEL_OFFSET, MAX_TEXEL_OFFSET = -8, 7


class DataType(NamedTuple):
    """A scalar, vector, matrix or sampler. A sampler is one int, its texture unit."""

    name: str  # as in GLSL: "vec3", "mat2x3", "sampler2D"
    gl_enum: int  # GL_FLOAT_VEC3 and so on
    scalar: Scalar
    rows: int  # the components of a vector, or of one column
    columns: int
    is_sampler: bool = False


class Attribute(NamedTuple):
    name: str
    type: DataType
    size: int  # 1 unless it is an array
    location: int

    @property
    def locations(self) -> range:
        return range(self.location, self.location + self.size * self.type.columns)


class Uniform(NamedTuple):
    """An active uniform as glGetActiveUniform lists it: structures are taken apart, arrays of plain types are not.

    Column c of element e is at byte `offset + e * array_stride + c * matrix_stride` (row c, if `row_major`). In the
    default block each vector or column begins a row. Components have 32 bits, and any bool but 0 is true.
    """

    name: str  # "lights[1].color"; an array's name has no final "[0]"
    type: DataType
    size: int
    is_array: bool
    offset: int
    array_stride: int  # 0 unless it is an array
    matrix_stride: int  # 0 unless it is a matrix
    row_major: bool = False
    block: int = -1  # an index into Program.blocks, or -1 for the default block
    location: int = -1  # of element 0, and the others follow; -1 in a named block and for gl_ state


class Block(NamedTuple):
    """A uniform block, always laid out as std140. An array of blocks gives one for each element: "Lights[1]"."""

    name: str
    size: int  # in bytes, a whole number of rows
    binding: int
    uniforms: tuple[int, ...]  # indices into Program.uniforms
    stages: frozenset[Stage]


class Sampler(NamedTuple):
    """One sampler, or one element of an array of them."""

    name: str
    target: Target
    scalar: Scalar
    shadow: bool
    offset: int  # the byte of the default block that has its texture unit, as an int
    lookups: frozenset[Lookup]
    stages: frozenset[Stage]


class Output(NamedTuple):
    name: str  # a variable's, or "gl_FragColor" (for every draw buffer) or "gl_FragData"
    type: DataType
    size: int
    location: int
    blend_index: int = 0  # 1 for the second source of blending, which is written to glsl_second_output: vec4f

    @property
    def locations(self) -> range:
        return range(self.location, self.location + self.size)


class StageInfo(NamedTuple):
    builtins: frozenset[str]  # the gl_ inputs and outputs that main() can reach
    texture_coordinates: frozenset[int]  # the elements of gl_TexCoord among them
    clip_distances: int  # the size of gl_ClipDistance, or 0
    flat_builtins: frozenset[str] = frozenset()  # colours redeclared as `flat`
    discards: bool = False
    origin_upper_left: bool = False  # the pipeline applies these two to fs_gl_FragCoord
    pixel_center_integer: bool = False

    @property
    def writes_depth(self) -> bool:
        return "gl_FragDepth" in self.builtins


@dataclass(frozen=True, eq=False)
class Shader:
    """The result of `compile_shader`. It can be linked into any number of programs."""

    stage: Stage
    ok: bool
    log: str  # lines like "0:12(5): error: ...", as Mesa writes them; warnings too
    unit: Any = field(default=None, repr=False)  # for the linker


@dataclass(frozen=True, eq=False)
class Program:
    """The result of `link_program`. If it is not `ok`, only `log` means anything."""

    ok: bool
    log: str
    wgsl: str = field(default="", repr=False)
    vertex: StageInfo | None = None  # None where the stage is left to fixed function
    fragment: StageInfo | None = None
    attributes: tuple[Attribute, ...] = ()  # the user's; gl_Vertex and its like are in vertex.builtins
    # Built-in state that `link_program` was given no WGSL for is listed too, for the caller to fill before each draw:
    # "gl_NormalMatrix", "gl_TextureMatrix" (an array), "gl_LightSource[0].diffuse". Only what is read is listed.
    uniforms: tuple[Uniform, ...] = ()
    defaults: bytes = field(default=b"", repr=False)  # the whole default block, with initialisers and bindings
    blocks: tuple[Block, ...] = ()
    samplers: tuple[Sampler, ...] = ()
    # One for each element of glsl_varyings. An integer travels as two small whole floats, so a flat slot may be
    # interpolated like any other, once all corners have the provoking vertex's value.
    slots: tuple[Interpolation, ...] = ()
    outputs: tuple[Output, ...] = ()
    # For each scalar that the fragment shader reads: its variable, its type, and its place among the slots' floats.
    varyings: tuple[tuple[str, str, int], ...] = ()
