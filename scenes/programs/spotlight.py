"""A spotlight on a teapot. + and - change the cone, the arrow keys aim it, and Escape quits.

OpenGL lights only the vertices, so the edge of the pool of light shows the floor's grid. Try `--shading phong`.
"""

import sys

from OpenGL.GL import *
from OpenGL.GLU import *
from OpenGL.GLUT import *

LAMP = (-2.2, 4.5, 2.2)
aim = [0.0, 0.0]  # x and z on the floor
cutoff = 23


def material(color, shine):
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, (*color, 1))
    glMaterialfv(GL_FRONT, GL_SPECULAR, (shine, shine, shine, 1))
    glMaterialf(GL_FRONT, GL_SHININESS, 60)


def floor(half=4.0, cells=64):
    steps = [half * (2 * step / cells - 1) for step in range(cells + 1)]
    glNormal3f(0, 1, 0)
    for row in range(cells):
        glBegin(GL_QUAD_STRIP)
        for x in steps:
            glVertex3f(x, 0, steps[row])
            glVertex3f(x, 0, steps[row + 1])
        glEnd()


def display():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glLoadIdentity()
    gluLookAt(0, 4, 7.5, 0, 0.3, 0, 0, 1, 0)
    glLightfv(GL_LIGHT0, GL_POSITION, (*LAMP, 1))
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, (aim[0] - LAMP[0], -LAMP[1], aim[1] - LAMP[2]))
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, cutoff)
    material((0.8, 0.78, 0.72), 0.0)
    floor()
    material((0.85, 0.2, 0.12), 0.9)
    glTranslatef(0, 0.75, 0)
    glRotatef(-20, 0, 1, 0)
    glutSolidTeapot(1)
    glutSwapBuffers()


def reshape(width, height):
    glViewport(0, 0, width, height)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPerspective(32, width / max(height, 1), 1, 30)
    glMatrixMode(GL_MODELVIEW)


def keyboard(key, x, y):
    global cutoff
    cutoff = min(max(cutoff + {b"+": 2, b"-": -2}.get(key, 0), 1), 90)
    glutPostRedisplay()
    if key == b"\x1b":
        glutLeaveMainLoop()


def special(key, x, y):
    aim[0] += {GLUT_KEY_LEFT: -0.2, GLUT_KEY_RIGHT: 0.2}.get(key, 0)
    aim[1] += {GLUT_KEY_UP: -0.2, GLUT_KEY_DOWN: 0.2}.get(key, 0)
    glutPostRedisplay()


glutInit(sys.argv)
glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH)
glutInitWindowSize(640, 480)
glutCreateWindow(b"Spotlight")
glClearColor(0.03, 0.035, 0.05, 1)
for feature in (GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0, GL_NORMALIZE):
    glEnable(feature)
glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (0.13, 0.15, 0.22, 1))
glLightfv(GL_LIGHT0, GL_DIFFUSE, (1.35, 1.2, 0.88, 1))
glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 16)
glutDisplayFunc(display)
glutReshapeFunc(reshape)
glutKeyboardFunc(keyboard)
glutSpecialFunc(special)
glutMainLoop()
