"""Pictures against Mesa, for what the random states leave out."""

import math

import pytest

from against_mesa import on_ours

FAN = """
def fan(mode, count=7, radius=.8):
    glBegin(mode)
    for n in range(count):
        glColor3f(n / count, 1 - n / count, n % 2)
        glVertex2f(radius * math.cos(n * 6.2 / count + .1), radius * math.sin(n * 6.2 / count + .1))
    glEnd()
def flat(): glOrtho(0, SIZE, 0, SIZE, -1, 1)
def lit(): glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glEnable(GL_DEPTH_TEST)
"""
MODES = "POINTS LINES LINE_LOOP LINE_STRIP TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN QUADS QUAD_STRIP POLYGON".split()  # noqa: SIM905

SAME = {
    "mixed modes keep their order": """
glPointSize(9)
for n, mode in enumerate([GL_QUADS, GL_TRIANGLE_FAN, GL_POINTS, GL_POLYGON, GL_QUADS, GL_TRIANGLES]):
    glRotatef(25, 0, 0, 1); fan(mode, 5 + n, 1 - n / 8)""",
    "stray and spare vertices": """
glVertex2f(1, 1); glBegin(GL_TRIANGLES); glVertex2f(0, 1); glEnd(); glVertex2f(-1, 1); glBegin(GL_QUADS); glEnd()
fan(GL_QUADS, 7); glVertex2f(1, -1)""",
    "spellings": """
flat(); glPointSize(12); glBegin(GL_POINTS)
glColor3ub(255, 128, 0); glVertex2i(10, 10); glColor3bv((0, 127, 64)); glVertex3sv([30, 10, 0]); glColor(0, 0, 1)
glVertex4f(100, 20, 0, 2); glColor4usv(np.array([65535, 0, 30000, 9])); glVertex(70, 10); glColor([1, 1, 0])
glVertex2dv(np.array([90, 10], "f4")); glColor3f(255, 255, 255); glVertex2fv((GLfloat * 2)(10, 40))
glColor3i(2**30, 2**31 - 1, 0); glVertex2f(GLfloat(30), np.float32(40)); glColor3ub(300, -1, 0); glVertex((50, 40, 0))
glEnd(); glRectiv((10, 60), (40, 90)); glRects(50, 60, 70, 70)""",
    "whole-numbered lines": """
flat(); glBegin(GL_LINES)
for n in range(6):
    for line in (10, 5 + 4 * n, 40, 5 + 4 * n), (60 + 4 * n, 40, 60 + 4 * n, 9), (9, 50 + 5 * n, 40, 81 + 5 * n):
        glVertex2i(*line[:2]); glVertex2i(*line[2:])
glEnd(); glBegin(GL_LINE_LOOP)
for corner in (70, 70), (110, 70), (110, 100), (70, 100): glVertex2iv(corner)
glEnd()""",
    "wide whole-numbered lines": """
flat()
for width in range(1, 6):
    glLineWidth(width); glBegin(GL_LINES)
    for x, y in (5, 9 * width), (50, 9 * width), (60 + 9 * width, 5), (60 + 9 * width, 50): glVertex2i(x, y)
    for x, y in (50, 60 + 9 * width), (5, 60 + 9 * width), (60 + 9 * width, 110), (60 + 9 * width, 60): glVertex2i(x, y)
    glEnd()""",
    "points that shrink": """
glFrustum(-1, 1, -1, 1, 1, 30); glMatrixMode(GL_PROJECTION); glLoadMatrixf(glGetFloatv(GL_MODELVIEW_MATRIX))
glMatrixMode(GL_MODELVIEW); glLoadIdentity(); glPointSize(40); glPointParameterf(GL_POINT_SIZE_MAX, 16)
glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (0, 0, 1)); glBegin(GL_POINTS)
for n, z in enumerate((2, 4, 5, 10)): glVertex3f((n / 2.5 - .6) * z, .1, -z)
glEnd()""",
    "wide points at the edge of the viewport": """
glViewport(20, 20, 60, 60); glPointSize(15); glBegin(GL_POINTS)
for x, y in (-.98, 0), (0, .97), (.5, 0), (0, -1.1): glVertex2f(x, y)
glEnd()""",
    "secondary colour and fog coordinates": """
glEnable(GL_COLOR_SUM); glEnable(GL_FOG); glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD); glFogfv(GL_FOG_COLOR, (0, 0, 1, 1))
glColor3f(.4, 0, 0); glBegin(GL_TRIANGLES)
for n, corner in enumerate([(-1, -1), (1, -1), (0, 0)]):
    glSecondaryColor3f(0, n / 2, 0); glFogCoordf(n); glVertex2fv(corner)
glEnd(); glFogCoordf(.5); glSecondaryColor3f(.2, .9, 0); glTranslatef(0, .5, 0); glutSolidSphere(.4, 9, 9)""",
    "rescaled normals": """
lit(); glEnable(GL_RESCALE_NORMAL); glScalef(.4, .4, .4); glRotatef(30, 1, 1, 0); glutSolidCube(2)""",
    "the projection on the modelview stack": """
gluPerspective(45, 1, .1, 50); glTranslatef(0, 0, -4); glRotatef(30, 1, 1, 0); lit()
glLightfv(GL_LIGHT0, GL_POSITION, (1, 2, 3, 1)); glEnable(GL_NORMALIZE); glutSolidTorus(.4, 1, 9, 12)""",
    "a singular modelview": "lit(); glRotatef(40, 1, 0, 0); glScalef(1, 1, 0); glNormal3f(0, .6, .8); fan(GL_POLYGON)",
    "colour material keeps the last colour": """
lit(); glEnable(GL_COLOR_MATERIAL); glColor3f(1, .5, 0); glRectf(-1, -1, 0, 0)
glMaterialfv(GL_FRONT, GL_DIFFUSE, (0, 1, 0, 1))
glRectf(0, -1, 1, 0); glDisable(GL_COLOR_MATERIAL); glColor3f(0, 0, 1); glRectf(-1, 0, 0, .9)""",
    "lists inherit what they do not set": """
glNewList(1, GL_COMPILE); glBegin(GL_TRIANGLES)
for n in range(40):
    if n == 20: glColor3f(0, 0, 1)
    for x, y in (0, 0), (.04, 0), (0, .3): glVertex2f(x + n / 22 - .95, y)
glEnd(); glEndList()
glNewList(2, GL_COMPILE); glRectf(-1, 0, -.5, .1); fan(GL_POLYGON, 50, .15); fan(GL_POINTS, 9, .3); glEndList()
for n in range(7):
    glLoadIdentity(); glTranslatef(0, n / 4 - 1, 0); glColor3f(1, n / 7, 0); glCallList(1 + n % 2)
    glRectf(.8, 0, .9, .1)""",
    "lists of bare vertices, and glCallLists": """
for name, corner in zip(b"abc", [(-1, -1), (1, -1), (0, 1)]):
    glNewList(name + 10, GL_COMPILE); glColor3f(*corner, 1); glVertex2fv(corner); glEndList()
glListBase(10); glBegin(GL_TRIANGLES); glCallLists(3, GL_UNSIGNED_BYTE, b"abc"); glEnd()
glScalef(.4, -.4, 1); glBegin(GL_TRIANGLES); glCallLists(3, GL_UNSIGNED_SHORT, np.uint16([99, 97, 98])); glEnd()""",
    "compile and execute": """
glNewList(1, GL_COMPILE_AND_EXECUTE); glColor3f(1, 0, 0); note(glGetFloatv(GL_CURRENT_COLOR)); fan(GL_POLYGON, 9, .3)
glTranslatef(.4, 0, 0); note(glGetFloatv(GL_MODELVIEW_MATRIX), glGetIntegerv(GL_LIST_MODE)); glFlush(); glEndList()
glCallList(1); glColor3f(0, 1, 1); glNewList(2, GL_COMPILE); glColor3f(0, 0, 0); glEndList()
glRectf(-1, -1, 0, -.5)""",
    "many instances": """
lit(); glEnable(GL_NORMALIZE); glEnable(GL_COLOR_MATERIAL)
for n in range(1400):
    glPushMatrix(); glTranslatef(n % 38 / 19 - .97, n // 38 / 19 - .97, 0); glRotatef(n, 1, 1, 0)
    glColor3f(n % 3 / 2, n % 5 / 4, 1); glutSolidCube(.04); glPopMatrix()""",
    "interleaved arrays": """
data = np.array([[1, 0, 0, -1, -1, 0], [0, 1, 0, 0, -1, 0], [0, 0, 1, 0, 0, 0]], "f4")
glInterleavedArrays(GL_C3F_V3F, 0, data); glDrawArrays(GL_TRIANGLES, 0, 3); glTranslatef(1, 0, 0)
glVertexPointer(3, GL_FLOAT, 24, ctypes.c_void_p(data.ctypes.data + 12)); glDrawElementsui(GL_TRIANGLES, [2, 0, 1])
packed = np.zeros(3, "4u1, 2f4"); packed["f0"], packed["f1"] = data[:, [2, 1, 0, 0]] * 255, data[:, 3:5]
glTranslatef(0, 1, 0); glInterleavedArrays(GL_C4UB_V2F, 0, packed.tobytes())
glDrawRangeElements(GL_TRIANGLES, 0, 2, 3, GL_UNSIGNED_BYTE, b"\\0\\1\\2")
glDisableClientState(GL_COLOR_ARRAY); glTranslatef(-1, 0, 0); glMultiDrawArrays(GL_TRIANGLES, [0], [3], 1)""",
    "changed data is drawn anew": """
points = np.random.default_rng(1).uniform(-1, 0, (600, 2)).astype("f4"); glEnableClientState(GL_VERTEX_ARRAY)
glPointSize(3); glVertexPointerf(points); glDrawArrays(GL_POINTS, 0, 600); points[301] = .5
glDrawArrays(GL_POINTS, 0, 600)
glBindBuffer(GL_ARRAY_BUFFER, 1); glBufferData(GL_ARRAY_BUFFER, points * (1, -1), GL_STATIC_DRAW)
glVertexPointer(2, GL_DOUBLE, 0, None); glDrawArrays(GL_POINTS, 0, 300)
glBufferSubData(GL_ARRAY_BUFFER, 0, points * (-1, 1)); glDrawArrays(GL_POINTS, 0, 300)""",
    "vbo objects": """
try: from wgpu_renderer.opengl.pyopengl import vbo; assert "wgpu" in glGetString(GL_RENDERER).decode()
except AssertionError: from OpenGL.arrays import vbo
data = vbo.VBO(np.array([[-1, -1, 0, 1, 0, 0], [0, -1, 0, 0, 1, 0], [0, 0, 0, 0, 0, 1]], "f4"))
order = vbo.VBO(np.array([0, 1, 2], "u2"), target=GL_ELEMENT_ARRAY_BUFFER)
glEnableClientState(GL_VERTEX_ARRAY); glEnableClientState(GL_COLOR_ARRAY)
for _ in range(2):
    with data, order:
        glVertexPointer(3, GL_FLOAT, 24, data); glColorPointer(3, GL_FLOAT, 24, data + 12)
        glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, None)
    data[0:1] = np.array([[1, 1, 0, 1, 1, 1]], "f4")""",
    "masked and scissored clears": """
glClearColor(.2, .4, .6, .8); glClear(GL_COLOR_BUFFER_BIT); glEnable(GL_SCISSOR_TEST); glScissor(9, -9, 70, 70)
glColorMask(1, 0, 1, 0); glClearColor(1, 1, 0, 0); glClearDepth(.25); glClearStencil(255); glStencilMask(5)
glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT); glDisable(GL_SCISSOR_TEST)
glColorMask(1, 1, 1, 1)
glEnable(GL_DEPTH_TEST); glRectf(-1, -.9, 1, -.6); glDisable(GL_DEPTH_TEST)
glEnable(GL_STENCIL_TEST); glStencilFunc(GL_EQUAL, 5, 255); glRectf(-1, -.4, 1, -.2)""",
    "no draw buffer": "glDrawBuffer(GL_NONE); fan(GL_POLYGON); glDrawBuffer(GL_BACK); fan(GL_TRIANGLES)",
    "four-coloured quads": """
glNewList(1, GL_COMPILE); fan(GL_QUADS, 4, .4); glEndList(); glTranslatef(-.5, -.5, 0); glCallList(1)
glTranslatef(1, 0, 0); fan(GL_QUADS, 4, .4); glTranslatef(.3, 1, 0); fan(GL_QUADS, 4, .4); glTranslatef(-1.3, 0, 0)
glEnableClientState(GL_VERTEX_ARRAY); glEnableClientState(GL_COLOR_ARRAY); glColorPointerf(np.eye(4))
glVertexPointerf([(0, 0), (.4, 0), (.4, .4), (0, .4)]); glDrawArrays(GL_QUADS, 0, 4)""",
    "a rubber band": """
fan(GL_POLYGON); glEnable(GL_COLOR_LOGIC_OP); glLogicOp(GL_XOR); glColor3ub(255, 85, 15)
glRectf(-.9, -.9, .2, .2); glRectf(-.3, -.3, .9, .6)""",
}
CLOSE = {
    "edge flags": """
glPolygonMode(GL_FRONT_AND_BACK, GL_LINE); glNewList(1, GL_COMPILE); glBegin(GL_POLYGON)
for n in range(12): glEdgeFlag(n % 3 > 0); glVertex2f(.8 * math.cos(n / 2), .8 * math.sin(n / 2))
glEnd(); glEndList(); glCallList(1); glScalef(.5, .5, 1); glEnableClientState(GL_VERTEX_ARRAY)
glVertexPointerf([(-1, -1), (1, -1), (1, 1), (-1, 1)]); glEnableClientState(GL_EDGE_FLAG_ARRAY)
glEdgeFlagPointer(0, bytes([1, 0, 1, 1])); glDrawArrays(GL_QUADS, 0, 4)""",
    "a stippled curve": "glEnable(GL_LINE_STIPPLE); glLineStipple(3, 0x0FFF); fan(GL_LINE_STRIP, 9)",
    "two-sided outlines": """
lit(); glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1); glMaterialfv(GL_BACK, GL_EMISSION, (1, 0, 0, 1))
glDisable(GL_DEPTH_TEST)
glPolygonMode(GL_FRONT_AND_BACK, GL_LINE); fan(GL_POLYGON); glScalef(-.5, .5, 1); fan(GL_POLYGON)""",
    "lines through the near plane": """
glMatrixMode(GL_PROJECTION); gluPerspective(60, 1, .5, 50); glMatrixMode(GL_MODELVIEW); glBegin(GL_LINES)
for x in range(-5, 6): glVertex3f(x, -1, 9); glVertex3f(x, -1, -20); glVertex3f(x, 1, -9); glVertex3f(x / 3, .2, 3)
glEnd()""",
}
SMOOTH = """
glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
glClearColor(0, 0, 0, 1); glClear(GL_COLOR_BUFFER_BIT)
"""
for width in (1, 1.5, 4):
    CLOSE[f"smooth lines {width}"] = SMOOTH + f"glEnable(GL_LINE_SMOOTH); glLineWidth({width}); fan(GL_LINES, 10)"
