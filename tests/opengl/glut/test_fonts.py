import ctypes

import pytest

import wgpu_renderer as wr
from glu_snippets import FEEDBACK, snippet
from wgpu_renderer import glut
from wgpu_renderer.errors import RendererWarning
from wgpu_renderer.opengl.context.context import current
from wgpu_renderer.opengl.glut.fonts import FONTS

BITMAP_FONTS = [name for name in FONTS if "BITMAP" in name]
STROKE_FONTS = [name for name in FONTS if "STROKE" in name]
TEXT = "import ctypes; text = (ctypes.c_ubyte * 12)(*b'Ag\\nw\\xe9de\\n\\nx\\0y')"


@pytest.mark.parametrize("font", BITMAP_FONTS)
def test_every_bitmap_glyph_has_freegluts_pixels(mesa, font):
    source = f"""
        for first in range(0, 260, 20):
            glClear(GL_COLOR_BUFFER_BIT)
            for code in range(first, first + 20):
                glWindowPos2f(code % 5 * 25 + 1.5, code // 5 % 4 * 30 + 8)
                glutBitmapCharacter({font}, code)
                note(glutBitmapWidth({font}, code))
            note(glReadPixels(0, 0, SIZE, SIZE, GL_RED, GL_UNSIGNED_BYTE))
        note(glutBitmapHeight({font}), glutBitmapLength({font}, text))
    """
    mesa.values(snippet(TEXT, source))


@pytest.mark.parametrize("font", STROKE_FONTS)
def test_every_stroke_glyph_has_freegluts_lines(mesa, font):
    source = f"""
        for code in range(130):
            glLoadIdentity(); glScalef(0.02, 0.02, 1)
            note(vertices(lambda: glutStrokeCharacter({font}, code))[:, :2], glutStrokeWidth({font}, code))
            note(glGetFloatv(GL_MODELVIEW_MATRIX))
        note(glutStrokeHeight({font}), glutStrokeLength({font}, text))
    """
    mesa.values(snippet(FEEDBACK, TEXT, source), 1e-4)


def test_strings_with_several_lines(mesa):
    source = """
        glWindowPos2i(5, 110); glutBitmapString(GLUT_BITMAP_HELVETICA_12, b"one\\ntwo\\n\\nfour")
        glNewList(1, GL_COMPILE)
        glScalef(0.002, 0.002, 1); glutStrokeString(GLUT_STROKE_ROMAN, b"Ab\\nc\\xff@")
        glEndList(); glColor3f(1, 1, 0); glCallList(1)
        note(glGetFloatv(GL_CURRENT_RASTER_POSITION), glGetFloatv(GL_MODELVIEW_MATRIX))
    """
    mesa.close(source)


def test_text_comes_in_any_form():
    font = glut.GLUT_BITMAP_8_BY_13
    texts = ("aé", b"ab", [97, 98], bytearray(b"ab\0c"), ctypes.c_char_p(b"ab"), ctypes.create_string_buffer(b"ab"))
    assert [glut.glutBitmapLength(font, text) for text in texts] == [16] * len(texts)
    assert [glut.glutBitmapWidth(font, code) for code in ("a", b"a", ctypes.c_int(97), 300, -1)] == [8, 8, 8, 0, 0]


def test_the_wrong_kind_of_font_warns():
    with pytest.warns(RendererWarning, match="GLUT_STROKE_ROMAN"):
        assert glut.glutBitmapWidth(glut.GLUT_STROKE_ROMAN, 97) == 0


def test_stroke_text_is_one_draw(gpu):
    with wr.offscreen(8, 8):
        commands = []
        current.context.interceptor = commands.extend
        for code in range(32, 128):
            glut.glutStrokeCharacter(glut.GLUT_STROKE_ROMAN, code)
        current.context.flush()
    assert len(commands) == 1
