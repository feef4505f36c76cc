"""Buffer objects (OpenGL 3.3, section 2.9)."""

import ctypes
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import RendererWarning, UnsupportedError
from ..base.arguments import address_of, answer, fill, memory_at, names_in, new_names, to_array, to_int
from ..base.enums import GL, describe
from ..base.errors import Fault, bad_operation, bad_value, look_up, one_of
from ..base.variables import computed, declare
from ..context.context import Context
from ..context.registry import command

MAX_BUFFER_BYTES = 2 << 30
_USAGES = [getattr(GL, f"{how}_{what}") for how in ("STREAM", "STATIC", "DYNAMIC") for what in ("DRAW", "READ", "COPY")]
# With the group of glPushClientAttrib that keeps each.
_BINDINGS = {
    GL.ARRAY_BUFFER: (GL.ARRAY_BUFFER_BINDING, GL.CLIENT_VERTEX_ARRAY_BIT),
    GL.ELEMENT_ARRAY_BUFFER: (GL.ELEMENT_ARRAY_BUFFER_BINDING, GL.CLIENT_VERTEX_ARRAY_BIT),
    GL.PIXEL_PACK_BUFFER: (GL.PIXEL_PACK_BUFFER_BINDING, GL.CLIENT_PIXEL_STORE_BIT),
    GL.PIXEL_UNPACK_BUFFER: (GL.PIXEL_UNPACK_BUFFER_BINDING, GL.CLIENT_PIXEL_STORE_BIT),
    GL.COPY_READ_BUFFER: (GL.COPY_READ_BUFFER, 0),
    GL.COPY_WRITE_BUFFER: (GL.COPY_WRITE_BUFFER, 0),
    GL.UNIFORM_BUFFER: (GL.UNIFORM_BUFFER_BINDING, 0),
    GL.TEXTURE_BUFFER: (GL.TEXTURE_BUFFER, 0),
}
_LEFT_OUT = {
    GL.TRANSFORM_FEEDBACK_BUFFER: "transform feedback is",
    GL.SHADER_STORAGE_BUFFER: "shader storage buffers are", GL.ATOMIC_COUNTER_BUFFER: "atomic counters are",
    GL.DRAW_INDIRECT_BUFFER: "indirect drawing is", GL.DISPATCH_INDIRECT_BUFFER: "compute shaders are",
}  # fmt: skip
_ACCESS_BITS = {
    GL.READ_ONLY: GL.MAP_READ_BIT, GL.WRITE_ONLY: GL.MAP_WRITE_BIT, GL.READ_WRITE: GL.MAP_READ_BIT | GL.MAP_WRITE_BIT,
}  # fmt: skip
_DISCARDING_BITS = GL.MAP_INVALIDATE_RANGE_BIT | GL.MAP_INVALIDATE_BUFFER_BIT | GL.MAP_UNSYNCHRONIZED_BIT


class Buffer:
    def __init__(self, name: int) -> None:
        self.name = name
        self.data: NDArray[np.uint8] = np.zeros(0, np.uint8)
        self.usage, self.access, self.mapped = GL.STATIC_DRAW, GL.READ_WRITE, False
        self.mapping = (0, 0, 0)  # offset, length and access bits
        self.version = 0  # geometry made from the data is good for as long as this stays
        self.holds_uniforms = self.holds_texels = False

    def note_change(self, context: Context) -> None:
        self.version += 1
        if self.holds_uniforms:
            context.touch("uniforms")
        if self.holds_texels:
            context.touch("textures")


class Buffers:
    def __init__(self) -> None:
        self.by_name: dict[int, Buffer | None] = {}


def _declare_binding(target: int, query: int, group: int) -> None:
    declare((target, "buffer"), None, client=group)
    computed(query, lambda context: getattr(bound(context, target), "name", 0))


for _target, _binding in _BINDINGS.items():
    _declare_binding(_target, *_binding)


def checked_target(target: int) -> int:
    if target in _LEFT_OUT:
        raise UnsupportedError(f"{describe(target)}: {_LEFT_OUT[target]} not supported")
    return one_of(target, _BINDINGS)


def bound(context: Context, target: int) -> Buffer | None:
    buffer: Buffer | None = context.values[checked_target(target), "buffer"]
    return buffer


def bound_memory(context: Context, target: int, writing: bool = False) -> NDArray[np.uint8] | None:
    """The bytes of the buffer that is bound there, if one is."""
    buffer = bound(context, target)
    if buffer is None:
        return None
    data = _span(buffer, 0, len(buffer.data))
    if writing:
        buffer.note_change(context)
    return data


