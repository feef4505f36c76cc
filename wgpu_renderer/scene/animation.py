"""Steady turns. Speeds are in degrees a second, counter-clockwise as seen from the tip of the axis."""

import dataclasses
import functools
import math

import numpy as np
from numpy.typing import NDArray

from ..geometry.transforms import Matrix4, rotation, translation
from .checks import Direction, Point, Real
from .fields import Fields


@dataclasses.dataclass(unsafe_hash=True, repr=False)
class _Turn(Fields):
    frozen, shorthand = True, "speed"

    speed: Real = 60.0
    axis: Direction = (0.0, 1.0, 0.0)

    def matrix(self, time: float) -> Matrix4:
        angle = math.radians(self.speed * time % 360)
        return np.dot((1.0, math.cos(angle), math.sin(angle)), self._parts).reshape(4, 4)

    def _turned(self, angle: float) -> Matrix4:
        return rotation(angle, self.axis)

    @functools.cached_property
    def _parts(self) -> NDArray[np.float64]:
        """A turn is a steady part, plus one times the cosine, plus one times the sine: quick for many objects."""
        none, quarter, half = (self._turned(angle).ravel() for angle in (0, 90, 180))
        steady = (none + half) / 2
        return np.array([steady, none - steady, quarter - steady])


@dataclasses.dataclass(unsafe_hash=True, repr=False)
class Spin(_Turn):
    """A turn about an axis through the object's own origin."""


@dataclasses.dataclass(unsafe_hash=True, repr=False)
class Orbit(_Turn):
    """A turn about an axis through `center`, in the parent's space."""

    center: Point = (0.0, 0.0, 0.0)

    def _turned(self, angle: float) -> Matrix4:
        return translation(self.center) @ super()._turned(angle) @ translation(np.negative(self.center))
