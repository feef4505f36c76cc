"""Where the scene is seen from."""

import dataclasses
import math
import warnings
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError, RendererWarning
from ..geometry.transforms import Matrix4, corners_of, look_at, orthographic, perspective, unit
from ..state.look import Side
from .animation import Orbit
from .calibration import Convention, axis_signs, intrinsics_matrix, picture_size, placing_of, projection_of, rescaled
from .checks import Direction, Number, Point, Positive, Real
from .fields import Fields, inside

Bounds = NDArray[np.float64]  # the least and the greatest corner

_MARGIN = 1.08  # of the picture around what is framed
_NEAREST = 1e-3  # of the far distance: a nearer plane would waste the depth buffer's precision
_NEAREST_OF_ALL = 1e-6  # when that plane would cut away a thing that is close to the eye
# Towards the eye, in terms of right, up and front. The slight tilt of two says which way up their picture is.
_SIDES = {
    None: (0.55, 0.45, 1), "iso": (1, 1, 1), "front": (0, 0, 1), "back": (0, 0, -1), "left": (-1, 0, 0),
    "right": (1, 0, 0), "top": (0, 1, 1e-7), "bottom": (0, -1, 1e-7),
}  # fmt: skip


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
    a perspective one would see at the target. An intrinsics matrix `K`, for pictures of `size`, takes the place of
    `fov`: see `from_intrinsics`.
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
    side: Side | None = None  # from which a camera with no eye looks. None: from the front, a little right and above
    K: Annotated[Any, intrinsics_matrix] | None = None
    size: Annotated[Sequence[int], picture_size] | None = None  # width and height

    @classmethod
    def from_intrinsics(
        cls,
        K: ArrayLike,
        size: Sequence[int],
        pose: ArrayLike | None = None,
        convention: Convention = "opencv",
        *,
        near: float | None = None,
        far: float | None = None,
    ) -> Self:
        """A pinhole camera for pictures of `size`, (width, height). In `K`, pixel centres are at whole coordinates.

        `pose` takes camera space to the world. With "opencv" the camera looks along its +z with y down, and with
        "opengl" along its -z with y up.
        """
        camera = cls(K=K, size=size, near=near, far=far, **placing_of(np.eye(4) if pose is None else pose, convention))
        if np.abs(camera.intrinsics()[:2]).max() < min(size) / 16:
            message = "K is in pixels, and this one looks normalised: multiply its rows by the width and the height"
            warnings.warn(message, RendererWarning, stacklevel=2)
        return camera

    @classmethod
    def of(cls, value: Any) -> Self:
        """In a table, `pose` and `convention` are another way to give the eye, the target and up."""
        if isinstance(value, Mapping) and ("pose" in value or "convention" in value):
            value = dict(value)
            placing = placing_of(value.pop("pose", np.eye(4)), value.pop("convention", "opencv"))
            if both := sorted(placing.keys() & value.keys()):
                raise InputError(f'a camera cannot have both "{both[0]}" and a pose or its convention')
            value |= placing
        return super().of(value)

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed, or with a new `pose` in a `convention`."""
        if "pose" in changes:
            changes = placing_of(changes.pop("pose"), changes.pop("convention", "opencv")) | changes
        return super().replace(**changes)

    def intrinsics(self, size: Sequence[int] | None = None) -> NDArray[np.float64]:
        """K for pictures of this size, by default the camera's own.

        An orthographic camera's is in pixels for each unit, and takes (x, y, 1) in OpenCV's camera space to a pixel.
        """
        self._check()
        if size is None and self.size is None:
            raise InputError("this camera has no size of its own: give one, or ask a frame's camera")
        with inside("size"):
            width, height = picture_size(self.size if size is None else size)
        if self._is_calibrated():
            return rescaled(self.K, self.size, width, height)  # type: ignore[arg-type]
        focal = height / 2 / (self._slope() if self.projection == "perspective" else self._half_height())
        return np.array([[focal, 0, (width - 1) / 2], [0, focal, (height - 1) / 2], [0, 0, 1]])

    def pose(self, convention: Convention = "opencv", time: float = 0.0) -> Matrix4:
        """From camera space to the world."""
        self._check()
        view, pose = self._matrix(time), np.eye(4)
        pose[:3, :3], pose[:3, 3] = view[:3, :3].T, -view[:3, 3] @ view[:3, :3]
        return pose * axis_signs(convention) + 0.0

    def __post_init__(self) -> None:
        self._check()

    def _check(self) -> None:
        if self.K is not None and self.size is None:
            raise InputError("K needs the size of its pictures, [width, height]")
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
            back = unit(np.array(_SIDES[self.side]) @ [np.cross(up, front), up, front])
        else:
            back = unit(np.subtract(self.eye, self.target or 0.0))
        axes = look_at(back, (0.0, 0.0, 0.0), _usable_up(back, up))[:3, :3]
        seen = points @ axes.T
        middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
        has_target = self.eye is None and self.target is not None
        if has_target:
            middle = axes @ np.asarray(self.target)
        seen -= middle
        slope = self._slope()
        if self._is_calibrated():  # the widest view round its axis that it sees whole
            sides = np.abs(self._calibrated(aspect, np.eye(4))[:2, :3])
            across, slope = np.maximum(1 - sides[:, 2], 0.01) / sides[:, :2].sum(axis=1)
            aspect = across / slope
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

    def view(self, bounds: Bounds, aspect: float, time: float = 0.0, boxes: Bounds | None = None) -> View:
        """The matrices for a scene within these bounds. `boxes`, (n, 2, 3), are the bounds of its things."""
        self._check()
        if self.eye is None:
            return self.framing(corners_of(bounds), aspect).view(bounds, aspect, time, boxes)
        matrix = self._matrix(time)
        distances = -(corners_of(bounds) @ matrix[2, :3] + matrix[2, 3])
        near, far = self._planes(distances)
        if self.projection == "perspective":
            if self.near is None and boxes is not None and near > distances.min():  # it may cut something
                clearance = _clearance(matrix, self._perspective(aspect, near, far), boxes)
                near = max(min(near, 0.99 * clearance), far * _NEAREST_OF_ALL)
            return View(matrix, self._perspective(aspect, near, far), near, far)
        top = self._half_height()
        return View(matrix, orthographic(-top * aspect, top * aspect, -top, top, near, far), near, far)

    def _as_used(self, view: View, size: tuple[int, int], time: float) -> "Camera":
        """A copy that stands still, and gives this view at this size whatever the scene."""
        changes: dict[str, Any] = {"near": view.near, "far": view.far, "size": size, "orbit": None, "side": None}
        changes["K"] = self.intrinsics(size) if self._is_calibrated() else None
        if self.orbit is not None:
            turn, pose = self.orbit.matrix(time)[:3], self.pose("opengl", time)
            changes |= {"eye": pose[:3, 3], "target": turn @ (*(self.target or (0, 0, 0)), 1), "up": pose[:3, 1]}
        return self.replace(**changes)

    def _is_calibrated(self) -> bool:
        return self.K is not None and self.projection == "perspective"

    def _perspective(self, aspect: float, near: float, far: float) -> Matrix4:
        projection = perspective(self.fov, aspect, near, far)
        return self._calibrated(aspect, projection) if self.K else projection

    def _calibrated(self, aspect: float, depths: Matrix4) -> Matrix4:
        assert self.K is not None
        return projection_of(rescaled(self.K, self.size, aspect, 1.0), aspect, 1.0, depths)

    def _slope(self) -> float:
        return math.tan(math.radians(self.fov) / 2)

    def _back(self) -> NDArray[np.float64]:
        if self.eye is None:
            raise InputError("a camera with no eye has no place until it frames a scene: ask a frame's camera")
        return np.asarray(np.subtract(self.eye, self.target or 0.0))

    def _half_height(self) -> float:
        return max(self.height / 2 if self.height else float(np.linalg.norm(self._back())) * self._slope(), 1e-30)

    def _matrix(self, time: float) -> Matrix4:
        up = _usable_up(unit(self._back()), unit(self.up))
        matrix = look_at(self.eye or (), self.target or (0.0, 0.0, 0.0), up)
        return matrix if self.orbit is None else matrix @ self.orbit.matrix(-time)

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


def _clearance(view: Matrix4, projection: Matrix4, boxes: Bounds) -> float:
    """A depth before which nothing of these boxes is in view, leaving out those that the eye is inside.

    It is the depth to which the view's pyramid can grow before the box around the pyramid touches one.
    """
    corners = np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)]) + projection[:2, 2]
    edges = np.column_stack([np.linalg.solve(projection[:2, :2], corners.T).T, -np.ones(4)]) @ view[:3, :3]
    eye = -view[:3, 3] @ view[:3, :3]
    gaps = np.hstack([boxes[:, 0] - eye, eye - boxes[:, 1]])
    depths = (gaps / np.maximum(np.r_[edges.max(axis=0), -edges.min(axis=0)], 1e-30)).max(axis=1)
    return float(depths[depths > 0].min(initial=math.inf))


def _usable_up(back: NDArray[np.float64], up: NDArray[np.float64]) -> NDArray[np.float64]:
    """Looking straight along `up` would leave the picture's own up undefined."""
    if np.linalg.norm(np.cross(back, up)) > 1e-9:
        return up
    return np.array([0.0, 1.0, 0.0] if abs(up[2]) > 0.9 else [0.0, 0.0, -1.0])
