"""A plain GLUT program: workloads.py OUT.npz SCALE TURNS NAME... times whole frames, read-back included.

Before each turn of three frames it prints a line and waits for one, so that several can take turns. Every frame differs
from the one before, and the last is stored so that it can be checked. SCALE multiplies the work.
"""

import itertools
import resource
import sys
import time

import numpy as np
import OpenGL

OpenGL.ERROR_CHECKING = False  # PyOpenGL's fastest setting
import coursework  # noqa: E402
import many_calls  # noqa: E402
import with_shaders  # noqa: E402
from common import FRAMES, HEIGHT, WIDTH  # noqa: E402
from OpenGL.GL import *  # noqa: E402
from OpenGL.GLUT import *  # noqa: E402

TURNS = int(sys.argv[3])
WORKLOADS = {
    name: value
    for module in (many_calls, coursework, with_shaders)
    for name, value in vars(module).items()
    if getattr(value, "__module__", None) == module.__name__
}


def measure(workload):
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
    glLoadIdentity()
    draw, times, frames = workload(), [], itertools.cycle(range(FRAMES + 1))
    for _ in range(TURNS + 1):
        print(flush=True)
        input()
        for frame in itertools.islice(frames, 3):
            start = time.perf_counter()
            glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
            glLoadIdentity()
            draw(frame)
            data = glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE)
            times.append(time.perf_counter() - start)
    glUseProgram(0)
    glBindVertexArray(0)
    glPopClientAttrib()
    glPopAttrib()
    warm = np.reshape(times, (-1, 3))[1:, 1:]  # the first turn compiles, and a turn's first frame finds cold caches
    return warm.mean(axis=1), np.frombuffer(data, np.uint8).reshape(HEIGHT, WIDTH, 4)[::-1, :, :3]


glutInit([])
glutInitDisplayMode(GLUT_RGBA | GLUT_DOUBLE | GLUT_DEPTH)
glutInitWindowSize(WIDTH, HEIGHT)
glutCreateWindow(b"workloads")
glutDisplayFunc(lambda: None)
glutMainLoopEvent()
glMatrixMode(GL_PROJECTION)
glOrtho(-1.4, 1.4, -1.05, 1.05, -5, 5)
glMatrixMode(GL_MODELVIEW)
results = {}
for name in sys.argv[4:]:
    results[name + ".seconds"], results[name] = measure(WORKLOADS[name])
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
np.savez(sys.argv[1], renderer=glGetString(GL_RENDERER), megabytes=megabytes, **results)
