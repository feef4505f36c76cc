"""The older widgets of `OpenGL.Tk`, which take Togl's options: a bare one, and one with a camera for the mouse."""

import importlib
import math
import tkinter
from typing import Any

import numpy as np

from ...errors import UnsupportedError
from ...opengl.base.enums import GL
from ..calls import gl, glu
from ..session import session
from . import frame, host
from .frame import KEYWORDS, ContextAttributes, GLFrame

_SWITCHES = {"depth": ("depthSize", 24), "stencil": ("stencilSize", 8), "alpha": ("alphaSize", 8)}
_RENAMED = {name.lower(): name for name in KEYWORDS} | {name: name for name in KEYWORDS} | {"double": "doubleBuffer"}
_IGNORED = ("accum", "aux", "ident", "indirect", "overlay", "pixelformat", "privatecmap", "rgba", "share")
_DEGREES_PER_PIXEL = 0.5


def _before_modelview(*steps: tuple[Any, ...]) -> None:
    gl.MatrixMode(GL.MODELVIEW)
    modelview = gl.GetDoublev(GL.MODELVIEW_MATRIX)
    gl.LoadIdentity()
    for function, *arguments in steps:
        function(*arguments)
    gl.MultMatrixd(modelview)


def glTranslateScene(s: float, x: float, y: float, mousex: float, mousey: float) -> None:
    _before_modelview((gl.Translatef, s * (x - mousex), s * (mousey - y), 0))


def glRotateScene(
    s: float, xcenter: float, ycenter: float, zcenter: float, x: float, y: float, mousex: float, mousey: float
) -> None:
    _before_modelview(
        (gl.Translatef, xcenter, ycenter, zcenter),
        (gl.Rotatef, s * (y - mousey), 1, 0, 0),
        (gl.Rotatef, s * (x - mousex), 0, 1, 0),
        (gl.Translatef, -xcenter, -ycenter, -zcenter),
    )


def glDistFromLine(x: Any, p1: Any, p2: Any) -> float:
    """The square of the distance."""
    along, to_point = np.subtract(p2, p1), np.subtract(x, p1)
    return float(to_point @ to_point - (along @ to_point) ** 2 / (along @ along))


def v3distsq(a: Any, b: Any) -> float:
    return math.dist(a[:3], b[:3]) ** 2


class RawOpengl(GLFrame):
    def __init__(self, master: Any = None, cnf: Any = None, **options: Any) -> None:
        asked: dict[str, Any] = {"profile": "compatibility", "version": None}
        rest = {}
        for name, value in {**(cnf or {}), **options}.items():
            if name in _SWITCHES:
                asked[_SWITCHES[name][0]] = _SWITCHES[name][1] * bool(value)
            elif name in _RENAMED:
                asked[_RENAMED[name]] = value
            elif name == "time":
                self.animate = int(value or 0)
            elif not name.startswith(_IGNORED):
                rest[name] = value
        GLFrame.__init__(self, master, ContextAttributes(**asked), **rest)

    def _hosted_draw(self) -> None:
        mode = gl.GetIntegerv(GL.MATRIX_MODE)
        gl.MatrixMode(GL.PROJECTION)
        gl.PushMatrix()
        try:
            self.redraw()
        finally:
            gl.PopMatrix()
            gl.MatrixMode(mode)

    tkExpose = tkMap = GLFrame.tkRedraw


