"""Shaders with each part of the pipeline, against Mesa."""

import pytest

from shader_snippets import with_helpers

ARRAYS = {
    "vertex array objects and uniforms": """
        program('''layout(location = 0) in vec2 p; layout(location = 1) in vec3 c; out vec4 v;
            uniform mat4 m; uniform vec3 tint[2]; uniform bool second;
            void main() { gl_Position = m * vec4(p, 0, 1); v = vec4(c * tint[second ? 1 : 0], 1); }''', SHOW)
        square, triangle = glGenVertexArrays(2)
        glBindVertexArray(square)
        colored_square()
        glBindVertexArray(triangle)
        attribute(0, SQUARE)
        buffer([3, 2, 0], "u2", GL_ELEMENT_ARRAY_BUFFER)
        glUniform3fv(at("tint"), 2, [1, 1, 1, 1, 0.5, 0.2])
        for n in range(9):
            m = np.diag([0.3, 0.3, 1, 1])
            m[:2, 3] = n % 3 * 0.6 - 0.6, n // 3 * 0.6 - 0.6
            glUniformMatrix4fv(at("m"), 1, n % 2, m if n % 2 else m.T)
            glUniform1i(at("second"), n > 4)
            glVertexAttrib3f(1, n / 9, 1, 0.5)
            glBindVertexArray(triangle if n % 4 else square)
            glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, None) if n % 4 else glDrawArrays(GL_TRIANGLE_STRIP, 0, 4)
    """,
    "instances and divisors": """
        program('''layout(location = 0) in vec2 p; layout(location = 1) in vec4 c; layout(location = 2) in mat2 m;
            out vec4 v; void main() {
                gl_Position = vec4(m * p + vec2(gl_InstanceID % 3, gl_InstanceID / 3) * 0.6 - 0.6, 0, 1);
                v = c; }''', SHOW)
        attribute(0, SQUARE)
        attribute(1, COLORS, divisor=2)
        attribute(2, [(0.2, 0.02 * n) for n in range(8)], divisor=1)
        attribute(3, [(0, 0.1 + 0.02 * n) for n in range(8)], divisor=1)
        glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, 8)
        glVertexAttribDivisor(1, 1)
        glLineWidth(3)
        buffer([0, 1, 3, 2], "u1", GL_ELEMENT_ARRAY_BUFFER)
        glDrawElementsInstanced(GL_LINES, 4, GL_UNSIGNED_BYTE, None, 2)
    """,
    "no attributes": """
        program('''out vec4 v; void main() {
            vec2 p = vec2(gl_VertexID & 1, gl_VertexID >> 1); gl_Position = vec4(p * vec2(1, 0.5) - 0.7, 0, 1);
            v = vec4(p / 3, 1, 1); }''', SHOW)
        glDrawArrays(GL_TRIANGLE_STRIP, 2, 5)
    """,
    "integer, normalised, half and packed attributes": """
        program('''layout(location = 0) in ivec2 p; layout(location = 1) in uint bits; layout(location = 2) in vec4 a;
            layout(location = 3) in vec2 h; layout(location = 4) in vec4 k; layout(location = 5) in ivec4 unset;
            out vec4 v; void main() {
                gl_Position = vec4(vec2(p) / 10, 0, unset.w);
                v = vec4(float(bits & 255u) / 255, a.x * 0.5 + 0.5 * h.y, k.y * 0.5 + 0.5, a.z); }''', SHOW)
        buffer([(-8, -8), (8, -8), (-8, 8), (8, 8)], "i1")
        glVertexAttribIPointer(0, 2, GL_BYTE, 0, None)
        buffer([0xFFFFFF00, 0x7FC00080, 255, 0x80000010], "u4")
        glVertexAttribIPointer(1, 1, GL_UNSIGNED_INT, 0, None)
        buffer(list(noise(1, 16)), "u1")
        glVertexAttribPointer(2, GL_BGRA, GL_UNSIGNED_BYTE, True, 0, None)
        buffer(np.array([0, 0.25, 0, 1, 0, 0.5, 0, 0], "f2").view("u2"), "u2")
        glVertexAttribPointer(3, 2, GL_HALF_FLOAT, False, 0, None)
        buffer(list(noise(2, 16)), "u1")
        glVertexAttribPointer(4, 4, GL_INT_2_10_10_10_REV, True, 0, None)
        glVertexAttribI4i(5, 0, 0, 0, 1)
        for location in range(5):
            glEnableVertexAttribArray(location)
        glDrawArrays(GL_TRIANGLES, 0, 3)
        glPointSize(12)
        glDrawArrays(GL_POINTS, 0, 4)
    """,
    "base vertex and primitive restart": """
        program(PASS_ON, SHOW)
        attribute(0, [(0, 0)] * 2 + [(x, y) for y in (-0.9, -0.1, 0.1, 0.9) for x in (-0.8, 0.8)])
        attribute(1, COLORS * 3)
        buffer([0, 1, 2, 3, 99, 99, 4, 5, 6, 7, 99], "u4", GL_ELEMENT_ARRAY_BUFFER)
        glEnable(GL_PRIMITIVE_RESTART)
        glPrimitiveRestartIndex(99)
        glDrawElementsBaseVertex(GL_TRIANGLE_STRIP, 11, GL_UNSIGNED_INT, None, 2)
    """,
    "a count past the end of the buffers": """
        program(PASS_ON, SHOW)
        attribute(0, SQUARE[:3])
        attribute(1, COLORS[:3])
        glDrawArrays(GL_TRIANGLES, 0, 18)
        buffer([0.9, -0.2, 0.9, 0.9, 0.5, 0.6])
        glVertexAttribPointer(0, 3, GL_FLOAT, False, 8, None)
        glDrawArrays(GL_TRIANGLES, 0, 3)
    """,
    "uniform buffers": """
        name = program('''layout(std140) uniform Place { float size; vec2 shift[2]; }; layout(location = 0) in vec2 p;
            void main() { gl_Position = vec4(p * size + shift[1], 0, 1); }''',
            '''layout(std140) uniform Paint { vec4 paints[4000]; }; uniform int n; out vec4 c;
                void main() { c = paints[n]; }''')
        attribute(0, SQUARE)
        glUniformBlockBinding(name, glGetUniformBlockIndex(name, "Paint"), 5)
        glBindBufferBase(GL_UNIFORM_BUFFER, 5, buffer(np.frombuffer(noise(1, 16000), "u1") / 255))
        glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer([0] * 64 + [0.3] + [0] * 11), 256, 48)
        for n in range(3):
            glUniform1i(at("n"), 1999 * n)
            glBufferSubData(GL_UNIFORM_BUFFER, 288, np.array([n * 0.6 - 0.6, n * 0.2], "f4"))
            glDrawArrays(GL_TRIANGLE_STRIP, 0, 4)
    """,
    "blocks larger than a binding": """
        name = program('''layout(std140) uniform A { vec4 a[4096]; }; layout(location = 0) in vec2 p;
                uniform float size;
            void main() { gl_Position = vec4(p * size + a[4095].xy / 2, 0, 1); }''',
            "layout(std140) uniform B { vec4 b[4096]; }; out vec4 c; void main() { c = b[int(gl_FragCoord.x) * 32]; }")
        attribute(0, SQUARE)
        glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer(np.frombuffer(noise(1, 16384), "u1") / 255))
        for size in (0.6, 0.3):
            glUniform1f(at("size"), size)
            glDrawArrays(GL_TRIANGLES, int(size < 0.5), 3)
    """,
    "mapped and copied buffers": """
        program(PASS_ON, SHOW)
        colored_square()
        glDrawArrays(GL_TRIANGLES, 0, 3)
        ctypes.memmove(glMapBufferRange(GL_ARRAY_BUFFER, 12, 12, GL_MAP_WRITE_BIT), np.ones(3, "f4").ctypes.data, 12)
        glUnmapBuffer(GL_ARRAY_BUFFER)
        buffer([0, 1, 1], target=GL_COPY_READ_BUFFER)
        glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_ARRAY_BUFFER, 0, 36, 12)
        glDrawArrays(GL_TRIANGLES, 1, 3)
    """,
    "generic attributes in blocks and lists": """
        program('''attribute vec2 p; attribute vec4 c; uniform float shift; varying vec4 v;
            void main() { gl_Position = vec4(p * 0.3 + shift, 0, 1); v = c * gl_MultiTexCoord1.x; }''',
            "varying vec4 v; void main() { gl_FragColor = v; }", 120, p=0, c=7)
        def square(colors):
            glBegin(GL_TRIANGLE_STRIP)
            for n, corner in enumerate(SQUARE * 3):
                if colors:
                    glVertexAttrib4Nub(7, *(255 * each for each in COLORS[n % 4]), 255)
                glVertexAttrib2fv(0, corner)
            glEnd()
        glMultiTexCoord1f(GL_TEXTURE1, 0.9)
        square(True)
        for name, shift in ((1, -0.6), (2, 0.6)):
            glNewList(name, GL_COMPILE)
            glUniform1f(at("shift"), shift)
            square(name == 1)
            glEndList()
        glCallList(1)
        glVertexAttrib3f(7, 0.2, 0.9, 0.6)
        glCallList(2)
    """,
    "attribute 0 in fixed function": """
        attribute(0, SQUARE)
        glDrawArrays(GL_TRIANGLES, 0, 3)
    """,
}

