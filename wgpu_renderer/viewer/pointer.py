"""What the mouse does: it moves the camera, or the light whose marker it is on."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .markers import Marker, Point
from .session import Session

_LEFT = 1
_DEGREES_PER_PIXEL = 0.4  # logical
_ZOOM_PER_NOTCH = 1.12
_CLICK_SLACK = 2  # logical pixels that a hand may slip
_NOTCH = 100  # in rendercanvas's wheel units


class Pointer:
    """`on_click` is given the pixel and the modifier keys of a press that did not become a drag."""

    def __init__(self, session: Session, on_click: Callable[[int, int, tuple[str, ...]], None]) -> None:
        self._session, self._on_click = session, on_click
        self._click: tuple[int, int, tuple[str, ...]] | None = None
        self._place: Point | None = None  # while a button is down
        self._held: int | None = None  # the number of the marker that is being dragged
        self._grip = np.zeros(2)

    def handle(self, event: dict[str, Any], markers: list[Marker], height: int, pixel_ratio: float) -> None:
        session, kind = self._session, event["event_type"]
        place = np.array([event["x"], event["y"]]) * pixel_ratio
        if kind == "pointer_up" and self._place is not None:  # a browser may send a drag's last move after its end
            last_move = {"event_type": "pointer_move", "buttons": (event["button"],)}
            self.handle(event | last_move, markers, height, pixel_ratio)
        if kind == "pointer_move":
            if self._place is not None and event["buttons"] and (place != self._place).any():
                if self._click and np.abs(place - self._place).max() <= _CLICK_SLACK * pixel_ratio:
                    return
                self._click = None
                self._drag(event, place, place - self._place, markers, height, pixel_ratio)
                self._place = place
            return
        marker = next((marker for marker in reversed(markers) if marker.is_at(place)), None)
        if kind == "wheel":
            factor = _ZOOM_PER_NOTCH ** min(max(-event["dy"] / _NOTCH, -20), 20)
            if marker is None:
                session.zoom(factor)
            else:
                marker.push(factor**0.25)
                session.is_stale = True
        elif kind == "double_click" and {"Control", "Meta"} & set(event["modifiers"]):
            return  # two pixels were asked about in quick succession
        elif kind == "double_click" and marker is None:
            session.refit()
        elif kind == "double_click" and marker is not None:
            session.switch_light(marker.number)
        elif kind == "pointer_down":
            self._place, self._held = place, None
            x, y = np.floor(place).astype(int).tolist()
            self._click = (x, y, event["modifiers"]) if event["button"] == _LEFT else None
            if marker is not None and event["button"] == _LEFT:
                self._held, self._grip = marker.number, marker.place - place
        elif not event["buttons"]:
            click, self._click, self._place = self._click, None, None
            if click is not None:
                self._on_click(*click)

    def _drag(
        self, event: dict[str, Any], place: Point, step: Point, markers: list[Marker], height: int, ratio: float
    ) -> None:
        right, down = step
        if self._held is not None:
            for marker in markers:
                if marker.number == self._held:
                    marker.move_to(place + self._grip)
                    self._session.is_stale = True
        elif _LEFT in event["buttons"] and "Shift" not in event["modifiers"]:
            self._session.orbit(-right * _DEGREES_PER_PIXEL / ratio, down * _DEGREES_PER_PIXEL / ratio)
        else:
            self._session.pan(right / height, -down / height)
