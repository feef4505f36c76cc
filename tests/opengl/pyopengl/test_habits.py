"""What real programs pass to PyOpenGL and expect back. Each line runs on Mesa and on us."""

import importlib.util

import pytest

from against_mesa import on_ours
from needs import lacking

HELPERS = """
import collections, ctypes, decimal, fractions
def color(): note(glGetFloatv(GL_CURRENT_COLOR))
def matrix(): note(glGetFloatv(GL_MODELVIEW_MATRIX)); glLoadIdentity()
def light(name=GL_DIFFUSE): note(glGetLightfv(GL_LIGHT0, name))
def pixels(): note(glReadPixels(60, 60, 3, 2, GL_RGB, GL_UNSIGNED_BYTE)); glClear(GL_COLOR_BUFFER_BIT)
def triangle(): glEnableClientState(GL_VERTEX_ARRAY); glDrawArrays(GL_TRIANGLES, 0, 3); pixels()
def texels(): note(glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE))
def upload(data, kind=GL_UNSIGNED_BYTE, size=2):
    glTexImage2D(GL_TEXTURE_2D, 0, 3, size, size, 0, GL_RGBA, kind, data); texels()
def stored(): note(bytes(glGetBufferSubData(GL_ARRAY_BUFFER, 0, 8)))
M = np.arange(16.0).reshape(4, 4); C = (.25, .5, .75); T = [(-1, -1, 0), (1, -1, 0), (0, 1, 0)]; A = np.float32(T)
"""

NAMES = """
glRotate(30, 0, 1, 0); glTranslate(1, 2, 3); glScale(2, 2, 2); matrix()
glColor(1, 0, 0); color(); glColor(1, 0, 0, .5); color(); glColor(C); color(); glColor(np.array(C)); color()
glLight(GL_LIGHT0, GL_DIFFUSE, (*C, 1)); light(); glLight(GL_LIGHT0, GL_SPOT_CUTOFF, 9); light(GL_SPOT_CUTOFF)
glMaterial(GL_FRONT, GL_SHININESS, 9); note(glGetMaterialfv(GL_FRONT, GL_SHININESS))
glBegin(GL_TRIANGLES); glVertex(-1, -1); glVertex((1, -1, 0)); glVertex(0, 1, 0, 1); glEnd(); pixels()
glTexCoord(1, 2); note(glGetFloatv(GL_CURRENT_TEXTURE_COORDS)); glNormal(0, 1, 0); note(glGetFloatv(GL_CURRENT_NORMAL))
glRasterPos(.5, .5); note(glGetFloatv(GL_CURRENT_RASTER_POSITION)); glRasterPos((0, 0, 0))
glTexParameter(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP); note(glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S))
glVertexPointerf(T); glEnableClientState(GL_COLOR_ARRAY); glColorPointerd([C] * 3); triangle()
note(glReadPixelsub(0, 0, 2, 2, GL_RGB), glReadPixelsf(0, 0, 2, 1, GL_DEPTH_COMPONENT))
glLightfv(GL_LIGHT0, GL_DIFFUSE, GLfloat_4(*C, 1)); light(); note(sizeof(GLfloat), bool(glGenBuffers))
"""

