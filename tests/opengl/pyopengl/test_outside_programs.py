"""Habits that other people's programs and PyOpenGL's own tests showed. Mesa gives the right answers."""

from ctypes import byref

import numpy as np
import pytest

from wgpu_renderer import gl, glu, offscreen
from wgpu_renderer.opengl.pyopengl import vbo

CASES = {
    "typed pointers of bytes, and of nothing": """
        glVertexPointerb([[2, 3], [4, 5]])
        note([glGetIntegerv(name) for name in (GL_VERTEX_ARRAY_TYPE, GL_VERTEX_ARRAY_SIZE)])
        for point in glVertexPointerf, glTexCoordPointerd, glColorPointerd, glNormalPointerd: point(None)
        note([glGetIntegerv(name) for name in (GL_VERTEX_ARRAY_SIZE, GL_TEXTURE_COORD_ARRAY_SIZE, GL_COLOR_ARRAY_SIZE)])
    """,
    "an error has the call's arguments": """
        try: glNormalPointer(GL_FLOAT, -4, None)
        except GLError as error: note(error.cArgs, error.pyArgs)
    """,
    "a plain variable where C has a pointer": """
        glBindTexture(GL_TEXTURE_2D, glGenTextures(1, 0)); glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1, 0))
        note(glGetIntegerv(GL_TEXTURE_BINDING_2D), glGetIntegerv(GL_ARRAY_BUFFER_BINDING))
        glGetIntegerv(GL_MATRIX_MODE, 0)
    """,
    "void and its like": "note(void, sizeof(size_t), sizeof(int32_t), sizeof(int64_t), GLboolean(2).value)",
    "asking for a part of GL": "note(bool(glInitGl15VERSION()))",
    "a wrong multi-draw draws nothing": """
        glEnableClientState(GL_VERTEX_ARRAY); glVertexPointerf([(-1, -1), (3, -1), (-1, 3)])
        attempt(glMultiDrawArrays, GL_TRIANGLES, [0, 0], [3, -3], 2); attempt(glMultiDrawArrays, 99, [0], [3], 0)
        note(glReadPixels(5, 5, 1, 1, GL_RGB, GL_UNSIGNED_BYTE))
    """,
}


@pytest.mark.parametrize("name", CASES)
def test_as_pyopengl_on_mesa(mesa, name):
    mesa.values(CASES[name])


@pytest.fixture
def context(gpu):
    with offscreen(64, 64) as made:
        yield made


def test_a_multi_draw_that_would_read_past_an_array_draws_nothing(context):
    gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
    gl.glVertexPointerf([(-1, -1), (3, -1), (-1, 3)])
    with pytest.raises(gl.GLError, match="past the end"):
        gl.glMultiDrawArrays(gl.GL_TRIANGLES, [0, 1], [3, 3], 2)
    with pytest.raises(gl.GLError, match="past the end"):
        gl.glMultiDrawElements(gl.GL_TRIANGLES, [3, 3], gl.GL_UNSIGNED_INT, [[0, 1, 2], [0, 1, 3]], 2)
    assert not context.capture().color.any()


def test_a_unit_with_no_coordinates_has_no_matrix_to_ask_for(context):
    gl.glActiveTexture(gl.GL_TEXTURE0 + gl.glGetIntegerv(gl.GL_MAX_TEXTURE_COORDS))
    with pytest.raises(gl.GLError, match="have coordinates"):
        gl.glGetFloatv(gl.GL_TEXTURE_MATRIX)


def test_the_c_form_of_nurbs_takes_byref(context):
    knots, points = (gl.GLfloat * 4)(0, 0, 1, 1), (gl.GLfloat * 6)(-1, 0.01, 0, 1, 0.01, 0)
    nurbs = glu.gluNewNurbsRenderer()
    glu.gluBeginCurve(nurbs)
    glu.gluNurbsCurve(nurbs, 4, byref(knots), 3, byref(points), 2, gl.GL_MAP1_VERTEX_3)
    glu.gluEndCurve(nurbs)
    assert context.capture().color[31, 1:-1].all()


def test_a_vbo_has_numbers_for_its_names_and_an_implementation(context):
    assert vbo.get_implementation().glGenBuffers is gl.glGenBuffers
    gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
    with vbo.VBO(np.zeros((3, 2), "f4")) as corners:
        gl.glVertexPointerf(corners)
        gl.glBufferSubData(corners.target, 0, np.float32([(-1, -1), (3, -1), (-1, 3)]))
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)
    assert context.capture().color.all()
