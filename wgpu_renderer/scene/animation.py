"""Steady turns. Speeds are in degrees a second, counter-clockwise as seen from the tip of the axis."""

import dataclasses

import numpy as np

from ..geometry.transforms import Matrix4, rotation, translation
from .checks import Direction, Point, Real
from .fields import Fields


@dataclasses.dataclass(unsafe_hash=True, repr=False)
class Spin(Fields):
    """A turn about an axis through the object's own origin."""

    frozen, shorthand = True, "speed"

    speed: Real = 60.0
    axis: Direction = (0.0, 1.0, 0.0)

    def matrix(self, time: float) -> Matrix4:
        return rotation(self.speed * time % 360, self.axis)


@dataclasses.dataclass(unsafe_hash=True, repr=False)
class Orbit(Fields):
    """A turn about an axis through `center`, in the parent's space."""

    frozen, shorthand = True, "speed"

    speed: Real = 60.0
    axis: Direction = (0.0, 1.0, 0.0)
    center: Point = (0.0, 0.0, 0.0)

    def matrix(self, time: float) -> Matrix4:
        turn = rotation(self.speed * time % 360, self.axis)
        return translation(self.center) @ turn @ translation(np.negative(self.center))
