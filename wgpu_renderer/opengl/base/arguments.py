"""Takes arguments as PyOpenGL does, and shapes results as it does."""

import ctypes
import mmap
import operator
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .enums import GL
from .errors import ArgumentError, Fault, bad_operation, bad_value, checking
from .memory import is_mapped

Floats = tuple[float, ...]  # as an annotation: any sequence, array or bare number, flattened

DTYPES: dict[int, np.dtype[Any]] = {
    GL.BYTE: np.dtype("i1"), GL.UNSIGNED_BYTE: np.dtype("u1"), GL.SHORT: np.dtype("i2"),
    GL.UNSIGNED_SHORT: np.dtype("u2"), GL.INT: np.dtype("i4"), GL.UNSIGNED_INT: np.dtype("u4"),
    GL.FLOAT: np.dtype("f4"), GL.DOUBLE: np.dtype("f8"),
}  # fmt: skip
MAX_NEW_NAMES = 1 << 20  # in one call of glGen*
SUFFIX_TYPES = dict(zip(("b", "ub", "s", "us", "i", "ui", "f", "d"), DTYPES))
_LOWEST_ADDRESS = 1 << 16  # anything less is an offset into a buffer object
_MATRIX_SIZE = 16
_NUMBERS = (int, float)
_INTEGERS, _POINTERS = (int, np.integer), (ctypes.c_void_p, ctypes._Pointer)
_PLAIN = (tuple, list, *_NUMBERS)
_BY_REFERENCE: Any = type(ctypes.byref(ctypes.c_int()))


def to_float(value: Any) -> float:
    if type(value) is float:
        return value
    try:
        if type(value) is int:
            return float(value)
        if isinstance(value, np.ndarray):
            return float(value.item())
        if not isinstance(value, str | bytes):
            return float(getattr(value, "value", value))
    except (TypeError, ValueError, OverflowError):
        pass
    raise ArgumentError(f"{value!r:.60} is not a number")


def to_int(value: Any) -> int:
    """Wrapped to 32 bits, as ctypes does. Unsigned values stay positive."""
    try:
        number = operator.index(value)
    except TypeError:
        if isinstance(value, np.ndarray | np.bool_ | ctypes.Array) and np.size(value) == 1:
            return to_int(np.asarray(value).item())
        if isinstance(value, ctypes._SimpleCData):
            return to_int(value.value or 0)
        if isinstance(value, bytes) and len(value) == 1:
            return value[0]
        raise ArgumentError(f"{value!r:.60} is not an integer") from None
    return number if -(1 << 31) <= number < 1 << 32 else signed(number)


def signed(number: int) -> int:
    return (number + (1 << 31)) % (1 << 32) - (1 << 31)


def to_bool(value: Any) -> bool:
    if isinstance(value, int):
        return value != 0
    return bool(to_int(value) if isinstance(value, ctypes._SimpleCData | bytes | ctypes.Array) else _item(value))


def _item(value: Any) -> Any:
    return to_float(value) if isinstance(value, np.ndarray) else value


class _Unbounded(tuple[float, ...]):
    """What a pointer points at, and whatever follows it in memory."""


def _pointed_at(pointer: Any, count: int) -> NDArray[Any]:
    """A typed pointer has no length, and iterating over one never ends. This gives up to `count` elements."""
    dtype, address = np.dtype(pointer._type_), address_of(pointer) or 0
    if dtype.kind not in "iuf" or address < _LOWEST_ADDRESS:
        raise ArgumentError(f"{pointer!r:.60} does not point at numbers")
    if not is_mapped(address, count * dtype.itemsize):
        count = -address % mmap.PAGESIZE // dtype.itemsize
    return memory_at(address, count * dtype.itemsize).view(dtype)


