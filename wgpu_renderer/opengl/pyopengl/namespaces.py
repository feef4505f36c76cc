"""The contents of the public modules gl, glu and glut."""

import ctypes
from typing import Any

from .. import chapters  # noqa: F401
from ..base import errors
from ..base.enums import NAMES, constants
from ..context.registry import FUNCTIONS, Unsupported
from .array_types import ArrayDatatype

LATER = "is outside the fixed-function pipeline (OpenGL 1.5), which is what wgpu-renderer implements"

# By names, since which of these types are the same class depends on the platform.
_TYPES = {
    "GLenum GLuint GLbitfield GLhandle GLhandleARB": ctypes.c_uint,
    "GLint GLsizei GLfixed GLclampx": ctypes.c_int,
    "GLubyte": ctypes.c_ubyte,
    "GLbyte": ctypes.c_byte,
    "GLboolean": ctypes.c_bool,
    "GLchar GLcharARB": ctypes.c_char,
    "GLshort": ctypes.c_short,
    "GLushort GLhalfARB GLhalfNV": ctypes.c_ushort,
    "GLfloat GLclampf": ctypes.c_float,
    "GLdouble GLclampd": ctypes.c_double,
    "GLint64 GLint64EXT": ctypes.c_int64,
    "GLuint64 GLuint64EXT": ctypes.c_uint64,
    "GLulong": ctypes.c_ulong,
    "GLintptr GLintptrARB GLsizeiptr GLsizeiptrARB": ctypes.c_ssize_t,
    "GLvoidp GLsync": ctypes.c_void_p,
}
TYPES: dict[str, Any] = {name: kind for names, kind in _TYPES.items() for name in names.split()}
TYPES |= {f"{name}_{size}": TYPES[name] * size for name in ("GLfloat", "GLdouble") for size in (2, 3, 4)}
TYPES |= {"GLubyte_3": ctypes.c_ubyte * 3, "GLvoid": None}

ERRORS = {name: getattr(errors, name) for name in ("Error", "GLError", "GLUError", "GLUTError", "ArgumentError")}
ERRORS |= {name.replace("Error", "error"): ERRORS[name] for name in ("GLError", "GLUError", "GLUTError")}


def as_8_bit(text: Any, encoding: str = "utf-8") -> bytes:
    return text if isinstance(text, bytes) else str(text).encode(encoding)


# PyOpenGL's modules have no __all__, and programs use what a star import brings along.
STRAYS = {
    "ctypes": ctypes, "ArrayDatatype": ArrayDatatype,
    "as_8_bit": as_8_bit, "c_int": ctypes.c_int, "c_char_p": ctypes.c_char_p,
    "sizeof": ctypes.sizeof, "long": int, "unicode": str, "integer_types": (int,),
}  # fmt: skip


def namespace(library: str, reason: str = LATER) -> dict[str, Any]:
    """For "GL", "GLU" or "GLUT", once its functions are published. The rest exist, and give `reason` when called."""
    names = NAMES[library]
    functions = {
        name: FUNCTIONS[name] if name in FUNCTIONS else Unsupported(name, reason) for name in names["functions"]
    }
    return STRAYS | TYPES | ERRORS | constants(names["constants"]) | functions
