"""Seeded random fixed-function cases. Each is the source of a short PyOpenGL drawing."""

import random

SAME, CLOSE = "same", "close"

FUNCS = "NEVER LESS EQUAL LEQUAL GREATER NOTEQUAL GEQUAL ALWAYS"
FACTORS = (
    "ZERO ONE SRC_COLOR ONE_MINUS_SRC_COLOR DST_COLOR ONE_MINUS_DST_COLOR SRC_ALPHA "
    "ONE_MINUS_SRC_ALPHA DST_ALPHA ONE_MINUS_DST_ALPHA CONSTANT_COLOR ONE_MINUS_CONSTANT_ALPHA"
)
FILLED = "TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN QUADS QUAD_STRIP POLYGON"
TERMS = "AMBIENT DIFFUSE SPECULAR EMISSION AMBIENT_AND_DIFFUSE"


class Case(random.Random):
    """Lines of source, and the dice that choose them."""

    def __init__(self, name):
        super().__init__(name)
        self.lines = []

    def __call__(self, *lines):
        self.lines += lines

    def maybe(self, chance, *lines):
        if hit := self.random() < chance:
            self(*lines)
        return hit

    def num(self, low=0.0, high=1.0):
        return round(self.uniform(low, high), 3)

    def vec(self, size, low=0.0, high=1.0):
        return tuple(self.num(low, high) for _ in range(size))

    def enum(self, words, prefix="GL_"):
        return prefix + self.choice(words.split())

    def camera(self):
        lens = self.choice(["gluPerspective(50, 1, 1, 9)", "glOrtho(-1.5, 1.5, -1.5, 1.5, 1, 9)"])
        self("glMatrixMode(GL_PROJECTION)", lens, "glMatrixMode(GL_MODELVIEW)")
        self(f"gluLookAt(*{self.vec(2, -1, 1)}, 3.4, 0, 0, 0, 0, 1, 0)")

    def turn(self, most=180):
        self(f"glRotatef({self.num(-most, most)}, *{self.vec(3, 0.1, 1)})")

    def triangles(self, count):
        self("glBegin(GL_TRIANGLES)")
        for _ in range(3 * count):
            self(f"glColor4f{self.vec(4)}; glVertex3f{self.vec(3, -1.3, 1.3)}")
        self("glEnd()")

    def primitive(self, mode):
        """A flat convex shape in `mode`. A quad's colours vary linearly: GL leaves its split open."""
        if mode in ("GL_TRIANGLE_STRIP", "GL_QUAD_STRIP"):
            points = [(x, y) for x in (-1, -0.3, 0.4, 1) for y in (0.7, -0.7)]
        elif mode == "GL_QUADS":
            points = [(-1, -0.8), (0.9, -1), (1, 0.7), (-0.6, 1)]
        else:
            points = [(1, 0), (0.5, 0.9), (-0.5, 0.8), (-1, 0), (-0.4, -0.9), (0.6, -0.8)]
        self(f"glBegin({mode})", f"for x, y in {points}:")
        self(f"    glColor3f(0.5 + x / 2, 0.5 + y / 2, {self.num(0.3, 1)}); glVertex2f(x, y)", "glEnd()")

    def light(self, index, share):
        name = f"GL_LIGHT{index}"
        self(f"glEnable({name})")
        for term, most in (("AMBIENT", 0.2), ("DIFFUSE", 1.2), ("SPECULAR", 1)):
            self.maybe(0.8, f"glLightfv({name}, GL_{term}, {self.vec(4, 0, most * share)})")
        x, y, z, w = *self.vec(2, -3, 3), self.num(1, 4), self.choice([0, 1, 1, 2])
        self.maybe(0.9, f"glLightfv({name}, GL_POSITION, {(x, y, z, w)})")
        for term, low, high in (("CONSTANT", 0.3, 1.5), ("LINEAR", 0, 0.3), ("QUADRATIC", 0, 0.1)):
            self.maybe(0.3, f"glLightf({name}, GL_{term}_ATTENUATION, {self.num(low, high)})")
        if w and self.maybe(0.35, f"glLightf({name}, GL_SPOT_CUTOFF, {self.num(10, 90)})"):
            self(f"glLightfv({name}, GL_SPOT_DIRECTION, {(-x, -y, -z)})")
            self.maybe(0.7, f"glLightf({name}, GL_SPOT_EXPONENT, {self.num(0, 20)})")

    def material(self):
        for _ in range(self.randint(2, 5)):
            term, face = self.enum(TERMS), self.enum("FRONT BACK FRONT_AND_BACK FRONT_AND_BACK")
            self(f"glMaterialfv({face}, {term}, {self.vec(4, 0, 0.3 if 'EMI' in term else 1)})")
        self.maybe(0.7, f"glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, {self.num(1, 128)})")

    def texture(self, size=2):
        target, side = f"GL_TEXTURE_{size}D", self.choice([4, 8, 16])
        inner = self.choice([3, 4, *[self.enum("RGB RGBA LUMINANCE ALPHA LUMINANCE_ALPHA INTENSITY")] * 4])
        self(f"glBindTexture({target}, glGenTextures(1))", f"glEnable({target})")
        texels = f"texels({self.randrange(99)}, {side**size * 4})"
        self(
            f"glTexImage{size}D({target}, 0, {inner}, {f'{side}, ' * size}0, "
            f"{self.enum('RGBA BGRA')}, GL_UNSIGNED_BYTE, {texels})"
        )
        mode = self.enum("NEAREST LINEAR LINEAR")
        self(*(f"glTexParameteri({target}, GL_TEXTURE_{x}_FILTER, {mode})" for x in ("MIN", "MAG")))
        for axis in "STR"[:size]:
            wrap = self.enum("REPEAT CLAMP CLAMP_TO_EDGE CLAMP_TO_BORDER MIRRORED_REPEAT")
            self.maybe(0.7, f"glTexParameteri({target}, GL_TEXTURE_WRAP_{axis}, {wrap})")
        self.maybe(0.3, f"glTexParameterfv({target}, GL_TEXTURE_BORDER_COLOR, {self.vec(4)})")
        modes = "MODULATE REPLACE BLEND ADD" + " DECAL" * (inner in (3, 4, "GL_RGB", "GL_RGBA"))
        self(f"glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, {self.enum(modes)})")
        self(f"glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, {self.vec(4)})")


