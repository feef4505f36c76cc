"""An object of a scene."""

import dataclasses
import functools
import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, Self

import numpy as np

from ..errors import InputError, LimitError, RendererWarning
from ..geometry.transforms import Matrix4, quaternion_rotation, rotation, scaling
from ..limits import MAX_NESTING, MAX_OBJECTS
from .animation import Orbit, Spin
from .checks import Numbers, Point, direction, shown
from .content import Content, content_of, shape_of
from .fields import Fields, inside, list_of
from .from_trimesh import is_trimesh, node_fields
from .label import Label
from .light import Light
from .material import Material
from .volume import Volume


def _rotation(value: Any) -> tuple[float, ...]:
    numbers = Numbers((3, 4))(value)
    if len(numbers) == 3:
        return numbers
    if _looks_like_a_quaternion(*numbers):
        cause = "four numbers are an angle in degrees and an axis; give a quaternion as quaternion=(x, y, z, w)"
        if not any(numbers[1:]):
            raise InputError(f"the axis cannot be zero: {cause}")
        warnings.warn(f"rotation: {shown(value)} looks like a quaternion, but {cause}", RendererWarning, stacklevel=1)
    return numbers[0], *direction(numbers[1:])


def _looks_like_a_quaternion(x: float, y: float, z: float, w: float) -> bool:
    """A turn of next to nothing about a unit axis has length 1 too, as at the start of an animation."""
    turns_about_y_or_z = not x and (not y) != (not z) and w != 0
    is_axis = abs(math.hypot(y, z, w) - 1) < 1e-5 and not turns_about_y_or_z
    return abs(math.hypot(x, y, z, w) - 1) < 5e-3 and not is_axis


def _quaternion(value: Any) -> tuple[float, ...]:
    numbers = Numbers((4,))(value)
    if math.hypot(*numbers) < 1e-30:
        raise InputError("it cannot be zero; (0, 0, 0, 1) is no turn")
    return numbers


def _matrix(value: Any) -> tuple[tuple[float, ...], ...]:
    rows = list_of(Numbers((4,)), value.tolist() if isinstance(value, np.ndarray) else value)
    if len(rows) != 4 or math.dist(rows[3], (0, 0, 0, 1)) > 1e-6:  # an inverse has rounding errors there
        raise InputError("must be four rows of four numbers, the last row being [0, 0, 0, 1]")
    return *rows[:3], (0.0, 0.0, 0.0, 1.0)


@dataclasses.dataclass(eq=False, repr=False)
class Node(Fields):
    """An object: something to draw, or a group, with a place in its parent's space.

    A point is moved by `matrix`, then `scale`, `spin`, `rotation`, `quaternion`, `position` and `orbit`. `rotation` is
    three angles, about x, then y, then z, or an angle and an axis as for glRotate. `quaternion` is (x, y, z, w).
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
    quaternion: Annotated[Sequence[float], _quaternion] | None = None
    label: Label | None = None  # text that is drawn beside it

    @classmethod
    def of(cls, value: Any) -> Self:
        """In a table, `shape` and `volume` are two more ways to give the mesh."""
        if isinstance(value, Mapping) and is_trimesh(value.get("mesh")):
            with inside("mesh"):
                found = node_fields(value["mesh"], own_materials=value.get("material") is None)
            value = {**value, **found, "objects": [*found.get("objects", ()), *value.get("objects", ())]}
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
        return add_node(self.objects, mesh, material, settings)

    def remove(self, node: "Node") -> None:
        """Take out a child, or a child's child, with its own children."""
        remove_node(self.objects, node)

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
        if self.quaternion is not None:
            matrix = quaternion_rotation(self.quaternion) @ matrix
        matrix[:3, 3] = self.position
        return matrix

    @functools.cached_property
    def _at_rest(self) -> Matrix4:
        matrix = self._outer @ self._inner
        matrix.flags.writeable = False
        return matrix


def add_node(objects: list[Node], mesh: Any, material: Any, settings: dict[str, Any]) -> Node:
    if isinstance(mesh, Node):
        for name, value in (settings if material is None else settings | {"material": material}).items():
            setattr(mesh, name, value)
        objects.append(mesh)
    else:
        objects.append(Node.of({"mesh": mesh, "material": material, **settings}))
    return objects[-1]


def remove_node(objects: list[Node], node: Node) -> None:
    holders = [nodes for nodes in (objects, *(other.objects for other in walk_nodes(objects))) if node in nodes]
    if not holders:
        raise InputError(f"{shown(node)} is not among the objects; remove takes the Node that add returned")
    for nodes in holders:
        nodes[:] = [other for other in nodes if other is not node]


def walk_nodes(objects: list[Node]) -> Iterator[Node]:
    pending = [(node, 1) for node in reversed(objects)]
    count = 0
    while pending:
        node, depth = pending.pop()
        check_extent(depth, count := count + 1)
        yield node
        pending += [(child, depth + 1) for child in reversed(node.objects)]


def check_extent(depth: int, count: int) -> None:
    if depth > MAX_NESTING:
        raise LimitError(f"objects are nested more than {MAX_NESTING} deep, or one contains itself")
    if count > MAX_OBJECTS:
        raise LimitError(f"there are more than {MAX_OBJECTS:,} objects")