CLOSE["a smooth curve whose segments are shorter than a pixel"] = f"""{SMOOTH}
glEnable(GL_LINE_SMOOTH); glLineWidth(2.5); glLoadIdentity(); glBegin(GL_LINE_STRIP)
for x in range(-500, 500): glVertex2f(x / 600, (x / 600) ** 3)
glEnd()"""
CLOSE["round points without blending"] = "glEnable(GL_POINT_SMOOTH); glPointSize(9); fan(GL_POINTS, 12)"


# Its colours run across slivers, and so move by several levels on a coarser grid.
EXACT = {"lists inherit what they do not set": pytest.mark.llvmpipe}


@pytest.mark.parametrize("name", [pytest.param(name, marks=EXACT.get(name, ())) for name in SAME])
def test_same_as_mesa(mesa, name):
    mesa.same(FAN + SAME[name])


@pytest.mark.parametrize("name", CLOSE)
def test_close_to_mesa(mesa, name):
    mesa.close(FAN + CLOSE[name])


@pytest.mark.parametrize("mode", MODES)
def test_provoking_vertices(mesa, mode):
    (mesa.close if "LINE" in mode else mesa.same)(FAN + f"glShadeModel(GL_FLAT); glPointSize(5); fan(GL_{mode}, 8)")


@pytest.mark.parametrize("size", [1, 3, 6, 20])
def test_a_smooth_point_covers_its_area(gpu, size):
    """Section 3.3.1. llvmpipe draws a hard disc."""
    point = f"glEnable(GL_POINT_SMOOTH); glPointSize({size}); glBegin(GL_POINTS); glVertex2f(.103, .211); glEnd()"
    assert on_ours(SMOOTH + point)[0][..., 0].sum() / 255 == pytest.approx(math.pi * size**2 / 4, abs=0.4, rel=0.02)


