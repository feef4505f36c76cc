"""Histories of GL calls, against answers that are worked out by hand."""

import textwrap

import numpy as np
import pytest

import wgpu_renderer as wr
from histories import check
from shader_snippets import with_helpers
from wgpu_renderer import gl, glu

pytestmark = pytest.mark.usefixtures("gpu")

SIDE = 33  # the middle pixel's centre is the origin


def cover(z=0.0, turn=1):
    gl.glBegin(gl.GL_TRIANGLES)
    for x, y in [(-1, -1), (3, -1), (-1, 3)][::turn]:
        gl.glVertex3f(x, y, z)
    gl.glEnd()


def history_of(source, **look):
    scope = {**vars(gl), **vars(glu), "np": np}
    with wr.offscreen(SIDE, SIDE, history=True, **look) as context:
        gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT | gl.GL_STENCIL_BUFFER_BIT)
        exec(compile(textwrap.dedent(source).lstrip("\n"), "wall.py", "exec"), scope | {"cover": cover})
        history = wr.pixel_history(context, 16, 16)
        check(history, context.capture().color[16, 16])
    return history


def test_each_way_of_being_stopped():
    history = history_of("""
        glEnable(GL_DEPTH_TEST); cover(0)
        glEnable(GL_CULL_FACE); cover(-0.5, -1); glDisable(GL_CULL_FACE)
        cover(1.5)
        glClipPlane(GL_CLIP_PLANE0, (1, 0, 0, -0.5)); glEnable(GL_CLIP_PLANE0); cover(-0.5); glDisable(GL_CLIP_PLANE0)
        glScissor(0, 0, 4, 4); glEnable(GL_SCISSOR_TEST); cover(-0.5); glDisable(GL_SCISSOR_TEST)
        glPolygonStipple(bytes(128)); glEnable(GL_POLYGON_STIPPLE); cover(-0.5); glDisable(GL_POLYGON_STIPPLE)
        glColor4f(1, 0, 0, 0.2)
        glAlphaFunc(GL_GREATER, 0.6); glEnable(GL_ALPHA_TEST); cover(); glDisable(GL_ALPHA_TEST)
        glStencilFunc(GL_EQUAL, 3, 255); glStencilOp(GL_INCR, GL_KEEP, GL_KEEP); glEnable(GL_STENCIL_TEST); cover(-0.5)
        glDisable(GL_STENCIL_TEST); cover(0.5)
        glDepthFunc(GL_EQUAL); cover(0)
    """)
    outcomes = "drawn culled clipped clipped scissor discard alpha stencil depth drawn"
    assert [each["outcome"] for each in history.fragments] == outcomes.split()
    assert history.fragments[2]["depth"] == pytest.approx(1.25) and "far plane" in history.fragments[2]["reason"]
    numbers = [(each["tests"][-1]["value"], each["tests"][-1]["against"]) for each in history.fragments[6:9]]
    assert np.array(numbers) == pytest.approx(np.array([(0.2, 0.6), (3, 0), (0.75, 0.5)]), abs=1e-6)
    assert history.fragments[7]["tests"][0]["stored_after"] == 1
    assert "failed the depth test: 0.750000 is not < the stored 0.500000" in str(history)


def test_lines_points_pixels_lists_and_one_draws_primitives_come_in_order():
    history = history_of("""
        glBegin(GL_LINES); glVertex2f(-1, 0); glVertex2f(1, 0); glEnd()
        glBegin(GL_POINTS); glVertex2f(0.5, 0); glVertex2f(0, 0); glVertex2f(0, 0); glEnd()
        glRasterPos2f(-0.1, -0.1); glDrawPixels(8, 8, GL_RGB, GL_UNSIGNED_BYTE, bytes([0, 51, 255]) * 64)
        glNewList(7, GL_COMPILE); cover(); glEndList()
        for _ in range(2): glCallList(7)
        glBitmap(8, 8, 0, 0, 0, 0, bytes(32))
        glClear(GL_COLOR_BUFFER_BIT)
    """)
    assert [(each["source"], each["primitive"], each["index"]) for each in history.fragments[:3]] == [
        ("wall.py:1", "line", 0),
        ("wall.py:2", "point", 1),
        ("wall.py:2", "point", 2),
    ]
    assert [(each["source"], each.get("lists")) for each in history.fragments[3:]] == [
        ("wall.py:3", None),
        *[("wall.py:5", [7])] * 2,
    ]
    assert history.fragments[3]["color_after"] == pytest.approx((0, 0.2, 1, 1))
    assert (history.clears[-1]["source"], history.clears[-1]["after_fragments"]) == ("wall.py:7", 6)


LIT = """
    glEnable(GL_LIGHTING); glEnable(GL_LIGHT3); glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (0.2, 0.2, 0.2, 1))
    for name in GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR: glLightfv(GL_LIGHT3, name, (1, 1, 1, 1))
    glLightfv(GL_LIGHT3, GL_POSITION, (0, 3, 4, 1)); glLightf(GL_LIGHT3, GL_LINEAR_ATTENUATION, 0.2)
    glLightf(GL_LIGHT3, GL_SPOT_CUTOFF, 80); glLightf(GL_LIGHT3, GL_SPOT_EXPONENT, 1)
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, (1, 0.5, 0, 1)); glMaterialfv(GL_FRONT, GL_EMISSION, (0.5, 0, 0, 1))
    glMaterialfv(GL_FRONT, GL_SPECULAR, (0, 0, 1, 1)); glMaterialf(GL_FRONT, GL_SHININESS, 2)
"""


