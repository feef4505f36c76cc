import math

import numpy as np
import pytest

import wgpu_renderer as wr
from against_mesa import drawn, on_ours
from glu_snippets import CAMERA, FEEDBACK, LIT, TEXTURE, snippet
from wgpu_renderer import gl, glu
from wgpu_renderer.opengl.glu import nurbs_sampling

SETTING = """
random = np.random.default_rng(5).random
net = np.array([[(i / 2 - 1, j / 1.5 - 1, random() - 0.5) for j in range(4)] for i in range(5)])
s_knots, t_knots = [0, 0, 0, 0, 0.4, 1, 1, 1, 1], [0, 0, 0, 0.5, 1, 1, 1]
nurb = gluNewNurbsRenderer(); glEnable(GL_AUTO_NORMAL)
def surface(*steps):
    gluBeginSurface(nurb); gluNurbsSurface(nurb, s_knots, t_knots, net, GL_MAP2_VERTEX_3)
    for step in steps:
        step()
    gluEndSurface(nurb)
def trim(points):
    gluBeginTrim(nurb); gluPwlCurve(nurb, points, GLU_MAP1_TRIM_2); gluEndTrim(nurb)
def outer():
    side = np.linspace(0, 1, 21)[:-1]
    around = np.r_[side, 1 + side * 1j, 1 + 1j - side, 1j - side * 1j, 0]
    trim(np.c_[around.real, around.imag])
def hole():
    gluBeginTrim(nurb)
    gluNurbsCurve(nurb, [0] * 4 + [1] * 4, [(0.25, 0.5), (0.25, 0.8), (0.75, 0.8), (0.75, 0.5)], GLU_MAP1_TRIM_2)
    corner = np.r_[np.linspace((0.75, 0.5), (0.5, 0.25), 6), np.linspace((0.45, 0.3), (0.25, 0.5), 5)]
    gluPwlCurve(nurb, corner, GLU_MAP1_TRIM_2)
    gluEndTrim(nurb)
def colors():
    gluNurbsSurface(nurb, [0, 0, 1, 1], [0, 0, 0.7, 1, 1], random((2, 3, 4)), GL_MAP2_COLOR_4)
"""
FINE = "gluNurbsProperty(nurb, GLU_SAMPLING_TOLERANCE, 4)"
BY_DOMAIN = """
gluNurbsProperty(nurb, GLU_SAMPLING_METHOD, GLU_DOMAIN_DISTANCE)
gluNurbsProperty(nurb, GLU_U_STEP, 8); gluNurbsProperty(nurb, GLU_V_STEP, 5)
"""
PICTURES = {
    "coarse": (LIT, "surface()"),
    "fine": (LIT, FINE, "surface()"),
    "by domain": (LIT, BY_DOMAIN, "surface()"),
    "by error": (LIT, "gluNurbsProperty(nurb, GLU_SAMPLING_METHOD, GLU_PARAMETRIC_ERROR)",
                 "gluNurbsProperty(nurb, GLU_PARAMETRIC_TOLERANCE, 0.1); surface()"),
    "trimmed": (LIT, FINE, "glEnable(GL_CULL_FACE); surface(outer, hole)"),
    "colour map": (CAMERA, FINE, "glPolygonMode(GL_FRONT_AND_BACK, GL_POINT); surface(colors)"),
    "outlines": (CAMERA, BY_DOMAIN, "gluNurbsProperty(nurb, GLU_DISPLAY_MODE, GLU_OUTLINE_POLYGON); surface()"),
    "patches": (CAMERA, FINE, "gluNurbsProperty(nurb, GLU_DISPLAY_MODE, GLU_OUTLINE_PATCH); surface()"),
    "list": (LIT, FINE, "glDisable(GL_AUTO_NORMAL); glNewList(1, GL_COMPILE); surface(); glEndList()",
             "glEnable(GL_AUTO_NORMAL); glCallList(1)"),
    "evaluator's map": (CAMERA, TEXTURE, FINE, "glMap2f(GL_MAP2_TEXTURE_COORD_2, 1, 0, 0, 1, random((2, 2, 2)))",
                        "glEnable(GL_MAP2_TEXTURE_COORD_2); surface()"),
}  # fmt: skip


@pytest.mark.parametrize("name", PICTURES)
def test_pictures(mesa, name):
    mesa.close(snippet(SETTING, *PICTURES[name]))


