"""The text of `--keys`, and when each key of it is pressed."""

import re
from collections import deque
from typing import NamedTuple

from ..errors import InputError

_CONTROLS = {"escape": "\x1b", "enter": "\r", "tab": "\t", "backspace": "\b", "delete": "\x7f"}
_NAMED = (*_CONTROLS, "left", "right", "up", "down", "page_up", "page_down", "home", "end", "insert")
_FUNCTION_KEYS = tuple(f"f{number}" for number in range(1, 13))
_ALIASES = {"esc": "escape", "return": "enter", "space": " ", "pageup": "page_up", "pagedown": "page_down"}
_BY_CHARACTER = {character: name for name, character in _CONTROLS.items()} | {"\n": "enter"}
_UNSHIFTED = dict(zip('~!@#$%^&*()_+{}|:"<>?', "`1234567890-=[]\\;',./"))  # on a US keyboard

# A program may look for events several times in a frame. After this many looks with no frame, it is waiting for a key.
_PATIENCE = 8


class Key(NamedTuple):
    """`name` is the unshifted character, or a word such as "left". `text` is what the key types, if anything."""

    name: str
    text: str
    shift: bool = False


def parse_keys(text: str) -> list[Key]:
    """Characters stand for themselves, `{left}` for a named key, and `{{` for a brace."""
    return [_key(match[1], match[0][0]) for match in re.finditer(r"\{\{|\{(\w+)\}|.", text, re.DOTALL)]


def _key(word: str | None, character: str) -> Key:
    name = _ALIASES.get(word.lower(), word.lower()) if word else _BY_CHARACTER.get(character, character)
    if name in _NAMED + _FUNCTION_KEYS:
        return Key(name, _CONTROLS.get(name, ""))
    if word and name != " ":
        raise InputError(f"--keys: {{{word}}} is not a key; the names are {', '.join(_NAMED)}, space and f1 to f12")
    plain = _UNSHIFTED.get(name, name.lower()[0])
    return Key(plain, name, plain != name)


class Typist:
    """Holds each key down for one frame, from the second on. With too few frames left, it types several at once."""

    def __init__(self, keys: list[Key], frame_limit: int | None) -> None:
        self.waiting = deque(keys)
        self._limit = frame_limit
        self._held: Key | None = None
        self._frame = -1 if frame_limit == 1 else 0  # of the last stroke
        self._looks = 0

    @property
    def busy(self) -> bool:
        return bool(self.waiting or self._held)

    def strokes(self, frame: int, at_once: bool = False) -> list[tuple[Key, bool]]:
        """Each key that goes down (True) or up now that `frame` frames have been presented."""
        self._looks += 1
        if not self.busy or not (at_once or frame > self._frame or self._looks > _PATIENCE):
            return []
        self._frame, self._looks = frame, 0
        count = -(-len(self.waiting) // max(self._limit - frame, 1)) if self._limit else min(len(self.waiting), 1)
        strokes = [(self._held, False)] if self._held else []
        self._held = None
        for left in reversed(range(count)):
            key = self.waiting.popleft()
            strokes += [(key, True), (key, False)] if left else [(key, True)]
            self._held = key
        return strokes
