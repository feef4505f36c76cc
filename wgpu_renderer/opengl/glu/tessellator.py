"""Tessellator objects, which cut polygons into triangles and hand them to callbacks (GLU 1.3, chapter 5)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..base.arguments import Floats, exactly, to_float, to_floats, to_int
from ..base.enums import GLU
from ..context.registry import export
from .objects import GluObject, checked
from .tessellation import RULES, Request, Tessellation, tessellate

_DORMANT, _IN_POLYGON, _IN_CONTOUR = range(3)
_TO_DATA_FORM = GLU.TESS_BEGIN_DATA - GLU.TESS_BEGIN
_LARGEST = GLU.TESS_MAX_COORD
_KEPT_VERTICES = 2000  # a larger polygon's result is not kept


class GLUtesselator(GluObject):
    CALLBACKS = range(GLU.TESS_BEGIN, GLU.TESS_COMBINE_DATA + 1)
    MAKER = "gluNewTess"

    def __init__(self) -> None:
        super().__init__()
        self.properties = {
            GLU.TESS_WINDING_RULE: GLU.TESS_WINDING_ODD,
            GLU.TESS_BOUNDARY_ONLY: 0,
            GLU.TESS_TOLERANCE: 0,
        }
        self.normal: Floats = (0.0, 0.0, 0.0)
        self._stage = _DORMANT
        self._polygon_data: Any = None
        self._contours: list[list[Floats]] = []
        self._vertex_data: list[Any] = []

    def _callback(self, which: int) -> Callable[..., Any] | None:
        return self.callback(which, which + _TO_DATA_FORM, self._polygon_data)

    def fail(self, code: int) -> None:
        if report := self._callback(GLU.TESS_ERROR):
            report(code)

    def reach(self, stage: int) -> None:
        """Reports each call that the program left out, and makes up for it."""
        while self._stage != stage:
            if self._stage == _DORMANT:
                self.fail(GLU.TESS_MISSING_BEGIN_POLYGON)
                self.gluTessBeginPolygon(None)
            elif self._stage == _IN_CONTOUR:
                self.fail(GLU.TESS_MISSING_END_CONTOUR)
                self.end_contour()
            elif stage == _IN_CONTOUR:
                self.fail(GLU.TESS_MISSING_BEGIN_CONTOUR)
                self.begin_contour()
            else:
                self.fail(GLU.TESS_MISSING_END_POLYGON)
                self._stage = _DORMANT

    def gluTessBeginPolygon(self, data: Any) -> None:
        self.reach(_DORMANT)
        self._stage, self._polygon_data, self._contours, self._vertex_data = _IN_POLYGON, data, [], []

    def begin_contour(self) -> None:
        self.reach(_IN_POLYGON)
        self._stage = _IN_CONTOUR
        self._contours.append([])

    def gluTessVertex(self, location: Any, data: Any = None) -> None:
        x, y, z = position = exactly(to_floats(location), 3)
        self.reach(_IN_CONTOUR)
        if not (abs(x) <= _LARGEST and abs(y) <= _LARGEST and abs(z) <= _LARGEST):
            self.fail(GLU.TESS_COORD_TOO_LARGE)
            position = tuple(np.clip(np.nan_to_num(position), -_LARGEST, _LARGEST).tolist())
        self._contours[-1].append(position)
        self._vertex_data.append(data)

    def end_contour(self) -> None:
        self.reach(_IN_CONTOUR)
        self._stage = _IN_POLYGON

    def end_polygon(self) -> None:
        self.reach(_IN_POLYGON)
        data, contours = self._vertex_data, tuple(tuple(contour) for contour in self._contours if contour)
        self._stage, self._contours, self._vertex_data = _DORMANT, [], []
        rule, boundary_only = int(self.properties[GLU.TESS_WINDING_RULE]), self.properties[GLU.TESS_BOUNDARY_ONLY]
        request = Request(contours, self.normal, rule, bool(boundary_only), bool(self._callback(GLU.TESS_EDGE_FLAG)))
        result = (tessellate if len(data) <= _KEPT_VERTICES else tessellate.__wrapped__)(request)
        if self._combine(result, data):
            self._deliver(result, data)

    def _combine(self, result: Tessellation, data: list[Any]) -> bool:
        """Adds the new vertices' data. False if that cannot be had."""
        combine = self._callback(GLU.TESS_COMBINE)
        for position, sources, weights in result.blends:
            if combine:
                spare = 4 - len(sources)
                known = [data[source] for source in sources] + [None] * spare
                data.append(combine(np.array(position), known, np.array(weights + (0,) * spare, np.float32)))
            elif len(sources) == 2:
                data.append(data[sources[0]])
            else:
                self.fail(GLU.TESS_NEED_COMBINE_CALLBACK)
                return False
        return True

    def _deliver(self, result: Tessellation, data: list[Any]) -> None:
        begin, vertex, end, edge_flag = (
            self._callback(which) or (lambda *_: None)
            for which in (GLU.TESS_BEGIN, GLU.TESS_VERTEX, GLU.TESS_END, GLU.TESS_EDGE_FLAG)
        )
        flags = result.edge_flags
        for mode, numbers in result.primitives:
            begin(mode)
            for place, number in enumerate(numbers):
                if flags and (place == 0 or flags[place] != flags[place - 1]):
                    edge_flag(flags[place])
                vertex(data[number])
            end()


