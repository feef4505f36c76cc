"""Qt's own GL classes, beside the real ones on Mesa."""

import sys

import numpy as np
import pytest

from hosting import PROGRAMS, picture, run, written
from toolkits import BINDINGS, differing, need_installed

WIDGET = """
    import sys
    from PyQt6.QtCore import *
    from PyQt6.QtGui import *
    from PyQt6.QtOpenGL import *
    from PyQt6.QtOpenGLWidgets import QOpenGLWidget
    from PyQt6.QtWidgets import *
    class View(QOpenGLWidget):
        def __init__(self, color, parent=None):
            super().__init__(parent)
            self.color = color
            self.setFixedSize(20, 10)
        def paintGL(self):
            glClearColor(*self.color, 0)
            glClear(GL_COLOR_BUFFER_BIT)
    application = QApplication([])
"""


@pytest.fixture
def run_qt(gpu, tmp_path):
    need_installed("PyQt6")
    capture = ("--headless", "--capture", tmp_path / "out.png")
    return lambda source, *options: run(*capture, *options, written(tmp_path, WIDGET + source))


@pytest.mark.parametrize(("binding", "scale"), list(zip(BINDINGS, ("1", "2", "1.5"))))
def test_painters_shaders_sharing_forms_and_framebuffers(gpu, display, tmp_path, binding, scale):
    need_installed(binding)
    program, (ours, real) = PROGRAMS / "qt_features.py", (tmp_path / "ours", tmp_path / "real")
    variables = {"BINDING": binding, "QT_SCALE_FACTOR": scale}
    for folder in (ours, real):
        folder.mkdir()
    on_mesa = run(program, real, command=[sys.executable], DISPLAY=display, **variables)
    assert on_mesa.returncode == 0, on_mesa.stderr
    result = run("--headless", program, ours, **variables)
    assert result.returncode == 0 and "Warning" not in result.stderr and "Traceback" not in result.stderr, result.stderr
    names = ["blitted", "offscreen", "painted_between_gl", "shaded", "shared"] + ["old_widget"] * (binding == "PyQt5")
    assert picture(ours / "shared.png").shape[1] == 64 * float(scale)
    for name in names:
        expected = picture(real / f"{name}.png")
        assert len(np.unique(expected.reshape(-1, expected.shape[-1]), axis=0)) > 1, name
        assert differing(picture(ours / f"{name}.png"), expected) == 0, name


def test_a_capture_has_each_widget_of_the_window_in_its_place(run_qt, tmp_path):
    source = """
    window = QWidget()
    View((1, 0, 0), window).move(5, 5)
    View((0, 1, 0), window).move(35, 10)
    window.show()
    application.exec()
    """
    assert run_qt(source, "--frames", 1).returncode == 0
    expected = np.zeros((15, 50, 3), np.uint8)
    expected[:10, :20, 0] = expected[5:, 30:, 1] = 255
    assert np.array_equal(picture(tmp_path / "out.png")[..., :3], expected)


def test_a_graphics_view_mixes_its_items_with_gl(run_qt, tmp_path):
    source = """
    class Scene(QGraphicsScene):
        def drawBackground(self, painter, area):
            painter.beginNativePainting()
            glClearColor(0, 0, 1, 1)
            glClear(GL_COLOR_BUFFER_BIT)
            glRectf(0, 0, 10, 10)
            painter.endNativePainting()
    scene = Scene(0, 0, 40, 30)
    scene.addRect(5, 5, 10, 10, QPen(Qt.PenStyle.NoPen), QColor("red"))
    view = QGraphicsView(scene)
    view.setFrameStyle(0)
    view.setViewport(QOpenGLWidget())
    view.setFixedSize(40, 30)
    view.show()
    application.exec()
    """
    result = run_qt(source, "--frames", 1)
    assert result.returncode == 0, result.stderr
    expected = np.full((30, 40, 3), (0, 0, 255), np.uint8)
    expected[:10, :10], expected[5:15, 5:15] = 255, (255, 0, 0)
    assert np.array_equal(picture(tmp_path / "out.png")[..., :3], expected)


