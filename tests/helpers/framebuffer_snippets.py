"""What snippets with framebuffer objects share. It is source text, since it also runs on Mesa."""

import textwrap

from shader_snippets import with_helpers

_PRELUDE = '''
def texture(internal=GL_RGBA8, size=(64, 64), format=GL_RGBA, type=GL_FLOAT, data=None, filter=GL_NEAREST):
    name = glGenTextures(1)
    glBindTexture(GL_TEXTURE_2D, name)
    glTexImage2D(GL_TEXTURE_2D, 0, internal, *size, 0, format, type, data)
    filters(GL_TEXTURE_2D, filter)
    return name

def filters(target, minifying, magnifying=None):
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, minifying)
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, magnifying or minifying)

def renderbuffer(point, internal, size=(64, 64), samples=0):
    name = glGenRenderbuffers(1)
    glBindRenderbuffer(GL_RENDERBUFFER, name)
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, internal, *size)
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name)
    return name

def framebuffer(*textures, size=(64, 64)):
    name = glGenFramebuffers(1)
    glBindFramebuffer(GL_FRAMEBUFFER, name)
    for place, each in enumerate(textures):
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + place, GL_TEXTURE_2D, each, 0)
    glViewport(0, 0, *size)
    return name

def window():
    glBindFramebuffer(GL_FRAMEBUFFER, 0)
    glViewport(0, 0, SIZE, SIZE)
    glDisable(GL_DEPTH_TEST)

def crossing(blue=0.25):
    """Two triangles that pass through each other."""
    glClearColor(0.125, 0.25, blue, 0.75)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)
    glEnable(GL_DEPTH_TEST)
    glBegin(GL_TRIANGLES)
    for color, corners in (
        ((1, 0.5, 0, 0.5), ((-0.9, -0.8, -0.5), (0.9, -0.6, 0.5), (0.1, 0.9, 0))),
        ((0, 1, 0.5, 1), ((-0.9, 0.5, 0.6), (-0.2, -0.9, 0.1), (0.9, 0.4, -0.6))),
    ):
        glColor4f(*color)
        for corner in corners:
            glVertex3f(*corner)
    glEnd()
    glColor4f(1, 1, 1, 1)

def quad(box=(-1, -1, 1, 1), low=0, high=1, r=0):
    glBegin(GL_QUADS)
    for x, y in (0, 0), (1, 0), (1, 1), (0, 1):
        glTexCoord3f((low, high)[x], (low, high)[y], r)
        glVertex2f(box[2 * x], box[1 + 2 * y])
    glEnd()

def show(name, box=(-1, -1, 1, 1), target=GL_TEXTURE_2D, **where):
    glBindTexture(target, name)
    glEnable(target)
    quad(box, **where)
    glDisable(target)

def shade(declarations, color):
    """Uses a program whose fragments have this colour. `t` is the texture coordinate."""
    return program(
        "out vec3 t; void main() { gl_Position = gl_Vertex; t = gl_MultiTexCoord0.xyz; }",
        f"in vec3 t; out vec4 color; {declarations} void main() {{ color = vec4({color}); }}",
        "330 compatibility",
    )

def tile(n, side=4):
    left, bottom = 2 * (n % side) / side - 1, 2 * (n // side) / side - 1
    return left, bottom, left + 2 / side, bottom + 2 / side

def randoms(*shape):
    return np.random.default_rng(len(shape)).random(shape, "f4")
'''


def with_framebuffers(source):
    return with_helpers(_PRELUDE + textwrap.dedent(source))