def lighting(c):
    c("glEnable(GL_DEPTH_TEST)", "glEnable(GL_LIGHTING)")
    indices = c.sample(range(8), c.choice([1, 2, 3, 8]))
    share = round(len(indices) ** -0.7, 2)
    c.light(indices[0], share)  # set before the camera, so it moves with the eye
    c.camera()
    for index in indices[1:]:
        c.light(index, share)
    c.material()
    c.maybe(0.4, f"glLightModelfv(GL_LIGHT_MODEL_AMBIENT, {c.vec(4, 0, 0.5)})")
    c.maybe(0.4, "glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, 1)")
    c.maybe(0.4, "glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1)")
    c.maybe(0.2, "glShadeModel(GL_FLAT)")
    c.maybe(0.6, "glEnable(GL_NORMALIZE)")
    each = "lambda s, t: glColor4f(s, t, 1 - s, 1)"
    face = c.enum("FRONT BACK FRONT_AND_BACK")
    if not c.maybe(0.3, f"glColorMaterial({face}, {c.enum(TERMS)})", "glEnable(GL_COLOR_MATERIAL)"):  # noqa: SIM102
        if c.random() < 0.25:
            each = f"lambda s, t: glMaterialfv({face}, GL_DIFFUSE, (s, 0.3, t, 1))"
    c.turn()
    c.maybe(0.4, f"glScalef{c.vec(3, 0.6, 1.3)}")
    c.maybe(0.15, "glScalef(-1, 1, 1)")
    c(f"bowl({each})")


def polygons(c):
    c.camera()
    c.maybe(0.5, "glShadeModel(GL_FLAT)")
    c.maybe(0.3, "glFrontFace(GL_CW)")
    c.maybe(0.5, "glEnable(GL_CULL_FACE)", f"glCullFace({c.enum('FRONT BACK')})")
    c.maybe(0.15, "glEnable(GL_POLYGON_STIPPLE)", "glPolygonStipple(texels(3, 128))")
    c.maybe(0.3, f"glViewport({c.randint(-30, 30)}, {c.randint(-30, 30)}, 140, 90)")
    for _ in range(3):
        c("glPushMatrix()", f"glTranslatef{c.vec(3, -0.7, 0.7)}")
        c.turn()
        c.primitive(c.enum(FILLED))
        c("glPopMatrix()")


