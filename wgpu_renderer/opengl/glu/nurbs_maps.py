"""B-spline curves and surfaces as values, and their evaluation."""

from typing import NamedTuple

import numpy as np

from ...geometry.splines import Array, b_spline, bernstein
from ..base.arguments import Floats
from ..vertices.evaluator_maps import Map

CURVE_KNOTS = (0.0, 1.0)  # a curve is a surface of order 1 in v
_CHUNK = 20_000  # samples at a time, each of which gathers up to 256 numbers


class Spline(NamedTuple):
    knots: tuple[Floats, Floats]
    shape: tuple[int, int, int]  # control points along u and v, and components
    data: bytes

    @classmethod
    def of_map(cls, given: Map) -> "Spline":
        points, knots = given.points, []
        for axis, ends in enumerate((given.domain[:2], given.domain[2:])):
            points = np.flip(points, axis) if ends[0] > ends[1] else points
            knots.append(tuple(sorted(ends * given.shape[axis])))
        return cls((knots[0], knots[1]), given.shape, points.tobytes())

    @property
    def points(self) -> Array:
        return np.frombuffer(self.data, np.float64).reshape(self.shape)

    def order(self, axis: int) -> int:
        return len(self.knots[axis]) - self.shape[axis]

    def basis(self, axis: int, at: Array, near: Array) -> tuple[np.ndarray, Array, Array]:
        return b_spline(np.array(self.knots[axis]), self.order(axis), at, near)

    def sampled(self, at: Array, near: Array) -> Array:
        """Values, and derivatives along u and v, at rows of (u, v): (3, samples, components)."""
        result = np.empty((3, len(at), self.shape[2]))
        for start in range(0, len(at), _CHUNK):
            part = slice(start, start + _CHUNK)
            (i, *along_u), (j, *along_v) = (self.basis(axis, at[part, axis], near[part, axis]) for axis in (0, 1))
            points = self.points[i[:, :, None], j[:, None]].reshape(*i.shape, -1)
            rows = (np.stack(along_u, axis=1) @ points).reshape(len(i), 2, j.shape[1], -1)
            both = np.stack(along_v, axis=1)[:, None] @ rows
            result[:, part] = both[:, 0, 0], both[:, 1, 0], both[:, 0, 1]
        return result

    def patches(self, breaks: tuple[Floats, Floats]) -> Array:
        """The Bézier control points between the breaks: (u pieces, v pieces, u order, v order, components)."""
        points = self.points
        for axis in (1, 0):
            order, borders = self.order(axis), np.array(breaks[axis])
            shares, widths = np.linspace(0, 1, order), np.diff(borders)[:, None]
            at, near = borders[:-1, None] + widths * shares, (borders[:-1, None] + widths / 2).repeat(order)
            numbers, weights, _ = self.basis(axis, at.ravel(), near)
            to_bezier = np.linalg.solve(bernstein(order, shares), weights.reshape(-1, order, order))
            gathered = np.moveaxis(points, axis, 0)[numbers[::order]]
            made = (to_bezier @ gathered.reshape(*gathered.shape[:2], -1)).reshape(gathered.shape)
            points = np.moveaxis(made, (0, 1), (axis, axis + 1))
        return points.transpose(0, 2, 1, 3, 4)


def breaks_of(splines: list[Spline]) -> tuple[Floats, Floats]:
    """Along u and v, every knot within the domain that the splines have in common."""

    def along(axis: int) -> Floats:
        low = max(each.knots[axis][each.order(axis) - 1] for each in splines)
        high = min(each.knots[axis][-each.order(axis)] for each in splines)
        return tuple(sorted({knot for each in splines for knot in each.knots[axis] if low <= knot <= high}))

    return along(0), along(1)
