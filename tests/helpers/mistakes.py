"""Programs with one mistake each, and programs that only look as if they had one.

Each is (set-up, frame). `<<wrong|mended>>` gives a mistake and its twin. The hint must name the line with `# here`.
"""

# ruff: noqa: E501

import re

HEAD = """
import numpy as np
from wgpu_renderer.gl import *
from wgpu_renderer.glu import *
from wgpu_renderer.glut import *
ALL = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT
SQUARE = np.float32([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)])
ROOF = np.float32([(-1, -1, 0), (0, -1, 1), (0, 1, 1), (0, -1, 1), (1, -1, 0), (0, 1, 1)])
CHECKS = np.uint8([[(255, 0, 0, 255), (0, 0, 255, 255)] * 2, [(0, 0, 255, 255), (255, 0, 0, 255)] * 2] * 2)
def lens(near=0.1, far=50):
    glMatrixMode(GL_PROJECTION); glLoadIdentity(); gluPerspective(45, 1, near, far); glMatrixMode(GL_MODELVIEW)
def start():
    glClear(ALL); glLoadIdentity(); gluLookAt(1, 1, 4, 0, 0, 0, 0, 1, 0)
def on(*switches):
    for switch in switches: glEnable(switch)
def lit():
    lens(); on(GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0)
def glass():
    lens(); on(GL_DEPTH_TEST, GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
def texture(texels=CHECKS, filtered=True):
    glBindTexture(GL_TEXTURE_2D, glGenTextures(1))
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels)
    if filtered: glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
def mapped():
    for x, y, z in SQUARE: glTexCoord2f(x / 2 + 0.5, y / 2 + 0.5); glVertex3f(x, y, z)
def corners(points):
    for point in points: glVertex3fv(point)
def array(points):
    glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(3, GL_FLOAT, 0, points)
def shaders(position, color="vec4(1)", points=SQUARE / 2):
    shared = "#version 130\\nuniform mat4 model; uniform vec3 tint; uniform sampler2D picture;\\n"
    vertex = "in vec3 at; in vec3 paint; out vec3 p, c; void main() { p = at; c = %s; gl_Position = %s; }"
    vertex %= ("paint" if "(c," in color else "at", position)
    fragment = "in vec3 p, c; void main() { gl_FragColor = %s; }" % color
    program = glCreateProgram()
    for kind, source in ((GL_VERTEX_SHADER, vertex), (GL_FRAGMENT_SHADER, fragment)):
        shader = glCreateShader(kind)
        glShaderSource(shader, shared + source); glCompileShader(shader); glAttachShader(program, shader)
    glBindAttribLocation(program, 0, "at"); glBindAttribLocation(program, 1, "paint")
    glLinkProgram(program); glUseProgram(program)
    glVertexAttribPointer(0, 3, GL_FLOAT, False, 0, points); glEnableVertexAttribArray(0)
    return program
"""
_QUAD = "glClear(ALL)\nglDrawArrays(GL_TRIANGLE_FAN, 0, 4)  # here"
_RECTANGLE = "glClear(ALL)\nglRectf(0.1, 0.1, 0.7, 0.7)  # here"
_TEAPOT = "start()\nglutSolidTeapot(1)  # here"
_MAPPED = "start()\nglBegin(GL_QUADS); mapped(); glEnd()  # here"
_MODEL = "glUniformMatrix4fv(glGetUniformLocation(program, '{}'), 1, False, np.eye(4))"
_TWO = "glColor3f(1, 0, 0); glutSolidSphere(0.7, 12, 12); glTranslatef(0, 0, -2); glColor3f(0, 1, 0)"

