"""The stand-in for QOpenGLWidget: a plain widget, on which each frame is painted as an image."""

import threading
from typing import Any

import numpy as np

from ...opengl.base.enums import GL
from ...opengl.chapters import Visual
from ..calls import gl
from ..pane import Place
from .application import host_application
from .binding import Event, Qt, QtCore, QtGui, Signal, from_image, is_alive, module, plain, to_image
from .contexts import QOpenGLContext, SurfaceFormat, SurfacePane, draw_on_surface, new_context, visual_of
from .loop import loop
from .painting import Paintable, blend_over, flush_layers, real_begin, reset_state, start_native

QtWidgets = module("QtWidgets")
QWidget = QtWidgets.QWidget
_ALL_BUFFERS = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT


class WidgetPane(SurfacePane):
    """With the widget's context, and what the widget is doing."""

    def __init__(self, widget: Any, visual: Visual, context: QOpenGLContext) -> None:
        super().__init__(widget, visual)
        self.qt_context = context
        self.is_painting = self.is_only_showing = False

    def place(self) -> Place:
        widget = self.surface
        corner = widget.mapTo(plain(widget).window(), QtCore.QPoint()) * plain(widget).devicePixelRatioF()
        return Place(int(plain(widget).window().effectiveWinId() or id(widget)), corner.x(), corner.y())

    def show(self) -> None:
        """A widget can be painted on only in its paint event."""
        if self.is_painting or self.surface is None:
            return
        self.is_only_showing = True
        if threading.current_thread() is threading.main_thread() and not _painting:
            QWidget.repaint(self.surface)
        else:
            QtCore.QMetaObject.invokeMethod(self.surface, "update", Qt.ConnectionType.QueuedConnection)

    def paint(self) -> None:
        painter = QtGui.QPainter()
        if real_begin(painter, self.surface):
            painter.drawImage(plain(self.surface).rect(), self.image())
            painter.end()

    def begin_native(self, painter: Any) -> None:
        """For a painter of Qt's own making, as a QGraphicsView's is. GL draws on a clear buffer."""
        widget = self.surface
        widget.makeCurrent()
        reset_state()
        color = gl.GetFloatv(GL.COLOR_CLEAR_VALUE)
        gl.ClearColor(0, 0, 0, 0)
        gl.Clear(_ALL_BUFFERS)
        gl.ClearColor(*color)
        ratio = plain(widget).devicePixelRatioF()
        start_native(painter.combinedTransform() * QtGui.QTransform.fromScale(ratio, ratio), self.context.size)

    def end_native(self, painter: Any) -> None:
        reset_state()
        self.flush_users()
        pixels = np.array(self.context.capture().color)
        pixels[..., 3] = pixels.max(axis=-1)  # GL's alpha may be anything
        painter.save()
        painter.resetTransform()
        painter.setClipping(False)
        painter.drawImage(plain(self.surface).rect(), to_image(pixels, alpha=True))
        painter.restore()


_painting: list[Any] = []  # the widgets that are in their paint events


class _ViewportWatcher(QtCore.QObject):
    """A scroll area takes its viewport's paint events, and paints it without GL. They are frames all the same."""

    _is_grabbing = _is_due = False

    def eventFilter(self, widget: Any, event: Any) -> bool:
        if event.type() == Event.Paint and not self._is_grabbing:
            loop.call(widget._hosted_start)
            loop.before_drawing()
            if loop.takes_timers and not self._is_due:
                self._is_due = True
                loop.call_later(0, lambda: loop.call(self._present, widget))
        return False

    def _present(self, widget: Any) -> None:
        if is_alive(widget):
            self._is_due, self._is_grabbing = False, True
            pixels = from_image(widget.grab().toImage())
            self._is_grabbing = False
            widget.makeCurrent()
            blend_over(pixels, (0, 0))
            widget._hosted_pane.is_painting = True
            widget._hosted_pane.swap()
            widget._hosted_pane.is_painting = False


class GLWidget(Paintable, QWidget):  # type: ignore[misc, valid-type]
    """What QOpenGLWidget and QGLWidget share. Its own names start with `_hosted`, to keep clear of the program's."""

    _hosted_pane: Any = None
    _hosted_watcher: Any = None
    _hosted_is_due = False  # the program has asked for a paint event

    def initializeGL(self) -> None:
        pass

    def resizeGL(self, w: int, h: int) -> None:
        pass

    def paintGL(self) -> None:
        pass

    def _hosted_start(self) -> None:
        """Make the context current, and have it initialised."""
        raise NotImplementedError

    def _hosted_paint(self, event: Any) -> None:
        QWidget.event(self, event)

    def makeCurrent(self) -> None:
        if self._hosted_pane is not None and self._hosted_pane.is_open:
            self._hosted_pane.qt_context.makeCurrent(self)
            draw_on_surface()

    def doneCurrent(self) -> None:
        if self._hosted_pane is not None:
            self._hosted_pane.qt_context.doneCurrent()

    def update(self, *area: Any) -> None:
        self._hosted_is_due = True
        QWidget.update(self)

    def event(self, event: Any) -> bool:
        kind = event.type()
        if kind == Event.Paint:
            loop.call(self._hosted_on_paint, event)
            return True
        if kind == Event.Show:
            loop.call(self._hosted_on_show)
        elif kind == Event.DeferredDelete and self._hosted_pane is not None:
            self._hosted_pane.qt_context.aboutToBeDestroyed.emit()
        return bool(QWidget.event(self, event))

    def _hosted_on_show(self) -> None:
        parent = plain(self).parentWidget()
        if isinstance(parent, QtWidgets.QAbstractScrollArea) and parent.viewport() is self and not self._hosted_watcher:
            self._hosted_watcher = _ViewportWatcher(self)
            self.installEventFilter(self._hosted_watcher)
            self.setAutoFillBackground(True)
            if isinstance(parent, QtWidgets.QGraphicsView):
                parent.setViewportUpdateMode(parent.ViewportUpdateMode.FullViewportUpdate)
        else:
            self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._hosted_start()

    def _hosted_on_paint(self, event: Any) -> None:
        self._hosted_start()
        pane = self._hosted_pane
        only_showing, pane.is_only_showing = pane.is_only_showing, False
        if only_showing and self._hosted_is_due:
            QWidget.update(self)
        elif not only_showing and not loop.is_ending:
            loop.before_drawing()
            self.makeCurrent()
            self._hosted_is_due, pane.is_painting = False, True
            _painting.append(self)
            try:
                self._hosted_paint(event)
            finally:
                pane.is_painting = False
                _painting.pop()
        if pane.is_open and pane.surface is not None:
            pane.paint()

    def _begin_painting(self) -> tuple[tuple[int, int], float] | None:
        if self._hosted_watcher is not None:
            return None
        self._hosted_start()
        return self._hosted_pane.context.size, plain(self).devicePixelRatioF()

    def _hosted_fill_background(self) -> None:
        gl.ClearColor(*plain(self).palette().color(plain(self).backgroundRole()).getRgbF())
        gl.Clear(_ALL_BUFFERS)


