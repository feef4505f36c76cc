"""Pixels on their way into and out of a program's memory, against Mesa."""

import pytest

COLOR_FORMATS = ["RED", "GREEN", "BLUE", "ALPHA", "RGB", "BGR", "RGBA", "BGRA", "LUMINANCE", "LUMINANCE_ALPHA"]
PACKED = {
    "RGB": "BYTE_3_3_2 BYTE_2_3_3_REV SHORT_5_6_5 SHORT_5_6_5_REV",
    "RGBA": "SHORT_4_4_4_4 SHORT_5_5_5_1 SHORT_1_5_5_5_REV INT_8_8_8_8 INT_10_10_10_2 INT_2_10_10_10_REV",
    "BGRA": "SHORT_4_4_4_4_REV SHORT_1_5_5_5_REV INT_8_8_8_8 INT_8_8_8_8_REV",
}
PACKED_PAIRS = [(format, f"UNSIGNED_{type}") for format, types in PACKED.items() for type in types.split()]
TYPES = ["UNSIGNED_BYTE", "BYTE", "UNSIGNED_SHORT", "SHORT", "UNSIGNED_INT", "INT", "FLOAT"]
SHOW = "note(glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, None, None))"
PICTURE = "glWindowPos2i(0, 0); glDrawPixels(8, 8, GL_RGBA, GL_UNSIGNED_BYTE, noise(1, 256))"


def enums(pairs):
    return "[" + ", ".join(f"(GL_{format}, GL_{type})" for format, type in pairs) + "]"


def test_every_source_format_and_type(mesa):
    pairs = [(format, type) for format in COLOR_FORMATS for type in TYPES] + PACKED_PAIRS + [("RGBA", "HALF_FLOAT")]
    mesa.values(
        f"""
        for format, type in {enums(pairs)}:
            floats = np.linspace(-0.2, 1.2, 60).astype("f4" if type == GL_FLOAT else "f2").tobytes()
            data = floats if type in (GL_FLOAT, GL_HALF_FLOAT) else noise(type, 240)
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 3, 3, 0, format, type, data)
            {SHOW}
        """,
        tolerance=1,
    )


def test_base_internal_formats_keep_their_channels(mesa):
    mesa.values("""
        for internal in (1, 2, 3, 4, GL_ALPHA, GL_LUMINANCE8, GL_LUMINANCE_ALPHA, GL_INTENSITY, GL_RGB8, GL_RED, GL_RG):
            glTexImage2D(GL_TEXTURE_2D, 0, internal, 3, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise(1, 24))
            for format in GL_RGBA, GL_BGR, GL_LUMINANCE_ALPHA, GL_ALPHA:
                note(glGetTexImage(GL_TEXTURE_2D, 0, format, GL_UNSIGNED_BYTE))
            for name in ("WIDTH HEIGHT DEPTH BORDER INTERNAL_FORMAT RED_SIZE BLUE_SIZE ALPHA_SIZE LUMINANCE_SIZE "
                         "INTENSITY_SIZE DEPTH_SIZE COMPRESSED").split():
                note(glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, eval("GL_TEXTURE_" + name)))
    """)


def test_reading_every_format_and_type(mesa):
    pairs = [(format, type) for format in COLOR_FORMATS for type in TYPES] + PACKED_PAIRS
    pairs = [pair for pair in pairs if not ("LUM" in pair[0] and pair[1] in ("INT", "UNSIGNED_INT"))]  # Mesa overflows
    mesa.values(
        f"""
        {PICTURE}
        for format, type in {enums(pairs)}:
            note(glReadPixels(1, 2, 5, 3, format, type))
        """,
        tolerance=1e-6,
    )


