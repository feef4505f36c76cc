"""The part of OpenGL.arrays that programs use: sizes of arrays, and arrays of a GL type."""

import ctypes
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arguments import DTYPES, to_array
from ..base.enums import GL


class _ArrayType:
    """`typeConstant` None takes the data in its own type."""

    def __init__(self, typeConstant: int | None) -> None:
        self.typeConstant = typeConstant

    def asArray(self, value: Any, typeCode: int | None = None) -> NDArray[Any]:
        value, kind = (
            getattr(value, "data", value) if hasattr(value, "buffer_offset") else value,
            typeCode or self.typeConstant,
        )
        if kind is not None:
            return to_array(value, DTYPES[kind])
        if isinstance(value, list | tuple):
            return to_array(value, np.float32)
        return to_array(value, np.uint8) if isinstance(value, bytes) else np.ascontiguousarray(value)

    def zeros(self, dims: Any, typeCode: int | None = None) -> NDArray[Any]:
        return np.zeros(dims, DTYPES[typeCode or self.typeConstant or GL.FLOAT])

    def arrayByteCount(self, value: Any) -> int:
        return self.asArray(value).nbytes

    def arraySize(self, value: Any, typeCode: int | None = None) -> int:
        return self.asArray(value, typeCode).size

    def unitSize(self, value: Any, typeCode: int | None = None) -> int:
        return int(self.asArray(value, typeCode).shape[-1])

    def dimensions(self, value: Any) -> tuple[int, ...]:
        return self.asArray(value).shape

    def arrayToGLType(self, value: Any) -> int:
        return {dtype: kind for kind, dtype in DTYPES.items()}[self.asArray(value).dtype]

    def dataPointer(self, value: Any) -> int:
        self._kept = self.asArray(value)  # a converted copy must outlive the call that its address goes to
        return int(self._kept.ctypes.data)

    def voidDataPointer(self, value: Any) -> ctypes.c_void_p:
        pointer: ctypes.c_void_p = self.asArray(value).ctypes.data_as(ctypes.c_void_p)
        return pointer


ArrayDatatype = _ArrayType(None)
GLfloatArray, GLdoubleArray = _ArrayType(GL.FLOAT), _ArrayType(GL.DOUBLE)
GLbyteArray, GLubyteArray = _ArrayType(GL.BYTE), _ArrayType(GL.UNSIGNED_BYTE)
GLshortArray, GLushortArray = _ArrayType(GL.SHORT), _ArrayType(GL.UNSIGNED_SHORT)
GLintArray, GLuintArray = _ArrayType(GL.INT), _ArrayType(GL.UNSIGNED_INT)
GLenumArray, GLsizeiArray, GLbooleanArray = GLuintArray, GLintArray, GLubyteArray
GLclampfArray, GLclampdArray, ADT = GLfloatArray, GLdoubleArray, ArrayDatatype
