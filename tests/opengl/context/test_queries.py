"""Return values, in value, shape and type, against PyOpenGL on Mesa."""

import pytest

from against_mesa import assert_same_values, on_ours
from wgpu_renderer.opengl import chapters  # noqa: F401
from wgpu_renderer.opengl.base.enums import describe
from wgpu_renderer.opengl.base.variables import COMPUTED, PER_UNIT, SWITCHES, VARIABLES

# These describe an implementation or a visual, and not the specification.
OUR_OWN = ("MAX_", "_RANGE", "GRANULARITY", "COMPRESSED_TEXTURE_FORMATS", "_POINTER", "SIZE_MAX", "MASK")
OUR_OWN += ("_VERSION", "NUM_EXTENSIONS", "BINARY_FORMATS", "TEXEL_OFFSET", "TIMESTAMP")
# PyOpenGL overruns its buffer on the first, and Mesa answers the second for unit 0 alone.
BROKEN_THERE = ("CURRENT_SECONDARY_COLOR", "TRANSPOSE_TEXTURE_MATRIX")
CHANGES = """
    glMatrixMode(GL_PROJECTION); glFrustum(-1, 2, -1, 1, 1, 9); glPushMatrix()
    glMatrixMode(GL_MODELVIEW); glRotatef(30, 1, 2, 3); glTranslatef(1, 2, -4); glScalef(1, 2, 3)
    glActiveTexture(GL_TEXTURE1); glMatrixMode(GL_TEXTURE); glScaled(2, 2, 2); glMultiTexCoord3f(GL_TEXTURE1, 1, 2, 3)
    glColor4ub(10, 20, 30, 40); glNormal3b(127, -128, 64); glSecondaryColor3f(.1, .2, .3); glFogCoordf(2); glEdgeFlag(0)
    glViewport(1, 2, 30, 40); glDepthRange(.75, .25); glScissor(5, 6, 7, 8); glLineWidth(2.5); glPointSize(3)
    glLineStipple(3, 0xF0F0); glPolygonMode(GL_BACK, GL_LINE); glPolygonOffset(1.5, 2); glCullFace(GL_FRONT)
    glFrontFace(GL_CW); glShadeModel(GL_FLAT); glColorMaterial(GL_BACK, GL_EMISSION); glAlphaFunc(GL_LESS, .25)
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (.1, .2, .3, .4)); glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1)
    glFogf(GL_FOG_MODE, GL_LINEAR); glFogfv(GL_FOG_COLOR, (.5, .25, 0, 1)); glFogi(GL_FOG_END, 7)
    glStencilFunc(GL_EQUAL, 3, 15); glStencilOp(GL_ZERO, GL_INCR, GL_INVERT); glDepthFunc(GL_GEQUAL)
    glBlendFuncSeparate(GL_DST_COLOR, GL_ONE, GL_ZERO, GL_SRC_ALPHA); glBlendEquation(GL_MAX); glLogicOp(GL_XOR)
    glBlendColor(.25, .5, .75, 1); glClearColor(.25, .5, .75, 1); glClearDepth(.5); glClearStencil(4); glListBase(9)
    glClearAccum(.5, -.5, 0, 1); glHint(GL_FOG_HINT, GL_NICEST); glSampleCoverage(.5, True)
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (1, 2, 3)); glWindowPos3f(3, 4, .5)
    glClientActiveTexture(GL_TEXTURE1); glEnableClientState(GL_TEXTURE_COORD_ARRAY)
    glTexCoordPointer(3, GL_SHORT, 8, np.zeros(32, "i2")); glColorPointerub(np.zeros((4, 3)))
    for switch in (GL_FOG, GL_CLIP_PLANE2, GL_BLEND, GL_NORMALIZE, GL_LINE_STIPPLE, GL_TEXTURE_2D):
        glEnable(switch)
"""


def every_query():
    known = {key for key in VARIABLES if isinstance(key, int)} | set(PER_UNIT) | set(COMPUTED)
    return sorted(name for name in known if not any(word in describe(name) for word in OUR_OWN + BROKEN_THERE))


