"""The stand-in for QOpenGLWindow."""

from typing import Any

from ..calls import gl
from .binding import Event, QtCore, QtGui, Signal, plain
from .contexts import QOpenGLContext, WindowPane, draw_on_surface, new_context, pixel_size, visual_of
from .loop import loop
from .painting import Paintable, flush_layers


class QOpenGLWindow(Paintable, QtGui.QWindow):
    frameSwapped = Signal()
    _hosted_context: Any = None
    _hosted_pane: Any = None
    _hosted_is_due = False

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        given = (*arguments, *(keywords.pop(name, None) for name in ("shareContext", "updateBehavior", "parent")))
        super().__init__(*(each for each in given if isinstance(each, QtGui.QWindow)), **keywords)
        self._hosted_share = next((each for each in given if isinstance(each, QOpenGLContext)), None)
        behaviors = (each for each in given if isinstance(each, self.UpdateBehavior))
        self._hosted_behavior = next(behaviors, self.UpdateBehavior.NoPartialUpdate)

    def initializeGL(self) -> None:
        pass

    def resizeGL(self, w: int, h: int) -> None:
        pass

    def paintGL(self) -> None:
        pass

    paintUnderGL = paintOverGL = paintGL

    def _hosted_start(self) -> None:
        if self._hosted_context is None:
            self._hosted_pane = WindowPane(self, visual_of(plain(self).requestedFormat()))
            self._hosted_context = new_context(plain(self).requestedFormat(), self.shareContext())
            self._hosted_context.makeCurrent(self)
            loop.call(self.initializeGL)
        QOpenGLWindow.makeCurrent(self)

    def makeCurrent(self) -> None:
        if self._hosted_context is not None:
            self._hosted_context.makeCurrent(self)
            draw_on_surface()

    def doneCurrent(self) -> None:
        if self._hosted_context is not None:
            self._hosted_context.doneCurrent()

    def context(self) -> Any:
        return self._hosted_context

    def shareContext(self) -> Any:
        return self._hosted_share or QOpenGLContext.globalShareContext()

    def isValid(self) -> bool:
        return self._hosted_context is not None

    def updateBehavior(self) -> Any:
        return self._hosted_behavior

    def defaultFramebufferObject(self) -> int:
        return 0

    def devicePixelRatioF(self) -> float:
        return float(plain(self).devicePixelRatio())

    def grabFramebuffer(self) -> Any:
        if self._hosted_pane is None:
            return QtGui.QImage()
        image = self._hosted_pane.grab(plain(self).requestedFormat().hasAlpha())
        image.setDevicePixelRatio(plain(self).devicePixelRatio())
        return image

    def update(self, *area: Any) -> None:
        if not self._hosted_is_due:
            self._hosted_is_due = True
            QtCore.QCoreApplication.postEvent(self, QtCore.QEvent(Event.UpdateRequest))

    def resizeEvent(self, event: Any) -> None:
        self._hosted_start()
        loop.call(self.resizeGL, plain(self).width(), plain(self).height())

    def paintEvent(self, event: Any) -> None:
        loop.call(self.paintGL)

    def event(self, event: Any) -> bool:
        kind = event.type()
        handled = kind != Event.Paint and super().event(event)
        if kind in (Event.Expose, Event.UpdateRequest):
            self._hosted_is_due = False
            if plain(self).isExposed() and not loop.is_ending:
                loop.call(self._hosted_paint)
            return True
        if kind == Event.Resize and plain(self).isExposed():
            QOpenGLWindow.update(self)
        return bool(handled)

    def _hosted_paint(self) -> None:
        self._hosted_start()
        loop.before_drawing()
        QOpenGLWindow.makeCurrent(self)
        gl.Viewport(0, 0, *pixel_size(self))
        loop.call(self.paintUnderGL)
        self.paintEvent(QtGui.QPaintEvent(QtCore.QRect(0, 0, plain(self).width(), plain(self).height())))
        loop.call(self.paintOverGL)
        flush_layers(self)
        self._hosted_pane.swap()
        self.frameSwapped.emit()

    def _begin_painting(self) -> tuple[tuple[int, int], float]:
        self._hosted_start()
        return pixel_size(self), plain(self).devicePixelRatio()
