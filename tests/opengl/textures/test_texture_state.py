"""Texture objects, parameters and images as queries show them, against Mesa."""

import pytest

# ruff: noqa: E501

SHOW = """
        def show(target=GL_TEXTURE_2D, level=0):
            note(glGetTexImage(target, level, GL_RGBA, GL_UNSIGNED_BYTE, None, None))
        def image(target, level, side, seed=1, internal=GL_RGBA8):
            glTexImage2D(target, level, internal, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise(seed, 4 * side * side))
"""


def test_names_and_bindings(mesa):
    mesa.values("""
        __name__ = "snippet"  # PyOpenGL wants a module name on ctypes arrays
        one, several, out = glGenTextures(1), glGenTextures(3), (GLuint * 2)()
        glGenTextures(2, out)
        note(one, several, out, glIsTexture(one))
        glBindTexture(GL_TEXTURE_2D, one); glBindTexture(GL_TEXTURE_1D, 77); glBindTexture(GL_TEXTURE_3D, several[0])
        attempt(glBindTexture, GL_TEXTURE_CUBE_MAP, one); attempt(glBindTexture, GL_FOG, 0)
        glActiveTexture(GL_TEXTURE1); note(glGetIntegerv(GL_TEXTURE_BINDING_2D)); glBindTexture(GL_TEXTURE_2D, one)
        glPrioritizeTextures(1, [one], [0.25])
        note(glIsTexture(one), glIsTexture(0), glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_PRIORITY))
        note(list(glAreTexturesResident([one, 77])))
        glDeleteTextures([one]); glDeleteTextures(1, [77]); glDeleteTextures(several[1]); glDeleteTextures([0, 999])
        for unit in GL_TEXTURE1, GL_TEXTURE0:
            glActiveTexture(unit)
            note([glGetIntegerv(name) for name in (GL_TEXTURE_BINDING_1D, GL_TEXTURE_BINDING_2D, GL_TEXTURE_BINDING_3D)])
        attempt(glGenTextures, 0)
    """)


def test_parameters(mesa):
    mesa.values("""
        names = [eval("GL_TEXTURE_" + name) for name in '''WRAP_S WRAP_R MIN_FILTER MAG_FILTER BORDER_COLOR PRIORITY
            RESIDENT MIN_LOD MAX_LOD LOD_BIAS BASE_LEVEL MAX_LEVEL COMPARE_MODE COMPARE_FUNC'''.split()]
        def show():
            for name in (*names, GL_GENERATE_MIPMAP, GL_DEPTH_TEXTURE_MODE, 0x84FE):
                attempt(glGetTexParameterfv, GL_TEXTURE_2D, name); attempt(glGetTexParameteriv, GL_TEXTURE_2D, name)
        show()
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP); glTexParameter(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 1.25)
        glTexParameter(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR); glTexParameteriv(GL_TEXTURE_2D, 0x84FE, [4])
        glTexParameter(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (0.25, 0.5, 1, 0))
        glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE); glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 3)
        show()
        for name, value in (
            (GL_TEXTURE_MAG_FILTER, GL_LINEAR_MIPMAP_LINEAR), (GL_TEXTURE_WRAP_T, GL_LINEAR), (GL_TEXTURE_BASE_LEVEL, -1),
            (GL_TEXTURE_BORDER_COLOR, 1), (GL_TEXTURE_ENV_MODE, GL_DECAL), (0x84FE, 0), (GL_DEPTH_TEXTURE_MODE, GL_RGB),
        ):
            attempt(glTexParameteri, GL_TEXTURE_2D, name, value)
        attempt(glTexParameteri, GL_TEXTURE_CUBE_MAP_POSITIVE_X, GL_TEXTURE_WRAP_S, GL_REPEAT)
    """)


