"""A light that circles a torus: the modelview matrix moves a light as it does a vertex. Space pauses, Escape quits."""

import sys

from OpenGL.GL import *
from OpenGL.GLU import *
from OpenGL.GLUT import *

angle = -40.0
moving = True


def display():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glLoadIdentity()
    gluLookAt(0, 1.2, 7, 0, 0.1, 0, 0, 1, 0)

    glPushMatrix()
    glRotatef(angle, 0, 1, 0)
    glTranslatef(0, 1.3, 2.1)
    glLightfv(GL_LIGHT0, GL_POSITION, (0, 0, 0, 1))
    glDisable(GL_LIGHTING)
    glColor3f(1, 0.95, 0.75)
    glutSolidSphere(0.07, 16, 12)
    glEnable(GL_LIGHTING)
    glPopMatrix()

    glRotatef(-50, 1, 0.25, 0)
    glutSolidTorus(0.45, 1.1, 32, 64)
    glutSwapBuffers()


def tick(value):
    global angle
    if moving:
        angle += 1
        glutPostRedisplay()
    glutTimerFunc(16, tick, 0)


def reshape(width, height):
    glViewport(0, 0, width, height)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPerspective(32, width / max(height, 1), 1, 20)
    glMatrixMode(GL_MODELVIEW)


def keyboard(key, x, y):
    global moving
    if key == b" ":
        moving = not moving
    elif key == b"\x1b":
        glutLeaveMainLoop()


glutInit(sys.argv)
glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH)
glutInitWindowSize(640, 480)
glutCreateWindow(b"Moving light")
glClearColor(0.06, 0.07, 0.1, 1)
glEnable(GL_DEPTH_TEST)
glEnable(GL_LIGHT0)
glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, GL_TRUE)
glLightfv(GL_LIGHT0, GL_DIFFUSE, (1, 0.95, 0.8, 1))
glMaterialfv(GL_FRONT, GL_AMBIENT, (0.15, 0.65, 0.75, 1))
glMaterialfv(GL_FRONT, GL_DIFFUSE, (0.1, 0.65, 0.55, 1))
glMaterialfv(GL_FRONT, GL_SPECULAR, (0.8, 0.7, 0.6, 1))
glMaterialf(GL_FRONT, GL_SHININESS, 60)
glutDisplayFunc(display)
glutReshapeFunc(reshape)
glutKeyboardFunc(keyboard)
glutTimerFunc(16, tick, 0)
glutMainLoop()
