"""Reads geometry back from the system's GLUT, through OpenGL's feedback mode. It needs PyOpenGL and a display."""

import ctypes
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL, GLUT
from OpenGL.raw.GL.VERSION import GL_1_0

_VERTEX_FLOATS = 12  # position, colour and texture coordinates


def open_window(side: int = 64) -> None:
    GLUT.glutInit()
    GLUT.glutInitWindowSize(side, side)
    GLUT.glutCreateWindow(b"measuring")


def normals_as_texture_coordinates() -> None:
    """Feedback has no normals, but it has generated texture coordinates."""
    GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA, 1, 1, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, bytes(4))
    GL.glEnable(GL.GL_TEXTURE_2D)
    for axis in range(3):
        GL.glTexGeni(GL.GL_S + axis, GL.GL_TEXTURE_GEN_MODE, GL.GL_NORMAL_MAP)
        GL.glEnable(GL.GL_TEXTURE_GEN_S + axis)


def primitives(draw: Callable[[], None], reach: float) -> list[tuple[int, NDArray[np.float64]]]:
    """What is drawn within `reach` of the origin: each feedback token, with rows of x, y, z, s, t, r."""
    GL.glViewport(-1, -1, 2, 2)
    GL.glMatrixMode(GL.GL_PROJECTION)
    GL.glLoadIdentity()
    GL.glOrtho(-reach, reach, -reach, reach, reach, -reach)
    GL.glMatrixMode(GL.GL_MODELVIEW)
    GL.glLoadIdentity()
    buffer = (ctypes.c_float * 400_000)()
    GL_1_0.glFeedbackBuffer(len(buffer), GL.GL_4D_COLOR_TEXTURE, buffer)
    GL_1_0.glRenderMode(GL.GL_FEEDBACK)
    draw()
    values = np.array(buffer[: GL_1_0.glRenderMode(GL.GL_RENDER)])
    found, at = [], 0
    while at < len(values):
        token = int(values[at])
        count = {GL.GL_POLYGON_TOKEN: int(values[at + 1]), GL.GL_POINT_TOKEN: 1}.get(token, 2)
        at += 2 if token == GL.GL_POLYGON_TOKEN else 1
        rows = values[at : at + count * _VERTEX_FLOATS].reshape(count, -1)
        found.append((token, np.hstack([(rows[:, :3] * (1, 1, 2) - (0, 0, 1)) * reach, rows[:, 8:11]])))
        at += rows.size
    return found
