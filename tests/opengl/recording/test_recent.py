"""A stream that comes again reuses its arrays, and is drawn as if it were new."""

import numpy as np
import pytest

import wgpu_renderer as wr
from wgpu_renderer import gl, glut
from wgpu_renderer.opengl.recording import recent

CORNERS = (-0.8, -0.8), (0.8, -0.7), (0.7, 0.8), (-0.8, 0.6)


def frame(mode=gl.GL_QUADS, lit=False, flat=False, zoom=1.0, shift=0.0, grey=1.0):
    """Only `mode` shows in the stream that is drawn: the rest is draw state, or is flushed before it."""
    gl.glMatrixMode(gl.GL_PROJECTION), gl.glLoadIdentity(), gl.glScalef(zoom, zoom, 1)
    gl.glMatrixMode(gl.GL_MODELVIEW), gl.glLoadIdentity(), gl.glTranslatef(shift, 0, 0), gl.glColor3f(grey, grey, grey)
    (gl.glEnable if lit else gl.glDisable)(gl.GL_LIGHTING), gl.glEnable(gl.GL_LIGHT0)
    gl.glShadeModel(gl.GL_FLAT if flat else gl.GL_SMOOTH), gl.glClear(gl.GL_COLOR_BUFFER_BIT)
    gl.glReadPixels(0, 0, 2, 2, gl.GL_RGB, gl.GL_UNSIGNED_BYTE)
    gl.glBegin(mode)
    for nth, corner in enumerate(CORNERS):
        gl.glNormal3f(0, 0.6, nth / 3), gl.glVertex2f(*corner), gl.glColor3f(nth % 2, nth // 2, 0)
    gl.glEnd()
    glut.glutSolidCube(0.5)
    return gl.glReadPixels(0, 0, 32, 32, gl.GL_RGB, gl.GL_UNSIGNED_BYTE)


@pytest.mark.parametrize(
    "change", [{"mode": gl.GL_LINE_LOOP}, {"lit": True}, {"flat": True}, {"zoom": 1.5}, {"shift": 0.3}, {"grey": 0.4}]
)
def test_a_recurring_stream_gives_the_pictures_of_a_new_one(gpu, monkeypatch, change):
    def pictures():
        with wr.offscreen(32, 32):
            return [frame(**each) for each in ({}, {}, {}, change, {}, change, change, {})]

    kept = pictures()
    monkeypatch.setattr(recent, "_LONGEST_BYTES", -1)
    assert kept == pictures()
    assert kept[2] != kept[3] and np.frombuffer(kept[2], np.uint8).any()
