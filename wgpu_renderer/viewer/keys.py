"""What each key does, and how the present settings are worded in the list of keys and in the status line."""

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from .cards import Row
from .modes import MODES, Mode

if TYPE_CHECKING:
    from .viewer import Viewer

_ZOOMS = {"+": 1.25, "=": 1.25, "-": 0.8}
_DIGITS = "1234567890"
_ALWAYS_IN_STATUS = "smtvc"
# The other settings are in the status line when they are not at these values.
_USUAL = {"k": "all", "w": "solid", "g": "perspective", "z": "free", "d": "off", " ": "playing"}
_MOUSE = (
    ("Drag", "orbit", ""), ("Right drag", "pan", ""), ("Wheel", "zoom", ""), ("Ctrl-click", "explain a pixel", ""),
)  # fmt: skip


class Key(NamedTuple):
    label: str
    action: Callable[[int], object]  # is given 1, or with Shift -1
    value: Callable[[], object] = str

    @property
    def shown(self) -> str:
        value = self.value()
        return ("off", "on")[value] if isinstance(value, bool) else str(value)


class Keys:
    def __init__(self, viewer: "Viewer") -> None:
        session = self._session = viewer.session
        self._first_light = 0  # of the ten that the digits switch
        self._latest = ""

        def mode_key(mode: Mode) -> Key:
            step = functools.partial(session.step_mode, mode)
            return Key(mode.label, step, lambda: session.overrides.value(mode, session.scene, session.materials))

        def switch(label: str, name: str) -> Key:
            return Key(label, lambda _: setattr(viewer, name, not getattr(viewer, name)), lambda: getattr(viewer, name))

        self._keys = {key: mode_key(mode) for key, mode in MODES.items()} | {
            "k": Key("term", session.step_term, lambda: session.term or "all"),
            "d": Key("depth picture", lambda _: session.toggle_depth(), lambda: session.shows_depth),
            " ": Key("animation", lambda _: session.toggle_animation(), self._animation),
            "z": Key("view", session.step_view, lambda: session.side or "free"),
            "g": Key("projection", lambda _: session.toggle_projection(), lambda: session.camera.projection),
            "f": Key("refit", lambda _: session.refit()),
            "x": switch("axes", "shows_axes"),
            "u": switch("normals", "shows_normals"),
            "l": switch("light markers", "shows_markers"),
            "b": Key("labels", lambda _: session.toggle_labels(), lambda: session.scene.labels),
            "i": switch("status line", "shows_status"),
            "e": Key("edit panel", lambda _: viewer.toggle_panel(), lambda: viewer.shows_panel),
            "r": Key("reset", lambda _: session.reset()),
            "p": Key("screenshot", lambda _: viewer.save_screenshot()),
            "h": switch("hide this list", "shows_keys")._replace(value=str),
        }
        if not viewer.is_embedded:
            self._keys["q"] = Key("quit", lambda _: viewer.canvas.close())

    def type(self, character: str, backwards: bool) -> None:
        key = character.lower()
        if key in self._keys:
            self._keys[key].action(-1 if backwards else 1)
        elif key in _ZOOMS:
            self._session.zoom(_ZOOMS[key])
        elif key == "n":
            self._first_light = self._first_of_ten + 10
        elif len(key) == 1 and key in _DIGITS:
            self._session.switch_light(self._first_of_ten + _DIGITS.index(key) + 1)
            key = "1"
        self._latest = key

    def rows(self) -> tuple[Row, ...]:
        """The list of keys, with the present settings."""
        count = len(self._session.scene.all_lights())
        last_digit = _DIGITS[min(count - self._first_of_ten, 10) - 1]
        rows = [(f"1-{last_digit}".replace("1-1", "1"), "lights", self._lights())] * (count > 0)
        rows += [("N", "next ten lights", "")] * (count > 10)
        rows += [(name.upper().replace(" ", "Space"), key.label, key.shown) for name, key in self._keys.items()]
        return (*rows, *_MOUSE)

    def status(self) -> tuple[tuple[str, str, int], ...]:
        """Each setting's name, its value, and its rank: a narrow window leaves out the lowest ranks."""
        settings = []
        for name, key in self._keys.items():
            is_unusual = name in _USUAL and key.shown not in (_USUAL[name], "still")
            if name in _ALWAYS_IN_STATUS or is_unusual or (name == self._latest and name in MODES):
                rank = 3 if name == self._latest else 2 if key.shown == "mixed" else int(is_unusual)
                settings.append((key.label, key.shown, rank))
        if self._latest == "1" or not all(light.on for light in self._session.scene.all_lights()):
            settings.append(("lights", self._lights(), 3 if self._latest == "1" else 1))
        return tuple(settings)

    @property
    def _first_of_ten(self) -> int:
        return self._first_light if self._first_light < len(self._session.scene.all_lights()) else 0

    def _lights(self) -> str:
        ten = self._session.scene.all_lights()[self._first_of_ten :][:10]
        return " ".join(str(number) if light.on else "_" for number, light in enumerate(ten, self._first_of_ten + 1))

    def _animation(self) -> str:
        return "playing" if self._session.is_playing else "paused" if self._session.is_animated else "still"
