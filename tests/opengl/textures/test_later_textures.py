"""The formats, targets and objects that came after OpenGL 1.5, and how shaders read textures, beside Mesa."""

import pytest

from framebuffer_snippets import with_framebuffers as snippet

WRAPS = "GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER"


@pytest.mark.parametrize("internal", ["RGBA8", "RG16F", "RGB32F", "R16", "SRGB8", "RGBA8_SNORM", "DEPTH_COMPONENT"])
def test_shaders_wrap_and_filter_every_kind_of_image(mesa, internal):
    mesa.same(
        snippet(f"""
        format, channels = (GL_DEPTH_COMPONENT, 1) if "DEPTH" in "{internal}" else (GL_RGBA, 4)
        texture(GL_{internal}, (8, 4), format, data=3 * randoms(4, 8, channels) - 1)
        glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (1, 0, 0, 1))
        shade("uniform sampler2D s;", "texture(s, t.xy) * 0.3 + 0.35")
        for n, wrap in enumerate(({WRAPS})):
            filters(GL_TEXTURE_2D, GL_LINEAR if n != 2 else GL_NEAREST)
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap)
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wrap)
            quad(tile(n, 2), low=-0.71, high=1.6)
        """)
    )


@pytest.mark.parametrize("internal", ["RGBA8", "RGBA32F"])
def test_every_texture_function(mesa, internal):
    mesa.same(
        snippet(f"""
        texture(GL_{internal}, (16, 16), data=randoms(16, 16, 4))
        glGenerateMipmap(GL_TEXTURE_2D)
        filters(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR)
        glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, np.array([GL_BLUE, GL_RED, GL_ALPHA, GL_ONE], "i4"))
        shade("uniform sampler2D s;", '''
            t.z < 1 ? texture(s, t.xy, 3.0) : t.z < 2 ? textureLod(s, t.xy, 1.5) :
            t.z < 3 ? textureGrad(s, t.xy, vec2(0.25, 0), vec2(0)) :
            t.z < 4 ? textureLodOffset(s, t.xy, 1, ivec2(1, -2)) :
            t.z < 5 ? texelFetch(s, ivec2(t.xy * 8), 1) : t.z < 6 ? textureProj(s, vec3(t.xy, 2)) :
            vec4(textureSize(s, 2), 0, 8) / 8''')
        for n in range(7):
            quad(tile(n), r=n + 0.5)
        """)
    )


def test_every_target(mesa):
    mesa.same(
        snippet("""
        data, targets = randoms(8, 8, 8, 4), {}
        glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 8, 0, GL_RGBA, GL_FLOAT, data)
        for target in GL_TEXTURE_RECTANGLE, GL_TEXTURE_1D_ARRAY:
            glTexImage2D(target, 0, GL_RGBA, 8, 6, 0, GL_RGBA, GL_FLOAT, data)
        for target in GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY:
            glTexImage3D(target, 0, GL_RGBA16F, 8, 8, 6, 0, GL_RGBA, GL_FLOAT, data)
        for face in range(6):
            glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGB, 8, 8, 0, GL_RGBA, GL_FLOAT, data[face])
        glGenerateMipmap(GL_TEXTURE_1D_ARRAY)
        glGenerateMipmap(GL_TEXTURE_2D_ARRAY)
        for n, (target, kind, lookup) in enumerate((
            (GL_TEXTURE_1D, "1D", "texture(s, t.x)"), (GL_TEXTURE_RECTANGLE, "2DRect", "texture(s, t.xy * 7)"),
            (GL_TEXTURE_1D_ARRAY, "1DArray", "textureLod(s, t.xy * vec2(1, 7), 1)"),
            (GL_TEXTURE_3D, "3D", "texture(s, t)"),
            (GL_TEXTURE_2D_ARRAY, "2DArray", "textureLod(s, t * vec3(1, 1, 9), 1)"),
            (GL_TEXTURE_CUBE_MAP, "Cube", "texture(s, t - 0.5)"), (GL_TEXTURE_2D, "2D", "texture(s, t.xy) + 0.5"),
        )):
            filters(target, GL_LINEAR_MIPMAP_NEAREST if "Array" in kind else GL_LINEAR, GL_LINEAR)
            shade(f"uniform sampler{kind} s;", lookup)
            quad(tile(n), r=0.3)
        glUseProgram(0)
        glTexSubImage2D(GL_TEXTURE_RECTANGLE, 0, 1, 1, 2, 2, GL_RGBA, GL_FLOAT, data[3])
        show(0, tile(8), GL_TEXTURE_RECTANGLE, high=9)
        """)
    )


