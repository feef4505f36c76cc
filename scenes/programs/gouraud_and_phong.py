"""OpenGL's lighting written as shaders, at the vertices (Gouraud) and at the fragments (Phong).

The keys f, g and p choose fixed function, Gouraud and Phong. Escape quits.
"""

import sys

from OpenGL.GL import *
from OpenGL.GL.shaders import compileProgram, compileShader
from OpenGL.GLU import *
from OpenGL.GLUT import *

# The equation of fixed function, for one light that is infinitely far away. Both shadings call it.
LIGHTING = """
#version 120
vec4 lit(vec3 normal) {
    float facing = dot(normal, normalize(gl_LightSource[0].position.xyz));
    float highlight = pow(max(dot(normal, gl_LightSource[0].halfVector.xyz), 0.0), gl_FrontMaterial.shininess);
    vec4 color = gl_FrontLightModelProduct.sceneColor + gl_FrontLightProduct[0].ambient;
    if (facing > 0.0)
        color += facing * gl_FrontLightProduct[0].diffuse + highlight * gl_FrontLightProduct[0].specular;
    return vec4(color.rgb, gl_FrontMaterial.diffuse.a);
}
"""
GOURAUD = (
    """
    void main() {
        gl_Position = ftransform();
        gl_FrontColor = lit(normalize(gl_NormalMatrix * gl_Normal));  // colours are interpolated
    }
    """,
    """
    void main() { gl_FragColor = gl_Color; }
    """,
)
PHONG = (
    """
    varying vec3 normal;
    void main() {
        gl_Position = ftransform();
        normal = gl_NormalMatrix * gl_Normal;  // normals are interpolated
    }
    """,
    """
    varying vec3 normal;
    void main() { gl_FragColor = lit(normalize(normal)); }
    """,
)
programs = {b"f": 0}


def build(vertex, fragment):
    return compileProgram(
        compileShader(LIGHTING + vertex, GL_VERTEX_SHADER), compileShader(LIGHTING + fragment, GL_FRAGMENT_SHADER)
    )


def set_up():
    glClearColor(0.08, 0.09, 0.12, 1)
    glEnable(GL_DEPTH_TEST)
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    glLightfv(GL_LIGHT0, GL_POSITION, (-0.6, 0.7, 0.8, 0))
    glMaterialfv(GL_FRONT, GL_AMBIENT, (0.3, 0.45, 0.9, 1))
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (0.12, 0.38, 0.75, 1))
    glMaterialfv(GL_FRONT, GL_SPECULAR, (0.8, 0.75, 0.6, 1))
    glMaterialf(GL_FRONT, GL_SHININESS, 70)
    programs[b"g"], programs[b"p"] = build(*GOURAUD), build(*PHONG)
    glUseProgram(programs[b"p"])


def display():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glLoadIdentity()
    gluLookAt(0, 0, 4.5, 0, 0, 0, 0, 1, 0)
    glRotatef(-70, 1, 0, 0)
    glutSolidSphere(1, 40, 24)
    glutSwapBuffers()


def reshape(width, height):
    glViewport(0, 0, width, height)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPerspective(32, width / max(height, 1), 1, 20)
    glMatrixMode(GL_MODELVIEW)


def keyboard(key, x, y):
    if key == b"\x1b":
        glutLeaveMainLoop()
    elif key in programs:
        glUseProgram(programs[key])
        glutPostRedisplay()


glutInit(sys.argv)
glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH)
glutInitWindowSize(640, 480)
glutCreateWindow(b"Gouraud and Phong shaders")
set_up()
glutDisplayFunc(display)
glutReshapeFunc(reshape)
glutKeyboardFunc(keyboard)
glutMainLoop()
