"""Evaluators: maps, grids and their commands (OpenGL 1.5, section 5.1)."""

from typing import Any

import numpy as np

from ...errors import LimitError
from ..base.arguments import Floats, answer, exactly, signed, to_array, to_float, to_int
from ..base.enums import GL
from ..base.errors import ArgumentError, bad_operation, bad_value, look_up, one_of
from ..base.variables import computed, declare, switch
from ..context.context import Context
from ..context.registry import command
from .evaluator_maps import Evaluator, Map, Steps, mesh, vertex_entries
from .shapes import check_vertex_count, draw_shape, kept

MAX_EVAL_ORDER = 30
MAX_MESH_SIDE = 250_000

# Each kind of map, with its attribute and its first control point. Of two for one attribute, the later wins.
_KINDS = {
    "VERTEX_3": ("position", (0, 0, 0)), "VERTEX_4": ("position", (0, 0, 0, 1)),
    "INDEX": ("index", (1,)), "COLOR_4": ("color", (1, 1, 1, 1)), "NORMAL": ("normal", (0, 0, 1)),
    **{f"TEXTURE_COORD_{size}": ("texcoord0", (0, 0, 0, 1)[:size]) for size in (1, 2, 3, 4)},
}  # fmt: skip
# For curves and for surfaces: each target's attribute and number of components.
TARGETS = {
    dimensions: {getattr(GL, f"MAP{dimensions}_{kind}"): (name, len(point)) for kind, (name, point) in _KINDS.items()}
    for dimensions in (1, 2)
}

for _targets in TARGETS.values():
    for _target, (_, _point) in zip(_targets, _KINDS.values()):
        switch(_target, GL.EVAL_BIT)
        declare((_target, "map"), Map((0.0, 1.0, 0.0, 1.0), (1, 1, len(_point)), np.array(_point, float).tobytes()))
switch(GL.AUTO_NORMAL, GL.EVAL_BIT)
declare(GL.MAP1_GRID_SEGMENTS, 1, GL.EVAL_BIT)
declare(GL.MAP1_GRID_DOMAIN, (0.0, 1.0), GL.EVAL_BIT)
declare(GL.MAP2_GRID_SEGMENTS, (1, 1), GL.EVAL_BIT)
declare(GL.MAP2_GRID_DOMAIN, (0.0, 1.0, 0.0, 1.0), GL.EVAL_BIT)
computed(GL.MAX_EVAL_ORDER, MAX_EVAL_ORDER)


def control_points(data: Any, counts: list[int], strides: list[int], size: int) -> Any:
    """An array of (*counts, size), picked from the program's numbers as C would."""
    if min(strides) < size:
        raise bad_value(f"this map's control points have {size} components, and these have {min(strides)}")
    flat = data.ravel()
    needed = sum((count - 1) * stride for count, stride in zip(counts, strides)) + size
    if len(flat) < needed:
        raise bad_value(f"the orders and strides need {needed} numbers, and there are {len(flat)}")
    steps = [step * flat.itemsize for step in (*strides, 1)]
    return np.lib.stride_tricks.as_strided(flat, (*counts, size), steps).astype(np.float64)


def shaped(points: Any, dimensions: int, dtype: Any) -> tuple[Any, list[int], list[int]]:
    """PyOpenGL's way: the numbers, with the counts and the strides that their shape implies."""
    data = to_array(points, dtype)
    if data.ndim != dimensions + 1:
        raise ArgumentError(f"the control points must be an array of {dimensions + 1} dimensions, not {data.ndim}")
    return data, list(data.shape[:-1]), [int(np.prod(data.shape[axis + 1 :])) for axis in range(dimensions)]


def _define(context: Context, target: int, domain: Floats, data: Any, orders: list[int], strides: list[int]) -> None:
    _, size = look_up(target, TARGETS[len(orders)])
    if domain[0] == domain[1] or domain[2] == domain[3]:
        raise bad_value("the domain is empty")
    if not all(1 <= order <= MAX_EVAL_ORDER for order in orders):
        raise bad_value(f"an order must be from 1 to {MAX_EVAL_ORDER}")
    points = control_points(data, orders, strides, size)
    context.run(_set_map, target, Map(domain, (orders[0], (*orders, 1)[1], size), points.tobytes()))


def _set_map(context: Context, target: int, new: Map) -> None:
    if context.values[GL.ACTIVE_TEXTURE] != GL.TEXTURE0:
        raise bad_operation("maps can be defined only while texture unit 0 is active")
    context.set((target, "map"), new)


def _publish_maps(suffix: str, dtype: Any) -> None:
    @command(f"glMap1{suffix}", listed=False)
    def curve(context: Context, target: int, u1: float, u2: float, points: Any, b: Any = None, c: Any = None) -> None:
        """Takes (target, u1, u2, points), or (target, u1, u2, stride, order, points) as in C."""
        given = shaped(points, 1, dtype) if c is None else (to_array(c, dtype), [to_int(b)], [to_int(points)])
        _define(context, target, (u1, u2, 0.0, 1.0), *given)

    @command(f"glMap2{suffix}", listed=False)
    def surface(
        context: Context, target: int, u1: float, u2: float, v1: Any, v2: Any, points: Any,
        d: Any = None, e: Any = None, f: Any = None, g: Any = None,
    ) -> None:  # fmt: skip
        """Takes (target, u1, u2, v1, v2, points), or C's ten arguments."""
        if g is None:
            _define(context, target, (u1, u2, to_float(v1), to_float(v2)), *shaped(points, 2, dtype))
        else:
            orders, strides = [to_int(v2), to_int(f)], [to_int(v1), to_int(e)]
            _define(context, target, (u1, u2, to_float(points), to_float(d)), to_array(g, dtype), orders, strides)


