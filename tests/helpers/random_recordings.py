"""Seeded, valid GL programs that mix every way of drawing with every way of inheriting state.

Corners lie on whole pixels and are moved by whole pixels, so that rasterisers agree and a wrong colour stands out.
"""

import random

_START = """
glMatrixMode(GL_PROJECTION); glOrtho(0, SIZE, 0, SIZE, -50, 50); glMatrixMode(GL_MODELVIEW)
glEnable(GL_LIGHT0); glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, noise(1, 12))
for name in GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER: glTexParameteri(GL_TEXTURE_2D, name, GL_NEAREST)
glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD); glFogi(GL_FOG_MODE, GL_LINEAR); glFogfv(GL_FOG_COLOR, (0, 1, 1, 1))
glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA); quadric = gluNewQuadric()
def arrays(draw, corners, colors, in_buffer):
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT); corners = np.float32(corners)
    if colors: glEnableClientState(GL_COLOR_ARRAY); glColorPointer(3, GL_FLOAT, 0, np.float32(colors))
    if in_buffer: glBindBuffer(GL_ARRAY_BUFFER, 1); glBufferData(GL_ARRAY_BUFFER, corners, GL_STREAM_DRAW)
    glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(2, GL_FLOAT, 0, None if in_buffer else corners)
    draw(); glBindBuffer(GL_ARRAY_BUFFER, 0); glPopClientAttrib()
def elements(mode, count):
    glBegin(mode)
    for index in range(count): glArrayElement(index)
    glEnd()
def new_list(name, mode, body):
    glNewList(name, mode); exec(body); glEndList()
def ask():
    note(*map(glGetFloatv, (GL_CURRENT_COLOR, GL_CURRENT_NORMAL, GL_CURRENT_TEXTURE_COORDS, GL_MODELVIEW_MATRIX)))
    note(*(glGetMaterialfv(GL_FRONT, name) for name in (GL_AMBIENT, GL_DIFFUSE, GL_EMISSION)))
"""
# Mesa loses current values in several ways, and can crash on such lists. So it gets the calls that they stand for.
_PLAINLY = """
if b"Mesa" in (glGetString(GL_VERSION) or b""):
    bodies, pop, track = {}, glPopAttrib, glColorMaterial
    def glColor3f(*color): glColor4f(*color, 1)
    def current(): return glGetFloatv(GL_CURRENT_COLOR)
    def glPopAttrib(): current(); pop(); color = current(); glColor4f(0, 0, 0, 0); current(); glColor4fv(color)
    def glColorMaterial(*what): current(); track(*what)
    def glCallList(name): exec(bodies.get(name, ""))
    def glCallLists(count, kind, names): [glCallList(name) for name in names]
    def new_list(name, mode, body):
        bodies[name] = body
        if mode == GL_COMPILE_AND_EXECUTE: exec(body)
"""
_SWITCHES = ("LIGHTING", "LIGHTING", "COLOR_MATERIAL", "COLOR_MATERIAL", "TEXTURE_2D", "FOG", "BLEND")
_GROUPS = ("CURRENT_BIT", "LIGHTING_BIT", "ENABLE_BIT", "ALL_ATTRIB_BITS")
_TERMS = ("AMBIENT", "DIFFUSE", "EMISSION", "AMBIENT_AND_DIFFUSE")
# For each mode, a unit square's corners in its order.
_AROUND, _ZIGZAG = ((0, 0), (1, 0), (1, 1), (0, 1)), ((0, 0), (1, 0), (0, 1), (1, 1))
_ORDERS = {
    "QUADS": _AROUND, "POLYGON": _AROUND, "TRIANGLE_FAN": _AROUND, "TRIANGLE_STRIP": _ZIGZAG, "QUAD_STRIP": _ZIGZAG,
    "TRIANGLES": (*_ZIGZAG[:3], (0, 1), (1, 0), (1, 1)),
}  # fmt: skip