class QOpenGLWidget(GLWidget):
    aboutToCompose, frameSwapped, aboutToResize, resized = Signal(), Signal(), Signal(), Signal()
    _hosted_format: Any = None
    _hosted_behavior: Any = None
    _hosted_texture_format = GL.RGBA8
    _hosted_is_in_paint_gl = _hosted_was_shown = False

    def setFormat(self, format: Any) -> None:
        self._hosted_format = SurfaceFormat(format)

    def format(self) -> Any:
        if self._hosted_pane is not None:
            return self._hosted_pane.qt_context.format()
        return SurfaceFormat(self._hosted_format or SurfaceFormat.defaultFormat())

    def setUpdateBehavior(self, updateBehavior: Any) -> None:
        self._hosted_behavior = updateBehavior

    def updateBehavior(self) -> Any:
        return self.UpdateBehavior.NoPartialUpdate if self._hosted_behavior is None else self._hosted_behavior

    def setTextureFormat(self, texFormat: int) -> None:
        self._hosted_texture_format = texFormat

    def textureFormat(self) -> int:
        return self._hosted_texture_format

    def context(self) -> Any:
        return self._hosted_pane and self._hosted_pane.qt_context

    def isValid(self) -> bool:
        return self._hosted_pane is not None

    def defaultFramebufferObject(self) -> int:
        return 0

    def _hosted_start(self) -> None:
        if self._hosted_pane is not None:
            return GLWidget.makeCurrent(self)
        # The widgets of one window share their objects.
        others = (plain(self).window(), *plain(self).window().findChildren(QOpenGLWidget))
        started = (each._hosted_pane.qt_context for each in others if getattr(each, "_hosted_pane", None))
        asked = QOpenGLWidget.format(self)
        context = new_context(asked, QOpenGLContext.globalShareContext() or next(started, None))
        self._hosted_pane = WidgetPane(self, visual_of(asked)._replace(alpha=True, double=True), context)
        GLWidget.makeCurrent(self)
        loop.call(self.initializeGL)

    def resizeEvent(self, event: Any) -> None:
        if not plain(self).size().isEmpty():
            self.aboutToResize.emit()
            loop.call(self._hosted_start)
            if self._hosted_pane is not None:
                self.resized.emit()
                loop.call(self.resizeGL, plain(self).width(), plain(self).height())

    def paintEvent(self, event: Any) -> None:
        loop.call(self._hosted_render)

    def _hosted_render(self) -> None:
        self._hosted_start()
        if self._hosted_was_shown and QOpenGLWidget.updateBehavior(self) == self.UpdateBehavior.NoPartialUpdate:
            gl.Clear(_ALL_BUFFERS)
        gl.Viewport(0, 0, *self._hosted_pane.context.size)
        self._hosted_was_shown, self._hosted_is_in_paint_gl = False, True
        try:
            self.paintGL()
        finally:
            self._hosted_is_in_paint_gl = False
            flush_layers(self)

    def _hosted_paint(self, event: Any) -> None:
        QWidget.event(self, event)
        flush_layers(self)
        self.aboutToCompose.emit()
        self._hosted_pane.swap()
        self._hosted_was_shown = True
        loop.call_later(0, lambda: is_alive(self) and self.frameSwapped.emit())

    def grabFramebuffer(self) -> Any:
        if not self._hosted_is_in_paint_gl:
            self._hosted_render()
        image = self._hosted_pane.grab(QOpenGLWidget.format(self).hasAlpha())
        image.setDevicePixelRatio(plain(self).devicePixelRatioF())
        return image

    def _begin_painting(self) -> tuple[tuple[int, int], float] | None:
        found = super()._begin_painting()
        if found and self.autoFillBackground() and not self._hosted_is_in_paint_gl:
            self._hosted_fill_background()
        return found


def host_QtWidgets(widgets: Any) -> None:
    host_application(widgets.QApplication)


def host_QtUiTools(tools: Any) -> None:
    real: Any = tools.QUiLoader
    module("QtOpenGLWidgets")  # which completes the stand-in

    class QUiLoader(real):
        def createWidget(self, className: str, parent: Any = None, name: str = "") -> Any:
            if className != "QOpenGLWidget":
                return super().createWidget(className, parent, name)
            widget = QOpenGLWidget(parent)
            widget.setObjectName(name)
            return widget

    tools.QUiLoader = QUiLoader
