"""Puts pictures in an X window without the graphics driver, for adapters that cannot present.

It has an XCB connection of its own, which any thread may use, and on which an error is not fatal.
"""

import ctypes
import functools
import os
from ctypes import POINTER, c_char_p, c_int, c_int16, c_uint8, c_uint16, c_uint32, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import DeviceError

_Z_PIXMAP = 2
_REQUEST_BYTES = 256_000  # every server takes requests of this size
_BAD_WINDOW, _BAD_DRAWABLE = 3, 9
_ErrorHandler = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)

_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "connect": (c_void_p, c_char_p, c_void_p),
    "connection_has_error": (c_int, c_void_p),
    "disconnect": (None, c_void_p),
    "generate_id": (c_uint32, c_void_p),
    "create_gc": (c_uint32, c_void_p, c_uint32, c_uint32, c_uint32, c_void_p),
    "get_geometry": (c_uint32, c_void_p, c_uint32),
    "get_geometry_reply": (POINTER(c_uint8), c_void_p, c_uint32, c_void_p),
    "put_image": (
        c_uint32, c_void_p, c_uint8, c_uint32, c_uint32, c_uint16, c_uint16, c_int16, c_int16, c_uint8, c_uint8,
        c_uint32, c_void_p,
    ),
}  # fmt: skip


class _ErrorEvent(ctypes.Structure):
    _fields_ = (
        ("type", c_int), ("display", c_void_p), ("resource", ctypes.c_ulong), ("serial", ctypes.c_ulong),
        ("code", c_uint8),
    )  # fmt: skip


@functools.cache
def _xcb() -> Any:
    library = ctypes.CDLL("libxcb.so.1")
    for name, (result, *arguments) in _SIGNATURES.items():
        function = getattr(library, f"xcb_{name}")
        function.restype, function.argtypes = result, arguments
    library.free.argtypes = [c_void_p]
    return library


def connect() -> Any:
    """To the server that DISPLAY names."""
    return _xcb().xcb_connect(None, None)


@functools.cache
def _lasting_connection(display: str) -> Any:
    """It is never closed, since a server may reset when its last client leaves, and then refuse the toolkit."""
    return connect()


def answers() -> bool:
    """Whether there is an X display."""
    display = os.environ.get("DISPLAY")
    try:
        return bool(display) and not _xcb().xcb_connection_has_error(_lasting_connection(display))
    except OSError:  # there is no libxcb
        return False


@functools.cache
def _forgive_lost_windows() -> Any:
    """Xlib ends the process when a toolkit asks about a window that another client has destroyed."""
    xlib = ctypes.CDLL("libX11.so.6")
    xlib.XSetErrorHandler.restype, xlib.XSetErrorHandler.argtypes = _ErrorHandler, [_ErrorHandler]

    def forgive(display: int, event: int) -> int:
        lost = _ErrorEvent.from_address(event).code in (_BAD_WINDOW, _BAD_DRAWABLE)
        return 0 if lost else int(before(display, event))

    handler = _ErrorHandler(forgive)
    before = xlib.XSetErrorHandler(handler)
    return handler  # the cache keeps it alive


class XWindow:
    """A window that a toolkit has made."""

    def __init__(self, window: int) -> None:
        _forgive_lost_windows()
        self._window = window
        self._connection = connect()
        self._graphics = _xcb().xcb_generate_id(self._connection)
        _xcb().xcb_create_gc(self._connection, self._graphics, window, 0, None)
        self._depth = self._ask_depth()

    def _ask_depth(self) -> int:
        """0 if the window has gone. This also waits for what was sent before."""
        xcb = _xcb()
        reply = xcb.xcb_get_geometry_reply(self._connection, xcb.xcb_get_geometry(self._connection, self._window), None)
        depth = reply[1] if reply else 0
        xcb.free(reply)
        return depth

    @property
    def exists(self) -> bool:
        return self._ask_depth() != 0

    @property
    def takes_bitmaps(self) -> bool:
        return self._depth in (24, 32)

    def put(self, pixels: NDArray[np.uint8], size: tuple[int, int]) -> None:
        """Show RGBA bytes, top row first, stretched to `size`."""
        if not self.takes_bitmaps:
            raise DeviceError(f"the display has {self._depth}-bit colour, and this needs 24")
        width, height = size
        rgba = np.ascontiguousarray(pixels).view("<u4")[..., 0]
        if rgba.shape != (height, width):
            rows, columns = ((2 * np.arange(new) + 1) * old // (2 * new) for old, new in zip(rgba.shape, size[::-1]))
            rgba = rgba.take(rows, 0).take(columns, 1)
        step = max(_REQUEST_BYTES // (4 * width), 1)
        for top in range(0, height, step):
            band = rgba[top : top + step].byteswap()
            band >>= 8
            band |= 0xFF000000
            _xcb().xcb_put_image(
                self._connection, _Z_PIXMAP, self._window, self._graphics, width, len(band), 0, top, 0, self._depth,
                band.nbytes, band.ctypes.data,
            )  # fmt: skip
        self._ask_depth()

    def close(self) -> None:
        _xcb().xcb_disconnect(self._connection)
