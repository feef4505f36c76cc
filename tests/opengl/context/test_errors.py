import ctypes
import sys
import types

import numpy as np
import pytest

from wgpu_renderer import gl, offscreen
from wgpu_renderer.errors import RendererError
from wgpu_renderer.gl import *

MISTAKES = """
    glEnable, 5; glDisable, GL_LIGHT0 + 8; glIsEnabled, GL_LINE_WIDTH; glEnd; glMatrixMode, GL_FOG
    glPopMatrix; glPopAttrib; glPopClientAttrib; glEndList; glNewList, 0, GL_COMPILE; glNewList, 1, GL_FOG
    glLineWidth, 0; glPointSize, -1; glViewport, 0, 0, -1, 4; glScissor, 0, 0, 4, -1; glClear, 1; glShadeModel, GL_FILL
    glFrustum, 0, 1, 0, 1, 0, 9; glOrtho, 0, 0, 0, 1, 0, 1; glCullFace, GL_CW; glFrontFace, GL_FRONT; glDepthFunc, 1
    glLightf, GL_LIGHT0, GL_SPOT_CUTOFF, 91; glLightf, GL_LIGHT0, GL_SPOT_EXPONENT, 129
    glLightf, GL_FOG, GL_SPOT_CUTOFF, 9
    glLightf, GL_LIGHT0, GL_LINEAR_ATTENUATION, -1; glMaterialf, GL_FRONT, GL_SHININESS, 129; glLightModeli, GL_FOG, 1
    glMaterialfv, GL_LEFT, GL_DIFFUSE, (1, 1, 1, 1); glColorMaterial, GL_FRONT, GL_SHININESS; glFogf, GL_FOG_DENSITY, -1
    glFogi, GL_FOG_MODE, GL_NEAREST; glBlendFunc, GL_ONE, GL_FOG; glBlendEquation, GL_ONE
    glStencilOp, GL_KEEP, 3, GL_KEEP
    glAlphaFunc, 0, 0; glPolygonMode, GL_FRONT, GL_FLAT; glHint, GL_FOG, GL_NICEST; glDrawBuffer, GL_AUX0; glLogicOp, 0
    glActiveTexture, 0; glClipPlane, GL_LIGHT0, (0, 0, 0, 0); glDrawArrays, GL_POINTS, 0, -1; glDrawArrays, 99, 0, 1
    glVertexPointer, 5, GL_FLOAT, 0, None; glVertexPointer, 3, GL_FLOAT, -4, None; glEnableClientState, GL_FOG
    glBufferData, GL_ARRAY_BUFFER, 4, None, GL_STATIC_DRAW; glBindBuffer, GL_FOG, 1
    glGenLists, -1; glDeleteLists, 1, -1
    glRenderMode, GL_SELECT; glEndQuery, GL_SAMPLES_PASSED; glAccum, GL_FOG, 1; glInterleavedArrays, GL_FOG, 0, None
    glVertex3fv, (1, 2); glColor4fv, (1, 2, 3); glTranslatef, None, 0, 0; glEnable, 1.5; glVertex2f, "a", 1
    glViewport, 0, 0, 1.5, 2; glColor3f, 1, 0, 0, 1; glLoadMatrixf, (1, 2, 3)
"""


@pytest.mark.parametrize("line", MISTAKES.strip().splitlines(), ids=lambda line: line.split(",")[0].strip())
def test_mistakes_raise_what_pyopengl_raises(mesa, line):
    mesa.values("\n".join(f"note({each.strip()!r}); attempt({each})" for each in line.split(";")))


def test_an_error_between_begin_and_end_is_raised_by_end(mesa):
    mesa.values("""
        glBegin(GL_POINTS); attempt(glEnable, GL_FOG); attempt(glTranslatef, 1, 0, 0); attempt(glEnd)
        note(glIsEnabled(GL_FOG), glGetFloatv(GL_MODELVIEW_MATRIX), glGetError())
    """)


def test_an_error_in_a_list_is_raised_when_it_runs_and_the_rest_runs_too(mesa):
    mesa.values("""
        glNewList(1, GL_COMPILE); attempt(glLineWidth, -1); glPointSize(4)
        attempt(glNewList, 2, GL_COMPILE); glEndList()
        attempt(glCallList, 1); note(glGetFloatv(GL_POINT_SIZE))
    """)


def test_stacks_overflow_where_mesas_do(mesa):
    mesa.values("""
        for mode in GL_MODELVIEW, GL_PROJECTION, GL_TEXTURE:
            glMatrixMode(mode)
            for _ in range(33): attempt(glPushMatrix)
        for _ in range(17): attempt(glPushAttrib, GL_LINE_BIT)
    """)


@pytest.fixture
def context(gpu):
    with offscreen(16, 16) as made:
        yield made


def test_without_error_checking_the_first_error_waits_for_glgeterror(context, monkeypatch):
    monkeypatch.setitem(sys.modules, "OpenGL", types.SimpleNamespace(ERROR_CHECKING=False))
    glLineWidth(-1)
    glEnable(5)
    assert [glGetError(), glGetError(), glGetFloatv(GL_LINE_WIDTH)] == [GL_INVALID_VALUE, GL_NO_ERROR, 1]


def test_an_error_names_the_call_and_the_cause(context):
    with pytest.raises(GLError, match=r"glLightf: invalid value.*cutoff 91") as caught:
        glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91)
    assert (caught.value.err, caught.value.description, caught.value.baseOperation) == (
        1281,
        b"invalid value",
        glLightf,
    )


@pytest.mark.parametrize("name", ["glDispatchCompute", "glBeginTransformFeedback", "glPatchParameteri"])
def test_later_functions_test_false_and_say_why(name):
    assert not getattr(gl, name) and glBegin
    with pytest.raises(RendererError, match=f"{name} is .*not support"):
        getattr(gl, name)(1)


def test_later_switches_are_named_unless_they_change_nothing(context):
    glEnable(GL_PROGRAM_POINT_SIZE)
    glDisable(GL_RASTERIZER_DISCARD)
    assert (glIsEnabled(GL_PROGRAM_POINT_SIZE), glIsEnabled(GL_RASTERIZER_DISCARD)) == (1, 0)
    with pytest.raises(RendererError, match="GL_RASTERIZER_DISCARD is not supported"):
        glEnable(GL_RASTERIZER_DISCARD)


def test_nothing_is_read_past_an_array(context):
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(3, GL_FLOAT, 0, np.zeros((4, 3), "f4"))
    for call in (
        lambda: glDrawArrays(GL_POINTS, 2, 3),
        lambda: glDrawElements(GL_POINTS, 2, GL_UNSIGNED_INT, [0, 4]),
        lambda: glDrawElements(GL_POINTS, 3, GL_UNSIGNED_INT, [0, 1]),
        lambda: glArrayElement(4),
    ):
        with pytest.raises(GLError, match="past the end"):
            call()
    for pointer in (None, ctypes.c_void_p(12), ctypes.c_void_p(1 << 62)):
        glVertexPointer(3, GL_FLOAT, 0, pointer)
        with pytest.raises(GLError, match="buffer object"):
            glDrawArrays(GL_POINTS, 0, 3)


def test_a_list_that_calls_itself_twice_ends(context):
    glNewList(1, GL_COMPILE)
    glCallList(1)
    glCallList(1)
    glEndList()
    with pytest.raises(GLError, match="without end"):
        glCallList(1)