def to_floats(values: Any) -> Floats:
    if type(values) is np.ndarray and values.dtype.char in "fd":
        return tuple(values.ravel().tolist())
    if isinstance(values, _PLAIN) or hasattr(values, "xy"):  # PyGLM's and pygame's vectors have that
        try:
            if isinstance(values, _NUMBERS):
                return (float(values),)
            if np.ndarray not in map(type, values):  # float() of a short array warns in numpy 1
                return tuple(map(float, values))
        except (TypeError, ValueError, OverflowError):
            pass
    if type(values) is _BY_REFERENCE:
        return _Unbounded(to_floats(values._obj)[_offset(values) // np.asarray(values._obj).itemsize :])
    if isinstance(values, ctypes._Pointer):
        return _Unbounded(_pointed_at(values, _MATRIX_SIZE).tolist())
    # Bytes are floats, unless they are as long as only a matrix of doubles is.
    single = isinstance(values, bytes) and len(values) != 8 * _MATRIX_SIZE
    return tuple(to_array(values, np.float32 if single else np.float64).ravel().tolist())


def to_array(data: Any, dtype: DTypeLike) -> NDArray[Any]:
    """A contiguous array, which shares the caller's memory if it can. Numbers are cast; bytes are taken as they are."""
    if type(data) is np.ndarray and data.dtype == dtype and data.ndim and data.flags.c_contiguous:
        return data
    if isinstance(data, str):
        data = data.encode("latin-1", "replace")
    elif isinstance(data, ctypes._SimpleCData):
        data = data.value
    elif isinstance(data, ctypes._Pointer):
        raise ArgumentError("a pointer has no length: this call needs an array or a sequence")
    elif type(data) is _BY_REFERENCE:
        data = np.frombuffer(data._obj, np.uint8)[_offset(data) :].data
    elif hasattr(data, "to_list") and hasattr(data, "to_bytes"):  # numpy would take PyGLM's matrices row by row
        data = data.to_list()
    if isinstance(data, bytes | bytearray | memoryview | ctypes.Array | ctypes.Structure) and not _is_typed(data):
        view = memoryview(data)
        raw = np.frombuffer(view if view.c_contiguous else bytes(view), np.uint8)
        return raw[: len(raw) - len(raw) % np.dtype(dtype).itemsize].view(dtype)
    try:
        array = np.asarray(data)
        if array.dtype.names:
            return to_array(np.ascontiguousarray(array).view(np.uint8).data, dtype)
        if array.dtype.kind not in "biuf":
            array = np.array(_flattened(data), np.float64)
    except ValueError:  # rows of different lengths
        array = np.array(_flattened(data), np.float64)
    with np.errstate(all="ignore"):
        return np.ascontiguousarray(array, dtype)


def _offset(reference: Any) -> int:
    """The second argument of ctypes.byref."""
    offset = (address_of(reference) or 0) - ctypes.addressof(reference._obj)
    if not 0 <= offset <= ctypes.sizeof(reference._obj):
        raise ArgumentError(f"ctypes.byref's offset of {offset} is outside its object")
    return offset


def _is_typed(data: Any) -> bool:
    return isinstance(data, ctypes.Array) and np.asarray(data).dtype.kind in "iuf"


def _flattened(data: Any) -> list[float]:
    if (
        isinstance(data, str | bytes | ctypes._Pointer)
        or not (hasattr(data, "__iter__") or hasattr(data, "__getitem__"))
        or np.isscalar(data)
    ):
        return [to_float(data)]
    return [number for item in data for number in _flattened(item)]


def padded(values: Floats, size: int, filler: Floats = (0.0, 0.0, 0.0, 1.0)) -> Floats:
    """Exactly `size` values. PyOpenGL lets the driver read past a short sequence, and programs pass one."""
    return values if len(values) == size else (values + filler[len(values) :])[:size]


def exactly(values: Floats, size: int) -> Floats:
    if type(values) is _Unbounded:
        values = values[:size]
    if len(values) == size:
        return values
    if len(values) < size or checking("ARRAY_SIZE_CHECKING"):
        raise ArgumentCountError(f"expected {size} values, got {len(values)}")
    return values[:size]


class ArgumentCountError(ArgumentError, ValueError):
    """A vector of the wrong length."""


def clamped(value: float) -> float:
    return min(value, 1.0) if value > 0.0 else 0.0


def normalized(values: NDArray[Any]) -> NDArray[np.float32]:
    """Table 2.9: integer colours and normals as floats."""
    if values.dtype.kind == "f":
        with np.errstate(over="ignore"):
            return values.astype(np.float32)
    span = 2.0 ** (8 * values.itemsize) - 1
    scaled: NDArray[np.float64] = (values if values.dtype.kind == "u" else 2.0 * values + 1) / span
    return scaled.astype(np.float32)


def address_of(pointer: Any) -> int | None:
    """The number in a pointer or an offset. None for anything that has a length of its own."""
    if pointer is None:
        return 0
    if (kind := type(pointer)) is np.ndarray or kind is bytes:
        return None
    if kind is ctypes.c_void_p:
        return pointer.value or 0
    if isinstance(pointer, _INTEGERS):
        return int(pointer)
    if isinstance(pointer, _POINTERS) or type(pointer) is _BY_REFERENCE:
        return ctypes.cast(pointer, ctypes.c_void_p).value or 0
    offset: int | None = getattr(pointer, "buffer_offset", None)  # OpenGL.arrays.vbo's objects
    return offset


def memory_at(address: int, size: int) -> NDArray[np.uint8]:
    """The program's memory. An address comes with no length, so all that can be checked is that it is mapped."""
    if size and not (_LOWEST_ADDRESS <= address < 1 << 63 and is_mapped(address, size)):
        raise bad_operation(f"there are no {size} bytes at address {address:#x}; is a buffer object meant to be bound?")
    return np.asarray((ctypes.c_ubyte * size).from_address(address)) if size else np.zeros(0, np.uint8)


def fill(out: Any, values: NDArray[Any]) -> None:
    """Write results into a caller's array, as the C form of a query does."""
    flat = np.ascontiguousarray(values).ravel()
    out = getattr(out, "_obj", out)  # ctypes.byref
    if isinstance(out, list):
        out[: len(flat)] = flat.tolist()
        return
    if (address := address_of(out)) is not None:
        memory_at(address, flat.nbytes)[:] = flat.view(np.uint8)
        return
    try:
        array = out if isinstance(out, np.ndarray) else np.asarray(memoryview(out))
    except TypeError:
        raise ArgumentError(f"{out!r:.60} is not an array that results can go into") from None
    if array.itemsize == 1:
        flat, array = flat.view(np.uint8), array.view(np.uint8)
    if not array.flags.writeable or array.size < len(flat):
        raise bad_value(f"the result needs a writable array of {len(flat)} elements, and this has {array.size}")
    array.flat[: len(flat)] = flat


def _is_place(out: Any) -> bool:
    """Whether results go into it. Programs ported from C pass a plain variable, and PyOpenGL returns the result."""
    return out is not None and not (isinstance(out, int | float | np.number) and out < _LOWEST_ADDRESS)


def answer(values: Any, dtype: DTypeLike, out: Any = None) -> Any:
    """A query's result: a scalar for one value, (4, 4) for a matrix, and otherwise a flat array."""
    with np.errstate(all="ignore"):
        array = np.array(values).ravel()
        if array.dtype.kind not in "biu":
            array = array.astype(np.float64, copy=False)
            if np.dtype(dtype).kind in "iu":
                array = np.nan_to_num(array + np.copysign(0.5, array)).astype(np.int64)
        array = array.astype(dtype, copy=False)
    if _is_place(out):
        fill(out, array)
        return out
    return array[0] if len(array) == 1 else array.reshape(4, 4) if len(array) == 16 else array


def color_as_integers(values: Floats) -> Floats:
    """Section 6.1.2: integer queries spread colours, normals and depths over the whole range."""
    return tuple(float(int(max(-1.0, min(1.0, value)) * 0x7FFFFFFF)) for value in values)


def counted(data: Any, dtype: DTypeLike, count: int) -> NDArray[Any]:
    """At most `count` numbers, for a call that says how many there are, and so can take a bare pointer too."""
    count, data = max(count, 0), getattr(data, "_obj", data)
    if isinstance(data, ctypes.c_void_p):
        element: Any = np.dtype(dtype)
        data = ctypes.cast(data, ctypes.POINTER(np.ctypeslib.as_ctypes_type(element)))
    if isinstance(data, ctypes._Pointer):
        data = _pointed_at(data, min(count, MAX_NEW_NAMES))
    return to_array(data, dtype).ravel()[:count]


def names_in(first: Any, second: Any = None) -> list[int]:
    """The object names in glDelete*(names) or glDelete*(n, names)."""
    if second is None:
        return to_array(first, np.uint32).ravel().tolist()
    if (count := to_int(first)) < 0:
        raise bad_value("the count is negative")
    return counted(second, np.uint32, count).tolist()


def check_new_names(count: int) -> None:
    if signed(count) < 0:
        raise bad_value("the count is negative")
    if count > MAX_NEW_NAMES:
        raise Fault(GL.OUT_OF_MEMORY, f"{count:,} names at once are more than the limit of {MAX_NEW_NAMES:,}")


def new_names(used: dict[int, Any], count: int, out: Any = None) -> Any:
    """glGen*: reserve names in `used`, with None for the object that binding will make."""
    check_new_names(count)
    first = max(next(reversed(used), 0), 0) + 1
    if first + count > 1 << 31 or any(name in used for name in range(first, first + count)):
        names = [name for name in range(1, len(used) + count + 1) if name not in used][:count]
    else:
        names = list(range(first, first + count))
    array = np.array(names, np.uint32)
    out = out if _is_place(out) else None
    if out is not None:
        fill(out, array)
    used.update(dict.fromkeys(names))
    return out if out is not None else array[0] if count == 1 else array