RESULTS = """
note(glGenTextures(1), glGenTextures(3), glGenBuffers(1), glGenBuffers(2), glGenLists(2), glGenQueries(1))
out = (GLuint * 2)(); glGenTextures(2, out); note(out); one = GLuint(); glGenTextures(1, one); note(one.value)
one = GLuint(); glGenBuffers(1, ctypes.byref(one)); glBindBuffer(GL_ARRAY_BUFFER, one); note(glIsBuffer(one))
glTranslatef(1, 2, 3); m = glGetDoublev(GL_MODELVIEW_MATRIX); note(m[3][0:3], m.T); glMultMatrixd(m); matrix()
x, y, w, h = glGetIntegerv(GL_VIEWPORT); glViewport(x, y, w // 2, h); note(glGetIntegerv(GL_VIEWPORT))
note(glGetIntegerv(GL_MAX_LIGHTS), glGetFloat(GL_LINE_WIDTH), glGetBooleanv(GL_BLEND), glGetInteger(GL_MATRIX_MODE))
out = (GLint * 4)(); glGetIntegerv(GL_VIEWPORT, out); note(out)
out = np.zeros((4, 4), "f4"); glGetFloatv(GL_MODELVIEW_MATRIX, out); note(out)
one = GLint(); glGetIntegerv(GL_MAX_LIGHTS, one); note(one.value)
out = (GLfloat * 16)(); glGetFloatv(GL_MODELVIEW_MATRIX, ctypes.cast(out, ctypes.POINTER(GLfloat))); note(out)
glRectf(-1, -1, 1, 1); note(glReadPixels(0, 0, 3, 2, GL_RGB, GL_FLOAT))
    note(glReadPixels(0, 0, 3, 3, GL_RGB, GL_UNSIGNED_BYTE))
note(glReadPixels(1.4, np.float64(2), 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT)[0][0])
out = (GLubyte * 3)(); glRectf(-1, -1, 1, 1); glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, out); note(out)
one = GLfloat(); glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, ctypes.byref(one)); note(one.value)
note(*(type(glGetString(name)).__name__ for name in (GL_VENDOR, GL_RENDERER, GL_VERSION, GL_EXTENSIONS)))
glScalef(2, 2, 2); note(gluProject(.1, .2, 0), gluUnProject(3, 4, .5), gluUnProject(3, 4, np.float32([[.5]])[0][0]))
glSelectBuffer(9); glRenderMode(GL_SELECT); glPushName(7); glRectf(0, 0, 1, 1)
    note([[near, far, list(names)] for near, far, names in glRenderMode(GL_RENDER)])
"""

