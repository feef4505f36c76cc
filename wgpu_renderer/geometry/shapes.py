"""Ready meshes, centred on the origin with y up, wound counter-clockwise, with normals and texture coordinates.

Equal calls give the same mesh, so that it is uploaded once and drawn as instances.
"""

import functools
import inspect
import numbers
import weakref
from collections.abc import Callable, Sequence
from typing import Any, ParamSpec

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, LimitError
from ..limits import MAX_TRIANGLES
from .buffers import Geometry, Vertices
from .mesh import Mesh
from .transforms import unit

__all__ = ["cone", "cube", "cylinder", "plane", "sphere", "teapot", "torus"]

Parameters = ParamSpec("Parameters")
Grid = NDArray[np.float32]  # (rows, columns, 8): position, normal and texture coordinates

SHAPES: dict[str, Callable[..., Mesh]] = {}
_LEAST_STEPS = {"slices": 3, "sides": 3}
_made: "weakref.WeakValueDictionary[Any, Shape]" = weakref.WeakValueDictionary()


class Shape(Mesh):
    """A mesh that knows the call that made it."""

    kind: str
    settings: dict[str, Any]  # those that are not at their defaults
    outline: NDArray[np.uint8] | None = None  # Geometry's flags, which keep the quads' diagonals out of a wireframe

    @functools.cached_property
    def _geometry(self) -> Geometry:
        vertices = Vertices.of(position=self.positions, normal=self.normals, texcoord0=self.texcoords)
        return Geometry(vertices, self.faces, self.outline)

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(SHAPES[self.kind], **self.settings), ()

    def __repr__(self) -> str:
        return f"shapes.{self.kind}({', '.join(f'{name}={value}' for name, value in self.settings.items())})"


