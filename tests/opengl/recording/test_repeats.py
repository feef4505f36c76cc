"""What is kept from one call or frame for the next must not outlive what it was made of."""

import gc
import weakref

import numpy as np
import pytest

from against_mesa import on_ours
from wgpu_renderer import gl
from wgpu_renderer.opengl.context.context import Context, current
from wgpu_renderer.opengl.lists import display_lists as lists
from wgpu_renderer.opengl.recording import compiled

ROW = """
glMatrixMode(GL_PROJECTION); glOrtho(0, SIZE, 0, SIZE, -50, 50); glMatrixMode(GL_MODELVIEW); glEnable(GL_LIGHT0)
def make(name, body): glNewList(name, GL_COMPILE); exec(body); glEndList()
def row(y, draw=lambda: glCallList(1)):
    glPushMatrix(); glTranslatef(6, y, 0)
    for n in range(10): glColor3f(1, n / 9, y / SIZE); glTexCoord2f(n / 10, 0); draw(); glTranslatef(12, 0, 0)
    glPopMatrix()
"""
TEXTURED = """
glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 8, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, noise(1, 24)); glEnable(GL_TEXTURE_2D)
for name in GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER: glTexParameteri(GL_TEXTURE_2D, name, GL_NEAREST)
"""
SQUARE = "glRectf(-4, -4, 4, 4)"
CHANGES = {
    "a new body": f"make(1, '{SQUARE}'); row(10); make(1, 'glRectf(-2, -5, 2, 5)'); row(30)",
    "a new inner list": f"make(2, '{SQUARE}'); make(1, 'glCallList(2)'); row(10); make(2, ''); row(30)",
    "deletion": f"make(1, '{SQUARE}'); row(10); glDeleteLists(1, 1); row(30)",
    "a flush": "make(1, 'glutSolidCube(8)'); row(10); glFlush(); glutSolidSphere(9, 20, 20); row(30)",
    "state": "make(1, 'glutSolidCube(8)'); row(10); glEnable(GL_LIGHTING); row(30)",
    "state in the list": f"""
        make(1, 'glEnable(GL_LIGHTING); glPushMatrix(); {SQUARE}; glPopMatrix()'); row(10)
        row(30, lambda: (glDisable(GL_LIGHTING), glCallList(1)))
    """,
    "a current texture coordinate": f"exec({TEXTURED!r}); make(1, 'glutSolidCube(8)'); row(10)",
    "a material in the list": f"""
        glEnable(GL_LIGHTING); make(1, 'glMaterialfv(GL_FRONT, GL_DIFFUSE, (1, 0, 0, 1)); {SQUARE}')
        row(10, lambda: (glMaterialfv(GL_FRONT, GL_DIFFUSE, (0, 1, 0, 1)), glCallList(1)))
        note(glGetMaterialfv(GL_FRONT, GL_DIFFUSE))
    """,
    "the matrix mode": f"""
        make(1, '{SQUARE}; glTranslatef(0, 2, 0)'); row(10); glMatrixMode(GL_PROJECTION); glCallList(1); glCallList(1)
        glMatrixMode(GL_MODELVIEW); row(60); note(glGetFloatv(GL_PROJECTION_MATRIX))
    """,
    "a full stack": f"""
        make(1, 'glPushMatrix(); {SQUARE}; glPopMatrix()'); row(10)
        for _ in range(31): glPushMatrix()
        attempt(glCallList, 1); note(glGetIntegerv(GL_MODELVIEW_STACK_DEPTH))
    """,
    "a shape's size": "row(10, lambda: glutSolidCube(8)); row(30, lambda: glutSolidCube(4))",
    "a shape's size in an array": """
        size = np.array(8.0); row(10, lambda: glutSolidCube(size)); size -= 4; row(30, lambda: glutSolidCube(size))
    """,
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_repeated_call_notices(mesa, change):
    mesa.same(ROW + "\n".join(line.strip() for line in CHANGES[change].splitlines()), share=0)


@pytest.mark.skipif(not compiled.module, reason="only the compiled recorder repeats effects")
def test_a_plain_list_is_run_only_at_first(gpu, monkeypatch):
    runs, run = [], lists._run
    monkeypatch.setattr(lists, "_run", lambda *arguments: runs.append(1) or run(*arguments))
    on_ours(ROW + "make(1, 'glPushMatrix(); glutSolidSphere(4, 9, 9); glPopMatrix()'); row(10); row(30); row(50)")
    assert len(runs) == 2  # the first call, and the rehearsal


def test_a_list_that_a_sharing_context_changes_is_not_replayed(gpu):
    before, first = current.chosen(), Context((8, 8))
    second = Context((8, 8), share=first)
    try:
        for context, step in ((first, 1), (second, 100)):
            context.make_current()
            gl.glNewList(1, gl.GL_COMPILE), gl.glTranslatef(step, 0, 0), gl.glEndList()
            first.make_current()
            gl.glRectf(0, 0, 1, 1), gl.glCallList(1), gl.glCallList(1)
        assert gl.glGetFloatv(gl.GL_MODELVIEW_MATRIX)[3, 0] == 202
    finally:
        first.close(), second.close(), current.choose(before)


@pytest.mark.parametrize(
    "second",
    [
        "frame(shift=7)",
        "frame(mode=GL_TRIANGLE_STRIP)",
        "frame(w=2)",
        "glColor3f(0, 1, 0); frame()",
        "glEnable(GL_LIGHTING); frame()",
        "glPolygonMode(GL_FRONT_AND_BACK, GL_LINE); glEdgeFlag(0); glFlush(); frame(); glEdgeFlag(1); frame(shift=3)",
    ],
)
def test_a_frame_with_the_calls_of_the_last_has_its_own_values(mesa, second):
    mesa.same(ROW + f"""
def frame(mode=GL_TRIANGLES, shift=0, w=1):
    glFlush(); glBegin(mode)
    for n, (x, y) in enumerate([(10, 10), (60, 10), (10, 60), (70, 70), (120, 70), (70, 120)]):
        glVertex4f(x + shift + .3, y + .3, 0, w)
        if n == 2: glColor3f(1, 0, shift / 7)
    glEnd(); glFlush()
frame(); frame(); glClear(GL_COLOR_BUFFER_BIT); {second}
""", share=0.02)  # fmt: skip


def test_a_repeated_point_size_follows_every_other_way_of_setting_it(mesa):
    mesa.values("""
        def again(): glPointSize(2); glLineWidth(2); note(glGetFloatv(GL_POINT_SIZE), glGetFloatv(GL_LINE_WIDTH))
        glNewList(1, GL_COMPILE); glPointSize(5); glLineWidth(6); glEndList()
        again(); glCallList(1); again()
        glPointSize(3); glPushAttrib(GL_POINT_BIT); again(); glPopAttrib(); again()
        glNewList(1, GL_COMPILE); glPointSize(2); glEndList()
        glPointSize(4); glCallList(1); note(glGetFloatv(GL_POINT_SIZE))
    """)


def test_what_a_read_returns_is_the_programs_own(gpu):
    first, second, array = on_ours("""
        def read(**options): return glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, **options)
        first = read(); glRectf(-1, -1, 1, 1); second = read(); array = read(outputType=np.ndarray); array[:] = 7
        note(first, second, array)
    """)[1]
    assert set(first) == {0} and set(second) == {255} and (np.asarray(array) == 7).all()


def test_a_closed_context_is_freed(gpu):
    before, context = current.chosen(), Context((8, 8))
    context.make_current()
    gl.glNewList(1, gl.GL_COMPILE), gl.glRectf(0, 0, 1, 1), gl.glEndList()
    gl.glCallList(1), gl.glCallList(1), gl.glFlush()
    context.close(), current.choose(before)
    context = weakref.ref(context)
    gc.collect()
    assert context() is None


def test_a_material_inside_a_block_does_not_part_its_quads(mesa):
    """One is clipped, and that decides the diagonal of both."""
    mesa.same("""
        glBegin(GL_QUADS)
        for left in -1.2, .1:
            glMaterialfv(GL_FRONT, GL_DIFFUSE, (1, left, 0, 1))
            for n, (x, y) in enumerate([(0, -.8), (.8, -.8), (.8, .8), (0, .8)]):
                glColor3f(n % 2, n == 2, 1); glVertex2f(left + x, y)
        glEnd()
    """)


@pytest.mark.parametrize("method", ["exact", "weighted"])
def test_a_clear_that_changes_no_depth_still_parts_translucent_draws(gpu, method):
    source = """
        glEnable(GL_DEPTH_TEST); glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
        for color, z in ((1, 0, 0, .8), -.5), ((0, 0, 1, .8), .5):
            glDepthMask(1); glClear(GL_DEPTH_BUFFER_BIT); glDepthMask(0)
            glLoadIdentity(); glTranslatef(0, 0, z); glColor4fv(color); glRectf(-1, -1, 1, 1)
    """
    np.testing.assert_allclose(on_ours(source, transparency=method)[0][9, 9, :3], (41, 0, 204), atol=1)
