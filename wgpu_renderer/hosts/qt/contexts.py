"""Stand-ins for Qt's contexts, and the panes behind its surfaces."""

import weakref
from typing import Any, ClassVar

from ...errors import UnsupportedError
from ...opengl.base.enums import GL
from ...opengl.chapters import Visual
from ...opengl.context import extensions
from ...opengl.context.current import current
from ..calls import gl
from ..clock import FRAME_SECONDS
from ..pane import MovableContext, Pane, Place
from ..session import session
from ..stage import gl_version
from . import functions
from .binding import Qt, QtCore, QtGui, Signal, is_alive, plain, text, to_image
from .loop import loop

SurfaceFormat = QtGui.QSurfaceFormat
Profile = SurfaceFormat.OpenGLContextProfile


def visual_of(asked: Any) -> Visual:
    """Qt gives depth and stencil where the format is silent."""
    return Visual(
        double=asked.swapBehavior() != SurfaceFormat.SwapBehavior.SingleBuffer,
        alpha=asked.alphaBufferSize() > 0,
        samples=4 if asked.samples() > 1 else 1,
        version=(asked.majorVersion(), asked.minorVersion()),
        core=asked.profile() == Profile.CoreProfile and tuple(asked.version()) >= (3, 2),
    )


def pixel_size(surface: Any) -> tuple[int, int]:
    ratio = plain(surface).devicePixelRatio() if surface.isWindowType() else plain(surface).devicePixelRatioF()
    return max(int(plain(surface).width() * ratio + 0.5), 1), max(int(plain(surface).height() * ratio + 0.5), 1)


class _Clicks(QtCore.QObject):
    """Reports Ctrl-clicks on a surface."""

    def eventFilter(self, surface: Any, event: Any) -> bool:
        if event.type() == QtCore.QEvent.Type.MouseButtonPress and event.button() == Qt.MouseButton.LeftButton:
            pane = getattr(surface, "_hosted_pane", None)
            if pane is not None and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                point = event.position() if hasattr(event, "position") else event.localPos()
                scale = pane.context.size[0] / max(plain(surface).width(), 1)
                session.advice.clicked(pane, (point.x() * scale, point.y() * scale))
        return False


class SurfacePane(Pane):
    """Of a widget or a window. It is freed with it."""

    def __init__(self, surface: Any, visual: Visual) -> None:
        super().__init__(pixel_size(surface), visual, loop)
        self._surface = weakref.ref(surface)
        loop.surfaces.append(self._surface)
        if session.options.hints:
            self._clicks = _Clicks(surface)
            surface.installEventFilter(self._clicks)
        surface.destroyed.connect(lambda *arguments: self.close())

    @property
    def surface(self) -> Any:
        return found if is_alive(found := self._surface()) else None

    def follow(self) -> None:
        """Take the surface's present size."""
        if self.surface is not None:
            self.resize(pixel_size(self.surface))
        for stage in session.stages:
            if isinstance(stage, SurfacePane):
                stage.visible = stage.surface is not None and plain(stage.surface).isVisible()

    def image(self) -> Any:
        """The last frame."""
        image = to_image(self.own_pixels())
        image.setDevicePixelRatio(self.context.size[0] / max(plain(self.surface).width(), 1))
        return image

    def grab(self, alpha: bool) -> Any:
        """What has been drawn so far."""
        self.flush_users()
        return to_image(self.context.capture().color, alpha)


class WindowPane(SurfacePane):
    _store: Any = None

    def place(self) -> Place:
        return Place(id(self.surface), 0, 0)

    def show(self) -> None:
        window = self.surface
        if window is None or not plain(window).isExposed():
            return
        self._store = store = self._store or QtGui.QBackingStore(window)
        area = QtCore.QRect(0, 0, plain(window).width(), plain(window).height())
        store.resize(area.size())
        store.beginPaint(QtGui.QRegion(area))
        painter = QtGui.QPainter(store.paintDevice())
        painter.drawImage(area, self.image())
        painter.end()
        store.endPaint()
        store.flush(QtGui.QRegion(area))


def pane_of(surface: Any) -> Pane:
    pane = getattr(surface, "_hosted_pane", None)
    if pane is None:
        if isinstance(surface, QtGui.QWindow):
            pane = WindowPane(surface, visual_of(plain(surface).requestedFormat()))
        elif isinstance(surface, QOffscreenSurface):
            pane = Pane((1, 1), visual_of(surface.format()))
            surface.destroyed.connect(lambda *arguments: pane.close())
        else:
            raise UnsupportedError(f"QOpenGLContext.makeCurrent: a {type(surface).__name__} cannot be drawn on")
        surface._hosted_pane = pane
    if isinstance(pane, SurfacePane):
        pane.follow()
    return pane


