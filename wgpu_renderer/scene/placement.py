"""A scene at one moment, as flat lists in world space."""

import functools
import itertools
import weakref
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..geometry.mesh import Mesh, without_face_colors
from ..geometry.transforms import Matrix4, corners_of, unit
from .camera import Bounds, Camera
from .checks import LARGEST, shown
from .content import MeshFile
from .label import Label
from .light import Light
from .material import Material
from .materials import CLAY
from .node import Node, check_extent, walk_nodes
from .volume import Volume

if TYPE_CHECKING:
    from .files.parts import FaceNumbers
    from .graph import Scene

Points = NDArray[np.float64]

_MOMENTS = 24  # at which an animation is sampled to frame it
_MOST_HULLS = 256  # with more objects than this, their boxes frame them as well as their hulls


class PlacedLight(NamedTuple):
    light: Light
    matrix: Matrix4  # from the light's space to the world's; to the eye's, if it is fixed to the camera


class PlacedLabel(NamedTuple):
    label: Label
    matrix: Matrix4  # from its object's space to the world's
    things: range  # those of its object and the object's children


class Placement:
    """Entry i of `meshes`, `materials`, `models` (object to world), `moving` and `owners` is one thing to draw.

    `nodes` is what `Scene.walk` gives, and `owners` has places in it.
    """

    def __init__(self, scene: "Scene", time: float) -> None:
        self.time = time
        self.meshes: list[Mesh | Volume] = []
        self.materials: list[Material] = []
        self.moving: list[bool] = []
        self.owners: list[int] = []
        self.face_numbers: dict[int, FaceNumbers | None] = {}  # of the things that are parts of mesh files
        self.nodes: list[Node] = []
        self.lights: list[PlacedLight] = []  # those that are off too
        self.labels: list[PlacedLabel] = []
        self._shows_labels = scene.labels
        self._matrices: list[Matrix4] = []
        self._alike: dict[bytes | int, Mesh] = {}
        self._visited = 0
        self._add_lights(scene.lights, None)
        with np.errstate(all="ignore"):
            self._add(scene.objects, None, CLAY, False, 1)
        self.models: NDArray[np.float64] = np.array(self._matrices).reshape(-1, 4, 4)
        if not (np.abs(self.models) < LARGEST).all():
            raise InputError(f"the transforms of nested objects multiply to more than {LARGEST:g}")

    def _add(self, nodes: list[Node], parent: Matrix4 | None, inherited: Material, moves: bool, depth: int) -> None:
        self._visited += len(nodes)
        check_extent(depth, self._visited)
        for node in nodes:
            if not isinstance(node, Node):
                raise InputError(f"objects: {shown(node)} is not a Node; use add() for a mesh")
            self.nodes.append(node)
            if not node.visible:
                self.nodes += walk_nodes(node.objects)
                continue
            matrix = node.transform(self.time) if parent is None else parent @ node.transform(self.time)
            material = node.material or inherited
            moving = moves or node.spin is not None or node.orbit is not None
            first_thing = len(self.meshes)
            if isinstance(node.mesh, MeshFile):
                self._visited += len(node.mesh._pieces)
                check_extent(depth, self._visited)
                for mesh, transform, own, numbers in node.mesh._pieces:
                    self.face_numbers[len(self.meshes)] = numbers
                    self._put(mesh, node.material or own or inherited, matrix @ transform, moving)
            elif node.mesh is not None:
                self._put(node.mesh, material, matrix, moving)
            if node.lights:
                self._add_lights(node.lights, matrix)
            if node.objects:
                self._add(node.objects, matrix, material, moving, depth + 1)
            if node.label is not None and self._shows_labels:
                self.labels.append(PlacedLabel(node.label, matrix, range(first_thing, len(self.meshes))))

    def _put(self, mesh: Mesh | Volume, material: Material, matrix: Matrix4, moving: bool) -> None:
        if isinstance(mesh, Mesh):
            mesh = without_face_colors(self._alike.setdefault(mesh._fingerprint, mesh))
        self.meshes.append(mesh)
        self.owners.append(len(self.nodes) - 1)
        self.materials.append(material)
        self._matrices.append(matrix)
        self.moving.append(moving)

    def _add_lights(self, lights: list[Light], parent: Matrix4 | None) -> None:
        for light in lights:
            if not isinstance(light, Light):
                raise InputError(f"lights: {shown(light)} is not a Light")
            matrix = np.eye(4) if parent is None or light.fixed_to == "camera" else parent
            self.lights.append(PlacedLight(light, matrix @ light.orbit.matrix(self.time) if light.orbit else matrix))

    @functools.cached_property
    def boxes(self) -> NDArray[np.float64]:
        """Each thing's bounds in the world, (n, 2, 3)."""
        distinct = {id(mesh): mesh for mesh in self.meshes}
        places = {key: index for index, key in enumerate(distinct)}
        own = np.array([mesh.bounds for mesh in distinct.values()]).reshape(-1, 2, 3)
        own = own[[places[id(mesh)] for mesh in self.meshes]]
        linear = self.models[:, :3, :3]
        middle = np.einsum("nij,nj->ni", linear, own.mean(axis=1)) + self.models[:, :3, 3]
        reach = np.einsum("nij,nj->ni", np.abs(linear), (own[:, 1] - own[:, 0]) / 2)
        return np.stack([middle - reach, middle + reach], axis=1)

    @functools.cached_property
    def bounds(self) -> Bounds:
        if not self.meshes:
            return np.array([[-1.0] * 3, [1.0] * 3])
        return np.array([self.boxes[:, 0].min(axis=0), self.boxes[:, 1].max(axis=0)])

    def outline(self, things: range | None = None) -> Points:
        """Points whose convex hull is close to the scene's, or to that of some of its things."""
        if not self.meshes:
            return corners_of(self.bounds)
        part = slice(things.start, things.stop) if things else slice(None)
        meshes, models = self.meshes[part], self.models[part]
        if len(meshes) > _MOST_HULLS:
            return corners_of(self.boxes[part]).reshape(-1, 3)
        return np.concatenate([_hull(mesh) @ at[:3, :3].T + at[:3, 3] for mesh, at in zip(meshes, models)])


