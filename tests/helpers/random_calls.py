"""Seeded random GL call sequences, valid and not. The only outcomes allowed are a picture or an error of ours.

Purely random calls are nearly all refused, and reach little. So a sequence is a valid program whose calls are now and
then spoilt, dropped or repeated, with calls of any function at all thrown in between.
"""

import contextlib
import ctypes
import inspect
import math
import random
import traceback
import warnings

import numpy as np

import random_states
import snippets
from random_recordings import recording
from wgpu_renderer import gl, glu, glut
from wgpu_renderer.errors import RendererError, RendererWarning
from wgpu_renderer.opengl.chapters import Context, Visual
from wgpu_renderer.opengl.context.acceleration import definition_of
from wgpu_renderer.opengl.offscreen import OffscreenContext
from wgpu_renderer.state.look import Look

_CORNERS = """
glSelectBuffer(64); glRenderMode(GL_SELECT); glInitNames(); glPushName(1); gluPickMatrix(9, 9, 99, 99, (0, 0, 32, 32))
    glutSolidCube(1); glLoadName(2); glutWireCone(1, 1, 5, 2); glPopName(); glRenderMode(GL_RENDER)
glFeedbackBuffer(999, GL_3D_COLOR_TEXTURE); glRenderMode(GL_FEEDBACK); glRectf(0, 0, 2, 2); glPassThrough(1)
    glutStrokeCharacter(GLUT_STROKE_ROMAN, 65); glBitmap(1, 1, 0, 0, 1, 0, b"1234"); glRenderMode(GL_RENDER)
glMap2f(GL_MAP2_VERTEX_3, 0, 1, 0, 1, net); glEnable(GL_MAP2_VERTEX_3); glEnable(GL_AUTO_NORMAL)
    glMapGrid2f(4, 0, 1, 4, 0, 1); glEvalMesh2(GL_FILL, 0, 4, 0, 4); glBegin(GL_POINTS); glEvalCoord2f(.5, .5); glEnd()
glMap1f(GL_MAP1_VERTEX_3, 0, 1, net[0]); glEnable(GL_MAP1_VERTEX_3); glMapGrid1f(4, 0, 1); glEvalMesh1(GL_LINE, 0, 4)
gluNurbsProperty(nurb, GLU_SAMPLING_TOLERANCE, 9.); gluBeginSurface(nurb)
    gluNurbsSurface(nurb, knots, knots, net, GL_MAP2_VERTEX_3); gluBeginTrim(nurb)
    gluPwlCurve(nurb, [(0, 0), (1, 0), (0, 1), (0, 0)], GLU_MAP1_TRIM_2); gluEndTrim(nurb); gluEndSurface(nurb)
gluBeginCurve(nurb); gluNurbsCurve(nurb, knots, net[1], GL_MAP1_VERTEX_3); gluEndCurve(nurb)
gluTessCallback(tess, GLU_TESS_BEGIN, lambda mode=0, *_: glBegin(mode))
    gluTessCallback(tess, GLU_TESS_VERTEX, lambda point=0, *_: glVertex3dv(point))
    gluTessCallback(tess, GLU_TESS_END, lambda *_: glEnd())
    gluTessCallback(tess, GLU_TESS_COMBINE, lambda point=0, *_: point)
    gluTessBeginPolygon(tess, None); gluTessBeginContour(tess); [gluTessVertex(tess, p, p) for p in net[0]]
    gluTessEndContour(tess); gluTessEndPolygon(tess)
gluQuadricTexture(quad, 1); gluQuadricDrawStyle(quad, GLU_LINE); gluSphere(quad, 1., 5, 5)
    gluCylinder(quad, 1., .5, 1., 5, 2); gluPartialDisk(quad, .2, 1., 5, 2, 0., 90.)
glRasterPos2f(0., 0.); glutBitmapString(GLUT_BITMAP_9_BY_15, b"ab"); glPixelZoom(2., -1.)
    glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_BYTE, noise(1, 16)); glCopyPixels(0, 0, 9, 9, GL_DEPTH)
    glWindowPos2f(3., 3.); glCopyPixels(0, 0, 9, 9, GL_COLOR); glReadPixels(0, 0, 2, 2, GL_STENCIL_INDEX, GL_INT)
gluBuild2DMipmaps(GL_TEXTURE_2D, 3, 3, 5, GL_RGBA, GL_UNSIGNED_BYTE, noise(1, 60)); glEnable(GL_TEXTURE_2D)
    glutSolidTeapot(.5); glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 8, 8, 0); glGenerateMipmap(GL_TEXTURE_2D)
    glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 1, 2, 2, GL_RGBA, GL_FLOAT, net); glutSolidTorus(.2, .5, 4, 5)
glBeginQuery(GL_SAMPLES_PASSED, 1); glutSolidSphere(.5, 5, 5); glEndQuery(GL_SAMPLES_PASSED)
    glGetQueryObjectiv(1, GL_QUERY_RESULT); glAccum(GL_LOAD, .5); glAccum(GL_RETURN, 2.)
gluPerspective(40., 1., 1., 9.); gluLookAt(0., 0., 4., 0., 0., 0., 0., 1., 0.); gluUnProject(1., 1., .5)
    gluProject(0., 0., 0.); glClipPlane(GL_CLIP_PLANE0, (1., 0., 0., 0.)); glEnable(GL_CLIP_PLANE0); glutWireCube(1.)
glViewport(0, 0, 0, 0); glRectf(0., 0., 1., 1.); glViewport(1, 1, 20, 20); glScalef(0., 1., 1.); glutSolidCube(1.)
    glLoadMatrixf(np.eye(4)); glFrustum(-1., 1., -1., 1., 1., 9.); glOrtho(-1., 1., -1., 1., 1., 9.); glLoadIdentity()
glDrawBuffer(GL_FRONT_AND_BACK); glEnable(GL_COLOR_LOGIC_OP); glLogicOp(GL_XOR); glRectf(0., 0., 1., 1.); glFlush()
glEnableClientState(GL_VERTEX_ARRAY); glInterleavedArrays(GL_V3F, 0, net); glEnable(GL_LINE_STIPPLE)
    glMultiDrawArrays(GL_LINE_STRIP, [0, 4], [4, 4], 2)
    glDrawRangeElements(GL_QUADS, 0, 3, 4, GL_UNSIGNED_INT, range(4))
v = glCreateShader(GL_VERTEX_SHADER); f = glCreateShader(GL_FRAGMENT_SHADER); p = glCreateProgram()
    glShaderSource(v, "attribute vec4 a; uniform mat4 m; void main() { gl_Position = m * ftransform() + a; }")
    glShaderSource(f, "uniform sampler2D s; uniform vec2 t[2]; void main() { gl_FragColor = texture2D(s, t[1]); }")
    glCompileShader(v); glCompileShader(f); glAttachShader(p, v); glAttachShader(p, f); glBindAttribLocation(p, 1, "a")
    glLinkProgram(p); glUseProgram(p); glUniformMatrix4fv(glGetUniformLocation(p, "m"), 1, 0, np.eye(4))
    glUniform2fv(glGetUniformLocation(p, "t"), 2, [0., 1., 2., 3.]); glUniform1i(glGetUniformLocation(p, "s"), 1)
    glBindVertexArray(glGenVertexArrays(1)); glBindBuffer(GL_ARRAY_BUFFER, 5); glVertexAttrib2f(1, 0., 1.)
    glBufferData(GL_ARRAY_BUFFER, net, GL_STATIC_DRAW); glVertexAttribPointer(1, 3, GL_FLOAT, 0, 12, None)
    glutSolidCube(1.); glEnableVertexAttribArray(1); glVertexAttribDivisor(1, 1); glEnable(GL_PRIMITIVE_RESTART)
    glDrawElementsInstancedBaseVertex(GL_LINE_STRIP, 4, GL_UNSIGNED_INT, range(4), 3, 1); glRasterPos2f(0., 0.)
    glVertexAttribDivisor(1, 0); glDrawArrays(GL_TRIANGLES, 1, 6); glGetActiveUniform(p, 0)
""".replace("\n    ", "; ").split("\n")[1:-1]

