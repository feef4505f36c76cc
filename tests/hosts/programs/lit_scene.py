"""What the three toolkits' programs draw."""

from OpenGL.GL import *
from OpenGL.GLU import *

view = {"angle": 0, "warm": False}


def resize(width, height):
    glViewport(0, 0, width, height)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPerspective(40, width / height, 1, 20)
    glMatrixMode(GL_MODELVIEW)


def draw():
    glClearColor(0.1, 0.2, 0.3, 0)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    for feature in (GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0, GL_LIGHT1):
        glEnable(feature)
    glLoadIdentity()
    glLightfv(GL_LIGHT1, GL_POSITION, (1, 1, 0, 0))
    glLightfv(GL_LIGHT1, GL_DIFFUSE, (1, 0.3, 0, 1) if view["warm"] else (0, 0, 0, 1))
    glTranslate(0, 0, -5)
    glRotate(view["angle"] - 60, 0.3, 1, 0)
    quadric = gluNewQuadric()
    gluSphere(quadric, 0.8, 16, 12)
    gluCylinder(quadric, 0.6, 0, 2, 16, 1)
