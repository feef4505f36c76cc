"""Textured pictures, against Mesa."""

# ruff: noqa: E501

import pytest

HELPERS = """
        def filters(target, least=GL_NEAREST, most=GL_NEAREST):
            glTexParameteri(target, GL_TEXTURE_MIN_FILTER, least); glTexParameteri(target, GL_TEXTURE_MAG_FILTER, most)
        def image(seed, side=4, internal=GL_RGBA, target=GL_TEXTURE_2D, level=0):
            glTexImage2D(target, level, internal, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise(seed, 4 * side * side))
        def texture(seed, side=4, internal=GL_RGBA):
            glEnable(GL_TEXTURE_2D); glBindTexture(GL_TEXTURE_2D, seed); filters(GL_TEXTURE_2D); image(seed, side, internal)
        def chain():
            glEnable(GL_TEXTURE_2D)
            for level in range(7):
                side, texel = 64 >> level, bytes([40 * level, 250 - 40 * level, 128, 255])
                glTexImage2D(GL_TEXTURE_2D, level, GL_RGB, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel * side * side)
        tiles = iter(range(16))
        def tile(low=0, high=1, r=0.5):
            place = next(tiles)
            glViewport(32 * (place % 4), 32 * (place // 4), 32, 32)
            glBegin(GL_QUADS)
            for x, y in (0, 0), (1, 0), (1, 1), (0, 1):
                for unit in range(4):
                    glMultiTexCoord3f(GL_TEXTURE0 + unit, low + x * (high - low), low + y * (high - low), r)
                glVertex2f(2 * x - 1, 2 * y - 1)
            glEnd()
        glColor4f(0.9, 0.6, 0.3, 0.7)
"""


@pytest.mark.parametrize("mode", ["REPLACE", "MODULATE", "DECAL", "BLEND", "ADD"])
def test_classic_modes_with_every_base_format(mesa, mode):
    mesa.same(f"""{HELPERS}
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_{mode})
        glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, (0.1, 0.9, 0.5, 0.2))
        for internal in GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_INTENSITY, GL_RGB, GL_RGBA:
            texture(1, 4, internal); tile()
    """)


def test_combine_with_crossbar_scales_and_a_gap_between_units(mesa):
    mesa.same(f"""{HELPERS}
        def env(**settings):
            for name, value in settings.items():
                glTexEnvi(GL_TEXTURE_ENV, eval("GL_" + name), value)
        glActiveTexture(GL_TEXTURE3); texture(3, 8, GL_LUMINANCE_ALPHA)
        glActiveTexture(GL_TEXTURE1); texture(1)
        env(TEXTURE_ENV_MODE=GL_COMBINE, COMBINE_RGB=GL_INTERPOLATE, SRC1_RGB=GL_TEXTURE3, SRC2_RGB=GL_PRIMARY_COLOR,
            OPERAND0_RGB=GL_ONE_MINUS_SRC_COLOR, COMBINE_ALPHA=GL_SUBTRACT, OPERAND1_ALPHA=GL_ONE_MINUS_SRC_ALPHA, ALPHA_SCALE=2)
        tile()
        env(COMBINE_RGB=GL_DOT3_RGBA, RGB_SCALE=2, ALPHA_SCALE=4); tile()
    """)


@pytest.mark.parametrize("filter", ["NEAREST", "LINEAR"])
def test_wrap_modes_and_border_colours(mesa, filter):
    mesa.same(f"""{HELPERS}
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE)
        for internal in GL_RGBA, GL_INTENSITY:
            texture(1, 3, internal); filters(GL_TEXTURE_2D, GL_{filter}, GL_{filter})
            glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (0.8, 0.1, 0.4, 0.3))
            for wrap in GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP_TO_EDGE, GL_CLAMP, GL_CLAMP_TO_BORDER:
                glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap); glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wrap)
                tile(-0.6, 1.7)
    """)


