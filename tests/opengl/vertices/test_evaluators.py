import math

import numpy as np
import pytest

import wgpu_renderer as wr
from against_mesa import on_ours
from glu_snippets import CAMERA, FEEDBACK, LIT, TEXTURE, snippet
from wgpu_renderer import gl
from wgpu_renderer.errors import LimitError
from wgpu_renderer.opengl.context.context import current

MAPS = """
random = np.random.default_rng(3).random
net = np.array([[(i / 1.5 - 1, j - 1, random() - 0.5) for j in range(3)] for i in range(4)])
weighted = np.dstack([net, np.ones((4, 3))]) * (0.6 + random((4, 3, 1)))
glMapGrid1f(5, 0.2, 0.9); glMapGrid2f(6, 0, 1, 5, 1, 3)
glMap1f(GL_MAP1_VERTEX_3, 0, 1, net[:, 0]); glEnable(GL_MAP1_VERTEX_3)
glMap2d(GL_MAP2_VERTEX_3, 0, 1, 1, 3, net); glEnable(GL_MAP2_VERTEX_3)
"""
DRAWS = """
def one_by_one():
    glBegin(GL_POINTS)
    glEvalCoord1f(0.3); glEvalCoord1dv([1.1]); glEvalPoint1(2)
    glEvalCoord2d(0.3, 1.2); glEvalCoord2fv((0.9, 2.5)); glEvalPoint2(6, -1)
    glEnd()

for mode in (GL_POINT, GL_LINE):
    note(vertices(lambda: glEvalMesh1(mode, -1, 4)))
for mode in (GL_POINT, GL_LINE, GL_FILL):
    note(vertices(lambda: glEvalMesh2(mode, 1, 6, 0, 3)), vertices(lambda: glEvalMesh2(mode, 3, 2, 0, 3)))
# Mesa's surfaces change the current normal, so the curve's points would show that.
note(vertices(one_by_one)[3:], vertices(one_by_one)[:3, :3])
"""


@pytest.mark.parametrize(
    "state",
    [
        "glEnable(GL_AUTO_NORMAL); show_normals()",
        "glMap2f(GL_MAP2_VERTEX_4, 1, 0, 1, 3, weighted); glEnable(GL_MAP2_VERTEX_4); "
        "glEnable(GL_AUTO_NORMAL); show_normals()",
        "glMap2f(GL_MAP2_NORMAL, 0, 2, 0, 3, random((2, 5, 3))); glEnable(GL_MAP2_NORMAL); show_normals()",
        "glMap2f(GL_MAP2_TEXTURE_COORD_2, 0, 1, 0, 1, random((2, 1, 2))); glEnable(GL_MAP2_TEXTURE_COORD_2); "
        "glEnable(GL_MAP2_TEXTURE_COORD_1)",
        "glMap1f(GL_MAP1_TEXTURE_COORD_1, 0, 1, random((3, 4))); glEnable(GL_MAP1_TEXTURE_COORD_1)",
    ],
    ids=["auto normal", "rational", "normal map", "two texture maps", "wide rows"],
)
def test_vertices(mesa, state):
    mesa.values(snippet(FEEDBACK, TEXTURE, MAPS, state, DRAWS), 1e-4)


def test_a_flat_shaded_mesh_with_a_colour_map_in_a_list(mesa):
    source = """
        glNewList(1, GL_COMPILE)
        glMap2f(GL_MAP2_COLOR_4, 0, 1, 1, 3, random((2, 2, 4))); glEvalMesh2(GL_FILL, 0, 6, 0, 5)
        glEndList()
        glEnable(GL_MAP2_COLOR_4); glEnable(GL_AUTO_NORMAL); glEnable(GL_COLOR_MATERIAL); glShadeModel(GL_FLAT)
        glCallList(1); note(glGetFloatv(GL_CURRENT_COLOR))
    """
    mesa.same(snippet(LIT, MAPS, source))


def test_points_in_a_list_leave_the_current_colour_alone(gpu):
    """Section 5.1 says so. Mesa changes it."""
    source = """
        glMap1f(GL_MAP1_COLOR_4, 0, 1, random((3, 4))); glEnable(GL_MAP1_COLOR_4)
        glNewList(1, GL_COMPILE); glBegin(GL_POLYGON)
        for i in range(3):
            glEvalPoint1(2 * i)
        glVertex3f(0, 1, 0); glEnd(); glEndList()
        glColor3f(0, 1, 0); glCallList(1); note(glGetFloatv(GL_CURRENT_COLOR).tolist())
    """
    picture, notes = on_ours(snippet(CAMERA, MAPS, source))
    assert notes == [[0, 1, 0, 1]]
    assert picture[..., 0].max() > 20 and picture[..., 1].max() > 240


