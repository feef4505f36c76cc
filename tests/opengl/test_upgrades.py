"""What `run`'s --shading, --lighting, --samples and --transparency change in a program, and what they leave."""

import numpy as np
import pytest

import snippets
from drivers import allowed
from wgpu_renderer import gl, glu, glut
from wgpu_renderer.errors import UnsupportedError
from wgpu_renderer.opengl.chapters import Context, Visual
from wgpu_renderer.opengl.offscreen import OffscreenContext
from wgpu_renderer.state.look import Look

HELPERS = """
glClearColor(0, 0, 0, 1); glClear(GL_COLOR_BUFFER_BIT)
def blend(): glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA); glEnable(GL_DEPTH_TEST)
def lit(): glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glEnable(GL_DEPTH_TEST)
def pane(z, *color, r=1): glPushMatrix(); glTranslatef(0, 0, z); glColor4f(*color); glRectf(-r, -r, r, r); glPopMatrix()
def fan(mode, z=0):
    glBegin(mode)
    for n in range(7): glColor3f(1, n / 7, .5); glVertex3f(.8 * math.cos(n * .9), .8 * math.sin(n * .9), z)
    glEnd()
"""
RED, GREEN, BLUE = "1, 0, 0, .5", "0, 1, 0, .5", "0, 0, 1, 1"


def picture(source, asked=1, **look):
    with OffscreenContext(Context((snippets.SIZE,) * 2, Visual(samples=asked), Look(**look))):
        return snippets.run_snippet(HELPERS + source, (gl, glu, glut))[0].astype(int)


UNLIT = {
    "an overlay": "fan(GL_POLYGON)",
    "2D with the depth test left on": "glEnable(GL_DEPTH_TEST); fan(GL_POLYGON)",
    "lines and points in perspective": """
glEnable(GL_DEPTH_TEST); gluPerspective(60, 1, 1, 9); glPointSize(2.5); fan(GL_POINTS, -2); fan(GL_LINE_LOOP, -3)
glPolygonMode(GL_FRONT_AND_BACK, GL_LINE); fan(GL_POLYGON, -4)""",
    "smooth lines": "blend(); glDisable(GL_DEPTH_TEST); glEnable(GL_LINE_SMOOTH); fan(GL_LINE_LOOP)",
    "text": """
glRasterPos2f(-.9, .5); glutBitmapString(GLUT_BITMAP_9_BY_15, b"text")
glScalef(.003, .003, 1); glutStrokeString(GLUT_STROKE_ROMAN, b"text")""",
    "a label on a translucent panel": f"""
blend(); glDepthFunc(GL_LEQUAL); pane(0, {RED}); pane(0, {GREEN}, r=.7); glDisable(GL_BLEND); pane(0, {BLUE}, r=.3)""",
}


@pytest.mark.parametrize("transparency", ["exact", "weighted"])
@pytest.mark.parametrize("name", UNLIT)
def test_unlit_drawing_stays_as_it_was(gpu, name, transparency):
    before = picture(UNLIT[name])
    after = picture(UNLIT[name], shading="phong", lighting="toon", samples=4, transparency=transparency)
    assert before[..., :3].any() and np.abs(before - after).max() <= allowed(0, 1)


@pytest.mark.parametrize(
    ("source", "asked"),
    [
        ("lit(); fan(GL_POLYGON)", 1),
        ("glEnable(GL_DEPTH_TEST); gluPerspective(60, 1, 1, 9); fan(GL_POLYGON, -2)", 1),
        ("lit(); glRectf(-1, -1, -.9, -.9); glDisable(GL_LIGHTING); fan(GL_POLYGON)", 1),
        ("fan(GL_LINE_LOOP)", 4),
    ],
)
def test_samples_smooth_a_scene_and_all_that_a_program_asked_for(gpu, source, asked):
    assert len(np.unique(picture(source)[..., 0])) + 3 <= len(np.unique(picture(source, asked, samples=4)[..., 0]))


def test_phong_shading_finds_a_highlight_inside_a_quad_and_a_model_changes_it(gpu):
    source = "lit(); glLightfv(GL_LIGHT0, GL_POSITION, (0, 0, .2, 1)); glRectf(-1, -1, 1, 1)"
    plain, phong, gooch = picture(source), picture(source, shading="phong"), picture(source, lighting="gooch")
    assert plain[64, 64, 0] < 50 and abs(phong[64, 64, 0] - 214) <= 2 and gooch[64, 64, 0] != gooch[64, 64, 2]


