"""Lights as markers on the picture, and the moves that dragging one makes."""

import math

import numpy as np
from numpy.typing import NDArray

from ..geometry.transforms import unit
from ..scene.camera import View
from ..scene.drawing.overlay import Overlay, size_of
from ..scene.light import Light
from ..scene.placement import PlacedLight
from .cards import BADGE_RADIUS, badge

Point = NDArray[np.float64]

_DIAL = 0.46  # of the picture's shorter side


def tint_of(light: Light) -> Point:
    """Its colour at full brightness."""
    tint = np.maximum(light.diffuse[:3], 0) + 1e-3
    return np.asarray(tint / tint.max())


class Marker:
    """A light that has a place is marked there, or at the picture's edge if that is out of sight.

    A directional light is marked on a dial: in the middle if it shines from the eye, half way out if it shines from
    the side, and on the rim if it shines at the eye.
    """

    def __init__(self, number: int, placed: PlacedLight, view: View, size: tuple[int, int], scale: float) -> None:
        self.number, self.light = number, placed.light
        self._view, self._half, self._scale = view, np.array(size) / 2, scale
        self._to_eye = placed.matrix if self.light.fixed_to == "camera" else view.matrix @ placed.matrix

    @property
    def place(self) -> Point:
        position = self._to_eye @ self.light.position
        if position[3]:
            offset, reach = self._offset(position), np.maximum(self._half - (BADGE_RADIUS + 2) * self._scale, 1)
            return self._half + offset / max(1.0, (np.abs(offset) / reach).max())
        x, y, z = unit(position[:3])
        outwards = unit((x, -y)) if x or y else np.array([0.0, -1.0])
        return self._half + outwards * math.acos(np.clip(z, -1, 1)) / math.pi * self._dial_radius

    def is_at(self, point: Point) -> bool:
        return bool(np.linalg.norm(point - self.place) <= (BADGE_RADIUS + 2) * self._scale)

    def move_to(self, point: Point) -> None:
        """Put the light under this pixel, as far from the eye as it was."""
        position, offset = self._to_eye @ self.light.position, (point - self._half) * (1, -1)
        if position[3]:
            view = self._view
            depth = position[2] / position[3]
            if view.projection[3, 2] and depth >= 0:  # it was behind the eye
                depth = -(view.near + view.far) / 2
            clip = view.projection @ (0, 0, depth, 1)
            self._put((*(offset / self._half * clip[3] / view.projection.diagonal()[:2]), depth, 1))
        else:
            angle = math.pi * min(float(np.linalg.norm(offset)) / self._dial_radius, 0.999)
            self._put((*(unit(offset) * math.sin(angle)), math.cos(angle), 0))

    def push(self, factor: float) -> None:
        """Move the light away from the eye, under its marker."""
        *position, w = self._to_eye @ self.light.position
        if w:
            factors = (factor,) * 3 if self._view.projection[3, 2] else (1, 1, factor)
            self._put((*(np.multiply(position, factors) / w), 1))

    def draw(self, overlay: Overlay) -> None:
        light, place = self.light, self.place
        tint = tint_of(light)
        if not light.position[3]:
            overlay.line(place, place + unit(self._half - place) * 34 * self._scale, (*tint, 0.9))
        elif light.cutoff < 180:
            position = self._to_eye @ light.position
            ahead = np.r_[unit(self._to_eye[:3, :3] @ light.direction) * (self._view.far - self._view.near) / 50, 0]
            along = unit(self._offset(position / position[3] + ahead) - self._offset(position))
            overlay.line(place, place + along * 50 * self._scale, (*tint, 0.9))
        image = badge(str(self.number), tuple(int(255 * channel) for channel in tint), light.on, self._scale)
        overlay.picture(image, *(place - np.array(size_of(image)) / 2))

    @property
    def _dial_radius(self) -> float:
        return _DIAL * 2 * float(self._half.min())

    def _offset(self, eye_position: Point) -> Point:
        """In pixels from the picture's middle. What is behind the eye is far out on its own side."""
        clip = self._view.projection @ (eye_position / eye_position[3])
        return clip[:2] / max(clip[3], 1e-6 * abs(self._view.far), 1e-30) * self._half * (1, -1)

    def _put(self, eye_position: tuple[float, ...]) -> None:
        try:
            position = np.linalg.solve(self._to_eye, eye_position)
        except np.linalg.LinAlgError:  # its object is scaled to nothing
            return
        self.light.position = (*position[:3], eye_position[3])