def ask_all(mesa, before, getter="glGetFloatv"):
    names = every_query()
    source = f"{before}\n    for name in {names}: attempt({getter}, name)"
    wrong = []
    for name, ours, theirs in zip(names, on_ours(source)[1], mesa.on_mesa(source)[1], strict=True):
        if "Exception" in str(theirs):
            continue  # PyOpenGL does not know the size of the answer
        if "Integer" in getter and "MATRIX" in describe(name):
            continue  # Mesa scales a matrix as if it were a colour, against section 6.1.2
        try:
            assert_same_values(ours, theirs, 256 if "Integer" in getter and abs(max(flat(theirs))) > 1e6 else 1e-5)
        except AssertionError:
            wrong.append(f"{describe(name)}: {ours!r}, not {theirs!r}")
    assert len(names) > 250 and not wrong, "\n".join(wrong)


def flat(value):
    return [abs(each) for each in value.ravel().astype(float)] if hasattr(value, "ravel") else [value]


@pytest.mark.parametrize("getter", ["glGetFloatv", "glGetDoublev", "glGetIntegerv", "glGetBooleanv"])
@pytest.mark.parametrize("before", ["", CHANGES], ids=["initial", "changed"])
def test_all_state(mesa, before, getter):
    ask_all(mesa, before, getter)


@pytest.mark.parametrize(
    "group",
    """ALL_ATTRIB_BITS CURRENT_BIT POINT_BIT LINE_BIT POLYGON_BIT LIGHTING_BIT FOG_BIT DEPTH_BUFFER_BIT ACCUM_BUFFER_BIT
    STENCIL_BUFFER_BIT VIEWPORT_BIT TRANSFORM_BIT ENABLE_BIT COLOR_BUFFER_BIT HINT_BIT LIST_BIT SCISSOR_BIT
    TEXTURE_BIT""".split(),  # noqa: SIM905
)
def test_an_attribute_group_restores_its_own_state_and_no_other(mesa, group):
    ask_all(mesa, f"\n    glPushAttrib(GL_{group}){CHANGES}    glPopAttrib()")


def test_client_attributes(mesa):
    ask_all(mesa, f"\n    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT){CHANGES}    glPopClientAttrib()")


def test_switches(mesa):
    mesa.values(f"""
        for switch in {sorted(SWITCHES)}:
            attempt(glIsEnabled, switch); glEnable(switch); attempt(glIsEnabled, switch); glDisable(switch)
    """)


def test_lights_and_materials(mesa):
    mesa.values("""
        glRotatef(40, 1, 1, 0); glTranslatef(1, 2, 3)
        glLightfv(GL_LIGHT2, GL_POSITION, (1, 2, 3, 1)); glLightfv(GL_LIGHT2, GL_SPOT_DIRECTION, [0, 1, 1])
        glLightfv(GL_LIGHT2, GL_SPOT_CUTOFF, 30); glLighti(GL_LIGHT2, GL_LINEAR_ATTENUATION, 2)
        glLightiv(GL_LIGHT2, GL_DIFFUSE, (2**30, 0, 2**29, 0)); glClipPlane(GL_CLIP_PLANE1, (1, 2, 3, 4))
        glMaterial(GL_BACK, GL_SPECULAR, np.array([.1, .2, .3, .4])); glMaterialfv(GL_FRONT, GL_SHININESS, 9)
        glEnable(GL_COLOR_MATERIAL); glColor3f(.3, .6, .9); glDisable(GL_COLOR_MATERIAL); glColor3f(1, 0, 0)
        for light in GL_LIGHT0, GL_LIGHT2:
            for name in GL_POSITION, GL_DIFFUSE, GL_SPECULAR, GL_SPOT_DIRECTION, GL_SPOT_CUTOFF, GL_LINEAR_ATTENUATION:
                attempt(glGetLightfv, light, name)
        for face in GL_FRONT, GL_BACK:
            for name in GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION, GL_SHININESS, GL_COLOR_INDEXES:
                attempt(glGetMaterialfv, face, name)
        attempt(glGetLightiv, GL_LIGHT2, GL_SPOT_CUTOFF); attempt(glGetClipPlane, GL_CLIP_PLANE1)
    """)


