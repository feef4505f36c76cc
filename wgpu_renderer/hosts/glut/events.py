"""Hands the keys and the pointer of a top window to the right subwindow, menu or callback."""

from ...opengl.base.enums import GLUT
from ..keys import Key
from ..session import session
from .state import glut
from .window import Pair, Window

# By the names of `--keys`, which in capitals are also glfw's. The last are freeglut's alone.
SPECIAL_KEYS: dict[str, int] = {
    **{name: getattr(GLUT, f"KEY_{name.upper()}") for name in ("left", "up", "right", "down", "home", "end", "insert")},
    **{name: getattr(GLUT, f"KEY_{name.upper()}") for name in ("page_up", "page_down")},
    **{f"f{number}": number for number in range(1, 13)},
    "num_lock": 109, "left_shift": 112, "right_shift": 113, "left_control": 114, "right_control": 115, "left_alt": 116,
    "right_alt": 117, "left_super": 118, "right_super": 119,
}  # fmt: skip


def _focus(root: Window) -> Window:
    return root.hovered if root.hovered is not None and root.hovered.is_open else root


def key(root: Window, value: str | int, down: bool, modifiers: int, repeated: bool = False) -> None:
    """`value` is a character, or a special key's number."""
    window = _focus(root)
    if glut.popup is not None and down:
        glut.popup.key(value)
    elif not repeated or (glut.key_repeat and not window.ignores_repeat):
        glut.modifiers = modifiers
        suffix, place = "" if down else "Up", window.local(root.pointer)
        if isinstance(value, int):
            window.call(f"Special{suffix}", value, *place)
        elif ord(value) < 256:
            window.call(f"Keyboard{suffix}", value.encode("latin-1"), *place)


def type_key(typed: Key, down: bool) -> None:
    """A key of `--keys` goes to the first window that listens for it."""
    name = ("Keyboard" if typed.text else "Special") + ("" if down else "Up")
    listener = next((window for window in glut.windows.values() if window.visible and window.callbacks.get(name)), None)
    if listener is not None:
        root = listener.root
        hovered, root.hovered = root.hovered, listener
        key(root, typed.text or SPECIAL_KEYS[typed.name], down, GLUT.ACTIVE_SHIFT * typed.shift)
        root.hovered = hovered


def hover(root: Window, window: Window | None) -> None:
    before, root.hovered = root.hovered, window
    if before is not window:
        for each, state in ((before, GLUT.LEFT), (window, GLUT.ENTERED)):
            if each is not None:
                each.call("Entry", state)
        if root.native is not None:
            root.native.update_cursor()


def cross(root: Window, point: Pair | None) -> None:
    """The pointer has come in at a point, or has left."""
    root.pointer = point or root.pointer
    if not root.buttons:
        hover(root, point and root.window_at(point))


def move(root: Window, point: Pair) -> None:
    root.pointer = point
    if glut.popup is not None:
        if glut.popup.window.root is root:
            glut.popup.move(point)
        return
    if not root.buttons:  # during a drag, the window where it began keeps the pointer
        hover(root, root.window_at(point))
    window = _focus(root)
    window.call("Motion" if root.buttons else "PassiveMotion", *window.local(point))


def button(root: Window, number: int, down: bool, modifiers: int) -> None:
    if glut.popup is not None:
        root.buttons.discard(number)
        glut.popup.button(root, down)
        return
    if not root.buttons:
        hover(root, root.window_at(root.pointer))
    window = _focus(root)
    if down and number == GLUT.LEFT_BUTTON and modifiers & GLUT.ACTIVE_CTRL:
        session.advice.clicked(window, window.local(root.pointer))
    if down and (menu := glut.menus.get(window.menus.get(number, 0))) and menu.items:
        from .popup import Popup

        Popup(window, menu).open()
    elif down or number in root.buttons:  # not the end of a click that closed a menu
        (root.buttons.add if down else root.buttons.discard)(number)
        glut.modifiers = modifiers
        window.call("Mouse", number, GLUT.DOWN if down else GLUT.UP, *window.local(root.pointer))
        if not root.buttons:
            hover(root, root.window_at(root.pointer))


def wheel(root: Window, axis: int, direction: int, modifiers: int) -> None:
    """One notch. Without a wheel callback it is a click of button 3 or 4, or sideways 5 or 6."""
    if glut.popup is not None:
        return
    window = _focus(root)
    glut.modifiers, place = modifiers, window.local(root.pointer)
    if not window.call("MouseWheel", axis, direction, *place):
        for state in (GLUT.DOWN, GLUT.UP):
            window.call("Mouse", 3 + 2 * axis + (direction < 0), state, *place)


def damage(root: Window) -> None:
    """The desktop has lost the window's picture. Ours is whole, so the program need not draw it again."""
    if root.new_size is None and not root.needs_display:
        root.refresh()


def close(root: Window) -> None:
    """The user has closed the window."""
    root.close()
    action = glut.settings[GLUT.ACTION_ON_WINDOW_CLOSE]
    glut.leaving = glut.leaving or action != GLUT.ACTION_CONTINUE_EXECUTION
    if action == GLUT.ACTION_EXIT:
        close_all()
        raise SystemExit(0)


def close_all() -> None:
    for window in glut.top_windows():
        window.close()