def test_level_of_detail(mesa):
    mesa.same(f"""{HELPERS}
        chain(); filters(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR)
        for name, value in (
            (GL_TEXTURE_MIN_LOD, 3.5), (GL_TEXTURE_MAX_LOD, 0.5), (GL_TEXTURE_LOD_BIAS, -1.25), (GL_TEXTURE_BASE_LEVEL, 4),
            (GL_TEXTURE_MAX_LEVEL, 1), (GL_TEXTURE_MIN_FILTER, GL_LINEAR), (GL_TEXTURE_BASE_LEVEL, 9), (GL_TEXTURE_MAX_LOD, -1),
            (GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST),
        ):
            glPushAttrib(GL_TEXTURE_BIT); glTexParameterf(GL_TEXTURE_2D, name, value); tile(0, 2); glPopAttrib()
        glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 2); tile(0, 2)
    """)


def test_an_incomplete_texture_is_off(mesa):
    mesa.same(f"""{HELPERS}
        glEnable(GL_TEXTURE_2D); tile()
        image(1); tile()
        image(2, 2, level=1); image(3, 1, GL_RGB, level=2); tile()
        image(3, 1, level=2); tile()
        glEnable(GL_TEXTURE_CUBE_MAP); tile()
        image(3, 3, level=1); tile()
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0); tile()
        image(1, 0); tile()
    """)


def test_targets_and_their_precedence(mesa):
    mesa.same(f"""{HELPERS}
        glEnable(GL_TEXTURE_1D); filters(GL_TEXTURE_1D, GL_NEAREST_MIPMAP_NEAREST)
        glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_BORDER)
        for level in range(3):
            glTexImage1D(GL_TEXTURE_1D, level, GL_RGB, 4 >> level, 0, GL_RGB, GL_UNSIGNED_BYTE, noise(level, 12))
        glMatrixMode(GL_TEXTURE); glScalef(1, 200, 1); tile(); glLoadIdentity()
        texture(1); tile()
        glEnable(GL_TEXTURE_3D); filters(GL_TEXTURE_3D, GL_LINEAR, GL_LINEAR)
        glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB, 3, 2, 5, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise(2, 120)); tile(r=0.4)
        glTexSubImage3D(GL_TEXTURE_3D, 0, 1, 1, 2, 1, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, bytes(3)); tile(r=0.4)
        glEnable(GL_TEXTURE_CUBE_MAP); filters(GL_TEXTURE_CUBE_MAP)
        for face in range(6):
            image(face, target=GL_TEXTURE_CUBE_MAP_POSITIVE_X + face)
        tile(-1, 1.1, 0.45); tile(-1, 1.1, -0.45)
        image(9, target=GL_TEXTURE_CUBE_MAP_NEGATIVE_Z); tile(-1, 1.1, -0.45)
        glTexSubImage2D(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 0, 1, 1, 1, 2, GL_RED, GL_BYTE, bytes(8)); tile(-1, 1.1, -0.45)
    """)


def test_a_sky_box_with_linear_filters(mesa):
    mesa.same(f"""{HELPERS}
        glEnable(GL_TEXTURE_CUBE_MAP); filters(GL_TEXTURE_CUBE_MAP, GL_LINEAR, GL_LINEAR)
        for axis in GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T:
            glTexParameteri(GL_TEXTURE_CUBE_MAP, axis, GL_CLAMP_TO_EDGE)
        for face in range(6):
            image(face, target=GL_TEXTURE_CUBE_MAP_POSITIVE_X + face)
        glMatrixMode(GL_TEXTURE); glTranslatef(0.013, 0, 0)  # no direction is to lie exactly between two faces
        tile(-1, 1.1, 0.45)
    """)


