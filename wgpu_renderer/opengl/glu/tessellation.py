"""What the tessellator makes of a polygon, apart from its callbacks."""

import functools
import math
from typing import NamedTuple

import numpy as np

from ...geometry.splines import Array
from ..base.arguments import Floats
from ..base.enums import GL, GLU
from .outlines import Filling, boundary_loops, cross, fill, following, on_boundary

RULES = {
    getattr(GLU, f"TESS_WINDING_{rule.upper()}"): rule
    for rule in ("odd", "nonzero", "positive", "negative", "abs_geq_two")
}
_MOST_FAN_VERTICES = 100  # as in Mesa's GLU


class Blend(NamedTuple):
    """A vertex for the combine callback to make."""

    position: Floats
    sources: tuple[int, ...]  # four where edges cross, and two where vertices coincide
    weights: Floats


class Tessellation(NamedTuple):
    """Vertex numbers count the polygon's own vertices, and then the blends."""

    blends: list[Blend]
    primitives: list[tuple[int, list[int]]]
    edge_flags: list[bool]  # for each vertex of GL_TRIANGLES


class Request(NamedTuple):
    contours: tuple[tuple[Floats, ...], ...]
    normal: Floats
    rule: int
    boundary_only: bool
    triangles_only: bool


def _flattened(points: Array, after: np.ndarray, normal: Floats) -> Array:
    """Seen along the normal's nearest axis. With no normal, from the side where the total area is positive."""
    points = points - points[0]
    points = np.ldexp(points, -math.frexp(np.abs(points).max())[1])
    direction = np.array(normal)
    if not direction.any():
        across = np.cross(points[np.abs(points).sum(axis=1).argmax()], points)
        direction = np.abs(across[np.abs(across).sum(axis=1).argmax()])
    axis = np.abs(direction).argmax()
    flat = points[:, [(axis + 1) % 3, (axis + 2) % 3]]
    backward = direction[axis] < 0 if any(normal) else cross(flat, flat[after]).sum() < 0
    return flat[:, ::-1] if backward else flat


def _fan_winding(flat: Array) -> int:
    """1 or -1 if all of the contour can be seen from its first vertex, and otherwise 0."""
    spokes = flat[1:] - flat[0]
    turns = np.arctan2(cross(spokes[:-1], spokes[1:]), (spokes[:-1] * spokes[1:]).sum(axis=1))
    if abs(turns.sum()) >= 2 * math.pi - 1e-9 or not spokes.any(axis=1).all() or np.abs(turns).max() >= math.pi:
        return 0
    return int((turns > 0).any()) - int((turns < 0).any())


def _fan(request: Request, winding: int) -> Tessellation:
    count = len(request.contours[0])
    if RULES[request.rule] not in ("odd", "nonzero", "positive" if winding > 0 else "negative"):
        return Tessellation([], [], [])
    mode = GL.LINE_LOOP if request.boundary_only else GL.TRIANGLE_FAN if count > 3 else GL.TRIANGLES
    return Tessellation([], [(mode, [0, *range(1, count)[::winding]])], [])


def _crossing(place: Array, flat: Array, points: Array, after: np.ndarray) -> Blend:
    """From the nearest edge, and the nearest that is not parallel to it. Each gives half of the weight."""
    spans, gaps = flat[after] - flat, place - flat
    lengths = np.hypot(*spans.T)
    shares = np.clip((gaps * spans).sum(axis=1) / np.maximum(lengths**2, 1e-300), 0, 1)
    distances = np.hypot(*(gaps - spans * shares[:, None]).T)
    first = distances.argmin()
    second = (distances + (np.abs(cross(spans, spans[first])) <= 1e-12 * lengths * lengths[first])).argmin()
    sources = [first, after[first], second, after[second]]
    weights = np.array([1 - shares[first], shares[first], 1 - shares[second], shares[second]]) / 2
    return Blend(tuple((weights @ points[sources]).tolist()), tuple(map(int, sources)), tuple(weights.tolist()))


def _numbered(filling: Filling, flat: Array, points: Array, after: np.ndarray) -> tuple[np.ndarray, list[Blend]]:
    """The vertex number of each of the filling's points, and the blends that this calls for."""
    alike: dict[Floats, list[int]] = {}
    for number, place in enumerate(flat.tolist()):
        alike.setdefault(tuple(place), []).append(number)
    numbers, blends = filling.sources.copy(), []
    for point in np.unique(filling.triangles).tolist():
        if numbers[point] < 0:
            blends.append(_crossing(filling.points[point], flat, points, after))
            numbers[point] = len(points) + len(blends) - 1
            continue
        numbers[point], *others = alike[tuple(flat[numbers[point]].tolist())]
        for other in others:
            blends.append(Blend(tuple(points[other].tolist()), (int(numbers[point]), other), (0.5, 0.5)))
            numbers[point] = len(points) + len(blends) - 1
    return numbers, blends


@functools.lru_cache(maxsize=256)
def tessellate(request: Request) -> Tessellation:
    """The result is kept, since programs tessellate the same outlines in every frame."""
    contours = [np.array(contour) for contour in request.contours]
    if max(map(len, contours), default=0) < 3:
        return Tessellation([], [], [])
    points, after = np.concatenate(contours), following(contours)
    flat = _flattened(points, after, request.normal)
    may_be_fan = len(contours) == 1 and len(flat) <= _MOST_FAN_VERTICES and not request.triangles_only
    if may_be_fan and (winding := _fan_winding(flat)):
        return _fan(request, winding)
    filling = fill(np.split(flat, np.cumsum([len(each) for each in contours[:-1]], dtype=int)), RULES[request.rule])
    numbers, blends = _numbered(filling, flat, points, after)
    triangles = numbers[filling.triangles]
    if request.boundary_only or not len(triangles):
        return Tessellation(blends, [(GL.LINE_LOOP, loop) for loop in boundary_loops(triangles)], [])
    return Tessellation(blends, [(GL.TRIANGLES, triangles.ravel().tolist())], on_boundary(triangles).ravel().tolist())
