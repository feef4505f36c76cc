"""A metallic sphere in a red and green box. L switches a second, warm light, and Escape quits."""

import sys

from OpenGL.GL import *
from OpenGL.GLU import *
from OpenGL.GLUT import *

WHITE, RED, GREEN = (0.66, 0.66, 0.66), (0.6, 0.11, 0.09), (0.13, 0.5, 0.18)
# Each wall is the back wall, turned by an angle about an axis.
WALLS = [
    (WHITE, 0, (0, 1, 0)),
    (RED, 90, (0, 1, 0)),
    (GREEN, -90, (0, 1, 0)),
    (WHITE, 90, (1, 0, 0)),
    (WHITE, -90, (1, 0, 0)),
]


def material(color, specular=(0, 0, 0), shininess=1):
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, (*color, 1))
    glMaterialfv(GL_FRONT, GL_SPECULAR, (*specular, 1))
    glMaterialf(GL_FRONT, GL_SHININESS, shininess)


def back_wall(cells=16):
    """In many pieces, because OpenGL lights only the vertices."""
    steps = [2 * step / cells - 1 for step in range(cells + 1)]
    glNormal3f(0, 0, 1)
    for row in range(cells):
        glBegin(GL_QUAD_STRIP)
        for x in steps:
            glVertex3f(x, steps[row + 1], -1)
            glVertex3f(x, steps[row], -1)
        glEnd()


def display():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glLoadIdentity()
    gluLookAt(0, 0, 3.7, 0, 0, 0, 0, 1, 0)
    glLightfv(GL_LIGHT0, GL_POSITION, (-0.25, 0.6, 0.6, 1))
    glLightfv(GL_LIGHT1, GL_POSITION, (0.7, -0.5, 0.8, 1))
    for color, angle, axis in WALLS:
        material(color)
        glPushMatrix()
        glRotatef(angle, *axis)
        back_wall()
        glPopMatrix()
    material((0.42, 0.33, 0.14), (1.0, 0.88, 0.55), 30)  # a metal has a dark body and a tinted highlight
    glTranslatef(0, -0.5, -0.1)
    glRotatef(-90, 1, 0, 0)
    glutSolidSphere(0.5, 48, 32)
    glutSwapBuffers()


def reshape(width, height):
    glViewport(0, 0, width, height)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPerspective(40, width / max(height, 1), 1, 10)
    glMatrixMode(GL_MODELVIEW)


def keyboard(key, x, y):
    if key in (b"l", b"L"):
        (glDisable if glIsEnabled(GL_LIGHT1) else glEnable)(GL_LIGHT1)
        glutPostRedisplay()
    elif key == b"\x1b":
        glutLeaveMainLoop()


glutInit(sys.argv)
glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH)
glutInitWindowSize(512, 512)
glutCreateWindow(b"Sphere in a box")
for feature in (GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0):
    glEnable(feature)
glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, GL_TRUE)
glLightf(GL_LIGHT0, GL_QUADRATIC_ATTENUATION, 0.15)
glLightfv(GL_LIGHT1, GL_DIFFUSE, (1.0, 0.5, 0.15, 1))
glLightfv(GL_LIGHT1, GL_SPECULAR, (1.0, 0.55, 0.25, 1))
glLightf(GL_LIGHT1, GL_QUADRATIC_ATTENUATION, 0.4)
glutDisplayFunc(display)
glutReshapeFunc(reshape)
glutKeyboardFunc(keyboard)
glutMainLoop()
