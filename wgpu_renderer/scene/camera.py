"""Where the scene is seen from."""

import dataclasses
import math
from typing import Annotated, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..geometry.transforms import Matrix4, corners_of, look_at, orthographic, perspective, unit
from .animation import Orbit
from .checks import Direction, Number, Point, Positive, Real
from .fields import Fields

Bounds = NDArray[np.float64]  # the least and the greatest corner

_MARGIN = 1.08  # of the picture around what is framed
_NEAREST = 1e-3  # of the far distance: a nearer plane would waste the depth buffer's precision


class View(NamedTuple):
    """A camera at one moment, for one shape of picture."""

    matrix: Matrix4  # world to eye
    projection: Matrix4
    near: float
    far: float


@dataclasses.dataclass(repr=False)
class Camera(Fields):
    """With no `eye` it frames the whole scene, and with no `near` or `far` it fits them around the scene.

    `fov` is the vertical field of view in degrees. An orthographic camera sees `height` units, by default as much as
    a perspective one would see at the target.
    """

    eye: Point | None = None
    target: Point | None = None  # None: the origin, or with no eye the scene's middle
    up: Direction = (0.0, 1.0, 0.0)
    projection: Literal["perspective", "orthographic"] = "perspective"
    fov: Annotated[float, Number(1e-3, 180, exclusive=True)] = 40.0
    height: Positive | None = None
    near: Real | None = None
    far: Real | None = None
    orbit: Orbit | None = None

    def __post_init__(self) -> None:
        self._check()

    def _check(self) -> None:
        if self.eye is not None and not np.linalg.norm(np.subtract(self.eye, self.target or 0.0)):
            raise InputError("the eye and the target are the same point")
        for name, distance in (("near", self.near), ("far", self.far)):
            if self.projection == "perspective" and distance is not None and distance <= 0:
                raise InputError(f"{name} is {distance:g}, and a perspective camera needs it above 0")
        if self.near is not None and self.far is not None and self.far <= self.near:
            raise InputError(f"far ({self.far:g}) must be beyond near ({self.near:g})")

    def framing(self, points: NDArray[np.float64], aspect: float = 1.0) -> "Camera":
        """A copy that sees all of these points, (n, 3), from the same direction. It has an eye and a target."""
        up = unit(self.up)
        if self.eye is None:
            front = unit(np.cross((1.0, 0.0, 0.0), up)) if abs(up[0]) < 0.9 else unit(np.cross(up, (0.0, 1.0, 0.0)))
            back = unit(front + 0.55 * np.cross(up, front) + 0.45 * up)
        else:
            back = unit(np.subtract(self.eye, self.target or 0.0))
        axes = look_at(back, (0.0, 0.0, 0.0), _usable_up(back, up))[:3, :3]
        seen = points @ axes.T
        middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
        has_target = self.eye is None and self.target is not None
        if has_target:
            middle = axes @ np.asarray(self.target)
        seen -= middle
        slope = math.tan(math.radians(self.fov) / 2)
        size = float(np.abs(seen).max()) or max(1.0, 1e-6 * float(np.abs(middle).max()))
        # In perspective what is near looks larger, so the middle of the picture is found in a few steps.
        for steps_left in reversed(range(1 if has_target or self.projection == "orthographic" else 8)):
            half_heights = _MARGIN * np.maximum(np.abs(seen[:, 0]) / aspect, np.abs(seen[:, 1]))
            distance = max(float((seen[:, 2] + half_heights / slope).max()), float(seen[:, 2].max()) + 0.1 * size)
            if steps_left:
                away = distance - seen[:, 2]
                slopes = seen[:, :2] / away[:, None]
                least, most = away[slopes.argmin(axis=0)], away[slopes.argmax(axis=0)]
                shift = np.append((slopes.min(axis=0) + slopes.max(axis=0)) / (1 / least + 1 / most), 0.0)
                seen, middle = seen - shift, middle + shift
        height = self.height if self.eye is None else None
        if self.projection == "orthographic" and height is None:
            height = 2 * (float(half_heights.max()) or size)
        target = middle @ axes
        return self.replace(eye=target + distance * back, target=target, height=height)

    def view(self, bounds: Bounds, aspect: float, time: float = 0.0) -> View:
        """The matrices for a scene within these bounds."""
        self._check()
        if self.eye is None:
            return self.framing(corners_of(bounds), aspect).view(bounds, aspect, time)
        target = self.target or (0.0, 0.0, 0.0)
        back = np.subtract(self.eye, target)
        matrix = look_at(self.eye, target, _usable_up(unit(back), unit(self.up)))
        if self.orbit is not None:
            matrix = matrix @ self.orbit.matrix(-time)
        near, far = self._planes(-(corners_of(bounds) @ matrix[2, :3] + matrix[2, 3]))
        if self.projection == "perspective":
            return View(matrix, perspective(self.fov, aspect, near, far), near, far)
        top = self.height / 2 if self.height else float(np.linalg.norm(back)) * math.tan(math.radians(self.fov) / 2)
        top = max(top, 1e-30)
        return View(matrix, orthographic(-top * aspect, top * aspect, -top, top, near, far), near, far)

    def _planes(self, distances: NDArray[np.float64]) -> tuple[float, float]:
        least, most = float(distances.min()), float(distances.max())
        slack = 0.01 * max(most - least, abs(most)) or 1.0
        near, far = least - slack, most + slack if self.far is None else self.far
        if self.projection == "perspective":
            far = far if far > 0 else 1.0
            near = max(near, far * _NEAREST)
        if self.near is not None:
            near = self.near
        if far <= near:  # the plane that was given has the whole scene on its wrong side
            return (near, near + max(abs(near), 1.0)) if self.far is None else (far - (abs(far) / 2 or 1.0), far)
        return near, far


def _usable_up(back: NDArray[np.float64], up: NDArray[np.float64]) -> NDArray[np.float64]:
    """Looking straight along `up` would leave the picture's own up undefined."""
    if np.linalg.norm(np.cross(back, up)) > 1e-9:
        return up
    return np.array([0.0, 1.0, 0.0] if abs(up[2]) > 0.9 else [0.0, 0.0, -1.0])
