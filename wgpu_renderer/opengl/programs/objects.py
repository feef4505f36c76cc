"""Shader and program objects (OpenGL 3.3, sections 2.11.1 and 2.11.2)."""

import ctypes
import functools
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ...errors import UnsupportedError
from ...gpu.user_stages import BUILT_IN_STATE
from ..base.arguments import counted, to_int
from ..base.enums import GL
from ..base.errors import ArgumentError, bad_operation, bad_value, look_up, one_of
from ..base.variables import computed
from ..context.context import Context
from ..context.registry import command
from ..vertices.generic_arrays import checked_index
from .executable import Executable
from .stages import InUse, install

if TYPE_CHECKING:
    from ...glsl.interface import Program, Shader, Stage

_STAGES: "dict[int, Stage]" = {GL.VERTEX_SHADER: "vertex", GL.FRAGMENT_SHADER: "fragment"}
_LEFT_OUT = {
    GL.GEOMETRY_SHADER: "geometry", GL.TESS_CONTROL_SHADER: "tessellation", GL.TESS_EVALUATION_SHADER: "tessellation",
    GL.COMPUTE_SHADER: "compute",
}  # fmt: skip
_MAX_DRAW_BUFFERS = 8


class ShaderObject:
    def __init__(self, name: int, kind: int) -> None:
        self.name, self.kind = name, kind
        self.source = b""
        self.compiled: Shader | None = None
        self.log = ""
        self.is_deleted = False


class ProgramObject:
    def __init__(self, name: int) -> None:
        self.name = name
        self.shaders: list[ShaderObject] = []
        self.attribute_locations: dict[str, int] = {}
        self.output_locations: dict[str, tuple[int, int]] = {}
        self.executable: Executable | None = None  # of the last link, if that succeeded
        self.log = ""
        self.is_valid = self.is_deleted = False
        self.users = 0  # contexts


class Objects:
    """Shaders and programs share their names."""

    def __init__(self) -> None:
        self.by_name: dict[int, ShaderObject | ProgramObject] = {}
        self.last_name = 0

    def new_name(self) -> int:
        self.last_name += 1
        return self.last_name

    def drop_unused(self, *candidates: ShaderObject | ProgramObject) -> None:
        """A deleted object lives on while it is attached or in use."""
        for each in candidates:
            if not each.is_deleted or each.name not in self.by_name:
                continue
            if isinstance(each, ShaderObject):
                if not any(each in other.shaders for other in self.by_name.values() if type(other) is ProgramObject):
                    del self.by_name[each.name]
            elif not each.users:
                del self.by_name[each.name]
                self.drop_unused(*each.shaders)


Kind = TypeVar("Kind", ShaderObject, ProgramObject)


def find(context: Context, name: int, kind: type[Kind]) -> Kind:
    found = context.shared(Objects).by_name.get(name)
    if not isinstance(found, kind):
        what = "shader" if kind is ShaderObject else "program"
        raise (bad_value if found is None else bad_operation)(f"{name} is not a {what}'s name")
    return found


def linked(context: Context, name: int) -> Executable:
    program = find(context, name, ProgramObject)
    if program.executable is None:
        raise bad_operation(f"program {name} is not linked" + (f": {program.log.strip()}" if program.log else ""))
    return program.executable


def text_of(value: Any) -> bytes:
    """A string argument, up to its first null."""
    if isinstance(value, str):
        value = value.encode(errors="replace")
    elif isinstance(value, ctypes.c_char_p | ctypes._Pointer):
        value = ctypes.cast(value, ctypes.c_char_p).value or b""
    elif isinstance(value, ctypes.Array | np.ndarray | bytearray | memoryview):
        value = bytes(value)
    if not isinstance(value, bytes):
        raise ArgumentError(f"{value!r:.60} is not a string")
    return value.partition(b"\0")[0]


def name_of(value: Any) -> str:
    return text_of(value).decode(errors="replace")


