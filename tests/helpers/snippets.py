"""Runs a snippet of GL code. As a program, it serves snippets on Mesa through PyOpenGL, each in a new context."""

import ctypes
import math
import os
import pickle
import sys
import textwrap

import numpy as np

SIZE = 128


def noise(seed, count):
    return np.random.default_rng(seed).integers(0, 256, count, dtype=np.uint8).tobytes()


def plain(value):
    """Without the types that only one side can unpickle."""
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, ctypes.Array):
        return np.array(value)
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, int) and not isinstance(value, bool):
        return int(value)
    return value if isinstance(value, np.ndarray | bytes | str | float | bool | None) else type(value).__name__


def run_snippet(source, modules):
    """The colours, bottom row first, and what the snippet gave to `note` and `attempt`."""
    notes = []
    scope = {name: value for module in modules for name, value in vars(module).items() if not name.startswith("_")}

    def attempt(function, *arguments):
        """Note a call's result, or its GL error code, or the built-in class of its exception."""
        try:
            notes.append(plain(function(*arguments)))
        except Exception as error:
            kinds = (ValueError, ctypes.ArgumentError, TypeError, Exception)
            notes.append(f"raised {int(getattr(error, 'err', 0)) or next(k for k in kinds if isinstance(error, k))}")

    scope |= {"__name__": "snippet", "np": np, "math": math, "SIZE": SIZE, "noise": noise, "attempt": attempt}
    scope["note"] = lambda *values: notes.extend(map(plain, values))
    gl = modules[0]
    gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT | gl.GL_STENCIL_BUFFER_BIT)
    exec(textwrap.dedent(source), scope)
    gl.glReadBuffer(gl.GL_BACK)
    for name in ("ROW_LENGTH", "SKIP_ROWS", "SKIP_PIXELS", "SWAP_BYTES"):
        gl.glPixelStorei(getattr(gl, f"GL_PACK_{name}"), 0)
    data = gl.glReadPixels(0, 0, SIZE, SIZE, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE)
    return np.frombuffer(data, np.uint8).reshape(SIZE, SIZE, 4), notes


def serve():
    from OpenGL import GL, GLU, GLUT

    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    GLUT.glutInit([])
    GLUT.glutInitDisplayMode(GLUT.GLUT_ALPHA | GLUT.GLUT_DOUBLE | GLUT.GLUT_DEPTH | GLUT.GLUT_STENCIL | GLUT.GLUT_ACCUM)
    GLUT.glutInitWindowSize(SIZE, SIZE)
    GLUT.glutSetOption(GLUT.GLUT_ACTION_ON_WINDOW_CLOSE, GLUT.GLUT_ACTION_CONTINUE_EXECUTION)
    while sys.stdin.buffer.peek(1):
        source = pickle.load(sys.stdin.buffer)
        window = GLUT.glutCreateWindow(b"snippet")
        GLUT.glutDisplayFunc(lambda: None)
        GLUT.glutMainLoopEvent()
        try:
            reply = run_snippet(source, (GL, GLU, GLUT))
        except Exception as error:
            reply = f"{type(error).__name__}: {error}"
        pickle.dump(reply, replies)
        replies.flush()
        GLUT.glutDestroyWindow(window)
        GLUT.glutMainLoopEvent()


if __name__ == "__main__":
    serve()
