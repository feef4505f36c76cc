"""Shaders with what is particular to this renderer: its options, its refusals and its caches."""

import subprocess
import sys

import numpy as np
import pytest

import wgpu_renderer as wr
from against_mesa import on_ours
from shader_snippets import with_helpers
from wgpu_renderer import gl
from wgpu_renderer.errors import LimitError, RendererWarning, UnsupportedError
from wgpu_renderer.opengl.chapters import Context, Visual
from wgpu_renderer.opengl.offscreen import OffscreenContext
from wgpu_renderer.opengl.pyopengl import shaders


def run(source, **options):
    return on_ours(with_helpers(source), **options)


GLASS = """
    program('''layout(location = 0) in vec2 p; uniform float z; void main() { gl_Position = vec4(p, z * p.x, 1); }''',
        "uniform vec4 paint; out vec4 c; void main() { c = paint; }")
    attribute(0, SQUARE)
    glEnable(GL_DEPTH_TEST)
    glEnable(GL_BLEND)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    for z, paint in ((0.5, (1, 0, 0, 0.5)), (-0.5, (0, 0, 1, 0.5))):
        glUniform1f(at("z"), z)
        glUniform4fv(at("paint"), 1, paint)
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4)
"""


def test_exact_transparency_orders_crossing_sheets(gpu):
    picture = run(GLASS, transparency="exact")[0].astype(int)
    assert np.abs(picture[64, [30, 98], :3] - [(128, 0, 64), (64, 0, 128)]).max() <= 1


def test_weighted_transparency_has_the_exact_coverage(gpu):
    picture = run(GLASS, transparency="weighted")[0].astype(int)
    assert np.abs(picture[64, [30, 98], :3].sum(axis=1) - 191).max() <= 2


def test_multisampling_smooths_a_shaders_edges(gpu):
    source = """
        program(PASS_ON, "out vec4 c; void main() { c = vec4(1); }")
        attribute(0, [(-0.9, -0.7), (0.8, -0.4), (0.1, 0.9)])
        glDrawArrays(GL_TRIANGLES, 0, 3)
    """
    sharp, smooth = (run(source, samples=samples)[0][..., 0].astype(int) for samples in (1, 4))
    assert (len(np.unique(sharp)), len(np.unique(smooth))) == (2, 5)
    assert smooth.sum() == pytest.approx(sharp.sum(), rel=0.005)


def test_a_shader_may_bring_into_view_what_our_transform_would_leave_out(gpu):
    """A dense mesh is thinned, and the far side of repeated solids is culled, by the fixed transform."""
    picture = run("""
        program("void main() { gl_Position = vec4(gl_Vertex.xy * 100.0, gl_Vertex.z, 1); }",
            "void main() { if (gl_FrontFacing) discard; gl_FragColor = vec4(1); }", 110)
        glEnable(GL_DEPTH_TEST)
        glutSolidSphere(0.005, 230, 230)
        glClear(GL_DEPTH_BUFFER_BIT)
        for _ in range(9):
            glutSolidSphere(0.005, 20, 20)
    """)[0]
    assert (picture[..., 0] == 255).sum() == pytest.approx(np.pi * 32**2, rel=0.01)


def test_a_frame_of_new_uniforms_makes_no_plan_and_no_geometry(gpu, monkeypatch):
    from wgpu_renderer.gpu import batch, meshes

    made = []
    for owner, name in ((batch.Batch, "_plan"), (meshes, "upload")):
        real = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given, real=real, name=name: made.append(name) or real(*given))
    picture = run("""
        program(PASS_ON, "uniform float level; out vec4 c; void main() { c = vec4(level); }")
        colored_square()
        for frame in range(3):
            for n in range(50):  # few enough for one batch
                glUniform1f(at("level"), n / 255)
                glDrawArrays(GL_TRIANGLE_STRIP, 0, 4)
            glFinish()
    """)[0]
    assert picture[64, 64, 0] == 49
    assert made == ["_plan", "_plan", "upload", "upload", "_plan"]  # the geometry is kept once it comes again


@pytest.mark.parametrize(
    "source, words",
    [
        ("glCreateShader(GL_GEOMETRY_SHADER)", "geometry shaders"),
        ("glCreateShader(GL_TESS_CONTROL_SHADER)", "tessellation shaders"),
        ("glCreateShader(GL_COMPUTE_SHADER)", "compute shaders"),
        ("glDispatchCompute(1, 1, 1)", "compute shaders"),
        ("glDrawArrays(GL_PATCHES, 0, 3)", "tessellation shaders"),
        ("glDrawArrays(GL_LINES_ADJACENCY, 0, 4)", "geometry shaders"),
        ("glBeginTransformFeedback(GL_POINTS)", "transform feedback"),
        ("glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1)", "transform feedback"),
        ("glProvokingVertex(GL_FIRST_VERTEX_CONVENTION)", "GL_FIRST_VERTEX_CONVENTION"),
        (
            "program('uniform sampler2D s; void main() { gl_Position = texture2D(s, vec2(0)); }', None, 120)\n"
            "glRasterPos2f(0, 0)",
            "vertex shader that reads textures",
        ),
    ],
)
def test_what_is_left_out_is_named(gpu, source, words):
    with pytest.raises(UnsupportedError, match=words):
        run(source)