@pytest.mark.parametrize(
    "modes",
    [
        "ALIGNMENT=8",
        "ALIGNMENT=1, ROW_LENGTH=7, SKIP_ROWS=2, SKIP_PIXELS=1",
        "ALIGNMENT=2, IMAGE_HEIGHT=5, SKIP_IMAGES=1, SKIP_ROWS=1",
        "SWAP_BYTES=1",
    ],
)
def test_storage_modes(mesa, modes):
    mesa.values(
        f"""
        def store(way):
            for name, value in dict({modes}).items():
                glPixelStorei(eval(f"GL_{{way}}_{{name}}"), value)
                note(glGetIntegerv(eval(f"GL_{{way}}_{{name}}")))
        store("UNPACK")
        for format, type in (GL_RGB, GL_UNSIGNED_BYTE), (GL_LUMINANCE, GL_UNSIGNED_BYTE), (GL_RGB, GL_UNSIGNED_SHORT):
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 3, 3, 0, format, type, noise(2, 999))
            {SHOW}
            glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 3, 2, 2, 0, format, type, noise(3, 999))
            store("PACK")
            note(glGetTexImage(GL_TEXTURE_3D, 0, GL_RGB, GL_UNSIGNED_BYTE, np.zeros(300, "u1"), None))
            for name in "ROW_LENGTH SKIP_ROWS SKIP_PIXELS IMAGE_HEIGHT SKIP_IMAGES".split():
                glPixelStorei(eval("GL_PACK_" + name), 0)
        glClearColor(0.2, 0.4, 0.6, 0.8); glClear(GL_COLOR_BUFFER_BIT)
        store("PACK")
        note(glReadPixels(0, 0, 3, 3, GL_RGB, GL_FLOAT, np.zeros(200, "f4")).view("u1")[::4] > 0)
        note(glReadPixels(0, 0, 3, 3, GL_RGB, GL_UNSIGNED_BYTE, np.full(200, 7, "u1")))
        """,
        tolerance=1,
    )


def test_the_ways_of_giving_data(mesa):
    mesa.values(f"""
        import ctypes
        __name__ = "snippet"  # PyOpenGL wants a module name on ctypes arrays
        numbers = list(range(100, 124))
        block = np.array(numbers, "u1")
        for data in (
            numbers, [numbers[:12], numbers[12:]], block.reshape(2, 3, 4)[::-1], block.reshape(6, 4).T, block * 1.5,
            (block * 2).astype("i1"), block.astype("i8"), bytearray(numbers), memoryview(bytes(numbers)),
            (GLubyte * 24)(*numbers), (GLuint * 6)(*range(9999, 10005)), ctypes.c_void_p(block.ctypes.data),
            ctypes.create_string_buffer(bytes(numbers)),
        ):
            glTexImage2D(GL_TEXTURE_2D, 0, 4, 3.2, 2.0, 0, GL_RGBA, GL_UNSIGNED_BYTE, data)
            {SHOW}
        glTexImage2Dub(GL_TEXTURE_2D, 0, GL_RGBA, 0, GL_RGBA, block.reshape(3, 2, 4))
        glTexSubImage2Df(GL_TEXTURE_2D, 0, 1, 0, GL_RGBA, [[[1, 0, 0.2, 1], [0, 1, 0.4, 0]]])
        {SHOW}
        glTexImage1Df(GL_TEXTURE_1D, 0, GL_RGB, 0, GL_RGB, [[1, 0, 0], [0, 0.2, 1]])
        note(glGetTexImagef(GL_TEXTURE_1D, 0, GL_RGB), glGetTexImageub(GL_TEXTURE_1D, 0, GL_RGBA))
    """)


def test_the_ways_of_taking_results(mesa):
    mesa.values(f"""
        {PICTURE}
        __name__ = "snippet"
        note(glReadPixelsub(0, 0, 3, 2, GL_RGB), glReadPixelsf(0.6, 1.2, 3, 2, GL_RGB))
        note(glReadPixels(0, 0, 3, 2, GL_RGB, GL_UNSIGNED_BYTE, outputType=None))
        note(glReadPixels(0, 0, 0, 2, GL_RGB, GL_UNSIGNED_BYTE), glReadPixels(-2, -1, 4, 3, GL_RGBA, GL_UNSIGNED_BYTE))
        for out in np.zeros((2, 3, 3), "u1"), (GLubyte * 18)(), np.zeros(18, "f4"), (GLuint * 5)():
            note(glReadPixels(0, 0, 3, 2, GL_RGB, GL_UNSIGNED_BYTE, out), out)
        out = np.zeros(6, "f4")
        glReadPixels(0, 0, 3, 2, GL_GREEN, GL_FLOAT, out.ctypes.data)
        depth = GLfloat()
        glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, depth)
        note(out, depth.value, glGetIntegerv(GL_PACK_ALIGNMENT))
    """)