def test_a_curve_has_mesas_vertices(mesa):
    source = """
        curve = lambda: gluNurbsCurve(nurb, s_knots, net[:, 1] * 3, GL_MAP1_VERTEX_3)
        gluNurbsProperty(nurb, GLU_SAMPLING_TOLERANCE, 1.1); note(vertices(curve)[:, :3])
    """
    mesa.values(snippet(FEEDBACK, SETTING, source, BY_DOMAIN, "note(vertices(curve)[:, :3])"), 1e-4)


def test_properties_and_errors(mesa):
    source = """
        for name in (*range(GLU_AUTO_LOAD_MATRIX, GLU_V_STEP + 1), GLU_NURBS_MODE):
            out = np.zeros(1, "f"); note(gluGetNurbsProperty(nurb, name, out), out)
        for mistake in (
            "gluEndCurve(n)", "gluEndSurface(n)", "gluBeginTrim(n)", "gluEndTrim(n)",
            "gluBeginCurve(n); gluEndCurve(n)",
            "gluPwlCurve(n, [(0, 0), (1, 1)], GLU_MAP1_TRIM_2)", "gluBeginCurve(n); gluBeginCurve(n)",
            "gluBeginSurface(n); gluBeginSurface(n)", "gluBeginSurface(n); gluBeginTrim(n); gluEndSurface(n)",
            "gluBeginSurface(n); gluBeginTrim(n); gluBeginTrim(n)", "gluNurbsCurve(n, t_knots, net[0], 7)",
            "gluNurbsCurve(n, [0] * 8, net[0], GL_MAP1_VERTEX_3)", "gluNurbsProperty(n, 5, 1)",
            "gluNurbsCurve(n, [0, 0, 1, 1, 1, 2, 2], net[:, 0], GL_MAP1_VERTEX_3)",
            "gluNurbsProperty(n, GLU_DISPLAY_MODE, 1)", "gluNurbsProperty(n, GLU_NURBS_MODE, 1)",
        ):
            n = gluNewNurbsRenderer(); gluNurbsCallback(n, GLU_NURBS_ERROR, note)
            note(mistake); exec(mistake)
        for knots, points in ((t_knots[::-1], net[0]), ([0, 1], net[0]), (range(9), net[0]), (t_knots, net)):
            attempt(gluNurbsCurve, nurb, list(knots), points, GL_MAP1_VERTEX_3)
    """
    mesa.values(snippet(SETTING, source))


ROOT = math.sqrt(0.5)
CIRCLE_KNOTS = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]
CIRCLE = np.array([(math.cos(k * math.pi / 4), math.sin(k * math.pi / 4), ROOT if k % 2 else 1) for k in range(9)])
SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
PLANE = [0, 0, 1, 1], [0, 0, 1, 1], [[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 0)]]
TUBE = CIRCLE_KNOTS, [0, 0, 1, 1], [[(x, y, z * w, w) for z in (0, 1)] for x, y, w in CIRCLE]


def delivered(surface, *loops, **properties):
    """What each callback was given."""
    nurb, calls = glu.gluNewNurbsRenderer(), {name: [] for name in ("BEGIN", "VERTEX", "NORMAL", "ERROR")}
    glu.gluNurbsCallbackData(nurb, calls)
    glu.gluNurbsCallback(nurb, glu.GLU_NURBS_VERTEX_DATA, lambda vertex, data: data["VERTEX"].append(vertex))
    for name in ("BEGIN", "NORMAL", "ERROR"):
        glu.gluNurbsCallback(nurb, getattr(glu, f"GLU_NURBS_{name}"), calls[name].append)
    usual = {"NURBS_MODE": glu.GLU_NURBS_TESSELLATOR, "AUTO_LOAD_MATRIX": 0, "SAMPLING_TOLERANCE": 0.1}
    for name, value in (usual | properties).items():
        glu.gluNurbsProperty(nurb, getattr(glu, f"GLU_{name}"), value)
    glu.gluLoadSamplingMatrices(nurb, np.eye(4), np.eye(4), (0, 0, 2, 2))
    glu.gluBeginSurface(nurb)
    glu.gluNurbsSurface(nurb, *surface, gl.GL_MAP2_VERTEX_3 + (np.shape(surface[2])[-1] == 4))
    for loop in loops:
        glu.gluBeginTrim(nurb)
        if np.shape(loop)[1] == 3:
            glu.gluNurbsCurve(nurb, CIRCLE_KNOTS, loop, glu.GLU_MAP1_TRIM_3)
        else:
            glu.gluPwlCurve(nurb, loop, glu.GLU_MAP1_TRIM_2)
        glu.gluEndTrim(nurb)
    glu.gluEndSurface(nurb)
    return {name: np.array(values, float) for name, values in calls.items()}


