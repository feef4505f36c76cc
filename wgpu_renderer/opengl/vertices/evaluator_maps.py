"""The arithmetic of evaluators: polynomial maps, sampled on a grid or at one place (OpenGL 1.5, section 5.1)."""

import functools
from typing import Any, NamedTuple

import numpy as np

from ...geometry.assembly import LINE_STRIP, POINTS, TRIANGLE_STRIP
from ...geometry.buffers import Vertices
from ...geometry.splines import Array, bernstein, bernstein_slopes, on_grid, surface_normal
from ..base.arguments import Floats, padded
from ..base.enums import GL
from ..recording import stream
from .shapes import Shape, in_blocks, numbered, strips


class Map(NamedTuple):
    """Equal by value, since programs give the same control points again in every frame. A curve's v order is 1."""

    domain: Floats  # u1, u2, v1, v2
    shape: tuple[int, int, int]  # u order, v order, components
    data: bytes

    @property
    def points(self) -> Array:
        return np.frombuffer(self.data, np.float64).reshape(self.shape)

    def fractions(self, u: Any, v: Any) -> tuple[Any, Any]:
        u1, u2, v1, v2 = self.domain
        return (u - u1) / (u2 - u1), (v - v1) / (v2 - v1)


class Evaluator(NamedTuple):
    """The maps in force."""

    position: Map
    others: tuple[tuple[str, Map], ...]  # by the name of the vertex attribute
    auto_normal: bool


class Steps(NamedTuple):
    """One direction of a grid."""

    segments: int
    start: float
    end: float

    def at(self, step: Any) -> Any:
        share = step / self.segments
        return self.start * (1 - share) + self.end * share  # exact at both ends


def mesh(evaluator: Evaluator, mode: int, u: Steps, v: Steps, columns: range, rows: range) -> Shape:
    us, vs = u.at(np.arange(columns.start, columns.stop)), v.at(np.arange(rows.start, rows.stop))

    def sampled(each: Map, along_u: Any = bernstein, along_v: Any = bernstein) -> Array:
        s, t = each.fractions(us, vs)
        return on_grid(along_u(each.shape[0], s), along_v(each.shape[1], t), each.points).reshape(-1, each.shape[2])

    attributes = {name: sampled(each) for name, each in (("position", evaluator.position), *evaluator.others)}
    if evaluator.auto_normal:
        slopes = (sampled(evaluator.position, **{along: bernstein_slopes}).T for along in ("along_u", "along_v"))
        attributes["normal"] = np.transpose(surface_normal(attributes["position"].T, *slopes))
    grid = numbered(len(us), len(vs)).T
    if mode == GL.FILL:
        # The specification has quad strips. Mesa draws triangle strips, and a twisted quad shows the difference.
        blocks = [(TRIANGLE_STRIP, strips(grid[:-1], grid[1:]))]
    else:
        blocks = [(LINE_STRIP, grid), (LINE_STRIP, grid.T)] if mode == GL.LINE else [(POINTS, grid)]
    return Shape(in_blocks(Vertices.of(**attributes), blocks))


@functools.lru_cache(maxsize=4096)
def _weights(order: int, fraction: float) -> Array:
    return np.vstack([bernstein(order, [fraction]), bernstein_slopes(order, [fraction])])


def _value_and_slopes(each: Map, u: float, v: float) -> tuple[Floats, Floats, Floats]:
    (s, t), (u_order, v_order, size) = each.fractions(u, v), each.shape
    rows = _weights(u_order, s).dot(np.frombuffer(each.data).reshape(u_order, -1)).reshape(2, v_order, size)
    (value, along_u), (along_v, _) = _weights(v_order, t).dot(rows).tolist()
    return tuple(value), tuple(along_u), tuple(along_v)


@functools.lru_cache(maxsize=16384)
def vertex_entries(evaluator: Evaluator, u: float, v: float) -> bytes:
    """The stream's entries for one vertex."""
    with np.errstate(all="ignore"):
        values = {stream.TAGS[name]: _value_and_slopes(each, u, v)[0] for name, each in evaluator.others}
        position = _value_and_slopes(evaluator.position, u, v)
    if evaluator.auto_normal:
        values[stream.NORMAL] = surface_normal(*position)
    own = [number for tag, value in values.items() for number in (stream.ONCE + tag, *padded(value, 4))]
    return stream.packed(*own, stream.VERTEX, *padded(position[0], 4))
