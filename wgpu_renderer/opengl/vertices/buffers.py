"""Buffer objects (OpenGL 1.5, section 2.9)."""

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arguments import address_of, answer, fill, memory_at, names_in, new_names, to_array, to_int
from ..base.enums import GL
from ..base.errors import Fault, bad_operation, bad_value, look_up, one_of
from ..base.variables import computed, declare
from ..context.context import Context
from ..context.registry import command

MAX_BUFFER_BYTES = 2 << 30
_USAGES = [getattr(GL, f"{how}_{what}") for how in ("STREAM", "STATIC", "DYNAMIC") for what in ("DRAW", "READ", "COPY")]
_BINDINGS = {GL.ARRAY_BUFFER: GL.ARRAY_BUFFER_BINDING, GL.ELEMENT_ARRAY_BUFFER: GL.ELEMENT_ARRAY_BUFFER_BINDING}


class Buffer:
    def __init__(self, name: int) -> None:
        self.name = name
        self.data: NDArray[np.uint8] = np.zeros(0, np.uint8)
        self.usage, self.access, self.mapped = GL.STATIC_DRAW, GL.READ_WRITE, False
        self.version = 0  # geometry made from the data is good for as long as this stays


class Buffers:
    def __init__(self) -> None:
        self.by_name: dict[int, Buffer | None] = {}


def _declare_binding(target: int, query: int) -> None:
    declare((target, "buffer"), None, client=GL.CLIENT_VERTEX_ARRAY_BIT)
    computed(query, lambda context: getattr(bound(context, target), "name", 0))


for _target, _query in _BINDINGS.items():
    _declare_binding(_target, _query)


def bound(context: Context, target: int) -> Buffer | None:
    buffer: Buffer | None = context.values[one_of(target, _BINDINGS), "buffer"]
    return buffer


def _required(context: Context, target: int) -> Buffer:
    buffer = bound(context, target)
    if buffer is None:
        raise bad_operation("no buffer is bound")
    return buffer


@command(listed=False)
def glGenBuffers(context: Context, n: int, buffers: Any = None) -> Any:
    return new_names(context.shared(Buffers).by_name, n, buffers)


@command(listed=False)
def glBindBuffer(context: Context, target: int, buffer: int) -> None:
    key, by_name = (one_of(target, _BINDINGS), "buffer"), context.shared(Buffers).by_name
    if buffer and by_name.get(buffer) is None:
        by_name[buffer] = Buffer(buffer)
    context.set(key, by_name.get(buffer))


Forget = Callable[[Context, Buffer], None]
_ON_DELETION: list[Forget] = []


def on_deletion(forget: Forget) -> Forget:
    """Marks a function that lets go of a buffer which the program has deleted."""
    _ON_DELETION.append(forget)
    return forget


@command(listed=False)
def glDeleteBuffers(context: Context, n: Any, buffers: Any = None) -> None:
    for name in names_in(n, buffers):
        if buffer := context.shared(Buffers).by_name.pop(name, None):
            for forget in _ON_DELETION:
                forget(context, buffer)
            for target in _BINDINGS:
                if bound(context, target) is buffer:
                    context.set((target, "buffer"), None)


@command(listed=False)
def glIsBuffer(context: Context, buffer: int) -> int:
    return int(context.shared(Buffers).by_name.get(buffer) is not None)


def bytes_of(data: Any, size: int | None = None) -> NDArray[np.uint8]:
    """The program's data in its own type. A list is taken as floats."""
    address = address_of(data)
    if address is not None:
        return memory_at(address, size or 0)
    if isinstance(data, list | tuple):
        data = to_array(data, np.float32)
    elif not isinstance(data, bytes | bytearray | memoryview | ctypes.Array):
        data = np.ascontiguousarray(data)
    raw = to_array(bytes(data) if not isinstance(data, np.ndarray) else data.tobytes(), np.uint8)
    if size is not None and len(raw) < size:
        raise bad_value(f"{size} bytes were promised, and the data has {len(raw)}")
    return raw[:size]


def _size(value: Any) -> int | None:
    size = None if value is None else to_int(value)
    if size is not None and size < 0:
        raise bad_value("the size is negative")
    if size is not None and size > MAX_BUFFER_BYTES:
        raise Fault(GL.OUT_OF_MEMORY, f"{size:,} bytes are more than the limit of {MAX_BUFFER_BYTES:,}")
    return size


@command(listed=False)
def glBufferData(context: Context, target: int, size: Any, data: Any = None, usage: Any = None) -> None:
    """The size may be left out."""
    if usage is None:
        size, data, usage = None, size, data
    buffer, count, usage = _required(context, target), _size(size), one_of(to_int(usage), _USAGES)
    buffer.data = np.zeros(count or 0, np.uint8) if address_of(data) == 0 else bytes_of(data, count).copy()
    buffer.usage, buffer.mapped = usage, False
    buffer.version += 1


def _span(buffer: Buffer, offset: int, size: int) -> NDArray[np.uint8]:
    if offset < 0 or offset + size > len(buffer.data):
        raise bad_value(f"{size} bytes from {offset} on do not fit a buffer of {len(buffer.data)}")
    if buffer.mapped:
        raise bad_operation("the buffer is mapped")
    return buffer.data[offset : offset + size]


@command(listed=False)
def glBufferSubData(context: Context, target: int, offset: int, size: Any = None, data: Any = None) -> None:
    """The size may be left out."""
    buffer = _required(context, target)
    new = bytes_of(size) if data is None else bytes_of(data, _size(size))
    _span(buffer, offset, len(new))[:] = new
    buffer.version += 1


@command(listed=False)
def glGetBufferSubData(context: Context, target: int, offset: int, size: int, data: Any = None) -> Any:
    found = _span(_required(context, target), offset, _size(size) or 0).copy()
    if data is None:
        return found
    fill(data.reshape(-1).view(np.uint8) if isinstance(data, np.ndarray) else _as_bytes(data), found)
    return data


def _as_bytes(out: Any) -> Any:
    return np.frombuffer(memoryview(out), np.uint8) if isinstance(out, ctypes.Array) else out


@command(listed=False)
def glMapBuffer(context: Context, target: int, access: int) -> int:
    buffer, access = _required(context, target), one_of(access, (GL.READ_ONLY, GL.WRITE_ONLY, GL.READ_WRITE))
    address = _span(buffer, 0, len(buffer.data)).ctypes.data
    buffer.access, buffer.mapped = access, True
    return int(address)


@command(listed=False)
def glUnmapBuffer(context: Context, target: int) -> int:
    buffer = _required(context, target)
    if not buffer.mapped:
        raise bad_operation("the buffer is not mapped")
    buffer.version += buffer.access != GL.READ_ONLY
    buffer.mapped = False
    return 1


@command(listed=False)
def glGetBufferParameteriv(context: Context, target: int, pname: int, params: Any = None) -> Any:
    buffer = _required(context, target)
    values = {
        GL.BUFFER_SIZE: len(buffer.data), GL.BUFFER_USAGE: buffer.usage,
        GL.BUFFER_ACCESS: buffer.access, GL.BUFFER_MAPPED: buffer.mapped,
    }  # fmt: skip
    return answer(look_up(pname, values), np.int32, params)


@command(listed=False)
def glGetBufferPointerv(context: Context, target: int, pname: int, params: Any = None) -> Any:
    buffer = _required(context, target)
    one_of(pname, (GL.BUFFER_MAP_POINTER,))
    address = buffer.data.ctypes.data if buffer.mapped else 0
    if params is not None:
        fill(params, np.array([address], np.uintp))
    return address or None
