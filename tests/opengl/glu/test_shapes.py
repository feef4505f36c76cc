import itertools
import math

import numpy as np
import pytest

import wgpu_renderer as wr
from glu_snippets import CAMERA, FEEDBACK, LIT, TEXTURE, snippet
from wgpu_renderer import gl, glu, glut
from wgpu_renderer.errors import LimitError
from wgpu_renderer.geometry.teapot import teapot
from wgpu_renderer.opengl.context.context import current
from wgpu_renderer.opengl.vertices import shapes

GLUT_SHAPES = [
    "Sphere(1.5, 5, 4)", "Sphere(-1, 2, 2)", "Cone(1, 2, 5, 3)", "Cone(-1, -2, 3, 1)", "Cylinder(0.5, 2, 4, 3)",
    "Torus(0.5, 2, 4, 5)", "Cube(2)", "Teapot(1.5)", "Tetrahedron()", "Octahedron()", "Dodecahedron()", "Icosahedron()",
    "RhombicDodecahedron()", "SierpinskiSponge(2, (1, 0, 0.5), 2)", "Sphere(1, 3, 1)", "Torus(1, 2, 1, 1)",
]  # fmt: skip
QUADRICS = [
    "Sphere(q, 2, 4, 4)", "Sphere(q, 2, 3, 1)", "Cylinder(q, 1, 0.5, 2, 4, 3)", "Disk(q, 0, 2, 4, 3)",
    "Disk(q, 1, 1, 4, 3)", "PartialDisk(q, 1, 2, 4, 2, 20, -100)", "PartialDisk(q, 0, 2, 4, 1, 20, 400)",
]  # fmt: skip


def noted(calls):
    return "\n".join(f"note(vertices(lambda: {call}))" for call in calls)


@pytest.mark.parametrize("style", ["Solid", "Wire"])
def test_glut_shapes_have_freegluts_vertices_and_normals(mesa, style):
    calls = noted(f"glut{style}{shape}" for shape in GLUT_SHAPES)
    mesa.values(snippet(FEEDBACK, TEXTURE, noted([f"glut{style}Teapot(1)"]), "show_normals()", calls), 1e-3)


# With flat normals, Mesa's points and silhouettes get theirs from memory that nothing has set.
@pytest.mark.parametrize(
    ("style", "normals"),
    [*itertools.product(["FILL", "LINE"], ["SMOOTH", "FLAT"]), ("POINT", "SMOOTH"), ("SILHOUETTE", "NONE")],
)
def test_quadrics_have_mesas_vertices_normals_and_texture_coordinates(mesa, style, normals):
    source = f"""
        q = gluNewQuadric(); gluQuadricDrawStyle(q, GLU_{style}); gluQuadricNormals(q, GLU_{normals})
        for textured in (True, False):
            for side in (GLU_OUTSIDE, GLU_INSIDE):
                gluQuadricTexture(q, textured); gluQuadricOrientation(q, side)
                for call in {QUADRICS}:
                    # The first two facets of a flat sphere start with whatever normal was current.
                    note(vertices(lambda: eval("glu" + call))[{-6 if (style, normals) == ("FILL", "FLAT") else 0}:])
                    note(glGetFloatv(GL_CURRENT_NORMAL), glGetFloatv(GL_CURRENT_TEXTURE_COORDS))
                show_normals()
    """
    mesa.values(snippet(FEEDBACK, TEXTURE, source), 1e-4)


def test_size_leaves_normals_alone(mesa):
    """Under a scaled matrix with no GL_NORMALIZE, any change of a normal's length would show."""
    source = """
        glScalef(0.8, 0.8, 0.8); q = gluNewQuadric()
        glutSolidSphere(0.5, 12, 8); glTranslatef(1, 0, 0); glutSolidCube(0.6); glTranslatef(-2, 0, 0)
        gluCylinder(q, 0.4, 0.1, 1.3, 9, 2); glTranslatef(1, -1, 0); glutSolidCone(0.3, 0.9, 9, 2)
        glBegin(GL_TRIANGLES); glVertex2f(0, 0); glVertex2f(1, 0); glVertex2f(1, 0.5); glEnd()
    """
    mesa.same(snippet(LIT, source), 0.02)


def test_the_two_copies_of_a_wire_edge_do_not_fight(mesa):
    mesa.close(snippet(LIT, "glutWireCube(1.3); glutWireOctahedron()"))


