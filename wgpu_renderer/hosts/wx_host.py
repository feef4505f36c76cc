"""Hosts wxPython programs. `wx.glcanvas` is replaced whole, and its canvas is a plain window that shows each frame."""

import weakref
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import wx

from ..errors import UnsupportedError
from ..opengl.base.enums import GL
from ..opengl.chapters import Visual
from .calls import gl
from .display import provide_display
from .hooks import replace
from .keys import Key
from .main_loop import MainLoop
from .pane import MovableContext, Pane, Place
from .session import session

_ATTRIBUTES = """RGBA BUFFER_SIZE LEVEL DOUBLEBUFFER STEREO AUX_BUFFERS MIN_RED MIN_GREEN MIN_BLUE MIN_ALPHA DEPTH_SIZE
    STENCIL_SIZE MIN_ACCUM_RED MIN_ACCUM_GREEN MIN_ACCUM_BLUE MIN_ACCUM_ALPHA SAMPLE_BUFFERS SAMPLES FRAMEBUFFER_SRGB
    CORE_PROFILE MAJOR_VERSION MINOR_VERSION - FORWARD_COMPAT ES2 DEBUG ROBUST_ACCESS NO_RESET_NOTIFY LOSE_ON_RESET
    RESET_ISOLATION RELEASE_FLUSH RELEASE_NONE"""
_NAMES = dict(enumerate(_ATTRIBUTES.split(), 1))
_WITH_VALUE = ("BUFFER_SIZE", "LEVEL", "AUX_", "MIN_", "DEPTH_", "STENCIL_", "SAMPLE", "MAJOR_", "MINOR_")
_KEYS = {"enter": "RETURN", "backspace": "BACK", "page_up": "PAGEUP", "page_down": "PAGEDOWN"}
_NEVER = 2**30  # milliseconds

Asked = dict[str, int]


def _asked_by(numbers: Any) -> Asked:
    if numbers is None or isinstance(numbers, GLAttributes):
        return numbers.asked if numbers else {"DOUBLEBUFFER": 1}
    asked: Asked = {}
    rest: Iterator[int] = iter(numbers)
    while name := _NAMES.get(next(rest, 0)):
        asked[name] = next(rest, 0) if name.startswith(_WITH_VALUE) else 1
    return asked


def _visual(asked: Asked) -> Visual:
    """A driver gives the nearest configuration that it has, and nearly all of those have depth."""
    if asked.get("STEREO") or asked.get("ES2"):
        raise UnsupportedError("wx.glcanvas: stereo and OpenGL ES canvases are not supported")
    core = bool(asked.get("CORE_PROFILE"))
    return Visual(
        double=bool(asked.get("DOUBLEBUFFER")),
        alpha=asked.get("MIN_ALPHA", 0) > 0,
        stencil=asked.get("STENCIL_SIZE", 0) > 0,
        accum=asked.get("MIN_ACCUM_RED", 0) > 0,
        samples=4 if asked.get("SAMPLES", 0) > 1 else 1,
        version=(asked.get("MAJOR_VERSION", 3 if core else 1), asked.get("MINOR_VERSION", 0)),
        core=core,
    )


def _setter(*names: str) -> Callable[..., Any]:
    def method(self: Any, *values: int, **keywords: int) -> Any:
        self.asked.update(zip(names, (*values, *keywords.values()) or (1,) * len(names)))
        return self

    return method


class GLAttribsBase:
    def __init__(self) -> None:
        self.asked: Asked = {}

    def Reset(self) -> None:
        self.asked.clear()

    PlatformDefaults = EndList = _setter()


class GLAttributes(GLAttribsBase):
    Defaults = DoubleBuffer = _setter("DOUBLEBUFFER")
    RGBA = BufferSize = Level = AuxBuffers = Depth = SampleBuffers = FrameBuffersRGB = _setter()
    MinRGBA = _setter("MIN_RED", "MIN_GREEN", "MIN_BLUE", "MIN_ALPHA")
    MinAcumRGBA = _setter("MIN_ACCUM_RED")
    Stencil, Samplers, Stereo = _setter("STENCIL_SIZE"), _setter("SAMPLES"), _setter("STEREO")


