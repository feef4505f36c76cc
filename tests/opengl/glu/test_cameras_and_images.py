import ctypes

import numpy as np
import pytest

import wgpu_renderer as wr
from glu_snippets import CAMERA, snippet
from wgpu_renderer import gl, glu


def test_matrices(mesa):
    mesa.values("""
        for function, *arguments in (
            (gluPerspective, 45, 1.5, 0.1, 50), (gluPerspective, 60, 1, 0, 9), (gluPerspective, 45, 0, 1, 9),
            (gluPerspective, 0, 1, 1, 9), (gluPerspective, 45, 1, 2, 2), (gluPerspective, 200, -1, 9, -1),
            (gluOrtho2D, 0, 9, 4, -2), (gluLookAt, 1, 2, 3, 0, 1, -1, 0.2, 3, 0),
            (gluLookAt, 0, 5, 0, 0, 0, 0, 0, 1, 0),
            (gluLookAt, 1, 1, 1, 1, 1, 1, 0, 1, 0), (gluPickMatrix, 30, 40, 5, 4, (2, 3, 100, 90)),
            (gluPickMatrix, 30, 40, 0, 4, glGetIntegerv(GL_VIEWPORT)),
        ):
            glLoadIdentity(); glRotatef(20, 1, 2, 3)
            note(function(*arguments), glGetDoublev(GL_MODELVIEW_MATRIX))
    """)


def test_project_and_unproject(mesa):
    source = """
        glViewport(3, 4, 100, 80)
        matrices = glGetDoublev(GL_MODELVIEW_MATRIX), glGetDoublev(GL_PROJECTION_MATRIX), glGetIntegerv(GL_VIEWPORT)
        note(gluProject(0.1, 0.2, 0.3), gluUnProject(20, 30, 0.8), gluUnProject(20, 30, 0.8, *matrices))
        note(gluProject(1, 2, 3, model=np.eye(4), view=[0, 0, 10, 10]))
        attempt(gluUnProject, 1, 2, 3, np.zeros((4, 4)))
        attempt(gluProject, 1, 2, 0, np.eye(4))
    """
    mesa.values(snippet(CAMERA, source), 1e-4)


def test_unproject_in_cs_forms():
    view, outs = (np.eye(4), np.diag([2.0, 2, 2, 1]), (0, 0, 10, 10)), [ctypes.c_double() for _ in range(3)]
    assert glu.gluUnProject(10, 5, 0, *view, *map(ctypes.byref, outs)) == 1
    assert [out.value for out in outs] == [0.5, 0, -0.5]
    assert glu.gluUnProject4(10, 5, 4, 3, *view, 2, 4) == (0.5, 0, 0.5, 3)


def test_strings(mesa):
    mesa.values("""
        for code in (0, 7, *range(1280, 1288), 0x8031, *range(100151, 100157), *range(100251, 100288), 100900, 100904):
            note(gluErrorString(code))
        note(gluGetString(GLU_VERSION), gluGetString(GLU_EXTENSIONS), gluGetString(3))
        note(gluCheckExtension(b"ab", b"abc ab"), gluCheckExtension(b"ab", b"abc"))
    """)


def test_every_function_of_glu_works():
    assert [name for name, value in vars(glu).items() if name.startswith("glu") and not value] == []


LEVELS = """
def levels(target, count):
    for level in range(count):
        note([glGetTexLevelParameteriv(target, level, GL_TEXTURE_WIDTH + side) for side in (0, 1)])
        if glGetTexLevelParameteriv(target, level, GL_TEXTURE_WIDTH):
            note(np.frombuffer(glGetTexImage(target, level, GL_RGBA, GL_UNSIGNED_BYTE), np.uint8) / 255)
"""


