"""The calls that every flush and every read makes, put straight to wgpu's C interface.

wgpu-py checks and rebuilds each descriptor field by field, and waits for a buffer on another thread. That was half the
cost of a small flush. `libf` raises wgpu's errors. The commands of a pass do without it, since their errors come when
the encoder is finished.
"""

import collections
import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import DeviceError
from ...state.values import CLEAR, Color, Rectangle
from . import loss
from .device import get_device
from .quick_types import quicken_type_lookups

quicken_type_lookups()

from wgpu.backends.wgpu_native._api import GPUCommandEncoder, libf  # noqa: E402
from wgpu.backends.wgpu_native._ffi import ffi, lib  # noqa: E402

_set_bind_group = lib.wgpuRenderPassEncoderSetBindGroup
_draw_indexed = lib.wgpuRenderPassEncoderDrawIndexed

# wgpu-py's objects for encoders that have been submitted. Making one and freeing it costs more than the encoder does.
_spare_encoders: collections.deque[Any] = collections.deque(maxlen=4)


def new_encoder() -> Any:
    encoder = _spare_encoders.pop() if _spare_encoders else GPUCommandEncoder("", None, get_device())
    encoder._internal = libf.wgpuDeviceCreateCommandEncoder(encoder._device._internal, ffi.NULL)
    return encoder


def submit(encoder: Any) -> None:
    """wgpu aborts on any error in a submission, so nothing but this may submit. The encoder must not be used again."""
    _unmap()
    commands = libf.wgpuCommandEncoderFinish(encoder._internal, ffi.NULL)
    try:
        loss.check(encoder._device)
        libf.wgpuQueueSubmit(encoder._device.queue._internal, 1, [commands])
    finally:
        lib.wgpuCommandBufferRelease(commands)
    handle, encoder._internal = encoder._internal, None
    lib.wgpuCommandEncoderRelease(handle)
    _spare_encoders.append(encoder)


def write_buffer(buffer: Any, data: Any) -> None:
    """`data` is contiguous, and goes to the start."""
    source = ffi.from_buffer(data)
    libf.wgpuQueueWriteBuffer(get_device().queue._internal, buffer._internal, 0, source, len(source))


