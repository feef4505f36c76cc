"""Scenes. Pickles from release 0.1.0 look for `Node` here too."""

import dataclasses
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal

from ..geometry.mesh import Mesh
from ..geometry.normals import DEFAULT_CREASE_ANGLE
from ..state.look import LightingModel, Shading, Transparency, Visibility
from .camera import Bounds, Camera
from .checks import Angle, NotNegative, OneOf, Pixels, Positive, Real, UnitColor, Whole
from .colors import SurfaceColor
from .fields import Fields, list_of
from .light import RIGS, Light, studio_lights
from .material import Appearance, Cull, Material, Sides, Style
from .node import Node, add_node, remove_node, walk_nodes
from .placement import Placement, outline_points
from .saving import save_scene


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
    if isinstance(value, str):
        return RIGS[OneOf(tuple(RIGS))(value)]()
    return value if isinstance(value, _NotGiven) else list_of(Light.of, value)


@dataclasses.dataclass(kw_only=True, eq=False, repr=False)
class Scene(Appearance):
    """Objects, lights and a camera. docs/scenes.md lists every field: they are the keys of a scene file."""

    description: str = ""
    labels: bool = True  # False hides the objects' labels
    background: UnitColor = (0.1, 0.11, 0.13)
    ambient: SurfaceColor = (0.2, 0.2, 0.2)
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
        """Add an object, from a Node, a Node's fields or a trimesh object, and return it."""
        return add_node(self.objects, mesh, material, settings)

    def remove(self, node: Node) -> None:
        """Take out an object, with its children, from wherever it is."""
        remove_node(self.objects, node)

    def walk(self) -> Iterator[Node]:
        """Every object, parents before their children."""
        return walk_nodes(self.objects)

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
        return Placement(self, time).bounds

    def framed_camera(self, aspect: float = 4 / 3, camera: Camera | None = None) -> Camera:
        """A copy of the camera that sees the whole scene, through all of its animation."""
        camera = camera or self.camera
        return camera.framing(outline_points(self, camera), aspect)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a scene file. Large arrays that came from no file are written beside it."""
        save_scene(self, Path(path))