class GLContextAttrs(GLAttribsBase):
    CoreProfile, ES2 = _setter("CORE_PROFILE"), _setter("ES2")
    MajorVersion, MinorVersion = _setter("MAJOR_VERSION"), _setter("MINOR_VERSION")
    OGLVersion = _setter("MAJOR_VERSION", "MINOR_VERSION")
    CompatibilityProfile = ForwardCompatible = DebugCtx = Robust = _setter()
    NoResetNotify = LoseOnReset = ResetIsolation = ReleaseFlush = _setter()


class _Pane(Pane):
    def __init__(self, canvas: "GLCanvas") -> None:
        super().__init__(canvas._hosted_pixel_size(), _visual(canvas._hosted_asked), loop)
        self._canvas = canvas
        self.bitmap: Any = None
        self.is_painting = self.is_repainting = False

    def place(self) -> Place:
        top, scale = self._canvas.GetTopLevelParent(), self._canvas.GetContentScaleFactor()
        x, y = self._canvas.GetScreenPosition() - top.GetScreenPosition()
        return Place(top.GetId(), round(x * scale), round(y * scale))

    def show(self) -> None:
        rgb = np.ascontiguousarray(self.own_pixels()[..., :3])
        self.bitmap = wx.Bitmap.FromBuffer(*self.context.size, rgb)
        self.bitmap.SetScaleFactor(self._canvas.GetContentScaleFactor())
        if not self.is_painting:  # a window can be drawn on only in its paint event
            self.is_repainting = True
            wx.Window.Refresh(self._canvas, False)
            if wx.IsMainThread():
                wx.Window.Update(self._canvas)


class _Painter(wx.EvtHandler):
    """Stands before a canvas's handlers. They draw with GL, and then this paints the frame."""

    def __init__(self, canvas: "GLCanvas") -> None:
        super().__init__()
        self._canvas = canvas
        self.Bind(wx.EVT_PAINT, self._paint)
        self.Bind(wx.EVT_WINDOW_DESTROY, self._destroy)
        if session.options.hints:
            self.Bind(wx.EVT_LEFT_DOWN, self._click)

    def _click(self, event: Any) -> None:
        event.Skip()
        if event.ControlDown():
            scale = self._canvas.GetContentScaleFactor()
            session.advice.clicked(self._canvas._hosted_surface(), (event.GetX() * scale, event.GetY() * scale))

    def _paint(self, event: Any) -> None:
        canvas = self._canvas
        pane = canvas._hosted_surface()
        only_showing, pane.is_repainting = pane.is_repainting and not canvas._hosted_wants_paint, False
        canvas._hosted_wants_paint, pane.is_painting = False, True
        try:
            if not only_showing:
                loop.before_drawing()
                canvas.ProcessEventLocally(event)
        finally:
            pane.is_painting = False
        event.Skip(False)
        painter = wx.PaintDC(canvas)
        if pane.bitmap is not None:
            painter.DrawBitmap(pane.bitmap, 0, 0)

    def _destroy(self, event: Any) -> None:
        event.Skip()
        canvas = self._canvas
        if event.GetEventObject() is canvas and canvas in loop.canvases:
            loop.canvases.remove(canvas)
            canvas.ProcessEventLocally(event)
            canvas.RemoveEventHandler(self)
            if canvas._hosted_pane is not None:
                canvas._hosted_pane.close()


