"""The program's binding of Qt, and what differs between the three."""

import ctypes
import functools
import importlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import chosen

NAME = chosen[0]
IS_PYSIDE = NAME == "PySide6"


def module(name: str) -> Any:
    return importlib.import_module(f"{NAME}.{name}")


QtCore, QtGui = module("QtCore"), module("QtGui")
Qt, Event, Format = QtCore.Qt, QtCore.QEvent.Type, QtGui.QImage.Format
Signal = QtCore.Signal if IS_PYSIDE else QtCore.pyqtSignal
_wrappers: Any = importlib.import_module("shiboken6") if IS_PYSIDE else module("sip")
VoidPointer = _wrappers.VoidPtr if IS_PYSIDE else _wrappers.voidptr


def gl_class(name: str) -> Any:
    """Qt 6 has moved most of them."""
    return getattr(QtGui if NAME == "PyQt5" else module("QtOpenGL"), name)


def is_alive(thing: Any) -> bool:
    """Whether Qt's own object is still there."""
    return thing is not None and bool(_wrappers.isValid(thing) if IS_PYSIDE else not _wrappers.isdeleted(thing))


class plain:
    """A widget or a window with only Qt's own methods. Programs hide them, as with `self.width = 640`."""

    def __init__(self, surface: Any) -> None:
        self._surface = surface

    def __getattr__(self, name: str) -> Any:
        kind = QtGui.QWindow if isinstance(self._surface, QtGui.QWindow) else module("QtWidgets").QWidget
        return functools.partial(getattr(kind, name), self._surface)


def number(value: Any) -> int:
    """Of an enum or of flags."""
    return int(getattr(value, "value", value))


def address(value: Any) -> Any:
    """A binding's pointer as PyOpenGL takes one. Anything else stays as it is."""
    return ctypes.c_void_p(int(value)) if isinstance(value, VoidPointer) else value


def as_bytes(data: Any, count: int = -1) -> NDArray[np.uint8]:
    """The first `count` bytes of whatever a binding takes for `const void *`."""
    if isinstance(data, VoidPointer | ctypes.c_void_p):
        start = data.value if isinstance(data, ctypes.c_void_p) else int(data)
        return np.ctypeslib.as_array((ctypes.c_uint8 * count).from_address(start or 0))
    view = memoryview(data)
    found = np.frombuffer(view if view.c_contiguous else view.tobytes(), np.uint8)
    if len(found) < count:
        raise ValueError(f"{count} bytes were asked for, and the data has {len(found)}")
    return found[:count] if count >= 0 else found


def text(value: Any) -> str:
    return value if isinstance(value, str) else bytes(value).rstrip(b"\0").decode()


def to_image(pixels: NDArray[np.uint8], alpha: bool = False) -> Any:
    """From RGBA, top row first. Qt takes what GL has drawn to be premultiplied."""
    rgba = np.array(pixels, order="C")
    if not alpha:
        rgba[..., 3] = 255
    height, width, _ = rgba.shape
    given = Format.Format_RGBA8888_Premultiplied if alpha else Format.Format_RGBX8888
    image = QtGui.QImage(rgba.data, width, height, 4 * width, given)
    return image.convertToFormat(Format.Format_ARGB32_Premultiplied if alpha else Format.Format_RGB32)


def from_image(image: Any, premultiplied: bool = False) -> NDArray[np.uint8]:
    """RGBA, top row first."""
    image = image.convertToFormat(Format.Format_RGBA8888_Premultiplied if premultiplied else Format.Format_RGBA8888)
    if image.isNull():
        return np.zeros((0, 0, 4), np.uint8)
    return as_bytes(image.constBits(), 4 * image.width() * image.height()).reshape(-1, image.width(), 4).copy()