def texts_of(value: Any, count: int | None = None) -> list[bytes]:
    """One string, or a sequence of them, or C's array of `count`."""
    if isinstance(value, ctypes._Pointer) and count is not None and value._type_ is not ctypes.c_char:
        return [text_of(value[index]) for index in range(count)]
    is_many = isinstance(value, list | tuple) or (isinstance(value, ctypes.Array) and value._type_ is not ctypes.c_char)
    return [text_of(each) for each in (list(value)[:count] if is_many else [getattr(value, "_obj", value)])]


@command(listed=False)
def glCreateShader(context: Context, type: int) -> int:
    if type in _LEFT_OUT:
        raise UnsupportedError(f"glCreateShader: {_LEFT_OUT[type]} shaders are not supported, only vertex and fragment")
    look_up(type, _STAGES)
    objects = context.shared(Objects)
    name = objects.new_name()
    objects.by_name[name] = ShaderObject(name, type)
    return name


@command(listed=False)
def glShaderSource(context: Context, shader: int, count: Any, string: Any = None, length: Any = None) -> None:
    """Takes (shader, string or sequence of strings) as in PyOpenGL, or all that C takes."""
    found = find(context, shader, ShaderObject)
    if string is None:
        found.source = b"".join(texts_of(count))
        return
    if to_int(count) < 0:
        raise bad_value("the count is negative")
    texts = texts_of(string, to_int(count))
    lengths = [-1] * len(texts) if length is None else counted(length, np.int32, len(texts))
    found.source = b"".join(text if size < 0 else text[:size] for text, size in zip(texts, lengths))


@functools.lru_cache(maxsize=128)
def _compiled(stage: "Stage", source: bytes) -> "Shader":
    from ... import glsl

    return glsl.compile_shader(stage, source.decode(errors="replace"))


@command(listed=False)
def glCompileShader(context: Context, shader: int) -> None:
    found = find(context, shader, ShaderObject)
    found.compiled = _compiled(_STAGES[found.kind], found.source)
    found.log = found.compiled.log


@command(listed=False)
def glReleaseShaderCompiler(context: Context) -> None:
    _compiled.cache_clear()


def _delete(context: Context, name: int, kind: Any) -> None:
    if name:
        found = find(context, name, kind)
        found.is_deleted = True
        context.shared(Objects).drop_unused(found)


@command(listed=False)
def glDeleteShader(context: Context, shader: int) -> None:
    _delete(context, shader, ShaderObject)


@command(listed=False)
def glDeleteProgram(context: Context, program: int) -> None:
    _delete(context, program, ProgramObject)


@command(listed=False)
def glIsShader(context: Context, shader: int) -> int:
    return int(isinstance(context.shared(Objects).by_name.get(shader), ShaderObject))


@command(listed=False)
def glIsProgram(context: Context, program: int) -> int:
    return int(isinstance(context.shared(Objects).by_name.get(program), ProgramObject))


@command(listed=False)
def glCreateProgram(context: Context) -> int:
    objects = context.shared(Objects)
    name = objects.new_name()
    objects.by_name[name] = ProgramObject(name)
    return name


@command(listed=False)
def glAttachShader(context: Context, program: int, shader: int) -> None:
    attached, found = find(context, program, ProgramObject).shaders, find(context, shader, ShaderObject)
    if found in attached:
        raise bad_operation(f"shader {shader} is already attached to program {program}")
    attached.append(found)


@command(listed=False)
def glDetachShader(context: Context, program: int, shader: int) -> None:
    attached, found = find(context, program, ProgramObject).shaders, find(context, shader, ShaderObject)
    if found not in attached:
        raise bad_operation(f"shader {shader} is not attached to program {program}")
    attached.remove(found)
    context.shared(Objects).drop_unused(found)


def _own_name(name: Any) -> str:
    if (text := name_of(name)).startswith("gl_"):
        raise bad_operation(f"{text} is a built-in name")
    return text


