"""A small picture of the scene from outside, with the camera's frustum and the lights in it."""

import copy

import numpy as np

from ..geometry.transforms import Matrix4, corners_of, rotation, unit
from ..gpu.target import Target
from ..scene.camera import Camera
from ..scene.drawing.overlay import Overlay, image_of
from ..scene.drawing.painter import Memory, Painting, paint
from ..scene.graph import Scene
from ..scene.light import Light
from ..scene.placement import PlacedLight
from ..state.texture import Image
from .guides import Points, draw_badge, pixels_of
from .markers import tint_of
from .session import Session

_BACKGROUND, _FRUSTUM_COLOR = (0.17, 0.19, 0.23), (1.0, 0.8, 0.4)
_AROUND = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
_REACH = 2.5  # what is farther than this many times the size of the view is not framed


def frustum_corners(painting: Painting, distance: float) -> Points:
    """The four corners of what the camera sees at a distance, in the world."""
    view = painting.view
    depth, w = (view.projection @ (0, 0, -distance, 1))[2:]
    clip = np.column_stack([_AROUND * w, np.tile((depth, w), (4, 1))])
    return np.linalg.solve(view.projection @ view.matrix, clip.T).T[:, :3]


class OutsideView:
    """It stands still in the world while the camera moves, until it is dragged."""

    def __init__(self) -> None:
        self._turn, self._rise, self._zoom = 70.0, 25.0, 1.0
        self._memory = Memory()
        self._target: Target | None = None
        self._front: Points | None = None
        self._drawn: tuple[Painting, Image] | None = None

    def move(self, right: float, up: float, zoom: float) -> None:
        self._turn, self._rise = self._turn + right, float(np.clip(self._rise + up, -89, 89))
        self._zoom, self._drawn = float(np.clip(self._zoom * zoom, 0.02, 50)), None

    def image(self, session: Session, painting: Painting, size: tuple[int, int], scale: float) -> Image:
        if self._target is None or (self._target.width, self._target.height) != size:
            self._target, self._drawn = Target(*size), None
        if self._drawn is None or self._drawn[0] is not painting:
            self._draw(self._target, session, painting, Overlay(size, scale))
            self._drawn = painting, image_of(self._target.read_color(top_first=True))
        return self._drawn[1]

    def _draw(self, target: Target, session: Session, painting: Painting, overlay: Overlay) -> None:
        view, size = painting.view, overlay.size
        pose = np.linalg.inv(view.matrix).astype(np.float64)
        eye, distance = pose[:3, 3], float(np.linalg.norm(painting.camera._back()))
        middle = eye - distance * pose[:3, 2]
        is_perspective = painting.camera.projection == "perspective"
        reach = distance if is_perspective else 2 / view.projection[1, 1]
        lights = [_in_world(placed, pose) for placed in painting.placement.lights]
        places = [_place_of(light, middle, reach) for light in lights]
        near, far = frustum_corners(painting, view.near), frustum_corners(painting, view.far)

        box = np.clip(painting.placement.bounds, middle - reach, middle + reach)
        framed = [*corners_of(box), *frustum_corners(painting, min(view.far, distance + (_REACH - 1) * reach))]
        framed += [place for place in (eye, *places) if np.linalg.norm(place - middle) < _REACH * reach]
        camera = self._camera(painting, np.array(framed), size[0] / size[1])
        look = session.overrides.look(session.scene)._replace(visibility="depth", transparency="weighted")
        scene = _seen_from_outside(session.scene, pose)
        outside = paint(scene, size, painting.placement.time, camera, look, self._memory)

        def line(start: Points, end: Points, color: tuple[float, ...]) -> None:
            start, end = pixels_of(np.array([start, end]), outside.view, size)
            overlay.line(start, end, color)

        for corner in range(4):
            for start, end in ((near[corner - 1], near), (far[corner - 1], far), (near[corner], far)):
                line(start, end[corner], (*_FRUSTUM_COLOR, 0.9))
            line(eye, near[corner] if is_perspective else near.mean(axis=0), (*_FRUSTUM_COLOR, 0.3))
        numbers = {id(light): number for number, light in enumerate(session.scene.all_lights(), 1)}
        for placed, light, place in zip(painting.placement.lights, lights, places):
            tint = tint_of(light)
            if not light.position[3] or light.cutoff < 180:
                aim = unit(light.direction if light.position[3] else middle - place)
                line(place, place + aim * reach / 4, (*tint, 0.9))
            color, number = tuple(int(255 * channel) for channel in tint), numbers.get(id(placed.light), "")
            draw_badge(overlay, str(number), color, pixels_of(place, outside.view, size), light.on)
        draw_badge(overlay, "E", (255, 205, 100), pixels_of(eye, outside.view, size))
        target.execute([*outside.commands, *overlay.draws])

    def _camera(self, painting: Painting, points: Points, aspect: float) -> Camera:
        """Orthographic, so that no part of the frustum can be behind it."""
        up = unit(painting.camera.up)
        if self._front is None or np.linalg.norm(np.cross(up, self._front)) < 0.1:
            self._front = np.cross(painting.view.matrix[0, :3], up)
        turn = rotation(self._turn, up) @ rotation(-self._rise, np.cross(up, self._front))
        eye = tuple(turn[:3, :3] @ self._front)
        camera = Camera(eye=eye, up=tuple(up), projection="orthographic").framing(points, aspect)
        return camera.replace(height=(camera.height or 1.0) * 1.1 / self._zoom)


def _seen_from_outside(scene: Scene, pose: Matrix4) -> Scene:
    """Lights that follow the camera stay with the real one."""
    result = copy.copy(scene)
    result.background, result.fog = _BACKGROUND, None
    result.lights = [
        _in_world(PlacedLight(light, np.eye(4)), pose) if light.fixed_to == "camera" else light
        for light in scene.lights
    ]
    return result


def _in_world(placed: PlacedLight, pose: Matrix4) -> Light:
    light = copy.copy(placed.light)
    matrix = pose @ placed.matrix if light.fixed_to == "camera" else placed.matrix
    # Not through the fields' checks: an object that is scaled to nothing leaves its light no direction.
    position, direction = tuple(matrix @ light.position), tuple(matrix[:3, :3] @ light.direction)
    vars(light).update(position=position, direction=direction, fixed_to="parent")
    return light


def _place_of(light: Light, middle: Points, reach: float) -> Points:
    """A directional light is shown on its side of the scene."""
    *position, w = light.position
    return np.array(position) / w if w else middle + unit(position) * 0.7 * reach
