"""Stand-ins for Qt 5's older QGLWidget and QGLContext."""

from typing import Any

import numpy as np

from ...opengl.base.enums import GL
from ..calls import gl, glu
from .binding import QtCore, QtGui, from_image, module, number, plain
from .contexts import Profile, QOpenGLContext, SurfaceFormat, new_context, visual_of
from .loop import loop
from .painting import blend_over, flush_layers
from .widgets import GLWidget, QWidget, WidgetPane

QGLFormat = module("QtOpenGL").QGLFormat
_INVERTED, _MIPMAPS, _PREMULTIPLIED, _LINEAR = 1, 2, 4, 8
_DEFAULT_BINDING = _INVERTED | _MIPMAPS | _LINEAR

QGLFormat.hasOpenGL = staticmethod(lambda: True)
QGLFormat.openGLVersionFlags = staticmethod(lambda: QGLFormat.OpenGLVersionFlags(0x7F | 0xF000))  # 1.1 to 3.3


def _surface_format(old: Any) -> Any:
    new = SurfaceFormat()
    new.setSwapBehavior(SurfaceFormat.DoubleBuffer if old.doubleBuffer() else SurfaceFormat.SingleBuffer)
    new.setAlphaBufferSize(8 if old.alpha() else 0)
    new.setSamples((4 if old.samples() < 0 else old.samples()) if old.sampleBuffers() else 0)
    new.setVersion(old.majorVersion(), old.minorVersion())
    new.setProfile(Profile(number(old.profile())))
    return new


class _TextureCalls:
    def bindTexture(
        self, image: Any, target: int = GL.TEXTURE_2D, format: int = GL.RGBA, options: Any = _DEFAULT_BINDING
    ) -> int:
        image = image.toImage() if isinstance(image, QtGui.QPixmap) else QtGui.QImage(image)
        if image.isNull():
            return 0
        options, key = number(options), (image.cacheKey(), target, format)
        known = vars(self).setdefault("_hosted_textures", {})
        if key in known and gl.IsTexture(known[key]):
            gl.BindTexture(target, known[key])
            return int(known[key])
        pixels = from_image(image, bool(options & _PREMULTIPLIED))[:: -1 if options & _INVERTED else 1]
        name = known[key] = int(gl.GenTextures(1))
        gl.BindTexture(target, name)
        smooth = GL.LINEAR if options & _LINEAR else GL.NEAREST
        with_mipmaps = GL.LINEAR_MIPMAP_LINEAR if options & _LINEAR else GL.NEAREST_MIPMAP_NEAREST
        gl.TexParameteri(target, GL.TEXTURE_MAG_FILTER, smooth)
        gl.TexParameteri(target, GL.TEXTURE_MIN_FILTER, with_mipmaps if options & _MIPMAPS else smooth)
        size = image.width(), image.height()
        gl.TexImage2D(target, 0, format, *size, 0, GL.RGBA, GL.UNSIGNED_BYTE, np.ascontiguousarray(pixels))
        if options & _MIPMAPS:
            gl.GenerateMipmap(target)
        return name

    def deleteTexture(self, id: int) -> None:
        gl.DeleteTextures([id])

    def drawTexture(self, place: Any, textureId: int, textureTarget: int = GL.TEXTURE_2D) -> None:
        gl.PushAttrib(GL.ENABLE_BIT | GL.TEXTURE_BIT)
        gl.Enable(textureTarget)
        gl.BindTexture(textureTarget, textureId)
        if isinstance(place, QtCore.QPointF | QtCore.QPoint):
            size = (gl.GetTexLevelParameteriv(textureTarget, 0, name) for name in (GL.TEXTURE_WIDTH, GL.TEXTURE_HEIGHT))
            place = QtCore.QRectF(place.x(), place.y(), *size)
        gl.Begin(GL.QUADS)
        for s, t in ((0, 0), (1, 0), (1, 1), (0, 1)):
            gl.TexCoord2f(s, 1 - t)
            gl.Vertex2f(place.x() + s * place.width(), place.y() + t * place.height())
        gl.End()
        gl.PopAttrib()


