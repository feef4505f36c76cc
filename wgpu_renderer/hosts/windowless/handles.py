"""C's handles, attribute lists and output arguments, as programs pass them through ctypes."""

import ctypes
import itertools
from collections.abc import Iterable
from typing import Any, Generic, TypeVar

import numpy as np

from ...opengl.pyopengl.opaque import opaque_pointer_cls

Thing = TypeVar("Thing")
_addresses = itertools.count(0x1000, 0x10)


def address_in(handle: Any) -> int:
    return int(handle) if isinstance(handle, int | np.integer) else ctypes.cast(handle, ctypes.c_void_p).value or 0


class Handles(Generic[Thing]):
    """Objects of one kind, each behind a pointer that leads nowhere."""

    def __init__(self, name: str) -> None:
        self.type = opaque_pointer_cls(name)
        self.things: dict[int, Thing] = {}

    def handle(self, thing: Thing | None) -> Any:
        if thing is None:
            return self.type()
        address = next((key for key, known in self.things.items() if known is thing), 0) or next(_addresses)
        self.things[address] = thing
        return ctypes.cast(address, self.type)

    def find(self, handle: Any) -> Thing | None:
        return self.things.get(address_in(handle))

    def remove(self, handle: Any) -> Thing | None:
        return self.things.pop(address_in(handle), None)


def attributes(pairs: Any, end: int) -> dict[int, int]:
    if pairs is None or (isinstance(pairs, ctypes._Pointer) and not pairs):
        return {}
    items = map(int, pairs)
    return {name: next(items, 0) for name in itertools.takewhile(lambda name: name != end, items)}


def store(out: Any, values: Iterable[int], kind: Any = ctypes.c_int32) -> None:
    """Fill an output argument: a ctypes number, handle or array, a pointer to one, or a numpy array."""
    if out is None:
        return
    given = (kind * len(values := list(values)))(*values)
    out = getattr(out, "_obj", out)  # of `byref`
    if isinstance(out, ctypes._Pointer) and not hasattr(out, "as_voidp"):
        ctypes.memmove(out, given, ctypes.sizeof(given))
        return
    room = out.reshape(-1).view(np.uint8) if isinstance(out, np.ndarray) else np.frombuffer(out, np.uint8)
    if len(room) < ctypes.sizeof(given):
        raise ValueError(f"an output argument has {len(room)} bytes, and needs {ctypes.sizeof(given)}")
    room[: ctypes.sizeof(given)] = np.frombuffer(given, np.uint8)