_INTEGERS = (0, 0, 1, 1, 2, 3, 4, 7, 64, -1, -9, 255, 8193, 10**6, 2**31 - 1, -(2**31), 2**32 - 1, 2**70)
_FLOATS = (0.0, -0.0, 1.0, 0.5, -1.0, 200.0, 1e-30, 1e-320, 1e9, 3e38, -1e39, 1e300, math.inf, -math.inf, math.nan)
_NAMES = {name: value for module in (gl, glu, glut) for name, value in vars(module).items() if name[0] != "_"}
_CONSTANTS = [value for name, value in _NAMES.items() if name.startswith(("GL_", "GLU_")) and isinstance(value, int)]
_ENUMS = [value for value in _CONSTANTS if 0x100 <= value < 0x8920]
FUNCTIONS = {
    name: value
    for name, value in _NAMES.items()
    if name.startswith("gl")
    and value
    and (not name.startswith("glut") or name.startswith(("glutSolid", "glutWire", "glutBitmap", "glutStroke")))
}
_COUNTS = {"n", "size", "x", "y", "width", "height", "depth", "xoffset", "yoffset", "zoffset", "wIn", "hIn", "wOut"}


class Sequence:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.seed, self.calls, self.faults = seed, 0, []
        self.rate = self.pick([0.01, 0.05, 0.2])
        self.net = np.random.default_rng(1).uniform(-1, 1, (4, 4, 3)).astype("f4")
        self.objects = {"quad": glu.gluNewQuadric(), "nurb": glu.gluNewNurbsRenderer(), "tess": glu.gluNewTess()}
        self.objects["font"] = self.pick([glut.GLUT_BITMAP_8_BY_13, glut.GLUT_STROKE_ROMAN])

    def data(self):
        """Never a large integer: that would be an address, which results could be written to."""
        count = self.pick([0, 1, 2, 3, 4, 4, 16, 16, 300])
        numbers = [self.pick(_FLOATS) for _ in range(count)]
        return self.pick([
            numbers, numbers, np.array(numbers), [1.0] * count, np.zeros(count, self.pick("bBHif")), bytes(count),
            (ctypes.c_float * count)(), ctypes.POINTER(ctypes.c_float)(), None, 3, 0.5,
            "text", [[1, 2], [3]], self.net.copy(), {}, [None],
        ])  # fmt: skip

    def spoilt(self, value):
        if self.random.random() < 0.05:
            return self.data()
        if isinstance(value, int):
            near = value + self.pick([-1, 1, 2])
            return self.pick([near, near, self.pick(_ENUMS)] if value > 255 else [*_INTEGERS, self.pick(_FLOATS)])
        if isinstance(value, float):
            return self.pick(_FLOATS)
        if isinstance(value, list | tuple | np.ndarray) and np.size(value) and self.random.random() < 0.7:
            changed = np.array(value, float)
            changed.flat[self.random.randrange(changed.size)] = self.pick(_FLOATS)
            return self.pick([changed, changed.tolist()])
        return value[: len(value) // 2] if isinstance(value, bytes) else self.data()

    def argument(self, parameter):
        if parameter.name in self.objects:
            return self.objects[parameter.name]
        if parameter.annotation in (int, bool) or (parameter.name in _COUNTS and parameter.annotation is not float):
            return self.pick(self.pick([_INTEGERS, range(10), _ENUMS]))
        return self.pick(_FLOATS) if parameter.annotation is float else self.data()

    def any_call(self):
        name = self.pick(list(FUNCTIONS))
        arguments = []
        for parameter in inspect.signature(definition_of(FUNCTIONS[name])).parameters.values():
            if parameter.kind is parameter.VAR_POSITIONAL:
                arguments += [self.pick([*_FLOATS, *range(9)]) for _ in range(self.pick([1, 2, 3, 4]))]
            elif parameter.name not in ("context", "keywords", "_"):
                arguments.append(self.argument(parameter))
        self.call(name, FUNCTIONS[name], arguments)

    def call(self, name, function, arguments=()):
        self.calls += 1
        try:
            return function(*arguments)
        except RendererError:
            return None
        except Exception as error:
            if "positional argument" in str(error) and len(traceback.extract_tb(error.__traceback__)) == 1:
                return None  # Python's own refusal, of a callback that was given to the wrong event
            place = traceback.extract_tb(error.__traceback__)[-1]
            self.faults.append(f"{place.filename}:{place.lineno}: {error!r:.200} in {name}{tuple(arguments)!r:.200}")

    def unreliable(self, name):
        def call(*given):
            arguments = list(given)
            # Vertices are most of a program, and would get all the attention.
            rate = self.rate / 20 if name.startswith(("glVertex3", "glNormal", "glColor", "glTexCoord")) else self.rate
            if self.random.random() < rate:
                self.any_call()
            if arguments and self.random.random() < rate:
                place = self.random.randrange(len(arguments))
                arguments[place] = self.spoilt(arguments[place])
            times = self.pick([0, 2]) if self.random.random() < rate / 4 else 1
            return [None, *(self.call(name, FUNCTIONS[name], arguments) for _ in range(times))][-1]

        return call

    def source(self):
        states = [case[1] for case in random_states.generate(self.seed, 1)]
        parts = [self.pick(_CORNERS) for _ in range(3)]
        parts += self.pick([[], [recording(self.seed, 8)], [random_states.HELPERS + self.pick(states)]])
        self.random.shuffle(parts)
        if self.random.random() < 0.3:
            parts[0] = f"glNewList(7, GL_COMPILE{self.pick(['', '_AND_EXECUTE'])})\n{parts[0]}\nglEndList()"
            parts.append("glCallList(7)")
        return parts

    def run(self):
        """The picture. What went wrong on the way is in `faults`."""
        visual = Visual(*(self.random.random() < 0.9 for _ in range(5)), samples=self.pick([1] * 9 + [4]))
        look = self.pick([Look()] * 9 + [Look(samples=4), Look(transparency="exact"), Look(transparency="weighted")])
        scope = _NAMES | {name: self.unreliable(name) for name in FUNCTIONS} | self.objects
        scope |= {"np": np, "math": math, "SIZE": 32, "noise": snippets.noise, "note": lambda *values: None}
        scope |= {"net": self.net, "knots": [0, 0, 0, 0, 1, 1, 1, 1]}
        with warnings.catch_warnings(), OffscreenContext(Context((32, 32), visual, look)) as context:
            warnings.simplefilter("error")
            warnings.simplefilter("ignore", RendererWarning)
            for part in self.source():
                with contextlib.suppress(TypeError, IndexError):  # the program itself trips over a missing result
                    exec(part, scope)
            return self.call("capture", context.capture)