class QGLContext(_TextureCalls):
    def __init__(self, format: Any) -> None:
        self._format = QGLFormat(format)
        self._widget: Any = None

    def format(self) -> Any:
        return QGLFormat(self._format)

    requestedFormat = format

    def setFormat(self, format: Any) -> None:
        self._format = QGLFormat(format)

    def create(self, shareContext: Any = None) -> bool:
        return self.isValid()

    def isValid(self) -> bool:
        return self._widget is not None

    def device(self) -> Any:
        return self._widget

    def isSharing(self) -> bool:
        return self.isValid() and self.device().isSharing()

    def makeCurrent(self) -> None:
        self.device().makeCurrent()

    def doneCurrent(self) -> None:
        self.device().doneCurrent()

    def swapBuffers(self) -> None:
        self.device().swapBuffers()

    def moveToThread(self, thread: Any) -> None:
        """Any thread may make it current."""

    @staticmethod
    def currentContext() -> Any:
        context = QOpenGLContext.currentContext()
        surface = context and context.surface()
        return surface.context() if isinstance(surface, QGLWidget) else None

    @staticmethod
    def areSharing(context1: "QGLContext", context2: "QGLContext") -> bool:
        return QOpenGLContext.areSharing(context1.device()._hosted_context, context2.device()._hosted_context)


