"""Return values and errors, against PyOpenGL on Mesa."""

import pytest

from shader_snippets import with_helpers

MANY = """
        name = program('''
            struct Lamp { vec3 place; float power[2]; };
            uniform Lamp lamps[2]; uniform mat3x2 m; uniform ivec2 pair = ivec2(3, 4); uniform bvec2 flags;
            uniform float unused; uniform uint big; uniform mat4 views[2];
            layout(std140) uniform Shared { vec3 a; layout(row_major) mat3 b; float c[3]; } shared_block;
            in vec4 p; in mat2 turn; in float idle; out vec4 v;
            void main() {
                gl_Position = views[pair.x] * p + vec4(turn * m * lamps[pair.y].place,
                     lamps[pair.y].power[big], flags.y);
                v = vec4(shared_block.a * shared_block.b, shared_block.c[1]); }''',
            "uniform sampler2D image; in vec4 v; out vec4 color; void main() { color = texture(image, v.xy); }",
            p=3, turn=5)
"""
SNIPPETS = {
    "lifetimes": """
        vertex, name = glCreateShader(GL_VERTEX_SHADER), glCreateProgram()
        note(vertex, name, glIsShader(vertex), glIsShader(name), glIsProgram(name), glGetShaderSource(vertex))
        glShaderSource(vertex, ["void main() ", b"{ gl_Position = gl_Vertex; }"])
        note(glGetShaderSource(vertex), glGetShaderInfoLog(vertex), glGetProgramInfoLog(name))
        note(*(glGetShaderiv(vertex, q) for q in (GL_SHADER_TYPE, GL_COMPILE_STATUS, GL_SHADER_SOURCE_LENGTH)))
        glAttachShader(name, vertex)
        for call in ((glAttachShader, name, vertex), (glAttachShader, vertex, name), (glCompileShader, 99),
                     (glUseProgram, name), (glCreateShader, GL_LINES), (glGetUniformLocation, name, "x"),
                     (glBindAttribLocation, name, 16, "x"), (glBindAttribLocation, name, 1, b"gl_Color"),
                     (glGetProgramiv, name, GL_SHADER_TYPE), (glDeleteShader, 0), (glDeleteProgram, vertex)):
            attempt(*call)
        glLinkProgram(name)
        note(glGetProgramiv(name, GL_LINK_STATUS), bool(glGetProgramInfoLog(name)), glGetAttachedShaders(name))
        glCompileShader(vertex)
        glLinkProgram(name)
        glUseProgram(name)
        glDeleteShader(vertex)
        glDeleteProgram(name)
        note(glGetShaderiv(vertex, GL_DELETE_STATUS), glGetProgramiv(name, GL_DELETE_STATUS), glIsProgram(name))
        note(glGetIntegerv(GL_CURRENT_PROGRAM), glGetActiveAttrib(name, 0))
        glUseProgram(0)
        note(glIsProgram(name), glIsShader(vertex))
    """,
    "reflection": MANY
    + """
        note(sorted(glGetActiveUniform(name, n) for n in range(glGetProgramiv(name, GL_ACTIVE_UNIFORMS))))
        note(sorted(glGetActiveAttrib(name, n) for n in range(glGetProgramiv(name, GL_ACTIVE_ATTRIBUTES))))
        note(*(glGetAttribLocation(name, each) for each in ("p", b"turn", "idle", "gl_Vertex")))
        for each in "lamps lamps[1].place lamps[1].power[1] lamps[1].power[2]".split():
            note(at(each) >= 0)
        for each in ("views[1]", "m[0]", "unused", "Shared.a"):
            note(at(each) >= 0)
        note(at("views[1]") - at("views"), glGetFragDataLocation(name, "color"), glGetFragDataLocation(name, "v"))
        note(glGetUniformBlockIndex(name, "Shared"), glGetUniformBlockIndex(name, "shared_block"))
        out = np.zeros(3, "i4")
        for query in (GL_UNIFORM_BLOCK_DATA_SIZE, GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS, GL_UNIFORM_BLOCK_NAME_LENGTH):
            glGetActiveUniformBlockiv(name, 0, query, out)
            note(out[0])
        note(glGetActiveUniformBlockName(name, 0, 5))
        indices = np.zeros(3, "i4")
        glGetActiveUniformBlockiv(name, 0, GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES, indices)
        for query in (GL_UNIFORM_OFFSET, GL_UNIFORM_ARRAY_STRIDE, GL_UNIFORM_MATRIX_STRIDE, GL_UNIFORM_IS_ROW_MAJOR):
            glGetActiveUniformsiv(name, 3, indices.astype("u4"), query, out)
            note(sorted(out))
        attempt(glGetActiveUniform, name, 99)
        attempt(glGetUniformLocation, name, "")
    """,
    "uniform values": MANY
    + """
        def show(uniform):
            floats, integers = np.zeros(16, "f4"), np.zeros(16, "i4")
            glGetUniformfv(name, at(uniform), floats)
            glGetUniformiv(name, at(uniform), integers)
            note(floats, integers)
        for uniform, function, *arguments in [
            ("pair", glUniform1i, 1), ("pair", glUniform2f, 1, 2), ("pair", glUniform2iv, 2, [1, 2, 3, 4]),
            ("pair", glUniform2i, -7, np.int64(8)), ("pair", glUniform2iv, 1, np.array([1.5, 2.5])),
            ("flags", glUniform2f, 0.5, 0), ("flags", glUniform2i, 0, -3), ("big", glUniform1i, 3),
            ("big", glUniform1ui, 7), ("image", glUniform1i, 3), ("image", glUniform1f, 1),
            ("image", glUniform1i, GL_TEXTURE0), ("image", glUniform1iv, 1, [2]), ("image", glUniform1i, 1.0),
            ("m", glUniformMatrix3x2fv, 1, False, list(range(6))), ("m", glUniformMatrix3x2fv, 1, True, np.arange(6)),
            ("m", glUniformMatrix2x3fv, 1, False, [0] * 6), ("views[1]", glUniformMatrix4fv, 2, False, np.arange(32.0)),
            ("views", glUniformMatrix4fv, 1, True, np.arange(16.0).reshape(4, 4).T),
            ("views", glUniformMatrix4fv, 1, GL_FALSE, (ctypes.c_float * 16)(*range(3, 19))),
            ("views", glUniformMatrix4fv, -1, False, np.eye(4)),
            ("lamps[1].place", glUniform3fv, 1, (1, 2.25, 3)), ("lamps[1].place", glUniform3fv, 1, np.ones((1, 3))),
            ("lamps[1].power[1]", glUniform1fv, 1, 4.25),
        ]:
            attempt(function, at(uniform), *arguments)
            show(uniform)
        attempt(glUniform1f, -1, 0)
        attempt(glUniform1f, 999, 0)
        glUseProgram(0)
        attempt(glUniform1f, -1, 0)
    """,
    "attributes and vertex array objects": """
        def show(index):
            for query in ("ENABLED", "SIZE", "STRIDE", "TYPE", "NORMALIZED", "BUFFER_BINDING", "INTEGER", "DIVISOR"):
                note(glGetVertexAttribiv(index, globals()[f"GL_VERTEX_ATTRIB_ARRAY_{query}"]))
            note(*map(glGetIntegerv, (GL_VERTEX_ARRAY_BINDING, GL_ELEMENT_ARRAY_BUFFER_BINDING,
                     GL_ARRAY_BUFFER_BINDING)))
            note(glIsEnabled(GL_NORMAL_ARRAY))
        first, second = glGenVertexArrays(2)
        note(glIsVertexArray(first), glGenVertexArrays(1))
        glBindVertexArray(first)
        name = attribute(2, COLORS, divisor=3)
        buffer([0], "u4", GL_ELEMENT_ARRAY_BUFFER)
        glEnableClientState(GL_NORMAL_ARRAY)
        glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
        glBindVertexArray(second)
        glVertexAttribIPointer(2, 2, GL_SHORT, 12, ctypes.c_void_p(4))
        show(2)
        glPopClientAttrib()
        show(2)
        glDeleteBuffers(1, [name])
        show(2)
        glBindVertexArray(second)
        note(glGetVertexAttribiv(2, GL_VERTEX_ATTRIB_ARRAY_TYPE), glIsVertexArray(first))
        glDeleteVertexArrays(1, [second])
        show(2)
        for call in ((glBindVertexArray, second), (glEnableVertexAttribArray, -1), (glVertexAttrib1f, 16, 0),
                     (glVertexAttribPointer, 0, 5, GL_FLOAT, False, 0, None), (glVertexAttribIPointer,
                     0, 1, GL_FLOAT, 0, None),
                     (glGetVertexAttribfv, 0, GL_CURRENT_VERTEX_ATTRIB)):
            attempt(*call)
        for call in ((glVertexAttrib2s, 3, -4), (glVertexAttrib4Nub, 255, 0, 51, 102),
                     (glVertexAttrib3dv, (1, 2, 3.5))):
            call[0](9, *call[1:])
            note(glGetVertexAttribfv(9, GL_CURRENT_VERTEX_ATTRIB))
    """,
    "selection, feedback and the raster position": """
        program('''uniform float shift; void main() {
                gl_Position = ftransform() + vec4(shift, 0, 0.25, 0); gl_ClipVertex = gl_Vertex;
                gl_FrontColor = gl_Color.bgra; gl_TexCoord[0] = gl_MultiTexCoord0 * 2.0; }''',
            "uniform sampler2D s; void main() { gl_FragColor = gl_Color * texture2D(s, gl_TexCoord[0].st); }", 110)
        glColor3f(1, 0.5, 0.25)
        glTexCoord2f(0.25, 0.125)
        glScalef(0.5, 0.5, 1)
        glSelectBuffer(64)
        glRenderMode(GL_SELECT)
        glPushName(0)
        for name, shift in enumerate((0, 3, -3, 0.5)):
            glLoadName(name)
            glUniform1f(at("shift"), shift)
            glutSolidCube(0.5)
            glPushMatrix()
            glTranslatef(5, 0, -0.5)
            glRectf(0, 0, 1, 1)
            glPopMatrix()
        note([list(hit) for hit in glRenderMode(GL_RENDER)])
        glFeedbackBuffer(64, GL_3D_COLOR_TEXTURE)
        glRenderMode(GL_FEEDBACK)
        glBegin(GL_POINTS)
        glVertex2f(0.5, 0.25)
        glEnd()
        note([(each.vertex, each.color, each.texture) for _, each in glRenderMode(GL_RENDER)])
        for x in (0.5, 1.5):
            glRasterPos2f(x, 0.25)
            note(glGetFloatv(GL_CURRENT_RASTER_POSITION_VALID), glGetFloatv(GL_CURRENT_RASTER_POSITION)[:3])
            note(glGetFloatv(GL_CURRENT_RASTER_COLOR), glGetFloatv(GL_CURRENT_RASTER_TEXTURE_COORDS))
    """,
    "counts with bare pointers": """
        names = glGenBuffers(3)
        for name in names:
            glBindBuffer(GL_ARRAY_BUFFER, name)
        glDeleteBuffers(2, names.ctypes.data_as(ctypes.c_void_p))
        note(*map(glIsBuffer, names))
        glBindFramebuffer(GL_FRAMEBUFFER, glGenFramebuffers(1))
        attachments = np.array([GL_COLOR_ATTACHMENT2, GL_COLOR_ATTACHMENT1], "u4")
        glDrawBuffers(2, attachments.ctypes.data_as(ctypes.c_void_p))
        note(glGetIntegerv(GL_DRAW_BUFFER1), glGetShaderPrecisionFormat(GL_FRAGMENT_SHADER, GL_HIGH_FLOAT))
        glBindFramebuffer(GL_FRAMEBUFFER, 0)
    """,
    "buffer ranges and syncs": """
        name = buffer(range(80))
        for arguments in ((0, 999, GL_MAP_READ_BIT), (0, 8, 0), (0, 8, GL_MAP_READ_BIT | GL_MAP_INVALIDATE_RANGE_BIT)):
            attempt(glMapBufferRange, GL_ARRAY_BUFFER, *arguments)
        note(ctypes.string_at(glMapBufferRange(GL_ARRAY_BUFFER, 8, 4, GL_MAP_READ_BIT), 4))
        out = np.zeros(1, "i4")
        for query in (GL_BUFFER_MAP_OFFSET, GL_BUFFER_MAP_LENGTH, GL_BUFFER_ACCESS_FLAGS, GL_BUFFER_ACCESS):
            glGetBufferParameteriv(GL_ARRAY_BUFFER, query, out)
            note(out[0])
        attempt(glFlushMappedBufferRange, GL_ARRAY_BUFFER, 0, 4)
        glUnmapBuffer(GL_ARRAY_BUFFER)
        attempt(glCopyBufferSubData, GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 0, 4, 8)
        attempt(glBindBufferRange, GL_UNIFORM_BUFFER, 2, name, 3, 16)
        glBindBufferRange(GL_UNIFORM_BUFFER, 2, name, 256, 16)
        for query in (GL_UNIFORM_BUFFER_BINDING, GL_UNIFORM_BUFFER_START, GL_UNIFORM_BUFFER_SIZE):
            glGetIntegeri_v(query, 2, out)
            note(out[0])
        sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0)
        glFinish()
        note(glIsSync(sync), glClientWaitSync(sync, GL_SYNC_FLUSH_COMMANDS_BIT, 10**9),
                     glGetSynciv(sync, GL_SYNC_STATUS, 1))
        glDeleteSync(sync)
        attempt(glClientWaitSync, sync, 0, 0)
    """,
}


@pytest.mark.parametrize("name", SNIPPETS)
def test_values_and_errors(mesa, name):
    mesa.values(with_helpers(SNIPPETS[name]))