def write_texture(texture: Any, level: int, origin: tuple[int, int, int], texels: NDArray[Any]) -> None:
    """`texels` is contiguous, and (layers, height, width, channels)."""
    (layers, height, width, _), data = texels.shape, ffi.from_buffer(texels)
    place = {"texture": texture._internal, "mipLevel": level, "origin": origin, "aspect": lib.WGPUTextureAspect_All}
    layout = {"bytesPerRow": len(data) // (layers * height), "rowsPerImage": height}
    libf.wgpuQueueWriteTexture(
        get_device().queue._internal,
        ffi.new("WGPUTexelCopyTextureInfo *", place),
        data,
        len(data),
        ffi.new("WGPUTexelCopyBufferLayout *", layout),
        ffi.new("WGPUExtent3D *", (width, height, layers)),
    )


@functools.lru_cache(maxsize=16)
def _texture_ends(source: Any, destination: Any, size: tuple[int, ...]) -> tuple[Any, ...]:
    """Takes handles, as `_copy_ends` does."""
    places = ({"texture": each, "aspect": lib.WGPUTextureAspect_All} for each in (source, destination))
    return *(ffi.new("WGPUTexelCopyTextureInfo *", place) for place in places), ffi.new("WGPUExtent3D *", size)


def copy_texture(encoder: Any, source: Any, destination: Any) -> None:
    """The whole of a 2D texture."""
    ends = _texture_ends(source._internal, destination._internal, source.size)
    libf.wgpuCommandEncoderCopyTextureToTexture(encoder._internal, *ends)


def padded_row(row_bytes: int) -> int:
    """What a row takes in a buffer that is copied to or from a texture."""
    return -(-row_bytes // 256) * 256


@functools.lru_cache(maxsize=16)
def _copy_ends(texture: Any, rectangle: Rectangle, buffer: Any, row_bytes: int) -> tuple[Any, Any, Any]:
    """Takes handles. They are mere addresses, so the cache keeps nothing alive and cannot go out of date."""
    x, y, width, height = rectangle
    in_texture = {"texture": texture, "origin": (x, y, 0), "aspect": lib.WGPUTextureAspect_All}
    in_buffer = {"layout": {"bytesPerRow": row_bytes, "rowsPerImage": height}, "buffer": buffer}
    return (
        ffi.new("WGPUTexelCopyTextureInfo *", in_texture),
        ffi.new("WGPUTexelCopyBufferInfo *", in_buffer),
        ffi.new("WGPUExtent3D *", (width, height, 1)),
    )


def copy_to_buffer(encoder: Any, texture: Any, rectangle: Rectangle, buffer: Any, row_bytes: int) -> None:
    ends = _copy_ends(texture._internal, tuple(rectangle), buffer._internal, row_bytes)
    libf.wgpuCommandEncoderCopyTextureToBuffer(encoder._internal, *ends)


def copy_from_buffer(encoder: Any, texture: Any, rectangle: Rectangle, buffer: Any, row_bytes: int) -> None:
    in_texture, in_buffer, size = _copy_ends(texture._internal, tuple(rectangle), buffer._internal, row_bytes)
    libf.wgpuCommandEncoderCopyBufferToTexture(encoder._internal, in_buffer, in_texture, size)


def dispatch(encoder: Any, pipeline: Any, groups: Sequence[tuple[Any, Sequence[int]]], x: Any, y: int = 1) -> None:
    """A compute pass of one dispatch. Each bind group comes with its offsets. `x` may be a buffer of three sizes."""
    handle = libf.wgpuCommandEncoderBeginComputePass(encoder._internal, ffi.NULL)
    try:
        lib.wgpuComputePassEncoderSetPipeline(handle, pipeline._internal)
        for index, (group, offsets) in enumerate(groups):
            lib.wgpuComputePassEncoderSetBindGroup(handle, index, group._internal, len(offsets), offsets or ffi.NULL)
        if hasattr(x, "_internal"):
            lib.wgpuComputePassEncoderDispatchWorkgroupsIndirect(handle, x._internal, 0)
        else:
            lib.wgpuComputePassEncoderDispatchWorkgroups(handle, x, y, 1)
    finally:
        lib.wgpuComputePassEncoderEnd(handle)
        lib.wgpuComputePassEncoderRelease(handle)


# An exception's initialiser keeps its arguments and runs no Python, in which a Ctrl-C would be raised and lost.
_map_result = Exception()
_on_mapped = ffi.callback("void(WGPUMapAsyncStatus, WGPUStringView, void *, void *)", _map_result.__init__)  # type: ignore[misc]
_map_notice = ffi.new(
    "WGPUBufferMapCallbackInfo *", {"mode": lib.WGPUCallbackMode_AllowProcessEvents, "callback": _on_mapped}
)

_mappings: list[Any] = []  # the buffer that is mapped, or that a Ctrl-C left so; wgpu aborts if it is used


def _unmap() -> None:
    if _mappings:
        if _map_result.args[:1] in ((), (lib.WGPUMapAsyncStatus_Success,)) and not loss.is_lost(_mappings[0]._device):
            lib.wgpuBufferUnmap(_mappings[0]._internal)
        del _mappings[:]


class mapped:
    """Gives the first bytes of a buffer, once submitted work is done with it. They are valid inside the block."""

    def __init__(self, buffer: Any, size: int, write: bool = False) -> None:
        self._buffer, self._size = buffer, size
        self._mode = lib.WGPUMapMode_Write if write else lib.WGPUMapMode_Read

    def __enter__(self) -> NDArray[np.uint8]:
        handle, size, device = self._buffer._internal, self._size, self._buffer._device._internal
        _unmap()
        loss.check(self._buffer._device)
        _map_result.args, _mappings[:] = (), [self._buffer]
        lib.wgpuBufferMapAsync(handle, self._mode, 0, size, _map_notice[0])  # a failure comes to the callback
        while not _map_result.args:
            libf.wgpuDevicePoll(device, True, ffi.NULL)
        loss.check()
        if _map_result.args[0] != lib.WGPUMapAsyncStatus_Success:
            raise DeviceError(f"the graphics driver could not map a buffer of {size:,} bytes")
        return np.frombuffer(ffi.buffer(libf.wgpuBufferGetMappedRange(handle, 0, size), size), np.uint8)

    def __exit__(self, *_: object) -> None:
        _unmap()


def _load(clear_value: Any) -> Any:
    return lib.WGPULoadOp_Load if clear_value is None else lib.WGPULoadOp_Clear


@functools.lru_cache(maxsize=32)
def _pass_descriptor(
    colors: tuple[tuple[Any, Color | None], ...],
    depth_view: Any,
    has_stencil: bool,
    depth: float | None,
    stencil: int | None,
    resolved: Any,
) -> tuple[Any, ...]:
    """Takes handles, as `_copy_ends` does. The descriptor comes with what it points to, which must live as long."""
    store = lib.WGPUStoreOp_Store
    described = [
        {"view": view, "depthSlice": lib.WGPU_DEPTH_SLICE_UNDEFINED, "loadOp": _load(color), "storeOp": store,
         "clearValue": color or CLEAR}
        for view, color in colors
    ]  # fmt: skip
    if resolved is not None:
        described[0]["resolveTarget"] = resolved
    attachments = ffi.new("WGPURenderPassColorAttachment[]", described)
    whole = {"colorAttachmentCount": len(colors), "colorAttachments": attachments}
    if depth_view is not None:
        own = {"view": depth_view, "depthLoadOp": _load(depth), "depthStoreOp": store, "depthClearValue": depth or 0.0}
        if has_stencil:
            own |= {"stencilLoadOp": _load(stencil), "stencilStoreOp": store, "stencilClearValue": stencil or 0}
        whole["depthStencilAttachment"] = ffi.new("WGPURenderPassDepthStencilAttachment *", own)
    return ffi.new("WGPURenderPassDescriptor *", whole), whole


class RenderPass:
    """Ends with its `with` block. Each attachment comes with what to clear it to, or None."""

    def __init__(
        self,
        encoder: Any,
        colors: Sequence[tuple[Any, Color | None]],
        depth_view: Any = None,
        depth: float | None = None,
        stencil: int | None = None,
        resolved: Any = None,
    ) -> None:
        """`resolved` is a view that gets the mean of the first colour attachment's samples."""
        handles = tuple([(view._internal, color and tuple(color)) for view, color in colors])
        has_stencil = depth_view is not None and "stencil" in depth_view.texture.format
        descriptor, _parts = _pass_descriptor(
            handles, depth_view and depth_view._internal, has_stencil, depth, stencil, resolved and resolved._internal
        )
        self.timestamps = 0
        self._handle = libf.wgpuCommandEncoderBeginRenderPass(encoder._internal, descriptor)

    def __enter__(self) -> "RenderPass":
        return self

    def __exit__(self, *_: object) -> None:
        handle, self._handle = self._handle, None
        try:
            libf.wgpuRenderPassEncoderEnd(handle)
        finally:
            lib.wgpuRenderPassEncoderRelease(handle)

    def set_pipeline(self, pipeline: Any) -> None:
        lib.wgpuRenderPassEncoderSetPipeline(self._handle, pipeline._internal)

    def set_bind_group(self, index: int, group: Any, offsets: Sequence[int] = ()) -> None:
        _set_bind_group(self._handle, index, group._internal, len(offsets), offsets or ffi.NULL)

    def set_viewport(self, numbers: Sequence[float]) -> None:
        lib.wgpuRenderPassEncoderSetViewport(self._handle, *numbers)

    def set_scissor_rect(self, rectangle: Rectangle) -> None:
        lib.wgpuRenderPassEncoderSetScissorRect(self._handle, *rectangle)

    def set_stencil_reference(self, reference: int) -> None:
        lib.wgpuRenderPassEncoderSetStencilReference(self._handle, reference)

    def set_blend_constant(self, color: Color) -> None:
        lib.wgpuRenderPassEncoderSetBlendConstant(self._handle, ffi.new("WGPUColor *", color))

    def set_vertex_buffer(self, buffer: Any) -> None:
        lib.wgpuRenderPassEncoderSetVertexBuffer(self._handle, 0, buffer._internal, 0, buffer.size)

    def set_index_buffer(self, buffer: Any) -> None:
        wide = lib.WGPUIndexFormat_Uint32
        lib.wgpuRenderPassEncoderSetIndexBuffer(self._handle, buffer._internal, wide, 0, buffer.size)

    def draw(self, count: int, instances: int = 1, first: int = 0, first_instance: int = 0) -> None:
        lib.wgpuRenderPassEncoderDraw(self._handle, count, instances, first, first_instance)

    def draw_indexed(self, count: int, instances: int, first: int, first_instance: int) -> None:
        _draw_indexed(self._handle, count, instances, first, 0, first_instance)

    def draw_indexed_indirect(self, buffer: Any, offset: int) -> None:
        lib.wgpuRenderPassEncoderDrawIndexedIndirect(self._handle, buffer._internal, offset)

    def write_timestamp(self, queries: Any) -> None:
        lib.wgpuRenderPassEncoderWriteTimestamp(self._handle, queries._internal, self.timestamps)
        self.timestamps += 1
