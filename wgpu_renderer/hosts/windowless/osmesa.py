"""`OpenGL.osmesa`. As with Mesa, the picture reaches the program's array at `glFlush` and `glFinish`."""

import ctypes
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, UnsupportedError
from ...limits import MAX_PICTURE_SIDE
from ...opengl.base.enums import GL, constants
from ...opengl.chapters import Visual
from ...opengl.context.current import current
from ..pane import MovableContext, Pane
from .handles import Handles, address_in, attributes

_NUMBERS = {
    "COLOR_INDEX": 0x1900, "RGBA": 0x1908, "RGB": 0x1907, "BGRA": 1, "ARGB": 2, "BGR": 4, "RGB_565": 5,
    "ROW_LENGTH": 0x10, "Y_UP": 0x11, "WIDTH": 0x20, "HEIGHT": 0x21, "FORMAT": 0x22, "TYPE": 0x23, "MAX_WIDTH": 0x24,
    "MAX_HEIGHT": 0x25, "DEPTH_BITS": 0x30, "STENCIL_BITS": 0x31, "ACCUM_BITS": 0x32, "PROFILE": 0x33,
    "CORE_PROFILE": 0x34, "COMPAT_PROFILE": 0x35, "CONTEXT_MAJOR_VERSION": 0x36, "CONTEXT_MINOR_VERSION": 0x37,
}  # fmt: skip
_NAMES = {number: name for name, number in _NUMBERS.items()}
_TYPES: dict[int, tuple[Any, float]] = {
    GL.UNSIGNED_BYTE: (np.uint8, 1), GL.UNSIGNED_SHORT: (np.uint16, 257), GL.FLOAT: (np.float32, 1 / 255),
}  # fmt: skip


class _Context(MovableContext):
    def __init__(self, asked: dict[str, int], share: MovableContext | None) -> None:
        self.layout = _NAMES.get(asked.get("FORMAT", GL.RGBA), "")
        if self.layout not in ("RGBA", "BGRA", "ARGB", "RGB", "BGR"):
            raise UnsupportedError(f"OSMesa: the format {self.layout or asked['FORMAT']} is not supported")
        depth, stencil, accum = (asked.get(f"{name}_BITS", 0) > 0 for name in ("DEPTH", "STENCIL", "ACCUM"))
        version = asked.get("CONTEXT_MAJOR_VERSION", 1), asked.get("CONTEXT_MINOR_VERSION", 0)
        core = asked.get("PROFILE") == _NUMBERS["CORE_PROFILE"]
        super().__init__(Visual(False, "A" in self.layout, depth or stencil, stencil, accum, 1, version, core), share)
        self.settings = {"FORMAT": _NUMBERS[self.layout], "TYPE": GL.UNSIGNED_BYTE, "ROW_LENGTH": 0, "Y_UP": 1}
        self.buffer: Any = None
        self.depths: Any = None

    def memory(self) -> NDArray[Any]:
        """The program's array, as rows of pixels."""
        (width, height), dtype = self.size, np.dtype(_TYPES[self.settings["TYPE"]][0])
        shape = height, max(self.settings["ROW_LENGTH"], width), len(self.layout)
        needed = int(np.prod(shape)) * dtype.itemsize
        buffer = self.buffer
        if isinstance(buffer, int | ctypes.c_void_p | ctypes._Pointer):
            buffer = (ctypes.c_uint8 * needed).from_address(address_in(buffer))
        view = memoryview(buffer)
        if view.nbytes < needed or view.readonly or not view.c_contiguous:
            raise InputError(f"OSMesaMakeCurrent: the buffer must be {needed} writable bytes in one piece")
        return np.ndarray(shape, dtype, buffer)[:: -1 if self.settings["Y_UP"] else 1, :width]

    def deliver(self) -> None:
        if self.pane is not None:
            self.flush()
            pixels = self.pane.context.target.read_color(buffer="front", top_first=True)
            chosen, scale = pixels[..., ["RGBA".index(each) for each in self.layout]], _TYPES[self.settings["TYPE"]][1]
            self.memory()[...] = chosen if scale == 1 else chosen * float(scale)
            self.pane.present_front()


