"""GL_MAX_CLIP_PLANES and GL_MAX_CLIP_DISTANCES are one enum, so there must be a plane for each distance."""

import numpy as np
import pytest

import wgpu_renderer as wr
from wgpu_renderer.gl import *

VERTEX = "void main() { gl_Position = gl_Vertex; gl_ClipVertex = gl_Vertex; gl_FrontColor = gl_ClipPlane[7].xxxx; }"


@pytest.mark.parametrize("with_shader", [False, True])
def test_all_eight_planes_clip(gpu, with_shader):
    with wr.offscreen(8, 8):
        assert glGetIntegerv(GL_MAX_CLIP_PLANES) == 8
        if with_shader:
            shader, program = glCreateShader(GL_VERTEX_SHADER), glCreateProgram()
            glShaderSource(shader, VERTEX)
            glCompileShader(shader)
            glAttachShader(program, shader)
            glLinkProgram(program)
            glUseProgram(program)
        for number, equation in enumerate([(0, 0, 0, 1)] * 6 + [(-1, 0, 0, 0.5), (1, 0, 0, 0.5)]):
            glClipPlane(GL_CLIP_PLANE0 + number, equation)
            glEnable(GL_CLIP_PLANE0 + number)
        glClear(GL_COLOR_BUFFER_BIT)
        glRectf(-1, -1, 1, 1)
        row = np.frombuffer(glReadPixels(0, 4, 8, 1, GL_RED, GL_UNSIGNED_BYTE), np.uint8)
    assert row.tolist() == [0, 0, 255, 255, 255, 255, 0, 0]


@pytest.mark.parametrize("plane", [(1, 0, 0, -0.125), (0, 1, 0, -0.125), (1, 1, 0, 0), (1, -1, 0, 0)])
def test_a_plane_through_pixel_centres_and_its_opposite_share_no_pixel(gpu, plane):
    with wr.offscreen(8, 8):
        glClear(GL_COLOR_BUFFER_BIT)
        glEnable(GL_BLEND)
        glBlendFunc(GL_ONE, GL_ONE)
        glColor3ub(100, 0, 0)
        glEnable(GL_CLIP_PLANE0)
        for sign in (1, -1):
            glClipPlane(GL_CLIP_PLANE0, [sign * value for value in plane])
            glRectf(-1, -1, 1, 1)
        red = np.frombuffer(glReadPixels(0, 0, 8, 8, GL_RED, GL_UNSIGNED_BYTE), np.uint8)
    assert set(red.tolist()) == {100}
