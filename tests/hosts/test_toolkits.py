"""Qt, Tk and wx programs, driven on a screen beside the real toolkit on Mesa, and run with none."""

import signal

import numpy as np
import pytest

from hosting import PROGRAMS, OnScreen, eventually, offscreen_capture, picture, run, written
from needs import need_programs
from toolkits import differing, hosted, python_for

CASES = {
    "PyQt5-QGLWidget": ("PyQt5", "with_qt.py", "QGLWidget"),
    "PyQt5-QOpenGLWindow": ("PyQt5", "with_qt.py", "QOpenGLWindow"),
    "PyQt6": ("PyQt6", "with_qt.py", "QOpenGLWidget"),
    "PySide6": ("PySide6", "with_qt.py", "QOpenGLWidget"),
    "pyopengltk": ("tk", "with_tk.py"),
    "wx": ("wx", "with_wx.py"),
}
STEPS = [  # what is done, and the size and the view that follow
    ((), (160, 120), {}),
    (("mousemove", 20, 20, "key", "l"), (160, 120), {"warm": True}),
    (("mousedown", 1, "mousemove", 100, 20, "mouseup", 1), (160, 120), {"warm": True, "angle": 100}),
    (("windowsize", "WINDOW", 210, 140), (210, 140), {"warm": True, "angle": 100}),
]
ANIMATIONS = {
    "PyQt6": """
        from PyQt6.QtCore import QTimer
        from PyQt6.QtOpenGLWidgets import QOpenGLWidget
        from PyQt6.QtWidgets import QApplication
        class View(QOpenGLWidget):
            def paintGL(self): draw()
        application = QApplication([])
        view, timer = View(), QTimer()
        timer.timeout.connect(lambda: (tick(), view.update()))
        timer.start(30_000)
        view.show()
        application.exec()
    """,
    "PySide6": """
        from PySide6.QtGui import QGuiApplication
        from PySide6.QtOpenGL import QOpenGLWindow
        class View(QOpenGLWindow):
            def paintGL(self): draw()
            def timerEvent(self, event): tick(); self.update()
        application = QGuiApplication([])
        view = View()
        view.startTimer(30_000)
        view.resize(40, 30)
        view.show()
        application.exec()
    """,
    "tk": """
        from OpenGL.Tk import *
        view = Opengl(width=40, height=30, double=1)
        view.redraw = lambda widget: draw()
        def step(): tick(); view.tkRedraw(); view.after(30_000, step)
        view.after(30_000, step)
        view.pack()
        view.mainloop()
    """,
    "wx": """
        import wx, wx.glcanvas
        application = wx.App()
        frame = wx.Frame(None)
        view = wx.glcanvas.GLCanvas(frame)
        context, timer = wx.glcanvas.GLContext(view), wx.Timer(frame)
        view.Bind(wx.EVT_PAINT, lambda event: (view.SetCurrent(context), draw(), view.SwapBuffers()))
        frame.Bind(wx.EVT_TIMER, lambda event: (tick(), view.Refresh()))
        timer.Start(30_000)
        frame.Show()
        application.MainLoop()
    """,
}
COUNTING = """
        import time
        ticks, start = [], time.time()
        def tick(): ticks.append(round(time.time() - start))
        def draw(): glClearColor(len(ticks) / 255, 0, 0, 1); glClear(GL_COLOR_BUFFER_BIT); print(ticks)
"""


def drive(window, expected):
    """What the window shows after each step, as soon as that is nearly the expected picture."""
    window.find("hosted")
    seen = []
    for step, (words, size, _) in enumerate(STEPS):
        if words:
            window.do(*(window.id if word == "WINDOW" else word for word in words))

        def accepted(step=step, size=size):
            seen[step:] = [window.screenshot(*size)]
            return differing(seen[step], expected[step]) < 0.001

        eventually(accepted, f"step {step}: {window.output}")
    window.ask_to_close()
    assert window.status() == 0, window.output
    return seen


@pytest.mark.parametrize("case", CASES)
def test_a_session_looks_as_it_does_on_mesa(gpu, display, tmp_path, case):
    need_programs("xdotool")
    toolkit, name, *arguments = CASES[case]
    python, variables = python_for(toolkit, tmp_path)
    program, log, last = [PROGRAMS / name, *arguments], tmp_path / "log", tmp_path / "last.png"
    with OnScreen(display, log, *program, command=[python], **variables) as window:
        real = drive(window, [offscreen_capture(size, **view) for _, size, view in STEPS])
    with OnScreen(display, log, "--capture", last, *program, command=hosted(python), **variables) as window:
        ours = drive(window, real)
        assert "Traceback" not in window.output
    assert np.array_equal(picture(last)[..., :3], ours[-1])


@pytest.fixture(scope="module")
def from_glut(gpu, tmp_path_factory):
    out = tmp_path_factory.mktemp("glut") / "out.png"
    assert run("--headless", "--frames", 2, "--keys", "l", "--capture", out, PROGRAMS / "with_glut.py").returncode == 0
    return picture(out)


