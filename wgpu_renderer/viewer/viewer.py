"""Joins a session to a canvas: keys and the mouse change it, and it is drawn when it has changed.

The status bar is at the top of the window and the panel at its right. The picture has the rest.
"""

import importlib.util
import time
from collections import deque
from typing import TYPE_CHECKING, Any

from ..gpu.user_canvas import presenter_for
from ..scene.drawing.overlay import Overlay, size_of
from ..scene.placement import Placement
from . import cards, guides
from .history import HistoryCard
from .keys import Keys
from .markers import Marker
from .picture import Picture
from .pointer import Pointer
from .session import Session

if TYPE_CHECKING:
    from .panel import Panel

Event = dict[str, Any]

_EVENTS = ("pointer_down", "pointer_move", "pointer_up", "double_click", "wheel", "key_down", "key_up", "char")
_ARROWS = {"ArrowLeft": (10, 0), "ArrowRight": (-10, 0), "ArrowUp": (0, -10), "ArrowDown": (0, 10)}
_COMMAND_KEYS = {"Control", "Meta"}
_MARGIN = 8  # logical pixels
_IDLE_SECONDS = 0.7


class Viewer:
    """Call `poll` a few times a second. The canvas's loop does the rest. An embedded viewer cannot be quit or grow."""

    def __init__(self, session: Session, canvas: Any, is_embedded: bool = False) -> None:
        self.session, self.canvas, self.is_embedded = session, canvas, is_embedded
        self.shows_status = True
        self.shows_keys = self.shows_markers = self.shows_axes = self.shows_normals = self.shows_panel = False
        self.keys = Keys(self)
        self.panel: Panel | None = None
        self.history: HistoryCard | None = None
        self._presenter, self._picture = presenter_for(canvas), Picture()
        self._pointer = Pointer(session, self._click)
        self._width_without_panel = 0.0
        self._frames: deque[float] = deque(maxlen=12)  # when the latest pictures of the scene were shown
        canvas.add_event_handler(self.handle, *_EVENTS)
        canvas.request_draw(self._draw)

    def poll(self) -> None:
        has_stopped = self._frames and time.monotonic() - self._frames[-1] > _IDLE_SECONDS and not self._is_moving
        if has_stopped:
            self._frames.clear()
        if self.session.poll() or (has_stopped and self.shows_status):
            self.canvas.request_draw()

    def handle(self, event: Event) -> None:
        kind, history = event["event_type"], self.history
        if not (self._open_panel and self._open_panel.takes(event)):
            with self.session.reporting():
                if "x" in event:
                    self._point(event)
                elif kind == "char" and not _COMMAND_KEYS & set(event.get("modifiers", ())):
                    text = event["data"] or ""  # a browser names no modifiers, and has no text for a deletion
                    self.keys.type(text, "Shift" in event["modifiers"] if "modifiers" in event else text.isupper())
                elif kind == "key_down" and event["key"] in _ARROWS:
                    self.session.orbit(*_ARROWS[event["key"]])
                elif kind == "key_down" and event["key"] == "Escape":
                    self._escape()
        if kind == "char" or self.session.is_stale or self._is_moving or self.history is not history:
            self.canvas.request_draw()

    def close(self) -> None:
        if self.panel is not None:
            self.panel.close()
            self.panel = None

    def markers(self) -> list[Marker]:
        if not self.shows_markers:
            return []
        scene, moment = self.session.scene, self._picture.time
        numbers = {id(light): number for number, light in enumerate(scene.all_lights(), 1)}
        size, scale = self.picture_size, self.canvas.get_pixel_ratio()
        placement = Placement(scene, moment)
        view = self.session.camera.view(placement.bounds, self.session.aspect, moment)
        return [Marker(numbers[id(placed.light)], placed, view, size, scale) for placed in placement.lights]

    @property
    def picture_size(self) -> tuple[int, int]:
        """What the status bar and the panel leave of the window, in physical pixels."""
        (width, height), scale = self.canvas.get_physical_size(), self.canvas.get_pixel_ratio()
        panel = round(self._open_panel.width * scale) if self._open_panel else 0
        bar = cards.bar_height(self.session.scene.description, scale) if self.shows_status else 0
        return max(width - panel, min(width // 4, panel), 1), max(height - bar, 1)

    def toggle_panel(self) -> None:
        """The window grows by the panel's width, where it can, so that the picture stays as it is."""
        if self.panel is None:
            if importlib.util.find_spec("imgui_bundle") is None:
                return self.session.say('the panel needs an extra: pip install "wgpu-renderer[imgui]"')
            from .panel import Panel

            self.panel = Panel(self.session)
        self.shows_panel = not self.shows_panel
        self.panel.wake()
        width, height = self.canvas.get_logical_size()
        if self.is_embedded:
            return None
        if self.shows_panel:
            self._width_without_panel = width
            self.canvas.set_logical_size(width + self.panel.width, height)
        elif width > self._width_without_panel:
            self.canvas.set_logical_size(max(width - self.panel.width, self._width_without_panel), height)

    def save_screenshot(self) -> None:
        self._update_picture()
        path = self.session.unused_picture_path()
        self._picture.frame().save(path)
        self.session.say(f"saved {path}")

    @property
    def _open_panel(self) -> "Panel | None":
        return self.panel if self.shows_panel else None

    @property
    def _is_moving(self) -> bool:
        return self.session.is_playing or bool(self._open_panel and self._open_panel.is_settling)

    def _point(self, event: Event) -> None:
        kind, scale, height = event["event_type"], self.canvas.get_pixel_ratio(), self.picture_size[1]
        if kind == "wheel" and self.history is not None:
            self.history = self.history.scrolled(event["dy"])
            return
        markers = self.markers() if kind != "pointer_move" or event["buttons"] else []
        top = (self.canvas.get_physical_size()[1] - height) / scale
        self._pointer.handle(event | {"y": event["y"] - top}, markers, height, scale)

    def _click(self, x: int, y: int, modifiers: tuple[str, ...]) -> None:
        self.history = None
        painting, (width, height) = self._picture.painting, self.session.size
        if painting is None or not (0 <= x < width and 0 <= y < height):
            return
        if _COMMAND_KEYS & set(modifiers):
            if self.session.is_playing:
                self.session.pause_at(self._picture.time)
            self._update_picture()
            self.history = HistoryCard.of(self.session, self._picture.painting or painting, x, y)
            print(self.history.text, flush=True)
        elif self._open_panel and (node := self._picture.node_at(self.session, x, y)):
            self._open_panel.tabs.choose(node, painting)

    def _escape(self) -> None:
        if self.history is not None:
            self.history = None
        elif not self.is_embedded:
            self.canvas.close()

    def _update_picture(self) -> None:
        painting = self._picture.painting
        self._picture.update(self.session, self.canvas.get_physical_size(), self.picture_size)
        if self._picture.painting is not painting:
            self.history = None
            self._frames.append(time.monotonic())

    def _draw(self) -> None:
        session, scale = self.session, self.canvas.get_pixel_ratio()
        inside, around = Overlay(self.picture_size, scale), Overlay(self.canvas.get_physical_size(), scale)
        with session.reporting():
            self._update_picture()
            self._draw_guides(inside)
        said = session.note
        self._draw_cards(inside)
        if self.shows_status:
            bar = cards.bar(session.scene.description, self.keys.status(), self._rate(), inside.size[0], scale)
            around.picture(bar, 0, 0)
        if self._open_panel and self._picture.painting:
            self._open_panel.draw(around, inside.size[0], self._picture.painting)
        if (target := self._picture.under([*inside.draws, *around.draws])) is not None:
            self._presenter.draw(target)
        if session.is_stale or self._is_moving or session.note != said:
            self.canvas.request_draw()

    def _rate(self) -> str:
        frames = self._frames
        return f"{(len(frames) - 1) / (frames[-1] - frames[0] or 1):.0f} fps" if len(frames) > 3 else ""

    def _draw_guides(self, overlay: Overlay) -> None:
        if painting := self._picture.painting:
            if self.shows_normals:
                guides.draw_normals(overlay, painting, self.session.scene.crease_angle)
            if self.shows_axes:
                guides.draw_axes(overlay, painting)
        for marker in self.markers():
            marker.draw(overlay)

    def _draw_cards(self, overlay: Overlay) -> None:
        (width, height), scale = overlay.size, overlay.pixel_ratio
        margin = round(_MARGIN * scale)
        if self.shows_keys:
            overlay.picture(cards.table(self.keys.rows(), height - 2 * margin, scale), margin, margin)
        if self.history is not None:
            self.history.draw(overlay, margin)
        for text, color in ((self.session.file_error, cards.ERROR), (self.session.note, cards.PLAIN)):
            if text:
                card = cards.note(text, max(width - 4 * margin, 100), scale, color)
                height -= size_of(card)[1] + margin
                overlay.picture(card, margin, height)