MISTAKES = {
    "outside-view behind": ("lens()", "glClear(ALL); glLoadIdentity(); glTranslatef(0, 0, <<5|-5>>)\nglutSolidCube(1)  # here"),
    "outside-view far": ("lens(far=<<2|20>>)", _TEAPOT),
    "outside-view near": ("lens(near=<<10|1>>)", _TEAPOT),
    "outside-view side": ("lens(); array(SQUARE + np.float32((<<20|0>>, 0, 0)))", "start()\nglDrawArrays(GL_QUADS, 0, 4)  # here"),
    "outside-view no projection": ("<<pass|gluOrtho2D(0, 500, 0, 500)>>", "glClear(ALL)\nglRectf(100, 100, 200, 200)  # here"),
    "outside-view under an overlay": ("", "lens(); glClear(ALL); glLoadIdentity(); glTranslatef(0, 0, <<5|-5>>)\nglutSolidCube(1)  # here\nglLoadIdentity(); glMatrixMode(GL_PROJECTION); glLoadIdentity(); glRectf(0.5, 0.5, 1, 1)"),
    "outside-view shader": ("shaders('vec4(at + <<5.0|0.0>>, 1)')", _QUAD),
    "matrix-mode left": ("glMatrixMode(GL_PROJECTION); gluPerspective(45, 1, 0.1, 50); <<pass|glMatrixMode(GL_MODELVIEW)>>", "glClear(ALL)\nglLoadIdentity()  # here\nglTranslatef(0, 0, -5); glutWireCube(1)"),
    "matrix-mode never set": ("<<pass|glMatrixMode(GL_PROJECTION)>>; gluOrtho2D(0, 9, 0, 9); glMatrixMode(GL_MODELVIEW)", "glClear(ALL)\nglLoadIdentity()  # here\nglRectf(2, 2, 5, 5)"),
    "incomplete-texture fixed": ("lens(); on(GL_TEXTURE_2D); texture(filtered=<<False|True>>)", _MAPPED),
    "incomplete-texture shader": ("shaders('vec4(at, 1)', 'texture(picture, p.xy)'); texture(filtered=<<False|True>>)", _QUAD),
    "color-under-lighting shape": ("lit(); <<pass|on(GL_COLOR_MATERIAL)>>; glColor3f(1, 0, 0)", _TEAPOT),
    "color-under-lighting list": ("lit(); <<pass|on(GL_COLOR_MATERIAL)>>; glNewList(1, GL_COMPILE); glColor3f(0, 1, 0); glutSolidCube(1); glEndList()", "start()\nglCallList(1)  # here"),
    "color-under-lighting array": ("lit(); <<pass|on(GL_COLOR_MATERIAL)>>; array(SQUARE); glEnableClientState(GL_COLOR_ARRAY); glColorPointer(3, GL_FLOAT, 0, SQUARE.clip(0))", "start()\nglDrawArrays(GL_QUADS, 0, 4)  # here"),
    "depth-not-cleared fixed": ("lit(); glTranslatef(0, 0, -4)", "glClear(<<GL_COLOR_BUFFER_BIT|ALL>>)  # here\nglutSolidTeapot(1)"),
    "depth-not-cleared mask": ("lit(); glTranslatef(0, 0, -4)", "glClear(ALL)  # here\nglDepthMask(True); glutSolidTeapot(1); glDepthMask(<<False|True>>)"),
    "depth-not-cleared shader": ("shaders('vec4(at, 1)'); on(GL_DEPTH_TEST)", "glClear(<<GL_COLOR_BUFFER_BIT|ALL>>)  # here\nglDrawArrays(GL_TRIANGLE_FAN, 0, 4)"),
    "no-depth-test solid": ("lit(); <<glDisable|glEnable>>(GL_DEPTH_TEST)", _TEAPOT),
    "no-depth-test two things": ("lens(); <<pass|on(GL_DEPTH_TEST)>>", f"start(); {_TWO}\nglutSolidCube(2)  # here"),
    "no-depth-test shader": ("shaders('vec4(at, 1)', 'vec4(p + 0.5, 1)', np.vstack([SQUARE - (0, 0, 0.5), SQUARE / 2 + (0, 0, 0.5)]).astype('f')); <<pass|on(GL_DEPTH_TEST)>>", "glClear(ALL)\nglDrawArrays(GL_QUADS, 0, 8)  # here"),
    "no-depth-buffer framebuffer": ("lit(); glBindFramebuffer(GL_FRAMEBUFFER, glGenFramebuffers(1))\nfor kind, point in [(GL_RGBA8, GL_COLOR_ATTACHMENT0), (GL_DEPTH_COMPONENT24, GL_DEPTH_ATTACHMENT)][:<<1|2>>]:\n  glBindRenderbuffer(GL_RENDERBUFFER, name := glGenRenderbuffers(1)); glRenderbufferStorage(GL_RENDERBUFFER, kind, 96, 96); glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name)", _TEAPOT),
    "no-normals block": ("lit()", "start()\nglBegin(GL_TRIANGLES)  # here\nfor nth, point in enumerate(ROOF): <<pass|glNormal3f(0.7 if nth > 2 else -0.7, 0, 0.7)>>; glVertex3fv(point)\nglEnd()"),
    "no-normals array": ("lit(); array(ROOF); glNormalPointer(GL_FLOAT, 0, np.float32([(-0.7, 0, 0.7)] * 3 + [(0.7, 0, 0.7)] * 3)); <<pass|glEnableClientState(GL_NORMAL_ARRAY)>>", "start()\nglDrawArrays(GL_TRIANGLES, 0, 6)  # here"),
    "no-normals quadric": ("lit(); ball = gluNewQuadric(); gluQuadricNormals(ball, <<GLU_NONE|GLU_SMOOTH>>)", "start()\ngluSphere(ball, 1, 12, 12)  # here"),
    "no-light none": ("lit(); <<glDisable|glEnable>>(GL_LIGHT0)", _TEAPOT),
    "no-light black": ("lit(); glDisable(GL_LIGHT0); on(GL_LIGHT1); <<pass|glLightfv(GL_LIGHT1, GL_DIFFUSE, (1, 1, 1, 1))>>", _TEAPOT),
    "drifting-matrix projection": ("", "glClear(ALL); glMatrixMode(GL_PROJECTION); <<pass|glLoadIdentity()>>\ngluPerspective(45, 1, 0.1, 50)  # here\nglMatrixMode(GL_MODELVIEW); start(); glutWireCube(1)"),
    "drifting-matrix look": ("lens()", "glClear(ALL); <<pass|glLoadIdentity()>>\ngluLookAt(1, 1, 4, 0, 0, 0, 0, 1, 0)  # here\nglutWireCube(1)"),
    "drifting-matrix translation": ("lens()", "glClear(ALL); <<pass|glLoadIdentity()>>\nglTranslatef(0, 0, -5)  # here\nglRotatef(10, 0, 1, 0); glutWireCube(1)"),
    "depth-range zero": ("lit(); glMatrixMode(GL_PROJECTION); glLoadIdentity()\ngluPerspective(45, 1, <<0|1>>, 50)  # here\nglMatrixMode(GL_MODELVIEW)", "start(); glutSolidTeapot(1)"),
    "depth-range tiny": ("lit(); glMatrixMode(GL_PROJECTION); glLoadIdentity()\ngluPerspective(45, 1, <<1e-6|1>>, 1e5)  # here\nglMatrixMode(GL_MODELVIEW)", "start(); glutSolidTeapot(1)"),
    "normal-length dark": ("lit(); <<pass|on(GL_NORMALIZE)>>", "start(); glScalef(4, 4, 4)\nglutSolidSphere(0.25, 12, 12)  # here"),
    "normal-length bright": ("lit(); <<pass|on(GL_RESCALE_NORMAL)>>", "start(); glScalef(0.1, 0.1, 0.1)\nglutSolidSphere(10, 12, 12)  # here"),
    "all-culled alone": ("on(GL_CULL_FACE)", "glClear(ALL)\nglBegin(GL_QUADS); corners(SQUARE[::<<-1|1>>] / 2); glEnd()  # here"),
    "all-culled among others": ("lens(); on(GL_CULL_FACE, GL_DEPTH_TEST); array(SQUARE[::<<-1|1>>].copy())", "start(); glutSolidCube(0.3); glColor3f(1, 0, 0)\nglDrawArrays(GL_QUADS, 0, 4)  # here"),
    "all-culled shader": ("shaders('vec4(at, 1)'); on(GL_CULL_FACE); glFrontFace(<<GL_CW|GL_CCW>>)", _QUAD),
    "inside-out teapot": ("lit(); on(GL_CULL_FACE); glFrontFace(<<GL_CCW|GL_CW>>)", _TEAPOT),
    "blend-order pane": ("glass()", "start(); glColor4f(0, 0, 1, 0.5); glDepthMask(<<True|False>>)\nglRectf(-1, -1, 1, 1)  # here\nglDepthMask(True); glTranslatef(0, 0, -2); glColor3f(1, 0, 0); glutSolidCube(1)"),
    "blend-order loop": ("glass()", "start()\nfor z in <<(1, 0)|(0, 1)>>:\n  glColor4f(z, 0, 1, 0.5); glBegin(GL_QUADS); corners(SQUARE / 2 + (0, 0, z)); glEnd()  # here"),
    "alpha-unused off": ("glass(); <<glDisable|glEnable>>(GL_BLEND); glColor4f(1, 0, 0, 0.5)", "start()\nglRectf(-1, -1, 1, 1)  # here"),
    "alpha-unused factors": ("lit(); on(GL_BLEND); <<pass|glass()>>; glMaterialfv(GL_FRONT, GL_DIFFUSE, (1, 0, 0, 0.4))", "start()\nglRectf(-1, -1, 1, 1)  # here"),
    "alpha-unused texture": ("glass(); <<glDisable|glEnable>>(GL_BLEND); on(GL_TEXTURE_2D); texture(CHECKS[..., [0, 1, 2, 0]].copy())", _MAPPED),
    "texture-unused not enabled": ("lens(); texture(); <<pass|on(GL_TEXTURE_2D)>>", _MAPPED),
    "texture-unused no coordinates": ("lens(); texture(); on(GL_TEXTURE_2D)", "start()\nglBegin(GL_QUADS); <<corners(SQUARE)|mapped()>>; glEnd()  # here"),
    "texture-unused left on": ("lens(); texture(); on(GL_DEPTH_TEST)", "start(); on(GL_TEXTURE_2D); glBegin(GL_QUADS); mapped(); glEnd(); <<pass|glDisable(GL_TEXTURE_2D)>>\nglutSolidCube(1)  # here"),
    "bad-camera up": ("lens()", "glClear(ALL); glLoadIdentity()\ngluLookAt(0, 5, 0, 0, 0, 0, <<0, 1, 0|0, 0, -1>>)  # here\nglutWireCube(1)"),
    "bad-camera eye": ("lens()", "glClear(ALL); glLoadIdentity()\ngluLookAt(0, 0, <<0|4>>, 0, 0, 0, 0, 1, 0)  # here\nglutWireCube(1)"),
    "bad-camera aspect": ("glMatrixMode(GL_PROJECTION)\ngluPerspective(45, 3 <<//|/>> 4, 1, 9)  # here\nglMatrixMode(GL_MODELVIEW)", "start(); glutWireCube(1)"),
    "bad-camera field": ("glMatrixMode(GL_PROJECTION)\ngluPerspective(<<0|45>>, 1, 1, 9)  # here\nglMatrixMode(GL_MODELVIEW)", "start(); glutWireCube(1)"),
    "missing-end brackets": ("", "glClear(ALL)\nglBegin(GL_QUADS)  # here\ncorners(SQUARE); glEnd<<|()>>"),
    "array-disabled fixed": ("array(SQUARE); <<glDisableClientState|glEnableClientState>>(GL_VERTEX_ARRAY)", _QUAD),
    "row-alignment texture": ("<<pass|glPixelStorei(GL_UNPACK_ALIGNMENT, 1)>>\nglTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 5, 5, 0, GL_RGB, GL_UNSIGNED_BYTE, bytes(75))  # here", "pass"),
    "row-alignment mipmaps": ("<<pass|glPixelStorei(GL_UNPACK_ALIGNMENT, 1)>>\ngluBuild2DMipmaps(GL_TEXTURE_2D, GL_RGB, 5, 5, GL_RGB, GL_UNSIGNED_BYTE, np.zeros((5, 5, 3), 'u1'))  # here", "pass"),
    "row-alignment spare bytes": ("<<pass|glPixelStorei(GL_UNPACK_ALIGNMENT, 1)>>\nglDrawPixels(7, 7, GL_RGB, GL_UNSIGNED_BYTE, bytes(range(0, 210, 10)) * 8)  # here", "pass"),
    "saturated ambient": ("lit(); on(GL_COLOR_MATERIAL); glColor3f(0.9, 0.6, 0.5); glLightfv(GL_LIGHT0, GL_AMBIENT, [<<1|0>>] * 4)", _TEAPOT),
    "saturated diffuse": ("lit(); glLightfv(GL_LIGHT0, GL_DIFFUSE, [<<5|1>>] * 4)", _TEAPOT),
    "z-fighting decal": ("lens(); on(GL_DEPTH_TEST); glPolygonOffset(-1, -1)", "start(); glColor3f(1, 0, 0); glRectf(-1, -1, 1, 1); glColor3f(0, 1, 0); <<pass|on(GL_POLYGON_OFFSET_FILL)>>\nglRectf(-0.7, -0.6, 0.8, 0.5)  # here\nglDisable(GL_POLYGON_OFFSET_FILL)"),
    "z-fighting flat": ("on(GL_DEPTH_TEST); glDepthFunc(<<GL_LESS|GL_LEQUAL>>)", "glClear(ALL); glColor3f(1, 0, 0); glRectf(-1, -1, 1, 1); glColor3f(0, 1, 0)\nglRectf(0, 0, 0.5, 0.5)  # here"),
    "uniform-unset matrix": (f"program = shaders('model * vec4(at, 1)'); <<pass|{_MODEL.format('model')}>>", _QUAD),
    "uniform-unset misspelt": (f"program = shaders('model * vec4(at, 1)'); {_MODEL.format('<<modle|model>>')}", _QUAD),
    "uniform-unset colour": ("program = shaders('vec4(at, 1)', 'vec4(tint, 1)'); <<pass|glUniform3f(glGetUniformLocation(program, 'tint'), 1, 0, 0)>>", _QUAD),
    "attribute-unset position": ("shaders('vec4(at, 1)'); <<glDisableVertexAttribArray(0)|pass>>", _QUAD),
    "attribute-unset colour": ("shaders('vec4(at, 1)', 'vec4(c, 1)'); <<pass|glVertexAttrib3f(1, 1, 0, 0)>>", _QUAD),
    "depth-range on the modelview stack": ("on(GL_DEPTH_TEST)\ngluPerspective(45, 1, <<1e-6|1>>, 1e5)  # here\nglTranslatef(0, 0, -5)", "glClear(ALL); glColor3f(1, 0, 0); glutSolidCube(1.5); glColor3f(0, 1, 0); glutSolidSphere(1, 12, 12)"),
    "depth-range swapped": ("lit(); glMatrixMode(GL_PROJECTION); glLoadIdentity()\ngluPerspective(45, 1, <<50, 1|1, 50>>)  # here\nglMatrixMode(GL_MODELVIEW)", "start(); glutSolidTeapot(1)"),
    "drifting-matrix flat": ("glMatrixMode(GL_PROJECTION); gluOrtho2D(0, 96, 0, 96); glMatrixMode(GL_MODELVIEW)", "glClear(ALL); <<pass|glLoadIdentity()>>\nglTranslatef(48, 48, 0)  # here\nglRectf(-9, -9, 9, 9)"),
    "drifting-matrix two flat projections": ("glMatrixMode(GL_PROJECTION); gluOrtho2D(0, 500, 0, 500); <<pass|glLoadIdentity()>>\ngluOrtho2D(0, 96, 0, 96)  # here", "glClear(ALL); glRectf(9, 9, 60, 60)"),
    "drifting-matrix flat projection": ("glMatrixMode(GL_PROJECTION)", "glClear(ALL); <<pass|glLoadIdentity()>>\ngluOrtho2D(-2, 2, -2, 2)  # here\nglRectf(-1, -1, 1, 1)"),
    "no-light behind": ("lit(); glLightfv(GL_LIGHT0, GL_POSITION, (0, 0, <<-1|1>>, 0))", "start()\nglutSolidSphere(1, 12, 12)  # here"),
    "no-light inside": ("lit(); start(); glLightfv(GL_LIGHT0, GL_POSITION, (0, 0, <<0|3>>, 1))", "start()\nglutSolidSphere(1, 12, 12)  # here"),
    "no-light lighting off": ("lit(); <<glDisable|glEnable>>(GL_LIGHTING)", _TEAPOT),
    "invisible white on white": ("glClearColor(1, 1, 1, 1); <<pass|glColor3f(0, 0, 0)>>", _RECTANGLE),
    "invisible integers": ("glColor3<<i|ub>>(255, 0, 0)", _RECTANGLE),
    "invisible alpha": ("on(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA); glColor4f(1, 0, 0, <<0|1>>)", _RECTANGLE),
    "invisible black texture": ("lens(); texture(); on(GL_TEXTURE_2D); glColor3f(<<0, 0, 0|1, 1, 1>>)", _MAPPED),
    "invisible clear depth": ("lit(); glClearDepth(<<0|1>>)", _TEAPOT),
    "invisible greater": ("shaders('vec4(at, 1)'); on(GL_DEPTH_TEST); glDepthFunc(<<GL_GREATER|GL_LESS>>)", _QUAD),
    "invisible tiny": ("<<gluOrtho2D(0, 500, 0, 500)|pass>>", _RECTANGLE),
    "cleared-too-late": ("", "<<pass|glClear(ALL)>>; glRectf(0, 0, 1, 1)\n<<glClear(ALL)|pass>>  # here"),
    "cleared-too-late in the front buffer": ("glDrawBuffer(GL_FRONT)", "<<pass|glClear(ALL)>>; glRectf(0, 0, 1, 1)\n<<glClear(ALL)|pass>>  # here\nglFlush()"),
    "missing-begin": ("", "glClear(ALL); <<pass|glBegin(GL_POINTS)>>\nglVertex2f(0, 0)  # here\n<<pass|glEnd()>>"),
    "array-type positions": ("shaders('vec4(at, 1)'); glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1))\nglBufferData(GL_ARRAY_BUFFER, SQUARE.astype(<<float|'f'>>) * 0.3, GL_STATIC_DRAW)  # here\nglVertexAttribPointer(0, 3, GL_FLOAT, False, 0, None)", "glClear(ALL); glDrawArrays(GL_TRIANGLE_FAN, 0, 4)"),
    "array-type indices": ("array(SQUARE); glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, glGenBuffers(1))\nglBufferData(GL_ELEMENT_ARRAY_BUFFER, np.arange(3, dtype=<<'i8'|'u4'>>), GL_STATIC_DRAW)  # here", "glClear(ALL); glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, None)"),
}  # fmt: skip