def test_transfer_and_maps(mesa):
    mesa.values(
        f"""
        def through():
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise(4, 32))
            note(glReadPixels(0, 0, 4, 2, GL_RGBA, GL_UNSIGNED_BYTE, None, None))
            glPushAttrib(GL_PIXEL_MODE_BIT)
            glPixelTransferf(GL_RED_SCALE, 1); glPixelTransferf(GL_ALPHA_BIAS, 0); glPixelTransferi(GL_MAP_COLOR, 0)
            {SHOW}
            glPopAttrib()
        {PICTURE}
        glPixelTransferf(GL_RED_SCALE, 1.7); glPixelTransferf(GL_ALPHA_BIAS, -0.3)
        through()
        glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 3, [1, 0.2, 0.6])
        glPixelMapusv(GL_PIXEL_MAP_G_TO_G, 2, [65535, 9000])
        glPixelMapuiv(GL_PIXEL_MAP_A_TO_A, 1, [1 << 31])
        glPixelTransferi(GL_MAP_COLOR, True)
        through()
        note(glGetIntegerv(GL_PIXEL_MAP_R_TO_R_SIZE), glGetBooleanv(GL_MAP_COLOR), glGetFloatv(GL_RED_SCALE) * 100)
        note(glGetPixelMapfv(GL_PIXEL_MAP_G_TO_G, np.zeros(2, "f4")) * 1000)
        note(glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R, np.zeros(3, "u2")))
        glPixelTransferi(GL_MAP_COLOR, False)
        glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 4, [1, 0.2, 0.6, 0]); glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 2, [1, 0.4])
        glPixelTransferf(GL_RED_SCALE, 1); glPixelTransferf(GL_ALPHA_BIAS, 0); glPixelTransferi(GL_INDEX_OFFSET, 1)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 2, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, noise(5, 8))
        {SHOW}
        """,
        tolerance=1,
    )


def test_polygon_stipple_follows_the_storage_modes(mesa):
    mesa.same("""
        glPixelStorei(GL_UNPACK_LSB_FIRST, 1); glPixelStorei(GL_UNPACK_ROW_LENGTH, 48)
        glPixelStorei(GL_UNPACK_SKIP_PIXELS, 3)
        glPolygonStipple(noise(6, 300))
        glEnable(GL_POLYGON_STIPPLE); glRectf(-1, -1, 1, 0.5)
    """)


def test_errors(mesa):
    mesa.values("""
        data = bytes(4096)
        for pname, value in (GL_UNPACK_ALIGNMENT, 3), (GL_PACK_ROW_LENGTH, -1), (GL_FOG, 1):
            attempt(glPixelStorei, pname, value)
        attempt(glPixelTransferf, GL_ZOOM_X, 1)
        for name, size in (GL_PIXEL_MAP_I_TO_R, 3), (GL_PIXEL_MAP_R_TO_R, 0), (GL_PIXEL_MAP_R_TO_R, 257), (GL_FOG, 2):
            attempt(glPixelMapfv, name, size, data)
        for size, format, type in (
            (-1, GL_RGB, GL_BYTE), (1, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5), (1, GL_RGB, GL_BITMAP), (1, GL_FOG, GL_BYTE),
            (1, GL_RGB, GL_DOUBLE), (1, GL_RGB, GL_UNSIGNED_INT_8_8_8_8),
        ):
            attempt(glDrawPixels, size, 1, format, type, data)
            attempt(glReadPixels, 0, 0, size, 1, format, type, np.zeros(99, "u1"))
        attempt(glReadPixels, 0, 0, 1, 1, GL_COLOR_INDEX, GL_BYTE)
        attempt(glCopyPixels, 0, 0, 1, -1, GL_COLOR); attempt(glCopyPixels, 0, 0, 1, 1, GL_RGB)
        attempt(glBitmap, -1, 1, 0, 0, 0, 0, data)
    """)


def test_colour_indices_are_kept_and_not_shown(mesa):
    mesa.same("""
        glIndexi(7); glClearIndex(3); glIndexMask(12)
        glBegin(GL_TRIANGLES); glIndexfv([9.5]); glVertex2f(0, 0); glVertex2f(1, 0); glVertex2f(0, 1); glEnd()
        note(glGetFloatv(GL_CURRENT_INDEX), glGetFloatv(GL_INDEX_CLEAR_VALUE), glGetIntegerv(GL_INDEX_WRITEMASK))
    """)
