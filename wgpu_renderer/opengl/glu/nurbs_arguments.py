"""Splines from the arguments of gluNurbsCurve, gluNurbsSurface and gluPwlCurve, in PyOpenGL's forms and in C's."""

from collections import Counter
from typing import Any

import numpy as np

from ..base.arguments import Floats, to_array, to_int
from ..base.enums import GLU
from ..base.errors import ArgumentError, Fault, GLUError, checking
from ..vertices.evaluators import TARGETS, control_points, shaped
from .nurbs_maps import CURVE_KNOTS, Spline
from .objects import GluFault

MAX_NURBS_ORDER = 8  # PyOpenGL's limit
TRIM = "trim"
_TYPES = {1: TARGETS[1] | {GLU.MAP1_TRIM_2: (TRIM, 2), GLU.MAP1_TRIM_3: (TRIM, 3)}, 2: TARGETS[2]}


def _knots(given: Any, count: Any = None) -> Floats:
    knots = tuple(to_array(given, np.float32).ravel().tolist())
    if count is not None and not 0 <= to_int(count) <= len(knots):
        raise GLUError(f"{count} knots were promised, and there are {len(knots)}")
    return knots if count is None else knots[: to_int(count)]


def _check_knots(knots: Floats, order: int) -> None:
    """PyOpenGL raises the first three itself. GLU reports the rest."""
    mistakes = (
        (not 1 <= order <= MAX_NURBS_ORDER, 1, f"it must be from 1 to {MAX_NURBS_ORDER}"),
        (len(knots) < 2 * order, 2, f"that needs at least {2 * order} knots"),
        (
            not np.isfinite(knots).all() or sorted(knots) != list(knots),
            4,
            "the knots must be finite, and never decrease",
        ),
    )
    for wrong, number, cause in mistakes:
        if wrong and checking():
            raise GLUError(f"{len(knots)} knots and {len(knots) - order} control points give order {order}; {cause}")
        if wrong:
            raise GluFault(GLU.NURBS_ERROR1 + number - 1)
    if knots[order - 1] == knots[-order]:
        raise GluFault(GLU.NURBS_ERROR3)
    if max(Counter(knots).values()) > order:
        raise GluFault(GLU.NURBS_ERROR5)


def _spline(kind: Any, knots: list[Floats], data: Any, counts: list[int], strides: list[int]) -> tuple[str, Spline]:
    for each, count in zip(knots, counts):
        _check_knots(each, len(each) - count)
    if to_int(kind) not in _TYPES[len(knots)]:
        raise GluFault(GLU.NURBS_ERROR35)
    name, size = _TYPES[len(knots)][to_int(kind)]
    try:
        points = control_points(data, counts, strides, size)
    except Fault as fault:
        raise GLUError(fault.cause) from None
    return name, Spline((knots[0], (*knots, CURVE_KNOTS)[1]), (counts[0], (*counts, 1)[1], size), points.tobytes())


def _shaped(control: Any, dimensions: int) -> tuple[Any, list[int], list[int]]:
    try:
        return shaped(control, dimensions, np.float32)
    except ArgumentError as error:
        raise GLUError(str(error)) from None


def _check_count(rest: tuple[Any, ...], count: int) -> None:
    if len(rest) != count:
        raise ArgumentError("the number of arguments fits neither PyOpenGL's form of this NURBS call nor C's")


def curve(knots: Any, control: Any, type: Any, *rest: Any) -> tuple[str, Spline]:
    if not rest:
        return _spline(type, [_knots(knots)], *_shaped(control, 1))
    _check_count(rest, 3)
    given, stride, (points, order, kind) = _knots(control, knots), to_int(type), rest
    return _spline(kind, [given], to_array(points, np.float32), [len(given) - to_int(order)], [stride])


def surface(sKnots: Any, tKnots: Any, control: Any, type: Any, *rest: Any) -> tuple[str, Spline]:
    if not rest:
        return _spline(type, [_knots(sKnots), _knots(tKnots)], *_shaped(control, 2))
    _check_count(rest, 6)
    s_stride, t_stride, points, s_order, t_order, kind = rest
    knots = [_knots(tKnots, sKnots), _knots(type, control)]
    counts = [len(knots[0]) - to_int(s_order), len(knots[1]) - to_int(t_order)]
    return _spline(kind, knots, to_array(points, np.float32), counts, [to_int(s_stride), to_int(t_stride)])


def polyline(data: Any, type: Any, *rest: Any) -> tuple[str, Spline]:
    kind = to_int(rest[-1] if rest else type)
    name, size = _TYPES[1].get(kind, ("", 0))
    if name != TRIM:
        raise GLUError(f"a piecewise linear curve's type is GLU_MAP1_TRIM_2 or GLU_MAP1_TRIM_3, not {kind}")
    points = to_array(type if rest else data, np.float32)
    count, stride = (to_int(data), to_int(rest[0])) if rest else (points.size // size, size)
    if not 2 <= count <= points.size:
        raise GluFault(GLU.NURBS_ERROR18)
    return _spline(kind, [(0, *range(count), count - 1)], points, [count], [stride])
