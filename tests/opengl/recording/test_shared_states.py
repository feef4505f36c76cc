"""A draw state that one context keeps must not outlive what a sharing context changes."""

import pytest

from wgpu_renderer import gl
from wgpu_renderer.opengl.chapters import Context, current


@pytest.mark.parametrize("unbinds", [True, False])
def test_using_a_program_again_shows_the_uniforms_that_another_context_set(gpu, unbinds):
    before, first = current.chosen(), Context((8, 8))
    second = Context((8, 8), share=first)
    try:
        first.make_current()
        program, shader = gl.glCreateProgram(), gl.glCreateShader(gl.GL_FRAGMENT_SHADER)
        gl.glShaderSource(shader, "uniform float red; void main() { gl_FragColor = vec4(red, 0, 0, 1); }")
        gl.glCompileShader(shader), gl.glAttachShader(program, shader), gl.glLinkProgram(program)
        for red in 0, 1:
            first.make_current()
            gl.glUseProgram(program), gl.glUniform1f(gl.glGetUniformLocation(program, "red"), red)
            second.make_current()
            gl.glUseProgram(program), gl.glRectf(-1, -1, 1, 1)
            if unbinds:
                gl.glUseProgram(0)
            assert second.capture().color[4, 4, 0] == 255 * red
    finally:
        first.close(), second.close(), current.choose(before)