class QOffscreenSurface(QtCore.QObject):
    def __init__(self, screen: Any = None, parent: Any = None) -> None:
        super().__init__(parent)
        self._format, self._screen, self._is_created = SurfaceFormat.defaultFormat(), screen, False

    def setFormat(self, format: Any) -> None:
        self._format = SurfaceFormat(format)

    def format(self) -> Any:
        return SurfaceFormat(self._format)

    requestedFormat = format

    def setScreen(self, screen: Any) -> None:
        self._screen = screen

    def screen(self) -> Any:
        return self._screen or QtGui.QGuiApplication.primaryScreen()

    def create(self) -> None:
        self._is_created = True

    def destroy(self) -> None:
        self._is_created = False

    def isValid(self) -> bool:
        return self._is_created

    def size(self) -> Any:
        return QtCore.QSize(1, 1)

    def surfaceType(self) -> Any:
        return QtGui.QSurface.SurfaceType.OpenGLSurface

    def supportsOpenGL(self) -> bool:
        return True


class _Context(MovableContext):
    owner: "weakref.ref[QOpenGLContext]"


class QOpenGLContext(QtCore.QObject):
    aboutToBeDestroyed = Signal()
    _global: ClassVar[Any] = None

    def __init__(self, parent: Any = None) -> None:
        super().__init__(parent)
        self._format = SurfaceFormat.defaultFormat()
        self._share: QOpenGLContext | None = None
        self._surface: Any = lambda: None
        self._hosted: Any = None

    def setFormat(self, format: Any) -> None:
        self._format = SurfaceFormat(format)

    def setShareContext(self, shareContext: "QOpenGLContext | None") -> None:
        self._share = shareContext

    def shareContext(self) -> "QOpenGLContext | None":
        return self._share

    def setScreen(self, screen: Any) -> None:
        """Every screen has the same device."""

    def screen(self) -> Any:
        return QtGui.QGuiApplication.primaryScreen()

    def create(self) -> bool:
        self._hosted = _Context(visual_of(self._format), self._share._hosted if self._share else None)
        self._hosted.owner = weakref.ref(self)
        return True

    def isValid(self) -> bool:
        return self._hosted is not None

    def format(self) -> Any:
        """Once the context exists, what it really has."""
        found = SurfaceFormat(self._format)
        if self._hosted is not None:
            visual = self._hosted.visual
            found.setVersion(*gl_version(visual))
            compatible = Profile.CompatibilityProfile if visual.version >= (3, 0) else Profile.NoProfile
            found.setProfile(Profile.CoreProfile if visual.core else compatible)
            found.setRenderableType(SurfaceFormat.RenderableType.OpenGL)
            for name, bits in {"Red": 8, "Green": 8, "Blue": 8, "Depth": 24, "Stencil": 8}.items():
                getattr(found, f"set{name}BufferSize")(bits)
            found.setAlphaBufferSize(8 if self._format.hasAlpha() else 0)
            found.setSamples(visual.samples if visual.samples > 1 else 0)
        return found

    def makeCurrent(self, surface: Any) -> bool:
        if self._hosted is None:
            return False
        self._hosted.use(pane_of(surface))
        self._surface = weakref.ref(surface)
        self._hosted.pane.period = abs(self._format.swapInterval()) * FRAME_SECONDS
        return True

    def doneCurrent(self) -> None:
        if self._hosted is not None:
            self._hosted.flush()
            self._hosted.release()

    def swapBuffers(self, surface: Any) -> None:
        if (pane := getattr(surface, "_hosted_pane", None)) is not None:
            pane.swap()

    def surface(self) -> Any:
        return self._surface()

    def defaultFramebufferObject(self) -> int:
        return 0

    def isOpenGLES(self) -> bool:
        return False

    def extensions(self) -> set[Any]:
        return {QtCore.QByteArray(name.encode()) for name in extensions.SUPPORTED}

    def hasExtension(self, extension: Any) -> bool:
        return text(extension) in extensions.SUPPORTED

    def functions(self) -> Any:
        return functions.QOpenGLFunctions()

    def extraFunctions(self) -> Any:
        return functions.QOpenGLExtraFunctions()

    def versionFunctions(self, versionProfile: Any = None) -> Any:
        return functions.QOpenGLVersionFunctionsFactory.get(versionProfile, self)

    @staticmethod
    def currentContext() -> "QOpenGLContext | None":
        context = current.chosen()
        return context.owner() if isinstance(context, _Context) else None

    @staticmethod
    def areSharing(first: "QOpenGLContext", second: "QOpenGLContext") -> bool:
        return first.isValid() and second.isValid() and first._hosted.shared is second._hosted.shared

    @staticmethod
    def globalShareContext() -> "QOpenGLContext | None":
        if not QtCore.QCoreApplication.testAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts):
            return None
        if not is_alive(QOpenGLContext._global):
            QOpenGLContext._global = new_context(SurfaceFormat.defaultFormat(), None)
        return QOpenGLContext._global

    @staticmethod
    def openGLModuleType() -> Any:
        return QOpenGLContext.OpenGLModuleType.LibGL

    @staticmethod
    def supportsThreadedOpenGL() -> bool:
        return True


def new_context(format: Any, share: QOpenGLContext | None) -> QOpenGLContext:
    context = QOpenGLContext()
    context.setFormat(format)
    context.setShareContext(share)
    context.create()
    return context


def draw_on_surface() -> None:
    """Leave any framebuffer object that the program has bound."""
    if gl.GetIntegerv(GL.FRAMEBUFFER_BINDING):
        gl.BindFramebuffer(GL.FRAMEBUFFER, 0)