@pytest.mark.parametrize("mode", ["NORMAL_MAP", "REFLECTION_MAP", "EYE_LINEAR"])
def test_generated_coordinates(mesa, mode):
    mesa.same(f"""{HELPERS}
        glEnable(GL_TEXTURE_CUBE_MAP); filters(GL_TEXTURE_CUBE_MAP); glEnable(GL_DEPTH_TEST)
        for face in range(6):
            image(face, 2, target=GL_TEXTURE_CUBE_MAP_POSITIVE_X + face)
        glMatrixMode(GL_PROJECTION); gluPerspective(50, 1, 1, 9); glMatrixMode(GL_MODELVIEW); glTranslatef(0, 0, -3)
        glTexGenfv(GL_R, GL_EYE_PLANE, (0.2, 0, 1, -0.3))
        for axis in range(3):
            glTexGeni(GL_S + axis, GL_TEXTURE_GEN_MODE, GL_{mode}); glEnable(GL_TEXTURE_GEN_S + axis)
        glRotatef(40, 1, 1, 0); gluSphere(gluNewQuadric(), 1, 12, 8)
    """)


@pytest.mark.parametrize("filter", ["NEAREST", "LINEAR"])
def test_depth_textures(mesa, filter):
    mesa.same(f"""{HELPERS}
        glEnable(GL_TEXTURE_2D); filters(GL_TEXTURE_2D, GL_{filter}, GL_{filter})
        glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 4, 4, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, noise(1, 32))
        tile()
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE)
        glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_INTENSITY); tile()
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_FUNC, GL_GREATER)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER)
        glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_ALPHA); tile(-0.5, 1.5, 0.3)
    """)


def test_depth_textures_follow_both_filters(mesa):
    mesa.same(f"""{HELPERS}
        glEnable(GL_TEXTURE_2D); filters(GL_TEXTURE_2D, GL_NEAREST, GL_LINEAR)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 8, 8, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, noise(1, 128))
        tile(); tile(0.01, 7.3)
        glGenerateMipmap(GL_TEXTURE_2D); filters(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_NEAREST, GL_NEAREST)
        tile(); tile(0.01, 8.01); tile(0.01, 14.3)
    """)


def test_point_sprites(mesa):
    mesa.same(f"""{HELPERS}
        texture(1); glPointSize(16); glEnable(GL_POINT_SMOOTH); glEnable(GL_POINT_SPRITE); glTexCoord2f(0.3, 0.6)
        for replace in 0, 1:
            glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, replace)
            glBegin(GL_POINTS); glVertex2f(replace - 0.5, 0.5); glEnd()
    """)


def test_changes_in_mid_frame_leave_what_was_drawn(mesa):
    mesa.same(f"""{HELPERS}
        texture(1); tile()
        image(2); tile()
        glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 1, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, bytes(16)); tile()
        glGenerateMipmap(GL_TEXTURE_2D); filters(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST); tile(0, 16)
        image(3); image(4, 2, level=1); tile(0, 16); tile()
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 6, 6, 4, 4); tile()
        data = np.frombuffer(noise(5, 64), "u1").copy()
        glBindTexture(GL_TEXTURE_2D, 2); filters(GL_TEXTURE_2D)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, data); data[:] = 0; tile()
        glDeleteTextures([2]); tile()
    """)


def test_display_lists_unpack_when_compiled_and_transfer_when_run(mesa):
    mesa.same(f"""{HELPERS}
        data = np.frombuffer(noise(5, 64), "u1").copy()
        texture(1); glPixelStorei(GL_UNPACK_ALIGNMENT, 1)
        glNewList(1, GL_COMPILE)
        glBindTexture(GL_TEXTURE_2D, 2); filters(GL_TEXTURE_2D)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 3, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, data)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, data[9:])
        glEndList()
        data[:] = 0; glPixelStorei(GL_UNPACK_ALIGNMENT, 8); tile()
        glCallList(1); tile()
        glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 1, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, data); tile()
        glCallList(1); tile()
        glPixelTransferf(GL_RED_SCALE, 0.3); glCallList(1); glPixelTransferf(GL_RED_SCALE, 1); tile()
    """)
