"""Code under test that has a window of its own, and whole programs."""

import pytest

from wgpu_renderer import InputError
from wgpu_renderer.testing import run_program

OWN_WINDOWS = """
import pytest, wgpu_renderer
wgpu_renderer.install()
from OpenGL.GL import *
from OpenGL.GLUT import *

def draw():
    glClear(GL_COLOR_BUFFER_BIT); glTranslatef(0.5, 0, 0); glColor3f(1, 0, 0); glRectf(-0.5, -1, 0.5, 1)

def check(context, size):
    frame = context.capture()
    assert frame.size == size and frame.color[4, :, 0].tolist() == [0] * (size[0] // 2) + [255] * (size[0] // 2)

@pytest.mark.parametrize("mode", [GLUT_DOUBLE, GLUT_SINGLE])
@pytest.mark.parametrize("ending", [glutSwapBuffers, glutMainLoop, int])
def test_glut(gl_context, mode, ending):
    glutInit(); glutInitDisplayMode(mode); glutInitWindowSize(32, 16); glutCreateWindow(b"")
    glutDisplayFunc(lambda: (draw(), glutSwapBuffers()))
    if ending is not glutMainLoop:
        draw()
    ending()
    check(gl_context, (32, 16))

@pytest.mark.parametrize("quits", [False, False, True])
def test_pygame(gl_context, quits):
    import pygame
    pygame.init(); pygame.display.set_mode((24, 16), pygame.OPENGL | pygame.DOUBLEBUF); draw(); pygame.display.flip()
    glClear(GL_COLOR_BUFFER_BIT)
    if quits:
        pygame.quit()
    check(gl_context, (24, 16))

def test_glfw(gl_context):
    import glfw
    glfw.init(); window = glfw.create_window(20, 16, "", None, None); glfw.make_context_current(window)
    draw(); glfw.swap_buffers(window); glfw.terminate()
    check(gl_context, (20, 16))
    gl_context.make_current()
    assert gl_context.capture().size == (256, 256)

def test_qt(gl_context):
    from PyQt6.QtOpenGLWidgets import QOpenGLWidget
    from PyQt6.QtWidgets import QApplication
    class Widget(QOpenGLWidget):
        def paintGL(self):
            glLoadIdentity(); draw()
    application, widget = QApplication([]), Widget()
    widget.resize(28, 16); widget.show(); application.processEvents()
    check(gl_context, (28, 16))

def test_callbacks_that_end_in_a_swap(gl_context):
    import glfw, pygame
    draw(); glutSwapBuffers(); pygame.display.flip(); glfw.swap_buffers(None); glutPostRedisplay()
    check(gl_context, (glutGet(GLUT_WINDOW_WIDTH), 256))
"""


def test_the_fixture_shows_the_window_that_the_test_opened(gpu, pytester, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    pytester.makepyfile(test_user=OWN_WINDOWS)
    pytester.runpytest_subprocess("-p", "wgpu_renderer.pytest_plugin", timeout=300).assert_outcomes(passed=12)


SUBMISSION = """
import sys
from OpenGL.GL import *
from OpenGL.GLUT import *
levels = [int(open("level.txt").read()), 0, int(sys.argv[1])]
def display():
    levels[0] += 1
    glClearColor(*(level / 255 for level in levels), 0); glClear(GL_COLOR_BUFFER_BIT); glutSwapBuffers()
    glutPostRedisplay()
def key(key, x, y):
    levels[1] = ord(key); print('got', key)
glutInit(); glutInitDisplayMode(GLUT_DOUBLE); glutInitWindowSize(8, 6); glutCreateWindow(b"")
glutDisplayFunc(display); glutKeyboardFunc(key); glutMainLoop()
"""


def test_a_program_gives_each_frame_with_its_keys_and_arguments(gpu, tmp_path, capsys):
    for name, text in {"main.py": SUBMISSION, "level.txt": "10", "copy.py": "raise SystemExit(3)"}.items():
        (tmp_path / name).write_text(text)
    frames = run_program(tmp_path / "main.py", 3, keys="a", args=[7], shading="phong")
    assert [frame.color[0, 0, 0] for frame in frames] == [11, 12, 13]
    assert frames[-1].size == (8, 6) and frames[-1].color[0, 0].tolist() == [13, ord("a"), 7, 255]
    assert "got b'a'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("source", "timeout", "complaint"),
    [
        ("1 / 0", 60, "(?s)failed with status 1.*ZeroDivisionError"),
        ("print('no window')", 60, "ended, after 0 of 1 frames\nno window"),
        ("input()", 60, "EOFError"),
        ("while True: pass", 0.5, "took more than 0.5 s"),
    ],
)
def test_a_program_that_goes_wrong_fails_with_its_output(tmp_path, source, timeout, complaint):
    (tmp_path / "main.py").write_text(source)
    with pytest.raises(AssertionError, match=complaint):
        run_program(tmp_path / "main.py", timeout=timeout)


def test_wrong_arguments_are_named(tmp_path):
    with pytest.raises(InputError, match="no such program"):
        run_program(tmp_path / "main.py")
    for name, value in {"shading": "fong", "shadng": "flat", "keys": ["a"], "args": "7"}.items():
        with pytest.raises(InputError, match=name):
            run_program(__file__, **{name: value})
    with pytest.raises(InputError, match="not a key"):
        run_program(__file__, keys="{lfet}")
