"""Section 2.14.1 in closed form, where Mesa 22.3 keeps only the red of a back material that varies by vertex."""

import pytest

from against_mesa import on_ours


@pytest.mark.parametrize(
    ("before", "at_vertex", "expected"),
    [
        ("", "glMaterialfv(GL_BACK, GL_DIFFUSE, (.5, .3, .1, 1))", (0.54, 0.34, 0.14)),
        (
            "glColorMaterial(GL_BACK, GL_SPECULAR); glEnable(GL_COLOR_MATERIAL)",
            "glColor3f(.1, 0, .05)",
            (0.94, 0.84, 0.89),
        ),
    ],
)
def test_a_back_material_may_vary_by_vertex(gpu, before, at_vertex, expected):
    picture, _ = on_ours(f"""
        glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1); glNormal3f(0, 0, -1)
        {before}
        glBegin(GL_TRIANGLES)
        for corner in (-1, -1), (0, 1), (1, -1): {at_vertex}; glVertex2f(*corner)
        glEnd()
    """)
    assert picture[64, 64, :3] / 255 == pytest.approx(expected, abs=1 / 255)
