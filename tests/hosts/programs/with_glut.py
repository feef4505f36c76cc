import lit_scene
from lit_scene import view
from OpenGL.GLUT import *


def display():
    lit_scene.draw()
    glutSwapBuffers()


def keyboard(key, x, y):
    view["warm"] ^= key == b"l"
    glutPostRedisplay()


def motion(x, y):
    view["angle"] = x
    glutPostRedisplay()


glutInit(sys.argv)
glutInitDisplayMode(GLUT_DOUBLE | GLUT_DEPTH)
glutInitWindowSize(160, 120)
glutCreateWindow("hosted")
glutDisplayFunc(display)
glutReshapeFunc(lit_scene.resize)
glutKeyboardFunc(keyboard)
glutMotionFunc(motion)
glutMainLoop()
