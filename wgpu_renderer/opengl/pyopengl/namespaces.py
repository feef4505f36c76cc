"""The contents of the public modules gl, glu and glut."""

import ctypes
import functools
import json
from typing import Any

from .. import chapters  # noqa: F401
from ..base import errors
from ..base.enums import DATA, NAMES, Constant, constants
from ..context.extensions import SUPPORTED
from ..context.registry import FUNCTIONS, Unsupported
from .array_types import ArrayDatatype
from .conversions import as_8_bit
from .extensions import initializer

LATER = "is not supported: wgpu-renderer implements OpenGL 2.1 and most of 3.3"

# By names, since which of these types are the same class depends on the platform.
_TYPES = {
    "GLenum GLuint GLbitfield GLhandle GLhandleARB": ctypes.c_uint,
    "GLint GLsizei GLfixed GLclampx": ctypes.c_int,
    "GLubyte GLboolean": ctypes.c_ubyte,
    "GLbyte": ctypes.c_byte,
    "GLchar GLcharARB": ctypes.c_char,
    "GLshort": ctypes.c_short,
    "GLushort GLhalfARB GLhalfNV": ctypes.c_ushort,
    "GLfloat GLclampf": ctypes.c_float,
    "GLdouble GLclampd": ctypes.c_double,
    "GLint64 GLint64EXT": ctypes.c_int64,
    "GLuint64 GLuint64EXT": ctypes.c_uint64,
    "GLulong": ctypes.c_ulong,
    "GLintptr GLintptrARB GLsizeiptr GLsizeiptrARB GLvdpauSurfaceNV": ctypes.c_ssize_t,
    "GLvoidp GLsync GLeglImageOES GLeglClientBufferEXT": ctypes.c_void_p,
}
TYPES: dict[str, Any] = {name: kind for names, kind in _TYPES.items() for name in names.split()}
TYPES |= {f"{name}_{size}": TYPES[name] * size for name in ("GLfloat", "GLdouble") for size in (2, 3, 4)}
TYPES |= {"GLubyte_3": ctypes.c_ubyte * 3, "GLvoid": None, "GLVULKANPROCNV": ctypes.CFUNCTYPE(None)}
TYPES |= {
    f"GLDEBUGPROC{vendor}": ctypes.CFUNCTYPE(None, *[ctypes.c_uint] * numbers, ctypes.c_char_p, ctypes.c_void_p)
    for vendor, numbers in (("", 5), ("ARB", 5), ("KHR", 5), ("AMD", 4))
}

ERRORS = {name: getattr(errors, name) for name in ("Error", "GLError", "GLUError", "GLUTError", "ArgumentError")}
ERRORS |= {name.replace("Error", "error"): ERRORS[name] for name in ("GLError", "GLUError", "GLUTError")}


CONSTANT_TYPES = {f"{kind}Constant": Constant for kind in ("", "Int", "Long", "Numeric")}
_ELEMENT_TYPES = {
    "GLclampd": "DOUBLE", "GLclampf": "FLOAT", "GLfloat": "FLOAT", "GLdouble": "DOUBLE", "GLbyte": "BYTE",
    "GLshort": "SHORT", "GLint": "INT", "GLubyte": "UNSIGNED_BYTE", "GLushort": "UNSIGNED_SHORT",
    "GLuint": "UNSIGNED_INT", "GLenum": "UNSIGNED_INT",
}  # fmt: skip
# An extension's functions that got another name when they joined the core, rather than just losing their suffix.
_RENAMED = {
    "glCreateShaderObject": "glCreateShader", "glCreateProgramObject": "glCreateProgram",
    "glAttachObject": "glAttachShader", "glDetachObject": "glDetachShader", "glUseProgramObject": "glUseProgram",
    "glGetAttachedObjects": "glGetAttachedShaders", "glColorMaskIndexed": "glColorMaski",
    "glEnableIndexed": "glEnablei", "glDisableIndexed": "glDisablei", "glIsEnabledIndexed": "glIsEnabledi",
    "glGetBooleanIndexedv": "glGetBooleani_v", "glGetIntegerIndexedv": "glGetIntegeri_v",
}  # fmt: skip


def type_constants() -> dict[str, Any]:
    """The constants that PyOpenGL keeps beside its types, and so has in nearly every module."""
    words = {*_ELEMENT_TYPES.values(), "TRUE", "FALSE", "HALF_FLOAT", "HALF_NV", "FIXED", "INT64", "UNSIGNED_INT64"}
    return constants({f"GL_{word}": NAMES["GL"]["constants"][f"GL_{word}"] for word in words})


# PyOpenGL's modules have no __all__, and programs use what a star import brings along.
STRAYS = {
    "ctypes": ctypes, "ArrayDatatype": ArrayDatatype, "Constant": Constant, "as_8_bit": as_8_bit,
    "c_int": ctypes.c_int, "c_char_p": ctypes.c_char_p, "size_t": ctypes.c_size_t, "int32_t": ctypes.c_int32,
    "int64_t": ctypes.c_int64, "void": None, "sizeof": ctypes.sizeof, "bytes": bytes, "long": int, "unicode": str,
    "integer_types": (int,), "GL_CHAR": bytes, "GL_VOID_P": object(),
    "ctypes_version": [1, 1, 0],
    "ARRAY_TYPE_TO_CONSTANT": [(name, NAMES["GL"]["constants"][f"GL_{word}"]) for name, word in _ELEMENT_TYPES.items()],
}  # fmt: skip


def _function(name: str, reason: str, core_name: str = "") -> Any:
    if name.startswith("glInit") and name != "glInitNames":
        return initializer(name)
    found = FUNCTIONS.get(name, FUNCTIONS.get(core_name))
    return Unsupported(name, reason) if found is None else found


def namespace(library: str, reason: str = LATER) -> dict[str, Any]:
    """For "GL", "GLU" or "GLUT", once its functions are published. The rest exist, and give `reason` when called."""
    names = NAMES[library]
    functions = {name: _function(name, reason) for name in names["functions"]}
    return STRAYS | TYPES | ERRORS | constants(names["constants"]) | functions


@functools.cache
def extension_table() -> dict[str, str]:
    """The JSON text of each extension's names, by a key such as "ARB.imaging". Parsing all would slow the start."""
    rows = (row.partition(":") for row in (DATA / "extensions.json").read_text(encoding="ascii").splitlines()[1:-1])
    return {key.strip('"'): text.rstrip(",") for key, _, text in rows}


def extension_namespace(key: str) -> dict[str, Any]:
    """Each function is the one published under its name, or else the core's, if the extension is supported."""
    listed, (vendor, extension) = json.loads(extension_table()[key]), key.split(".")
    is_supported = f"GL_{vendor}_{extension}" in SUPPORTED
    names: dict[str, Any] = constants(listed["constants"])
    for name in (*listed["functions"], f"glInit{extension.title().replace('_', '')}{vendor}"):
        stem = name.removesuffix(vendor)
        # Programs call glGenerateMipmapEXT without asking for its extension.
        core_name = _RENAMED.get(stem, stem) if is_supported or stem == "glGenerateMipmap" else ""
        names[name] = _function(name, LATER, core_name)
    return names