@export()
def gluNewTess() -> GLUtesselator:
    return GLUtesselator()


@export()
def gluDeleteTess(tess: Any) -> None:
    checked(tess, GLUtesselator).reach(_DORMANT)


@export()
def gluTessCallback(tess: Any, which: int, function: Any) -> Any:
    return checked(tess, GLUtesselator).addCallback(which, function)


@export()
def gluTessProperty(tess: Any, which: int, data: float) -> None:
    properties, which, value = checked(tess, GLUtesselator).properties, to_int(which), to_float(data)
    if which == GLU.TESS_BOUNDARY_ONLY:
        properties[which] = value != 0
    elif (which == GLU.TESS_WINDING_RULE and value in RULES) or (which == GLU.TESS_TOLERANCE and 0 <= value <= 1):
        properties[which] = value
    else:
        tess.fail(GLU.INVALID_VALUE if which in properties else GLU.INVALID_ENUM)


@export()
def gluGetTessProperty(tess: Any, which: int, data: Any = None) -> float | None:
    return checked(tess, GLUtesselator).answer(which, np.float64, data)


@export()
def gluTessNormal(tess: Any, valueX: float, valueY: float, valueZ: float) -> None:
    checked(tess, GLUtesselator).normal = to_float(valueX), to_float(valueY), to_float(valueZ)


@export()
def gluTessBeginPolygon(tess: Any, data: Any = None) -> None:
    checked(tess, GLUtesselator).gluTessBeginPolygon(data)


@export()
def gluTessBeginContour(tess: Any) -> None:
    checked(tess, GLUtesselator).begin_contour()


@export()
def gluTessVertex(tess: Any, location: Any, data: Any = None) -> None:
    checked(tess, GLUtesselator).gluTessVertex(location, data)


@export()
def gluTessEndContour(tess: Any) -> None:
    checked(tess, GLUtesselator).end_contour()


@export()
def gluTessEndPolygon(tess: Any) -> None:
    checked(tess, GLUtesselator).end_polygon()


# GLU 1.0's interface.
@export()
def gluBeginPolygon(tess: Any) -> None:
    gluTessBeginPolygon(tess)
    gluTessBeginContour(tess)


@export()
def gluNextContour(tess: Any, type: int) -> None:
    gluTessEndContour(tess)
    gluTessBeginContour(tess)


@export()
def gluEndPolygon(tess: Any) -> None:
    gluTessEndContour(tess)
    gluTessEndPolygon(tess)