def test_environment_and_generation(mesa):
    mesa.values("""
        names = [eval("GL_" + name) for name in '''TEXTURE_ENV_MODE TEXTURE_ENV_COLOR COMBINE_RGB COMBINE_ALPHA SRC0_RGB
            SRC1_ALPHA SRC2_RGB OPERAND0_RGB OPERAND2_RGB OPERAND1_ALPHA RGB_SCALE ALPHA_SCALE'''.split()]
        def show():
            for name in names:
                note(glGetTexEnvfv(GL_TEXTURE_ENV, name), glGetTexEnviv(GL_TEXTURE_ENV, name))
            note(glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE), glGetTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR))
            note(glGetTexEnvfv(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS), glIsEnabled(GL_TEXTURE_GEN_T))
            for axis in GL_S, GL_T, GL_Q:
                note(glGetTexGeniv(axis, GL_TEXTURE_GEN_MODE), glGetTexGenfv(axis, GL_OBJECT_PLANE))
                note(glGetTexGendv(axis, GL_EYE_PLANE))
        show()
        glPushAttrib(GL_TEXTURE_BIT)
        glTexEnvf(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE); glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 4)
        glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, (0.25, 1, 0, 0.5)); glTexEnvi(GL_TEXTURE_ENV, GL_SRC2_RGB, GL_TEXTURE1)
        glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 1.5); glEnable(GL_TEXTURE_GEN_T)
        glRotatef(30, 1, 2, 3); glTranslatef(1, 2, 3)
        glTexGenfv(GL_S, GL_EYE_PLANE, (1, 2, 3, 4)); glTexGeniv(GL_T, GL_OBJECT_PLANE, (4, 3, 2, 1))
        glTexGend(GL_T, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP)
        show(); glActiveTexture(GL_TEXTURE2); show(); glPopAttrib(); show()
        for name, value in (GL_RGB_SCALE, 3), (GL_COMBINE_ALPHA, GL_DOT3_RGB), (GL_OPERAND0_ALPHA, GL_SRC_COLOR), (GL_FOG, 1):
            attempt(glTexEnvi, GL_TEXTURE_ENV, name, value)
        attempt(glTexEnvi, GL_TEXTURE_2D, GL_TEXTURE_ENV_MODE, GL_DECAL)
        attempt(glTexEnvi, GL_POINT_SPRITE, GL_COORD_REPLACE, 2)
        attempt(glTexGeni, GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP); attempt(glTexGeni, GL_Q, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP)
    """)


def test_the_attribute_stack_keeps_bindings_and_their_parameters(mesa):
    mesa.values("""
        def show():
            note(glGetIntegerv(GL_TEXTURE_BINDING_2D), glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S))
            note(glIsEnabled(GL_TEXTURE_2D), glGetIntegerv(GL_UNPACK_ALIGNMENT), glGetFloatv(GL_ZOOM_X))
        glBindTexture(GL_TEXTURE_2D, 1)
        glPushAttrib(GL_TEXTURE_BIT | GL_PIXEL_MODE_BIT); glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT)
        glEnable(GL_TEXTURE_2D); glPixelStorei(GL_UNPACK_ALIGNMENT, 1); glPixelZoom(2, 3)
        for name in 1, 2:
            glBindTexture(GL_TEXTURE_2D, name); glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP)
        show(); glPopAttrib(); glPopClientAttrib(); show(); glBindTexture(GL_TEXTURE_2D, 2); show()
    """)


def test_sub_images_borders_and_copies(mesa):
    mesa.values(f"""{SHOW}
        face = GL_TEXTURE_CUBE_MAP_NEGATIVE_Y
        glWindowPos2i(0, 0); glDrawPixels(16, 16, GL_RGBA, GL_UNSIGNED_BYTE, noise(9, 1024))
        glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 7, 1, GL_RGBA, GL_UNSIGNED_BYTE, noise(1, 28))
        glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 2, GL_BGR, GL_UNSIGNED_BYTE, noise(2, 6))
        glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 4, 3, 3, 1); show(GL_TEXTURE_1D)
        glCopyTexImage1D(GL_TEXTURE_1D, 1, GL_LUMINANCE_ALPHA, 2, 3, 5, 0); show(GL_TEXTURE_1D, 1)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 6, 5, 1, GL_RGBA, GL_UNSIGNED_BYTE, noise(3, 120))
        glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 1, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, noise(4, 16)); show()
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 2, 7, 5, 1); show()
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 2, 1, 8, 9, 3, 2); show()
        image(face, 2, 3); glCopyTexSubImage2D(face, 2, 1, 1, 0, 0, 2, 1); show(face, 2)
        glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 3, 4, 5, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise(5, 240))
        glTexSubImage3D(GL_TEXTURE_3D, 0, 1, 2, 1, 2, 1, 3, GL_RGB, GL_UNSIGNED_BYTE, noise(6, 24))
        glCopyTexSubImage3D(GL_TEXTURE_3D, 0, 0, 1, 4, 5, 5, 2, 3); show(GL_TEXTURE_3D)
        show(GL_TEXTURE_2D, 5)
    """)


def test_depth_images(mesa):
    mesa.values("""
        glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 4, 2, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, noise(1, 16))
        glClearDepth(0.3); glClear(GL_DEPTH_BUFFER_BIT); glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 5, 5, 2, 1)
        note(glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT))
        note(glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_DEPTH_SIZE))
        attempt(glGetTexImage, GL_TEXTURE_2D, 0, GL_RGB, GL_FLOAT)
        attempt(glTexSubImage2D, GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_BYTE, b"abc")
    """)


@pytest.mark.parametrize("size", [(25, 15), (30, 3), (7, 1)])
def test_generated_mipmaps_of_odd_sizes(mesa, size):
    mesa.values(
        f"""{SHOW}
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, *{size}, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise(1, 4 * math.prod({size})))
        glGenerateMipmap(GL_TEXTURE_2D); show(level=1); show(level=2)
        """,
        tolerance=2,
    )


