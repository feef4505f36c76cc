"""What the workloads share. SCALE multiplies the work, and comes from the command line of workloads.py."""

import sys

import numpy as np
from OpenGL.GL import *

WIDTH, HEIGHT, FRAMES, SCALE = 1024, 768, 9, int(sys.argv[2])
PLACES = np.random.default_rng(0).uniform(-1, 1, (5000 * SCALE, 3)).tolist()
SQUARE = ((-1.0, -1.0, 0.0), (1.0, -1.0, 0.0), (1.0, 1.0, 0.0), (-1.0, 1.0, 0.0))


def sphere(steps):
    up, around = np.meshgrid(np.linspace(0, np.pi, steps + 1), np.linspace(0, 2 * np.pi, steps + 1), indexing="ij")
    points = np.stack([np.sin(up) * np.cos(around), np.cos(up), -np.sin(up) * np.sin(around)], -1)
    a = (np.arange(steps)[:, None] * (steps + 1) + np.arange(steps)).ravel()
    corners = np.stack([a, a + steps + 1, a + steps + 2, a, a + steps + 2, a + 1], -1)
    return points.reshape(-1, 3).astype("f4"), corners.ravel().astype("u4")


def lights():
    for switch in (GL_DEPTH_TEST, GL_LIGHTING, GL_NORMALIZE):
        glEnable(switch)
    for index, place in enumerate([(2, 2, 2, 1), (-2, 1, 2, 1), (0, -2, 2, 1)]):
        glEnable(GL_LIGHT0 + index)
        glLightfv(GL_LIGHT0 + index, GL_POSITION, place)
        glLightfv(GL_LIGHT0 + index, GL_DIFFUSE, (0.4, 0.4, 0.4, 1))
        glLightfv(GL_LIGHT0 + index, GL_SPECULAR, (1, 1, 1, 1))
    glMaterialfv(GL_FRONT, GL_SPECULAR, (1, 1, 1, 1))
    glMaterialf(GL_FRONT, GL_SHININESS, 50)


def scatter(places, size, shape):
    def draw(frame):
        for x, y, z in places:
            glPushMatrix()
            glTranslatef(x, y, z)
            glRotatef(30 + frame, 1, 1, 0)
            glScalef(size, size, size)
            glMaterialfv(GL_FRONT, GL_DIFFUSE, (x, y, z, 1))
            shape()
            glPopMatrix()

    return draw