@pytest.mark.parametrize(
    ("look", "drawing"), [({"shading": "phong"}, "cover()"), ({}, "glBegin(0); glVertex2f(0, 0); glEnd()")]
)
def test_each_term_of_a_spotlight(look, drawing):
    (fragment,) = history_of(f"{LIT}    {drawing}", **look).fragments
    expected = {"index": 3, "to_light": (0, 0.6, 0.8), "n_dot_l": 0.8, "attenuation": 0.5, "spot": 0.8, "shadow": 1}
    expected |= {"ambient": (0.4, 0.2, 0), "diffuse": (0.32, 0.16, 0), "specular": (0, 0, 0.36)}
    assert fragment["lights"] == [{name: pytest.approx(value, abs=1e-3) for name, value in expected.items()}]
    expected = {
        "normal": (0, 0, 1),
        "global_ambient": (0.2, 0.1, 0),
        "sum": (1.42, 0.46, 0.36),
        "clamped": (1, 0.46, 0.36),
    }
    for name, value in expected.items():
        assert fragment[name] == pytest.approx(value, abs=1e-3)


def test_gouraud_shading_weighs_the_vertices():
    (fragment,) = history_of(f"{LIT}    cover()").fragments
    assert [vertex["weight"] for vertex in fragment["vertices"]] == pytest.approx((0.5, 0.25, 0.25), abs=1e-4)
    cosines = 4 / np.linalg.norm([(1, 4, 4), (-3, 4, 4), (1, 0, 4)], axis=1)
    assert [vertex["lights"][0]["n_dot_l"] for vertex in fragment["vertices"]] == pytest.approx(cosines, abs=1e-4)
    assert fragment["lights"][0]["n_dot_l"] == pytest.approx(cosines @ (0.5, 0.25, 0.25), abs=1e-4)


def test_a_texture_is_shown_as_it_was_when_it_was_drawn():
    first, second = history_of("""
        glEnable(GL_TEXTURE_2D); glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes([255, 51, 0, 255]))
        glEnable(GL_FOG); glFogi(GL_FOG_MODE, GL_LINEAR); glColor3f(0.5, 1, 1); glTexCoord2f(0.25, 0.5); cover(-0.25)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, bytes([0, 0, 255, 255]))
        glEnable(GL_BLEND); glBlendFunc(GL_ONE, GL_ONE); cover(0)
    """).fragments
    assert first["textures"][0]["coordinate"] == pytest.approx((0.25, 0.5, 0, 1))
    assert first["textures"][0]["texel"] == pytest.approx((1, 0.2, 0, 1))
    assert first["textured_color"] == pytest.approx((0.5, 0.2, 0, 1)) and first["fog"]["factor"] == pytest.approx(0.75)
    assert second["color_after"] == pytest.approx((0.375, 0.15, 1, 1), abs=0.004)


def test_a_shader_shows_its_inputs_and_output_for_each_instance():
    source = with_helpers('''
        program(
            """layout(location = 0) in vec2 p; out vec2 uv; flat out int n;
            void main() { uv = p + 0.25; n = gl_InstanceID - 1; gl_Position = vec4(p, 0, 1); }""",
            """in vec2 uv; flat in int n; uniform float blue; out vec4 result;
            void main() { if (n == 0) discard; result = vec4(uv, blue, 1); }""",
        )
        glUniform1f(at("blue"), 0.5); attribute(0, [(-1, -1), (3, -1), (-1, 3)])
        glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 3)
    ''')
    history = history_of(source)
    seen = [(each["instance"], each["shader"]["inputs"]["n"], each["outcome"]) for each in history.fragments]
    assert seen == [(0, -1, "drawn"), (1, 0, "discard"), (2, 1, "drawn")]
    shader = history.fragments[0]["shader"]
    assert shader["inputs"]["uv"] == pytest.approx((0.25, 0.25), abs=1e-4) and shader["uniforms"] == {"blue": 0.5}
    assert shader["outputs"]["result"] == pytest.approx((0.25, 0.25, 0.5, 1), abs=1e-4)
    assert "uv = 0.250 0.250" in str(history)


def test_exact_transparency_sorts_a_programs_layers():
    source = """
        glEnable(GL_DEPTH_TEST); glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
        glNewList(1, GL_COMPILE); cover(); glEndList(); glColor4f(1, 0, 0, 0.5); glTranslatef(0, 0, -0.5); glCallList(1)
        glColor4f(0, 1, 0, 0.5); glTranslatef(0, 0, 1); glCallList(1)
    """
    fragments = history_of(source, transparency="exact").fragments
    assert [(each["source"], each["layer"]) for each in fragments] == [("wall.py:3", 0), ("wall.py:2", 1)]


def test_a_depth_that_an_earlier_frame_left_is_named():
    history = history_of("""
        glEnable(GL_DEPTH_TEST); cover(0); glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE)
        glClear(GL_COLOR_BUFFER_BIT); cover(0)
    """)
    assert [each["outcome"] for each in history.fragments] == ["depth"]
    assert history.clears[0]["by"] == "not cleared" and history.clears[0]["depth"] == pytest.approx(0.5)


def test_what_cannot_be_followed_is_named():
    history = history_of("cover(); glAccum(GL_LOAD, 0.5); glAccum(GL_RETURN, 1)")
    assert history.clears[-1]["by"] == "glAccum" and "accumulation buffer" in history.notes[0]


def test_a_context_must_be_asked_to_keep_a_history():
    with wr.offscreen(4, 4) as context, pytest.raises(wr.InputError, match="history=True"):
        wr.pixel_history(context, 0, 0)
