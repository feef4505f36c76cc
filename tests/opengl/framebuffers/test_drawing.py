"""Drawing on framebuffer objects, and using what was drawn, beside Mesa."""

import pytest

from drivers import allowed
from framebuffer_snippets import with_framebuffers as snippet


@pytest.mark.parametrize("internal", ["RGBA8", "RGB", "R8", "RG16F", "RGBA16F", "SRGB8_ALPHA8", "ALPHA8"])
def test_a_texture_is_drawn_on_and_then_with(mesa, internal):
    mesa.same(
        snippet(f"""
        picture = texture(GL_{internal})
        name = framebuffer(picture)
        renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24)
        for n in range(3):
            glBindFramebuffer(GL_FRAMEBUFFER, name)
            glViewport(0, 0, 64, 64)
            crossing(n / 2)
            note(glReadPixels(30, 30, 2, 2, GL_RGBA, GL_FLOAT))
            note(glReadPixels(30, 30, 2, 2, GL_DEPTH_COMPONENT, GL_FLOAT))
            window()
            show(picture, tile(n, 2))
        note(glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT)[0, :2])
        """),
        tolerance=0.005,
    )


def test_faces_layers_and_levels(mesa):
    mesa.same(
        snippet("""
        framebuffer(size=(32, 32))
        cube, volume, layers = glGenTextures(3)
        glBindTexture(GL_TEXTURE_CUBE_MAP, cube)
        for face in range(GL_TEXTURE_CUBE_MAP_POSITIVE_X, GL_TEXTURE_CUBE_MAP_POSITIVE_X + 6):
            glTexImage2D(face, 0, GL_RGB8, 32, 32, 0, GL_RGB, GL_FLOAT, randoms(32, 32, 3))
        for face in (1, 4):
            glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, cube, 0)
            crossing(face / 4)
        for target, name in (GL_TEXTURE_3D, volume), (GL_TEXTURE_2D_ARRAY, layers):
            glBindTexture(target, name)
            glTexImage3D(target, 0, GL_RGBA8, 32, 32, 6, 0, GL_RGBA, GL_FLOAT, randoms(6, 32, 32, 4))
            glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, name, 0, 2)
            crossing()
        for target in GL_TEXTURE_CUBE_MAP, GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY:
            filters(target, GL_NEAREST)
        flat = texture(data=randoms(64, 64, 4))
        glGenerateMipmap(GL_TEXTURE_2D)
        filters(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST)
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, flat, 1)
        crossing()
        window()
        show(flat, tile(0))
        show(volume, tile(1), GL_TEXTURE_3D, r=0.4)
        show(volume, tile(2), GL_TEXTURE_3D, r=0.9)
        show(cube, tile(3), GL_TEXTURE_CUBE_MAP, low=-1, r=1)
        show(cube, tile(4), GL_TEXTURE_CUBE_MAP, low=-1, r=-1)
        shade("uniform sampler2DArray s;", "texture(s, t)")
        for n in range(4):
            quad(tile(8 + n), r=3 * n - 4)
        """)
    )


@pytest.mark.parametrize("internal", ["RGBA8", "RGBA16F", "SRGB8_ALPHA8"])
def test_mipmaps_of_what_was_drawn_and_changes_to_it(mesa, internal):
    mesa.same(
        snippet(f"""
        picture = texture(GL_{internal}, data=randoms(64, 64, 4))
        framebuffer(picture)
        glColor3f(1, 0, 0)
        glRectf(-0.5, -0.5, 0.3, 0.8)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 20, 20, 30, 8, GL_RGBA, GL_FLOAT, np.full((8, 30, 4), 0.6, "f4"))
        glColor3f(1, 1, 1)
        glRectf(0, -1, 0.1, 1)
        window()
        glGenerateMipmap(GL_TEXTURE_2D)
        filters(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST)
        for n, side in enumerate((2, 4, 8, 16)):
            show(picture, tile(side * side - 1 if n == 0 else n, side))
        """)
    )