def test_a_shortcut_that_exits_keeps_the_capture_and_the_status(run_qt, tmp_path):
    source = """
    view = View((1, 1, 0))
    QShortcut(QKeySequence("Q"), view).activated.connect(lambda: sys.exit(3))
    view.show()
    application.exec()
    """
    assert run_qt(source, "--keys", "q").returncode == 3
    assert tuple(picture(tmp_path / "out.png")[0, 0]) == (255, 255, 0, 255)


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("view.color = None", "TypeError"),
        ("QTimer.singleShot(0, lambda: QOpenGLTimerQuery())", "QOpenGLTimerQuery is not supported"),
        ("QOpenGLShaderProgram().setPatchVertexCount(3)", "QOpenGLShaderProgram.setPatchVertexCount is not supported"),
    ],
)
def test_an_error_ends_the_program_with_its_cause_and_no_abort(run_qt, tmp_path, statement, message):
    result = run_qt(f"\n    view = View((1, 1, 0))\n    {statement}\n    view.show()\n    application.exec()")
    assert result.returncode == 1 and message in result.stderr.splitlines()[-1]
    assert not (tmp_path / "out.png").exists()


def test_every_gl_class_is_a_stand_in_or_only_holds_values(tmp_path):
    need_installed(*BINDINGS)
    source = """
    import qt_names
    for name, kind in sorted(vars(qt_names).items()):
        if "GL" in name and name.startswith("Q") and not kind.__module__.startswith("wgpu_renderer"):
            print(name)
    """
    values = {"QGL", "QGLFormat", "QOpenGLContextGroup", "QOpenGLDebugMessage", "QOpenGLFramebufferObjectFormat"}
    values |= {"QOpenGLPixelTransferOptions", "QOpenGLVersionProfile"}
    for binding in BINDINGS:
        result = run(written(tmp_path, source), BINDING=binding, PYTHONPATH=str(PROGRAMS))
        assert result.returncode == 0 and {"QOpenGLVersionProfile"} <= set(result.stdout.split()) <= values


def test_a_plain_window_takes_a_context_and_inherited_functions(gpu, tmp_path):
    need_installed("PySide6")
    source = """
    from PySide6.QtCore import QRect
    from PySide6.QtGui import *
    from PySide6.QtOpenGL import QOpenGLPaintDevice
    class Window(QWindow, QOpenGLFunctions):
        def __init__(self):
            QWindow.__init__(self)
            QOpenGLFunctions.__init__(self)
            self.setSurfaceType(QSurface.OpenGLSurface)
            self.context = QOpenGLContext(self)
            self.context.create()
        def exposeEvent(self, event):
            self.context.makeCurrent(self)
            self.initializeOpenGLFunctions()
            self.glClearColor(0, 1, 0, 1)
            self.glClear(GL_COLOR_BUFFER_BIT)
            self.glEnable(1234)
            print(self.glGetError() == GL_INVALID_ENUM)
            with QPainter(QOpenGLPaintDevice(self.size())) as painter:
                painter.fillRect(QRect(0, 0, 5, 4), QColor("red"))
            self.context.swapBuffers(self)
    application = QGuiApplication([])
    window = Window()
    window.resize(20, 10)
    window.show()
    application.exec()
    """
    result = run("--headless", "--frames", 1, "--capture", tmp_path / "out.png", written(tmp_path, source))
    assert (result.returncode, result.stdout) == (0, "True\n") and "Traceback" not in result.stderr, result.stderr
    expected = np.full((10, 20, 3), (0, 255, 0), np.uint8)
    expected[:4, :5] = 255, 0, 0
    assert np.array_equal(picture(tmp_path / "out.png")[..., :3], expected)


@pytest.mark.parametrize("binding", BINDINGS)
def test_a_mixin_after_a_gl_class_is_initialised(tmp_path, binding):
    need_installed(binding)
    source = """
    from qt_names import *
    class Mixin:
        def __init__(self, tag=None, **rest):
            super().__init__(**rest)
            self.tag = tag
    application = QApplication([])
    for base in filter(None, (QOpenGLWidget, QOpenGLWindow, globals().get("QGLWidget"))):
        class View(base, Mixin):
            def __init__(self, **keywords):
                super().__init__(**keywords)
        assert (View().tag, View(tag=3).tag) == (None, 3), base
    """
    result = run("--headless", written(tmp_path, source), BINDING=binding, PYTHONPATH=str(PROGRAMS))
    assert result.returncode == 0, result.stderr