def signed_areas(vertices):
    a, b, c = vertices.reshape(-1, 3, 3).transpose(1, 0, 2)
    return np.cross(b - a, c - a)[:, 2] / 2


def test_a_rational_tube_is_round_and_within_its_tolerances():
    calls = delivered(TUBE, SAMPLING_METHOD=glu.GLU_OBJECT_PATH_LENGTH, SAMPLING_TOLERANCE=0.3)
    vertices = calls["VERTEX"]
    assert calls["BEGIN"].tolist() == [gl.GL_TRIANGLES]
    np.testing.assert_allclose(np.hypot(*vertices.T[:2]), 1, atol=1e-6)
    np.testing.assert_allclose(calls["NORMAL"], vertices * (1, 1, 0), atol=1e-6)
    assert np.linalg.norm(np.diff(vertices.reshape(-1, 3, 3), axis=1), axis=2).max() <= 0.3
    vertices = delivered(TUBE, SAMPLING_METHOD=glu.GLU_OBJECT_PARAMETRIC_ERROR, PARAMETRIC_TOLERANCE=0.002)["VERTEX"]
    assert 0.0002 < 1 - np.hypot(*vertices.reshape(-1, 3, 3).mean(axis=1).T[:2]).min() < 0.002


def circle(radius):
    return CIRCLE @ [(radius, 0, 0), (0, radius, 0), (0.5, 0.5, 1)]


@pytest.mark.parametrize(
    ("loops", "area"),
    [
        ([SQUARE], 1),
        ([np.multiply(SQUARE, 3) - 1], 1),
        ([np.multiply(SQUARE, 0.5) + 0.25], 0.25),
        ([np.multiply(SQUARE, 0.001) + 0.51], 1e-6),
        ([[(-1, 0.5), (1, -0.5), (1, 1), (-1, 0.5)]], 0.875),
        ([SQUARE, circle(0.4)[::-1], circle(0.2)], pytest.approx(1 - math.pi * 0.12, rel=0.003)),
    ],
)
def test_trimming_leaves_the_right_area(loops, area):
    areas = signed_areas(delivered(PLANE, *loops)["VERTEX"])
    assert areas.min() > -1e-9
    assert areas.sum() == (pytest.approx(area, rel=1e-3) if isinstance(area, int | float) else area)


def test_a_trimmed_surface_has_no_cracks():
    """Its patch outline is then the loop and nothing else."""
    ends = delivered(PLANE, circle(0.37), DISPLAY_MODE=glu.GLU_OUTLINE_PATCH)["VERTEX"]
    np.testing.assert_allclose(np.hypot(*(ends.T[:2] - 0.5)), 0.37, rtol=0.01)


@pytest.mark.parametrize(("loop", "error"), [(SQUARE[::-1], 28), (SQUARE[:-1], 31)])
def test_a_bad_loop_is_reported(loop, error):
    calls = delivered(PLANE, loop)
    assert (calls["ERROR"].tolist(), calls["VERTEX"].size) == ([getattr(glu, f"GLU_NURBS_ERROR{error}")], 0)


def test_culling():
    aside = *PLANE[:2], np.add(PLANE[2], (2, 0, 0))
    counts = [delivered(each, CULLING=on)["BEGIN"].size for each, on in ((aside, 1), (aside, 0), (PLANE, 1))]
    assert counts == [0, 1, 1]


@pytest.mark.filterwarnings("error")
def test_absurd_arguments(gpu, monkeypatch):
    monkeypatch.setattr(nurbs_sampling, "MAX_NURBS_VERTICES", 500)
    by_domain = {"SAMPLING_METHOD": glu.GLU_DOMAIN_DISTANCE, "U_STEP": 1e30, "V_STEP": math.inf}
    for properties in (by_domain, {"SAMPLING_TOLERANCE": 1e-30}):
        assert 1000 < len(delivered(TUBE, **properties)["VERTEX"]) < 5000
    with wr.offscreen(8, 8):
        for value in (math.nan, math.inf, 0):
            delivered((*PLANE[:2], np.full((2, 2, 4), value)), SQUARE, NURBS_MODE=glu.GLU_NURBS_RENDERER)


def test_a_surface_in_a_list_is_sampled_with_the_matrices_of_its_making(gpu):
    start = snippet(SETTING, LIT, FINE, "glScalef(0.3, 0.3, 0.3)")
    direct = on_ours(start + "\nsurface()")[0]
    listed = on_ours(start + "\nglNewList(1, GL_COMPILE); surface(); glEndList(); glCallList(1)")[0]
    assert (direct == listed).all() and drawn(direct).sum() > 50
