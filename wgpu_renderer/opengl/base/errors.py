"""PyOpenGL's error classes, and how an implementation reports a GL error."""

import ctypes
import sys
from collections.abc import Container, Mapping
from typing import Any, TypeVar

from ...errors import RendererError, UnsupportedError
from .enums import GL
from .suggestions import suggestion

Value = TypeVar("Value")

DESCRIPTIONS = {
    GL.NO_ERROR: b"no error",
    GL.INVALID_ENUM: b"invalid enumerant",
    GL.INVALID_VALUE: b"invalid value",
    GL.INVALID_OPERATION: b"invalid operation",
    GL.STACK_OVERFLOW: b"stack overflow",
    GL.STACK_UNDERFLOW: b"stack underflow",
    GL.OUT_OF_MEMORY: b"out of memory",
}


class Error(RendererError):
    """The base of PyOpenGL's errors."""


class GLError(Error):
    """A GL error. `err` is its code, and `cause` says in words what was wrong."""

    def __init__(
        self,
        err: int | None = None,
        result: Any = None,
        cArguments: Any = None,
        baseOperation: Any = None,
        pyArgs: Any = None,
        cArgs: Any = None,
        description: bytes | None = None,
        cause: str = "",
    ) -> None:
        self.err, self.result, self.cArguments, self.baseOperation = err, result, cArguments, baseOperation
        self.pyArgs, self.cArgs, self.cause = pyArgs, cArguments if cArgs is None else cArgs, cause
        self.description = description or DESCRIPTIONS.get(err or 0)

    def __str__(self) -> str:
        name = getattr(self.baseOperation, "__name__", self.baseOperation)
        described = self.description.decode() if isinstance(self.description, bytes) else self.description
        return f"{name}: {described} (err = {self.err})" + (f": {self.cause}" if self.cause else "")


class EGLError(GLError):
    pass


class GLUError(Error):
    pass


class GLUTError(Error):
    pass


class NullFunctionError(Error, UnsupportedError):
    """A function that exists by name alone was called."""


class NoContext(Error):
    pass


class CopyError(Error):
    pass


class ArgumentError(ctypes.ArgumentError, TypeError, Error):
    """An argument cannot be turned into the C type."""


class Fault(Exception):
    """Raised by an implementation before it has changed any state. The registry makes a GL error of it."""

    def __init__(self, code: int, cause: str) -> None:
        self.code, self.cause = code, cause


def bad_enum(value: float, what: str = "accepted here", allowed: Container[int] = ()) -> Fault:
    name, advice = suggestion(value, allowed)
    return Fault(GL.INVALID_ENUM, f"{name} is not {what}{advice}")


def bad_value(cause: str) -> Fault:
    return Fault(GL.INVALID_VALUE, cause)


def bad_operation(cause: str) -> Fault:
    return Fault(GL.INVALID_OPERATION, cause)


def one_of(value: float, allowed: Container[int]) -> int:
    """The enum, which may have come as a float."""
    if value not in allowed:
        raise bad_enum(value, allowed=allowed)
    return int(value)


def look_up(value: float, table: Mapping[int, Value]) -> Value:
    return table[one_of(value, table)]


def checking(flag: str = "ERROR_CHECKING") -> bool:
    """Whether errors are raised, or left for glGetError. Or whether another of PyOpenGL's checks is on."""
    return bool(getattr(sys.modules.get("OpenGL"), flag, True))
