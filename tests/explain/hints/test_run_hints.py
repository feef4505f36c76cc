"""`run --hints` in each kind of window, and the line that points to it."""

import shutil

import pytest

from hosting import PROGRAMS, picture, run, written
from mistakes import spelled
from needs import need_programs
from toolkits import hosted, python_for

GLUT = """
def display():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT); glLoadIdentity(); glTranslatef(0, 0, {z})
    glutSolidTeapot(1)
    {end}
glutInit(); glutInitDisplayMode({mode}); glutInitWindowSize(64, 64); glutCreateWindow(b"")
glMatrixMode(GL_PROJECTION); gluPerspective(45, 1, 0.1, 50); glMatrixMode(GL_MODELVIEW)
for switch in (GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0): glEnable(switch)
glutDisplayFunc(display); glutMainLoop()
"""
PYGAME = """
import pygame
pygame.display.set_mode((64, 64), pygame.OPENGL | pygame.DOUBLEBUF)
for _ in range(20):
    pygame.event.get(); glClear(GL_COLOR_BUFFER_BIT); glRectf(0, 0, 1, 1)
    <<glFlush()|pygame.display.flip()>>
pygame.quit()
"""
GLFW = """
import glfw
glfw.init(); window = glfw.create_window(64, 64, "", None, None); glfw.make_context_current(window)
for _ in range(3):
    glClear(GL_COLOR_BUFFER_BIT); glRectf(0, 0, 1, 1)
    <<glfw.swap_buffers|glfw.swap_buffers(window)>>
"""


def glut(z=-5, end="glutSwapBuffers()", mode="GLUT_DOUBLE | GLUT_DEPTH"):
    return GLUT.format(z=z, end=end, mode=mode)


CASES = {
    "not-presented double": glut(end="<<glFlush()|glutSwapBuffers()>>"),
    "not-presented single": glut(end="<<pass|glFlush()>>", mode="GLUT_DEPTH"),
    "not-presented pygame": PYGAME,
    "not-presented glfw": GLFW,
    "no-depth-buffer": glut(mode="GLUT_DOUBLE<<| | GLUT_DEPTH>>"),
}


def hints_of(result):
    assert result.returncode == 0, result.stderr
    return [line.split(": ")[:2] for line in result.stderr.splitlines() if "hint" in line]


@pytest.mark.parametrize("case", CASES)
def test_a_mistake_with_the_window(case, tmp_path):
    wrong, mended = (
        hints_of(run("--hints", "--headless", "--frames", 3, written(tmp_path, spelled(CASES[case], each))))
        for each in (False, True)
    )
    assert wrong == [[f"program.py:{7 if 'glut' in CASES[case] else 8}", f"hint[{case.split()[0]}]"]]
    assert mended == []


def test_the_cure_names_the_toolkit_s_own_call(tmp_path):
    source = spelled(CASES["not-presented double"], False).replace("glFlush()", "next(turns, glutLeaveMainLoop)()")
    (line,) = (
        each
        for each in run(
            "--hints", "--headless", written(tmp_path, "turns = iter([glutPostRedisplay] * 12)\n" + source)
        ).stderr.splitlines()
        if "hint" in each
    )
    assert "glutSwapBuffers()" in line


@pytest.mark.parametrize("case", [("PyQt5", "with_qt.py", "QOpenGLWidget"), ("tk", "with_tk.py")], ids=str)
def test_a_widget_gets_the_one_hint_that_is_true(case, tmp_path):
    need_programs("Xvfb")
    (python, variables), folder = python_for(case[0], tmp_path), shutil.copytree(PROGRAMS, tmp_path / "programs")
    scene = folder / "lit_scene.py"
    scene.write_text(scene.read_text().replace("glTranslate(0, 0, -5)", "glTranslate(0, 0, 5)"))
    words = "--hints", "--headless", "--frames", 1, folder / case[1], *case[2:]
    assert [name for _, name in hints_of(run(*words, command=hosted(python), **variables))] == ["hint[outside-view]"]


@pytest.mark.parametrize("source", [glut(z=5), glut(end="pass")])
def test_a_blank_window_points_to_hints(source, tmp_path):
    (line,) = run("--headless", "--frames", 3, written(tmp_path, source)).stderr.splitlines()
    assert "blank" in line and "--hints" in line


def test_a_sound_program_is_quiet_and_looks_the_same_either_way(tmp_path):
    program = written(tmp_path, glut())
    for name, flags in {"plain.png": [], "hinted.png": ["--hints"]}.items():
        assert run(*flags, "--headless", "--frames", 1, "--capture", tmp_path / name, program).stderr == ""
    assert (picture(tmp_path / "plain.png") == picture(tmp_path / "hinted.png")).all()


def test_the_manual_shows_what_its_example_prints():
    docs = PROGRAMS.parents[2] / "docs"
    printed = run("--hints", "--headless", docs / "examples" / "black_window.py").stderr
    assert "hint[" in printed and f"black_window.py\n{printed}```" in (docs / "hints.md").read_text()