def test_queries_attributes_and_errors(mesa):
    source = """
        glPushAttrib(GL_EVAL_BIT)
        glMapGrid2d(2, 3, 4, 5, 6, 7); glDisable(GL_MAP1_VERTEX_3); glEnable(GL_AUTO_NORMAL)
        glMap1d(GL_MAP1_NORMAL, 2, 5, net[0] * 9)
        glPopAttrib()
        for name in (GL_MAP1_GRID_DOMAIN, GL_MAP1_GRID_SEGMENTS, GL_MAP2_GRID_DOMAIN, GL_MAP2_GRID_SEGMENTS):
            note(glGetFloatv(name))
        note(glIsEnabled(GL_MAP1_VERTEX_3), glIsEnabled(GL_AUTO_NORMAL), glGetIntegerv(GL_MAX_EVAL_ORDER))
        for target in (GL_MAP1_NORMAL, GL_MAP2_VERTEX_3, GL_MAP2_COLOR_4, GL_MAP1_TEXTURE_COORD_4, GL_MAP1_INDEX):
            for query in (GL_COEFF, GL_ORDER, GL_DOMAIN):
                for function, kind in ((glGetMapfv, "f"), (glGetMapdv, "d"), (glGetMapiv, "i")):
                    out = np.zeros(40, kind)
                    note(function(target, query, out), out)
        attempt(glGetMapfv, GL_MAP1_NORMAL, GL_LINE, np.zeros(9, "f"))
        attempt(glMap1f, GL_MAP2_VERTEX_3, 0, 1, net[0]); attempt(glMap1f, GL_MAP1_VERTEX_3, 1, 1, net[0])
        attempt(glMap1f, GL_MAP1_VERTEX_4, 0, 1, net[0]); attempt(glMap1f, GL_MAP1_VERTEX_3, 0, 1, np.zeros((31, 3)))
        attempt(glMapGrid1f, 0, 0, 1); attempt(glEvalMesh1, GL_FILL, 0, 1); attempt(glEvalMesh2, GL_FLAT, 0, 1, 0, 1)
        glActiveTexture(GL_TEXTURE1); attempt(glMap1f, GL_MAP1_VERTEX_3, 0, 1, net[0])
    """
    mesa.values(snippet(MAPS, source))


def test_cs_forms_take_strides(gpu):
    with wr.offscreen(8, 8):
        gl.glMap2f(gl.GL_MAP2_TEXTURE_COORD_1, 0, 1, 1, 2, 0, 1, 4, 3, list(range(10)))
        assert gl.glGetMapfv(gl.GL_MAP2_TEXTURE_COORD_1, gl.GL_COEFF).tolist() == [0, 4, 8, 1, 5, 9]
        with pytest.raises(gl.GLError, match="need 11 numbers"):
            gl.glMap1f(gl.GL_MAP1_VERTEX_3, 0, 1, 4, 3, list(range(10)))


@pytest.mark.filterwarnings("error")
def test_a_mesh_is_evaluated_once_and_absurd_ones_are_refused(gpu):
    with wr.offscreen(8, 8):
        commands = []
        current.context.interceptor = commands.extend
        gl.glEnable(gl.GL_MAP2_VERTEX_3)
        for _ in range(3):
            gl.glMap2f(gl.GL_MAP2_VERTEX_3, 0, 1, 0, 1, np.arange(12).reshape(2, 2, 3))
            gl.glEvalMesh2(gl.GL_FILL, 0, 9, 0, 9)
        current.context.flush()
        assert [len(draw.records) for draw in commands] == [3]
        for last_row in (0, 10**9):
            with pytest.raises(LimitError):
                gl.glEvalMesh2(gl.GL_LINE, 0, 10**9, 0, last_row)
        gl.glEnable(gl.GL_AUTO_NORMAL)
        gl.glBegin(gl.GL_POINTS)
        for place in (math.nan, math.inf, 1e300):
            gl.glEvalCoord2f(place, place)
        gl.glEnd()
