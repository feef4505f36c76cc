"""Draws change places to share a batch, and the picture stays the same to the last bit."""

import numpy as np
import pytest

from against_mesa import on_ours
from wgpu_renderer import gl
from wgpu_renderer.gpu import batch, repeated_vertices
from wgpu_renderer.gpu.target import Target
from wgpu_renderer.opengl.chapters import Context, current
from wgpu_renderer.opengl.recording import batching, compiled, point_sizes

OBJECTS = """
import random; pick = random.Random(SEED).choice; quadric = gluNewQuadric()
glMatrixMode(GL_PROJECTION); pick([glOrtho, glFrustum])(-1, 1, -1, 1, 2, 9); glMatrixMode(GL_MODELVIEW)
glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, noise(1, 12)); glEnable(GL_LIGHT0)
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
glEnable(GL_BLEND); glLineStipple(1, 0x3f1); steps = np.linspace(-1, 1, 41).tolist()
def block(mode, w=1):
    glBegin(mode)
    for x, y in (0, 0), (1, 0), (1, 1), (0, 1): glVertex4f(x * w, y * w, 0, w)
    glEnd()
shapes = [
    lambda: block(GL_POLYGON), lambda: block(GL_LINE_LOOP), lambda: block(GL_POINTS), lambda: block(GL_QUADS, .5),
    lambda: glutSolidCube(1), glutSolidTetrahedron, lambda: glutWireCube(1), lambda: gluSphere(quadric, 1, 9, 9),
    lambda: (block(GL_POLYGON), glTranslatef(3, 0, 0), block(GL_POLYGON)),
]
changes = [
    lambda on: glLineWidth(1 + 8 * on), lambda on: glPointSize(1 + 12 * on),
    lambda on: glPolygonMode(GL_FRONT_AND_BACK, GL_LINE if on else GL_FILL),
    lambda on: glViewport(30 * on, 10 * on, SIZE - 30 * on, SIZE),
    *(lambda on, name=name: (glEnable if on else glDisable)(name)
      for name in (GL_LIGHTING, GL_TEXTURE_2D, GL_DEPTH_TEST, GL_LINE_STIPPLE)),
]
shapes, changes = [pick(shapes) for _ in range(4)], [pick(changes) for _ in range(3)]
for number in range(300):
    pick(changes)(pick([0, 1])); glColor4f(abs(pick(steps)), abs(pick(steps)), 1, .6)
    glLoadIdentity(); glTranslatef(pick(steps), pick(steps), pick([-3] * 30 + [-2, 0]))
    glRotatef(number, 1, 2, 3); glScalef(*[pick([.05] * 40 + [.8])] * 3); pick(shapes)()
"""


@pytest.fixture
def counts(monkeypatch):
    """How many commands each flush had."""
    found, execute = [], Target.execute

    def counting(self, commands, *rest):
        found.append(len(commands))
        execute(self, commands, *rest)

    monkeypatch.setattr(Target, "execute", counting)
    return found


@pytest.mark.parametrize("seed", range(6))
def test_the_picture_is_that_of_the_given_order(gpu, seed, counts, monkeypatch):
    source = f"SEED = {seed}\n{OBJECTS}"
    picture, reordered = on_ours(source)[0], sum(counts)
    counts.clear()
    monkeypatch.setattr(batching, "_LEAST_SAVED", 1 << 30)
    assert np.array_equal(picture, on_ours(source)[0])
    assert reordered < sum(counts)


@pytest.mark.skipif(not compiled.module, reason="it compares the compiled function with Python's")
def test_both_sorters_agree():
    random = np.random.default_rng(0)
    corners = random.integers(0, 256, (2000, 2))
    ends = np.minimum(corners + random.geometric(0.1, (2000, 2)), 256)
    table = np.column_stack([random.integers(0, 5, 2000), corners, ends]).astype(np.int32)
    assert compiled.module.batch_numbers(table.tobytes()) == batching._batch_numbers(table)


