"""Draws are remembered, pooled and joined. Whatever changes between two equal draws must still show."""

import numpy as np
import pytest

from against_mesa import on_ours
from framebuffer_snippets import with_framebuffers
from wgpu_renderer import gl, offscreen
from wgpu_renderer.errors import RendererWarning
from wgpu_renderer.gpu import meshes
from wgpu_renderer.opengl.chapters import Context

SNIPPETS = {
    "uniforms of a program that is not in use": """
        VERTEX = "void main() { gl_Position = gl_Vertex; }"
        FRAGMENT = "uniform vec4 k; void main() { gl_FragColor = k; }"
        names = [program(VERTEX, FRAGMENT, 120) for _ in range(2)]
        for n in range(16):
            glProgramUniform4f(names[n % 2], at("k"), n / 16, n % 2, 1, 1)
            glUseProgram(names[n % 2])
            glRectf(*tile(n))
    """,
    "one interleaved buffer": """
        program(PASS_ON, SHOW)
        buffer(np.zeros(30))
        for location, size, offset in (0, 2, 12), (1, 3, 0):
            glVertexAttribPointer(location, size, GL_FLOAT, False, 20, ctypes.c_void_p(offset))
            glEnableVertexAttribArray(location)
        for n in range(16):
            rows = np.hstack([[COLORS[n % 3]] * 4, corners(n)]).astype("f4")
            if n % 5:
                glBufferSubData(GL_ARRAY_BUFFER, 20, rows)
            else:
                glBufferData(GL_ARRAY_BUFFER, np.vstack([rows[:1], rows]), GL_STREAM_DRAW)
            glPolygonMode(GL_FRONT_AND_BACK, GL_LINE if n in (6, 7) else GL_FILL)
            glDrawArrays(GL_LINE_STRIP if n > 12 else GL_TRIANGLE_STRIP, 1, 4)
            if n == 9:
                glFinish()
                glDrawArrays(GL_TRIANGLE_STRIP, 1, 4)
    """,
    "vertices and indices in turn": """
        program(PASS_ON, SHOW)
        attribute(1, COLORS)
        attribute(0, SQUARE)
        buffer([1, 2, 3], "u2", GL_ELEMENT_ARRAY_BUFFER)
        for n in range(16):
            if n % 3 == 2:
                glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, np.array([n % 4, (n + 1) % 4, (n + 2) % 4], "u2"))
            glBufferSubData(GL_ARRAY_BUFFER, 0, corners(n))
            glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, None)
    """,
    "fixed function": """
        buffer(SQUARE)
        glVertexPointer(2, GL_FLOAT, 0, None)
        glEnableClientState(GL_VERTEX_ARRAY)
        for n in range(16):
            glBufferSubData(GL_ARRAY_BUFFER, 0, corners(n))
            glColor3f(*COLORS[n // 2 % 4])
            glPolygonMode(GL_FRONT_AND_BACK, GL_POINT if n % 3 == 0 else GL_FILL)
            glDrawArrays(GL_TRIANGLE_STRIP, 0, 4)
    """,
    "wide lines and points with integers": """
        program(
            "layout(location = 0) in vec4 p; flat out int v; void main() { gl_Position = p; v = gl_VertexID; }",
            "flat in int v; out vec4 color; void main() { color = vec4(v / 4.0, gl_PrimitiveID / 4.0, 1, 1); }",
        )
        attribute(0, SQUARE)
        glLineWidth(3)
        glPointSize(5)
        for n in range(16):
            glBufferSubData(GL_ARRAY_BUFFER, 0, corners(n))
            glDrawArrays((GL_LINES, GL_POINTS)[n // 8], n % 2 * 2, 2)
    """,
    "overlapping instances": """
        program(PASS_ON.replace("= p;", "= p + vec4(0.1 * gl_InstanceID, 0, 0, 0);"), SHOW)
        attribute(1, COLORS, 1)
        attribute(0, SQUARE)
        for n in range(4):
            glBufferSubData(GL_ARRAY_BUFFER, 0, corners(5) + np.float32(n / 10))
            glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, 4)
    """,
}
CORNERS = """
        def corners(n):
            return np.array(SQUARE, "f4") / 4 + np.float32(tile(n)[:2]) + np.float32(0.2565)
"""