def test_a_miscounted_buffer_is_filled_up_with_zeros(gpu):
    with wr.offscreen(8, 8):
        gl.glBindBuffer(gl.GL_ARRAY_BUFFER, 1)
        with pytest.warns(RendererWarning, match="4 bytes were promised"):
            gl.glBufferData(gl.GL_ARRAY_BUFFER, 4, b"ab", gl.GL_STATIC_DRAW)
        assert gl.glGetBufferSubData(gl.GL_ARRAY_BUFFER, 0, 4).tobytes() == b"ab\0\0"


def test_too_many_varyings_for_a_draw_are_counted_out(gpu):
    with pytest.raises(LimitError, match=r"16 vectors of varyings.*15 for user"):
        run("""
            program("out vec4 v[15]; uniform int n; void main() { gl_Position = gl_Vertex; v[n] = gl_Vertex; }",
                "in vec4 v[15]; uniform int n; out vec4 c; void main() { c = v[n]; }", 130)
            glEnable(GL_CLIP_PLANE0)
            glRectf(0, 0, 1, 1)
        """)


@pytest.mark.parametrize("asked, version", [((1, 0), b"2.1 "), ((2, 1), b"2.1 "), ((3, 2), b"3.3 "), ((4, 6), b"3.3 ")])
def test_the_version_follows_the_request(gpu, asked, version):
    with OffscreenContext(Context((8, 8), Visual(version=asked, core=asked > (3, 0)))):
        assert gl.glGetString(gl.GL_VERSION).startswith(version)
        assert b"%d.%d " % (gl.glGetIntegerv(gl.GL_MAJOR_VERSION), gl.glGetIntegerv(gl.GL_MINOR_VERSION)) == version
        listed = [gl.glGetStringi(gl.GL_EXTENSIONS, n) for n in range(gl.glGetIntegerv(gl.GL_NUM_EXTENSIONS))]
        assert listed == gl.glGetString(gl.GL_EXTENSIONS).split()


def test_the_helpers_raise_as_pyopengl_does(gpu):
    def compiled(source):
        return shaders.compileShader(source, gl.GL_FRAGMENT_SHADER)

    with wr.offscreen(8, 8):
        with pytest.raises(shaders.ShaderCompilationError) as caught:
            compiled("void main() {\n nothing; }")
        assert "0:2(" in caught.value.args[0]
        assert caught.value.args[1:] == ([b"void main() {\n nothing; }"], gl.GL_FRAGMENT_SHADER)
        with pytest.raises(shaders.ShaderValidationError, match="main"):
            shaders.compileProgram(compiled("void other() {}"))
        with pytest.raises(shaders.ShaderLinkError, match="main"):
            shaders.compileProgram(compiled("void other() {}"), validate=False)
        program = shaders.compileProgram(shader := compiled(["void main() ", b"{}"]))
        assert program.validated and gl.glGetShaderiv(shader, gl.GL_DELETE_STATUS)
        with program:
            assert gl.glGetIntegerv(gl.GL_CURRENT_PROGRAM) == program
        assert gl.glGetIntegerv(gl.GL_CURRENT_PROGRAM) == 0


def test_the_arb_spellings_draw(gpu):
    code = """if True:
        import wgpu_renderer as wr
        wr.install()
        from OpenGL.GL import *
        from OpenGL.GL.ARB.fragment_shader import *
        from OpenGL.GL.ARB.shader_objects import *
        from OpenGL.GL.ARB.vertex_shader import *
        with wr.offscreen(8, 8) as context:
            assert glInitShaderObjectsARB() and glInitFragmentShaderARB()
            shader, program = glCreateShaderObjectARB(GL_FRAGMENT_SHADER_ARB), glCreateProgramObjectARB()
            glShaderSourceARB(shader, ["uniform float red; void main() { gl_FragColor = vec4(red, 0, 0, 1); }"])
            glCompileShaderARB(shader)
            glAttachObjectARB(program, shader)
            glLinkProgramARB(program)
            assert glGetObjectParameterivARB(program, GL_OBJECT_LINK_STATUS_ARB), glGetInfoLogARB(program)
            glUseProgramObjectARB(program)
            glDeleteObjectARB(shader)
            glUniform1fARB(glGetUniformLocationARB(glGetHandleARB(GL_PROGRAM_OBJECT_ARB), "red"), 0.2)
            glRectf(-1, -1, 1, 1)
            print(context.capture().color[4, 4].tolist())
    """
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.stdout == "[51, 0, 0, 255]\n", result.stderr


def test_fixed_function_does_not_import_the_translator(gpu):
    code = """if True:
        import sys, wgpu_renderer as wr
        from wgpu_renderer.gl import *
        with wr.offscreen(8, 8) as context:
            glRectf(0, 0, 1, 1)
            context.capture()
        print([name for name in sys.modules if ".glsl" in name])
    """
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