def test_outlined_shapes_that_lie_apart_take_a_draw_for_each_width(gpu, counts):
    on_ours("""
        for n in range(25):
            glLineWidth(1 + n % 3); glLoadIdentity(); glTranslatef(n % 5 * .4 - .9, n // 5 * .4 - .9, 0)
            for mode in GL_POLYGON, GL_LINE_LOOP:
                glBegin(mode); glVertex2f(0, 0); glVertex2f(.1, 0); glVertex2f(0, .1); glEnd()
    """)
    assert max(counts) <= 5  # the fills, three widths, and perhaps a clear


def test_a_flush_after_each_point_on_the_back_buffer_is_no_trip_to_the_device(gpu, counts):
    context, before = Context((64, 1)), current.chosen()
    context.make_current()
    try:
        counts.clear()
        for x in range(64):
            gl.glBegin(gl.GL_POINTS), gl.glVertex2f((x + 0.5) / 32 - 1, 0), gl.glEnd(), gl.glFlush()
        assert (context.capture().color == 255).all() and len(counts) == 2
    finally:
        context.close(), current.choose(before)


@pytest.mark.parametrize("mode", ["GL_QUADS", "GL_LINE_LOOP", "GL_POINTS"])
def test_many_matrices_in_one_draw_are_read_window_by_window(gpu, mode, monkeypatch):
    source = f"""
        for n in range(700):
            glLoadIdentity(); glTranslatef(n % 27 / 14 - 1, n // 27 / 14 - 1, 0); glColor3f(1, n % 5 / 5, n / 700)
            glBegin({mode}); glVertex2f(0, 0); glVertex2f(.05, 0); glVertex2f(.05, .05); glVertex2f(0, .05); glEnd()
    """
    picture = on_ours(source)[0]
    monkeypatch.setattr(batch, "windows_of", lambda *_: None)
    assert np.array_equal(picture, on_ours(source)[0]) and picture[..., 0].astype(bool).sum() > 2000


@pytest.mark.parametrize("mode", ["GL_QUADS", "GL_LINE_STRIP", "GL_POINTS"])
def test_repeated_vertices_draw_what_those_from_storage_do(gpu, mode, monkeypatch):
    source = f"""
        glEnable(GL_LIGHT0); glEnable(GL_COLOR_MATERIAL); glRotatef(20, 1, 2, 3); glShadeModel(GL_FLAT); glPointSize(2)
        for _ in range(2):
            glBegin({mode})
            for n in range(40): glColor3f(1, n % 5 / 5, n / 40); glVertex2f(n * 7 % 11 / 4 - 1.2, n * 5 % 13 / 5 - 1.2)
            glEnd(); glutWireSphere(.7, 9, 9)
            glEnable(GL_LIGHTING); glShadeModel(GL_SMOOTH); glPointSize(5); glScalef(.5, .5, .5)
    """
    picture = on_ours(source)[0]
    monkeypatch.setattr(repeated_vertices, "may_repeat", lambda *_: False)
    assert np.array_equal(picture, on_ours(source)[0]) and picture[..., 0].astype(bool).sum() > 1000


@pytest.mark.parametrize("switch", ["GL_DEPTH_TEST", "GL_POINT_SMOOTH"])
def test_points_of_many_sizes_are_one_draw(gpu, switch, counts, monkeypatch):
    source = f"""
        glEnable({switch}); glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
        for n in range(60):
            glPointSize(.5 + n * 7 % 60 / 4); glColor4f(1, n / 60, 0, .7)
            glBegin(GL_POINTS); glVertex2f(n / 40 - 1, n % 5 / 9); glEnd()
    """
    picture = on_ours(source)[0]
    assert max(counts) <= 2  # with a clear
    monkeypatch.setattr(point_sizes, "FEW_SIZES", 100)
    assert np.array_equal(picture, on_ours(source)[0]) and max(counts) > 30


@pytest.mark.parametrize("viewport", ["0, 0, SIZE, SIZE", "7, 3, 50, 61"])
def test_points_of_one_pixel_are_mesas(mesa, viewport):
    mesa.same(
        f"""
        glViewport({viewport}); glBegin(GL_POINTS)
        for n in range(900):
            glColor3f(1, n % 7 / 7, 0); glVertex4f(n * 37 % 211 / 50 - 2.103, n * 53 % 199 / 48 - 2.1, 0, 2)
        glEnd()
        """,
        share=0,
    )