class GLCanvas(wx.Window):
    def __init__(self, parent: Any, *arguments: Any, **keywords: Any) -> None:
        newer = "dispAttrs" in keywords or (arguments and isinstance(arguments[0], GLAttributes))
        names = ("dispAttrs", "id") if newer else ("id", "attribList")
        given = dict(zip((*names, "pos", "size", "style", "name", "palette"), arguments), **keywords)
        attributes = given.pop("dispAttrs" if newer else "attribList", None)
        given.pop("palette", None)
        self._hosted_asked = _asked_by(attributes)
        self._hosted_pane: _Pane | None = None
        self._hosted_wants_paint = False
        _visual(self._hosted_asked)
        given["style"] = given.get("style", 0) | wx.FULL_REPAINT_ON_RESIZE
        wx.Window.__init__(self, parent, **{"name": "GLCanvas"} | given)
        self.SetBackgroundStyle(wx.BG_STYLE_PAINT)
        self._hosted_painter = _Painter(self)
        self.PushEventHandler(self._hosted_painter)
        loop.canvases.append(self)

    def _hosted_pixel_size(self) -> tuple[int, int]:
        (width, height), scale = self.GetClientSize(), self.GetContentScaleFactor()
        return round(width * scale), round(height * scale)

    def _hosted_surface(self) -> _Pane:
        self._hosted_pane = self._hosted_pane or _Pane(self)
        self._hosted_pane.resize(self._hosted_pixel_size())
        for canvas in loop.canvases:
            if canvas._hosted_pane is not None:
                canvas._hosted_pane.visible = canvas.IsShownOnScreen()
        return self._hosted_pane

    def Refresh(self, *arguments: Any, **keywords: Any) -> None:
        self._hosted_wants_paint = True
        super().Refresh(*arguments, **keywords)

    def SetCurrent(self, context: "GLContext") -> bool:
        return context.SetCurrent(self)

    def SwapBuffers(self) -> bool:
        if self._hosted_pane is None or not self.IsShownOnScreen():
            return False
        self._hosted_pane.swap()
        return True

    def SetColour(self, colour: Any) -> bool:
        found = wx.Colour(colour)
        if found.IsOk():
            gl.Color3ub(*found.Get(False))
        return bool(found.IsOk())

    @staticmethod
    def IsDisplaySupported(attributes: Any) -> bool:
        asked = _asked_by(attributes)
        return not (asked.get("STEREO") or asked.get("ES2"))

    @staticmethod
    def IsExtensionSupported(extension: str) -> bool:
        """Of the window system, of which there is none."""
        return False


class GLContext:
    def __init__(self, win: GLCanvas, other: "GLContext | None" = None, ctxAttrs: GLContextAttrs | None = None) -> None:
        visual = _visual(win._hosted_asked | (ctxAttrs.asked if ctxAttrs else {}))
        self._context: MovableContext = MovableContext(visual, other._context if other else None)
        self._has_painted = False

    def IsOK(self) -> bool:
        return True

    def SetCurrent(self, win: GLCanvas) -> bool:
        context, before = self._context, (0, 0, *self._context.size)
        context.use(pane := win._hosted_surface())
        # wx would refuse a canvas that is not yet shown, so the first viewport is of the size that it then has.
        if not self._has_painted and context.values[GL.VIEWPORT] == before:
            context.cover_pane()
        self._has_painted |= pane.is_painting
        return True