def depth(c):
    c.camera()
    c("glEnable(GL_DEPTH_TEST)", "reads = 'color depth'")
    c.maybe(0.3, f"glClearDepth({c.num(0.4, 1)})", "glClear(GL_DEPTH_BUFFER_BIT)")
    c.maybe(0.3, f"glDepthRange{c.vec(2)}")
    c.triangles(3)
    c.maybe(0.6, f"glDepthFunc({c.enum(FUNCS)})")
    c.maybe(0.3, "glDepthMask(False)")
    c.maybe(0.15, "glDisable(GL_DEPTH_TEST)")
    c.maybe(0.4, "glEnable(GL_POLYGON_OFFSET_FILL)", f"glPolygonOffset({c.num(-9, 9)}, {c.num(-9, 9)})")
    c.triangles(3)


def outlines(c):
    c.camera()
    c.turn(60)
    sign, mode = c.choice([1, -1]), c.enum("LINE POINT")
    c("glEnable(GL_DEPTH_TEST)", f"glLineWidth({c.choice([1, 1, 3])})", "glPointSize(5)")
    c(f"glPolygonOffset({4 * sign}, {40 * sign})", *["glEnable(GL_POLYGON_OFFSET_FILL)"] * (sign > 0))
    shape = c.enum(FILLED)
    c.maybe(0.7, "glColorMask(False, False, False, False)")
    c.primitive(shape)
    c("glColorMask(True, True, True, True)", "glEnable(GL_LIGHTING)")
    c(f"glMaterialfv(GL_FRONT, GL_EMISSION, {c.vec(4, 0.7, 1)})")
    c(f"glPolygonMode({c.enum('FRONT FRONT_AND_BACK')}, {mode})")
    if sign < 0:  # not earlier: Mesa 22.3 ignores this offset if it was already on for a filled polygon
        c(f"glEnable(GL_POLYGON_OFFSET_{mode[3:]})")
    c.primitive(shape)


def blending(c):
    c.camera()
    c("reads = 'color alpha'", f"glClearColor{c.vec(4)}", "glClear(GL_COLOR_BUFFER_BIT)")
    c.triangles(2)
    c("glEnable(GL_BLEND)", f"glBlendColor{c.vec(4)}")
    c(f"glBlendFunc({c.enum(FACTORS + ' SRC_ALPHA_SATURATE')}, {c.enum(FACTORS)})")
    c.maybe(0.2, f"glBlendFuncSeparate({', '.join(c.enum(FACTORS) for _ in range(4))})")
    c.maybe(0.3, f"glBlendEquation({c.enum('FUNC_SUBTRACT FUNC_REVERSE_SUBTRACT MIN MAX')})")
    c.maybe(0.3, "glEnable(GL_ALPHA_TEST)", f"glAlphaFunc({c.enum('LESS GREATER GEQUAL')}, {c.num(0.3, 0.7)})")
    c.maybe(0.2, f"glColorMask{tuple(c.random() < 0.6 for _ in range(4))}")
    if c.maybe(0.3, "glEnable(GL_SCISSOR_TEST)", f"glScissor({c.randint(-9, 50)}, 20, 70, 150)"):
        c.maybe(0.5, f"glClearColor{c.vec(4)}", "glClear(GL_COLOR_BUFFER_BIT)")
    c.triangles(3)


def stencil(c):
    c.camera()
    c("reads = 'color stencil'", "glEnable(GL_STENCIL_TEST)", "glEnable(GL_DEPTH_TEST)")
    c(f"glClearStencil({c.randint(0, 3)})", "glClear(GL_STENCIL_BUFFER_BIT)")
    for step in range(3):
        func = c.enum(FUNCS) if step else "GL_ALWAYS"
        c(f"glStencilFunc({func}, {c.randint(0, 3)}, {c.choice([255, 255, 1])})")
        c(f"glStencilOp({', '.join(c.enum('KEEP ZERO REPLACE INCR DECR INVERT INCR_WRAP') for _ in range(3))})")
        c.maybe(0.2, f"glStencilMask({c.randint(1, 3)})")
        c.triangles(2)