def _shape(build: Callable[Parameters, Shape]) -> Callable[Parameters, Mesh]:
    signature = inspect.signature(build)

    @functools.wraps(build)
    def make(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Mesh:
        given = signature.bind(*args, **kwargs).arguments
        settings = {}
        for name, parameter in signature.parameters.items():
            if name in given and (value := _checked(parameter, given[name])) != parameter.default:
                settings[name] = value
        key = build.__name__, *settings.items()
        shape = _made.get(key)
        if shape is None:
            shape = _made[key] = build(**settings)  # type: ignore[call-arg]
            shape.kind, shape.settings = build.__name__, settings
        return shape

    SHAPES[build.__name__] = make
    return make


def _checked(parameter: inspect.Parameter, value: Any) -> Any:
    name = parameter.name
    if parameter.annotation is bool:
        if not isinstance(value, bool):
            raise InputError(f"{name} must be true or false")
        return value
    if parameter.annotation is int:
        least = _LEAST_STEPS.get(name, 1)
        if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
            raise InputError(f"{name} must be a whole number, {least} or more")
        return int(value)
    several = parameter.annotation is not float and isinstance(value, (list, tuple, np.ndarray))
    lengths: Any = value if several else [value]
    if any(isinstance(x, bool) or not isinstance(x, numbers.Real) or x <= 1e-30 or not x < 1e30 for x in lengths):
        raise InputError(f"{name} must be a finite number above 0")
    return tuple(map(float, lengths)) if several else float(value)


def _check_count(triangles: int) -> None:
    if triangles > MAX_TRIANGLES:
        raise LimitError(f"the shape would have more triangles than the limit of {MAX_TRIANGLES:,}")


def _of_grids(grids: Sequence[Grid]) -> Shape:
    """Seen from the front, each grid's rows go up and its columns go right."""
    faces, outline, first = [], [], 0
    for grid in grids:
        rows, columns = grid.shape[:2]
        corner = np.arange(first, first + rows * columns, dtype=np.uint32).reshape(rows, columns)[:-1, :-1, None, None]
        triangles = corner + np.array([[0, 1, columns + 1], [0, columns + 1, columns]], np.uint32)
        has_length = (grid[:, 0, :3] != grid[:, 1, :3]).any(axis=1)  # a pole's row has none
        kept = np.broadcast_to(np.stack([has_length[:-1], has_length[1:]], axis=1)[:, None], triangles.shape[:3])
        faces.append(triangles[kept])
        outline.append(np.broadcast_to(np.array([0b011, 0b110], np.uint8), kept.shape)[kept])
        first += rows * columns
    vertices = np.concatenate([grid.reshape(-1, 8) for grid in grids])
    shape = Shape(vertices[:, :3], np.concatenate(faces), normals=vertices[:, 3:6], texcoords=vertices[:, 6:])
    shape.outline = np.concatenate(outline)
    return shape


def _circle(steps: int, turns: float = 1.0) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Sines and cosines, rounded so that seams and poles close exactly."""
    angles = np.linspace(0, 2 * np.pi * turns, steps + 1)
    return np.sin(angles).round(14) + 0.0, np.cos(angles).round(14) + 0.0


def _revolved(slices: int, radius: Any, y: Any, normal_out: Any, normal_y: Any) -> Grid:
    """A profile turned about y. The seam is at the back."""
    radius, y, normal_out, normal_y = (a[:, None] for a in np.broadcast_arrays(radius, y, normal_out, normal_y))
    x, z = np.negative(_circle(slices))
    s, t = np.linspace(0, 1, slices + 1), np.linspace(0, 1, len(y))[:, None]
    parts = radius * x, y, radius * z, normal_out * x, normal_y, normal_out * z, s, t
    return np.stack(np.broadcast_arrays(*parts), axis=-1, dtype=np.float32)


def _disc(slices: int, radius: float, y: float) -> Grid:
    """A cap that faces away from the origin."""
    grid = _revolved(slices, [radius, 0.0] if y > 0 else [0.0, radius], y, 0.0, np.sign(y))
    grid[..., 6:] = 0.5 + grid[..., [0, 2]] * (1, -np.sign(y)) / (2 * radius)
    return grid


def _square(right: Any, up: Any, middle: Any, steps: int) -> Grid:
    s, t = (a[..., None] for a in np.meshgrid(*[np.linspace(0, 1, steps + 1)] * 2))
    positions = middle + (s - 0.5) * right + (t - 0.5) * up
    normals = np.broadcast_to(np.cross(unit(right), unit(up)), positions.shape)
    return np.concatenate([positions, normals, s, t], axis=-1, dtype=np.float32)


def _sides(size: float | Sequence[float], count: int) -> NDArray[np.float64]:
    if np.shape(size) not in ((), (count,)):
        raise InputError(f"size must be one number or {count}")
    return np.broadcast_to(np.asarray(size, np.float64), count)


@_shape
def sphere(radius: float = 1.0, slices: int = 48, stacks: int = 24) -> Shape:
    _check_count(2 * slices * stacks)
    out, down = _circle(max(stacks, 2), 0.5)
    return _of_grids([_revolved(slices, radius * out, -radius * down, out, -down)])


@_shape
def torus(radius: float = 1.0, tube: float = 0.35, slices: int = 64, sides: int = 32) -> Shape:
    """A ring around the y axis. `radius` reaches the middle of the tube, and `tube` is the tube's own radius."""
    _check_count(2 * slices * sides)
    up, out = np.negative(_circle(sides))
    return _of_grids([_revolved(slices, radius + tube * out, tube * up, out, up)])


@_shape
def cylinder(radius: float = 1.0, height: float = 2.0, slices: int = 48, stacks: int = 1, caps: bool = True) -> Shape:
    _check_count(2 * slices * (stacks + 1))
    wall = _revolved(slices, radius, np.linspace(-height / 2, height / 2, stacks + 1), 1.0, 0.0)
    return _of_grids([wall, *(_disc(slices, radius, y) for y in (-height / 2, height / 2) if caps)])


@_shape
def cone(radius: float = 1.0, height: float = 2.0, slices: int = 48, stacks: int = 8, caps: bool = True) -> Shape:
    _check_count(2 * slices * (stacks + 1))
    rise = np.linspace(0, 1, stacks + 1)
    wall = _revolved(slices, radius * (1 - rise), height * (rise - 0.5), *unit((height, radius)))
    return _of_grids([wall, _disc(slices, radius, -height / 2)] if caps else [wall])


@_shape
def cube(size: float | Sequence[float] = 2.0, steps: int = 1) -> Shape:
    """`size` is one edge's length, or all three. Each face is cut into `steps` by `steps` squares."""
    _check_count(12 * steps**2)
    sides, (x, y, z) = _sides(size, 3), np.eye(3)
    faces = (x, y), (-z, y), (-x, y), (z, y), (x, -z), (x, z)
    return _of_grids(
        [_square(right * sides, up * sides, np.cross(right, up) * sides / 2, steps) for right, up in faces]
    )


@_shape
def plane(size: float | Sequence[float] = 2.0, steps: int = 1) -> Shape:
    """A floor at y = 0 that faces up. `size` is one length, or those along x and z."""
    _check_count(2 * steps**2)
    width, depth = _sides(size, 2)
    return _of_grids([_square((width, 0.0, 0.0), (0.0, 0.0, -depth), 0.0, steps)])


@_shape
def teapot(size: float = 1.0, steps: int = 12) -> Shape:
    """Newell's teapot at the size that GLUT draws it. Each patch is cut into `steps` by `steps` squares."""
    from .teapot import teapot as patches

    _check_count(64 * steps**2)
    mesh = patches(steps)
    return Shape(mesh.positions * size, mesh.faces, normals=mesh.normals, texcoords=mesh.texcoords)