def test_several_colour_buffers(mesa):
    mesa.same(
        snippet("""
        pictures = [texture(GL_RGBA8), texture(GL_RGB16F), texture(GL_RG8), texture(GL_RGBA8)]
        framebuffer(*pictures)
        glDrawBuffers([GL_COLOR_ATTACHMENT0 + n for n in range(4)])
        crossing()
        glDrawBuffers(4, [GL_COLOR_ATTACHMENT1, GL_NONE, GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT2])
        glEnable(GL_SCISSOR_TEST)
        glScissor(0, 0, 20, 10)
        glClearBufferfv(GL_COLOR, 0, (3, -2, 0.5, 0))
        glClearBufferfv(GL_COLOR, 2, (0, 1, 1, 1))
        glDisable(GL_SCISSOR_TEST)
        program("void main() { gl_Position = gl_Vertex; }", '''void main() {
            gl_FragData[0] = vec4(4, 0.5, -1, 1); gl_FragData[1] = vec4(1);
            gl_FragData[2] = vec4(0, 0, 1, 0.5); gl_FragData[3] = vec4(0.25); }''', 120)
        glEnable(GL_BLEND)
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
        glRectf(0, 0, 1, 1)
        glDisable(GL_BLEND)
        glUseProgram(0)
        glReadBuffer(GL_COLOR_ATTACHMENT1)
        note(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT), glReadPixels(60, 60, 1, 1, GL_RGBA, GL_FLOAT))
        window()
        for n in 0, 2, 3:
            show(pictures[n], tile(n, 2))
        """)
    )


def test_integer_buffers(mesa):
    mesa.values(
        snippet("""
        names = texture(GL_R32UI, format=GL_RED_INTEGER, type=GL_UNSIGNED_INT)
        signed = texture(GL_RGBA16I, format=GL_RGBA_INTEGER, type=GL_SHORT)
        framebuffer(names, signed)
        glDrawBuffers([GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1])
        glClearBufferuiv(GL_COLOR, 0, (4000000001, 0, 0, 0))
        glClearBufferiv(GL_COLOR, 1, (-5, 6, -7, 8))
        program("void main() { gl_Position = gl_Vertex; }", '''
            layout(location = 0) out uint name; layout(location = 1) out ivec4 other;
            void main() { name = uint(gl_FragCoord.x) + 70000u; other = ivec4(-300); }''', "330 compatibility")
        glRectf(0, -1, 1, 1)
        note(glReadPixels(30, 0, 4, 1, GL_RED_INTEGER, GL_UNSIGNED_INT).ravel() % 1000)
        attempt(glReadPixels, 0, 0, 1, 1, GL_RGBA, GL_FLOAT)
        note(glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA_INTEGER, GL_INT)[0, 30:34])
        window()
        glBindTexture(GL_TEXTURE_2D, names)
        shade("uniform usampler2D s;", "float(texture(s, t.xy).r % 100u) / 255.0")
        quad()
        note(glReadPixels(60, 0, 8, 1, GL_RED, GL_UNSIGNED_BYTE))
        """)
    )


@pytest.mark.parametrize("internal", ["DEPTH_COMPONENT16", "DEPTH_COMPONENT24", "DEPTH24_STENCIL8"])
def test_a_shadow_map(mesa, internal):
    mesa.same(
        snippet(f"""
        depths = texture(GL_{internal}, format=GL_DEPTH_COMPONENT, filter=GL_LINEAR)
        for axis in GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T:
            glTexParameteri(GL_TEXTURE_2D, axis, GL_CLAMP_TO_BORDER)
        glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (0.7, 0.7, 0.7, 1))
        framebuffer()
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depths, 0)
        glDrawBuffer(GL_NONE)
        glReadBuffer(GL_NONE)
        crossing()
        note(glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT)[32, 28:36])
        window()
        where = dict(low=-0.23, high=1.2, r=0.45)
        show(depths, tile(0, 2), **where)
        shade("uniform sampler2D s;", "texture(s, t.xy)")
        quad(tile(1, 2), **where)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE)
        shade("uniform sampler2DShadow s;", "texture(s, t), 0.5, 0, 1")
        quad(tile(2, 2), **where)
        glUseProgram(0)
        show(depths, tile(3, 2), **where)
        """),
        tolerance=allowed(1e-4, 1e-3),  # depths change by 7e-4 in a step of the coarsest grid
    )


def test_a_cube_of_depths(mesa):
    mesa.same(
        snippet("""
        glBindTexture(GL_TEXTURE_CUBE_MAP, cube := glGenTextures(1))
        filters(GL_TEXTURE_CUBE_MAP, GL_NEAREST)
        framebuffer(size=(32, 32))
        glDrawBuffer(GL_NONE)
        glReadBuffer(GL_NONE)
        for face in range(GL_TEXTURE_CUBE_MAP_POSITIVE_X, GL_TEXTURE_CUBE_MAP_POSITIVE_X + 6):
            glTexImage2D(face, 0, GL_DEPTH_COMPONENT, 32, 32, 0, GL_DEPTH_COMPONENT, GL_FLOAT, randoms(32, 32))
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_CUBE_MAP_POSITIVE_Z, cube, 0)
        crossing()
        window()
        shade("uniform samplerCube s;", "texture(s, t).rrr, 1")
        quad(tile(0, 2), low=-2.1, high=2, r=1)
        glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE)
        shade("uniform samplerCubeShadow s;", "texture(s, vec4(t, 0.45)), 0, 0.5, 1")
        quad(tile(1, 2), low=-2.1, high=2, r=1)
        """)
    )


