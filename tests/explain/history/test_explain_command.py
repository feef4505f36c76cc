"""`wgpu-renderer explain`, and Ctrl-click under `run --hints`."""

import json
import sys

import pytest

import wgpu_renderer as wr
from hosting import COMMAND, OnScreen, eventually, run, written
from needs import need_programs
from toolkits import hosted, python_for
from wgpu_renderer.cli import main

EXPLAIN = [*COMMAND[:-1], "explain"]
DRAW = """
import sys
frame, green = 0, 0.0
def draw():
    global frame
    frame += 1
    glViewport(0, 0, 64, 64); glClear(GL_COLOR_BUFFER_BIT)
    glColor3f(min(0.2 * frame, 1), green, len(sys.argv) > 1); glRectf(-1, 0, 0, 1)
    print("drew")
"""
LOOPS = {
    "glut": """
def key(*_):
    global green
    green = 1.0
glutInit(); glutInitDisplayMode(GLUT_DOUBLE); glutInitWindowSize(64, 64); glutCreateWindow(b"wall")
glutDisplayFunc(lambda: (draw(), glutSwapBuffers(), glutPostRedisplay())); glutKeyboardFunc(key); glutMainLoop()
""",
    "pygame": """
import pygame
pygame.init(); pygame.display.set_mode((64, 64), pygame.OPENGL | pygame.DOUBLEBUF)
draw(); pygame.display.flip()
while True: pygame.event.wait()
""",
    "glfw": """
import glfw
glfw.init(); window = glfw.create_window(64, 64, "wall", None, None); glfw.make_context_current(window)
draw(); glfw.swap_buffers(window)
while True: glfw.wait_events()
""",
    "tk": """
import tkinter, pyopengltk
class Wall(pyopengltk.OpenGLFrame):
    def initgl(self): pass
    def redraw(self): draw()
root = tkinter.Tk(); root.title("wall"); Wall(root, width=64, height=64).pack(); root.mainloop()
""",
    "PyQt5": """
from PyQt5 import QtWidgets
class Wall(QtWidgets.QOpenGLWidget):
    def paintGL(self): draw()
app = QtWidgets.QApplication([]); wall = Wall(); wall.setWindowTitle("wall"); wall.resize(64, 64)
wall.show(); app.exec()
""",
    "wx": """
import wx, wx.glcanvas
app = wx.App(); top = wx.Frame(None, title="wall"); top.SetClientSize(64, 64)
canvas = wx.glcanvas.GLCanvas(top); context = wx.glcanvas.GLContext(canvas)
canvas.Bind(wx.EVT_PAINT, lambda event: (canvas.SetCurrent(context), draw(), canvas.SwapBuffers()))
top.Show(); app.MainLoop()
""",
}


def test_a_programs_frame_with_its_keys_and_arguments(gpu, tmp_path):
    program = written(tmp_path, DRAW + LOOPS["glut"], "wall.py")
    done = run("--pixel", "10,5", "--json", "--frames", 4, "--keys", "g", program, "--blue", command=EXPLAIN)
    told = json.loads(done.stdout)
    assert done.returncode == 0 and "drew" in done.stderr and told["pixel"] == [10, 5]
    (fragment,) = told["fragments"]
    assert (fragment["source"], fragment["outcome"], fragment["depth"]) == ("wall.py:11", "drawn", 0.5)
    assert told["color"] == fragment["color_after"] == pytest.approx([0.8, 1, 1, 1])


@pytest.mark.parametrize(
    ("source", "message"), [(DRAW + LOOPS["glut"], "64,5 is outside the picture of 64x64"), ("", "presented no frame")]
)
def test_a_program_without_that_pixel_fails(gpu, tmp_path, source, message):
    done = run("--pixel", "64,5", written(tmp_path, source), command=EXPLAIN)
    assert (done.returncode, done.stdout) == (1, "") and message in done.stderr and "Traceback" not in done.stderr


def test_options_may_follow_a_scene(gpu, capsys):
    assert main(["explain", "lit-sphere", "--pixel", "30,20", "--size", "64x48", "--shading", "flat"]) == 0
    expected = wr.pixel_history(wr.load("lit-sphere"), 30, 20, size=(64, 48), shading="flat")
    assert capsys.readouterr().out == f"{expected}\n"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("room", "--pixel X,Y is needed"),
        ("--pixel 3 room", "not a column and a row"),
        ("--pixel 1,1 --frames 2 room", "--frames is for programs"),
        ("--pixel 1,1 --size 9x9 a.py", "--size is for scenes"),
        ("--pixel 1,1 room teapots", "unrecognized arguments: teapots"),
    ],
)
def test_wrong_usage(capsys, words, message):
    with pytest.raises(SystemExit, match="2"):
        main(["explain", *words.split()])
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("toolkit", LOOPS)
def test_ctrl_click_under_hints_prints_the_history(gpu, display, tmp_path, toolkit):
    need_programs("xdotool")
    python, variables = (sys.executable, {}) if toolkit in ("glut", "pygame", "glfw") else python_for(toolkit, tmp_path)
    program = written(tmp_path, DRAW + LOOPS[toolkit], "wall.py")
    with OnScreen(display, tmp_path / "log", "--hints", program, command=hosted(python), **variables) as window:
        window.prints("drew")
        window.find("wall" if toolkit == "tk" else None)
        eventually(lambda: window.screenshot(64, 64)[5, 10, 0] > 40, "the picture")
        window.do("mousemove", "--window", window.id, 12, 7, "click", 1, "sleep", 0.6)
        window.do("mousemove", "--window", window.id, 10, 5, "keydown", "ctrl", "click", 1, "keyup", "ctrl")
        eventually(lambda: "wall.py:11  triangle" in window.output, "the history")
        assert "pixel 10,5 is" in window.output and "pixel 12,7" not in window.output
