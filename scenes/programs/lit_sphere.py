"""A sphere under one light: the ambient, diffuse and specular terms of a material. Escape quits."""

import sys

from OpenGL.GL import *
from OpenGL.GLU import *
from OpenGL.GLUT import *


def set_up():
    glClearColor(0.08, 0.09, 0.12, 1)
    glEnable(GL_DEPTH_TEST)
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    glLightfv(GL_LIGHT0, GL_POSITION, (-0.6, 0.7, 0.8, 0))  # w = 0: a direction, as of the sun
    glMaterialfv(GL_FRONT, GL_AMBIENT, (0.3, 0.45, 0.9, 1))
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (0.12, 0.38, 0.75, 1))
    glMaterialfv(GL_FRONT, GL_SPECULAR, (0.8, 0.75, 0.6, 1))
    glMaterialf(GL_FRONT, GL_SHININESS, 70)


def display():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glLoadIdentity()
    gluLookAt(0, 0, 4.5, 0, 0, 0, 0, 1, 0)
    glRotatef(-70, 1, 0, 0)
    glutSolidSphere(1, 40, 24)  # few enough facets to show in the highlight
    glutSwapBuffers()


def reshape(width, height):
    glViewport(0, 0, width, height)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPerspective(32, width / max(height, 1), 1, 20)
    glMatrixMode(GL_MODELVIEW)


def keyboard(key, x, y):
    if key == b"\x1b":
        glutLeaveMainLoop()


glutInit(sys.argv)
glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH)
glutInitWindowSize(640, 480)
glutCreateWindow(b"Lit sphere")
set_up()
glutDisplayFunc(display)
glutReshapeFunc(reshape)
glutKeyboardFunc(keyboard)
glutMainLoop()
