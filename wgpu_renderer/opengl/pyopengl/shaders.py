"""OpenGL.GL.shaders: compiling and linking in one call each, with exceptions for what goes wrong."""

from typing import Any

from ..base.enums import GL as _GL
from ..context.registry import FUNCTIONS as _FUNCTIONS
from .namespaces import as_8_bit as _as_8_bit


class ShaderCompilationError(RuntimeError):
    """Its arguments are the message with the log, the source strings, and the shader's type."""


class ShaderValidationError(RuntimeError):
    pass


class ShaderLinkError(RuntimeError):
    pass


class ShaderProgram(int):
    """A program's name. Inside `with`, the program is in use."""

    validated = False

    def __enter__(self) -> None:
        _FUNCTIONS["glUseProgram"](self)

    def __exit__(self, *exception: object) -> None:
        _FUNCTIONS["glUseProgram"](0)

    def _require(self, status: int, error: type[RuntimeError], what: str) -> "ShaderProgram":
        if not _FUNCTIONS["glGetProgramiv"](self, status):
            raise error(f"{what} failure (0): {_readable(_FUNCTIONS['glGetProgramInfoLog'](self))}")
        return self

    def check_validate(self) -> "ShaderProgram":
        _FUNCTIONS["glValidateProgram"](self)
        self._require(_GL.VALIDATE_STATUS, ShaderValidationError, "Validation").validated = True
        return self

    def check_linked(self) -> "ShaderProgram":
        return self._require(_GL.LINK_STATUS, ShaderLinkError, "Link")

    def retrieve(self) -> Any:
        return _FUNCTIONS["glGetProgramBinary"](self)

    def load(self, format: int, binary: Any, validate: bool = True) -> Any:
        return _FUNCTIONS["glProgramBinary"](self, format, binary)


def _readable(log: bytes | str) -> str:
    return log.decode(errors="replace") if isinstance(log, bytes) else log


def compileShader(source: Any, shaderType: int) -> int:
    """`source` is a string or a sequence of strings."""
    strings = [_as_8_bit(each) for each in ([source] if isinstance(source, str | bytes) else source)]
    shader: int = _FUNCTIONS["glCreateShader"](shaderType)
    _FUNCTIONS["glShaderSource"](shader, strings)
    _FUNCTIONS["glCompileShader"](shader)
    if not _FUNCTIONS["glGetShaderiv"](shader, _GL.COMPILE_STATUS):
        log = _readable(_FUNCTIONS["glGetShaderInfoLog"](shader))
        raise ShaderCompilationError(f"Shader compile failure (0): {log}", strings, shaderType)
    return shader


def compileProgram(*shaders: int, **named: Any) -> ShaderProgram:
    """Links the shaders, and then deletes them. As in PyOpenGL, a failed link shows first as a failed validation."""
    program = ShaderProgram(_FUNCTIONS["glCreateProgram"]())
    for shader in shaders:
        _FUNCTIONS["glAttachShader"](program, shader)
    _FUNCTIONS["glLinkProgram"](program)
    if named.get("validate", True):
        program.check_validate()
    program.check_linked()
    for shader in shaders:
        _FUNCTIONS["glDeleteShader"](shader)
    return program