@command(listed=False)
def glBindAttribLocation(context: Context, program: int, index: int, name: Any) -> None:
    locations, text = find(context, program, ProgramObject).attribute_locations, _own_name(name)
    locations[text] = checked_index(index)


@command(listed=False)
def glBindFragDataLocation(context: Context, program: int, color: int, name: Any) -> None:
    glBindFragDataLocationIndexed(context, program, color, 0, name)


@command(listed=False)
def glBindFragDataLocationIndexed(context: Context, program: int, colorNumber: int, index: int, name: Any) -> None:
    locations, text = find(context, program, ProgramObject).output_locations, _own_name(name)
    if index not in (0, 1) or not 0 <= colorNumber < (1 if index else _MAX_DRAW_BUFFERS):
        raise bad_value(f"there is no colour output {colorNumber} with the index {index}")
    locations[text] = colorNumber, index


@functools.lru_cache(maxsize=128)
def _linked(shaders: "tuple[Shader, ...]", attributes: tuple[Any, ...], outputs: tuple[Any, ...]) -> "Program":
    """Many programs link the same text again for each object. They then share pipelines."""
    from ... import glsl
    from ...gpu.driver.quirks import takes_llvmpipe_shortcuts

    return glsl.link_program(shaders, dict(attributes), dict(outputs), BUILT_IN_STATE, takes_llvmpipe_shortcuts())


@command(listed=False)
def glLinkProgram(context: Context, program: int) -> None:
    found = find(context, program, ProgramObject)
    found.executable, found.is_valid = None, False
    compiled = tuple(shader.compiled for shader in found.shaders if shader.compiled and shader.compiled.ok)
    if len(compiled) < len(found.shaders):
        failed = next(shader for shader in found.shaders if shader.compiled not in compiled)
        found.log = f"error: {_STAGES[failed.kind]} shader {failed.name} is not compiled\n{failed.log}"
        return
    result = _linked(compiled, tuple(found.attribute_locations.items()), tuple(found.output_locations.items()))
    found.log = result.log
    if result.ok:
        found.executable = Executable(result)
        if context.own(InUse).program is found:
            install(context, found.executable)


@command(listed=False)
def glProgramParameteri(context: Context, program: int, pname: int, value: int) -> None:
    """The hint that a binary will be asked for changes nothing, since there are no binary formats."""
    find(context, program, ProgramObject)
    if one_of(pname, (GL.PROGRAM_BINARY_RETRIEVABLE_HINT, GL.PROGRAM_SEPARABLE)) == GL.PROGRAM_SEPARABLE and value:
        raise UnsupportedError("glProgramParameteri: separable programs are not supported")


@command(listed=False)
def glValidateProgram(context: Context, program: int) -> None:
    found = find(context, program, ProgramObject)
    found.is_valid = found.executable is not None
    if found.executable is not None and found.executable.has_chosen_units:
        firsts: dict[int, Any] = {}
        for unit, sampler in found.executable.samplers:
            if (first := firsts.setdefault(unit, sampler)).target != sampler.target:
                found.is_valid = False
                found.log = f"error: {first.name} and {sampler.name} differ in type, and both use texture unit {unit}\n"


@command()
def glUseProgram(context: Context, program: int) -> None:
    in_use, executable = context.own(InUse), linked(context, program) if program else None
    old, new = in_use.program, context.shared(Objects).by_name.get(program)
    if program:  # its uniforms may have changed since it was last in use, by glProgramUniform or in another context
        context.touch("uniforms")
    in_use.program = new
    install(context, executable)
    if isinstance(new, ProgramObject):
        new.users += 1
    if old is not None:
        old.users -= 1
        context.shared(Objects).drop_unused(old)


computed(GL.CURRENT_PROGRAM, lambda context: getattr(context.own(InUse).program, "name", 0))