RASTERISATION = {
    "flat and noperspective varyings": """
        program('''layout(location = 0) in vec2 p; layout(location = 1) in vec3 c;
            flat out int id; flat out float f; noperspective out float n;
            void main() { gl_Position = vec4(p, 0, 1) * (2 + p.x * 2); id = gl_VertexID + 100000; f = c.b;
                n = c.g; }''',
            '''flat in int id; flat in float f; noperspective in float n; out vec4 color;
            void main() { color = vec4(float(id - 100000) / 4, n, f, float(gl_PrimitiveID)); }''')
        colored_square()
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4)
    """,
    "polygon modes, facing and wide lines": """
        program(PASS_ON, "in vec4 v; out vec4 color; void main() { color = gl_FrontFacing ? v : 1 - v; }")
        colored_square()
        glLineWidth(5)
        for n, modes in enumerate([(GL_FILL, GL_LINE), (GL_LINE, GL_FILL)]):
            glViewport(64 * n, 0, 64, 128)
            glPolygonMode(GL_FRONT, modes[0])
            glPolygonMode(GL_BACK, modes[1])
            glDrawArrays(GL_TRIANGLES, 0, 3)
            glDrawArrays(GL_TRIANGLES, 1, 3)
    """,
    "point sprites of the shader's size": """
        program('''layout(location = 0) in vec2 p; uniform float scale;
            void main() { gl_Position = vec4(p * scale, 0, 1); gl_PointSize = 9.4 + 4.3 * gl_VertexID; }''',
            '''out vec4 c; void main() { c = vec4(gl_PointCoord, 1, 1);
                if (length(gl_PointCoord - 0.5) > 0.6) discard; }''')
        attribute(0, SQUARE)
        glEnable(GL_POINT_SPRITE)
        glPointSize(7)
        for scale in (0.11, 0.53, 0.97):
            glUniform1f(at("scale"), scale)
            glDrawArrays(GL_POINTS, 0, 4)
            glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT if scale > 0.5 else GL_UPPER_LEFT)
            glEnable(GL_PROGRAM_POINT_SIZE)
    """,
    "points of one pixel": """
        rows = np.frombuffer(noise(1, 3000), "u1").reshape(-1, 3) / 255
        attribute(0, rows * 1.93 - 0.97)
        attribute(1, rows)
        program(PASS_ON, SHOW)
        glDrawArrays(GL_POINTS, 0, 400)
        glEnable(GL_POINT_SPRITE)
        glDrawArrays(GL_POINTS, 400, 400)
        program(None, "void main() { gl_FragColor = gl_Color / 2.0; }", 110)
        glDrawArrays(GL_POINTS, 800, 200)
    """,
    "clip distances": """
        program('''layout(location = 0) in vec4 p; out vec4 v; void main() {
            gl_Position = p; v = p + 0.5;
            for (int n = 0; n < 7; n++) gl_ClipDistance[n] = 0.5 + dot(p.xy, vec2(cos(n * 0.9), sin(n * 0.9))); }'''
            .replace("out vec4 v;", "out vec4 v; out float gl_ClipDistance[7];"), SHOW)
        attribute(0, SQUARE)
        for n in (0, 1, 3, 4, 6):
            glEnable(GL_CLIP_DISTANCE0 + n)
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4)
    """,
    "depth from the shader, the alpha test and blending": """
        program(PASS_ON, '''in vec4 v; out vec4 color; uniform float slope; void main() {
            color = vec4(v.rgb * (2 + slope), v.g * 2); gl_FragDepth = 0.5 + slope * (gl_FragCoord.y / 128 - 0.5); }''')
        colored_square()
        for capability in (GL_DEPTH_TEST, GL_ALPHA_TEST, GL_BLEND):
            glEnable(capability)
        glAlphaFunc(GL_GREATER, 0.3)
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
        query = glGenQueries(1)[0]
        for slope in (1, -1):
            glUniform1f(at("slope"), slope)
            glBeginQuery(GL_SAMPLES_PASSED, query)
            glDrawArrays(GL_TRIANGLE_STRIP, 0, 4)
            glEndQuery(GL_SAMPLES_PASSED)
            note(glGetQueryObjectuiv(query, GL_QUERY_RESULT) // 400)
    """,
    "the fragment's place from the top left": """
        program(PASS_ON, '''layout(origin_upper_left, pixel_center_integer) in vec4 gl_FragCoord; out vec4 c;
            void main() { c = vec4(fract(gl_FragCoord.xy / 7), gl_FragCoord.z, gl_FragCoord.w); }''')
        attribute(0, [(x, y, x * y, 1.2 + x / 4) for x, y in SQUARE])
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4)
    """,
    "the fragment's depth has the polygon offset": """
        attribute(0, [(x, y, x / 2) for x, y in SQUARE])
        glEnable(GL_POLYGON_OFFSET_FILL); glPolygonOffset(20, 0)
        for left, ending in (0, ""), (64, "gl_FragDepth = gl_FragCoord.z;"):
            program(PASS_ON, "out vec4 c; void main() { c = vec4(gl_FragCoord.zzz, 1); %s }" % ending)
            for bottom, switch in (0, glDisable), (64, glEnable):
                switch(GL_DEPTH_TEST); glViewport(left, bottom, 64, 64)
                glDrawArrays(GL_TRIANGLE_STRIP, 0, 4)
    """,
    "pixel rectangles and bitmaps": """
        program("void main() { gl_Position = vec4(9); gl_FrontColor = gl_Color; }",
            "uniform float b; void main() { gl_FragColor = vec4(gl_Color.gr, b * gl_FragCoord.x, 1); }", 110)
        glUniform1f(at("b"), 1 / 128)
        glColor3f(1, 0.5, 0)
        glWindowPos2i(10, 10)
        glDrawPixels(40, 30, GL_RGB, GL_UNSIGNED_BYTE, noise(1, 3600))
        glWindowPos2i(70, 60)
        glBitmap(32, 32, 0, 0, 0, 0, noise(2, 128))
    """,
    "depth clamp": """
        program(PASS_ON, "in vec4 v; out vec4 c; void main() { c = v; }")
        attribute(0, [(x, y, 3 * x) for x, y in SQUARE])
        attribute(1, COLORS)
        glEnable(GL_DEPTH_CLAMP)
        glEnable(GL_DEPTH_TEST)
        glDepthRange(0.2, 0.7)
        glDrawArrays(GL_TRIANGLES, 0, 3)
        glDrawArrays(GL_LINES, 2, 2)
        glPointSize(9)
        glDrawArrays(GL_POINTS, 3, 1)
        note(glReadPixels(20, 20, 80, 1, GL_DEPTH_COMPONENT, GL_FLOAT).round(2))
    """,
    "separate stencil": """
        program(PASS_ON, SHOW)
        colored_square()
        glEnable(GL_STENCIL_TEST)
        glStencilOpSeparate(GL_FRONT, GL_KEEP, GL_KEEP, GL_INCR_WRAP)
        glStencilOpSeparate(GL_BACK, GL_KEEP, GL_KEEP, GL_DECR_WRAP)
        for _ in range(2):
            glDrawArrays(GL_TRIANGLES, 0, 3)
            glDrawArrays(GL_TRIANGLES, 1, 3)
            note(glReadPixels(20, 64, 90, 1, GL_STENCIL_INDEX, GL_UNSIGNED_INT))
            glStencilFuncSeparate(GL_BACK, GL_NOTEQUAL, 7, 15)
            glStencilOpSeparate(GL_BACK, GL_KEEP, GL_KEEP, GL_REPLACE)
            glStencilMaskSeparate(GL_FRONT, 2)
        note(*map(glGetIntegerv, (GL_STENCIL_BACK_REF, GL_STENCIL_BACK_FUNC, GL_STENCIL_WRITEMASK, GL_STENCIL_REF)))
    """,
}