_FACES = "\n".join(
    f"glPushMatrix(); glRotatef({turn}); glTranslatef(0, 0, 0.5); glRectf(-0.5, -0.5, 0.5, 0.5); glPopMatrix()"
    for turn in ("0, 0, 1, 0", "90, 0, 1, 0", "180, 0, 1, 0", "270, 0, 1, 0", "90, 1, 0, 0", "270, 1, 0, 0")
)
SOUND = {
    "a culled cube with a line for each face": ("lens(); on(GL_CULL_FACE)", f"start()\n{_FACES}"),
    "a card that turns to the eye": ("lens(); on(GL_CULL_FACE)", "start(); glRotatef(180 - 90 * frame, 0, 1, 0); glRectf(-1, -1, 1, 1)"),
    "back faces and then front faces": ("glass(); lit(); on(GL_CULL_FACE); glMaterialfv(GL_FRONT, GL_DIFFUSE, (1, 0, 0, 0.5))", "start(); glCullFace(GL_FRONT); glutSolidCube(1)\nglCullFace(GL_BACK); glutSolidCube(1)"),
    "one thing out of view": ("lit()", "start(); glutSolidCube(1)\nglTranslatef(0, 0, 20); glutSolidCube(1)"),
    "flying into view": ("lit()", "start(); glTranslatef(20 - 10 * frame, 0, 0); glutSolidCube(1)"),
    "a clip plane": ("lit(); on(GL_CLIP_PLANE0)", "start(); glClipPlane(GL_CLIP_PLANE0, (1, 0, 0, 0)); glutSolidSphere(1, 9, 9)"),
    "unlit colour beside a lit thing": ("lit()", "start(); glDisable(GL_LIGHTING); glColor3f(1, 0, 0); glutWireCube(2)\non(GL_LIGHTING); glutSolidCube(1)"),
    "a sky and an overlay with no depth test": ("lit()", "start(); glDisable(GL_DEPTH_TEST); glRectf(-1, -1, 1, 1); on(GL_DEPTH_TEST)\nglTranslatef(0, 0, -3); glutSolidTeapot(1)\nglDisable(GL_DEPTH_TEST); glTranslatef(0, 0, -3); glutSolidCube(1)"),
    "flat layers": ("", "glClear(GL_COLOR_BUFFER_BIT); glColor3f(1, 0, 0); glRectf(-1, -1, 1, 1)\nglColor3f(0, 1, 0); glBegin(GL_QUADS); corners(SQUARE / 2 + (0, 0, 0.5)); glEnd()"),
    "painted from back to front": ("lens()", "start(); glColor3f(1, 0, 0); glRectf(-1, -1, 1, 1); glColor3f(0, 1, 0); glRectf(0, 0, 1, 1)\nglTranslatef(0, 0, 1); glColor3f(0, 0, 1); glRectf(0, 0, 1, 1)"),
    "edges under faces of one colour": ("lens(); glLineWidth(3)", "start()\nfor size in (2, 1): glColor3f(1, 0, 0); glutWireCube(size); glColor3f(0, 1, 0); glutSolidCube(size)"),
    "two passes": ("lit(); glBlendFunc(GL_ONE, GL_ONE); glDepthFunc(GL_LEQUAL)", "start(); glDisable(GL_LIGHT0); glDisable(GL_BLEND); glutSolidTeapot(1)\non(GL_LIGHT0, GL_BLEND); glutSolidTeapot(1)"),
    "moves that add up": ("gluPerspective(45, 1, 0.1, 50); glTranslatef(0, 0, -9)", "glClear(ALL); glTranslatef(0, 0, -1); glRotatef(1, 3, 1, 1); glutWireCube(1)"),
    "a move that is undone": ("lens()", "glClear(ALL); glTranslatef(0, 0, -5); glutWireCube(1)\nglTranslatef(0, 0, 5)"),
    "a projection that is set again": ("glMatrixMode(GL_PROJECTION); gluPerspective(60, 0, 0, 9); lens()", "start(); glutWireCube(1)"),
    "a projection that is pushed aside": ("", "lens(); start(); glMatrixMode(GL_PROJECTION); glPushMatrix(); glLoadIdentity(); glMatrixMode(GL_MODELVIEW); glLoadIdentity(); glRectf(0, 0, 1, 1)\nglMatrixMode(GL_PROJECTION); glPopMatrix(); glMatrixMode(GL_MODELVIEW); glTranslatef(0, 0, -5); glutWireCube(1)"),
    "a palette texture": ("lens(); texture(); on(GL_TEXTURE_2D)", "start(); glTexCoord2f(0.1, 0.1); glRectf(-1, -1, 0, 0)\nglRectf(0, 0, 1, 1)"),
    "no texture bound": ("lens(); on(GL_TEXTURE_2D)", _MAPPED),
    "one normal on purpose": ("lit(); glNormal3f(0, 1, 0)", "start(); glBegin(GL_TRIANGLES); corners(ROOF); glEnd()"),
    "white under a plain light": ("lit(); on(GL_COLOR_MATERIAL)", "start(); glutSolidCube(1.5)"),
    "a tiny near distance that does no harm": ("lit(); lens(1e-3, 1e4)", _TEAPOT),
    "a shader under fixed function's leftovers": ("lit(); glDisable(GL_LIGHT0); texture(filtered=False); on(GL_TEXTURE_2D); glColor4f(1, 0, 0, 0.5); glTranslatef(0, 0, 9); shaders('vec4(at, 1)')", _QUAD),
    "an outline from a reversed hull": ("lit(); on(GL_CULL_FACE)", "start(); glutSolidSphere(1, 12, 12)\nglFrontFace(GL_CW); glutSolidSphere(1.1, 12, 12); glFrontFace(GL_CCW)"),
    "reversed depths": ("lit(); lens(50, 1); glClearDepth(0); glDepthFunc(GL_GREATER)", _TEAPOT),
    "a slow fade from black": ("", "glClear(ALL); glColor3f(frame / 9999, 0, 0); glRectf(0, 0, 1, 1)"),
    "growing from nothing": ("", "glClear(ALL); glRectf(0, 0, frame / 999, frame / 999)"),
    "an empty canvas": ("glClearColor(1, 1, 1, 1)", "glClear(ALL); glRectf(-1, -1, 1, 1)"),
    "a clear after a read": ("", "glRectf(0, 0, 1, 1); glReadPixels(0, 0, 1, 1, GL_RGB, GL_FLOAT); glClear(ALL)"),
    "turns about a pivot that add up": ("gluOrtho2D(0, 96, 0, 96)", "glClear(ALL); glTranslatef(48, 48, 0); glRotatef(60, 0, 0, 1)\nglTranslatef(-48, -48, 0); glRectf(40, 40, 60, 60)"),
    "a zoom in steps of glOrtho": ("glMatrixMode(GL_PROJECTION); gluOrtho2D(-9, 9, -9, 9)", "glClear(ALL); glOrtho(-0.95, 0.95, -0.95, 0.95, 1, -1); glRectf(-3, -3, 3, 3)"),
    "an inset with a glOrtho of its own": ("gluOrtho2D(0, 96, 0, 96)", "glClear(ALL); glRectf(0, 0, 9, 9); glPushMatrix(); glTranslatef(70, 70, 0); glScalef(20, 20, 1)\ngluOrtho2D(0, 1000, 0, 5); glRectf(0, 0, 900, 4); glPopMatrix()"),
    "a light that rises": ("lit()", "start(); glLightfv(GL_LIGHT0, GL_POSITION, (-1, frame / 99 - 1, -4, 0)); glutSolidSphere(1, 12, 12)"),
    "doubles that are read as doubles": ("glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1)); glBufferData(GL_ARRAY_BUFFER, SQUARE.astype(float), GL_STATIC_DRAW); glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(3, GL_DOUBLE, 0, None)", _QUAD),
    "padded rows": ("glDrawPixels(7, 7, GL_RGB, GL_UNSIGNED_BYTE, (bytes(range(0, 210, 10)) + bytes(3)) * 7)", "pass"),
    "an attribute and a matrix that count for nothing": ("program = shaders('vec4(at + tint, 1)', 'vec4(1) + 0.0 * model * vec4(c, 1)')", "glClear(ALL)\nfor x in (9, 0): glUniform3f(glGetUniformLocation(program, 'tint'), x, 0, 0); glDrawArrays(GL_TRIANGLE_FAN, 0, 4)"),
    "a matrix in a branch that is not taken": ("shaders('tint.x > 0.0 ? model * vec4(at, 1) : vec4(at, 1)')", _QUAD),
}  # fmt: skip


def spelled(source, mended):
    return re.sub(r"<<(.*?)\|(.*?)>>", r"\2" if mended else r"\1", source)