class _Loop(MainLoop):
    def __init__(self) -> None:
        super().__init__()
        self.canvases: list[GLCanvas] = []
        self._waiting: set[_RealTimer] = set()
        self.held: set[int] = set()

    def call_later(self, seconds: float, action: Callable[[], Any]) -> None:
        if wx.GetApp() is not None:
            self._waiting = {timer for timer in self._waiting if not timer.is_done} | {_RealTimer(seconds, action)}

    def stop(self) -> None:
        if (app := wx.GetApp()) is not None:
            app.ExitMainLoop()

    def draw_pending(self) -> None:
        for canvas in list(self.canvases):
            if (
                canvas._hosted_wants_paint
                and session.is_unattended
                and not (canvas._hosted_pane and canvas._hosted_pane.is_painting)
            ):
                canvas.Update()

    def type_key(self, key: Key, down: bool) -> None:
        window = wx.Window.FindFocus() or next((each for each in self.canvases if each.IsShownOnScreen()), None)
        named = len(key.name) > 1
        code = getattr(wx, "WXK_" + _KEYS.get(key.name, key.name.upper())) if named else ord(key.name.upper()[0])
        self.held = {code, *[wx.WXK_SHIFT] * key.shift} if down else set()
        for kind in (wx.wxEVT_CHAR_HOOK, wx.wxEVT_KEY_DOWN, wx.wxEVT_CHAR) if down else (wx.wxEVT_KEY_UP,):
            if not window:
                return
            event = wx.KeyEvent(kind)
            event.SetKeyCode(ord(key.text) if kind == wx.wxEVT_CHAR and key.text else code)
            event.SetUnicodeKey(event.GetKeyCode() if key.text else wx.WXK_NONE)
            event.SetShiftDown(key.shift)
            event.SetEventObject(window)
            event.SetId(window.GetId())
            if kind == wx.wxEVT_CHAR_HOOK:
                event.ResumePropagation(wx.EVENT_PROPAGATE_MAX)
            if window.GetEventHandler().ProcessEvent(event):
                return


_start_real_timer = wx.Timer.Start


class _RealTimer(wx.Timer):
    def __init__(self, seconds: float, action: Callable[[], Any]) -> None:
        super().__init__()
        self._action, self.is_done = action, False
        _start_real_timer(self, max(round(seconds * 1000), 1), True)  # at 0, GTK would never get to idle events

    def Notify(self) -> None:
        self._action()
        self.is_done = True


loop = _Loop()


def _start_timer(original: Any, timer: Any, milliseconds: int = -1, oneShot: bool = False) -> bool:
    """The real timer is started too, for a time that never comes, so that it answers questions."""
    milliseconds = timer.GetInterval() if milliseconds < 0 else milliseconds
    loop.cancel_timer(id(timer))
    vars(timer).pop("_hosted_interval", None)
    if not loop.takes_timers:
        return bool(original(timer, milliseconds, oneShot))
    name, alive = id(timer), weakref.ref(timer)

    def fire() -> None:
        if (found := alive()) is None or not found or not found.IsRunning() or not found.GetOwner():
            loop.cancel_timer(name)
            return
        if oneShot:
            found.Stop()
        found.Notify()

    timer._hosted_interval = milliseconds
    loop.set_timer(name, milliseconds / 1000, fire, not oneShot)
    return bool(original(timer, _NEVER, oneShot))


def _stop_timer(original: Any, timer: Any) -> None:
    loop.cancel_timer(id(timer))
    original(timer)


def _start_app(original: Any, app: Any, *arguments: Any, **keywords: Any) -> None:
    provide_display("wxPython", wayland=True)
    original(app, *arguments, **keywords)


def host(module: Any) -> None:
    replace(wx.App, "__init__", _start_app)
    replace(wx.App, "MainLoop", loop.run)
    replace(wx, "Yield", loop.step)
    replace(wx, "GetKeyState", lambda original, key: key in loop.held or original(key))
    replace(wx.Timer, "Start", _start_timer)
    replace(wx.Timer, "StartOnce", lambda original, timer, milliseconds=-1: timer.Start(milliseconds, True))
    replace(wx.Timer, "Stop", _stop_timer)
    replace(wx.Timer, "GetInterval", lambda original, timer: vars(timer).get("_hosted_interval", original(timer)))


def glcanvas() -> dict[str, Any]:
    """The contents of `wx.glcanvas`."""
    classes = (GLAttribsBase, GLAttributes, GLCanvas, GLContext, GLContextAttrs)
    constants = {f"WX_GL_{name}": number for number, name in _NAMES.items() if name != "-"}
    return {each.__name__: each for each in classes} | constants | {"USE_GLCANVAS": 1, "wx": wx}