@pytest.mark.parametrize("size", [(8, 4), (5, 12), (3, 7), (16, 1), (13, 11)])
def test_mipmaps(mesa, size):
    source = f"""
        note(gluBuild2DMipmaps(GL_TEXTURE_2D, 3, *{size}, GL_RGB, GL_UNSIGNED_BYTE, noise(1, 999)))
        levels(GL_TEXTURE_2D, 6)
        floats = np.frombuffer(noise(2, 999), np.uint8) / np.float32(255)
        note(gluBuild2DMipmaps(GL_TEXTURE_2D, GL_RGBA, *{size}, GL_LUMINANCE_ALPHA, GL_FLOAT, floats))
        levels(GL_TEXTURE_2D, 6)
        note(gluBuild1DMipmaps(GL_TEXTURE_1D, 4, {size[0]}, GL_RGBA, GL_UNSIGNED_BYTE, noise(3, 999)))
        levels(GL_TEXTURE_1D, 6)
    """
    mesa.values(snippet(LEVELS, source), 2.5 / 255)


def test_some_levels_volumes_and_errors(mesa):
    source = """
        data = GL_RGBA, GL_UNSIGNED_BYTE
        note(gluBuild2DMipmapLevels(GL_TEXTURE_2D, 4, 8, 8, *data, 1, 2, 3, noise(1, 256)))
        levels(GL_TEXTURE_2D, 5)
        note(gluBuild3DMipmaps(GL_TEXTURE_3D, 4, 4, 4, 4, *data, noise(2, 256)))
        levels(GL_TEXTURE_3D, 3)
        note(gluBuild2DMipmapLevels(GL_TEXTURE_2D, 4, 8, 8, *data, 0, 2, 4, noise(1, 256)))
        note(gluBuild2DMipmaps(GL_TEXTURE_2D, 3, 0, 2, *data, bytes(99)))
        note(gluBuild2DMipmaps(GL_TEXTURE_2D, 3, 2, 2, 5, GL_UNSIGNED_BYTE, bytes(99)))
        note(gluBuild2DMipmaps(GL_TEXTURE_2D, 3, 2, 2, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, bytes(99)))
    """
    mesa.values(snippet(LEVELS, source), 2.5 / 255)


def test_scale_image(mesa):
    source = """
        for size in ((3, 2), (6, 4), (7, 9), (12, 3), (1, 1)):
            for kind, out, full in ((GL_UNSIGNED_BYTE, np.zeros(400, "u1"), 255), (GL_FLOAT, np.zeros(400, "f"), 1)):
                note(gluScaleImage(GL_RGB, 6, 4, GL_UNSIGNED_BYTE, noise(1, 80), *size, kind, out), out / full)
        note(gluScaleImage(GL_RGB, -6, 4, GL_UNSIGNED_BYTE, noise(1, 80), 2, 2, GL_FLOAT, out))
    """
    mesa.values(source, 1.5 / 255)


def test_short_data_and_absurd_sizes_are_errors(gpu):
    with wr.offscreen(8, 8):
        pixels = gl.GL_UNSIGNED_BYTE, bytes(16)
        with pytest.raises(gl.GLError, match="the data has 16"):
            glu.gluBuild2DMipmaps(gl.GL_TEXTURE_2D, 4, 4, 4, gl.GL_RGBA, *pixels)
        with pytest.raises(gl.GLError, match="limit"):
            glu.gluBuild2DMipmaps(gl.GL_TEXTURE_2D, 4, 10**9, 10**9, gl.GL_RGBA, *pixels)
        with pytest.raises(gl.GLError, match="the data has 16"):
            glu.gluScaleImage(gl.GL_RGBA, 2, 2, *pixels, 16000, 16000, gl.GL_UNSIGNED_BYTE, bytearray(16))


def test_an_image_too_wide_for_a_texture_is_halved(gpu):
    with wr.offscreen(8, 8):
        glu.gluBuild2DMipmaps(gl.GL_TEXTURE_2D, 1, 20000, 4, gl.GL_LUMINANCE, gl.GL_UNSIGNED_BYTE, bytes(80000))
        assert gl.glGetTexLevelParameteriv(gl.GL_TEXTURE_2D, 0, gl.GL_TEXTURE_WIDTH) == 8192