LIT_SHAPES = """
        glEnable(GL_DEPTH_TEST)
        glMatrixMode(GL_PROJECTION)
        gluPerspective(40, 1, 1, 20)
        glMatrixMode(GL_MODELVIEW)
        glLightfv(GL_LIGHT1, GL_POSITION, (2, 3, 0, 1))
        glLightfv(GL_LIGHT1, GL_DIFFUSE, (1, 0.9, 0.7, 1))
        glTranslatef(0, 0, -7)
        for n in range(6):
            glPushMatrix()
            glTranslatef(n % 3 * 1.5 - 1.5, n // 3 * 2 - 1, 0)
            glRotatef(30 * n, 1, 1, 0)
            glMaterialfv(GL_FRONT, GL_DIFFUSE, (n / 6, 0.8, 1 - n / 6, 1))
            glColor3f(1, n / 6, 0.5)
            glTexCoord2f(0.3, n / 6)
            if n < 3:
                glutSolidSphere(0.5 + n / 10, 12, 8)
            else:
                glBegin(GL_TRIANGLES)
                for x, y in SQUARE[:3]:
                    glNormal3f(x, y, 1)
                    glTexCoord2f(x, y)
                    glVertex2f(x, y)
                glEnd()
            glPopMatrix()
"""
CHECKERS = """
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, noise(3, 48))
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
"""
WITH_FIXED_FUNCTION = {
    "built-in state in both stages": """
        program('''varying vec3 n, e; void main() {
                gl_Position = ftransform(); n = gl_NormalMatrix * gl_Normal; e = vec3(gl_ModelViewMatrix * gl_Vertex);
                gl_FrontColor = gl_Color + gl_Vertex / 3.0; }''',
            '''varying vec3 n, e; void main() {
                float lit = max(dot(normalize(n), normalize(gl_LightSource[1].position.xyz - e)), 0.0);
                gl_FragColor = gl_FrontLightModelProduct.sceneColor
                + lit * gl_FrontLightProduct[1].diffuse * gl_Color; }''',
            110)
    """,
    "a tracked material": """
        program("void main() { gl_Position = ftransform(); gl_FrontColor = gl_FrontMaterial.ambient; }", None, 110)
        glEnable(GL_COLOR_MATERIAL)
    """,
    "a fixed vertex stage": """
        program(None, '''void main() {
            gl_FragColor = gl_Color * 0.7
                + vec4(gl_TexCoord[0].t, gl_TexCoord[2].s, gl_FogFragCoord / 9.0, 0) * 0.3; }''', 110)
        glEnable(GL_LIGHTING)
        glEnable(GL_LIGHT1)
        glActiveTexture(GL_TEXTURE2)
        glEnable(GL_TEXTURE_GEN_S)
        glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR)
    """,
    "a fixed fragment stage": CHECKERS
    + """
        program('''void main() {
            gl_Position = ftransform(); gl_FrontColor = gl_Color * 2.0; gl_FogFragCoord = gl_Vertex.x + 1.0;
            gl_TexCoord[0] = gl_TextureMatrix[0] * vec4(gl_Normal.xy, 0, 2); }''', None, 120)
        glEnable(GL_TEXTURE_2D)
        glEnable(GL_FOG)
        glFogf(GL_FOG_DENSITY, 0.5)
        glMatrixMode(GL_TEXTURE)
        glRotatef(30, 0, 0, 1)
    """,
    "a clip vertex, two sides and flat colours": """
        program('''void main() {
                gl_Position = ftransform(); gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;
                gl_FrontColor = vec4(gl_Normal * 0.5 + 0.5, 1); gl_BackColor = gl_Color; }''',
            "void main() { gl_FragColor = gl_Color; }", 120)
        glEnable(GL_VERTEX_PROGRAM_TWO_SIDE)
        glEnable(GL_CLIP_PLANE2)
        glClipPlane(GL_CLIP_PLANE2, (0, 0, -1, -6.7))
        glShadeModel(GL_FLAT)
    """,
    "a texture": CHECKERS
    + """
        program("void main() { gl_Position = ftransform(); gl_TexCoord[0] = gl_Vertex + gl_MultiTexCoord0; }",
            "uniform sampler2D image; void main() { gl_FragColor = texture2D(image, gl_TexCoord[0].st); }", 110)
    """,
}


@pytest.mark.parametrize("name", ARRAYS | RASTERISATION)
def test_draws_from_arrays(mesa, name):
    mesa.same(with_helpers((ARRAYS | RASTERISATION)[name]))


@pytest.mark.parametrize("name", WITH_FIXED_FUNCTION)
def test_shaders_beside_fixed_function(mesa, name):
    mesa.same(with_helpers(WITH_FIXED_FUNCTION[name] + LIT_SHAPES), share=0.02)