def test_generated_mipmaps(mesa):
    mesa.values(
        f"""{SHOW}
        glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, True); glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 2)
        image(GL_TEXTURE_2D, 0, 8); show(level=1)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, bytes(64)); show(level=2); show(level=3)
        attempt(glGenerateMipmap, GL_TEXTURE_CUBE_MAP)
        for face in range(6):
            image(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 4, face)
        glGenerateMipmap(GL_TEXTURE_CUBE_MAP); show(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 1)
        glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 4, 2, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise(5, 128))
        glGenerateMipmap(GL_TEXTURE_3D); show(GL_TEXTURE_3D, 1)
        """,
        tolerance=2,
    )


def test_s3tc(mesa):
    mesa.values(
        f"""{SHOW}
        for format, block in (0x83F0, 8), (0x83F1, 8), (0x83F2, 16), (0x83F3, 16):
            glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 10, 7, 0, noise(format, 6 * block))
            glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 4, 6, 3, format, noise(1, 2 * block))
            show()
            for name in GL_TEXTURE_COMPRESSED, GL_TEXTURE_COMPRESSED_IMAGE_SIZE, GL_TEXTURE_INTERNAL_FORMAT:
                note(glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, name) * 9)
            out = np.zeros(6 * block, "u1"); glGetCompressedTexImage(GL_TEXTURE_2D, 0, out); note(out.tobytes())
        attempt(glCompressedTexImage2D, GL_TEXTURE_2D, 0, 0x83F0, 4, 4, 0, bytes(7))
        attempt(glCompressedTexImage2D, GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB, 4, 4, 0, bytes(8))
        attempt(glCompressedTexImage1D, GL_TEXTURE_1D, 0, 0x83F0, 4, 0, bytes(8))
        attempt(glCompressedTexSubImage2D, GL_TEXTURE_2D, 0, 1, 0, 4, 4, 0x83F3, bytes(16))
        attempt(glCompressedTexSubImage2D, GL_TEXTURE_2D, 0, 0, 0, 4, 4, 0x83F2, bytes(16))
        for internal in GL_COMPRESSED_RGB, GL_COMPRESSED_RGBA, GL_COMPRESSED_ALPHA, 0x83F2:
            image(GL_TEXTURE_2D, 0, 8, 1, internal)
            note([9 * glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, n) for n in (GL_TEXTURE_COMPRESSED, GL_TEXTURE_INTERNAL_FORMAT)])
        """,
        tolerance=2,
    )


def test_proxies_and_errors(mesa):
    mesa.values(f"""{SHOW}
        for side in 64, 1 << 20:
            glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGB8, side, 32, 0, GL_RGB, GL_UNSIGNED_BYTE, None)
            note([glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, name) for name in (GL_TEXTURE_WIDTH, GL_TEXTURE_RED_SIZE)])
        note(glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), glGetTexLevelParameterfv(GL_TEXTURE_2D, 1, GL_TEXTURE_INTERNAL_FORMAT))
        good = dict(target=GL_TEXTURE_2D, level=0, internal=GL_RGB, width=2, height=4, border=0, format=GL_RGB, type=GL_BYTE)
        for change in (
            dict(target=GL_TEXTURE_3D), dict(target=GL_TEXTURE_CUBE_MAP), dict(target=GL_TEXTURE_CUBE_MAP_POSITIVE_X),
            dict(level=-1), dict(level=40), dict(internal=5), dict(internal=GL_BGR), dict(internal=GL_DEPTH_COMPONENT),
            dict(width=-1), dict(width=1 << 20), dict(width=0), dict(border=2), dict(width=1, border=1), dict(format=GL_FOG),
            dict(format=GL_DEPTH_COMPONENT), dict(format=GL_STENCIL_INDEX), dict(type=GL_UNSIGNED_INT_8_8_8_8),
        ):
            attempt(glTexImage2D, *(good | change).values(), None)
        image(GL_TEXTURE_2D, 0, 4)
        for level, x, width in (1, 0, 1), (0, -1, 1), (0, 2, 3), (0, 0, -1), (0, 4, 0):
            attempt(glTexSubImage2D, GL_TEXTURE_2D, level, x, 0, width, 1, GL_RGB, GL_BYTE, bytes(64))
            attempt(glCopyTexSubImage2D, GL_TEXTURE_2D, level, x, 0, 0, 0, width, 1)
        attempt(glCopyTexImage2D, GL_TEXTURE_2D, 0, 3, 0, 0, 4, 4, 0)
        attempt(glCopyTexImage2D, GL_PROXY_TEXTURE_2D, 0, GL_RGB, 0, 0, 4, 4, 0)
        attempt(glGetTexLevelParameteriv, GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE)
        attempt(glGetCompressedTexImage, GL_TEXTURE_2D, 0, np.zeros(64, "u1"))
    """)
