"""QPainter on a GL surface. It paints on a clear image, which is blended into the colour buffer.

That is done when the painter ends or hands over to GL, so the two kinds of drawing keep their order.
"""

import weakref
from typing import Any

import numpy as np

from ...opengl.base.enums import GL
from ...opengl.context.context import INSIDE
from ...opengl.context.current import current
from ..calls import gl
from ..hooks import replace
from .binding import Format, QtCore, QtGui, plain

_LEFT_OFF = (GL.BLEND, GL.DEPTH_TEST, GL.SCISSOR_TEST, GL.STENCIL_TEST)
_TEXTURE_TARGETS = (GL.TEXTURE_1D, GL.TEXTURE_2D, GL.TEXTURE_3D, GL.TEXTURE_CUBE_MAP)
real_begin = QtGui.QPainter.begin


class Paintable:
    """What a QPainter can be given besides Qt's own devices.

    It comes before Qt's class among the bases. PyQt initialises the class after its own, and that must be the
    program's mixin.
    """

    def _begin_painting(self) -> tuple[tuple[int, int], float] | None:
        """Make the context current, and give the size in pixels and the pixel ratio. None leaves it to Qt."""
        raise NotImplementedError

    def _end_painting(self) -> None:
        """The painter has ended."""


def reset_state() -> None:
    """What Qt's paint engine leaves, and programs count on."""
    for feature in _LEFT_OFF:
        gl.Disable(feature)
    gl.ActiveTexture(GL.TEXTURE0)
    gl.DepthMask(True)
    gl.DepthFunc(GL.LESS)
    gl.ClearDepth(1)
    gl.UseProgram(0)


def blend_over(pixels: Any, corner: tuple[int, int], depth: float | None = None) -> None:
    """Draw premultiplied RGBA, top row first, whatever the state is. `corner` is its bottom left.

    With a `depth`, the depth test stays as it is.
    """
    program, unpack_buffer = (gl.GetIntegerv(name) for name in (GL.CURRENT_PROGRAM, GL.PIXEL_UNPACK_BUFFER_BINDING))
    gl.UseProgram(0)
    gl.PushAttrib(GL.ALL_ATTRIB_BITS)
    gl.PushClientAttrib(GL.CLIENT_PIXEL_STORE_BIT)
    gl.BindBuffer(GL.PIXEL_UNPACK_BUFFER, 0)
    for unit in range(gl.GetIntegerv(GL.MAX_TEXTURE_UNITS)):
        gl.ActiveTexture(GL.TEXTURE0 + unit)
        for target in _TEXTURE_TARGETS:
            gl.Disable(target)
    for feature in (*_LEFT_OFF, GL.FOG, GL.ALPHA_TEST, GL.COLOR_LOGIC_OP):
        if feature != GL.DEPTH_TEST or depth is None:
            gl.Disable(feature)
    gl.DepthMask(False)
    for name in (GL.UNPACK_ROW_LENGTH, GL.UNPACK_SKIP_ROWS, GL.UNPACK_SKIP_PIXELS):
        gl.PixelStorei(name, 0)
    gl.PixelStorei(GL.UNPACK_ALIGNMENT, 4)
    gl.PixelZoom(1, 1)
    gl.Enable(GL.BLEND)
    gl.BlendEquation(GL.FUNC_ADD)
    gl.BlendFunc(GL.ONE, GL.ONE_MINUS_SRC_ALPHA)
    gl.WindowPos3f(*corner, depth or 0)
    gl.DrawPixels(pixels.shape[1], len(pixels), GL.RGBA, GL.UNSIGNED_BYTE, np.ascontiguousarray(pixels[::-1]))
    gl.PopClientAttrib()
    gl.PopAttrib()
    gl.BindBuffer(GL.PIXEL_UNPACK_BUFFER, unpack_buffer)
    gl.UseProgram(program)


def start_native(transform: Any, size: tuple[int, int]) -> None:
    """GL gets the painter's coordinates. `transform` leads to pixels."""
    reset_state()
    gl.Viewport(0, 0, *size)
    gl.MatrixMode(GL.PROJECTION)
    gl.LoadIdentity()
    gl.Ortho(0, size[0], size[1], 0, -999999, 999999)
    gl.MatrixMode(GL.MODELVIEW)
    gl.LoadMatrixf(QtGui.QMatrix4x4(transform).data())


