"""GLUT without a display."""

from typing import Any

from ...opengl.context import Context, Visual
from ...opengl.enums import GLUT
from ...opengl.registry import FUNCTIONS, export
from ...state.look import Look

state: dict[Any, Any] = {GLUT.INIT_DISPLAY_MODE: 0, GLUT.WINDOW_WIDTH: 300, GLUT.WINDOW_HEIGHT: 300, "look": Look()}


@export()
def glutInitDisplayMode(mode: int) -> None:
    state[GLUT.INIT_DISPLAY_MODE] = mode


@export()
def glutInitWindowSize(width: int, height: int) -> None:
    state[GLUT.WINDOW_WIDTH], state[GLUT.WINDOW_HEIGHT] = width, height


@export()
def glutGet(what: int) -> int:
    return state.get(what, 0)


@export()
def glutCreateWindow(title: Any) -> int:
    mode = state[GLUT.INIT_DISPLAY_MODE]
    visual = Visual(bool(mode & GLUT.DOUBLE), bool(mode & GLUT.ALPHA))
    Context((state[GLUT.WINDOW_WIDTH], state[GLUT.WINDOW_HEIGHT]), visual, state["look"]).make_current()
    return 1


for _name in "Init InitWindowPosition MainLoopEvent DisplayFunc KeyboardFunc SpecialFunc MouseFunc MotionFunc PostRedisplay".split():
    FUNCTIONS[f"glut{_name}"] = lambda *arguments: None
