"""The C prototypes of GL/gl.h and GL/glext.h, and how much memory each pointer argument stands for."""

import ctypes
import re
from pathlib import Path
from typing import Any, NamedTuple

from OpenGL import GL

_HEADERS = "".join(Path("/usr/include/GL", name).read_text() for name in ("gl.h", "glext.h"))
_PROTOTYPES = {
    name: (result, parameters)
    for result, name, parameters in re.findall(r"GLAPI ([\w *]+?)(?:GL)?APIENTRY (gl\w+) ?\(([^)]*)\)", _HEADERS)
}
_TYPE_NAMES = {
    "GLenum GLbitfield GLuint GLhandleARB": ctypes.c_uint,
    "GLint GLsizei GLfixed": ctypes.c_int,
    "GLboolean GLubyte": ctypes.c_ubyte,
    "GLbyte": ctypes.c_byte,
    "GLchar GLcharARB": ctypes.c_char,
    "GLshort": ctypes.c_short,
    "GLushort GLhalfNV": ctypes.c_ushort,
    "GLfloat GLclampf": ctypes.c_float,
    "GLdouble GLclampd": ctypes.c_double,
    "GLint64 GLint64EXT": ctypes.c_int64,
    "GLuint64 GLuint64EXT": ctypes.c_uint64,
    "GLintptr GLsizeiptr GLintptrARB GLsizeiptrARB": ctypes.c_ssize_t,
    "void GLvoid": None,
}
_TYPES = {name: kind for names, kind in _TYPE_NAMES.items() for name in names.split()}
_VECTORS = {
    getattr(GL, f"GL_{name}"): size
    for size, names in {
        3: "SPOT_DIRECTION COLOR_INDEXES POINT_DISTANCE_ATTENUATION",
        4: """AMBIENT DIFFUSE SPECULAR EMISSION AMBIENT_AND_DIFFUSE POSITION LIGHT_MODEL_AMBIENT FOG_COLOR
            TEXTURE_ENV_COLOR TEXTURE_BORDER_COLOR OBJECT_PLANE EYE_PLANE TEXTURE_SWIZZLE_RGBA""",
    }.items()
    for name in names.split()
}
_LENGTHS = {"Matrix": 16, "ClipPlane": 4, "Rect": 2, r"EdgeFlagv|Index|FogCoord|P\duiv": 1}


class Parameter(NamedTuple):
    name: str
    kind: Any  # the ctypes type of the value, or of what it points at
    pointers: int  # how many stars it has
    is_const: bool

    @property
    def c_type(self) -> Any:
        return ctypes.c_void_p if self.pointers else self.kind


def _parameter(declaration: str) -> Parameter:
    declaration = re.sub(r"(\w+)\[\d+\]", r"*\1", declaration)
    words = re.findall(r"\w+", declaration)
    kind = _TYPES.get(words[words[0] == "const"], ctypes.c_void_p)  # the rest are opaque, as GLsync is
    return Parameter(words[-1], kind, declaration.count("*"), words[0] == "const")


def prototype(name: str) -> list[Parameter] | None:
    """The result, and then the parameters."""
    if name not in _PROTOTYPES:
        return None
    result, parameters = _PROTOTYPES[name]
    return [_parameter(each) for each in (f"{result} result", *parameters.split(",")) if each.strip() != "void"]


def input_length(function: str, parameter: str, given: dict[str, Any]) -> int | None:
    """How many elements a `const T *` has. None if the arguments do not say."""
    if shape := re.match(r"gl(?:Program)?Uniform(Matrix)?(\d)(?:x(\d))?", function):
        columns, rows = int(shape[2]), int(shape[3] or (shape[2] if shape[1] else 1))
        return max(given["count"], 0) * columns * rows
    if function.startswith("glClearBuffer"):
        return 4 if given["buffer"] == GL.GL_COLOR else 1
    for count in ("n", "mapsize", "drawcount", "primcount", "uniformCount", "numAttachments", "count"):
        if count in given and count != parameter:
            return max(given[count], 0)
    if "pname" in given:
        return _VECTORS.get(given["pname"], 1)
    if function.startswith("glMap"):
        return 4 + sum(max(given.get(f"{a}stride", 0) * (given.get(f"{a}order", 0) - 1), 0) for a in ("", "u", "v"))
    for pattern, length in _LENGTHS.items():
        if re.search(pattern, function):
            return length
    digit = re.search(r"\d", function)
    return int(digit[0]) if digit else None
