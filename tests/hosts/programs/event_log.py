"""Prints each GLUT callback. It has a red window, a green subwindow, and a menu on the right button."""

from OpenGL.GL import *
from OpenGL.GLUT import *

names = {}


def logger(name, with_modifiers=False):
    return lambda *values: print(names[glutGetWindow()], name, *values, *[glutGetModifiers()] * with_modifiers)


def set_up(name, color):
    names[glutGetWindow()] = name
    glClearColor(*color, 1)
    glutDisplayFunc(lambda: (glClear(GL_COLOR_BUFFER_BIT), glFlush()))
    for kind in ("Keyboard", "KeyboardUp", "Special", "SpecialUp", "Mouse"):
        globals()[f"glut{kind}Func"](logger(kind, True))
    for kind in ("Reshape", "Motion", "PassiveMotion", "Entry", "Visibility", "Close"):
        globals()[f"glut{kind}Func"](logger(kind))


def chosen(value):
    print("chose", value, "over", list(glReadPixels(30, 160, 1, 1, GL_RGB, GL_UNSIGNED_BYTE)))
    if value == 3:
        glutFullScreenToggle()


glutInit()
glutInitWindowSize(300, 200)
top = glutCreateWindow(b"events")
set_up("top", (1, 0, 0))
glutMenuStatusFunc(logger("MenuStatus"))
inner = glutCreateMenu(chosen)
glutAddMenuEntry("two", 2)
glutCreateMenu(chosen)
glutAddMenuEntry(b"one", 1)
glutAddSubMenu("more", inner)
glutAddMenuEntry("full screen", 3)
glutAttachMenu(GLUT_RIGHT_BUTTON)
glutCreateSubWindow(top, 200, 100, 80, 80)
set_up("sub", (0, 1, 0))
glutMouseWheelFunc(logger("MouseWheel"))
glutSetCursor(GLUT_CURSOR_CROSSHAIR)
glutMainLoop()