class _Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.lists = 0
        self.sums = self.pick([False, True])  # Mesa neither clamps the sum before fog, nor pops its switch
        self.switches = [name for name in _SWITCHES if name != "FOG" or not self.sums]
        self.compiling = False

    def color(self, size=3):
        return tuple(self.random.randint(2, 10) / 10 for _ in range(size))

    def attribute(self):
        return self.pick([
            f"glColor3f{self.color()}", f"glColor4fv({self.color(4)})", f"glSecondaryColor3f{self.color()}",
            f"glNormal3f{self.pick([(0, 0, 1), (0.6, 0, 0.8), (0, 0.8, 0.6), (0.96, 0, 0.28)])}",
            f"glTexCoord2f({self.random.randrange(4) / 4 + 0.125}, .5)", f"glFogCoordf({self.random.random():.1f})",
        ])  # fmt: skip

    def material(self):
        return f"glMaterialfv(GL_FRONT_AND_BACK, GL_{self.pick(_TERMS)}, {self.color(4)})"

    def state(self):
        switch = f"gl{self.pick(['Enable', 'Enable', 'Disable'])}(GL_{self.pick(self.switches)})"
        return self.pick([
            switch, switch, switch, self.material(), f"glColorMaterial(GL_FRONT_AND_BACK, GL_{self.pick(_TERMS)})",
            f"glShadeModel(GL_{self.pick(['FLAT', 'SMOOTH'])})", f"glLightfv(GL_LIGHT0, GL_DIFFUSE, {self.color(4)})",
        ])  # fmt: skip

    def place(self):
        return self.random.randrange(32, 80), self.random.randrange(32, 80)

    def square(self):
        (left, bottom), mode = self.place(), self.pick(list(_ORDERS))
        return mode, [(left + 12 * x, bottom + 12 * y) for x, y in _ORDERS[mode]]

    def block(self):
        mode, corners = self.square()
        share, calls = self.pick([0, 0.3, 1]) * (mode != "QUADS"), [self.attribute()]  # either diagonal is right
        for corner in corners:
            calls += [self.attribute()] * (self.random.random() < share) + [f"glVertex2f{corner}"]
        return "; ".join([f"glBegin(GL_{mode})", *calls, "glEnd()"])

    def array(self):
        mode, corners = self.square()
        count, colors = len(corners), [self.color() for _ in corners] * self.pick([0, mode != "QUADS"])
        draw = self.pick([
            f"glDrawArrays(GL_{mode}, 0, {count})", f"elements(GL_{mode}, {count})",
            f"glDrawElements(GL_{mode}, {count}, GL_UNSIGNED_BYTE, {list(range(count))})",
        ])  # fmt: skip
        undefined_until = f"; glColor3f{self.color()}" if colors else ""  # an array leaves its current value undefined
        return f"arrays(lambda: {draw}, {corners}, {colors}, {self.pick([0, 1])})" + undefined_until

    def shape(self):
        shape = self.pick(["glRectf(0, 0, 9, 9)", "gluDisk(quadric, 0, 8, 4, 1)", "gluDisk(quadric, 2, 8, 40, 1)"])
        copies = "; ".join([f"{shape}; glTranslatef(3, 2, 0)", self.attribute()] * self.pick([1, 1, 7]))
        return f"glPushMatrix(); glTranslatef(*{self.place()}, 0); {copies}; glPopMatrix()"

    def call(self):
        names = [self.random.randint(1, self.lists) for _ in range(2)] if self.lists else [99, 98]
        call = self.pick([f"glCallList({names[0]})", f"glCallLists(2, GL_UNSIGNED_BYTE, {bytes(names)})"])
        moved = f"glTranslatef({self.random.randint(-4, 4)}, {self.random.randint(-4, 4)}, 0); {call}"
        return "; ".join(["glPushMatrix()", *[moved] * (1 if self.compiling else self.pick([1, 6])), "glPopMatrix()"])

    def pushed(self):
        return "; ".join([f"glPushAttrib(GL_{self.pick(_GROUPS)})", *self.steps(3), "glPopAttrib()"])

    def new_list(self):
        if self.compiling or self.lists >= 4:
            return self.call()
        self.compiling, mode = True, self.pick(["COMPILE", "COMPILE_AND_EXECUTE"])
        body = self.steps(self.pick([1, 3, 6]))
        self.compiling, self.lists = False, self.lists + 1
        return f"new_list({self.lists}, GL_{mode}, {'; '.join(body)!r})"

    def look(self):
        looks = ["glFlush()", "glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE)"]
        return self.pick(looks if self.compiling else [*looks, "ask()"])

    def steps(self, count):
        kinds = [self.attribute, self.state, self.block, self.array, self.shape, self.call, self.new_list, self.look]
        chosen = self.random.choices([*kinds, self.pushed], [3, 4, 5, 2, 1, 2, 2, 2, count > 3], k=count)
        return [kind() for kind in chosen]


def recording(seed, steps=25):
    """The source of a snippet, for the `mesa` fixture."""
    writer = _Writer(seed)
    return "\n".join(
        [_START, _PLAINLY, "glEnable(GL_COLOR_SUM)" * writer.sums, *writer.steps(steps), writer.block(), "ask()"]
    )
