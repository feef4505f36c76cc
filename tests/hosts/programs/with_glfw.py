import lit_scene
from glfw.GLFW import *
from lit_scene import view


def on_key(window, key, scancode, action, mods):
    view["warm"] ^= key == GLFW_KEY_L and action == GLFW_PRESS


def on_move(window, x, y):
    if glfwGetMouseButton(window, GLFW_MOUSE_BUTTON_LEFT):
        view["angle"] = x


if not glfwInit():
    raise SystemExit("no glfw")
window = glfwCreateWindow(160, 120, "hosted", None, None)
glfwMakeContextCurrent(window)
glfwSwapInterval(1)
glfwSetKeyCallback(window, on_key)
glfwSetCursorPosCallback(window, on_move)
glfwSetFramebufferSizeCallback(window, lambda window, width, height: lit_scene.resize(width, height))
lit_scene.resize(160, 120)
while not glfwWindowShouldClose(window):
    lit_scene.draw()
    glfwSwapBuffers(window)
    glfwWaitEvents()
glfwTerminate()
