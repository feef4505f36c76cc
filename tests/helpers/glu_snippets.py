"""Pieces of snippets that the tests of GLU, GLUT's shapes and evaluators share."""

import textwrap

CAMERA = """
glMatrixMode(GL_PROJECTION); gluPerspective(50, 1, 1, 9); glMatrixMode(GL_MODELVIEW)
gluLookAt(0.7, 1.1, 3.2, 0, 0, 0, 0, 1, 0); glRotatef(-50, 1, 0.2, 0.1)
glEnable(GL_DEPTH_TEST)
"""

LIT = CAMERA + "glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glLightfv(GL_LIGHT0, GL_POSITION, (1, -1, 2, 0))\n"

TEXTURE = """
glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, noise(1, 48))
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR); glEnable(GL_TEXTURE_2D)
"""

# `vertices(draw)` gives a row of x, y, z, s, t, r for each vertex that is drawn within 4 of the origin, in order.
FEEDBACK = """
def vertices(draw):
    glViewport(-4, -4, 8, 8)
    glMatrixMode(GL_PROJECTION); glLoadIdentity(); glOrtho(-4, 4, -4, 4, -4, 4); glMatrixMode(GL_MODELVIEW)
    glFeedbackBuffer(150000, GL_3D_COLOR_TEXTURE)
    glRenderMode(GL_FEEDBACK)
    draw()
    rows = [[*v.vertex, *v.texture[:3]] for record in glRenderMode(GL_RENDER) for v in record[1:]]
    return np.array(rows, float).reshape(-1, 6)

def show_normals():
    for axis in range(3):
        glTexGeni(GL_S + axis, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP); glEnable(GL_TEXTURE_GEN_S + axis)
"""


def snippet(*parts):
    return "\n".join(map(textwrap.dedent, parts))