ARGUMENTS = """
for kind in tuple, list, np.array, np.float16, lambda c: (GLfloat * 3)(*c):
    glColor3f(0, 0, 0); glColor3fv(kind(C)); color()
glColor3fv(collections.namedtuple("Color", "r g b")(*C)); color(); glColor3fv(M[1:, 0]); color()
glColor3f(*np.float32(C)); color(); glColor3ub(*np.uint8([9, 99, 199])); color(); glColor3f(True, False, True); color()
glColor3ub(*np.int64([9, 99, 199])); color(); glColor3b(*np.int8([127, 127, 127])); color()
glColor3ubv((9, 99, 199)); color(); glColor4ubv(b"abcd"); color(); glColor3ub(256, -1, 300); color()
glColor3f(fractions.Fraction(1, 4), decimal.Decimal(".5"), GLfloat(1)); color()
glColor3f(np.array(.5), 0, 0); color(); glTranslatef(np.array(.5), np.int8(2), GLfloat(3)); matrix()
glColor3f(255, 255, 255); glRectf(-1, -1, 1, 1); pixels(); glColor3f(1, 0, 0, 1); color()
glColor3fv([[.25], [.5], [.75]]); color(); glColor3fv(np.array([C])); color()
glColor4f(1, 0, 0, 1, 1); color(); glTranslatef(1, 2, 3, 1); glRotatef(90, 0, 0, 1, 0); matrix()
glPushMatrix(1); glLoadIdentity(0); glPopMatrix(1); glEnable(GL_BLEND, GL_FOG); note(glIsEnabled(GL_FOG))
glBegin(GL_POINTS); glVertex2f(0, 0, 0); glVertex3f(0, 0, 0, 1); glTexCoord2f(0, 0, 0); glEnd(); note(1)
glMaterialfv(GL_FRONT, GL_SHININESS, 50); glMaterialfv(GL_BACK, GL_SHININESS, [9.])
    note(glGetMaterialfv(GL_FRONT, GL_SHININESS), glGetMaterialfv(GL_BACK, GL_SHININESS))
glLightfv(GL_LIGHT0, GL_DIFFUSE, C); note(glGetLightfv(GL_LIGHT0, GL_DIFFUSE)[:3])
glMaterialfv(GL_FRONT, GL_DIFFUSE, np.float32([*C, 1]).tobytes()); note(glGetMaterialfv(GL_FRONT, GL_DIFFUSE))
glLightfv(GL_LIGHT0 + np.int64(0), GL_DIFFUSE, (*C, 1, 9)); light()
for m in M, M.T, M.tolist(), M.ravel(), M.astype(int), (GLfloat * 16)(*range(16)):
    glLoadMatrixf(m); matrix(); glMultMatrixd(np.array(m)); matrix()
glLoadMatrixf(np.float32(M).tobytes()); matrix(); glLoadMatrixd(M.tobytes()); matrix()
F = np.float32([*C, 1]); p = F.ctypes.data_as(ctypes.POINTER(GLfloat)); glLightfv(GL_LIGHT0, GL_DIFFUSE, p); light()
F = np.float32([*C, 1]); p = F.ctypes.data_as(ctypes.POINTER(GLfloat)); glMaterialfv(GL_FRONT, GL_DIFFUSE, p)
    note(glGetMaterialfv(GL_FRONT, GL_DIFFUSE))
upload(bytes(range(16))); upload(np.arange(16)); upload(np.arange(16, dtype="i1")); upload(M / 16, GL_FLOAT)
upload(bytearray(range(16))); upload(memoryview(bytes(range(16)))); upload(list(range(16))); upload(bytes(16), size=2.0)
glTexEnvf(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_DECAL); glFogf(GL_FOG_MODE, GL_LINEAR)
    note(glGetInteger(GL_FOG_MODE))
for delete in (lambda n: glDeleteTextures([n]), glDeleteTextures, lambda n: glDeleteTextures(1, [n])):
    name = glGenTextures(1); glBindTexture(GL_TEXTURE_2D, name); delete(name); note(glIsTexture(name))
for wrap in (lambda n: [n], int, GLuint, lambda n: np.array([n])):
    glBindBuffer(GL_ARRAY_BUFFER, 5); glDeleteBuffers(1, wrap(5)); note(glIsBuffer(5))
for data in T, tuple(T), A, np.array(T), A.tobytes(), (GLfloat * 9)(*A.flat), np.asfortranarray(A):
    glVertexPointer(3, GL_FLOAT, 0, data); triangle()
B = np.float32([(*C, *t) for t in T]); glVertexPointer(3, GL_FLOAT, 24, ctypes.c_void_p(B.ctypes.data + 12)); triangle()
B = np.float32([(*t, *C) for t in T]); glInterleavedArrays(GL_V3F, 24, B); triangle()
glVertexPointer(3, GL_FLOAT, 0, A); A *= .01; triangle()
glVertexPointerf(T); glEnableClientState(GL_VERTEX_ARRAY)
    [(glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, i), pixels()) for i in ([0, 1, 2], [(0, 1, 2)], np.arange(3))]
glBindBuffer(GL_ARRAY_BUFFER, 1); glBufferData(GL_ARRAY_BUFFER, A, GL_STATIC_DRAW)
    [(glVertexPointer(3, GL_FLOAT, 0, p), triangle()) for p in (None, ctypes.c_void_p(0))]
for data in A, A.tobytes(), (GLfloat * 9)(*A.flat), A.ctypes.data_as(ctypes.c_void_p), A.astype("f8"):
    glBindBuffer(GL_ARRAY_BUFFER, 1); glBufferData(GL_ARRAY_BUFFER, 36, data, GL_STATIC_DRAW); stored()
glBindBuffer(GL_ARRAY_BUFFER, 1); glBufferData(target=GL_ARRAY_BUFFER, size=36, data=A, usage=GL_STATIC_DRAW); stored()
glWindowPos2d(60, 60); glDrawPixels(3, 2, GL_RGBA, GL_UNSIGNED_BYTE, bytes(range(24))); pixels()
glMap1f(GL_MAP1_VERTEX_3, 0, 1, T); out = (GLint * 1)(); glGetMapiv(GL_MAP1_VERTEX_3, GL_ORDER, out); note(out)
glDepthMask(False); glColorMask(True, GL_FALSE, 1, np.uint8(1)); note(glGetBooleanv(GL_COLOR_WRITEMASK))
glBegin(mode=GL_POINTS); glEnd(); note(glReadPixels(x=0, y=0, width=1, height=1, format=GL_RGB, type=GL_FLOAT))
note(gluProject(objX=0, objY=0, objZ=0, view=(0, 0, 8, 8)), gluUnProject(1, 1, 0, model=np.eye(4)))
glClearColor(*C, 1); glClear(GL_COLOR_BUFFER_BIT); pixels(); note(repr(GL_BLEND), GL_BLEND.name)
glNewList(1, GL_COMPILE); c = list(C); glLightfv(GL_LIGHT0, GL_DIFFUSE, c + [1]); glColor3fv(c); glEndList()
    c[0] = 1; glCallLists([1]); color(); light()
glPushAttrib(-1); glLineWidth(np.float32(3)); glPopAttrib(); note(glGetFloatv(GL_LINE_WIDTH))
glLineStipple(1, -1); glStencilMask(~0); glStencilFunc(GL_EQUAL, 1, 0xFFFFFFFF); note(glGetInteger(GL_STENCIL_REF))
"""

