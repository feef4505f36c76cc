"""The functions that make, choose and arrange windows, and game mode."""

import re
from typing import Any

from ...opengl.base.enums import GLUT
from ...opengl.base.errors import GLUTError
from ...opengl.offscreen import offscreen_context
from .queries import screen
from .state import glut, public
from .window import Pair, Window, desktop


def _settings(*names: int) -> Any:
    return tuple(glut.settings[name] for name in names)


def _top_window(size: Pair, position: Pair, title: str) -> Window:
    on_screen = desktop() is not None
    window = Window(size, position)
    if on_screen:
        from .desktop import DesktopWindow

        window.native = DesktopWindow(window, title)
    return window


@public
def glutCreateWindow(title: str) -> int:
    size = _settings(GLUT.INIT_WINDOW_WIDTH, GLUT.INIT_WINDOW_HEIGHT)
    return _top_window(
        size if min(size) > 0 else (300, 300), _settings(GLUT.INIT_WINDOW_X, GLUT.INIT_WINDOW_Y), title
    ).number


@public
def glutCreateSubWindow(window: int, x: int, y: int, width: int, height: int) -> int:
    if window not in glut.windows:
        raise GLUTError(f"there is no window {window}")
    return Window((width, height), (x, y), parent=glut.windows[window]).number


@public
def glutDestroyWindow(window: int) -> None:
    if window in glut.windows:
        glut.windows[window].close()


@public
def glutSetWindow(window: int) -> None:
    if window in glut.windows:
        glut.windows[window].select()


@public
def glutGetWindow() -> int:
    return glut.window.number if glut.window else 0


@public
def glutSetWindowData(data: Any) -> None:
    glut.current().data = data


@public
def glutGetWindowData() -> Any:
    return glut.current().data


@public
def glutSwapBuffers() -> None:
    if glut.window is None and (context := offscreen_context()):
        context.swap()
    else:
        glut.current().swap()


@public
def glutPostRedisplay() -> None:
    glutPostWindowRedisplay(glutGetWindow())


@public
def glutPostWindowRedisplay(window: int) -> None:
    if window in glut.windows:
        glut.windows[window].needs_display = True
        glut.wake()


@public
def glutSetWindowTitle(title: str) -> None:
    if native := glut.current().native:
        native.set_title(title)


@public
def glutSetIconTitle(title: str) -> None:
    """Desktops today show the window's own title."""


def _arrange(window: Window, position: Pair | None = None, size: Pair | None = None) -> None:
    """Either also ends full screen."""
    if window.windowed is not None:
        position, size = position or window.windowed[0], size or window.windowed[1]
        window.windowed = None
    window.position = position or window.position
    size = size and (max(size[0], 1), max(size[1], 1))
    if size and size != (window.new_size or window.context.size):
        window.new_size = size
    if window.native is not None:
        window.native.arrange(position, size)
    else:
        window.refresh()


@public
def glutPositionWindow(x: int, y: int) -> None:
    _arrange(glut.current(), position=(x, y))


@public
def glutReshapeWindow(width: int, height: int) -> None:
    _arrange(glut.current(), size=(width, height))


def _fill_screen(window: Window, size: Pair | None = None) -> None:
    if window.parent is None and window.windowed is None:
        window.windowed = window.position, window.new_size or window.context.size
        window.new_size = size or screen()[:2]
        if window.native is not None:
            window.native.fill_screen(size)


@public
def glutFullScreen() -> None:
    _fill_screen(glut.current())


@public
def glutLeaveFullScreen() -> None:
    _arrange(glut.current())


@public
def glutFullScreenToggle() -> None:
    (_arrange if glut.current().windowed else _fill_screen)(glut.current())


def _set_shown(shown: bool, native_action: str) -> None:
    window = glut.current()
    window.shown = shown
    window.update_visibility()
    if window.native is not None:
        window.native.act(native_action)
    window.refresh()


@public
def glutShowWindow() -> None:
    _set_shown(True, "show_window")
    if native := glut.current().native:
        native.act("restore_window")


@public
def glutHideWindow() -> None:
    _set_shown(False, "hide_window")


@public
def glutIconifyWindow() -> None:
    if native := glut.current().native:
        native.act("iconify_window")


def _restack(on_top: bool) -> None:
    window = glut.current()
    if window.parent is not None:
        others = [each for each in window.parent.children if each is not window]
        window.parent.children = [*others, window] if on_top else [window, *others]
        window.refresh()
    elif window.native is not None and on_top:
        window.native.act("focus_window")


@public
def glutPopWindow() -> None:
    _restack(True)


@public
def glutPushWindow() -> None:
    _restack(False)


@public
def glutSetCursor(cursor: int) -> None:
    window = glut.current()
    window.cursor = cursor
    if window.root.native is not None:
        window.root.native.update_cursor()


@public
def glutWarpPointer(x: int, y: int) -> None:
    window = glut.current()
    left, top = window.local((0, 0))
    window.root.pointer = x - left, y - top
    if window.root.native is not None:
        window.root.native.warp(window.root.pointer)


@public
def glutIgnoreKeyRepeat(ignore: int) -> None:
    glut.current().ignores_repeat = bool(ignore)


@public
def glutSetKeyRepeat(repeatMode: int) -> None:
    glut.key_repeat = repeatMode != GLUT.KEY_REPEAT_OFF


@public
def glutGameModeString(string: str) -> None:
    """Of "640x480:32@60" only the size counts: the screen keeps its mode, and the picture is stretched."""
    match = re.match(r"\s*([1-9]\d*)\s*x\s*([1-9]\d*)", string)
    glut.game_size = (int(match[1]), int(match[2])) if match else None


@public
def glutEnterGameMode() -> int:
    glutLeaveGameMode()
    size = glut.game_size or screen()[:2]
    glut.game_window = window = _top_window(size, (0, 0), "GLUT")
    _fill_screen(window, size)
    return window.number


@public
def glutLeaveGameMode() -> None:
    window, glut.game_window = glut.game_window, None
    if window is not None:
        window.close()


@public
def glutGameModeGet(query: int) -> int:
    width, height = glut.game_size or screen()[:2]
    active = int(glut.game_window is not None and glut.game_window.is_open)
    return {
        GLUT.GAME_MODE_ACTIVE: active, GLUT.GAME_MODE_DISPLAY_CHANGED: active, GLUT.GAME_MODE_POSSIBLE: 1,
        GLUT.GAME_MODE_WIDTH: width, GLUT.GAME_MODE_HEIGHT: height, GLUT.GAME_MODE_PIXEL_DEPTH: 32,
        GLUT.GAME_MODE_REFRESH_RATE: screen().rate,
    }.get(query, -1)  # fmt: skip