class Opengl(RawOpengl):
    """The left button moves the scene, the middle one turns it, and the right one zooms."""

    initialised = autospin = autospin_allowed = xmouse = ymouse = xspin = yspin = 0
    xcenter = ycenter = zcenter = 0.0
    r_back, g_back, b_back = 1.0, 0.0, 1.0
    distance, fovy, near, far = 10.0, 30.0, 0.1, 1000.0

    def __init__(self, master: Any = None, cnf: Any = None, **options: Any) -> None:
        RawOpengl.__init__(self, master, cnf, **options)
        for sequence, handler in {
            "<Button-1>": self.tkRecordMouse, "<B1-Motion>": self.tkTranslate, "<Shift-Button-1>": self.tkHandlePick,
            "<Button-2>": self.StartRotate, "<B2-Motion>": self.tkRotate, "<ButtonRelease-2>": self.tkAutoSpin,
            "<Button-3>": self.tkRecordMouse, "<B3-Motion>": self.tkScale,
        }.items():  # fmt: skip
            self.bind(sequence, handler)

    @property
    def _hosted_center(self) -> tuple[float, float, float]:
        return self.xcenter, self.ycenter, self.zcenter

    def _hosted_draw(self) -> None:
        width, height = self.winfo_width(), self.winfo_height()
        gl.PushMatrix()
        gl.Viewport(0, 0, width, height)
        gl.ClearColor(self.r_back, self.g_back, self.b_back, 0)
        gl.Clear(GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT)
        gl.MatrixMode(GL.PROJECTION)
        gl.LoadIdentity()
        glu.Perspective(self.fovy, width / max(height, 1), self.near, self.far)
        glu.LookAt(self.xcenter, self.ycenter, self.zcenter + self.distance, *self._hosted_center, 0, 1, 0)
        gl.MatrixMode(GL.MODELVIEW)
        self.redraw(self)
        gl.PopMatrix()

    def redraw(self, *arguments: Any, **keywords: Any) -> None:
        """Programs assign a function here, which is given the widget."""

    def initgl(self) -> None:
        self.basic_lighting()
        self.initialised = 1

    def activate(self) -> None:
        self.makeCurrent()

    def tkPrint(self, file: Any) -> None:
        self.activate()

    def basic_lighting(self) -> None:
        self.activate()
        gl.Lightfv(GL.LIGHT0, GL.POSITION, (1, 1, 1, 0))
        for feature in (GL.LIGHTING, GL.LIGHT0, GL.DEPTH_TEST):
            gl.Enable(feature)
        gl.DepthFunc(GL.LESS)
        self._hosted_forget_moves()

    def _hosted_forget_moves(self) -> None:
        gl.MatrixMode(GL.MODELVIEW)
        gl.LoadIdentity()

    def reset(self) -> None:
        self.activate()
        self._hosted_forget_moves()
        self.tkRedraw()

    def help(self) -> None:
        from tkinter import messagebox

        messagebox.showinfo("Viewer help", Opengl.__doc__)

    def set_background(self, r: float, g: float, b: float) -> None:
        self.r_back, self.g_back, self.b_back = r, g, b
        self.tkRedraw()

    def set_centerpoint(self, x: float, y: float, z: float) -> None:
        self.xcenter, self.ycenter, self.zcenter = x, y, z
        self.tkRedraw()

    def set_eyepoint(self, distance: float) -> None:
        self.distance = distance
        self.tkRedraw()

    def tkRecordMouse(self, event: Any) -> None:
        self.xmouse, self.ymouse = event.x, event.y

    def _hosted_dragged(self, event: Any) -> None:
        self.tkRedraw()
        self.tkRecordMouse(event)

    def tkHandlePick(self, event: Any) -> None:
        if pick := getattr(self, "pick", None):
            self.activate()
            if pick(self, *(glu.UnProject(event.x, self.winfo_height() - event.y, depth) for depth in (0, 1))):
                self.tkRedraw()

    def tkTranslate(self, event: Any) -> None:
        self.activate()
        half = max(self.winfo_height(), 1) / 2
        x, y, depth = glu.Project(*self._hosted_center)
        units_per_pixel = math.dist(glu.UnProject(x, y + half, depth), self._hosted_center) / half
        glTranslateScene(units_per_pixel, event.x, event.y, self.xmouse, self.ymouse)
        self._hosted_dragged(event)

    def tkScale(self, event: Any) -> None:
        self.distance *= min(max(1 - (event.y - self.ymouse) / 100, 0.001), 1000)
        self._hosted_dragged(event)

    def StartRotate(self, event: Any) -> None:
        self.autospin = 0
        self.tkRecordMouse(event)

    def tkRotate(self, event: Any) -> None:
        self.activate()
        glRotateScene(_DEGREES_PER_PIXEL, *self._hosted_center, event.x, event.y, self.xmouse, self.ymouse)
        self._hosted_dragged(event)

    def tkAutoSpin(self, event: Any) -> None:
        """The scene goes on turning if the pointer was still moving when the button came up."""
        session.clock.sleep(0.004)
        x, y = self.winfo_pointerxy()
        self.yspin, self.xspin = x - event.x_root, y - event.y_root
        self.autospin = int(bool(self.autospin_allowed and self.xspin and self.yspin))
        self.after(10, self.do_AutoSpin)

    def do_AutoSpin(self) -> None:
        self.activate()
        glRotateScene(_DEGREES_PER_PIXEL, *self._hosted_center, self.yspin, self.xspin, 0, 0)
        self.tkRedraw()
        if self.autospin:
            self.after(10, self.do_AutoSpin)


class Togl(RawOpengl):
    """The Tcl widget's own commands. The program binds the events that it wants to draw on."""

    def __init__(self, master: Any = None, cnf: Any = None, **options: Any) -> None:
        RawOpengl.__init__(self, master, cnf, **options)
        self.createContext().makeCurrent()

    def render(self) -> bool:
        return False

    def makecurrent(self) -> None:
        self.makeCurrent()

    def swapbuffers(self) -> None:
        self.swapBuffers()

    def _refuse(self, *arguments: Any) -> None:
        raise UnsupportedError("Togl's overlays, colour maps and bitmap fonts are not supported")

    alloccolor = freecolor = setcolor = loadbitmapfont = unloadbitmapfont = uselayer = showoverlay = _refuse


def loadTogl(master: Any = None) -> Any:
    return master or getattr(tkinter, "_default_root", None) or tkinter.Tk()


def contents() -> dict[str, Any]:
    """Of `OpenGL.Tk` and each of its modules. Old programs count on its star import for tkinter, GL and GLU too."""
    host.loop.is_wanted = True
    libraries = (vars(importlib.import_module(name)) for name in ("tkinter", "OpenGL.GL", "OpenGL.GLU"))
    names = {name: value for library in libraries for name, value in library.items() if not name.startswith("_")}
    ours = (
        Opengl, RawOpengl, Togl, loadTogl, glTranslateScene, glRotateScene, glDistFromLine, v3distsq, GLFrame,
        ContextAttributes, frame.TkContextError, frame.createContext, frame.windowingSystem,
    )  # fmt: skip
    constants = {"PROFILES": frame.PROFILES, "TOGL_NORMAL": 1, "TOGL_OVERLAY": 2, "math": math}
    return names | {each.__name__: each for each in ours} | constants
