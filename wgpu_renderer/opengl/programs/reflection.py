"""Questions about shaders and programs, answered in PyOpenGL's forms (OpenGL 3.3, sections 2.11 and 6.1.10)."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..base.arguments import answer, counted, fill, to_int
from ..base.enums import GL
from ..base.errors import Error, bad_value, look_up, one_of
from ..base.variables import computed
from ..context.context import Context
from ..context.registry import command
from .executable import split_element
from .objects import ProgramObject, ShaderObject, find, linked, name_of, texts_of

if TYPE_CHECKING:
    from ...glsl.interface import Uniform

_BUILT_IN_ATTRIBUTES = {
    "gl_Vertex": GL.FLOAT_VEC4, "gl_Normal": GL.FLOAT_VEC3, "gl_Color": GL.FLOAT_VEC4, "gl_FogCoord": GL.FLOAT,
    "gl_SecondaryColor": GL.FLOAT_VEC4, "gl_VertexID": GL.INT, "gl_InstanceID": GL.INT,
    **{f"gl_MultiTexCoord{unit}": GL.FLOAT_VEC4 for unit in range(8)},
}  # fmt: skip

_PRECISIONS = dict.fromkeys((GL.LOW_FLOAT, GL.MEDIUM_FLOAT, GL.HIGH_FLOAT), ((127, 127), 23))
_PRECISIONS |= dict.fromkeys((GL.LOW_INT, GL.MEDIUM_INT, GL.HIGH_INT), ((31, 30), 0))


def _limit(queries: str, name: str, factor: float = 1) -> None:
    def value(context: Context) -> int:
        from ...glsl import interface

        return int(getattr(interface, name) * factor)

    for query in queries.split():
        computed(getattr(GL, f"MAX_{query}"), value)


_limit("VERTEX_UNIFORM_COMPONENTS FRAGMENT_UNIFORM_COMPONENTS", "MAX_UNIFORM_COMPONENTS")
_limit("VERTEX_UNIFORM_VECTORS FRAGMENT_UNIFORM_VECTORS", "MAX_UNIFORM_COMPONENTS", 1 / 4)
_limit("VARYING_FLOATS VERTEX_OUTPUT_COMPONENTS FRAGMENT_INPUT_COMPONENTS", "MAX_VARYING_SLOTS", 4)
_limit("VARYING_VECTORS", "MAX_VARYING_SLOTS")
_limit("UNIFORM_LOCATIONS", "MAX_UNIFORM_LOCATIONS")
_limit("VERTEX_UNIFORM_BLOCKS FRAGMENT_UNIFORM_BLOCKS", "MAX_UNIFORM_BLOCKS")
_limit("COMBINED_UNIFORM_BLOCKS", "MAX_UNIFORM_BLOCKS", 2)
_limit("UNIFORM_BLOCK_SIZE", "MAX_UNIFORM_BLOCK_BYTES")
_limit("COMBINED_VERTEX_UNIFORM_COMPONENTS COMBINED_FRAGMENT_UNIFORM_COMPONENTS", "MAX_UNIFORM_BLOCK_BYTES", 13 / 4)
computed(GL.SHADER_COMPILER, True)
for _none in (GL.NUM_SHADER_BINARY_FORMATS, GL.NUM_PROGRAM_BINARY_FORMATS, GL.MAX_DUAL_SOURCE_DRAW_BUFFERS):
    computed(_none, 0)


class _NoSuchUniform(Error, IndexError):
    """PyOpenGL raises an IndexError here."""


class _NoName(Error, ValueError):
    """PyOpenGL raises a ValueError here."""


class _Active(NamedTuple):
    name: str
    size: int
    type: int


def _attributes(program: ProgramObject) -> list[_Active]:
    if program.executable is None or (vertex := program.executable.linked.vertex) is None:
        return []
    own = program.executable.linked.attributes
    return [_Active(each.name + "[0]" * (each.size > 1), each.size, each.type.gl_enum) for each in own] + [
        _Active(name, 1, kind) for name, kind in _BUILT_IN_ATTRIBUTES.items() if name in vertex.builtins
    ]


def _uniforms(program: ProgramObject) -> list[_Active]:
    own = program.executable.linked.uniforms if program.executable else ()
    return [_Active(each.name + "[0]" * each.is_array, each.size, each.type.gl_enum) for each in own]


def _length(text: str | bytes) -> int:
    """With the null at the end. No text has none."""
    return len(text.encode() if isinstance(text, str) else text) + 1 if text else 0


def shader_parameters(shader: ShaderObject) -> dict[int, int]:
    return {
        GL.SHADER_TYPE: shader.kind,
        GL.DELETE_STATUS: shader.is_deleted,
        GL.COMPILE_STATUS: shader.compiled is not None and shader.compiled.ok,
        GL.INFO_LOG_LENGTH: _length(shader.log),
        GL.SHADER_SOURCE_LENGTH: _length(shader.source),
    }


def program_parameters(program: ProgramObject) -> dict[int, int]:
    def longest(things: Any) -> int:
        return max((_length(each.name) for each in things), default=0)

    attributes, uniforms = _attributes(program), _uniforms(program)
    blocks = program.executable.linked.blocks if program.executable else ()
    return {
        GL.DELETE_STATUS: program.is_deleted,
        GL.LINK_STATUS: program.executable is not None,
        GL.VALIDATE_STATUS: program.is_valid,
        GL.INFO_LOG_LENGTH: _length(program.log),
        GL.ATTACHED_SHADERS: len(program.shaders),
        GL.ACTIVE_ATTRIBUTES: len(attributes),
        GL.ACTIVE_ATTRIBUTE_MAX_LENGTH: longest(attributes),
        GL.ACTIVE_UNIFORMS: len(uniforms),
        GL.ACTIVE_UNIFORM_MAX_LENGTH: longest(uniforms),
        GL.ACTIVE_UNIFORM_BLOCKS: len(blocks),
        GL.ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH: longest(blocks),
        GL.TRANSFORM_FEEDBACK_VARYINGS: 0,
        GL.TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH: 0,
        GL.PROGRAM_BINARY_LENGTH: 0,
    }


@command(listed=False)
def glGetShaderiv(context: Context, shader: int, pname: int, params: Any = None) -> Any:
    return answer(look_up(pname, shader_parameters(find(context, shader, ShaderObject))), np.int32, params)


@command(listed=False)
def glGetProgramiv(context: Context, program: int, pname: int, params: Any = None) -> Any:
    return answer(look_up(pname, program_parameters(find(context, program, ProgramObject))), np.int32, params)


@command(listed=False)
def glGetShaderPrecisionFormat(
    context: Context, shadertype: int, precisiontype: int, range: Any = None, precision: Any = None
) -> Any:
    """Every precision has 32 bits."""
    one_of(shadertype, (GL.VERTEX_SHADER, GL.FRAGMENT_SHADER))
    exponents, bits = look_up(precisiontype, _PRECISIONS)
    return answer(exponents, np.int32, range), answer((bits, 0) if precision is None else bits, np.int32, precision)


def name_result(text: str | bytes, room: int, length: Any, out: Any) -> tuple[Any, Any]:
    """The length and the characters, as PyOpenGL returns them from a call that it does not simplify."""
    if room < 0:
        raise bad_value("the size of the buffer is negative")
    data = (text.encode() if isinstance(text, str) else text)[: max(room - 1, 0)]
    if out is None:
        out = np.zeros(min(room, 1 << 24), np.int8)
    fill(out, np.frombuffer((data + b"\0")[:room], np.int8))
    return answer(len(data), np.int32, length), out


def text_result(text: str | bytes, room: Any, length: Any, out: Any) -> bytes | str:
    """PyOpenGL gives bytes, but an empty str for no text. The arguments of C's form are filled too."""
    if room is not None:
        name_result(text, to_int(room), length, out)
    return (text.encode() if isinstance(text, str) else text) or ""


