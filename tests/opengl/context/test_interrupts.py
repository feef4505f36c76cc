"""Ctrl-C at any place in a query or a read leaves a context that still works."""

import itertools
import sys

import pytest

from wgpu_renderer import gl, offscreen


def is_interrupted(function, nth):
    """Raises KeyboardInterrupt as the nth Python function begins, which is one of the places where Python would."""
    calls = itertools.count()

    def trace(frame, event, argument):
        is_finaliser = any(
            "finalize" in each.f_code.co_name or each.f_code.co_name == "remove" for each in callers(frame)
        )
        if not is_finaliser and next(calls) == nth:
            raise KeyboardInterrupt

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        function()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(before)
    return False


def callers(frame):
    while frame:
        yield frame
        frame = frame.f_back


def read():
    return gl.glReadPixels(0, 0, 2, 1, gl.GL_RGB, gl.GL_UNSIGNED_BYTE)


def ask():
    return gl.glGetFloatv(gl.GL_MODELVIEW_MATRIX)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")  # from half-made wgpu objects
@pytest.mark.parametrize("interrupted", [read, ask])
def test_the_next_query_and_the_next_picture_are_right(gpu, interrupted):
    with offscreen(8, 8):
        gl.glRectf(-9, -9, 9, 9), read()
        for nth in itertools.count():
            gl.glPushMatrix(), gl.glTranslatef(1, 0, 0), gl.glRectf(-9, -9, 9, 9)
            if not is_interrupted(interrupted, nth):
                break
            assert ask()[3, 0] == 1
            gl.glPopMatrix(), gl.glColor3ub(nth % 256, 0, 9), gl.glRectf(-1, -1, 1, 1)
            assert ask()[3, 0] == 0 and read() == bytes([nth % 256, 0, 9]) * 2
        assert nth > 10
