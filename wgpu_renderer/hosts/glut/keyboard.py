"""Joins glfw's key and character events into GLUT's key values."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ...opengl.base.enums import GLUT
from . import events
from .window import Window

_CONTROLS = {"escape": "\x1b", "enter": "\r", "kp_enter": "\r", "tab": "\t", "backspace": "\b", "delete": "\x7f"}
# What the keypad's digits are with Num Lock off.
_KEYPAD = ("insert", "end", "down", "page_down", "left", "", "right", "home", "up", "page_up")
_MODIFIER_KEYS = {"SHIFT": GLUT.ACTIVE_SHIFT, "CONTROL": GLUT.ACTIVE_CTRL, "ALT": GLUT.ACTIVE_ALT}


def modifiers_of(mods: int) -> int:
    """glfw has GLUT's bits for Shift, Ctrl and Alt."""
    return mods & (GLUT.ACTIVE_SHIFT | GLUT.ACTIVE_CTRL | GLUT.ACTIVE_ALT)


@dataclass
class _Stroke:
    key: int
    action: int
    modifiers: int
    character: str = ""  # which glfw reports just after the key


class Keyboard:
    def __init__(self, glfw: Any, queue: Callable[..., None]) -> None:
        self._glfw, self._queue = glfw, queue
        values: dict[str, str | int] = {**_CONTROLS, **events.SPECIAL_KEYS, "space": " ", "kp_decimal": "\x7f"}
        values |= {f"kp_{digit}": events.SPECIAL_KEYS.get(name, 110) for digit, name in enumerate(_KEYPAD)}
        self._values = {getattr(glfw, f"KEY_{name.upper()}"): value for name, value in values.items()}
        self._latest: _Stroke | None = None
        self._down: dict[int, _Stroke] = {}

    def on_key(self, key: int, scancode: int, action: int, mods: int) -> None:
        self._latest = _Stroke(key, action, modifiers_of(mods))
        self._queue(self._deliver, self._latest)

    def on_character(self, code: int, mods: int) -> None:
        if self._latest is None or self._latest.character or self._latest.action == self._glfw.RELEASE:
            self.on_key(self._glfw.KEY_UNKNOWN, 0, self._glfw.PRESS, mods)  # from an input method
        assert self._latest is not None
        self._latest.character = chr(code)

    def held_modifiers(self, handle: Any) -> int:
        def held(name: str) -> bool:
            keys = (getattr(self._glfw, f"KEY_{side}_{name}") for side in ("LEFT", "RIGHT"))
            return any(self._glfw.get_key(handle, key) for key in keys)

        return sum(bit for name, bit in _MODIFIER_KEYS.items() if held(name))

    def _deliver(self, root: Window, stroke: _Stroke) -> None:
        self._latest = None if self._latest is stroke else self._latest
        down = stroke.action != self._glfw.RELEASE
        if down:
            self._down[stroke.key] = stroke
        elif (press := self._down.pop(stroke.key, None)) and press.modifiers == stroke.modifiers:
            stroke.character = press.character
        if (value := self._value(stroke)) != "":
            events.key(root, value, down, stroke.modifiers, stroke.action == self._glfw.REPEAT)

    def _value(self, stroke: _Stroke) -> str | int:
        value = stroke.character or self._values.get(stroke.key, "")
        if value == "" and stroke.key != self._glfw.KEY_UNKNOWN:
            value = (self._glfw.get_key_name(stroke.key, 0) or "")[:1]
            value = value.upper()[:1] if stroke.modifiers & GLUT.ACTIVE_SHIFT else value
        if stroke.modifiers & GLUT.ACTIVE_CTRL and isinstance(value, str) and (value == " " or "@" <= value <= "~"):
            return chr(ord(value) & 31)
        return value
