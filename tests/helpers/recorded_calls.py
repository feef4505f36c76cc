"""What seeded programs record, as text. As a script, it prints that for some seeds, as JSON.

The programs repeat their calls in changing states, since the compiled recorder only repeats what it has seen. Some
arguments are given in other forms, some are wrong, and calls of any compiled function are thrown in between.
"""

import ctypes
import fractions
import inspect
import json
import math
import random
import re
import sys
import warnings
import zlib

import numpy as np

import random_states
import snippets
from random_recordings import recording
from wgpu_renderer import gl, glu, glut
from wgpu_renderer.opengl.base.variables import VARIABLES
from wgpu_renderer.opengl.chapters import Context, current
from wgpu_renderer.opengl.context.acceleration import definition_of
from wgpu_renderer.opengl.recording import stream

NAMES = {name: value for module in (gl, glu, glut) for name, value in vars(module).items() if name[0] != "_"}
_DRAWING = re.compile(r"gl[A-Z]|glu[A-Z]|glut(Solid|Wire|Stroke)")
_ODD = (
    None, "1", b"1", True, -1, 2**31, 2**32, 2**70, -0.0, 0.5, 1e39, 1e300, math.inf, math.nan, (), [None],
    [[1, 2], [3]],
    np.float16(1), np.uint64(2**63), np.bool_(True), np.array(2), np.zeros(17), np.zeros(3, ">f4"), np.ones(6)[::2],
    np.zeros(3, object), np.eye(4).T, ctypes.c_float(2), (ctypes.c_ubyte * 3)(1, 2, 3), fractions.Fraction(1, 2),
)  # fmt: skip
_EXTRAS = """
glMatrixMode(GL_PROJECTION); glPushMatrix(); glTranslatef(1, 2, 0); glRectf(0, 0, 1, 1); glPopMatrix()
glMatrixMode(GL_TEXTURE); glLoadMatrixf(np.eye(4) * 2); glActiveTexture(GL_TEXTURE1); glRotatef(9, 0, 0, 1)
glMatrixMode(GL_MODELVIEW); glActiveTexture(GL_TEXTURE0); glMultMatrixf(np.eye(4)); glLoadTransposeMatrixd(np.tri(4))
glBindTexture(GL_TEXTURE_2D, 5); glRectf(0, 0, 1, 1); glBindTexture(GL_TEXTURE_2D, 0)
glDeleteTextures([5]); glBindTexture(GL_TEXTURE_1D, 5)
glDeleteLists(1, 2)
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP); note(glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S))
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT)
for _ in range(20): glPushMatrix()
for _ in range(20): glPopMatrix()
for _ in range(9): glPushAttrib(GL_CURRENT_BIT | GL_LINE_BIT); glLineWidth(_ + 1); glColor3ub(_, 2, 3)
for _ in range(9): glPopAttrib(); glutWireCube(_)
glEnable(GL_RESCALE_NORMAL); gluSphere(quadric, 2, 5, 5); gluQuadricDrawStyle(quadric, GLU_LINE); gluSphere(quadric, 0, 5, 5)
glMaterialf(GL_FRONT, GL_SHININESS, 20); glMaterialfv(GL_BACK, GL_COLOR_INDEXES, (1, 2, 3)); glMaterial(GL_BACK, GL_DIFFUSE, 1, 0, 0, 1)
glutStrokeCharacter(GLUT_STROKE_ROMAN, 65); glutStrokeCharacter(GLUT_STROKE_MONO_ROMAN, 65); glPointSize(3)
glColor(1, 0, 0); glVertex((1, 2)); glNormal3bv((1, -2, 3)); glMultiTexCoord2f(GL_TEXTURE1, 1, 2); glVertex2iv((1.5, 2))
""".strip().split("\n")  # noqa: E501


def _text(value):
    text = re.sub(r"-?\d+\.\d{7,}(e.\d+)?", lambda number: f"{round(float(number[0]), 4) + 0:.5g}", repr(value))
    return re.sub(r" at 0x[0-9a-fA-F]+", "", text).replace("-0.0", "0.0")


