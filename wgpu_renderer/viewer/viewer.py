"""Joins a session to a canvas: keys and the mouse change it, and it is drawn under the overlay when it has changed."""

import functools
import importlib.util
import time
from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from ..gpu.user_canvas import presenter_for
from ..scene.drawing.overlay import Overlay, size_of
from ..scene.placement import Placement
from . import cards
from .markers import Marker
from .modes import MODES, Mode
from .picture import Picture
from .pointer import Pointer
from .session import Session

if TYPE_CHECKING:
    from .panel import Panel

_EVENTS = ("pointer_down", "pointer_move", "pointer_up", "double_click", "wheel", "key_down", "key_up", "char")
_ARROWS = {"ArrowLeft": (10, 0), "ArrowRight": (-10, 0), "ArrowUp": (0, -10), "ArrowDown": (0, 10)}
_ZOOMS = {"+": 1.25, "=": 1.25, "-": 0.8}
_DIGITS = "1234567890"
_MARGIN = 8  # logical pixels
_IDLE_SECONDS = 0.7


class _Key(NamedTuple):
    label: str
    action: Callable[[], object]
    value: Callable[[], object] = str  # for the overlay


class Viewer:
    """Call `poll` a few times a second. The canvas's loop does the rest."""

    def __init__(self, session: Session, canvas: Any) -> None:
        self.session, self.canvas = session, canvas
        self.shows_keys, self.shows_markers, self.shows_panel = True, False, False
        self._presenter, self._picture, self._pointer = presenter_for(canvas), Picture(), Pointer(session)
        self._panel: Panel | None = None
        self._first_light = 0  # of the ten that the digits switch
        self._frames: deque[float] = deque(maxlen=12)  # when the latest pictures of the scene were shown
        self._keys = {key: self._mode_key(mode) for key, mode in MODES.items()} | {
            "d": _Key("depth picture", session.toggle_depth, lambda: session.shows_depth),
            " ": _Key(
                "animation", session.toggle_animation, lambda: session.is_playing if session.is_animated else "none"
            ),
            "l": self._switch_key("light markers", "shows_markers"),
            "e": _Key("edit panel", self._toggle_panel, lambda: self.shows_panel),
            "f": _Key("refit", session.refit),
            "r": _Key("reset", session.reset),
            "p": _Key("screenshot", self._save_screenshot),
            "h": self._switch_key("hide this list", "shows_keys")._replace(value=str),
            "q": _Key("quit", canvas.close),
        }
        canvas.add_event_handler(self.handle, *_EVENTS)
        canvas.request_draw(self._draw)

    def poll(self) -> None:
        has_stopped = self._frames and time.monotonic() - self._frames[-1] > _IDLE_SECONDS and not self._is_moving
        if has_stopped:
            self._frames.clear()
        if self.session.poll() or (has_stopped and self.shows_keys):
            self.canvas.request_draw()

    def handle(self, event: dict[str, Any]) -> None:
        kind, session = event["event_type"], self.session
        if not (self._open_panel and self._open_panel.takes(event)):
            with session.reporting():
                if "x" in event:
                    markers = self.markers() if kind != "pointer_move" or event["buttons"] else []
                    height = max(self.canvas.get_physical_size()[1], 1)
                    self._pointer.handle(event, markers, height, self.canvas.get_pixel_ratio())
                elif kind == "char" and not {"Control", "Meta"} & set(event.get("modifiers", ())):
                    self._type(event["data"], "Shift" in event.get("modifiers", ()))
                elif kind == "key_down" and event["key"] in _ARROWS:
                    session.orbit(*_ARROWS[event["key"]])
                elif kind == "key_down" and event["key"] == "Escape":
                    self.canvas.close()
        if kind == "char" or session.is_stale or self._is_moving:
            self.canvas.request_draw()

    def close(self) -> None:
        if self._panel is not None:
            self._panel.close()
            self._panel = None

    def markers(self) -> list[Marker]:
        if not self.shows_markers:
            return []
        scene, moment = self.session.scene, self._picture.time
        numbers = {id(light): number for number, light in enumerate(scene.all_lights(), 1)}
        size, scale = self._scene_size, self.canvas.get_pixel_ratio()
        placement = Placement(scene, moment)
        view = self.session.camera.view(placement.bounds, self.session.aspect, moment)
        return [Marker(numbers[id(placed.light)], placed, view, size, scale) for placed in placement.lights]

    def rows(self) -> tuple[cards.Row, ...]:
        """The overlay's list of keys, with the present modes."""
        lights = self.session.scene.all_lights()
        ten = lights[self._first_light :][:10]
        states = " ".join(str(number) if light.on else "_" for number, light in enumerate(ten, self._first_light + 1))
        rows = [(f"1-{_DIGITS[len(ten) - 1]}".replace("1-1", "1"), "lights", states)] if ten else []
        rows += [("N", "next ten lights", "")] * (len(lights) > 10)
        for name, key in self._keys.items():
            value = key.value()
            shown = ("off", "on")[value] if isinstance(value, bool) else str(value)
            rows.append((name.upper().replace(" ", "Space"), key.label, shown))
        return (*rows, ("Drag", "orbit", ""), ("R-drag", "pan", ""), ("Wheel", "zoom", ""))

    @property
    def _open_panel(self) -> "Panel | None":
        return self._panel if self.shows_panel else None

    @property
    def _scene_size(self) -> tuple[int, int]:
        """What the panel leaves of the window."""
        width, height = self.canvas.get_physical_size()
        taken = round(self._open_panel.width * self.canvas.get_pixel_ratio()) if self._open_panel else 0
        return max(width - taken, 1), height

    @property
    def _is_moving(self) -> bool:
        return self.session.is_playing or bool(self._open_panel and self._open_panel.is_settling)

    def _mode_key(self, mode: Mode) -> _Key:
        session = self.session
        step = functools.partial(session.step_mode, mode, 1)
        return _Key(mode.label, step, lambda: session.overrides.value(mode, session.scene))

    def _switch_key(self, label: str, name: str) -> _Key:
        return _Key(label, lambda: setattr(self, name, not getattr(self, name)), lambda: getattr(self, name))

    def _type(self, character: str, backwards: bool) -> None:
        key, session = character.lower(), self.session
        if key in MODES and backwards:
            session.step_mode(MODES[key], -1)
        elif key in self._keys:
            self._keys[key].action()
        elif key in _ZOOMS:
            session.zoom(_ZOOMS[key])
        elif key == "n":
            self._first_light += 10
        elif len(key) == 1 and key in _DIGITS:
            session.switch_light(self._first_light + _DIGITS.index(key) + 1)
        self._keep_digits_on_lights()

    def _keep_digits_on_lights(self) -> None:
        if self._first_light and self._first_light >= len(self.session.scene.all_lights()):
            self._first_light = 0

    def _toggle_panel(self) -> None:
        if self._panel is None:
            if importlib.util.find_spec("imgui_bundle") is None:
                return self.session.say('the panel needs an extra: pip install "wgpu-renderer[imgui]"')
            from .panel import Panel

            self._panel = Panel(self.session)
        self.shows_panel = not self.shows_panel

    def _save_screenshot(self) -> None:
        self._update_picture()
        path = self.session.unused_picture_path()
        self._picture.frame().save(path)
        self.session.say(f"saved {path}")

    def _update_picture(self) -> None:
        self._picture.update(self.session, self.canvas.get_physical_size(), self._scene_size)

    def _draw(self) -> None:
        session = self.session
        overlay = Overlay(self.canvas.get_physical_size(), self.canvas.get_pixel_ratio())
        is_new = session.is_stale or session.is_playing
        self._draw_text(overlay)
        said = session.note
        with session.reporting():
            self._update_picture()
            for marker in self.markers():
                marker.draw(overlay)
        if self._open_panel:
            self._open_panel.draw(overlay)
        if (target := self._picture.with_overlay(overlay)) is not None:
            self._presenter.draw(target)
        if is_new:
            self._frames.append(time.monotonic())
        if session.is_stale or self._is_moving or session.note != said:
            self.canvas.request_draw()

    def _draw_text(self, overlay: Overlay) -> None:
        (width, height), scale = self._scene_size, overlay.pixel_ratio
        margin, frames = round(_MARGIN * scale), self._frames
        if self.shows_keys:
            self._keep_digits_on_lights()
            table = cards.table(self.rows(), scale)
            overlay.picture(table, margin, margin)
            rate = f"{(len(frames) - 1) / (frames[-1] - frames[0] or 1):.1f} fps" if len(frames) > 1 else "idle"
            overlay.picture(cards.note(rate, width, scale), 2 * margin + size_of(table)[0], margin)
        for text, color in ((self.session.file_error, cards.ERROR), (self.session.note, cards.PLAIN)):
            if text:
                card = cards.note(text, max(width - 4 * margin, 100), scale, color)
                height -= size_of(card)[1] + margin
                overlay.picture(card, margin, height)
