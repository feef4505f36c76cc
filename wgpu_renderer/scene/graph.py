"""Scenes and the objects in them."""

import dataclasses
import functools
import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np

from ..errors import InputError, LimitError
from ..geometry.mesh import Mesh
from ..geometry.normals import DEFAULT_CREASE_ANGLE
from ..geometry.transforms import Matrix4, rotation, scaling
from ..limits import MAX_NESTING
from ..state.look import LightingModel, Shading, Transparency, Visibility
from .animation import Orbit, Spin
from .camera import Bounds, Camera
from .checks import Angle, Color, NotNegative, Numbers, Pixels, Point, Positive, Real, UnitColor, Whole, direction
from .content import Content, content_of, shape_of
from .fields import Fields, inside, list_of
from .light import Light, studio_lights
from .material import Appearance, Cull, Material, Sides, Style
from .volume import Volume

MAX_OBJECTS = 1_000_000


def _rotation(value: Any) -> tuple[float, ...]:
    numbers = Numbers((3, 4))(value)
    return numbers if len(numbers) == 3 else (numbers[0], *direction(numbers[1:]))


def _matrix(value: Any) -> tuple[tuple[float, ...], ...]:
    rows = list_of(Numbers((4,)), value.tolist() if isinstance(value, np.ndarray) else value)
    if len(rows) != 4 or rows[3] != (0, 0, 0, 1):
        raise InputError("must be four rows of four numbers, the last row being [0, 0, 0, 1]")
    return tuple(rows)


@dataclasses.dataclass(eq=False, repr=False)
class Node(Fields):
    """An object: something to draw, or a group, with a place in its parent's space.

    A point is moved by `matrix`, then `scale`, `spin`, `rotation`, `position` and `orbit`. `rotation` is three angles,
    about x, then y, then z, or an angle and an axis as for glRotate.
    """

    mesh: Annotated[Content, content_of] | None = None
    material: Material | None = None  # None: the mesh file's own, or else the parent's
    position: Point = (0.0, 0.0, 0.0)
    rotation: Annotated[Sequence[float], _rotation] = (0.0, 0.0, 0.0)
    scale: Annotated[Sequence[float] | float, Numbers((3,), spread=True)] = (1.0, 1.0, 1.0)
    matrix: Annotated[Any, _matrix] | None = None
    spin: Spin | None = None
    orbit: Orbit | None = None
    visible: bool = True  # False hides its children and lights too
    name: str = ""
    lights: list[Light] = dataclasses.field(default_factory=list)
    objects: "list[Node]" = dataclasses.field(default_factory=list)

    @classmethod
    def of(cls, value: Any) -> Self:
        """In a table, `shape` and `volume` are two more ways to give the mesh."""
        if isinstance(value, Mapping):
            given = [key for key in ("shape", "mesh", "volume") if value.get(key) is not None]
            if len(given) > 1:
                raise InputError(f'an object cannot have both "{given[0]}" and "{given[1]}"')
            if given and given != ["mesh"]:
                value = dict(value)
                with inside(given[0]):
                    value["mesh"] = (shape_of if given == ["shape"] else Volume.of)(value.pop(given[0]))
        return super().of(value)

    def add(self, mesh: Any = None, material: Any = None, **settings: Any) -> "Node":
        """Add a child, from a Node or from a Node's fields, and return it."""
        return _add(self.objects, mesh, material, settings)

    def transform(self, time: float = 0.0) -> Matrix4:
        """From its own space to its parent's."""
        if self.spin is None and self.orbit is None:
            return self._at_rest
        matrix = self._at_rest if self.spin is None else self._outer @ self.spin.matrix(time) @ self._inner
        return matrix if self.orbit is None else self.orbit.matrix(time) @ matrix

    @functools.cached_property
    def _inner(self) -> Matrix4:
        return scaling(self.scale) if self.matrix is None else scaling(self.scale) @ self.matrix

    @functools.cached_property
    def _outer(self) -> Matrix4:
        matrix = np.eye(4)
        turns = [(self.rotation[0], self.rotation[1:])] if len(self.rotation) == 4 else zip(self.rotation, np.eye(3))
        for angle, axis in turns:
            if angle:
                matrix = rotation(angle, axis) @ matrix
        matrix[:3, 3] = self.position
        return matrix

    @functools.cached_property
    def _at_rest(self) -> Matrix4:
        matrix = self._outer @ self._inner
        matrix.flags.writeable = False
        return matrix