def test_packed_depth_and_stencil(mesa):
    mesa.same(
        snippet("""
        both = texture(GL_DEPTH24_STENCIL8, format=GL_DEPTH_COMPONENT, data=np.linspace(0, 0.5, 4096, dtype="f4"))
        picture = texture(data=np.zeros((64, 64, 4), "f4"))
        framebuffer(picture)
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D, both, 0)
        glDrawPixels(64, 64, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, (np.arange(4096) // 8 % 3).astype("u1"))
        glEnable(GL_STENCIL_TEST)
        glEnable(GL_DEPTH_TEST)
        glStencilFunc(GL_EQUAL, 1, 255)
        glStencilOp(GL_KEEP, GL_INVERT, GL_KEEP)
        glBegin(GL_TRIANGLES)
        for corner in (-1, -1, -0.6), (3, -1, -0.6), (-1, 3, -0.6):
            glVertex3f(*corner)
        glEnd()
        glDisable(GL_STENCIL_TEST)
        note(glReadPixels(0, 0, 64, 64, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE))
        glBindTexture(GL_TEXTURE_2D, both)
        note(glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT))
        window()
        show(picture)
        """)
    )


def test_attachments_of_different_sizes(mesa):
    mesa.same(
        snippet("""
        small = texture(size=(32, 32), data=randoms(32, 32, 4))
        framebuffer(small, size=(32, 32))
        renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, (64, 48))
        glEnable(GL_SCISSOR_TEST)
        glScissor(0, 0, 32, 20)
        crossing()
        glDisable(GL_SCISSOR_TEST)
        window()
        show(small)
        """)
    )


@pytest.mark.parametrize("to_window", [True, False])
def test_samples_are_resolved_by_a_blit(mesa, to_window):
    mesa.same(
        snippet(f"""
        resolved = framebuffer(picture := texture(size=(SIZE, SIZE)))
        renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, (SIZE, SIZE))
        framebuffer(size=(SIZE, SIZE))
        renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA, (SIZE, SIZE), 4)
        renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, (SIZE, SIZE), 4)
        crossing()
        glDisable(GL_MULTISAMPLE)
        glBegin(GL_TRIANGLES)
        for corner in (-1, -1, -1), (-0.3, -0.9, -1), (-0.8, -0.2, -1):
            glColor3f(-corner[0], -corner[1], 1)
            glVertex3f(*corner)
        glEnd()
        glColor3f(1, 1, 1)
        attempt(glReadPixels, 0, 0, 1, 1, GL_RGBA, GL_FLOAT)
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0 if {to_window} else resolved)
        attempt(glBlitFramebuffer, 0, 0, 8, 8, 0, 0, 9, 9, GL_COLOR_BUFFER_BIT, GL_NEAREST)
        glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_LINEAR)
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved)
        glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_DEPTH_BUFFER_BIT, GL_NEAREST)
        glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved)
        note(glReadPixels(60, 60, 4, 4, GL_DEPTH_COMPONENT, GL_FLOAT))
        window()
        if not {to_window}:
            show(picture)
        """),
        share=0.002,
        tolerance=allowed(1e-5, 5e-3),  # a pixel's change of depth, since any sample may be kept
    )


def test_a_shader_reads_each_sample(mesa):
    mesa.same(
        snippet("""
        glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, name := glGenTextures(1))
        glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGB8, 64, 64, True)
        framebuffer()
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D_MULTISAMPLE, name, 0)
        crossing()
        window()
        shade("uniform sampler2DMS s;", "texelFetch(s, ivec2(t.xy * textureSize(s)), int(t.z))")
        for n in range(4):
            quad(tile(n, 2), r=n + 0.5)
        """),
        share=0.002,
    )