def outline_points(scene: "Scene", camera: Camera, still: Placement | None = None) -> Points:
    """Points around all that the camera must see, in all of the animation. `still` saves work if nothing moves."""
    still = still or Placement(scene, 0.0)
    if any(still.moving):
        moments = np.linspace(0, scene.period() or 0.0, _MOMENTS, endpoint=False)
        points = np.concatenate([Placement(scene, time).outline() for time in moments])
    else:
        points = still.outline()
    if camera.orbit is None or not camera.orbit.speed:
        return points
    steady = camera.orbit.replace(speed=360 / _MOMENTS)
    turns = [steady.matrix(step) for step in range(_MOMENTS)]
    points = _extremes(points)
    return np.concatenate([points @ turn[:3, :3].T + turn[:3, 3] for turn in turns])


_DIRECTIONS = unit(
    [step for step in itertools.product(range(-2, 3), repeat=3) if step > (0, 0, 0) and np.gcd.reduce(step) == 1]
)
_hulls: "weakref.WeakKeyDictionary[Mesh, Points]" = weakref.WeakKeyDictionary()


def _hull(mesh: Mesh | Volume) -> Points:
    if isinstance(mesh, Volume):
        return corners_of(mesh.bounds)
    if mesh not in _hulls:
        used = np.zeros(len(mesh.positions), bool)
        used[mesh.faces] = True
        points = mesh.positions[used & np.isfinite(mesh.positions).all(axis=1)]
        _hulls[mesh] = _extremes(points).astype(np.float64) if len(points) else np.zeros((1, 3))
    return _hulls[mesh]


def _extremes(points: NDArray[np.floating], block: int = 1 << 14) -> Points:
    """The points that reach farthest in each of about a hundred directions."""
    if len(points) > block:
        return _extremes(np.concatenate([_extremes(points[at : at + block]) for at in range(0, len(points), block)]))
    reach = _DIRECTIONS @ points.T
    return points[sorted({*reach.argmin(axis=1), *reach.argmax(axis=1)})].astype(np.float64)