class _Listener(Context):
    """It writes down what it would have drawn."""

    def __init__(self):
        super().__init__(None)
        self.log, self.last_state = [], None

    def flush(self, whole=True):
        if self.mode_bits:
            return
        recorded = self.take_recording()
        states, geometries = iter(recorded.states), iter(recorded.geometries)
        for entry in recorded.entries.rows[: len(recorded.entries.tags)].tolist():
            if entry[0] == stream.GEOMETRY:
                geometry = next(geometries)
                entry.append(zlib.crc32(geometry.vertices.data.tobytes() + geometry.indices.tobytes()))
            if entry[0] != stream.STATE:
                self.log.append(repr(entry))
            elif (state := next(states)) != self.last_state:  # equal states may or may not be noted twice
                self.last_state = state
                self.log.append(f"state {zlib.crc32(_text(state).encode())}")


class _Program:
    def __init__(self, seed):
        self.random, self.context = random.Random(seed), _Listener()
        self.pick = self.random.choice
        self.functions = {name: value for name, value in NAMES.items() if value is not None and _DRAWING.match(name)}
        self.setters = sorted(name for name, value in self.functions.items() if value and _sets_only(value))

    def call(self, name, *arguments):
        try:
            return self.functions[name](*arguments)
        except Exception as error:
            self.context.log.append(f"{name}: {type(error).__name__}")

    def note(self, *values):
        """Matrices are multiplied in another order in C, so their last bits may differ."""
        self.context.log.append(_text([np.round(np.asarray(each, float), 3) + 0 for each in values]))

    def in_another_form(self, value):
        if isinstance(value, float):
            return self.pick([np.float32, np.float64])(value)
        if isinstance(value, int):
            return self.pick([int, np.int64])(value)
        if isinstance(value, tuple) and all(isinstance(each, float | int) for each in value):
            return self.pick([list(value), np.array(value), np.float32(value), (ctypes.c_double * len(value))(*value)])
        return value

    def wrapped(self, name):
        def call(*given):
            arguments = [self.in_another_form(each) if self.random.random() < 0.2 else each for each in given]
            if name in self.setters and self.random.random() < 0.03:
                wrong = [self.pick(_ODD) if self.random.random() < 0.5 else each for each in given]
                wrong = self.pick([wrong, wrong, wrong, wrong[:-1], [*wrong, 1]])
                other = self.pick([name, name, self.pick(self.setters)])
                for _ in range(3):
                    self.call(other, *wrong)
            return self.call(name, *arguments)

        return call

    def run(self, seed):
        scope = NAMES | {name: self.wrapped(name) for name in self.functions}
        scope |= {"np": np, "math": math, "SIZE": 128, "noise": snippets.noise}
        scope |= {"note": self.note, "glReadPixels": lambda *_: None}
        start, _, steps = recording(seed, 15).partition("glEnable(GL_COLOR_SUM)")
        lines = (start + steps).split("\n")
        exec("\n".join(lines[:-17]) + random_states.HELPERS, scope)
        parts = lines[-17:] + self.random.sample(_EXTRAS, 6) + [self.pick(list(random_states.generate(seed, 1)))[1]]
        for part in [self.pick(parts) for _ in range(120)]:
            try:
                exec(part, scope)
            except (TypeError, IndexError):  # the program itself trips over a missing result
                self.context.log.append("tripped")
        self.call("glEnd"), self.call("glEndList"), self.context.flush()
        return self.context.log + [f"{key}: {_text(self.context.values[key])}" for key in VARIABLES if _is_number(key)]


def _is_number(key):
    return isinstance(VARIABLES[key].default, int | float | tuple) and "Pointer" not in repr(VARIABLES[key].default)


def _sets_only(function):
    """Whether it takes only numbers, so that no odd argument can be taken for an address or a huge size."""
    signature = inspect.signature(definition_of(function))
    annotations = {each.annotation for each in signature.parameters.values() if each.name != "context"}
    name = function.__name__
    is_attribute = re.match(r"gl(Vertex|Color|Normal|TexCoord|MultiTexCoord)\d", name)
    takes_numbers = annotations <= {int, float, bool, tuple[float, ...]} and signature.return_annotation is None
    return is_attribute or (takes_numbers and not re.search(r"glu|Draw|Eval|Copy|Storage|List|Flush|Finish", name))


def recorded(seed):
    before, program = current.chosen(), _Program(seed)
    program.context.make_current()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return program.run(seed)
    finally:
        program.context.close()
        current.choose(before)


if __name__ == "__main__":
    print(json.dumps([recorded(int(seed)) for seed in sys.argv[1:]]))