@pytest.mark.parametrize("filter", ["NEAREST", "LINEAR"])
def test_blits_scale_flip_and_clip(mesa, filter):
    mesa.same(
        snippet(f"""
        framebuffer(texture(GL_RGB8, data=randoms(64, 64, 4)))
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)
        for boxes in (
            (0, 0, 64, 64, 0, 0, 32, 32), (8, 8, 24, 24, 96, 0, 32, 64), (0, 64, 64, 0, 100, 0, 164, 64),
            (-8, 40, 24, 72, 0, 64, 32, 96), (4, 4, 36, 36, 40, 70, 72, 102),
        ):
            glBlitFramebuffer(*boxes, GL_COLOR_BUFFER_BIT, GL_{filter})
        window()
        glEnable(GL_SCISSOR_TEST)
        glScissor(100, 100, 20, 20)
        glBlitFramebuffer(0, 0, 32, 32, 96, 96, 128, 128, GL_COLOR_BUFFER_BIT, GL_{filter})
        """)
    )


def test_depth_and_stencil_are_blitted_to_the_window(mesa):
    mesa.values(
        snippet("""
        framebuffer()
        renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8)
        glDrawBuffer(GL_NONE)
        glReadBuffer(GL_NONE)
        glEnable(GL_STENCIL_TEST)
        glStencilFunc(GL_ALWAYS, 0xA5, 255)
        glStencilOp(GL_KEEP, GL_INCR, GL_REPLACE)
        crossing()
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)
        glBlitFramebuffer(0, 0, 64, 64, 0, 128, 128, 0, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST)
        window()
        note(glReadPixels(0, 50, SIZE, 2, GL_DEPTH_COMPONENT, GL_FLOAT))
        note(glReadPixels(0, 50, SIZE, 2, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE))
        glClear(GL_DEPTH_BUFFER_BIT)
        note(glReadPixels(60, 50, 2, 2, GL_DEPTH_COMPONENT, GL_FLOAT))
        """),
        tolerance=allowed(1e-5, 1e-3),  # depths change by 7e-4 in a step of the coarsest grid
    )


def test_srgb_is_converted_only_on_request(mesa):
    mesa.same(
        snippet("""
        def blended():
            crossing()
            glDisable(GL_DEPTH_TEST)
            glEnable(GL_BLEND)
            glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
            glColor4f(0.2, 0.1, 0.9, 0.5)
            glRectf(-1, 0, 1, 0.5)
            glDisable(GL_BLEND)
            glColor4f(1, 1, 1, 1)

        pictures = [texture(GL_SRGB8_ALPHA8), texture(GL_SRGB8_ALPHA8), texture(GL_RGBA8)]
        for n, picture in enumerate(pictures):
            framebuffer(picture)
            (glEnable if n else glDisable)(GL_FRAMEBUFFER_SRGB)
            blended()
        glDisable(GL_FRAMEBUFFER_SRGB)
        window()
        for n, picture in enumerate(pictures):
            show(picture, tile(n, 2))
        """)
    )


def test_pixels_are_drawn_copied_and_counted(mesa):
    mesa.same(
        snippet("""
        picture, copy = texture(), texture(GL_RGB8)
        framebuffer(picture)
        renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24)
        glBeginQuery(GL_SAMPLES_PASSED, query := int(np.ravel(glGenQueries(1))[0]))
        crossing()
        glEndQuery(GL_SAMPLES_PASSED)
        note(glGetQueryObjectuiv(query, GL_QUERY_RESULT))
        glDisable(GL_DEPTH_TEST)
        glWindowPos2i(2, 40)
        glDrawPixels(16, 16, GL_RGBA, GL_FLOAT, randoms(16, 16, 4))
        glWindowPos2i(44, 44)
        glCopyPixels(0, 36, 20, 20, GL_COLOR)
        glEnable(GL_COLOR_LOGIC_OP)
        glLogicOp(GL_XOR)
        glRectf(-1, -1, 1, -0.5)
        glDisable(GL_COLOR_LOGIC_OP)
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 0, 0, 64, 64, 0)
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 30, 30, 20, 20)
        window()
        show(picture, tile(0, 2))
        show(copy, tile(1, 2))
        """),
        tolerance=allowed(1e-5, 10),  # samples: about 300 pixels of edges, each moved by 1/32
    )


