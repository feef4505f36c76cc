"""Workloads that each repeat one way of drawing many times."""

import itertools

import numpy as np
from common import *
from OpenGL.GL import *
from OpenGL.GLUT import *


def immediate():
    """101,400 lit vertices between one glBegin and glEnd."""
    lights()
    points, corners = sphere(round(130 * SCALE**0.5))
    vertices = points[corners].tolist()

    def draw(frame):
        glBegin(GL_TRIANGLES)
        for x, y, z in vertices:
            glNormal3f(x, y, z)
            glVertex3f(x + frame * 0.01, y, z)
        glEnd()

    return draw


def sprites():
    """3,000 textured quads, each with its own matrix, colour and glBegin; 16 textures in turn."""
    names = glGenTextures(16)
    for index, name in enumerate(names):
        glBindTexture(GL_TEXTURE_2D, name)
        image = np.random.default_rng(index).integers(0, 256, (4, 4, 4), dtype=np.uint8)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, image)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glEnable(GL_TEXTURE_2D)

    def draw(frame):
        for index, (x, y, z) in enumerate(PLACES[: 3000 * SCALE]):
            glBindTexture(GL_TEXTURE_2D, names[index // 8 % 16])
            glPushMatrix()
            glTranslatef(x, y + frame * 0.01, 0)
            glScalef(0.02, 0.02, 1)
            glColor3f(1, 1, abs(z))
            glBegin(GL_QUADS)
            for corner in SQUARE:
                glTexCoord2f(corner[0] / 2 + 0.5, corner[1] / 2 + 0.5)
                glVertex3fv(corner)
            glEnd()
            glPopMatrix()

    return draw


def plotted():
    """20,000 points, one glBegin each, as line-drawing coursework does."""
    spots = np.random.default_rng(1).uniform(-1, 1, (20000 * SCALE, 2)).tolist()

    def draw(frame):
        for x, y in spots:
            glPointSize(2)
            glBegin(GL_POINTS)
            glVertex2f(x + frame * 0.01, y)
            glEnd()

    return draw


def lists():
    """5,000 calls of one display list, each with its own matrix and material."""
    lights()
    name = glGenLists(1)
    glNewList(name, GL_COMPILE)
    glutSolidCube(1)
    glEndList()
    return scatter(PLACES, 0.03, lambda: glCallList(name))


def solids():
    """500 glutSolidSphere calls."""
    lights()
    return scatter(PLACES[: 500 * SCALE], 0.05, lambda: glutSolidSphere(1, 16, 12))


def mesh():
    """One million lit triangles from buffer objects, back faces culled."""
    lights()
    points, corners = sphere(round(708 * SCALE**0.5))
    for target, data in ((GL_ARRAY_BUFFER, points), (GL_ELEMENT_ARRAY_BUFFER, corners)):
        glBindBuffer(target, glGenBuffers(1))
        glBufferData(target, data, GL_STATIC_DRAW)
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_NORMAL_ARRAY)
    glVertexPointer(3, GL_FLOAT, 0, None)
    glNormalPointer(GL_FLOAT, 0, None)
    glEnable(GL_CULL_FACE)

    def draw(frame):
        glRotatef(frame * 5, 1, 1, 0)
        glDrawElements(GL_TRIANGLES, len(corners), GL_UNSIGNED_INT, None)

    return draw


def fill():
    """16 blended layers over the whole frame."""
    glEnable(GL_BLEND)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)

    def draw(frame):
        glBegin(GL_QUADS)
        for layer in list(range(16)) * SCALE:
            for x, y, _ in SQUARE:
                glColor4f(x / 2 + 0.5, y / 2 + 0.5, (layer + frame) / 24, 0.3)
                glVertex2f(x * 1.4, y * 1.05)
        glEnd()

    return draw


def shards():
    """300 translucent triangles with corners anywhere in the frame, as programs that evolve a picture draw them."""
    glEnable(GL_BLEND)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)

    def draw(frame):
        glBegin(GL_TRIANGLES)
        for index, (x, y, z) in enumerate(PLACES[: 900 * SCALE]):
            if index % 3 == 0:
                glColor4f(abs(x), abs(y), abs(z), 0.2)
            glVertex2f(x * 1.3 + frame * 0.01, y)
        glEnd()

    return draw


def veils():
    """The layers of `fill`, with a texture on them."""
    glBindTexture(GL_TEXTURE_2D, glGenTextures(1))
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 8, 8, 0, GL_RGB, GL_UNSIGNED_BYTE, np.random.default_rng(0).bytes(192))
    for axis, switch in ((GL_S, GL_TEXTURE_GEN_S), (GL_T, GL_TEXTURE_GEN_T)):
        glTexGeni(axis, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR)
        glEnable(switch)
    glEnable(GL_TEXTURE_2D)
    return fill()


def probing():
    """500 points, with a one-pixel read after each, as a flood fill does."""

    def draw(frame):
        for x, y, _ in PLACES[: 500 * SCALE]:
            glBegin(GL_POINTS)
            glVertex2f(x + frame * 0.01, y)
            glEnd()
            glReadPixels(int(x * 300 + 500), int(y * 300 + 400), 1, 1, GL_RGB, GL_UNSIGNED_BYTE)

    return draw


def video():
    """A new 1280x720 RGB texture for each frame, drawn over the whole window."""
    ramp = np.add.outer(np.arange(720), np.arange(1280))[:, :, None] * (0.06, 0.09, 0.11)
    images = [(ramp + frame).astype(np.uint8).tobytes() for frame in range(FRAMES + 1)]
    glBindTexture(GL_TEXTURE_2D, glGenTextures(1))
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glEnable(GL_TEXTURE_2D)

    def draw(frame):
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1280, 720, 0, GL_RGB, GL_UNSIGNED_BYTE, images[frame])
        glBegin(GL_QUADS)
        for x, y, _ in SQUARE:
            glTexCoord2f(x / 2 + 0.5, y / 2 + 0.5)
            glVertex2f(x * 1.4, y * 1.05)
        glEnd()

    return draw


def mixed():
    """2,000 small solids of two kinds in turn, which cannot be instances of one."""
    lights()
    shapes = itertools.cycle([glutSolidOctahedron, glutSolidTetrahedron])
    return scatter(PLACES[: 2000 * SCALE], 0.03, lambda: next(shapes)())


def turtle():
    """5,000 steps, each of which draws, moves on and turns, with no glPopMatrix."""

    def draw(frame):
        glRotatef(frame, 0, 0, 1)
        for step in range(5000 * SCALE):
            glBegin(GL_TRIANGLES)
            glVertex2f(0, -0.01)
            glVertex2f(0.02, 0)
            glVertex2f(0, 0.01)
            glEnd()
            glTranslatef(0.02, 0, 0)
            glRotatef(step * 0.7 % 360, 0, 0, 1)

    return draw


def labels():
    """200 labels of bitmap text."""

    def draw(frame):
        for x, y, _ in PLACES[: 200 * SCALE]:
            glRasterPos2f(x, y)
            for letter in b"label %d" % frame:
                glutBitmapCharacter(GLUT_BITMAP_HELVETICA_12, letter)

    return draw


def querying():
    """2,000 rectangles, with the modelview matrix read back for each."""

    def shape():
        glGetFloatv(GL_MODELVIEW_MATRIX)
        glRectf(0, 0, 1, 1)

    return scatter(PLACES[: 2000 * SCALE], 0.03, shape)
