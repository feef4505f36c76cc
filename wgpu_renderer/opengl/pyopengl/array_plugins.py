"""PyOpenGL's plug-ins for each kind of array, such as OpenGL.arrays.numpymodule. Programs borrow their tables."""

import ctypes
from typing import Any

import numpy as np

from ..base.enums import GL
from .array_types import GL_CONSTANT_TO_ARRAY_TYPE, FormatHandler

HANDLERS = {
    "buffers": "BufferHandler MemoryviewHandler", "ctypesarrays": "CtypesArrayHandler", "lists": "ListHandler",
    "ctypesparameters": "CtypesParameterHandler", "ctypespointers": "CtypesPointerHandler", "nones": "NoneHandler",
    "numbers": "NumberHandler", "numpybuffers": "NumpyHandler", "numpymodule": "NumpyHandler",
    "strings": "StringHandler UnicodeHandler",
}  # fmt: skip
_DTYPES = {kind: handler.zeros(0).dtype for kind, handler in GL_CONSTANT_TO_ARRAY_TYPE.items() if kind != GL.FIXED}
_CTYPES = {kind: GL_CONSTANT_TO_ARRAY_TYPE[kind].baseType for kind in _DTYPES if kind != GL.HALF_FLOAT}


def tables() -> dict[str, Any]:
    """Those of OpenGL.constants, where a type is named by its letter in the `struct` module."""
    return {
        "BYTE_SIZES": {kind: dtype.itemsize for kind, dtype in _DTYPES.items()},
        "ARRAY_TO_GL_TYPE_MAPPING": {dtype.char: kind for kind, dtype in _DTYPES.items()},
    }


def plugin(name: str) -> dict[str, Any]:
    names = tables() | {"ctypes": ctypes, "numpy": np}
    if name.startswith(("numpy", "ctypes", "lists")):
        types: dict[int, Any] = dict(_DTYPES if name.startswith("numpy") else _CTYPES)
        names["GL_TYPE_TO_ARRAY_MAPPING"] = types
        names["ARRAY_TO_GL_TYPE_MAPPING"] = {element: kind for kind, element in types.items()}
    return names | {handler: type(handler, (FormatHandler,), {}) for handler in HANDLERS[name].split()}