_contexts: Handles[_Context] = Handles("OSMesaContext")


def _current() -> _Context | None:
    return context if isinstance(context := current.chosen(), _Context) else None


def OSMesaCreateContextAttribs(attribList: Any, sharelist: Any) -> Any:
    asked = {_NAMES.get(name, ""): value for name, value in attributes(attribList, 0).items()}
    return _contexts.handle(None if "" in asked else _Context(asked, _contexts.find(sharelist)))


def OSMesaCreateContextExt(format: int, depthBits: int, stencilBits: int, accumBits: int, sharelist: Any) -> Any:
    asked = {"FORMAT": format, "DEPTH_BITS": depthBits, "STENCIL_BITS": stencilBits, "ACCUM_BITS": accumBits}
    return _contexts.handle(_Context(asked, _contexts.find(sharelist)))


def OSMesaCreateContext(format: int, sharelist: Any) -> Any:
    return OSMesaCreateContextExt(format, 24, 8, 0, sharelist)


def OSMesaDestroyContext(ctx: Any) -> None:
    if (context := _contexts.remove(ctx)) is not None:
        if context.pane is not None:
            context.pane.close()
        context.close()


def OSMesaMakeCurrent(ctx: Any, buffer: Any, type: int, width: int, height: int) -> bool:
    context = _contexts.find(ctx)
    if not address_in(ctx) and buffer is None:
        current.choose(None)
        return True
    if context is None or buffer is None or min(width, height) < 1 or type not in _TYPES:
        return False
    pane = context.pane or Pane((width, height), context.visual)
    pane.resize((width, height))
    context.buffer, context.settings["TYPE"] = buffer, type
    context.use(pane)
    context.on_flush = context.deliver
    context.memory()
    return True


def OSMesaGetCurrentContext() -> Any:
    return _contexts.handle(_current())


def OSMesaPixelStore(pname: int, value: int) -> None:
    if (context := _current()) is None or _NAMES.get(pname) not in ("ROW_LENGTH", "Y_UP"):
        raise InputError("OSMesaPixelStore needs a current context, and OSMESA_ROW_LENGTH or OSMESA_Y_UP")
    context.settings[_NAMES[pname]] = value


def OSMesaGetIntegerv(pname: int) -> int:
    known = dict.fromkeys(("MAX_WIDTH", "MAX_HEIGHT"), MAX_PICTURE_SIDE)
    if (context := _current()) is not None:
        known |= context.settings | dict(zip(("WIDTH", "HEIGHT"), context.size))
    return known.get(_NAMES.get(pname, ""), 0)


def OSMesaGetColorBuffer(c: Any) -> tuple[int, int, int, Any]:
    if (context := _contexts.find(c)) is None or context.pane is None:
        return 0, 0, 0, None
    start = min(context.memory()[row].ctypes.data for row in (0, -1))
    return *context.size, context.settings["FORMAT"], ctypes.c_void_p(start)


def OSMesaGetDepthBuffer(c: Any) -> tuple[int, int, int, Any]:
    """24-bit depths in 32-bit words, bottom row first."""
    if (context := _contexts.find(c)) is None or context.pane is None or not context.visual.depth:
        return 0, 0, 0, None
    context.flush()
    context.depths = np.rint(context.pane.context.target.read_depth().astype(float) * 0xFFFFFF).astype(np.int32)
    return *context.size, 4, context.depths.ctypes.data_as(ctypes.POINTER(ctypes.c_int))


def OSMesaColorClamp(enable: bool) -> None:
    if not enable:
        raise UnsupportedError("OSMesaColorClamp: an OSMesa buffer has 8 bits for each colour here, and always clamps")


def OSMesaPostprocess(osmesa: Any, filter: Any, enable_value: int) -> None:
    if enable_value:
        raise UnsupportedError("OSMesaPostprocess: Gallium's filters are not supported")


def contents() -> dict[str, Any]:
    functions = {name: value for name, value in globals().items() if name.startswith("OSMesa")}
    numbers = constants({f"OSMESA_{name}": number for name, number in _NUMBERS.items()})
    return functions | numbers | {"OSMesaContext": _contexts.type}
