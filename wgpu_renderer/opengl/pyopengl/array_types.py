"""OpenGL.arrays: sizes and addresses of arrays, and arrays of a GL type."""

import array
import ctypes
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import RendererWarning
from ..base.arguments import DTYPES, address_of, to_array
from ..base.enums import GL

_DTYPES: dict[int, np.dtype[Any]] = DTYPES | {
    GL.HALF_FLOAT: np.dtype("f2"), GL.INT64: np.dtype("i8"), GL.UNSIGNED_INT64: np.dtype("u8"), GL.FIXED: np.dtype("i4")
}  # fmt: skip
_GL_TYPES = {dtype: kind for kind, dtype in reversed(_DTYPES.items())}
_CTYPES = (ctypes.Array, ctypes.Structure, ctypes._SimpleCData)


class FormatHandler:
    """PyOpenGL has a handler for each kind of data, and a class for each GL type. Here one class is all of them.

    With no `dtype`, data is taken in its own type.
    """

    HANDLED_TYPES: tuple[type, ...] = (np.ndarray, *dict.fromkeys(np.sctypeDict.values()))

    def __init__(self, dtype: Any = None, gives_arrays: bool = True) -> None:
        self._dtype, self._gives_arrays = dtype and np.dtype(dtype), gives_arrays
        self.typeConstant = None if dtype is None else _GL_TYPES[np.dtype(dtype)]
        self.baseType = ctypes.c_uint16 if dtype == "f2" else dtype and np.ctypeslib.as_ctypes_type(dtype)

    def getHandler(self, value: Any) -> "FormatHandler":
        kind = value if isinstance(value, type) else type(value)
        handler = FormatHandler(gives_arrays=issubclass(kind, np.ndarray | np.generic))
        handler.HANDLED_TYPES = (kind, *self.HANDLED_TYPES * handler._gives_arrays)
        return handler

    def register(self, types: Any = None) -> None:
        """Any buffer or sequence is taken without being registered."""

    def registerReturn(self) -> None:
        if not self._gives_arrays:
            warnings.warn("registerReturn: GL's results stay numpy arrays", RendererWarning, stacklevel=2)

    def asArray(self, value: Any, typeCode: int | None = None) -> Any:
        value = getattr(value, "data", value) if hasattr(value, "buffer_offset") else value
        dtype = _DTYPES[typeCode] if typeCode else self._dtype
        if value is None or isinstance(value, ctypes.c_void_p | ctypes._Pointer):
            return value
        if isinstance(value, np.ndarray):
            return np.require(value, dtype, "C")
        if dtype is not None or isinstance(value, list | tuple):
            return to_array(value, np.float32 if dtype is None else dtype)
        if isinstance(value, bytes | str | ctypes.Structure):
            return to_array(value, np.uint8)
        return np.ascontiguousarray(value)

    def _stored(self, value: Any, typeCode: int | None = None) -> NDArray[Any]:
        """The data as it lies in memory. Only what has no memory of its own is converted."""
        has_memory = isinstance(value, (np.ndarray, np.generic, array.array, *_CTYPES))
        return np.atleast_1d(value) if has_memory else np.asarray(self.asArray(value, typeCode))

    def zeros(self, dims: Any, typeCode: int | None = None) -> NDArray[Any]:
        return np.zeros(dims, _DTYPES[typeCode] if typeCode else self._dtype if self.typeConstant else np.float32)

    def arrayByteCount(self, value: Any) -> int:
        if value is None:
            return 0
        return ctypes.sizeof(value) if isinstance(value, _CTYPES) else self._stored(value).nbytes

    def arraySize(self, value: Any, typeCode: int | None = None) -> int:
        return 0 if value is None else self._stored(value, typeCode).size

    def unitSize(self, value: Any, typeCode: int | None = None) -> int:
        return int(self._stored(value, typeCode).shape[-1])

    def dimensions(self, value: Any, typeCode: int | None = None) -> tuple[int, ...]:
        return self._stored(value, typeCode).shape

    def arrayToGLType(self, value: Any) -> int:
        dtype = self._stored(value).dtype
        if dtype not in _GL_TYPES:
            raise TypeError(f"no GL type has the elements of an array of {dtype}")
        return _GL_TYPES[dtype]

    def dataPointer(self, value: Any) -> int | None:
        if value is None:
            return None
        if not isinstance(value, int | np.integer) and (address := address_of(value)) is not None:
            return address
        self._kept = np.ascontiguousarray(self._stored(value))  # a copy must outlive the call that its address goes to
        return int(self._kept.ctypes.data)

    def voidDataPointer(self, value: Any) -> ctypes.c_void_p:
        if value is None or address_of(value) is not None:
            return ctypes.c_void_p(address_of(value))
        pointer: ctypes.c_void_p = np.ascontiguousarray(self._stored(value)).ctypes.data_as(ctypes.c_void_p)
        return pointer

    def typedPointer(self, value: Any) -> Any:
        kind = self.baseType or np.ctypeslib.as_ctypes_type(self._stored(value).dtype)
        return ctypes.cast(self.voidDataPointer(value), ctypes.POINTER(kind))

    def from_param(self, value: Any, typeConstant: int | None = None) -> ctypes.c_void_p:
        return self.voidDataPointer(self.asArray(value, typeConstant))


ArrayDatatype = ADT = FormatHandler()
GLfloat16Array = FormatHandler("f2")
GLfloatArray = GLclampfArray = FormatHandler("f4")
GLdoubleArray = GLclampdArray = FormatHandler("f8")
GLbyteArray = GLcharArray = GLcharARBArray = FormatHandler("i1")
GLubyteArray = GLbooleanArray = FormatHandler("u1")
GLshortArray, GLushortArray = FormatHandler("i2"), FormatHandler("u2")
GLintArray = GLsizeiArray = GLfixedArray = FormatHandler("i4")
GLuintArray = GLenumArray = FormatHandler("u4")
GLint64Array, GLuint64Array = FormatHandler("i8"), FormatHandler("u8")
GLintptrArray = GLsizeiptrArray = EGLAttribArray = FormatHandler("intp")
GLvoidpArray = FormatHandler("uintp")
GL_CONSTANT_TO_ARRAY_TYPE = {kind: FormatHandler(dtype.str[1:]) for kind, dtype in _DTYPES.items()}


def arrayTypeForElement(element: Any) -> FormatHandler | None:
    """For a ctypes type."""
    return GL_CONSTANT_TO_ARRAY_TYPE.get(_GL_TYPES.get(np.dtype(element), 0))


def buffer_offset(value: Any) -> ctypes.c_void_p | None:
    """A plain int, as an offset into a bound buffer."""
    return ctypes.c_void_p(value) if type(value) is int else None


def as_offset_or_array(value: Any, typeCode: int | None = None) -> Any:
    return ArrayDatatype.asArray(value, typeCode) if type(value) is not int else buffer_offset(value)
