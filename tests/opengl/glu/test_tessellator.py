import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wgpu_renderer import gl, glu
from wgpu_renderer.errors import LimitError

RULES = {
    "ODD": lambda n: n % 2 == 1, "NONZERO": lambda n: n != 0, "POSITIVE": lambda n: n > 0,
    "NEGATIVE": lambda n: n < 0, "ABS_GEQ_TWO": lambda n: abs(n) >= 2,
}  # fmt: skip

DRAWING = """
STAR = [(math.sin(i * -0.8 * math.pi) * 0.9, math.cos(i * 0.8 * math.pi) * 0.9, 0) for i in range(5)]
def square(x, y, r, way=1):
    return [(x - r, y - r, 0), (x + r, y - r, 0), (x + r, y + r, 0), (x - r, y + r, 0)][::way]
def vertex(data):
    glColor3fv(data[3:]); glVertex3dv(data[:3])
def combine(position, data, weights):
    return (*position, *sum(weight * np.array(each[3:]) for weight, each in zip(weights, data) if each))
def draw(*contours):
    gluTessBeginPolygon(tess, None)
    for contour in contours:
        gluTessBeginContour(tess)
        for x, y, z in contour:
            gluTessVertex(tess, (x, y, z), (x, y, z, x / 2 + 0.5, y / 2 + 0.5, 1))
        gluTessEndContour(tess)
    gluTessEndPolygon(tess)
tess = gluNewTess()
for which, function in ((GLU_TESS_BEGIN, glBegin), (GLU_TESS_VERTEX, vertex), (GLU_TESS_END, glEnd)):
    gluTessCallback(tess, which, function)
gluTessCallback(tess, GLU_TESS_COMBINE, combine)
glEnable(GL_CULL_FACE)
"""
SHAPES = "draw(STAR, square(0.3, 0.3, 0.55), square(-0.5, -0.4, 0.35, -1), square(0.5, 0.5, 0.2))"


@pytest.mark.parametrize("rule", RULES)
def test_rules_and_combined_colours(mesa, rule):
    mesa.same(f"{DRAWING}gluTessProperty(tess, GLU_TESS_WINDING_RULE, GLU_TESS_WINDING_{rule}); {SHAPES}")


@pytest.mark.parametrize(
    "state",
    [
        "gluTessProperty(tess, GLU_TESS_BOUNDARY_ONLY, True)",
        "gluTessCallback(tess, GLU_TESS_EDGE_FLAG, glEdgeFlag); glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)",
        "gluTessNormal(tess, 0, 0, -1); glFrontFace(GL_CW)",
    ],
    ids=["boundary", "edge flags", "normal"],
)
def test_outlines_and_normals(mesa, state):
    mesa.close(f"{DRAWING}gluTessProperty(tess, GLU_TESS_WINDING_RULE, GLU_TESS_WINDING_POSITIVE); {state}; {SHAPES}")


def test_callbacks_with_data_properties_and_errors(mesa):
    mesa.values("""
        tess = gluNewTess()
        for name in ("BEGIN", "VERTEX", "END", "ERROR"):
            gluTessCallback(tess, globals()[f"GLU_TESS_{name}_DATA"], lambda *values, name=name: note(name, values))
        def polygon(*corners):
            gluTessBeginPolygon(tess, "mine"); gluTessBeginContour(tess)
            for number, corner in enumerate(corners):
                gluTessVertex(tess, corner, str(number))
            gluTessEndContour(tess); gluTessEndPolygon(tess)
        square = (0, 0, 0), (0, 1, 0), (0, 1, 1), (0, 0, 1)
        for normal in (0, 1, -1):
            gluTessNormal(tess, normal, 0, 0)
            polygon(*square); polygon(*square[:3]); polygon(*square[:2]); polygon()
        polygon(square[0], square[2], square[1], square[3])
        gluTessProperty(tess, GLU_TESS_BOUNDARY_ONLY, 7); polygon(*square)

        tess = gluNewTess(); gluTessCallback(tess, GLU_TESS_ERROR, note)
        gluTessProperty(tess, GLU_TESS_TOLERANCE, 0.25); gluTessProperty(tess, GLU_TESS_TOLERANCE, 2)
        gluTessProperty(tess, 5, 1)
        note([gluGetTessProperty(tess, which) for which in range(GLU_TESS_WINDING_RULE, GLU_TESS_TOLERANCE + 1)])
        gluTessVertex(tess, (1e200, 0, 0)); gluTessEndPolygon(tess); gluTessEndContour(tess)
        gluTessBeginPolygon(tess, None); gluDeleteTess(tess)
        attempt(gluTessCallback, gluNewTess(), 5, print)
    """)


