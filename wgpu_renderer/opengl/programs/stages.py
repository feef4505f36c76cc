"""What the program in use makes of the draw state: it replaces parts of fixed function, and leaves the rest."""

import functools
import struct
from typing import Any

import numpy as np

from ...errors import UnsupportedError
from ...limits import MAX_TEXTURE_UNITS
from ...state.draw_state import DrawState
from ...state.raster import Fog
from ...state.shaders import PADDING, ShaderValues
from ...state.texture import Image, TextureUnit
from ...state.values import BLACK, IDENTITY, packed
from ..base.enums import GL
from ..base.variables import declare, part, switch
from ..context.attached import DRAWN
from ..context.context import Context
from ..textures.generation import generation_of
from ..textures.units import want_samplers
from ..vertices.array_drawing import INSTANCES, SHADER_INPUTS
from ..vertices.lighting import tracked_terms
from .built_in_state import store_built_ins, texture_matrix
from .executable import Executable

Fields = dict[str, Any]

UNIFORM_BUFFERS = (GL.UNIFORM_BUFFER, "indexed")  # for each binding in use: buffer, offset, and size or 0 for all
ATTRIBUTE_ZERO = (GL.CURRENT_VERTEX_ATTRIB, 0)
_EXECUTABLE = (GL.CURRENT_PROGRAM, "executable")
_UNSET = packed(0.0, 0.0, 0.0, 1.0)
_pack_head = struct.Struct("I12x").pack

declare(_EXECUTABLE, None, parts="program textures")
declare(UNIFORM_BUFFERS, {}, parts="uniforms")
declare(ATTRIBUTE_ZERO, (0.0, 0.0, 0.0, 1.0), GL.CURRENT_BIT, "program")
switch(GL.PROGRAM_POINT_SIZE, 0, "program")
switch(GL.VERTEX_PROGRAM_TWO_SIDE, 0, "program")
# These two give no fields. A change of the first needs a new `_StateMaker`, and one of the second only its call.
for _part in ("program", "uniforms"):
    part(_part)(lambda context: {})


class InUse:
    def __init__(self) -> None:
        self.program: Any = None
        self.executable: Executable | None = None  # the program's, unless a later link failed


def install(context: Context, executable: Executable | None) -> None:
    context.own(InUse).executable = executable
    has_stages = executable is not None and (executable.linked.vertex or executable.linked.fragment)
    context.with_shaders = _StateMaker if has_stages else None
    context.set(SHADER_INPUTS, executable and executable.array_names)
    want_samplers(context, executable.samplers if executable else ())
    context.set(_EXECUTABLE, executable)


class _StateMaker:
    """The draw state with a program in use, but for its uniforms. Called, it adds their present values."""

    def __init__(self, context: Context, fields: Fields) -> None:
        self._executable = executable = context.values[_EXECUTABLE]
        *self._fields, _ = {**fields, **_amended(context, executable, fields)}.values()  # the uniforms come last
        position, instancing = packed(*context.values[ATTRIBUTE_ZERO]), context.values[INSTANCES]
        self._currents = b"".join(position if name == "position" else _UNSET for name in executable.shaders.inputs)
        self._instances = instancing and instancing[1]
        self._token = object()

    def __call__(self, context: Context) -> DrawState:
        executable = self._executable
        if executable.built_ins_for is not self._token:
            store_built_ins(context, executable)
            executable.built_ins_for = self._token
        rows = _pack_head(context.size_of(DRAWN)[1]) + self._currents + executable.values
        if executable.block_bindings:
            rows += _blocks(context, executable)
        values = tuple.__new__(ShaderValues, (rows + bytes(-len(rows) % PADDING), self._instances))
        return tuple.__new__(DrawState, (*self._fields, values))


def _blocks(context: Context, executable: Executable) -> bytes:
    """What a buffer lacks, or a block that has none, reads as zeros."""
    parts = []
    for block, binding in zip(executable.linked.blocks, executable.block_bindings):
        buffer, offset, size = context.values[UNIFORM_BUFFERS].get(binding, (None, 0, 0))
        data = buffer.data[offset : offset + min(size or block.size, block.size)].tobytes() if buffer else b""
        parts.append(data.ljust(block.size, b"\0"))
    return b"".join(parts)


def _amended(context: Context, executable: Executable, fields: Fields) -> Fields:
    values, linked, shaders = context.values, executable.linked, executable.shaders
    amended: Fields = {"shading": "flat" if values[GL.SHADE_MODEL] == GL.FLAT else "gouraud"}
    if executable.reads_material:
        shaders = shaders._replace(color_material=tracked_terms(context))
    if values[INSTANCES]:
        shaders = shaders._replace(instanced=values[INSTANCES][0])

    if linked.fragment is not None:
        if any(output.blend_index for output in linked.outputs):
            raise UnsupportedError("dual-source blending, with a fragment output of index 1, is not supported")
        read = linked.fragment.builtins
        source: Any = "coordinate" if values[GL.FOG_COORD_SRC] == GL.FOG_COORD else "vertex-depth"
        is_fixed = linked.vertex is None
        coordinates = sorted(index for index in linked.fragment.texture_coordinates if index < MAX_TEXTURE_UNITS)
        amended |= {
            "units": tuple([_coordinate_unit(context, index, is_fixed) for index in coordinates]),
            "fog": Fog(source=source) if is_fixed and "gl_FogFragCoord" in read else None,
            "secondary_color": BLACK if is_fixed and "gl_SecondaryColor" in read and not fields["lighting"] else None,
        }
    elif fields["units"]:
        amended["units"] = tuple([_without_vertex_work(context, unit) for unit in fields["units"]])

    if linked.vertex is not None:
        amended |= {"lighting": None, "normalize": False}
        points = fields["points"]._replace(attenuation=(1.0, 0.0, 0.0))
        if values[GL.PROGRAM_POINT_SIZE] and "gl_PointSize" in linked.vertex.builtins:
            points = points._replace(size=points.max_size, sized_by_shader=True)
        amended["points"] = points
        if distances := linked.vertex.clip_distances:
            amended["clip_planes"] = ()
            enabled = [index for index in range(distances) if values[GL.CLIP_DISTANCE0 + index]]
            shaders = shaders._replace(clip_distances=tuple(enabled))
        if values[GL.VERTEX_PROGRAM_TWO_SIDE]:
            shaders = shaders._replace(two_sided=True)
        if linked.fragment is None and fields["lighting"] and fields["lighting"].separate_specular:
            amended["secondary_color"] = BLACK
    amended["shaders"] = shaders
    return amended


@functools.cache
def _no_image() -> Image:
    return Image([np.zeros((1, 1, 1, 4), np.uint8)])


def _coordinate_unit(context: Context, index: int, is_fixed: bool) -> TextureUnit:
    """A unit that only hands gl_TexCoord[index] to the fragment shader, whatever textures are enabled."""
    sprite = context.values[GL.POINT_SPRITE] and context.values[GL.COORD_REPLACE, index]
    unit = TextureUnit(_no_image(), attribute=f"texcoord{index}", point_sprite=sprite)
    if not is_fixed:
        return unit
    generators, planes = generation_of(context, index)
    return unit._replace(generators=generators, planes=planes, matrix=texture_matrix(context, index))


def _without_vertex_work(context: Context, unit: TextureUnit) -> TextureUnit:
    """A unit's matrix also adapts coordinates to 1D and rectangle textures. That much stays, where it can be told."""
    is_own = texture_matrix(context, int(unit.attribute[-1])) == IDENTITY
    return unit._replace(generators=(None,) * 4, matrix=unit.matrix if is_own else IDENTITY)
