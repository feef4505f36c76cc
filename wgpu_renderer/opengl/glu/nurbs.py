"""NURBS renderers (GLU 1.3, chapter 7)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...state.values import IDENTITY
from ..base.arguments import to_float, to_int
from ..base.enums import GLU
from ..context.context import current
from ..context.registry import export, wrapped
from ..vertices.shapes import check_vertex_count
from . import nurbs_arguments, nurbs_shapes
from .nurbs_arguments import TRIM
from .nurbs_maps import Spline, breaks_of
from .nurbs_sampling import METHODS, View, step_counts
from .objects import GluFault, GluObject, checked
from .projection import view_of

_TO_DATA_FORM = GLU.NURBS_BEGIN_DATA - GLU.NURBS_BEGIN
_CHOICES = {
    GLU.DISPLAY_MODE: (GLU.FILL, GLU.OUTLINE_POLYGON, GLU.OUTLINE_PATCH),
    GLU.SAMPLING_METHOD: METHODS,
    GLU.NURBS_MODE: (GLU.NURBS_RENDERER, GLU.NURBS_TESSELLATOR),
}
_SWITCHES = {GLU.AUTO_LOAD_MATRIX: 1.0, GLU.CULLING: 0.0}
_AMOUNTS = {GLU.SAMPLING_TOLERANCE: 50.0, GLU.PARAMETRIC_TOLERANCE: 0.5, GLU.U_STEP: 100.0, GLU.V_STEP: 100.0}
_CURVE, _SURFACE = 1, 2

_draw = wrapped("a NURBS curve or surface", nurbs_shapes.draw)


class GLUnurbs(GluObject):
    CALLBACKS = (GLU.NURBS_ERROR, *range(GLU.NURBS_BEGIN, GLU.NURBS_END_DATA + 1))
    MAKER = "gluNewNurbsRenderer"

    def __init__(self) -> None:
        super().__init__()
        self.properties = {name: float(choices[0]) for name, choices in _CHOICES.items()} | _SWITCHES | _AMOUNTS
        self.user_data: Any = None
        self.view = View(IDENTITY, IDENTITY, (0, 0, 2, 2))  # for when it is not loaded by itself
        self._restart(None)

    def _restart(self, kind: int | None) -> None:
        self._open = kind
        self._maps: dict[str, Spline] = {}
        self._loops: list[tuple[Spline, ...]] = []
        self._loop: list[Spline] | None = None
        self._spoilt = False

    def attempt(self, step: Callable[..., None], *arguments: Any) -> None:
        """An error goes to the callback, and the curve or surface that it is in is not drawn."""
        try:
            step(*arguments)
        except GluFault as fault:
            self._spoilt = True
            self.fail(fault.code)

    def begin(self, kind: int) -> None:
        if self._open == kind:
            self.fail(GLU.NURBS_ERROR6 if kind == _CURVE else GLU.NURBS_ERROR27)
            self.end(kind)
        self._restart(kind)

    def add(self, kind: int, read: Callable[..., tuple[str, Spline]], arguments: tuple[Any, ...]) -> None:
        name, spline = read(*arguments)
        if self._loop is not None and kind == _CURVE:
            if name != TRIM:
                raise GluFault(GLU.NURBS_ERROR14)
            self._loop.append(spline)
        elif name == TRIM:
            raise GluFault(GLU.NURBS_ERROR19 if read is nurbs_arguments.polyline else GLU.NURBS_ERROR22)
        elif self._open != kind:  # with no gluBeginCurve or gluBeginSurface, it stands alone
            self._render(kind, {name: spline}, [])
        elif name != "index":
            self._maps[name] = spline

    def begin_trim(self) -> None:
        if self._open != _SURFACE:
            raise GluFault(GLU.NURBS_ERROR15)
        if self._loop is not None:
            self.fail(GLU.NURBS_ERROR16)
            self.attempt(self.end_trim)
        self._loop = []

    def end_trim(self) -> None:
        loop, self._loop = self._loop, None
        if not loop:
            raise GluFault(GLU.NURBS_ERROR17 if loop is None else GLU.NURBS_ERROR18)
        self._loops.append(tuple(loop))

    def end(self, kind: int) -> None:
        if self._open != kind:
            return self.fail(GLU.NURBS_ERROR7 if kind == _CURVE else GLU.NURBS_ERROR13)
        if self._loop is not None:
            self.fail(GLU.NURBS_ERROR12)
            self.attempt(self.end_trim)
        maps, loops, spoilt = self._maps, self._loops, self._spoilt
        self._restart(None)
        if not spoilt and (maps or kind == _CURVE):
            self.attempt(self._render, kind, maps, loops)

    def _render(self, kind: int, maps: dict[str, Spline], loops: list[tuple[Spline, ...]]) -> None:
        if "position" not in maps:
            raise GluFault(GLU.NURBS_ERROR8 if maps else GLU.NURBS_ERROR9)
        properties, breaks = self.properties, breaks_of(list(maps.values()))
        if min(map(len, breaks)) < 2:
            raise GluFault(GLU.NURBS_ERROR10)
        position = maps["position"]
        check_vertex_count(len(breaks[0]) * len(breaks[1]) * position.order(0) * position.order(1), "the patches")
        view = View(*view_of(current.context, None, None, None)) if properties[GLU.AUTO_LOAD_MATRIX] else self.view
        with np.errstate(all="ignore"):
            if properties[GLU.CULLING] and view.hides(position):
                return
            counts = step_counts(position, breaks, properties, view, kind == _CURVE)
            display = None if kind == _CURVE else int(properties[GLU.DISPLAY_MODE])
            plan = nurbs_shapes.Plan(tuple(maps.items()), breaks, counts.tobytes(), tuple(loops), display)
            if loops:
                plan.domain()  # its errors belong to this call, and not to a display list's
        if properties[GLU.NURBS_MODE] == GLU.NURBS_RENDERER:
            _draw(plan)
        else:
            nurbs_shapes.deliver(plan, lambda which: self.callback(which, which + _TO_DATA_FORM, self.user_data))


@export()
def gluNewNurbsRenderer() -> GLUnurbs:
    return GLUnurbs()


@export()
def gluDeleteNurbsRenderer(nurb: Any) -> None:
    """Python frees it."""


@export()
def gluNurbsCallback(nurb: Any, which: int, CallBackFunc: Any) -> Any:
    return checked(nurb, GLUnurbs).addCallback(which, CallBackFunc)


@export("gluNurbsCallbackData", "gluNurbsCallbackDataEXT")
def gluNurbsCallbackData(nurb: Any, userData: Any) -> None:
    checked(nurb, GLUnurbs).user_data = userData


@export()
def gluNurbsProperty(nurb: Any, property: int, value: float) -> None:
    properties, name, value = checked(nurb, GLUnurbs).properties, to_int(property), to_float(value)
    if name in _SWITCHES:
        properties[name] = float(value != 0)
    elif value in _CHOICES.get(name, ()) or (name in _AMOUNTS and value > 0):
        properties[name] = value
    else:
        nurb.fail(GLU.INVALID_VALUE if name in properties and name != GLU.NURBS_MODE else GLU.INVALID_ENUM)


@export()
def gluGetNurbsProperty(nurb: Any, property: int, data: Any = None) -> float | None:
    return checked(nurb, GLUnurbs).answer(property, np.float32, data)


@export()
def gluLoadSamplingMatrices(nurb: Any, model: Any, perspective: Any, view: Any) -> None:
    checked(nurb, GLUnurbs).view = View(*view_of(current.context, model, perspective, view))


@export()
def gluBeginCurve(nurb: Any) -> None:
    checked(nurb, GLUnurbs).begin(_CURVE)


@export()
def gluNurbsCurve(nurb: Any, knots: Any, control: Any, type: Any, *rest: Any) -> None:
    """Takes these, or C's seven arguments."""
    checked(nurb, GLUnurbs).attempt(nurb.add, _CURVE, nurbs_arguments.curve, (knots, control, type, *rest))