class QGLWidget(_TextureCalls, GLWidget):
    _hosted_swaps = True
    _hosted_is_ready = _hosted_is_in_paint_gl = _hosted_is_shared = False

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        first, rest = None, arguments
        if arguments and isinstance(arguments[0], QGLFormat | QGLContext):
            first, rest = arguments[0], arguments[1:]
        given = dict(zip(("parent", "shareWidget", "flags"), rest), **keywords)
        first = given.pop("format", given.pop("context", first))
        share = given.pop("shareWidget", None)
        QWidget.__init__(self, **given)
        if isinstance(self, QGLWidget):  # programs that were moved to QOpenGLWidget still call this
            self._hosted_make_context(first, share)

    def __getattr__(self, name: str) -> Any:
        """Qt's bindings let a subclass call QWidget's `__init__` in place of this class's."""
        if name not in ("_hosted_context", "_hosted_old_context"):
            return getattr(QWidget, "__getattr__", object.__getattribute__)(self, name)
        self._hosted_make_context(None, None)
        return vars(self)[name]

    def _hosted_make_context(self, first: Any, share: Any) -> None:
        self._hosted_old_context = (
            first if isinstance(first, QGLContext) else QGLContext(first or QGLFormat.defaultFormat())
        )
        self._hosted_old_context._widget = self
        asked = _surface_format(self._hosted_old_context.format())
        self._hosted_context = new_context(asked, share._hosted_context if share else None)
        if share is not None:
            self._hosted_is_shared = share._hosted_is_shared = True
        self.setAutoFillBackground(True)

    def setFormat(self, format: Any) -> None:
        self._hosted_old_context.setFormat(format)
        self._hosted_context.setFormat(_surface_format(format))

    def format(self) -> Any:
        return self._hosted_old_context.format()

    def context(self) -> QGLContext:
        return self._hosted_old_context

    def isValid(self) -> bool:
        return True

    def isSharing(self) -> bool:
        return self._hosted_is_shared

    def doubleBuffer(self) -> bool:
        return bool(self._hosted_old_context.format().doubleBuffer())

    def setAutoBufferSwap(self, on: bool) -> None:
        self._hosted_swaps = on

    def autoBufferSwap(self) -> bool:
        return self._hosted_swaps

    def makeCurrent(self) -> None:
        if self._hosted_pane is None:
            self._hosted_pane = WidgetPane(self, visual_of(self._hosted_context._format), self._hosted_context)
        GLWidget.makeCurrent(self)

    def swapBuffers(self) -> None:
        if self._hosted_pane is not None:
            flush_layers(self)
            if plain(self).isVisible():
                self._hosted_pane.swap()

    def _hosted_start(self) -> None:
        QGLWidget.makeCurrent(self)
        if not self._hosted_is_ready:
            self.glInit()

    def glInit(self) -> None:
        QGLWidget.makeCurrent(self)
        if not self._hosted_is_ready:
            self._hosted_is_ready = True
            self._hosted_context._hosted.cover_pane()
        loop.call(self.initializeGL)

    def resizeEvent(self, event: Any) -> None:
        loop.call(self._hosted_start)
        if self._hosted_pane is not None:
            loop.call(self.resizeGL, *self._hosted_pane.context.size)

    def glDraw(self) -> None:
        self._hosted_render()
        self._hosted_finish()

    def _hosted_render(self) -> None:
        was_ready = self._hosted_is_ready
        self._hosted_start()
        if not was_ready:
            self.resizeGL(*self._hosted_pane.context.size)
        self._hosted_is_in_paint_gl = True
        try:
            self.paintGL()
        finally:
            self._hosted_is_in_paint_gl = False

    def _hosted_finish(self) -> None:
        if self._hosted_swaps or not QGLWidget.doubleBuffer(self):
            QGLWidget.swapBuffers(self)

    def updateGL(self) -> None:
        if self.updatesEnabled() and plain(self).isVisible() and plain(self).window().windowHandle().isExposed():
            self.glDraw()

    def paintEvent(self, event: Any) -> None:
        loop.call(self.glDraw)

    def grabFrameBuffer(self, withAlpha: bool = False) -> Any:
        QGLWidget.makeCurrent(self)
        image = self._hosted_pane.grab(withAlpha and self._hosted_old_context.format().alpha())
        image.setDevicePixelRatio(plain(self).devicePixelRatioF())
        return image

    def renderPixmap(self, width: int = 0, height: int = 0, useContext: bool = False) -> Any:
        self._hosted_start()
        pane, own = self._hosted_pane, self._hosted_pane.context.size
        pane.resize((width, height) if width > 0 and height > 0 else own)
        self.resizeGL(*pane.context.size)
        self.paintGL()
        pixmap = QtGui.QPixmap.fromImage(pane.grab(False))
        pane.resize(own)
        self.resizeGL(*own)
        QWidget.update(self)
        return pixmap

    def qglColor(self, color: Any) -> None:
        gl.Color4f(*QtGui.QColor(color).getRgbF())

    def qglClearColor(self, color: Any) -> None:
        gl.ClearColor(*QtGui.QColor(color).getRgbF())

    def renderText(self, *arguments: Any, font: Any = None) -> None:
        """At (x, y) in the widget, or at (x, y, z) in the scene, in the current colour."""
        at = next(index for index, each in enumerate(arguments) if isinstance(each, str))
        place, words, font = arguments[:at], arguments[at], font or (*arguments[at + 1 :], QtGui.QFont())[0]
        ratio, height = plain(self).devicePixelRatioF(), self._hosted_pane.context.size[1]
        x, y, *depth = glu.Project(*place) if at == 3 else (place[0] * ratio, height - place[1] * ratio)
        box = QtGui.QFontMetrics(font).boundingRect(words).adjusted(-2, -2, 2, 2)
        image = QtGui.QImage(box.size() * ratio, QtGui.QImage.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(ratio)
        image.fill(0)
        painter = QtGui.QPainter(image)
        painter.setPen(QtGui.QColor.fromRgbF(*np.clip(gl.GetFloatv(GL.CURRENT_COLOR), 0, 1).tolist()))
        painter.setFont(font)
        painter.drawText(-box.topLeft(), words)
        painter.end()
        corner = round(x + box.left() * ratio), round(y - box.top() * ratio) - image.height()
        blend_over(from_image(image, premultiplied=True), corner, *depth)

    @staticmethod
    def convertToGLFormat(img: Any) -> Any:
        """An image whose bytes are RGBA, bottom row first, though it calls itself ARGB."""
        pixels = np.ascontiguousarray(from_image(img)[::-1])
        return QtGui.QImage(pixels.data, img.width(), img.height(), QtGui.QImage.Format_ARGB32).copy()

    def _begin_painting(self) -> tuple[tuple[int, int], float] | None:
        found = super()._begin_painting()
        if found and self.autoFillBackground():
            self._hosted_fill_background()
        return found

    def _end_painting(self) -> None:
        if not self._hosted_is_in_paint_gl:
            self._hosted_finish()
