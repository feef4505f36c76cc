"""Where a vertex array is, and how its elements become numbers (OpenGL 3.3, sections 2.8.1 and 2.8.2)."""

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.arguments import DTYPES, address_of, fill, memory_at, normalized, to_array
from ..base.enums import GL
from ..base.errors import bad_operation
from ..context.context import Context
from .buffers import Buffer

MAX_STRIDE = 2048
# Four components in one word.
PACKED_TYPES = {GL.INT_2_10_10_10_REV: np.dtype("i4"), GL.UNSIGNED_INT_2_10_10_10_REV: np.dtype("u4")}
ARRAY_TYPES = DTYPES | PACKED_TYPES | {GL.HALF_FLOAT: np.dtype("f2")}

_new_tuple = tuple.__new__  # a third of the cost of Pointer(...)
_FLOAT = GL.FLOAT
_SCALED = ("normal", "color", "secondary")
_MOST_PADDED = 1 << 22  # elements; programs that count bytes for vertices ask for 16 times too many, and no more
_PACKED_BITS = np.array([10, 10, 10, 2])


class Kept:
    """The program's array, which is contiguous. It compares by identity, which an array does not."""

    __slots__ = ("whole",)

    def __init__(self, array: NDArray[Any]) -> None:
        self.whole = array

    @property
    def data(self) -> NDArray[np.uint8]:
        return self.whole.reshape(-1).view(np.uint8)


class Pointer(NamedTuple):
    """The data is in a buffer object at `offset`, in an array that this keeps alive, or at the address `offset`."""

    size: int  # or GL_BGRA
    type: int
    stride: int = 0
    offset: int = 0
    form: Literal["float", "normalized", "integer"] = "float"  # of a generic attribute
    divisor: int = 0
    buffer: Buffer | None = None
    array: Kept | None = None

    @property
    def is_address(self) -> bool:
        """Then a command that reads it is never remembered: see recording/effects.py."""
        return bool(self.offset) and self.buffer is None and self.array is None

    @property
    def items(self) -> int:
        """Of its type, in one element."""
        return 1 if self.type in PACKED_TYPES else 4 if self.size > 4 else self.size

    @property
    def width(self) -> int:
        """Of one element, in bytes."""
        return self.items * ARRAY_TYPES[self.type].itemsize

    def _held_in(self, data: NDArray[np.uint8]) -> int:
        return max((len(data) - self.offset - self.width) // (self.stride or self.width) + 1, 0)

    def memory(self, first: int, count: int) -> NDArray[np.uint8]:
        """The bytes that elements from `first` on span."""
        step = self.stride or self.width
        start, length = self.offset + first * step, (count - 1) * step + self.width
        if self.buffer is not None and self.buffer.mapped:
            raise bad_operation(f"buffer {self.buffer.name} is mapped")
        if self.buffer is None and self.array is None:
            return memory_at(start if self.offset else 0, length)
        data = self.buffer.data if self.buffer is not None else self.array.data  # type: ignore[union-attr]
        if start < 0 or start + length > len(data):
            raise bad_operation(f"element {first + count - 1} is past the end of an array of {self._held_in(data)}")
        return data[start : start + length]

    def elements(self, first: int, count: int, pads: bool = False) -> NDArray[Any]:
        """A row for each. If it `pads`, those that reach past the end of a buffer object are zero, as in Mesa."""
        dtype, items = ARRAY_TYPES[self.type], self.items
        step = self.stride or items * dtype.itemsize
        if self.array is not None and (start := self.offset + first * step) >= 0:
            try:
                return np.ndarray((count, items), dtype, self.array.whole, start, (step, dtype.itemsize))
            except (TypeError, ValueError):  # it is too short, as `memory` will say
                pass
        there = self._held_in(self.buffer.data) - first if pads and self.buffer is not None else count
        if there < count < _MOST_PADDED + 16 * there and self.offset >= 0:
            padded = np.zeros((count, items), dtype)
            if there > 0:
                padded[:there] = self.elements(first, there)
            return padded
        return np.ndarray((count, items), dtype, self.memory(first, count).data, 0, (step, dtype.itemsize))

    def converted(self, name: str, elements: NDArray[Any]) -> NDArray[Any]:
        """As `Vertices.of` takes the attribute of that name."""
        if self.type == _FLOAT:
            return elements
        if name in _SCALED:
            return normalized(elements)
        if self.form == "integer":
            return elements.astype(np.int32).view(np.float32)
        bits: Any = 8 * elements.itemsize
        is_signed = elements.dtype.kind == "i"
        if self.type in PACKED_TYPES:  # up to the top of the word and down again, which extends the sign
            bits, ups = _PACKED_BITS, (32 - _PACKED_BITS.cumsum()).astype(elements.dtype)
            elements = (elements << ups) >> (32 - bits).astype(elements.dtype)
        if self.form == "normalized" and elements.dtype.kind != "f":
            elements = np.maximum(elements / (2.0 ** (bits - is_signed) - 1), -1)
        return elements[:, [2, 1, 0, 3]] if self.size == GL.BGRA else elements

    def as_given(self, out: Any = None) -> Any:
        """What glGetPointerv returns. `out` takes the address."""
        if out is not None:
            fill(out, np.array([self.offset + (self.array.data.ctypes.data if self.array else 0)], np.uintp))
        if self.array is None:
            return self.offset or None
        return to_array(self.array.data[self.offset :].data, ARRAY_TYPES[self.type])


def locate(context: Context, target: int, size: int, type: int, stride: int, data: Any) -> Pointer:
    address = address_of(data)
    if address is None:
        return _new_tuple(Pointer, (size, type, stride, 0, "float", 0, None, Kept(to_array(data, ARRAY_TYPES[type]))))
    return _new_tuple(Pointer, (size, type, stride, address, "float", 0, context.values[target, "buffer"], None))
