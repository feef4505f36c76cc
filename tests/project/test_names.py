"""Our names against PyOpenGL's, and the files that are made from them."""

import importlib.util
import subprocess
import sys

import pytest

import make_coverage
import make_stubs
from make_coverage import LATER, ours, parts
from needs import lacking, need_module
from pyopengl_survey import LIBRARIES, survey
from wgpu_renderer import UnsupportedError


@pytest.fixture(autouse=True)
def pyopengl():
    if importlib.util.find_spec("OpenGL") is None:
        lacking("PyOpenGL")


@pytest.mark.parametrize("library", LIBRARIES)
def test_constants_are_equal(library):
    theirs = survey()[library]["constants"]
    assert len(theirs) > 100
    if library == "GL":
        theirs = theirs | {"GL_TIMEOUT_IGNORED": -1}  # all 64 bits, which PyOpenGL has had right since 4.0
    assert {name: ours(library).get(name) for name in theirs} == theirs


@pytest.mark.parametrize("library", LIBRARIES)
def test_every_function_exists(library):
    assert [name for name in survey()[library]["functions"] if not callable(ours(library).get(name))] == []


def test_all_of_opengl_1_and_glu_works():
    for title, functions in parts().items():
        if title.startswith(("OpenGL 1", "PyOpenGL")) or title == "GLU":
            assert functions
            assert [function for function in functions if not function] == [], title


def test_only_later_functions_refuse_as_later():
    for title, functions in parts().items():
        for function in (function for function in functions if not function):
            with pytest.raises(UnsupportedError, match=rf"^{function.__name__} \w+ \w+") as caught:
                function()
            if "implements OpenGL 2.1 and most of 3.3" in str(caught.value):
                assert title == LATER or title.startswith("OpenGL 3."), caught.value


def test_the_coverage_table_is_current():
    assert make_coverage.PAGE.read_text(encoding="utf-8") == make_coverage.page(), "run tools/make_coverage.py"


@pytest.mark.parametrize("module", make_stubs.MODULES)
def test_the_stubs_are_current(module):
    stored = (make_stubs.PACKAGE / f"{module}.pyi").read_text(encoding="utf-8")
    assert stored.splitlines() == make_stubs.stub(module).splitlines(), "run tools/make_stubs.py"


PROGRAM = """
import sys

import numpy as np

import wgpu_renderer as wr
from wgpu_renderer.gl import *
from wgpu_renderer.glu import *
from wgpu_renderer.glut import *


def display() -> None:
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glColor3f(1, 0.5, np.float32(0))
    glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat * 4)(1, 1, 1, 0))
    glBindTexture(GL_TEXTURE_2D, GLuint(1))
    gluPerspective(45, 4 / 3, 1, 10)
    gluSphere(gluNewQuadric(), 1, 16, 8)
    glutBitmapString(GLUT_BITMAP_9_BY_15, b"text")
    if len(sys.argv) > 1:
        glVertex3f(1, 2)  # wrong
        glVertx2f(1, 2)  # wrong
        glRotatef("90", 0, 0, 1)  # wrong


glutInit(sys.argv)
glutCreateWindow(b"title")
glutDisplayFunc(display)
with wr.offscreen(8, 8) as context:
    context.capture().save("out.png")
"""


def test_mypy_finds_only_the_real_faults_of_a_star_import_program(tmp_path):
    need_module("mypy")
    (tmp_path / "program.py").write_text(PROGRAM)
    (tmp_path / "mypy.ini").write_text(f"[mypy]\nmypy_path = {make_stubs.PACKAGE.parent}\nfollow_imports = silent\n")
    report = subprocess.run([sys.executable, "-m", "mypy", "program.py"], cwd=tmp_path, capture_output=True, text=True)
    found = [int(line.split(":")[1]) for line in report.stdout.splitlines() if ": error:" in line]
    wrong = [number for number, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")]
    assert found == wrong, report.stdout + report.stderr