def _add(objects: list[Node], mesh: Any, material: Any, settings: dict[str, Any]) -> Node:
    if isinstance(mesh, Node):
        for name, value in (settings if material is None else settings | {"material": material}).items():
            setattr(mesh, name, value)
        objects.append(mesh)
    else:
        objects.append(Node.of({"mesh": mesh, "material": material, **settings}))
    return objects[-1]


@dataclasses.dataclass(repr=False)
class Fog(Fields):
    """OpenGL's fog, by distance along the view. `density` is for "exp" and "exp2", `start` and `end` for "linear"."""

    mode: Literal["linear", "exp", "exp2"] = "exp"
    color: UnitColor | None = None  # None: the background's
    density: NotNegative = 0.1
    start: Real = 0.0
    end: Real = 10.0


class _NotGiven(list[Light]):
    """A scene that is made with no word about lights gets the studio's."""


def _lights(value: Any) -> list[Light]:
    return value if isinstance(value, _NotGiven) else list_of(Light.of, value)


@dataclasses.dataclass(kw_only=True, eq=False, repr=False)
class Scene(Appearance):
    """Objects, lights and a camera. docs/scenes.md lists every field: they are the keys of a scene file."""

    description: str = ""
    background: UnitColor = (0.1, 0.11, 0.13)
    ambient: Color = (0.2, 0.2, 0.2)
    shading: Shading = "phong"
    lighting: LightingModel = "blinn"
    bands: Annotated[int, Whole(1, 256)] = 3
    sides: Sides = "two"
    cull: Cull = "none"
    style: Style = "solid"
    line_width: Pixels = 1.0
    point_size: Pixels = 3.0
    crease_angle: Angle = DEFAULT_CREASE_ANGLE  # for meshes that are given as arrays, without normals
    local_viewer: bool | None = None  # None: on for a perspective camera
    samples: Literal[1, 4] = 1
    transparency: Transparency = "exact"
    visibility: Visibility = "depth"
    depth_bits: Literal[16, 24] = 24
    duration: Positive | None = None  # of the animation, in seconds. None: one round of the slowest turn
    fog: Fog | None = None
    camera: Camera = dataclasses.field(default_factory=Camera)
    lights: Annotated[list[Light], _lights] = dataclasses.field(default_factory=_NotGiven)
    objects: list[Node] = dataclasses.field(default_factory=list)

    def __post_init__(self) -> None:
        if isinstance(self.lights, _NotGiven):
            self.lights = [] if self.all_lights() else studio_lights()

    def __repr__(self) -> str:
        return f"<Scene of {len(self.objects)} objects and {len(self.lights)} lights>"

    def add(self, mesh: Mesh | Any = None, material: Material | Any = None, **settings: Any) -> Node:
        """Add an object, from a Node or from a Node's fields, and return it."""
        return _add(self.objects, mesh, material, settings)

    def walk(self) -> Iterator[Node]:
        """Every object, parents before their children."""
        pending = [(node, 1) for node in reversed(self.objects)]
        count = 0
        while pending:
            node, depth = pending.pop()
            check_extent(depth, count := count + 1)
            yield node
            pending += [(child, depth + 1) for child in reversed(node.objects)]

    def all_lights(self) -> list[Light]:
        """The scene's own lights, and then those of its objects."""
        return self.lights + [light for node in self.walk() for light in node.lights]

    def period(self) -> float | None:
        """The length of the animation in seconds, or None if nothing moves."""
        turns = [self.camera.orbit, *(light.orbit for light in self.all_lights())]
        turns_of_objects = [turn for node in self.walk() for turn in (node.spin, node.orbit)]
        speeds = [abs(turn.speed) for turn in (*turns, *turns_of_objects) if turn and abs(turn.speed) > 1e-9]
        return (self.duration or 360 / min(speeds)) if speeds else None

    def bounds(self, time: float = 0.0) -> Bounds:
        """The least and the greatest corner of a box around all that is visible."""
        from .placement import Placement

        return Placement(self, time).bounds

    def framed_camera(self, aspect: float = 4 / 3, camera: Camera | None = None) -> Camera:
        """A copy of the camera that sees the whole scene, through all of its animation."""
        from .placement import outline_points

        camera = camera or self.camera
        return camera.framing(outline_points(self, camera), aspect)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a scene file. Large arrays that came from no file are written beside it."""
        from .saving import save_scene

        save_scene(self, Path(path))


def check_extent(depth: int, count: int) -> None:
    if depth > MAX_NESTING:
        raise LimitError(f"objects are nested more than {MAX_NESTING} deep, or one contains itself")
    if count > MAX_OBJECTS:
        raise LimitError(f"there are more than {MAX_OBJECTS:,} objects")
