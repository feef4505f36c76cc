"""Workloads that mix their calls as small programs do."""

import math

import numpy as np
from common import *
from OpenGL.GL import *
from OpenGL.GLU import *
from OpenGL.GLUT import *


def small():
    """One cube of six coloured faces and its edges: the first program of every course."""
    glEnable(GL_DEPTH_TEST)
    corners = [(x, y, z) for x in (-0.5, 0.5) for y in (-0.5, 0.5) for z in (-0.5, 0.5)]
    faces = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]

    def draw(frame):
        glRotatef(20 + frame * 5, 3, 2, 1)
        for mode, scale in ((GL_QUADS, 1), (GL_LINE_LOOP, 1.05)):
            glScalef(scale, scale, scale)
            for index, face in enumerate(faces):
                glColor3f(index / 5, scale == 1, 1 - index / 5)
                glBegin(mode)
                for corner in face:
                    glVertex3fv(corners[corner])
                glEnd()

    return draw


def cartoon():
    """400 filled circles, each with an outline of its own width, as 2D coursework draws."""
    rim = [(math.cos(step * math.pi / 10) * 0.04, math.sin(step * math.pi / 10) * 0.04) for step in range(20)]

    def draw(frame):
        for index, (x, y, z) in enumerate(PLACES[: 400 * SCALE]):
            glLineWidth(1 + index % 3)
            for mode, color in ((GL_POLYGON, (abs(x), abs(y), abs(z))), (GL_LINE_LOOP, (1, 1, 1))):
                glColor3f(*color)
                glBegin(mode)
                for dx, dy in rim:
                    glVertex2f(x + dx + frame * 0.01, y + dy)
                glEnd()

    return draw


def switching():
    """600 objects that each switch lighting, texturing and blending, inside glPushAttrib."""
    lights()
    glEnable(GL_COLOR_MATERIAL)
    glBindTexture(GL_TEXTURE_2D, glGenTextures(1))
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, bytes(range(150, 198)))
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    quadric = gluNewQuadric()
    gluQuadricTexture(quadric, GL_TRUE)

    def draw(frame):
        for index, (x, y, z) in enumerate(PLACES[: 600 * SCALE]):
            glPushAttrib(GL_ENABLE_BIT | GL_CURRENT_BIT)
            for bit, switch in enumerate((GL_LIGHTING, GL_TEXTURE_2D, GL_BLEND)):
                (glEnable if index >> bit & 1 else glDisable)(switch)
            glPushMatrix()
            glTranslatef(x + frame * 0.01, y, z)
            glRotatef(70, 1, x, 0)
            glColor4f(abs(x), abs(y), 1, 0.7)
            gluCylinder(quadric, 0.03, 0.01, 0.08, 8, 1)
            glPopMatrix()
            glPopAttrib()

    return draw


def arrays():
    """500 small client arrays with new contents in each frame, and 200,000 moving points."""
    glEnableClientState(GL_VERTEX_ARRAY)
    cloud = np.random.default_rng(2).normal(0, 0.3, (200_000 * SCALE, 3)).astype("f4")
    fans = np.array(PLACES[: 500 * SCALE], "f4")[:, None] + np.array(SQUARE, "f4") * 0.02

    def draw(frame):
        shift = np.float32(frame * 0.01)
        glColor3f(1, 1, 1)
        glVertexPointer(3, GL_FLOAT, 0, cloud + shift)
        glDrawArrays(GL_POINTS, 0, len(cloud))
        for index, fan in enumerate(fans + shift):
            glColor3f(index % 500 / 500, 0.5, 0)
            glVertexPointer(3, GL_FLOAT, 0, fan)
            glDrawArrays(GL_TRIANGLE_FAN, 0, 4)

    return draw


def captions():
    """40 captions drawn with glDrawPixels, as pygame programs show text, and 40 in GLUT's fonts."""
    glEnable(GL_BLEND)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    pictures = np.random.default_rng(3).integers(0, 256, (FRAMES + 41, 24, 120, 4), dtype=np.uint8)

    def draw(frame):
        for index, (x, y, _) in enumerate(PLACES[: 40 * SCALE]):
            glRasterPos2f(x, y)
            glDrawPixels(120, 24, GL_RGBA, GL_UNSIGNED_BYTE, pictures[frame + index % 40].tobytes())
            glRasterPos2f(y, x)
            for letter in f"score {frame * index}":
                glutBitmapCharacter(GLUT_BITMAP_HELVETICA_18, ord(letter))

    return draw


def wires():
    """Twelve lit wire teapots: 69,000 thin lines."""
    lights()
    return scatter(PLACES[: 12 * SCALE], 0.3, lambda: glutWireTeapot(1))


def spheres():
    """Four lit spheres of 20,000 triangles each."""
    lights()
    return scatter(PLACES[: 4 * SCALE], 0.3, lambda: glutSolidSphere(1, 100, 100))
