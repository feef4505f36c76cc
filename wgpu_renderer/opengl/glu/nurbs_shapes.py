"""NURBS curves and surfaces as geometry, drawn or handed to callbacks."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...geometry.buffers import Geometry, Vertices
from ...geometry.splines import surface_normal
from ..base.arguments import Floats
from ..base.enums import GL, GLU
from ..context.context import Context
from ..vertices.evaluators import enabled_maps
from ..vertices.shapes import Shape, draw_shape, kept
from .nurbs_domain import Domain, whole_curve, whole_surface
from .nurbs_maps import Spline
from .nurbs_trimming import Loop, grid_steps, trimmed_surface
from .outlines import on_boundary


class Plan(NamedTuple):
    """All that decides a curve's or a surface's vertices."""

    maps: tuple[tuple[str, Spline], ...]  # by the name of the vertex attribute
    breaks: tuple[Floats, Floats]
    counts: bytes  # from `step_counts`
    loops: tuple[Loop, ...]
    display: int | None  # None for a curve

    def domain(self) -> Domain:
        counts = np.frombuffer(self.counts, np.int64).reshape(len(self.breaks[0]) - 1, -1, 6)
        if self.display is None:
            return whole_curve(self.breaks[0], counts[:, 0, 2])
        if self.loops:
            return trimmed_surface(self.breaks, grid_steps(counts), self.loops)
        return whole_surface(self.breaks, counts)


def _edges(triangles: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    return np.stack([triangles[chosen], np.roll(triangles, -1, axis=1)[chosen]], axis=1)


def _shape(plan: Plan, auto_normal: bool) -> Shape:
    at, near, indices, flags = plan.domain()
    if not len(indices):
        return Shape()
    samples = {name: spline.sampled(at, near) for name, spline in plan.maps}
    attributes = {name: values[0] for name, values in samples.items()}
    if auto_normal and plan.display is not None:
        attributes["normal"] = np.transpose(surface_normal(*samples["position"].transpose(0, 2, 1)))
    if plan.display == GLU.OUTLINE_PATCH:
        return Shape((Geometry(Vertices.of(**attributes), _edges(indices, on_boundary(indices))),))
    return Shape((Geometry(Vertices.of(**attributes), indices, flags),))


def draw(context: Context, plan: Plan) -> None:
    """GLU draws through evaluators, so the program's own enabled maps and GL_AUTO_NORMAL apply too."""
    values, own = context.values, enabled_maps(context, 1 if plan.display is None else 2)
    maps = {name: Spline.of_map(each) for name, each in own.items()} | dict(plan.maps)
    shape = kept(_shape, plan._replace(maps=tuple(maps.items())), values[GL.AUTO_NORMAL])
    modes = values[GL.POLYGON_MODE]
    if plan.display is not None:
        context.set(GL.POLYGON_MODE, (GL.FILL if plan.display == GLU.FILL else GL.LINE,) * 2)
    draw_shape(context, shape)
    context.set(GL.POLYGON_MODE, modes)


def deliver(plan: Plan, callback: Callable[[int], Callable[..., Any] | None]) -> None:
    """One GL_LINE_STRIP for a curve, and GL_TRIANGLES or GL_LINES for a surface."""
    for geometry in kept(_shape, plan, "normal" not in dict(plan.maps)).geometries:
        vertices, mode, order = geometry.vertices, GL.TRIANGLES, geometry.indices
        if plan.display is None:
            mode, order = GL.LINE_STRIP, np.arange(len(vertices), dtype=np.uint32)
        elif plan.display != GLU.FILL:
            mode = GL.LINES
            if geometry.flags is not None:
                order = np.unique(np.sort(_edges(order, geometry.flags[:, None] & (1, 2, 4) > 0)), axis=0)
        positions = vertices.homogeneous()
        columns = {
            GLU.NURBS_TEXTURE_COORD: vertices.get("texcoord0"),
            GLU.NURBS_COLOR: vertices.get("color"),
            GLU.NURBS_NORMAL: vertices.get("normal"),
            GLU.NURBS_VERTEX: positions[:, :3] / np.where(positions[:, 3:] == 0, 1, positions[:, 3:]),
        }
        calls = [(call, rows) for which, rows in columns.items() if rows is not None and (call := callback(which))]
        if begin := callback(GLU.NURBS_BEGIN):
            begin(mode)
        for number in order.ravel().tolist():
            for call, rows in calls:
                call(rows[number].copy())
        if end := callback(GLU.NURBS_END):
            end()