def _publish_query(suffix: str, dtype: Any) -> None:
    @command(f"glGetMap{suffix}v", listed=False)
    def query_map(context: Context, target: int, query: int, v: Any = None) -> Any:
        dimensions = 1 if target in TARGETS[1] else 2
        asked = context.values[one_of(target, TARGETS[dimensions]), "map"]
        parts = {GL.COEFF: asked.points, GL.ORDER: asked.shape[:dimensions], GL.DOMAIN: asked.domain[: 2 * dimensions]}
        result = answer(look_up(query, parts), dtype, v)
        return np.ravel(result) if v is None else None


_publish_maps("f", np.float32)
_publish_maps("d", np.float64)
for _suffix, _dtype in (("f", np.float32), ("d", np.float64), ("i", np.int32)):
    _publish_query(_suffix, _dtype)


def _segments(count: int) -> int:
    if signed(count) < 1:
        raise bad_value("a grid needs at least one segment")
    return count


@command("glMapGrid1f", "glMapGrid1d")
def set_curve_grid(context: Context, un: int, u1: float, u2: float) -> None:
    context.set(GL.MAP1_GRID_SEGMENTS, _segments(un))
    context.set(GL.MAP1_GRID_DOMAIN, (u1, u2))


@command("glMapGrid2f", "glMapGrid2d")
def set_surface_grid(context: Context, un: int, u1: float, u2: float, vn: int, v1: float, v2: float) -> None:
    context.set(GL.MAP2_GRID_SEGMENTS, (_segments(un), _segments(vn)))
    context.set(GL.MAP2_GRID_DOMAIN, (u1, u2, v1, v2))


def _grid(context: Context, dimensions: int) -> tuple[Steps, Steps]:
    values = context.values
    if dimensions == 1:
        return Steps(values[GL.MAP1_GRID_SEGMENTS], *values[GL.MAP1_GRID_DOMAIN]), Steps(1, 0.0, 1.0)
    (columns, rows), domain = values[GL.MAP2_GRID_SEGMENTS], values[GL.MAP2_GRID_DOMAIN]
    return Steps(columns, *domain[:2]), Steps(rows, *domain[2:])


def enabled_maps(context: Context, dimensions: int) -> dict[str, Map]:
    """By the name of the vertex attribute."""
    values = context.values
    maps = {name: values[target, "map"] for target, (name, _) in TARGETS[dimensions].items() if values[target]}
    maps.pop("index", None)
    return maps


def _evaluator(context: Context, dimensions: int) -> Evaluator | None:
    maps = enabled_maps(context, dimensions)
    position = maps.pop("position", None)
    return position and Evaluator(position, tuple(maps.items()), dimensions == 2 and context.values[GL.AUTO_NORMAL])


def _add_vertex(context: Context, dimensions: int, u: float, v: float) -> None:
    if evaluator := _evaluator(context, dimensions):
        context.stream += vertex_entries(evaluator, u, v)


@command("glEvalCoord1f", "glEvalCoord1d", inside=True)
def curve_vertex(context: Context, u: float) -> None:
    _add_vertex(context, 1, u, 0.0)


@command("glEvalCoord2f", "glEvalCoord2d", inside=True)
def surface_vertex(context: Context, u: float, v: float) -> None:
    _add_vertex(context, 2, u, v)


@command("glEvalCoord1fv", "glEvalCoord1dv", inside=True)
def curve_vertex_at(context: Context, u: Floats) -> None:
    curve_vertex(context, *exactly(u, 1))


@command("glEvalCoord2fv", "glEvalCoord2dv", inside=True)
def surface_vertex_at(context: Context, u: Floats) -> None:
    surface_vertex(context, *exactly(u, 2))


@command(inside=True)
def glEvalPoint1(context: Context, i: int) -> None:
    curve_vertex(context, _grid(context, 1)[0].at(signed(i)))


@command(inside=True)
def glEvalPoint2(context: Context, i: int, j: int) -> None:
    u, v = _grid(context, 2)
    surface_vertex(context, u.at(signed(i)), v.at(signed(j)))


def _draw_mesh(context: Context, dimensions: int, mode: int, i1: int, i2: int, j1: int, j2: int) -> None:
    columns, rows = range(signed(i1), signed(i2) + 1), range(signed(j1), signed(j2) + 1)
    if columns and rows and (evaluator := _evaluator(context, dimensions)):
        check_vertex_count(len(columns) * len(rows), "the evaluated mesh")
        if max(len(columns), len(rows)) > MAX_MESH_SIDE:
            raise LimitError(f"an evaluated mesh can have at most {MAX_MESH_SIDE:,} vertices along a side")
        draw_shape(context, kept(mesh, evaluator, mode, *_grid(context, dimensions), columns, rows))


@command()
def glEvalMesh1(context: Context, mode: int, i1: int, i2: int) -> None:
    _draw_mesh(context, 1, one_of(mode, (GL.POINT, GL.LINE)), i1, i2, 0, 0)


@command()
def glEvalMesh2(context: Context, mode: int, i1: int, i2: int, j1: int, j2: int) -> None:
    _draw_mesh(context, 2, one_of(mode, (GL.POINT, GL.LINE, GL.FILL)), i1, i2, j1, j2)