@pytest.mark.parametrize("name", SNIPPETS)
def test_a_change_shows(mesa, name):
    mesa.same(with_framebuffers(CORNERS + SNIPPETS[name]), share=0.005)


def test_rewritten_vertices_get_no_buffers_of_their_own(gpu, monkeypatch):
    made, upload = [], meshes.upload
    monkeypatch.setattr(meshes, "upload", lambda *arguments: made.append(arguments) or upload(*arguments))
    colors, _ = on_ours(with_framebuffers(CORNERS + SNIPPETS["vertices and indices in turn"]))
    assert colors.any() and not made


def test_what_another_context_changed_shows_once_the_program_is_used_again(gpu):
    scope = {**vars(gl), "np": np}
    source = """
        program(PASS_ON, "uniform float r; uniform B { float g; }; out vec4 c; void main() { c = vec4(r, g, 0, 1); }")
        colored_square()
        glBindBufferBase(GL_UNIFORM_BUFFER, 0, block := buffer([0] * 4, "f4", GL_UNIFORM_BUFFER))
    """
    with offscreen(8, 8) as first:
        exec(with_framebuffers(source), scope)
        name, second = gl.glGetIntegerv(gl.GL_CURRENT_PROGRAM), Context((8, 8), share=first._context)
        for level in (0, 10, 20):
            second.make_current()
            gl.glUseProgram(name)
            gl.glUniform1f(scope["at"]("r"), level / 255)
            gl.glBindBuffer(gl.GL_UNIFORM_BUFFER, scope["block"])
            gl.glBufferSubData(gl.GL_UNIFORM_BUFFER, 0, np.float32([2 * level / 255]))
            first.make_current()
            gl.glUseProgram(name)
            gl.glDrawArrays(gl.GL_TRIANGLE_STRIP, 0, 4)
            assert first.capture().color[4, 4, :2].tolist() == [level, 2 * level]


COUNTING = """
    program(
        "layout(location = 0) in vec4 p; void main() { gl_Position = p; }",
        "out vec4 color; void main() { color = vec4(gl_PrimitiveID / 8.0, 1, 0, 1); }",
    )
"""


def test_primitive_ids_count_polygons_in_every_mode(mesa):
    source = """
    attribute(0, [(0.9 * math.cos(n / 2), 0.9 * math.sin(n / 2)) for n in range(12)])
    glPointSize(3)
    for n, mode in enumerate((GL_FILL, GL_LINE, GL_POINT)):
        glPolygonMode(GL_FRONT_AND_BACK, mode)
        glViewport(64 * (n % 2), 64 * (n // 2), 64, 64)
        glDrawArrays(GL_TRIANGLES, 3, 9)
    """
    mesa.same(with_framebuffers(COUNTING + source))


@pytest.mark.parametrize(("mode", "count"), [("GL_QUADS", 3), ("GL_QUAD_STRIP", 5), ("GL_POLYGON", 1)])
def test_a_quad_or_polygon_is_one_primitive(gpu, mode, count):
    source = f"""
    attribute(0, [(0.9 * math.cos(n / 2), 0.9 * math.sin(n / 2)) for n in range(12)])
    glDrawArrays({mode}, 0, 12)
    """
    colors, _ = on_ours(with_framebuffers(COUNTING + source))
    assert {round(red / 32) for red in colors[colors[..., 1] > 0][:, 0].tolist()} == set(range(count))


def test_primitive_ids_outside_arrays_give_a_warning(gpu):
    with pytest.warns(RendererWarning, match="gl_PrimitiveID"):
        on_ours(with_framebuffers(COUNTING + "    glRectf(0, 0, 1, 1)"))
