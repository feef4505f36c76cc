"""What snippets with shaders share. It is source text, since it also runs on Mesa."""

import textwrap

_PRELUDE = '''
import ctypes

def program(vertex, fragment, version=330, **locations):
    """Links and uses a program. A stage that is None is left to fixed function."""
    name = glCreateProgram()
    for kind, source in ((GL_VERTEX_SHADER, vertex), (GL_FRAGMENT_SHADER, fragment)):
        if source is not None:
            shader = glCreateShader(kind)
            glShaderSource(shader, f"#version {version}\\n{source}")
            glCompileShader(shader)
            assert glGetShaderiv(shader, GL_COMPILE_STATUS), glGetShaderInfoLog(shader)
            glAttachShader(name, shader)
    for attribute, location in locations.items():
        glBindAttribLocation(name, location, attribute)
    glLinkProgram(name)
    assert glGetProgramiv(name, GL_LINK_STATUS), glGetProgramInfoLog(name)
    glUseProgram(name)
    return name

def at(name):
    return glGetUniformLocation(glGetIntegerv(GL_CURRENT_PROGRAM), name)

def buffer(data, dtype="f4", target=GL_ARRAY_BUFFER):
    name = glGenBuffers(1)
    glBindBuffer(target, name)
    glBufferData(target, np.array(data, dtype), GL_STATIC_DRAW)
    return name

def attribute(location, rows, divisor=0):
    name = buffer(rows)
    glVertexAttribPointer(location, len(rows[0]), GL_FLOAT, False, 0, None)
    glEnableVertexAttribArray(location)
    glVertexAttribDivisor(location, divisor)
    return name

SQUARE = [(-0.8, -0.8), (0.8, -0.8), (-0.8, 0.8), (0.8, 0.8)]
COLORS = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0)]
PASS_ON = """layout(location = 0) in vec4 p; layout(location = 1) in vec4 c; out vec4 v;
    void main() { gl_Position = p; v = c; }"""
SHOW = "in vec4 v; out vec4 color; void main() { color = v; }"

def colored_square():
    attribute(0, SQUARE)
    attribute(1, COLORS)
'''


def with_helpers(source):
    return _PRELUDE + textwrap.dedent(source)