def fog_and_clipping(c):
    c.camera()
    c("glEnable(GL_DEPTH_TEST)")
    if c.maybe(0.7, "glEnable(GL_FOG)", f"glFogi(GL_FOG_MODE, {c.enum('LINEAR EXP EXP2')})"):
        c(f"glFogfv(GL_FOG_COLOR, {c.vec(4)})", f"glFogf(GL_FOG_DENSITY, {c.num(0.1, 0.4)})")
        c(f"glFogf(GL_FOG_START, {c.num(1, 3)})", f"glFogf(GL_FOG_END, {c.num(4, 6)})")
    for plane in c.sample(range(6), c.randint(0, 3)):
        c(f"glClipPlane(GL_CLIP_PLANE{plane}, {(*c.vec(3, -1, 1), c.num(0.2, 0.8))})")
        c(f"glEnable(GL_CLIP_PLANE{plane})")
        c.turn()
    c.maybe(0.3, "glTranslatef(0, 0, 2)")
    c.triangles(5)


def textures(c):
    c.camera()
    c("reads = 'color alpha'", "glEnable(GL_DEPTH_TEST)", f"glColor4f{c.vec(4, 0.3, 1)}")
    c.texture(c.choice([1, 2, 2, 2, 3]))
    c.maybe(0.3, "glMatrixMode(GL_TEXTURE)", f"glRotatef({c.num(0, 90)}, 0, 0, 1)", "glMatrixMode(GL_MODELVIEW)")
    if c.random() < 0.3:
        mode = c.enum("OBJECT_LINEAR EYE_LINEAR SPHERE_MAP")
        for axis in "ST":
            c(f"glTexGeni(GL_{axis}, GL_TEXTURE_GEN_MODE, {mode})", f"glEnable(GL_TEXTURE_GEN_{axis})")
    if c.maybe(0.2, "glActiveTexture(GL_TEXTURE1)"):
        c.texture()
        if c.maybe(0.5, "glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE)"):
            c(f"glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, {c.enum('ADD_SIGNED INTERPOLATE SUBTRACT DOT3_RGB')})")
    if c.maybe(0.3, "glEnable(GL_LIGHTING)", "glEnable(GL_LIGHT0)"):
        c.material()
        c.maybe(0.5, "glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR)")
    c.turn(70)
    c("bowl(lambda s, t: (glTexCoord3f(s * 2 - 0.5, t * 2 - 0.5, s * t), glMultiTexCoord2f(GL_TEXTURE1, t, s)))")


def mipmaps(c):
    c.camera()
    c("glBindTexture(GL_TEXTURE_2D, glGenTextures(1))", "glEnable(GL_TEXTURE_2D)")
    for level in range(7 - c.choice([0, 0, 0, 0, 1])):  # a chain cut short turns texturing off
        side, texel = 64 >> level, tuple(40 * level + c.randint(0, 15) for _ in range(3))
        c(
            f"glTexImage2D(GL_TEXTURE_2D, {level}, GL_RGB, {side}, {side}, 0, GL_RGBA, GL_UNSIGNED_BYTE, "
            f"bytes({(*texel, 255)}) * {side * side})"
        )
    least = c.enum("NEAREST_MIPMAP_LINEAR LINEAR_MIPMAP_LINEAR LINEAR_MIPMAP_NEAREST LINEAR")
    c.maybe(0.8, f"glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, {least})")
    c(f"glRotatef({c.num(-65, -20)}, 1, 0, 0)", "glBegin(GL_QUADS)", "for x, y in (-1, -1), (1, -1), (1, 1), (-1, 1):")
    c(f"    glTexCoord2f(x * {c.num(1, 5)}, y * 2); glVertex2f(x, y)", "glEnd()")


def points(c):
    c("gluOrtho2D(0, SIZE, 0, SIZE)", f"glPointSize({c.choice([1, 1, 2, 3, 4, 7])})", "glBegin(GL_POINTS)")
    whole = c.random() < 0.5
    for _ in range(30):
        place = (c.randint(5, 120), c.randint(5, 120)) if whole else c.vec(2, 5, 120)
        c(f"glColor3f{c.vec(3, 0.3, 1)}; glVertex2f{place}")
    c("glEnd()")