def named(context: Context, name: int) -> Buffer | None:
    """The buffer, which is made when its name is first bound. None for 0."""
    by_name = context.shared(Buffers).by_name
    if name and by_name.get(name) is None:
        by_name[name] = Buffer(name)
    return by_name.get(name)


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
    if buffer or target not in _LEFT_OUT:
        context.set((checked_target(target), "buffer"), named(context, buffer))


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
    if type(data) is np.ndarray and data.ndim and data.dtype.kind in "fiu" and (size or 0) <= data.nbytes:
        return data.ravel().view(np.uint8)[:size]  # the usual case, with no copy
    address = address_of(data)
    if address is not None:
        return memory_at(address, size or 0)
    if isinstance(data, list | tuple):
        data = to_array(data, np.float32)
    elif not isinstance(data, bytes | bytearray | memoryview | ctypes.Array):
        data = np.ascontiguousarray(data)
    raw = to_array(bytes(data) if not isinstance(data, np.ndarray) else data.tobytes(), np.uint8)
    if size is not None and len(raw) < size:
        # PyOpenGL lets the driver read on, and many programs that miscount never use what it finds there.
        message = f"{size} bytes were promised for a buffer, and the data has {len(raw)}; the rest are zeros"
        warnings.warn(message, RendererWarning, stacklevel=4)
        raw = np.pad(raw, (0, size - len(raw)))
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
    buffer.usage, buffer.mapped, buffer.mapping = usage, False, (0, 0, 0)
    buffer.note_change(context)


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
    buffer.note_change(context)


@command(listed=False)
def glCopyBufferSubData(
    context: Context, readTarget: int, writeTarget: int, readOffset: int, writeOffset: int, size: int
) -> None:
    source, destination, count = _required(context, readTarget), _required(context, writeTarget), _size(size) or 0
    old, new = _span(destination, writeOffset, count), _span(source, readOffset, count)
    if source is destination and abs(readOffset - writeOffset) < count:
        raise bad_value("the two ranges overlap")
    old[:] = new
    destination.note_change(context)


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
    buffer = _required(context, target)
    return _map(buffer, 0, len(buffer.data), look_up(access, _ACCESS_BITS))


def _map(buffer: Buffer, offset: int, length: int, bits: int) -> int:
    address = _span(buffer, offset, length).ctypes.data
    buffer.access = next(name for name, own in _ACCESS_BITS.items() if own == bits & _ACCESS_BITS[GL.READ_WRITE])
    buffer.mapped, buffer.mapping = True, (offset, length, bits)
    return int(address)


@command(listed=False)
def glMapBufferRange(context: Context, target: int, offset: int, length: int, access: int) -> int:
    buffer, both = _required(context, target), _ACCESS_BITS[GL.READ_WRITE]
    if access & (GL.MAP_PERSISTENT_BIT | GL.MAP_COHERENT_BIT):
        raise UnsupportedError("glMapBufferRange: persistent mappings are not supported")
    if length < 0 or access & ~(both | _DISCARDING_BITS | GL.MAP_FLUSH_EXPLICIT_BIT):
        raise bad_value("the length is negative, or the access has an unknown bit")
    if not length or not access & both:
        raise bad_operation("a mapping needs a length, and GL_MAP_READ_BIT or GL_MAP_WRITE_BIT")
    if access & GL.MAP_READ_BIT and access & _DISCARDING_BITS:
        raise bad_operation("a mapping that is read can be neither invalidated nor unsynchronised")
    if access & GL.MAP_FLUSH_EXPLICIT_BIT and not access & GL.MAP_WRITE_BIT:
        raise bad_operation("GL_MAP_FLUSH_EXPLICIT_BIT needs GL_MAP_WRITE_BIT")
    return _map(buffer, offset, length, access)


@command(listed=False)
def glFlushMappedBufferRange(context: Context, target: int, offset: int, length: int) -> None:
    """The mapping is the buffer's own memory, so there is nothing to copy."""
    _, mapped, bits = _required(context, target).mapping
    if not bits & GL.MAP_FLUSH_EXPLICIT_BIT:
        raise bad_operation("the buffer is not mapped with GL_MAP_FLUSH_EXPLICIT_BIT")
    if min(offset, length) < 0 or offset + length > mapped:
        raise bad_value(f"{length} bytes from {offset} on do not fit a mapping of {mapped}")


@command(listed=False)
def glUnmapBuffer(context: Context, target: int) -> int:
    buffer = _required(context, target)
    if not buffer.mapped:
        raise bad_operation("the buffer is not mapped")
    if buffer.access != GL.READ_ONLY:
        buffer.note_change(context)
    buffer.mapped, buffer.mapping = False, (0, 0, 0)
    return 1


def _parameter(buffer: Buffer, pname: int) -> int:
    values = {
        GL.BUFFER_SIZE: len(buffer.data), GL.BUFFER_USAGE: buffer.usage,
        GL.BUFFER_ACCESS: buffer.access, GL.BUFFER_MAPPED: buffer.mapped,
        **dict(zip((GL.BUFFER_MAP_OFFSET, GL.BUFFER_MAP_LENGTH, GL.BUFFER_ACCESS_FLAGS), buffer.mapping)),
    }  # fmt: skip
    return look_up(pname, values)


@command(listed=False)
def glGetBufferParameteriv(context: Context, target: int, pname: int, params: Any = None) -> Any:
    return answer(_parameter(_required(context, target), pname), np.int32, params)


@command(listed=False)
def glGetBufferParameteri64v(context: Context, target: int, pname: int, params: Any = None) -> Any:
    return answer(_parameter(_required(context, target), pname), np.int64, params)


@command(listed=False)
def glGetBufferPointerv(context: Context, target: int, pname: int, params: Any = None) -> Any:
    buffer = _required(context, target)
    one_of(pname, (GL.BUFFER_MAP_POINTER,))
    address = buffer.data.ctypes.data + buffer.mapping[0] if buffer.mapped else 0
    if params is not None:
        fill(params, np.array([address], np.uintp))
    return address or None