@command(listed=False)
def glGetShaderInfoLog(context: Context, obj: int, bufSize: Any = None, length: Any = None, infoLog: Any = None) -> Any:
    return text_result(find(context, obj, ShaderObject).log, bufSize, length, infoLog)


@command(listed=False)
def glGetProgramInfoLog(
    context: Context, obj: int, bufSize: Any = None, length: Any = None, infoLog: Any = None
) -> Any:
    return text_result(find(context, obj, ProgramObject).log, bufSize, length, infoLog)


@command(listed=False)
def glGetShaderSource(context: Context, obj: int, bufSize: Any = None, length: Any = None, source: Any = None) -> Any:
    return text_result(find(context, obj, ShaderObject).source, bufSize, length, source)


@command(listed=False)
def glGetAttachedShaders(
    context: Context, obj: int, maxCount: Any = None, count: Any = None, shaders: Any = None
) -> Any:
    names = np.array([shader.name for shader in find(context, obj, ProgramObject).shaders], np.uint32)
    if maxCount is not None:
        if to_int(maxCount) < 0:
            raise bad_value("the count is negative")
        names = names[: to_int(maxCount)]
        answer(len(names), np.int32, count)
    if shaders is not None:
        fill(shaders, names)
    return names


def _active(things: list[_Active], index: int, room: Any, length: Any, size: Any, kind: Any, name: Any) -> Any:
    if not 0 <= index < len(things):
        raise bad_value(f"the index {index} is not below {len(things)}")
    found, text = things[index], things[index].name.encode()
    if room is not None:
        name_result(text, to_int(room), length, name)
        text = text[: max(to_int(room) - 1, 0)]
    return text, answer(found.size, np.int32, size), answer(found.type, np.uint32, kind)


