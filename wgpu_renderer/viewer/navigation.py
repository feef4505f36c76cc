"""Moves of the camera. Each gives a new camera from one that has an eye; distances on screen are in picture heights."""

import math

import numpy as np
from numpy.typing import NDArray

from ..geometry.transforms import rotation, unit
from ..scene.camera import Camera

_STEEPEST = 89.5  # degrees of elevation: at 90 the picture's up is undefined
_ZOOM_RANGE = 1e-4, 1e4  # in sizes of the scene


def orbited(camera: Camera, right: float, up: float) -> Camera:
    """The eye goes round the target by these angles, in degrees."""
    target, back, side = _frame(camera)
    elevation = math.degrees(math.asin(np.clip(unit(back) @ unit(camera.up), -1, 1)))
    rise = min(max(elevation + up, -_STEEPEST), _STEEPEST) - elevation
    turn = rotation(right, camera.up) @ rotation(-rise, side)
    return camera.replace(eye=target + turn[:3, :3] @ back)


def panned(camera: Camera, right: float, up: float) -> Camera:
    """What is at the target's distance moves this far across the picture."""
    target, back, side = _frame(camera)
    step = -_seen_height(camera, back) * (right * side + up * np.cross(unit(back), side))
    return camera.replace(eye=target + back + step, target=target + step)


def zoomed(camera: Camera, factor: float, scene_size: float) -> Camera:
    """What is at the target looks `factor` times as large."""
    target, back, _ = _frame(camera)
    height = _seen_height(camera, back)
    least, most = (scene_size * limit for limit in _ZOOM_RANGE)
    wanted = min(max(height / factor, min(least, height)), max(most, height))
    if camera.projection == "orthographic":
        return camera.replace(height=wanted)
    return moved_back(camera, camera.replace(eye=target + back * wanted / height))


def turned_like(camera: Camera, other: Camera) -> Camera:
    """It looks the same way as the other, at its own target and from its own distance."""
    target, back, _ = _frame(camera)
    return camera.replace(eye=target + unit(_frame(other)[1]) * np.linalg.norm(back), orbit=None)


def with_other_projection(camera: Camera) -> Camera:
    """Orthographic for perspective, or the reverse. What is at the target keeps its size."""
    target, back, _ = _frame(camera)
    if camera.projection == "perspective":
        calibrated = camera.K and camera.size and float(np.linalg.norm(back)) * camera.size[1] / camera.K[1][1]
        return camera.replace(projection="orthographic", height=calibrated or None)
    near, far = (plane if plane is not None and plane > 0 else None for plane in (camera.near, camera.far))
    result = camera.replace(projection="perspective", height=None, near=near, far=far)
    if camera.K is not None:
        return result
    eye = target + back * _seen_height(camera, back) / _seen_height(result, back)
    return moved_back(result, result.replace(eye=eye))


def moved_back(old: Camera, new: Camera) -> Camera:
    """The new camera, with a stated far plane moved so that it stays as far behind the target as it was."""
    if old.far is None or old.eye is None:
        return new
    far = old.far + float(np.linalg.norm(_frame(new)[1]) - np.linalg.norm(_frame(old)[1]))
    return new.replace(far=far) if far > (old.near or 0.0) else new


def _frame(camera: Camera) -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.float64]]:
    """The target, the way from it to the eye, and the picture's right."""
    target = np.array(camera.target or (0.0, 0.0, 0.0))
    side = camera.replace(orbit=None).view(np.array([target, target]), 1.0).matrix[0, :3]
    return target, np.array(camera.eye) - target, side


def _seen_height(camera: Camera, back: NDArray[np.float64]) -> float:
    if camera.projection == "orthographic" and camera.height:
        return camera.height
    return 2 * float(np.linalg.norm(back)) * math.tan(math.radians(camera.fov) / 2)