def test_sixteen_units_sampler_objects_and_a_vertex_shader(mesa):
    mesa.same(
        snippet("""
        for unit in range(16):
            glActiveTexture(GL_TEXTURE0 + unit)
            texture(size=(2, 2), data=np.roll(randoms(16), unit))
        sampler = glGenSamplers(1)
        glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
        glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE)
        for unit in 0, 9:
            glBindSampler(unit, sampler)
        picks = "".join(f"t.z < {n + 1} ? texture(s[{n}], t.xy) : " for n in range(15))
        program(
            '''uniform sampler2D last; out vec3 t; out vec4 v;
            void main() { gl_Position = gl_Vertex; t = gl_MultiTexCoord0.xyz; v = texture(last, t.xy * 0.9); }''',
            f"uniform sampler2D s[15]; in vec3 t; in vec4 v; out vec4 color; void main() {{ color = {picks} v; }}",
            "330 compatibility",
        )
        glUniform1iv(at("s"), 15, np.arange(15, dtype="i4"))
        glUniform1i(at("last"), 15)
        for n in range(16):
            quad(tile(n), r=n + 0.5)
        glUseProgram(0)
        glActiveTexture(GL_TEXTURE0)
        glSamplerParameteri(sampler, GL_TEXTURE_WRAP_T, GL_MIRRORED_REPEAT)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_ZERO)
        glEnable(GL_TEXTURE_2D)
        quad(tile(0), high=2)
        note(glGetSamplerParameteriv(sampler, GL_TEXTURE_WRAP_T), glGetIntegerv(GL_SAMPLER_BINDING))
        glDeleteSamplers(1, [sampler])
        note(glIsSampler(sampler), glGetIntegerv(GL_SAMPLER_BINDING))
        """)
    )


def test_values_come_back_and_storage_is_fixed(mesa):
    mesa.values(
        snippet("""
        for internal in GL_R32F, GL_RG16F, GL_RGB32F, GL_R16, GL_RGBA8_SNORM, GL_SRGB8_ALPHA8:
            texture(internal, (2, 2), data=300 * randoms(2, 2, 4) ** 9 - 0.5)
            note(glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT) / 30)
            for pname in GL_TEXTURE_RED_SIZE, GL_TEXTURE_BLUE_SIZE, GL_TEXTURE_RED_TYPE, GL_TEXTURE_INTERNAL_FORMAT:
                note(glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, pname))
        attempt(glTexImage2D, GL_TEXTURE_2D, 0, GL_R8UI, 1, 1, 0, GL_RED, GL_UNSIGNED_BYTE, None)
        attempt(glTexImage2D, GL_TEXTURE_RECTANGLE, 1, GL_RGB, 1, 1, 0, GL_RED, GL_UNSIGNED_BYTE, None)
        attempt(glTexParameteri, GL_TEXTURE_RECTANGLE, GL_TEXTURE_WRAP_S, GL_REPEAT)
        for levels, internal in (5, GL_RGBA8), (2, GL_RGBA), (0, GL_RGBA8), (3, GL_RGBA8), (3, GL_RGBA8):
            attempt(glTexStorage2D, GL_TEXTURE_2D, levels, internal, 8, 4)
        attempt(glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA8, 8, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
        note([glGetTexLevelParameteriv(GL_TEXTURE_2D, level, GL_TEXTURE_WIDTH) for level in range(4)])
        """),
        tolerance=0.004,
    )


