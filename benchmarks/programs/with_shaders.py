"""Workloads with GLSL programs, vertex array objects and a framebuffer object."""

import math

import numpy as np
from common import HEIGHT, PLACES, SCALE, WIDTH, sphere
from OpenGL.GL import *

PLACING = """
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 offset;
uniform mat4 model;
out vec3 normal, place;
void main() {
    normal = mat3(model) * position;
    place = (model * vec4(position, 1)).xyz + offset;
    gl_Position = vec4(place / vec3(1.4, 1.05, -5), 1);
}"""
LIGHTING = """
uniform vec3 paint;
in vec3 normal, place;
out vec4 color;
vec3 lit_by(vec3 light) {
    vec3 n = normalize(normal), to_light = normalize(light - place);
    return paint * max(dot(n, to_light), 0.) * .5 + pow(max(dot(n, normalize(to_light + vec3(0, 0, 1))), 0.), 40.);
}
void main() { color = vec4(.1 + lit_by(vec3(2, 2, 3)) + lit_by(vec3(-2, 1, 3)), 1); }"""
COVERING = """
out vec2 at;
void main() { at = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.; gl_Position = vec4(at * 2. - 1., 0, 1); }"""
BLURRING = """
uniform sampler2D picture;
in vec2 at;
out vec4 color;
void main() {
    color = vec4(0);
    for (int n = -2; n <= 2; n++) color += texture(picture, at + vec2(n, 0) / 512.) / 5.;
}"""


def program(vertex, fragment):
    name = glCreateProgram()
    for kind, source in ((GL_VERTEX_SHADER, vertex), (GL_FRAGMENT_SHADER, fragment)):
        shader = glCreateShader(kind)
        glShaderSource(shader, "#version 330" + source)
        glCompileShader(shader)
        glAttachShader(name, shader)
    glLinkProgram(name)
    glUseProgram(name)
    return name


def attribute(index, data):
    glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1))
    glBufferData(GL_ARRAY_BUFFER, data, GL_STATIC_DRAW)
    glVertexAttribPointer(index, 3, GL_FLOAT, GL_FALSE, 0, None)
    glEnableVertexAttribArray(index)


def ball(steps):
    """A vertex array object, which is left bound, and its number of indices."""
    (points, corners), name = sphere(steps), glGenVertexArrays(1)
    glBindVertexArray(name)
    attribute(0, points)
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, glGenBuffers(1))
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, corners, GL_STATIC_DRAW)
    return name, len(corners)


def model(frame, size, x=0.0, y=0.0, z=0.0):
    cosine, sine = size * math.cos(frame / 9), size * math.sin(frame / 9)
    return np.array([cosine, sine, 0, 0, -sine, cosine, 0, 0, 0, 0, size, 0, x + frame * 0.01, y, z, 1], "f4")


def lit_balls(count, size, balls):
    name = program(PLACING, LIGHTING)
    where, paint = glGetUniformLocation(name, "model"), glGetUniformLocation(name, "paint")
    glEnable(GL_DEPTH_TEST)

    def draw(frame):
        glUseProgram(name)
        for index, (x, y, z) in enumerate(PLACES[:count]):
            array, length = balls[index % len(balls)]
            glUniformMatrix4fv(where, 1, GL_FALSE, model(frame, size, x, y, z))
            glUniform3f(paint, abs(x), abs(y), abs(z))
            glBindVertexArray(array)
            glDrawElements(GL_TRIANGLES, length, GL_UNSIGNED_INT, None)

    return draw


def uniforms():
    """500 small meshes of three kinds, each with its own uniforms."""
    return lit_balls(500 * SCALE, 0.03, [ball(steps) for steps in (3, 4, 5)])


def phong():
    """Ten spheres of 2,000 triangles, lit at each pixel."""
    return lit_balls(10 * SCALE, 0.3, [ball(32)])


def instances():
    """5,000 small meshes in one instanced draw."""
    name, (_, length) = program(PLACING, LIGHTING), ball(3)
    attribute(1, np.array(PLACES, "f4"))
    glVertexAttribDivisor(1, 1)
    glUniform3f(glGetUniformLocation(name, "paint"), 1, 0.6, 0.2)
    glEnable(GL_DEPTH_TEST)

    def draw(frame):
        glUniformMatrix4fv(glGetUniformLocation(name, "model"), 1, GL_FALSE, model(frame, 0.02))
        glDrawElementsInstanced(GL_TRIANGLES, length, GL_UNSIGNED_INT, None, len(PLACES))

    return draw


def blur():
    """The spheres of `phong`, drawn into a texture and then blurred."""
    scene, blurring = phong(), program(COVERING, BLURRING)
    texture, depths, framebuffer = glGenTextures(1), glGenRenderbuffers(1), glGenFramebuffers(1)
    glBindTexture(GL_TEXTURE_2D, texture)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, WIDTH, HEIGHT, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glBindRenderbuffer(GL_RENDERBUFFER, depths)
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, WIDTH, HEIGHT)
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer)
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0)
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depths)
    glBindFramebuffer(GL_FRAMEBUFFER, 0)

    def draw(frame):
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer)
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
        scene(frame)
        glBindFramebuffer(GL_FRAMEBUFFER, 0)
        glUseProgram(blurring)
        glDrawArrays(GL_TRIANGLES, 0, 3)

    return draw