def test_generated_texture_coordinates_see_the_true_size(mesa):
    source = """
        for axis in (0, 1):
            glTexGeni(GL_S + axis, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR); glEnable(GL_TEXTURE_GEN_S + axis)
        glutSolidTeapot(0.8)
    """
    mesa.close(snippet(CAMERA, TEXTURE, source))


def test_a_list_keeps_the_style_that_the_quadric_had(mesa):
    source = """
        q = gluNewQuadric()
        glNewList(1, GL_COMPILE); gluSphere(q, 0.7, 10, 6); glutSolidTorus(0.2, 1, 6, 12); glEndList()
        gluQuadricDrawStyle(q, GLU_POINT); gluDeleteQuadric(q)
        glShadeModel(GL_FLAT); glCallList(1)
    """
    mesa.same(snippet(LIT, source), 0.02)


def test_shapes_of_changing_size_are_one_draw(gpu):
    with wr.offscreen(8, 8):
        commands, quadric = [], glu.gluNewQuadric()
        current.context.interceptor = commands.extend
        for size in np.linspace(0.1, 2, 50):
            glut.glutSolidSphere(size, 16, 12)
        for size in np.linspace(0.1, 2, 50):
            glu.gluCylinder(quadric, 1 / size, 1 / size, size, 16, 3)
        current.context.flush()
    assert [len(draw.records) for draw in commands] == [50, 50]


def test_the_store_of_shapes_is_bounded(monkeypatch):
    monkeypatch.setattr(shapes, "_KEPT_BYTES", 1 << 20)
    for number in range(200):
        shapes.kept(lambda _: shapes.Shape(), number)
    assert len(shapes._shapes) <= 32


def test_bad_quadric_arguments_go_to_the_callback():
    quadric, errors = glu.gluNewQuadric(), []
    glu.gluQuadricCallback(quadric, glu.GLU_ERROR, errors.append)
    glu.gluSphere(quadric, -1, 4, 4)
    glu.gluCylinder(quadric, 1, 1, 0, 4, 4)
    glu.gluDisk(quadric, 2, 1, 4, 4)
    glu.gluSphere(quadric, 1, -4, 4)
    glu.gluQuadricNormals(quadric, 7)
    assert errors == [glu.GLU_INVALID_VALUE] * 4 + [glu.GLU_INVALID_ENUM]
    with pytest.raises(TypeError, match="gluNewQuadric"):
        glu.gluSphere(None, 1, 4, 4)


@pytest.mark.filterwarnings("error")
def test_absurd_arguments(gpu):
    quadric = glu.gluNewQuadric()
    with wr.offscreen(8, 8) as context:
        for call in (
            lambda: glut.glutSolidSphere(1, 10**9, 10**9),
            lambda: glut.glutWireTorus(1, 2, 10**9, 3),
            lambda: glut.glutSolidSierpinskiSponge(10**9, (0, 0, 0), 1),
            lambda: glu.gluCylinder(quadric, 1, 1, 1, 9, 10**9),
            lambda: glu.gluDisk(quadric, 0, 1, 9, 10**9),
        ):
            with pytest.raises(LimitError, match="limit"):
                call()
        with pytest.raises(gl.GLUTError, match="-3"):
            glut.glutSolidCone(1, 1, -3, 3)
        for size in (0, math.nan, math.inf, 1e300):
            glut.glutSolidCone(size, size, 4, 4)
            glut.glutSolidTorus(size, size, 4, 4)
            glut.glutSolidSphere(1, 0, 0)
            glu.gluCylinder(quadric, size, size, size, 4, 4)
            glu.gluPartialDisk(quadric, size, size, 4, 4, size, size)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT)
        glu.gluSphere(quadric, 0.5, 10**9, 10**9)
        picture = context.capture().color[..., 0]
    assert (picture[4, 4], picture[0, 0]) == (255, 0)


def test_the_teapot_mesh_is_counter_clockwise():
    mesh = teapot(4)
    a, b, c = mesh.positions[mesh.faces].transpose(1, 0, 2)
    areas = np.cross(b - a, c - a)
    assert (areas * a).sum() / 6 == pytest.approx(3.1, abs=0.2)  # the volume, which is negative if inside out
    assert ((areas * mesh.normals[mesh.faces].sum(axis=1)).sum(axis=1) > -1e-4).all()