def lines(c):
    c.camera()
    c(f"glLineWidth({c.choice([1, 1, 2, 3, 5])})")
    c.maybe(0.3, "glShadeModel(GL_FLAT)")
    c.maybe(0.3, "glEnable(GL_LINE_STIPPLE)", f"glLineStipple({c.randint(1, 3)}, {c.choice([0x00FF, 0x0F0F, 0x1C47])})")
    c.maybe(0.2, "glTranslatef(0, 0, 2)")
    c(f"glBegin({c.enum('LINES LINE_STRIP LINE_LOOP')})")
    for _ in range(6):
        c(f"glColor3f{c.vec(3, 0.3, 1)}; glVertex3f{c.vec(3, -1.2, 1.2)}")
    c("glEnd()")


def pixels(c):
    c.triangles(2)
    width, height = c.randint(9, 40), c.randint(9, 40)
    c(
        "gluOrtho2D(0, SIZE, 0, SIZE)",
        f"glColor3f{c.vec(3)}",
        f"glRasterPos2f({c.randint(20, 70)}.25, {c.randint(40, 70)}.25)",
    )
    c(f"glColor3f{c.vec(3)}")  # a bitmap keeps the colour from when the position was set
    c.maybe(0.4, f"glPixelZoom({c.choice([1, 2, -1])}, {c.choice([2, 3, -1])})")
    c.maybe(0.3, "glEnable(GL_BLEND)", "glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)")
    c.maybe(0.2, f"glPixelTransferf({c.enum('RED_SCALE GREEN_BIAS BLUE_SCALE')}, {c.num(0.2, 0.8)})")
    data = f"texels(5, {width * height * 8})"
    c(
        c.choice(
            [
                f"glDrawPixels({width}, {height}, {c.enum('RGB RGBA BGR LUMINANCE LUMINANCE_ALPHA RED')}, "
                f"GL_UNSIGNED_BYTE, {data})",
                f"glCopyPixels(30, 30, {width}, {height}, GL_COLOR)",
                f"for _ in range(2): glBitmap({width}, {height}, 2, 1, {width + 3}, -4, {data})",
            ]
        )
    )
    c("glPixelTransferf(GL_RED_SCALE, 1); glPixelTransferf(GL_GREEN_BIAS, 0); glPixelTransferf(GL_BLUE_SCALE, 1)")


def lists_and_arrays(c):
    c.camera()
    c("glEnable(GL_DEPTH_TEST)", f"corners = np.array({[c.vec(3, -0.7, 0.7) for _ in range(6)]}, '{c.choice('fd')}')")
    kind = "GL_FLOAT if corners.itemsize == 4 else GL_DOUBLE"
    c("glEnableClientState(GL_VERTEX_ARRAY)")
    if c.maybe(0.4, "glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1))"):
        c("glBufferData(GL_ARRAY_BUFFER, corners, GL_STATIC_DRAW)", f"glVertexPointer(3, {kind}, 0, None)")
        c("glBindBuffer(GL_ARRAY_BUFFER, 0)")
    else:
        c(f"glVertexPointer(3, {kind}, 0, corners)")
    c.maybe(0.4, "glEnableClientState(GL_COLOR_ARRAY)", "glColorPointer(4, GL_UNSIGNED_BYTE, 0, texels(7, 24))")
    draw = c.choice(
        [
            f"glDrawArrays({c.enum('TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN')}, 0, 6)",
            f"glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_SHORT, {c.sample(range(6), 6)})",
            "glBegin(GL_TRIANGLES); [glArrayElement(i) for i in range(6)]; glEnd()",
        ]
    )
    c("inner, outer = glGenLists(1), glGenLists(1)", "glNewList(inner, GL_COMPILE)", draw, "glEndList()")
    c(f"glNewList(outer, {c.enum('COMPILE COMPILE_AND_EXECUTE')})", "glCallList(inner)")
    c.turn()
    c.maybe(0.5, "glShadeModel(GL_FLAT)")
    c("glEndList()")
    for _ in range(3):
        c(f"glColor3f{c.vec(3, 0.2, 1)}", f"glTranslatef{c.vec(3, -0.4, 0.4)}", c.choice(["glCallList(outer)", draw]))
        c.maybe(0.5, "corners *= -0.9")  # lists and finished draws keep the old values


