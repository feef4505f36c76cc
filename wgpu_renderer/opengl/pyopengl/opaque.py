"""OpenGL._opaque: pointers that are only handles."""

import ctypes
import functools
from typing import Any


@functools.cache
def opaque_pointer_cls(name: str) -> Any:
    """Two pointers are equal if they have the same address."""

    class Pointer(ctypes._Pointer):
        _type_ = type(name, (ctypes.Structure,), {})

        @property
        def as_voidp(self) -> ctypes.c_void_p:
            return ctypes.cast(self, ctypes.c_void_p)

        @property
        def address(self) -> int:
            return self.as_voidp.value or 0

        def __eq__(self, other: Any) -> bool:
            return bool(self.address == getattr(other, "address", 0 if other is None else other))

        def __hash__(self) -> int:
            return self.address

    Pointer.__name__ = Pointer.__qualname__ = f"{name}_pointer"
    return Pointer
