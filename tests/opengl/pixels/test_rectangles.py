"""glDrawPixels, glCopyPixels and glBitmap, against Mesa."""

# ruff: noqa: E501

import numpy as np
import pytest

from against_mesa import on_ours

HELPERS = """
        def picture(x, y, z=0.5, side=20):
            glWindowPos3f(x, y, z); glDrawPixels(side, side, GL_RGBA, GL_UNSIGNED_BYTE, noise(1, 4 * side * side))
        def letters(x, y, z=0.5):
            glWindowPos3f(x, y, z)
            for seed in 1, 2, 1:
                glBitmap(11, 13, 1.5, 2, 12.25, 1, noise(seed, 52))
        def plane(format, type):
            note(glReadPixels(0, 0, 64, 64, format, type, None, None))
        glColor4f(0.9, 0.6, 0.3, 0.7)
"""
ZOOMS = f"""{HELPERS}
        for x, y, zoom in (-7, -5, (1, 1)), (30.5, 3.4, (2, 1)), (120, 40, (-1.5, -1)), (3, 50, (0.8, 3)), (115, 110, (3, 3)):
            glPixelZoom(*zoom); picture(x, y)
        glPixelZoom(0, 1); picture(60, 60)
        letters(40, 100); letters(-5, 122)
"""


def test_zoom_and_the_edges_of_the_window(mesa):
    mesa.same(ZOOMS + "        note(glGetFloatv(GL_CURRENT_RASTER_POSITION))", share=0)


@pytest.mark.parametrize("look", [{"samples": 4}, {"shading": "phong"}, {"shading": "flat", "transparency": "exact"}])
def test_a_look_leaves_pixels_as_they_are(gpu, look):
    source = ZOOMS + "        glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); letters(60, 70)"
    assert np.array_equal(on_ours(source, **look)[0], on_ours(source)[0])


def test_fragment_operations_apply_and_polygon_state_does_not(mesa):
    mesa.same(
        f"""{HELPERS}
        glEnable(GL_DEPTH_TEST); glRectf(-1, -1, -0.8, 1)
        glViewport(3, 3, 9, 9); glEnable(GL_CULL_FACE); glCullFace(GL_FRONT_AND_BACK); glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
        glPolygonStipple(bytes(128)); glEnable(GL_POLYGON_STIPPLE); glClipPlane(GL_CLIP_PLANE0, (0, 0, 0, -1)); glEnable(GL_CLIP_PLANE0)
        picture(2, 2, 0.7); letters(2, 30, 0.7); picture(2, 44, 0.2)
        glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE); glEnable(GL_ALPHA_TEST); glAlphaFunc(GL_GREATER, 0.4)
        glEnable(GL_SCISSOR_TEST); glScissor(5, 70, 20, 40); glColorMask(1, 0, 1, 1)
        picture(2, 66, 0.1); letters(2, 90, 0.1)
        plane(GL_DEPTH_COMPONENT, GL_FLOAT)
        """,
        share=0,
    )


@pytest.mark.parametrize("units", [1, 4])
def test_textures_apply_at_the_raster_coordinates(mesa, units):
    mesa.same(f"""{HELPERS}
        for unit in range({units}):
            glActiveTexture(GL_TEXTURE0 + unit); glEnable(GL_TEXTURE_2D); glBindTexture(GL_TEXTURE_2D, unit + 1)
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, bytes([250, 150 + 30 * unit, 200]))
        picture(2, 2); letters(2, 30)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, bytes([90, 255, 255]))
        glPixelZoom(-2, 2); picture(92, 2)
    """)