@pytest.mark.parametrize(
    "source",
    [
        "glScalef(1, 1, .2); glRectf(-1, -1, 1, 1)",
        "glScalef(3, 3, 3); glRectf(-1, -1, 1, 1)",
        "glEnable(GL_RESCALE_NORMAL); glScalef(3, 3, 3); glNormal3f(0, 0, .5); glRectf(-1, -1, 1, 1)",
        "glEnable(GL_NORMALIZE); glScalef(3, 3, 3); glRectf(-1, -1, 1, 1)",
        "glNormal3f(0, 0, 0); glRectf(-1, -1, 1, 1)",
        "glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1); glPolygonMode(GL_BACK, GL_LINE); glNormal3f(0, 0, -.4)"
        "; glRectf(.5, -.5, -.5, .5)",
        "glBegin(GL_TRIANGLES)\nfor x, y, z in (-1, -1, .2), (1, -1, .5), (0, 1, 1):"
        " glNormal3f(0, 0, z); glVertex(x, y)\nglEnd()",
    ],
)
def test_phong_shading_keeps_the_brightness_that_a_normals_length_gives(gpu, source):
    source = f"glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); {source}"
    plain = picture(source).astype(int)
    assert plain[..., 0].any() and abs(picture(source, shading="phong") - plain).max() <= 1


NEAR_FIRST = f"blend(); pane(-.5, {RED}); pane(0, {GREEN})\n"
TRANSPARENT = {
    "near before far": (NEAR_FIRST, (128, 64, 0)),
    "a solid behind, drawn last": (NEAR_FIRST + f"glDisable(GL_BLEND); pane(.5, {BLUE})", (128, 64, 64)),
    "a solid in between": (NEAR_FIRST + f"glDisable(GL_BLEND); pane(-.2, {BLUE})", (128, 0, 128)),
    "a flush on the way": (f"blend(); pane(-.5, {RED}); glFlush(); pane(0, {GREEN})", (128, 64, 0)),
    "an overlay on top": (NEAR_FIRST + "glDisable(GL_DEPTH_TEST); pane(.9, 0, 0, 1, .5)", (64, 32, 128)),
    "an overlay after a depth clear": (NEAR_FIRST + f"glClear(GL_DEPTH_BUFFER_BIT); pane(.9, {BLUE})", (0, 0, 255)),
    "a read on the way": (NEAR_FIRST + "assert glReadPixels(9, 9, 1, 1, GL_GREEN, GL_FLOAT) > .2", (128, 64, 0)),
}


@pytest.mark.parametrize("name", TRANSPARENT)
def test_exact_transparency_repairs_the_order(gpu, name):
    source, expected = TRANSPARENT[name]
    np.testing.assert_allclose(picture(source, transparency="exact")[64, 64, :3], expected, atol=2)


@pytest.mark.parametrize("method", ["exact", "weighted"])
@pytest.mark.parametrize("compare", ["GL_LESS", "GL_LEQUAL"])
def test_solids_drawn_with_blending_on_still_hide_things(gpu, method, compare):
    panes = f"pane(0, {BLUE}); pane(.2, 0, 1, 0, 1); pane(.4, {GREEN}); pane(-.2, {RED})"
    found = picture(f"blend(); glDepthFunc({compare}); {panes}", transparency=method)
    np.testing.assert_allclose(found[64, 64, :3], (128, 0, 128), atol=2)


@pytest.mark.parametrize("name", ["GL_SAMPLE_ALPHA_TO_COVERAGE", "GL_SAMPLE_ALPHA_TO_ONE", "GL_SAMPLE_COVERAGE"])
def test_coverage_operations_are_refused_only_where_they_would_show(gpu, name):
    source = f"glSampleCoverage(.5, False); glEnable({name}); glRectf(-1, -1, 1, 1)"
    for harmless in (picture(source), picture(source, samples=4), picture("glDisable(GL_MULTISAMPLE);" + source, 4)):
        assert (harmless == 255).all()
    with pytest.raises(UnsupportedError, match=name):
        picture(source, 4)


@pytest.mark.parametrize(("asked", "side", "level"), [(4, 8, 64), (1, 4, 255)])
def test_a_multisampled_point_fades_below_the_threshold(gpu, asked, side, level):
    source = "blend(); glPointSize(4); glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, 8)"
    red = picture(source + "; glBegin(GL_POINTS); glVertex2f(0, 0); glEnd()", asked)[..., 0]
    assert np.count_nonzero(red) == side**2 and abs(red.max() - level) <= 1