def test_matrices_in_every_form(mesa):
    mesa.values("""
        m = np.arange(16.0).reshape(4, 4) ** 1.5
        for form in m, m.T, m.tolist(), m.ravel().astype("f4"), (GLfloat * 16)(*m.ravel()), np.matrix(m):
            glLoadMatrixf(form); attempt(glGetDoublev, GL_MODELVIEW_MATRIX)
        glLoadIdentity(); glRotate(20, 0, 0, 0); glRotated(33, 0, 0, -2); glOrtho(0, 4, 1, 2, -1, 5)
        glMultTransposeMatrixf(m); glMultMatrixd(glGetFloatv(GL_MODELVIEW_MATRIX))
        attempt(glGetFloat, GL_MODELVIEW_MATRIX)
        out, numbers = (GLint * 4)(), np.zeros(16, "f4")
        glGetIntegerv(GL_VIEWPORT, out); glGetFloatv(GL_PROJECTION_MATRIX, numbers); note(out, numbers)
    """, tolerance=0.01)  # fmt: skip


def test_names_of_objects(mesa):
    mesa.values("""
        note(glGenLists(3), glGenLists(1), glIsList(2), glIsList(9)); glDeleteLists(2, 1); note(glIsList(2))
        note(glGenBuffers(1), glGenBuffers(2), glIsBuffer(1)); glBindBuffer(GL_ARRAY_BUFFER, 1); note(glIsBuffer(1))
        glBufferData(GL_ARRAY_BUFFER, np.arange(6, dtype="f4"), GL_STREAM_DRAW)
        glBufferSubData(GL_ARRAY_BUFFER, 4, 4, b"abcd"); note(glGetBufferSubData(GL_ARRAY_BUFFER, 0, 12))
        for name in GL_BUFFER_SIZE, GL_BUFFER_MAPPED:
            attempt(glGetBufferParameteriv, GL_ARRAY_BUFFER, name)
        ctypes.memmove(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), b"wxyz", 4); note(glUnmapBuffer(GL_ARRAY_BUFFER))
        note(glGetBufferSubData(GL_ARRAY_BUFFER, 0, 4))
        glDeleteBuffers(1, [1]); note(glIsBuffer(1), glGetIntegerv(GL_ARRAY_BUFFER_BINDING), glGetError())
        note(glGenQueries(1), glGenQueries(2), glIsQuery(1))
    """)


def test_raster_position(mesa):
    mesa.values("""
        def ask():
            note(glGetBooleanv(GL_CURRENT_RASTER_POSITION_VALID))
            for name in GL_CURRENT_RASTER_POSITION, GL_CURRENT_RASTER_COLOR, GL_CURRENT_RASTER_TEXTURE_COORDS:
                attempt(glGetFloatv, name)
        glMatrixMode(GL_PROJECTION); glFrustum(-1, 1, -1, 1, 1, 9); glMatrixMode(GL_MODELVIEW); glTranslatef(0, 0, -3)
        glColor4f(.2, .4, .6, .8); glTexCoord2f(3, 4); glRasterPos(.5, 1); ask()
        glRasterPos3i(50, 0, 0); ask()
        glWindowPos2iv((200, -3)); ask()
    """, tolerance=3e-3)  # fmt: skip


