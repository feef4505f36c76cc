"""What framebuffer objects promise beyond Mesa's pictures."""

import numpy as np
import pytest

from against_mesa import on_ours
from framebuffer_snippets import with_framebuffers as snippet
from wgpu_renderer.errors import LimitError, RendererWarning, UnsupportedError
from wgpu_renderer.gpu.driver import native
from wgpu_renderer.gpu.driver.quirks import has_float32_targets
from wgpu_renderer.opengl.textures import targets

pytestmark = pytest.mark.usefixtures("gpu")


def test_what_is_drawn_stays_on_the_gpu(monkeypatch):
    source = snippet("""
        picture, copy = texture(), texture()
        depths = texture(GL_DEPTH_COMPONENT24, format=GL_DEPTH_COMPONENT)
        framebuffer(picture)
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depths, 0)
        crossing()
        glBindTexture(GL_TEXTURE_2D, copy)
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 64, 64)
        glGenerateMipmap(GL_TEXTURE_2D)
        window()
        for n, name in enumerate((picture, copy, depths)):
            show(name, tile(n, 2))
    """)
    on_ours(source)  # the first depth copy asks the driver a question
    waits, enter = [], native.mapped.__enter__
    monkeypatch.setattr(native.mapped, "__enter__", lambda self: waits.append(self) or enter(self))
    colors = on_ours(source)[0]
    assert len(waits) == 1  # for `colors`
    assert np.array_equal(colors[:64, :64], colors[:64, 64:]) and np.ptp(colors[64:, :64, 0]) > 100


@pytest.mark.parametrize("shaded", [False, True])
def test_a_texture_that_is_being_drawn_on_gives_its_earlier_texels(shaded):
    notes = on_ours(
        snippet(f"""
        depths = texture(GL_DEPTH_COMPONENT24, format=GL_DEPTH_COMPONENT)
        framebuffer(picture := texture(data=randoms(64, 64, 4)))
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depths, 0)
        glClear(GL_DEPTH_BUFFER_BIT)
        note(glReadPixels(0, 0, 64, 64, GL_RGBA, GL_FLOAT))
        if {shaded}:
            shade("uniform sampler2D s;", "texture(s, t.xy)")
        show(picture, low=1, high=0)
        note(glReadPixels(0, 0, 64, 64, GL_RGBA, GL_FLOAT))
        glEnable(GL_DEPTH_TEST)
        show(depths)
        note(glReadPixels(0, 0, 64, 64, GL_RGBA, GL_FLOAT))
        window()
        """)
    )[1]
    assert np.array_equal(notes[1], notes[0][::-1, ::-1])
    assert notes[2].min() == 1


def test_32_bit_floats_are_kept_or_a_warning_says_that_they_are_not(recwarn):
    [value] = on_ours(
        snippet("""
        framebuffer(texture(GL_R32F))
        shade("", "1000.125")
        quad()
        note(glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT))
        window()
        """)
    )[1]
    warned = any("drawn with 16 bits" in str(each.message) for each in recwarn)
    assert (value.item(), warned) == ((1000.125, False) if has_float32_targets() else (1000, True))


def test_packed_depth_and_stencil_values_come_back():
    words, *results = on_ours(
        snippet("""
        words = np.random.default_rng(0).integers(0, 1 << 32, (64, 64), dtype="u4")
        both = texture(GL_DEPTH24_STENCIL8, format=GL_DEPTH_STENCIL, type=GL_UNSIGNED_INT_24_8, data=words)
        framebuffer()
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D, both, 0)
        note(words, glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8))
        window()
        glDrawPixels(64, 64, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, words)
        note(glReadPixels(0, 0, 64, 64, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8))
        """)
    )[1]
    for result in results:
        assert np.array_equal(result & 255, words & 255)
        assert np.abs((result >> 8).astype(int) - (words >> 8)).max() <= 2


def test_the_window_converts_to_srgb_on_request():
    colors = on_ours("glEnable(GL_FRAMEBUFFER_SRGB); glColor3f(0.5, 0.2, 0); glRectf(-1, -1, 1, 1)")[0]
    assert np.abs(colors.astype(int) - (188, 124, 0, 255)).max() <= 1


GLASS = """
    framebuffer(picture := texture({}))
    renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glEnable(GL_DEPTH_TEST)
    glEnable(GL_BLEND)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    for color in (1, 0, 0, 0.5), (0, 0, 1, 0.5):
        glColor4f(*color)
        glRectf(-1, -1, 1, 1)
        glTranslatef(0, 0, 0.5)
    note(glReadPixels(0, 0, 1, 1, GL_RGB, GL_FLOAT))
    window()
"""


def test_exact_transparency_reaches_a_framebuffer_or_says_that_it_does_not():
    [color] = on_ours(snippet(GLASS.format("GL_RGB8")), transparency="exact")[1]
    assert np.allclose(color, (0.5, 0, 0.25), atol=0.01)
    with pytest.warns(RendererWarning, match="exact transparency: only a single buffer"):
        on_ours(snippet(GLASS.format("GL_RGB16F")), transparency="exact")


@pytest.mark.parametrize(
    ("source", "error", "words"),
    [
        ("glBindTexture(GL_TEXTURE_CUBE_MAP_ARRAY, 1)", UnsupportedError, "GL_TEXTURE_CUBE_MAP_ARRAY"),
        (
            "glBindTexture(GL_TEXTURE_CUBE_MAP, 1); framebuffer(); glFramebufferTexture(GL_FRAMEBUFFER, 0x8D00, 1, 0)",
            UnsupportedError,
            "geometry shader",
        ),
        (
            "framebuffer(texture(GL_R8)); glEnable(GL_COLOR_LOGIC_OP); glLogicOp(GL_XOR); quad()",
            UnsupportedError,
            "logic operations",
        ),
        (
            """texture(); shade("uniform sampler2D s[15];", "+".join(f"texture(s[{n}], t.xy)" for n in range(15)))"""
            "; glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA); crossing()",
            LimitError,
            "exact transparency leaves room for 14",
        ),
    ],
)
def test_what_cannot_be_done_is_named(source, error, words):
    with pytest.raises(error, match=words):
        on_ours(snippet(source), transparency="exact")


def test_a_float_volume_past_the_limit_is_kept_as_bytes(monkeypatch):
    monkeypatch.setattr(targets, "MAX_TEXTURE_BYTES", 4 * 8**3)
    with pytest.warns(RendererWarning, match="8x8x8 texels of GL_R32F .* 8 bits"):
        [values] = on_ours("""
            glTexImage3D(GL_TEXTURE_3D, 0, GL_R32F, 8, 8, 8, 0, GL_RED, GL_FLOAT, np.full(512, 0.2, "f4"))
            note(glGetTexImage(GL_TEXTURE_3D, 0, GL_RED, GL_FLOAT))
        """)[1]
    assert np.allclose(values, 0.2)