OF_LIBRARIES = {
    "pyglm.glm": """
glColor3fv(list(glm.vec3(*C))); color(); glColor3f(*glm.vec3(1, 0, 1)); color()
m = glm.translate(glm.vec3(1, 2, 3)); glMultMatrixf(m.to_list()); matrix()
m = glm.translate(glm.vec3(1, 2, 3)); glLoadMatrixf(np.array(m)); matrix(); glLoadMatrixf(m.to_bytes()); matrix()
v = glm.vec4(*C, 1); glLightfv(GL_LIGHT0, GL_DIFFUSE, glm.value_ptr(v)); light()
    glMaterialfv(GL_FRONT, GL_DIFFUSE, glm.value_ptr(v)); note(glGetMaterialfv(GL_FRONT, GL_DIFFUSE))
a = glm.array([glm.vec3(t) for t in T]); glVertexPointer(3, GL_FLOAT, 0, a.ptr); triangle()
a = glm.array([glm.vec3(t) for t in T]); glBindBuffer(GL_ARRAY_BUFFER, 1)
    glBufferData(GL_ARRAY_BUFFER, a.nbytes, a.ptr, GL_STATIC_DRAW); stored()
""",
    "pygame": """
glColor3f(*pygame.Vector3(C)); color(); glTranslatef(*-pygame.Vector3(C)); matrix()
glColor4ub(*pygame.Color("orange")); color(); glColor4fv(pygame.Color("orange").normalize()); color()
s = pygame.Surface((2, 2), pygame.SRCALPHA); s.fill((9, 8, 7, 6)); upload(pygame.image.tobytes(s, "RGBA", True))
    upload(s.get_buffer().raw); upload(np.array(s.get_view("1"), copy=False).view("u1"))
""",
}


def need(module):
    if importlib.util.find_spec(module.partition(".")[0]) is None:
        lacking(f"the module {module}")


def cases(text):
    """An indented line goes on with the one before it."""
    return text.replace(":\n    ", ": ").replace("\n    ", "; ").strip().splitlines()


@pytest.mark.parametrize("line", cases(NAMES + RESULTS[1:] + ARGUMENTS[1:]), ids=lambda line: line[:50])
def test_habit(mesa, line):
    mesa.values(HELPERS + line)


@pytest.mark.parametrize(("module", "line"), [(name, x) for name, text in OF_LIBRARIES.items() for x in cases(text)])
def test_values_of_other_libraries(mesa, module, line):
    need(module)
    mesa.values(f"{HELPERS}import {module} as {module.rpartition('.')[2]}\n{line}")


# Whether PyOpenGL takes these depends on its version and its flags. Each has one plain meaning.
@pytest.mark.parametrize(
    "form",
    [
        "iter(values)", "(x for x in values)", "array.array('f', values)", "dict(enumerate(values)).values()",
        "np.array([values])", "ctypes.cast(kept := (GLfloat * 4)(*values), ctypes.POINTER(GLfloat))",
        "glm.vec4(values)", "glm.value_ptr(kept := glm.dvec4(values))",
    ],
)  # fmt: skip
def test_any_four_numbers_make_a_vector(gpu, form):
    need("pyglm")
    source = f"""import array; from pyglm import glm; values = [*C, 1]
glColor4fv({form}); color(); glLightfv(GL_LIGHT0, GL_DIFFUSE, {form}); light()
glMaterialfv(GL_FRONT, GL_DIFFUSE, {form}); note(glGetMaterialfv(GL_FRONT, GL_DIFFUSE))"""
    assert [found.tolist() for found in on_ours(HELPERS + source)[1]] == [[0.25, 0.5, 0.75, 1]] * 3


def test_a_light_with_three_coordinates_is_distant(gpu):
    source = "glLightfv(GL_LIGHT0, GL_POSITION, (1, 2, 3)); note(glGetLightfv(GL_LIGHT0, GL_POSITION))"
    assert on_ours(source)[1][0].tolist() == [1, 2, 3, 0]


@pytest.mark.parametrize("form", ["m", "glm.value_ptr(m)", "glm.dmat4(m).to_bytes()"])
def test_a_glm_matrix_is_taken_column_by_column(gpu, form):
    need("pyglm")
    source = f"from pyglm import glm; m = glm.translate(glm.vec3(1, 2, 3)); glLoadMatrixd({form}); matrix()"
    assert on_ours(HELPERS + source)[1][0][3].tolist() == [1, 2, 3, 1]
