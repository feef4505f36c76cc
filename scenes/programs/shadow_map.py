"""Shadows from a depth texture, in a core OpenGL 3.3 context. Escape quits.

The scene is drawn twice: from the light into a framebuffer object, and then from the eye, where each fragment compares
its depth with what the light saw.
"""

import ctypes
import sys

import numpy as np
from OpenGL.GL import *
from OpenGL.GL.shaders import compileProgram, compileShader
from OpenGL.GLUT import *

VERTEX = """#version 330 core
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
uniform mat4 to_clip, to_light;
uniform vec3 centre, size;
out vec3 world_normal, in_map;
void main() {
    vec4 world = vec4(centre + size * position, 1.0);
    gl_Position = to_clip * world;
    in_map = (to_light * world).xyz * 0.5 + 0.5;
    world_normal = normal;
}
"""
DEPTH_ONLY = """#version 330 core
void main() {}
"""
SHADOWED = """#version 330 core
uniform sampler2DShadow depths;
uniform vec3 sun, paint;
in vec3 world_normal, in_map;
out vec4 color;
void main() {
    float reached = texture(depths, in_map);  // 1 where nothing is nearer to the light
    color = vec4(paint * (0.3 + 0.75 * reached * max(dot(world_normal, normalize(sun)), 0.0)), 1.0);
}
"""
MAP_SIDE, SUN, EYE = 1024, (-3.0, 5.0, 2.0), (4.5, 4.0, 7.0)
BOXES = [  # centre, half size, colour
    ((0, -0.1, 0), (3, 0.1, 3), (0.8, 0.8, 0.75)),
    ((-0.9, 1.0, 0), (0.35, 1.0, 0.35), (0.85, 0.3, 0.2)),
    ((0.9, 0.4, -0.8), (0.7, 0.4, 0.7), (0.2, 0.5, 0.85)),
    ((0.2, 1.1, 1.5), (0.6, 0.06, 0.4), (0.9, 0.75, 0.2)),
]


def looking_from(eye):
    back = np.divide(eye, np.linalg.norm(eye))
    right = np.cross((0, 1, 0), back)
    right /= np.linalg.norm(right)
    view = np.identity(4)
    view[:3, :3] = right, np.cross(back, right), back
    view[2, 3] = -np.linalg.norm(eye)
    return view


def perspective(zoom, aspect, near, far):
    depth = (0, 0, (near + far) / (near - far), 2 * near * far / (near - far))
    return np.array([(zoom / aspect, 0, 0, 0), (0, zoom, 0, 0), depth, (0, 0, -1, 0)])


def bind_cube():
    rows = []
    for axis in range(3):
        for side in (-1, 1):
            for u, v in ((-1, -1), (1, -1), (1, 1), (-1, -1), (1, 1), (-1, 1)):
                rows.append([*np.roll((side, u, v), axis), *np.roll((side, 0, 0), axis)])
    glBindVertexArray(glGenVertexArrays(1))
    glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1))
    glBufferData(GL_ARRAY_BUFFER, np.array(rows, np.float32), GL_STATIC_DRAW)
    for location in (0, 1):
        glVertexAttribPointer(location, 3, GL_FLOAT, GL_FALSE, 24, ctypes.c_void_p(12 * location))
        glEnableVertexAttribArray(location)


def make_shadow_map():
    texture, framebuffer = glGenTextures(1), glGenFramebuffers(1)
    glBindTexture(GL_TEXTURE_2D, texture)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, MAP_SIDE, MAP_SIDE, 0, GL_DEPTH_COMPONENT, GL_FLOAT, None)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE)
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer)
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, texture, 0)
    glDrawBuffer(GL_NONE)
    glReadBuffer(GL_NONE)
    assert glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE
    return framebuffer


def draw_boxes(program, to_clip, to_light):
    glUseProgram(program)
    glUniformMatrix4fv(glGetUniformLocation(program, "to_clip"), 1, GL_TRUE, to_clip)
    glUniformMatrix4fv(glGetUniformLocation(program, "to_light"), 1, GL_TRUE, to_light)
    glUniform3f(glGetUniformLocation(program, "sun"), *SUN)
    for box in BOXES:
        for name, value in zip(("centre", "size", "paint"), box):
            glUniform3f(glGetUniformLocation(program, name), *value)
        glDrawArrays(GL_TRIANGLES, 0, 36)


def display():
    to_light = np.diag([1 / 4.5, 1 / 4.5, -1 / 12, 1]) @ looking_from(SUN)
    glBindFramebuffer(GL_FRAMEBUFFER, shadow_map)
    glViewport(0, 0, MAP_SIDE, MAP_SIDE)
    glClear(GL_DEPTH_BUFFER_BIT)
    glEnable(GL_POLYGON_OFFSET_FILL)  # or lit faces would shadow themselves
    draw_boxes(depth_only, to_light, to_light)
    glDisable(GL_POLYGON_OFFSET_FILL)

    width, height = glutGet(GLUT_WINDOW_WIDTH), glutGet(GLUT_WINDOW_HEIGHT)
    glBindFramebuffer(GL_FRAMEBUFFER, 0)
    glViewport(0, 0, width, height)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    draw_boxes(shadowed, perspective(2.7, width / max(height, 1), 1, 30) @ looking_from(EYE), to_light)
    glutSwapBuffers()


def keyboard(key, x, y):
    if key == b"\x1b":
        glutLeaveMainLoop()


glutInit(sys.argv)
glutInitContextVersion(3, 3)
glutInitContextProfile(GLUT_CORE_PROFILE)
glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH)
glutInitWindowSize(640, 480)
glutCreateWindow(b"Shadow map")
bind_cube()
shadow_map = make_shadow_map()
depth_only, shadowed = (
    compileProgram(compileShader(VERTEX, GL_VERTEX_SHADER), compileShader(fragment, GL_FRAGMENT_SHADER))
    for fragment in (DEPTH_ONLY, SHADOWED)
)
glEnable(GL_DEPTH_TEST)
glPolygonOffset(2.5, 8)
glClearColor(0.08, 0.09, 0.12, 1)
glutDisplayFunc(display)
glutKeyboardFunc(keyboard)
glutMainLoop()
