"""Names, completeness, queries and errors of framebuffer objects, beside Mesa."""

from framebuffer_snippets import with_framebuffers as snippet


def test_completeness(mesa):
    mesa.values(
        snippet("""
        def status():
            note(glCheckFramebufferStatus(GL_FRAMEBUFFER))
            attempt(glClear, GL_COLOR_BUFFER_BIT)
            attempt(glRectf, 0, 0, 1, 1)
            attempt(lambda: len(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE)))

        status()
        framebuffer()
        status()
        picture = texture(size=(0, 0))
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, picture, 0)
        status()
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 8, 8, 0, GL_RGB, GL_FLOAT, None)
        status()
        for point, internal, samples in (
            (GL_DEPTH_ATTACHMENT, GL_RGBA8, 0), (GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT, 4),
            (GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT, 0), (GL_STENCIL_ATTACHMENT, GL_DEPTH_COMPONENT, 0),
            (GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 0), (GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 0),
        ):
            last = renderbuffer(point, internal, samples=samples)
            status()
        glDeleteRenderbuffers(1, [last])
        glDeleteTextures([picture])
        status()
        window()
        """)
    )


def test_queries(mesa):
    mesa.values(
        snippet("""
        def about(point, *names):
            for name in names:
                pname = globals()["GL_FRAMEBUFFER_ATTACHMENT_" + name]
                attempt(glGetFramebufferAttachmentParameteriv, GL_FRAMEBUFFER, point, pname)

        name = framebuffer(texture(GL_RG16F), texture(GL_SRGB8_ALPHA8))
        depths = renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, (20, 30))
        for point in GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT2, GL_DEPTH_ATTACHMENT, GL_BACK:
            about(point, "OBJECT_TYPE", "OBJECT_NAME", "TEXTURE_LEVEL", "RED_SIZE", "BLUE_SIZE", "DEPTH_SIZE")
            about(point, "COMPONENT_TYPE", "COLOR_ENCODING")
        for pname in "WIDTH HEIGHT INTERNAL_FORMAT SAMPLES DEPTH_SIZE STENCIL_SIZE RED_SIZE".split():
            note(glGetRenderbufferParameteriv(GL_RENDERBUFFER, globals()["GL_RENDERBUFFER_" + pname]))
        glDrawBuffers([GL_NONE, GL_COLOR_ATTACHMENT0])
        for _ in range(2):
            for pname in '''FRAMEBUFFER_BINDING READ_FRAMEBUFFER_BINDING RENDERBUFFER_BINDING DRAW_BUFFER DRAW_BUFFER1
                    READ_BUFFER RED_BITS ALPHA_BITS DEPTH_BITS STENCIL_BITS SAMPLES'''.split():
                note(glGetIntegerv(globals()["GL_" + pname]))
            note(glIsFramebuffer(name), glIsRenderbuffer(depths), glIsFramebuffer(glGenFramebuffers(1)))
            glDeleteFramebuffers(1, [name])
        """)
    )


def test_errors(mesa):
    mesa.values(
        snippet("""
        picture = texture()
        attempt(glFramebufferTexture2D, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, picture, 0)
        attempt(glDrawBuffer, GL_COLOR_ATTACHMENT0)
        attempt(glRenderbufferStorage, GL_RENDERBUFFER, GL_RGBA8, 4, 4)
        attempt(glBindFramebuffer, GL_TEXTURE_2D, 0)
        framebuffer(picture)
        renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16)
        for arguments in (
            (GL_BACK, GL_TEXTURE_2D, picture, 0), (GL_COLOR_ATTACHMENT15, GL_TEXTURE_2D, picture, 0),
            (GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 99, 0), (GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, picture, -1),
            (GL_COLOR_ATTACHMENT0, GL_TEXTURE_CUBE_MAP_POSITIVE_X, picture, 0),
        ):
            attempt(glFramebufferTexture2D, GL_FRAMEBUFFER, *arguments)
        for arguments in (0, GL_TEXTURE_2D, 4, 4), (0, GL_RGBA8, -1, 4), (0, GL_RGBA8, 1 << 20, 4), (9, GL_RGBA8, 4, 4):
            attempt(glRenderbufferStorageMultisample, GL_RENDERBUFFER, *arguments)
        for buffers in [GL_BACK_LEFT], [GL_COLOR_ATTACHMENT0] * 2, [GL_FRONT], [GL_NONE] * 9:
            attempt(glDrawBuffers, buffers)
        attempt(glReadBuffer, GL_BACK)
        attempt(glClearBufferfv, GL_DEPTH, 1, [0.0])
        attempt(glClearBufferiv, GL_DEPTH, 0, [0])
        attempt(glReadPixels, 0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE)
        attempt(glAccum, GL_LOAD, 1)
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)
        for rest in (1, GL_NEAREST), (GL_DEPTH_BUFFER_BIT, GL_LINEAR), (GL_DEPTH_BUFFER_BIT, GL_NEAREST), (0, GL_ONE):
            attempt(glBlitFramebuffer, 0, 0, 4, 4, 0, 0, 4, 4, *rest)
        window()
        """)
    )