def test_depth_rectangles(mesa):
    mesa.same(
        f"""{HELPERS}
        glEnable(GL_DEPTH_TEST); glClearDepth(0.6); glClear(GL_DEPTH_BUFFER_BIT); glWindowPos2i(3, 4)
        glDrawPixels(20, 10, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, noise(1, 400))
        glPixelTransferf(GL_DEPTH_SCALE, 0.5); glPixelTransferf(GL_DEPTH_BIAS, 0.1); glWindowPos2i(3, 24); glPixelZoom(2, 1)
        glDrawPixels(20, 10, GL_DEPTH_COMPONENT, GL_FLOAT, np.linspace(0, 1.4, 200))
        plane(GL_DEPTH_COMPONENT, GL_FLOAT)
        glPixelTransferf(GL_DEPTH_SCALE, 1); glPixelTransferf(GL_DEPTH_BIAS, 0); glColorMask(0, 0, 0, 0)
        glWindowPos2i(3, 44); glCopyPixels(3, 4, 20, 10, GL_DEPTH)
        plane(GL_DEPTH_COMPONENT, GL_FLOAT); plane(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT)
    """,
        tolerance=1e-5,
    )


def test_stencil_rectangles(mesa):
    mesa.values(f"""{HELPERS}
        glClearStencil(0x55); glClear(GL_STENCIL_BUFFER_BIT); glWindowPos2i(3, 4)
        glEnable(GL_STENCIL_TEST); glStencilFunc(GL_NEVER, 0, 0); glEnable(GL_SCISSOR_TEST); glScissor(0, 0, 20, 99)
        glDrawPixels(20, 10, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, noise(1, 200))
        glWindowPos2i(3, 24); glCopyPixels(3, 4, 20, 10, GL_STENCIL)
        glStencilMask(0x3C); glWindowPos2i(3, 44)
        glDrawPixels(12, 10, GL_STENCIL_INDEX, GL_SHORT, noise(2, 240))
        plane(GL_STENCIL_INDEX, GL_UNSIGNED_BYTE); plane(GL_RGBA, GL_UNSIGNED_BYTE)
        glPixelTransferi(GL_INDEX_SHIFT, -1); glPixelTransferi(GL_MAP_STENCIL, 1); glPixelMapuiv(GL_PIXEL_MAP_S_TO_S, 4, [7, 0, 200, 3])
        plane(GL_STENCIL_INDEX, GL_INT); plane(GL_STENCIL_INDEX, GL_FLOAT)
    """)


def test_copies_that_overlap_or_are_zoomed(mesa):
    mesa.same(
        f"""{HELPERS}
        picture(0, 0, side=40); glWindowPos2i(10, 5); glCopyPixels(0, 0, 40, 40, GL_COLOR)
        letters(5, 5); glWindowPos2i(5, 70); glPixelZoom(2, 2); glCopyPixels(0, 0, 50, 20, GL_COLOR)
        """,
        share=0,
    )


def test_bitmaps_in_lists_and_with_storage_modes(mesa):
    mesa.same(
        f"""{HELPERS}
        glPixelStorei(GL_UNPACK_ALIGNMENT, 1)
        for letter in b"abc":
            glNewList(letter, GL_COMPILE); glBitmap(9, 12, 0, 3, 10, 0, list(noise(letter, 24))); glEndList()
        glPixelStorei(GL_UNPACK_LSB_FIRST, 1); glPixelStorei(GL_UNPACK_ROW_LENGTH, 19); glPixelStorei(GL_UNPACK_SKIP_PIXELS, 5)
        glWindowPos2i(4, 10); glCallLists(b"abcab"); letters(4, 30)
        glColor3f(0, 1, 0); glRasterPos2f(0, 0); glBitmap(0, 0, 0, 0, -70, 3, None); glCallLists(b"cba")
        glRasterPos2f(2, 0); glCallLists(b"abc"); note(glGetBooleanv(GL_CURRENT_RASTER_POSITION_VALID))
        glPixelStorei(GL_UNPACK_ROW_LENGTH, 0); glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0)
        glWindowPos2i(-30, 100); glBitmap(200, 40, 0, 0, 0, 0, noise(3, 1000))
        """,
        share=0,
    )


def test_feedback_gets_tokens_and_nothing_is_drawn(mesa):
    mesa.values(f"""{HELPERS}
        buffer = glFeedbackBuffer(64, GL_2D); glRenderMode(GL_FEEDBACK)
        picture(3, 4); letters(9, 9); glCopyPixels(0, 0, 4, 4, GL_COLOR)
        glRenderMode(GL_RENDER); note(np.array(buffer[:15])); plane(GL_RED, GL_UNSIGNED_BYTE)
    """)
