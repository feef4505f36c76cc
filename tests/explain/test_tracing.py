"""Watchers get each draw with the program's line, and tracing leaves the picture alone."""

import sys

import numpy as np

import wgpu_renderer as wr
from wgpu_renderer import gl, glu, glut
from wgpu_renderer.explain import tracing
from wgpu_renderer.opengl.context.current import current


class Log(tracing.Watcher):
    def __init__(self):
        self.calls, self.commands = [], []

    def before(self, context, call):
        self.calls.append(call)

    def drawing(self, context, commands):
        self.commands += commands


def here():
    return sys._getframe(1).f_lineno


def draw():
    """The line of each clear and draw."""
    gl.glNewList(1, gl.GL_COMPILE)
    gl.glTranslatef(0.1, 0, 0)
    glut.glutSolidCube(0.2)
    gl.glEndList()
    gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
    gl.glVertexPointer(2, gl.GL_FLOAT, 0, np.float32([0, 0, 1, 0, 0, 1]))
    first = here() + 1
    gl.glClear(gl.GL_COLOR_BUFFER_BIT)
    gl.glRectf(-1, -1, -0.5, -0.5)
    [gl.glRectf(x, 0.5, x + 0.1, 0.6) for x in (-1, -0.8)]
    gl.glCallList(1)
    gl.glCallList(1)
    glu.gluSphere(glu.gluNewQuadric(), 0.1, 5, 5)
    gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)
    gl.glDrawPixels(1, 1, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, b"abcd")
    return list(range(first, here()))


def test_each_draw_has_its_own_line_and_the_picture_is_the_same():
    with wr.offscreen(32, 32) as context:
        draw()
        plain = context.capture().color
    log = Log()
    with wr.offscreen(32, 32) as context:
        tracing.watch(log, current.context)
        try:
            lines = draw()
            traced = context.capture().color
        finally:
            tracing.unwatch(log)
        assert current.context.tracer is None
    assert (plain == traced).all()
    assert [str(each.place) for each in log.commands] == [f"test_tracing.py:{line}" for line in lines]
    assert [each.command.count for each in log.commands[1:3]] == [2, 4]
    assert [call.lists for call in log.calls if call.name.startswith("glTranslate")] == [(1,), (1,)]