def shapes(c):
    c.camera()
    c("glEnable(GL_DEPTH_TEST)", "glEnable(GL_LIGHTING)", "glEnable(GL_LIGHT0)", "glEnable(GL_NORMALIZE)")
    c.turn()
    a, b = c.randint(5, 16), c.randint(3, 12)
    glut = c.choice(
        [
            f"Sphere(1, {a}, {b})",
            "Cube(1.3)",
            f"Cone(0.8, 1.3, {a}, {b})",
            f"Torus(0.3, 0.8, {a}, {b})",
            "Teapot(0.8)",
            "Octahedron()",
            "Tetrahedron()",
            "Icosahedron()",
            "Dodecahedron()",
            f"Cylinder(0.6, 1, {a}, {b})",
        ]
    )
    glu = c.choice(
        [
            f"Sphere(q, 1, {a}, {b})",
            f"Cylinder(q, 0.8, 0.3, 1, {a}, {b})",
            f"Disk(q, 0.3, 1, {a}, {b})",
            f"PartialDisk(q, 0, 1, {a}, {b}, 20, 200)",
        ]
    )
    if not c.maybe(0.65, f"glut{c.choice(['Solid', 'Solid', 'Wire'])}{glut}"):
        c("q = gluNewQuadric()", f"gluQuadricDrawStyle(q, {c.enum('FILL FILL FILL LINE', 'GLU_')})")
        c.maybe(0.3, "gluQuadricOrientation(q, GLU_INSIDE)")
        c("glu" + glu)


def text(c):
    words = "".join(c.choices("ABCGQRWabcgjkqy0123456789:%", k=9))
    c("gluOrtho2D(0, SIZE, 0, SIZE)", f"glColor3f{c.vec(3, 0.4, 1)}", "glRasterPos2f(4.25, 60.25)")
    font = c.enum(
        "8_BY_13 9_BY_15 TIMES_ROMAN_10 TIMES_ROMAN_24 HELVETICA_10 HELVETICA_12 HELVETICA_18", "GLUT_BITMAP_"
    )
    if not c.maybe(0.75, f"for ch in {words!r}: glutBitmapCharacter({font}, ord(ch))"):
        c("glTranslatef(3, 50, 0); glScalef(0.2, 0.2, 1)")
        c(f"for ch in {words!r}: glutStrokeCharacter({c.enum('ROMAN MONO_ROMAN', 'GLUT_STROKE_')}, ord(ch))")


# The best grade asked of each group. GL lets lines, mip levels and shape tessellations vary a little.
GROUPS = {
    lighting: SAME,
    polygons: SAME,
    depth: SAME,
    outlines: CLOSE,
    blending: SAME,
    stencil: SAME,
    fog_and_clipping: SAME,
    textures: SAME,
    mipmaps: CLOSE,
    points: SAME,
    lines: CLOSE,
    pixels: SAME,
    lists_and_arrays: SAME,
    shapes: CLOSE,
    text: CLOSE,
}


def generate(seed, count, only=()):
    """Yield (name, source, best grade asked)."""
    for group, asked in GROUPS.items():
        if not only or group.__name__ in only:
            for index in range(count):
                name = f"{group.__name__}-{seed}-{index}"
                case = Case(name)
                group(case)
                yield name, "\n".join(case.lines) + "\n", asked


HELPERS = """
texels = noise
def bowl(at_vertex, steps=14):
    for row in range(steps):
        glBegin(GL_TRIANGLE_STRIP)
        for column in range(steps + 1):
            for t in (row / steps, (row + 1) / steps):
                up, around = (0.05 + 0.65 * t) * math.pi, 1.7 * math.pi * column / steps
                point = (math.sin(up) * math.cos(around), math.sin(up) * math.sin(around), math.cos(up))
                at_vertex(column / steps, t); glNormal3f(*point); glVertex3f(*point)
        glEnd()
"""