def test_accumulation(gpu):
    picture, _ = on_ours("""
        glClearAccum(.1, 0, 0, 0); glClear(GL_ACCUM_BUFFER_BIT)
        for red, green in (1, 0), (0, 1), (1, 1):
            glClearColor(red, green, .2, 1); glClear(GL_COLOR_BUFFER_BIT); glAccum(GL_ACCUM, .25)
        glAccum(GL_MULT, .5); glAccum(GL_ADD, .1); glAccum(GL_RETURN, 2)
    """)
    assert picture[5, 5] / 255 == pytest.approx([0.8, 0.7, 0.35, 0.95], abs=0.005)


def test_zero_shininess_gives_a_full_highlight_under_attenuation(gpu):
    """Section 2.14.1 has (n·h)^0 = 1. Mesa 22.3 gives (n·l)^(n·l) when the light fades or is a spotlight."""
    picture, _ = on_ours("""
        glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glLightfv(GL_LIGHT0, GL_POSITION, (0, 0, 2, 1))
        glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, (0, 0, 0, 1)); glMaterialfv(GL_FRONT, GL_SPECULAR, (.8, 0, 0, 1))
        glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, .5); glNormal3f(0, .8, .6); glBegin(GL_POINTS); glVertex2f(0, 0)
        glEnd()
    """)
    assert picture[64, 64, 0] == round(255 * 0.8 / 2)


def test_front_and_back_buffers(gpu):
    _, (front, back) = on_ours("""
        glEnable(GL_DEPTH_TEST); glDrawBuffer(GL_FRONT_AND_BACK); glColor3f(1, 0, 0); glRectf(-1, -1, 0, 1)
        glDrawBuffer(GL_FRONT); glColor3f(0, 1, 0); glRectf(-1, -1, 1, 1)
        for buffer in GL_FRONT, GL_BACK:
            glReadBuffer(buffer); note(glReadPixels(63, 0, 2, 1, GL_RGB, GL_UNSIGNED_BYTE))
    """)
    assert (list(front), list(back)) == ([255, 0, 0, 0, 255, 0], [255, 0, 0, 0, 0, 0])