@pytest.mark.parametrize(
    ("case", "frames"),
    [
        (("PyQt5", "with_qt.py", "QOpenGLWidget"), ["--frames", 1]),
        (("PyQt6", "with_qt.py", "QOpenGLWindow"), ["--frames", 2]),
        (("PySide6", "with_qt.py", "QOpenGLWidget"), []),
        (("tk", "with_tk.py"), ["--frames", 1]),
        (("tk", "with_tk.py", "GLFrame"), ["--frames", 9]),
        (("wx", "with_wx.py"), ["--frames", 9]),
    ],
    ids=str,
)
def test_with_no_display_keys_give_the_same_bytes_as_in_glut(from_glut, tmp_path, case, frames):
    need_programs("Xvfb")
    toolkit, name, *arguments = case
    python, variables = python_for(toolkit, tmp_path)
    options = ["--headless", *frames, "--keys", "l", "--capture", tmp_path / "out.png"]
    result = run(*options, PROGRAMS / name, *arguments, command=hosted(python), **variables)
    assert result.returncode == 0 and "Warning" not in result.stderr and "Traceback" not in result.stderr, result.stderr
    assert np.array_equal(picture(tmp_path / "out.png"), from_glut)


@pytest.mark.parametrize("toolkit", ANIMATIONS)
def test_timers_follow_the_frame_clock(gpu, tmp_path, toolkit):
    need_programs("Xvfb")
    python, variables = python_for(toolkit, tmp_path)
    program, out = written(tmp_path, COUNTING + ANIMATIONS[toolkit]), tmp_path / "out.png"
    result = run("--headless", "--frames", 5, "--capture", out, program, command=hosted(python), **variables)
    assert result.returncode == 0, result.stderr
    frames = result.stdout.splitlines()
    ticks = [30, 60, 90, 120][: 5 - frames.count("[]")]
    assert len(frames) == 5 and len(ticks) >= 2 and frames[-1] == str(ticks)
    assert tuple(picture(out)[0, 0]) == (len(ticks), 0, 0, 255)


@pytest.mark.parametrize("case", ["PyQt6", "pyopengltk", "wx"])
def test_no_display_points_to_headless(tmp_path, case):
    toolkit, name, *arguments = CASES[case]
    python, variables = python_for(toolkit, tmp_path)
    result = run(PROGRAMS / name, *arguments, command=hosted(python), XDG_RUNTIME_DIR="/nonexistent", **variables)
    assert result.returncode == 1 and "--headless" in result.stderr and "Traceback" not in result.stderr


@pytest.mark.parametrize("case", ["PyQt6", "pyopengltk", "wx"])
def test_ctrl_c_ends_a_waiting_program(gpu, display, tmp_path, case):
    need_programs("xdotool")
    toolkit, name, *arguments = CASES[case]
    python, variables = python_for(toolkit, tmp_path)
    with OnScreen(
        display, tmp_path / "log", PROGRAMS / name, *arguments, command=hosted(python), **variables
    ) as window:
        window.find("hosted")
        window.shows(offscreen_capture(), "the scene")
        window.process.send_signal(signal.SIGINT)
        expected = -signal.SIGINT if toolkit == "wx" else 130  # wx.App gives the signal its default action
        assert window.status() == expected and "Traceback" not in window.output


def test_one_wx_context_draws_on_two_canvases_outside_their_paint_events(gpu, display, tmp_path):
    need_programs("xdotool")
    python, variables = python_for("wx", tmp_path)
    source = """
    import wx, wx.glcanvas
    application = wx.App()
    frame = wx.Frame(None, title="hosted")
    frame.SetClientSize(40, 10)
    views = [wx.glcanvas.GLCanvas(frame, pos=(20 * each, 0), size=(20, 10)) for each in (0, 1)]
    context = wx.glcanvas.GLContext(views[0])
    def draw(event):
        for view, color in zip(views, [(1, 0, 0, 1), (0, 0, 1, 1)]):
            view.SetCurrent(context)
            glClearColor(*color)
            glClear(GL_COLOR_BUFFER_BIT)
        for view in views:
            view.SwapBuffers()
    frame.Bind(wx.EVT_PAINT, draw)
    frame.Show()
    application.MainLoop()
    """
    expected = np.repeat(np.array([[(255, 0, 0), (0, 0, 255)]] * 10, np.uint8), 20, axis=1)
    words = ["--capture", tmp_path / "out.png", written(tmp_path, source)]
    with OnScreen(display, tmp_path / "log", *words, command=hosted(python), **variables) as window:
        window.find("hosted")
        window.shows(expected, "both canvases")
        window.ask_to_close()
        assert window.status() == 0
    assert np.array_equal(picture(tmp_path / "out.png")[..., :3], expected)


def test_a_tk_program_with_its_own_loop_is_unwound_after_its_frames(gpu, tmp_path):
    need_programs("Xvfb")
    python_for("tk", tmp_path)
    source = """
    from OpenGL.Tk import GLFrame
    view = GLFrame(width=8, height=8)
    view.pack()
    view.waitForMap()
    try:
        while True:
            view.render()
            view.update()
    finally:
        print("unwound")
    """
    result = run("--headless", "--frames", 20, written(tmp_path, source))
    assert (result.returncode, result.stdout, result.stderr) == (0, "unwound\n", "")


@pytest.mark.parametrize("module", ["pyopengltk", "OpenGL.Tk"])
def test_a_tk_frame_may_be_imported_before_tkinter(tmp_path, module):
    python_for("tk", tmp_path)
    result = run(written(tmp_path, f"import {module}, tkinter"))
    assert (result.returncode, result.stderr) == (0, "")


def test_tk_with_neither_a_display_nor_xvfb_says_what_to_install(tmp_path):
    python_for("tk", tmp_path)
    result = run("--headless", PROGRAMS / "with_tk.py", PATH=str(tmp_path))
    assert result.returncode == 1 and "apt install xvfb" in result.stderr and "Traceback" not in result.stderr