@command(listed=False)
def glGetActiveAttrib(
    context: Context,
    program: int,
    index: int,
    bufSize: Any = None,
    length: Any = None,
    size: Any = None,
    type: Any = None,
    name: Any = None,
) -> Any:
    """Returns (name, size, type)."""
    return _active(_attributes(find(context, program, ProgramObject)), index, bufSize, length, size, type, name)


@command(listed=False)
def glGetActiveUniform(
    context: Context,
    program: int,
    index: int,
    bufSize: Any = None,
    length: Any = None,
    size: Any = None,
    type: Any = None,
    name: Any = None,
) -> Any:
    """Returns (name, size, type)."""
    uniforms = _uniforms(find(context, program, ProgramObject))
    if not 0 <= index < len(uniforms) and name is None:
        raise _NoSuchUniform(f"glGetActiveUniform: the index {index} is not below {len(uniforms)}")
    return _active(uniforms, index, bufSize, length, size, type, name)


@command(listed=False)
def glGetActiveUniformName(
    context: Context, program: int, uniformIndex: int, bufSize: int, length: Any = None, uniformName: Any = None
) -> Any:
    name = _active(_uniforms(find(context, program, ProgramObject)), uniformIndex, *[None] * 5)[0]
    return name_result(name, bufSize, length, uniformName)


@command(listed=False)
def glGetUniformIndices(
    context: Context, program: int, uniformCount: int, uniformNames: Any, uniformIndices: Any = None
) -> Any:
    if uniformCount < 0:
        raise bad_value("the count is negative")
    known = {each.name: at for at, each in enumerate(_uniforms(find(context, program, ProgramObject)))}
    names = map(name_of, texts_of(uniformNames, uniformCount))
    indices = np.array([known.get(name, known.get(f"{name}[0]", 0xFFFFFFFF)) for name in names], np.uint32)
    if uniformIndices is None:
        return indices
    fill(uniformIndices, indices)
    return uniformIndices


def _property(uniform: "Uniform", pname: int) -> int:
    in_block = uniform.block >= 0
    values = {
        GL.UNIFORM_TYPE: uniform.type.gl_enum,
        GL.UNIFORM_SIZE: uniform.size,
        GL.UNIFORM_NAME_LENGTH: _length(uniform.name + "[0]" * uniform.is_array),
        GL.UNIFORM_BLOCK_INDEX: uniform.block,
        GL.UNIFORM_OFFSET: uniform.offset if in_block else -1,
        GL.UNIFORM_ARRAY_STRIDE: uniform.array_stride if in_block else -1,
        GL.UNIFORM_MATRIX_STRIDE: uniform.matrix_stride if in_block else -1,
        GL.UNIFORM_IS_ROW_MAJOR: uniform.row_major,
    }
    return look_up(pname, values)


@command(listed=False)
def glGetActiveUniformsiv(
    context: Context, program: int, uniformCount: int, uniformIndices: Any, pname: int, params: Any = None
) -> Any:
    uniforms = linked(context, program).linked.uniforms
    indices = counted(uniformIndices, np.uint32, uniformCount)
    if uniformCount < 0 or (indices >= len(uniforms)).any():
        raise bad_value(f"the count is negative, or an index is not below {len(uniforms)}")
    values = np.array([_property(uniforms[index], pname) for index in indices.tolist()], np.int32)
    return values if params is None else fill(params, values)


def _required_name(name: Any) -> str:
    if type(name) is str and name and "\0" not in name:
        return name
    if name is None or (isinstance(name, str | bytes) and not name):
        raise _NoName("a name is needed")
    return name_of(name)


@command(listed=False)
def glGetUniformLocation(context: Context, program: int, name: Any) -> int:
    text = _required_name(name)
    return linked(context, program).locations.get(text, -1)


def _located(things: Any, name: str) -> tuple[Any, int] | None:
    """The output with that name, and the element."""
    stem, element = split_element(name)
    found = next((each for each in things if each.name == stem and not stem.startswith("gl_")), None)
    if found is None or (element is not None and (found.size == 1 or element >= found.size)):
        return None
    return found, element or 0


@command(listed=False)
def glGetAttribLocation(context: Context, program: int, name: Any) -> int:
    text = _required_name(name)
    return linked(context, program).attribute_locations.get(text, -1)


@command(listed=False)
def glGetFragDataLocation(context: Context, program: int, name: Any) -> int:
    found = _located(linked(context, program).linked.outputs, name_of(name))
    return int(found[0].location + found[1]) if found else -1


@command(listed=False)
def glGetFragDataIndex(context: Context, program: int, name: Any) -> int:
    found = _located(linked(context, program).linked.outputs, name_of(name))
    return int(found[0].blend_index) if found else -1