class Layer:
    """One painter's image."""

    def __init__(self, device: Paintable, size: tuple[int, int], ratio: float) -> None:
        self.device, self.size, self._context = device, size, current.chosen()
        self.has_samples = gl.GetIntegerv(GL.SAMPLES) > 1
        self.image = QtGui.QImage(*size, Format.Format_ARGB32_Premultiplied)
        self.image.setDevicePixelRatio(ratio)
        self.image.fill(0)
        # A view, since a QImage that is being painted on may not be touched.
        bits = self.image.bits()
        if hasattr(bits, "setsize"):
            bits.setsize(4 * size[0] * size[1])
        self._words = np.frombuffer(bits, np.uint32).reshape(size[::-1])
        _open_layers.append(self)

    def flush(self) -> None:
        rows, columns = (np.flatnonzero(self._words.any(axis=axis)) for axis in (1, 0))
        if not len(rows) or self._context is None or self._context.mode_bits & INSIDE:
            return
        words = self._words[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
        pixels = np.stack([(words >> shift).astype(np.uint8) for shift in (16, 8, 0, 24)], axis=-1)
        words[...] = 0
        before = current.chosen()
        current.choose(self._context)
        blend_over(pixels, (int(columns[0]), int(self.size[1] - 1 - rows[-1])))
        current.choose(before)

    def end(self) -> None:
        if self in _open_layers:
            _open_layers.remove(self)
            self.flush()
            if current.chosen() is self._context:
                reset_state()
            self.device._end_painting()


_open_layers: list[Layer] = []


def flush_layers(device: Paintable) -> None:
    """Of painters that the program has kept without ending them."""
    for layer in _open_layers:
        if layer.device is device:
            layer.flush()


def _begin(original: Any, painter: Any, device: Any) -> bool:
    found = device._begin_painting() if isinstance(device, Paintable) else None
    if found is None:
        return bool(original(painter, device))
    layer = painter._hosted_layer = Layer(device, *found)
    painter._hosted_end = weakref.finalize(painter, _end_later, layer)
    painter._hosted_end.atexit = False
    started = original(painter, layer.image)
    reset_state()
    gl.Viewport(0, 0, *layer.size)
    if isinstance(device, QtCore.QObject) and device.isWidgetType():
        painter.setFont(plain(device).font())
        painter.setPen(plain(device).palette().color(plain(device).foregroundRole()))
        painter.setBackground(plain(device).palette().brush(plain(device).backgroundRole()))
    return bool(started)


_last_images: list[Any] = []


def _end_later(layer: Layer) -> None:
    """Programs leave it to the destructor. Qt's own runs after this, and the image must still be there."""
    _last_images[:] = [*_last_images[-1:], layer.image]
    layer.end()


def _construct(original: Any, painter: Any, *device: Any) -> None:
    if device and isinstance(device[0], Paintable):
        original(painter)
        _begin(real_begin, painter, device[0])
    else:
        original(painter, *device)


def _end(original: Any, painter: Any, *arguments: Any) -> Any:
    result = original(painter, *arguments)
    if (layer := vars(painter).pop("_hosted_layer", None)) is not None:
        painter._hosted_end.detach()
        layer.end()
    return result


def _device(original: Any, painter: Any) -> Any:
    layer = vars(painter).get("_hosted_layer")
    return original(painter) if layer is None else layer.device


def _set_hints(original: Any, painter: Any, hints: Any, on: bool = True) -> None:
    """Qt's OpenGL paint engine smooths shapes by multisampling alone."""
    original(painter, hints, on)
    if (layer := vars(painter).get("_hosted_layer")) is not None and not layer.has_samples:
        original(painter, QtGui.QPainter.RenderHint.Antialiasing, False)


def _begin_native(original: Any, painter: Any) -> None:
    if (layer := vars(painter).get("_hosted_layer")) is not None:
        layer.flush()
        start_native(painter.deviceTransform(), layer.size)
    elif (host := getattr(painter.device(), "_hosted_pane", None)) is not None:
        host.begin_native(painter)
    else:
        original(painter)


def _end_native(original: Any, painter: Any) -> None:
    if "_hosted_layer" in vars(painter):
        reset_state()
    elif (host := getattr(painter.device(), "_hosted_pane", None)) is not None:
        host.end_native(painter)
    else:
        original(painter)


def host_painter() -> None:
    changes: dict[str, Any] = {
        "__init__": _construct, "begin": _begin, "end": _end, "__exit__": _end, "device": _device,
        "beginNativePainting": _begin_native, "endNativePainting": _end_native,
        "setRenderHint": _set_hints, "setRenderHints": _set_hints,
    }  # fmt: skip
    for name, function in changes.items():
        replace(QtGui.QPainter, name, function)


class QOpenGLPaintDevice(Paintable):
    """Paints on whatever the current context draws on."""

    def __init__(self, *size: Any) -> None:
        self._size, self._ratio = QtCore.QSize(*size), 1.0

    def setSize(self, size: Any) -> None:
        self._size = QtCore.QSize(size)

    def size(self) -> Any:
        return QtCore.QSize(self._size)

    def width(self) -> int:
        return int(self._size.width())

    def height(self) -> int:
        return int(self._size.height())

    def setDevicePixelRatio(self, devicePixelRatio: float) -> None:
        self._ratio = devicePixelRatio

    def _begin_painting(self) -> tuple[tuple[int, int], float]:
        return (max(self.width(), 1), max(self.height(), 1)), self._ratio