def primitives(contours, rule="ODD", boundary=False):
    tess, found = glu.gluNewTess(), []
    glu.gluTessCallback(tess, glu.GLU_BEGIN, lambda mode: found.append([]))
    glu.gluTessCallback(tess, glu.GLU_VERTEX, lambda data: found[-1].append(data[:2]))
    glu.gluTessCallback(tess, glu.GLU_EDGE_FLAG, lambda flag: None)
    glu.gluTessCallback(tess, glu.GLU_TESS_COMBINE, blend)
    glu.gluTessProperty(tess, glu.GLU_TESS_WINDING_RULE, getattr(glu, f"GLU_TESS_WINDING_{rule}"))
    glu.gluTessProperty(tess, glu.GLU_TESS_BOUNDARY_ONLY, boundary)
    glu.gluTessNormal(tess, 0, 0, 1)
    glu.gluBeginPolygon(tess)
    for contour in contours:
        glu.gluNextContour(tess, glu.GLU_UNKNOWN)
        for x, y in contour:
            glu.gluTessVertex(tess, (x, y, 0), (x, y, 0))
    glu.gluEndPolygon(tess)
    return found if boundary else np.reshape(found, (-1, 3, 2))


def blend(position, data, weights):
    assert sum(weight * np.array(each) for weight, each in zip(weights, data) if each) == pytest.approx(
        position, abs=1e-5
    )
    return tuple(position)


def windings(loops, points):
    total = np.zeros(len(points))
    for loop in loops:
        spokes = np.array(loop) @ (1, 1j) - (points @ (1, 1j))[:, None]
        total += np.angle(np.roll(spokes, -1, axis=1) / spokes).sum(axis=1)
    return np.round(total / (2 * math.pi))


corners = st.tuples(st.integers(0, 4), st.integers(0, 4))


@given(st.lists(st.lists(corners, min_size=1, max_size=8), min_size=1, max_size=3), st.sampled_from(list(RULES)))
def test_tangled_outlines_cover_what_the_rule_selects_once(contours, rule):
    """On so small a grid, edges overlap, vertices repeat, and several edges cross at one point."""
    points = np.random.default_rng(1).random((200, 2)) * 4
    expected = RULES[rule](windings(contours, points))
    for boundary in (False, True):
        assert (windings(primitives(contours, rule, boundary), points) == expected).all()


def test_a_scribble_is_refused_at_once():
    with pytest.raises(LimitError, match="crossings"):
        primitives([np.random.default_rng(1).random((5000, 2)).tolist()])


@pytest.mark.filterwarnings("error")
def test_numbers_that_are_not_finite_are_reported():
    tess, errors, modes = glu.gluNewTess(), [], []
    glu.gluTessCallback(tess, glu.GLU_TESS_ERROR, errors.append)
    glu.gluTessCallback(tess, glu.GLU_TESS_BEGIN, modes.append)
    glu.gluBeginPolygon(tess)
    for corner in ((math.nan, 0, 0), (math.inf, 0, 0), (0, 1e200, 0)):
        glu.gluTessVertex(tess, corner)
    glu.gluEndPolygon(tess)
    assert (errors, modes) == ([glu.GLU_TESS_COORD_TOO_LARGE] * 3, [gl.GL_TRIANGLES])