@export()
def gluEndCurve(nurb: Any) -> None:
    checked(nurb, GLUnurbs).end(_CURVE)


@export()
def gluBeginSurface(nurb: Any) -> None:
    checked(nurb, GLUnurbs).begin(_SURFACE)


@export()
def gluNurbsSurface(nurb: Any, sKnots: Any, tKnots: Any, control: Any, type: Any, *rest: Any) -> None:
    """Takes these, or C's eleven arguments."""
    checked(nurb, GLUnurbs).attempt(nurb.add, _SURFACE, nurbs_arguments.surface, (sKnots, tKnots, control, type, *rest))


@export()
def gluEndSurface(nurb: Any) -> None:
    checked(nurb, GLUnurbs).end(_SURFACE)


@export()
def gluBeginTrim(nurb: Any) -> None:
    checked(nurb, GLUnurbs).attempt(nurb.begin_trim)


@export()
def gluPwlCurve(nurb: Any, data: Any, type: Any, *rest: Any) -> None:
    """Takes these, or C's five arguments."""
    checked(nurb, GLUnurbs).attempt(nurb.add, _CURVE, nurbs_arguments.polyline, (data, type, *rest))


@export()
def gluEndTrim(nurb: Any) -> None:
    checked(nurb, GLUnurbs).attempt(nurb.end_trim)