@pytest.mark.parametrize(
    "change",
    [
        "glEnablei(GL_BLEND, 2)",
        "glEnable(GL_BLEND); glDisablei(GL_BLEND, 0); glColorMaski(2, 1, 0, 1, 1)",
        "glColorMaski(0, 0, 0, 0, 0); glColorMaski(1, 0, 1, 0, 0)",
        "glEnablei(GL_BLEND, 2); glDisable(GL_BLEND); glColorMaski(2, 0, 0, 0, 0); glColorMask(1, 1, 0, 1)",
        "glEnablei(GL_BLEND, 2); glPushAttrib(GL_ENABLE_BIT); glEnable(GL_BLEND); glPopAttrib()",
    ],
)
def test_each_draw_buffer_has_its_own_blending_and_mask(mesa, change):
    mesa.same(
        snippet(f"""
        pictures = [texture(data=randoms(64, 64, 4)) for _ in range(2)]
        framebuffer(*pictures)
        glDrawBuffers([GL_COLOR_ATTACHMENT0, GL_NONE, GL_COLOR_ATTACHMENT1])
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
        {change}
        crossing()
        note(glIsEnabled(GL_BLEND), [glIsEnabledi(GL_BLEND, n) for n in range(3)], glGetBooleanv(GL_COLOR_WRITEMASK))
        attempt(glEnablei, GL_BLEND, 8)
        attempt(glEnablei, GL_FOG, 0)
        window()
        crossing()
        glDisable(GL_DEPTH_TEST); glDisable(GL_BLEND); glColorMask(1, 1, 1, 1)
        for n, picture in enumerate(pictures):
            show(picture, tile(n, 2))
        """)
    )


def test_conditional_rendering_follows_its_query(mesa):
    mesa.same(
        snippet("""
        for n, query in enumerate(map(int, glGenQueries(2))):
            attempt(glBeginConditionalRender, 99, GL_QUERY_WAIT)
            glBeginQuery(GL_SAMPLES_PASSED, query)
            quad((2 * n, 0, 2 * n + 0.5, 0.5))
            glEndQuery(GL_SAMPLES_PASSED)
            glBeginConditionalRender(query, GL_QUERY_WAIT)
            attempt(glBeginConditionalRender, query, GL_QUERY_WAIT)
            crossing(n)
            glWindowPos2i(20 * n, 0)
            glDrawPixels(16, 16, GL_RGBA, GL_FLOAT, randoms(16, 16, 4))
            glEndConditionalRender()
            attempt(glEndConditionalRender)
            quad(tile(12 + n))
        """)
    )


@pytest.mark.parametrize(
    ("internal", "dtype", "prefix", "scale"),
    [("RGBA32F", "f4", "", 100), ("RGB32F", "f4", "", 100), ("RG16F", "f2", "", 100), ("RGBA8", "u1", "", 1),
     ("R16", "u2", "", 0.002), ("RG8I", "i1", "i", 100), ("R32UI", "u4", "u", 100)],
)  # fmt: skip
def test_a_buffer_texture_follows_its_buffer(mesa, internal, dtype, prefix, scale):
    mesa.same(
        snippet(f"""
        values = (100 * randoms(48000)).astype("{dtype}")
        name = buffer(values, "{dtype}", GL_TEXTURE_BUFFER)
        glBindTexture(GL_TEXTURE_BUFFER, glGenTextures(1))
        glTexBuffer(GL_TEXTURE_BUFFER, GL_{internal}, name)
        attempt(glTexBuffer, GL_TEXTURE_BUFFER, GL_RGB8, name)
        attempt(glTexBuffer, GL_TEXTURE_BUFFER, GL_R8, 99)
        place = "textureSize(s) - 1 - (int(gl_FragCoord.x) + 64 * int(gl_FragCoord.y)) % textureSize(s)"
        shade("uniform {prefix}samplerBuffer s;", f"vec4(texelFetch(s, {{place}})) / {scale:f}")
        quad(tile(0, 2))
        glFinish()  # Mesa does not wait for a draw before it changes the buffer
        glBufferSubData(GL_TEXTURE_BUFFER, 0, values[::-1].copy())
        quad(tile(1, 2))
        glBufferData(GL_TEXTURE_BUFFER, values[:36], GL_STATIC_DRAW)
        quad(tile(2, 2))
        """)
    )


@pytest.mark.parametrize("internal", ["RGBA8_SNORM", "RGBA16_SNORM"])
def test_signed_normalised_buffers_keep_negative_values(mesa, internal):
    mesa.same(
        snippet(f"""
        framebuffer(texture(GL_{internal}))
        glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_FALSE)  # as in a core context
        shade("", "t.x - 0.75, t.y, -1, 1")
        quad()
        window()
        shade("uniform sampler2D s;", "texture(s, t.xy) * 0.5 + 0.5")
        quad()
        """)
    )