def test_pixel_buffers(mesa):
    mesa.same(
        snippet("""
        buffer(np.frombuffer(noise(1, 1040), "u1"), "u1", GL_PIXEL_UNPACK_BUFFER)
        picture = texture(size=(16, 16), type=GL_UNSIGNED_BYTE)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGB, GL_UNSIGNED_BYTE, ctypes.c_void_p(100))
        attempt(glTexSubImage2D, GL_TEXTURE_2D, 0, 0, 0, 16, 16, GL_RGBA, GL_UNSIGNED_BYTE, ctypes.c_void_p(20))
        attempt(glTexSubImage2D, GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_FLOAT, ctypes.c_void_p(2))
        show(picture, tile(0, 2))
        glWindowPos2i(70, 70)
        glDrawPixels(16, 16, GL_RGBA, GL_UNSIGNED_BYTE, ctypes.c_void_p(16))
        glWindowPos2i(100, 70)
        glBitmap(16, 16, 0, 0, 0, 0, ctypes.cast(8, ctypes.POINTER(ctypes.c_ubyte)))
        buffer(np.zeros(80), "u1", GL_PIXEL_PACK_BUFFER)
        glReadPixels(70, 70, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, 8)
        attempt(glReadPixels, 70, 70, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, 20)
        note(ctypes.string_at(glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY), 80))
        attempt(glReadPixels, 70, 70, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, 0)
        glBindBuffer(GL_PIXEL_PACK_BUFFER, 0)
        """)
    )


@pytest.mark.parametrize("minifying", ["LINEAR", "LINEAR_MIPMAP_NEAREST", "LINEAR_MIPMAP_LINEAR"])
def test_depths_are_filtered_at_texel_centres_and_between_levels(mesa, minifying):
    mesa.same(
        snippet(f"""
        depths = texture(GL_DEPTH_COMPONENT, (32, 32), GL_DEPTH_COMPONENT, data=randoms(32, 32))
        for level in range(1, 6):
            side = 32 >> level
            data = randoms(side, side, 1)
            glTexImage2D(GL_TEXTURE_2D, level, GL_DEPTH_COMPONENT, side, side, 0, GL_DEPTH_COMPONENT, GL_FLOAT, data)
        filters(GL_TEXTURE_2D, GL_{minifying}, GL_LINEAR)
        for n, wrap in enumerate(({WRAPS})):
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap)
            show(depths, tile(n), low=1, high=2)
            show(depths, tile(4 + n), low=-1, high=1)
            glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 1.25)
            show(depths, tile(8 + n))
            glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 0)
        """)
    )


def test_compressed_images_change_by_whole_blocks_and_storage_modes_are_rounded(mesa):
    mesa.values(
        snippet("""
        texture(0x83F3, (10, 10), type=GL_UNSIGNED_BYTE, data=bytes(400))
        for box in (1, 0, 4, 4), (0, 0, 3, 4), (4, 4, 4, 4), (8, 8, 2, 2):
            attempt(glTexSubImage2D, GL_TEXTURE_2D, 0, *box, GL_RGBA, GL_UNSIGNED_BYTE, bytes(64))
            attempt(glCopyTexSubImage2D, GL_TEXTURE_2D, 0, *box[:2], 0, 0, *box[2:])
        for pname in GL_UNPACK_SKIP_ROWS, GL_UNPACK_ALIGNMENT:
            for value in -0.25, -0.75, 1.9, 2.6, 7.5:
                attempt(glPixelStoref, pname, value)
                note(glGetIntegerv(pname))
        """)
    )


def test_fixed_function_takes_float_texels_as_they_are(mesa):
    mesa.same(
        snippet("""
        glColor3f(0.3, 0.5, 0.9)
        for n, internal in enumerate((GL_RGB16F, GL_RGB32F, GL_R16, GL_SRGB8)):
            show(texture(internal, (4, 4), data=3 * randoms(4, 4, 4) - 0.5, filter=GL_LINEAR), tile(n, 2))
        """)
    )