def test_selection(mesa):
    mesa.values("""
        glSelectBuffer(99); note(glRenderMode(GL_SELECT)); glInitNames(); glPushName(7)
        glMatrixMode(GL_PROJECTION); glFrustum(-1, 1, -1, 1, 1, 9); glMatrixMode(GL_MODELVIEW); glEnable(GL_CULL_FACE)
        glNewList(1, GL_COMPILE); glRectf(-1, -1, 1, 1); glEndList()
        for name, (x, z, turn) in enumerate([(0, -3, 30), (9, -3, 0), (2, -2, 60), (0, -4, 180), (0, -7.5, -80)]):
            glLoadName(name); glPushName(100 + name)
            glLoadIdentity(); glTranslatef(x, 0, z); glRotatef(turn, 0, 1, 0); glCallList(1); glPopName()
        glLoadName(50); glLoadIdentity(); glBegin(GL_LINES); glVertex3f(-9, 0, -2); glVertex3f(9, 0, -5); glEnd()
        for near, far, names in glRenderMode(GL_RENDER): note(near, far, list(names))
        glSelectBuffer(2); glRenderMode(GL_SELECT); glPushName(1); glRasterPos3f(0, 0, -2)
        attempt(glRenderMode, GL_RENDER)
    """)


@pytest.mark.parametrize("kind", ["GL_2D", "GL_3D_COLOR", "GL_4D_COLOR_TEXTURE"])
def test_feedback(mesa, kind):
    mesa.values(f"""
        glFeedbackBuffer(999, {kind}); glRenderMode(GL_FEEDBACK); glTexCoord2f(.25, .5)
        glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glEnable(GL_COLOR_MATERIAL); glRotatef(20, 1, 0, 0)
        for mode in GL_POINTS, GL_LINE_STRIP, GL_TRIANGLES:
            glBegin(mode)
            for x, y in (0, 0), (.5, 0), (0, .5): glColor3f(x, y, .5); glVertex2f(x, y)
            glEnd(); glPassThrough(mode)
        glBegin(GL_LINES); glVertex2f(0, 0); glVertex2f(3, 1); glEnd()
        for token, *rest in glRenderMode(GL_RENDER):
            token = GL_LINE_TOKEN if token == GL_LINE_RESET_TOKEN else token  # Mesa never says "reset"
            note(token, [[v.vertex, v.color, v.texture] if hasattr(v, "vertex") else v for v in rest])
    """, tolerance=1e-3)  # fmt: skip


def test_occlusion_queries(mesa):
    mesa.values("""
        glEnable(GL_DEPTH_TEST); glRectf(-1, -1, 0, 1); glTranslatef(0, 0, .5)
        glBeginQuery(GL_SAMPLES_PASSED, 5); attempt(glGetQueryiv, GL_SAMPLES_PASSED, GL_CURRENT_QUERY)
        glRectf(-.5, -.5, .5, .5); glRectf(0, 0, 1, 1); attempt(glBeginQuery, GL_SAMPLES_PASSED, 6)
        glEndQuery(GL_SAMPLES_PASSED); glRectf(-1, -1, 1, 1)
        attempt(glGetQueryObjectuiv, 5, GL_QUERY_RESULT); attempt(glGetQueryObjectiv, 5, GL_QUERY_RESULT_AVAILABLE)
    """)


def test_the_raster_position_is_lit_as_a_point_there_is(gpu):
    """Section 2.13. Mesa 22.3 leaves the lights out."""
    picture, (color,) = on_ours("""
        glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glLightfv(GL_LIGHT0, GL_POSITION, (1, 1, 2, 1))
        glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, .2); glMaterialfv(GL_FRONT, GL_SPECULAR, (.5, .2, .1, 1))
        glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 60); glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 2)
        glMaterialf(GL_FRONT, GL_SHININESS, 4); glNormal3f(0, .6, .8); glRasterPos2f(0, 0)
        note(glGetFloatv(GL_CURRENT_RASTER_COLOR)); glBegin(GL_POINTS); glVertex2f(0, 0); glEnd()
    """)
    assert color[0] > 0.3 and picture[64, 64] == pytest.approx(color * 255, abs=1)


def test_debug_calls_are_accepted_and_report_nothing(mesa):
    mesa.values("""
        glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, 0, GL_DEBUG_SEVERITY_HIGH, -1, b"hello")
        note(glGetIntegerv(GL_DEBUG_LOGGED_MESSAGES))
        """)
