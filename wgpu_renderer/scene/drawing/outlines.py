"""Lines that lie on a scene's surfaces: silhouettes, and the wires of the hidden-line and wire-over-solid styles.

A line has the depth of its middle, so the surface that it lies on would bury half of it. Lines are therefore tested
against a second drawing of the depths, pushed back by polygon offset. The true depths are put back afterwards, and
the offset never shows in the surfaces' own colours or depths.
"""

import dataclasses
import weakref
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...geometry.buffers import Geometry, Vertices
from ...geometry.edges import Edges, find_edges
from ...geometry.mesh import Mesh
from ...geometry.records import COLOR
from ...gpu.commands import Clear, Command, Draw
from ...state.draw_state import DrawState
from ...state.fragment import OVER, Depth
from ...state.raster import Lines, Polygons
from ...state.values import BLACK, Color
from ..checks import rgba
from ..material import Appearance, Silhouette
from .ordering import Item

_WIRED_STYLES = ("hidden-line", "wire-over-solid")
_OFFSET_UNITS = 8.0  # for faces that are square to the eye, where there is no slope
_WIDEST = 255.0


@dataclasses.dataclass
class _Made:
    """What is made from one mesh, and kept for as long as that lives."""

    bare: Geometry | None = None
    edges: Edges | None = None
    outlines: dict[tuple[float | None, bool], Geometry] = dataclasses.field(default_factory=dict)


_made: "weakref.WeakKeyDictionary[Mesh, _Made]" = weakref.WeakKeyDictionary()


def _without_colors(mesh: Mesh, geometry: Geometry) -> Geometry:
    if mesh.colors is None:
        return geometry
    made = _made.setdefault(mesh, _Made())
    if made.bare is None:
        made.bare = Geometry(Vertices.of(position=mesh.positions), mesh.faces, geometry.flags)
    return made.bare


def _outline_of(mesh: Mesh, silhouette: Silhouette) -> Geometry:
    made, key = _made.setdefault(mesh, _Made()), (silhouette.crease, silhouette.border)
    if key not in made.outlines:
        if made.edges is None:
            made.edges = find_edges(mesh.positions, mesh.faces)
        if len(made.outlines) >= 4:  # a slider on the angle must not fill the memory
            made.outlines.clear()
        ends, adjacency = made.edges.outline(*key)
        made.outlines[key] = Geometry(Vertices.of(position=made.edges.positions), ends, adjacency=adjacency)
    return made.outlines[key]


def _in_color(records: NDArray[np.float32], color: Color) -> NDArray[np.float32]:
    records = records.copy()
    records[:, COLOR] = color
    return records


def _plain(state: DrawState, **changes: Any) -> DrawState:
    return state._replace(lighting=None, shading="gouraud", units=(), alpha_test=None, blend=None)._replace(**changes)


def _depth_only(state: DrawState) -> DrawState:
    """The cheapest state that covers the same pixels at the same depths."""
    units = state.units if state.alpha_test else ()
    return _plain(state, units=units, alpha_test=state.alpha_test, fog=None, color_mask=0)


class Outlines:
    """Collects the lines of one frame."""

    def __init__(self, background: Any) -> None:
        *color, alpha = rgba(background)
        self._background = (*(channel * alpha for channel in color), alpha)
        self._wires: list[Draw] = []
        self._silhouettes: list[Draw] = []

    def add(self, item: Item, mesh: Mesh, appearance: Appearance) -> Item:
        """Note an item's lines, if it has any, and return what to draw for its surface."""
        silhouette = appearance.silhouette
        if (silhouette is None and appearance.style not in _WIRED_STYLES) or mesh.faces.shape[1] != 3:
            return item
        state, geometry, records, *_ = item.draw
        lines = _plain(state, depth=Depth("always" if state.depth.compare == "always" else "less"))
        if silhouette is not None and silhouette.width:
            color, wide = rgba(silhouette.color), Lines(min(silhouette.width, _WIDEST), rounded=True)
            drawn = lines._replace(lines=wide, blend=OVER if color[3] < 1 else None, polygons=Polygons())
            self._silhouettes.append(Draw(drawn, _outline_of(mesh, silhouette), _in_color(records, color)))
        if appearance.style not in _WIRED_STYLES:
            return item

        wires = lines._replace(polygons=Polygons(state.polygons.cull, state.polygons.front_is_ccw, "line", "line"))
        bare = _without_colors(mesh, geometry)
        if appearance.wire_color is None and appearance.style == "hidden-line":
            self._wires.append(Draw(wires._replace(blend=state.blend), geometry, records))
        else:
            color = rgba(appearance.wire_color or BLACK)
            self._wires.append(
                Draw(wires._replace(blend=OVER if color[3] < 1 else None), bare, _in_color(records, color))
            )
        if appearance.style == "wire-over-solid":
            return item
        blank = Draw(_plain(state, fog=None), bare, _in_color(records, self._background))
        return item._replace(draw=blank, translucent=False)

    def drawn_with(self, draws: Sequence[Draw], items: Sequence[Item]) -> Sequence[Command]:
        """The ordered draws of these items, with the lines after the last opaque one."""
        lines = self._wires + self._silhouettes
        if not lines:
            return draws
        # Half the width would clear a plane, but a sphere needs all of it. More would show the ends of hidden lines.
        factor = max(1.5, *(draw.state.lines.width for draw in lines))
        hiding = [item.draw for item in items if not item.translucent and item.draw.state.depth.write]
        place = max((index + 1 for index, draw in enumerate(draws) if draw.state.blend is None), default=0)
        written = [draw for draw in draws[:place] if draw.state.depth.write and not draw.state.gather]
        if self._wires and self._silhouettes:  # on one edge they would stitch, so the wires' depths come last
            unwritten = [draw.state._replace(depth=draw.state.depth._replace(write=False)) for draw in self._wires]
            lines = [draw._replace(state=state) for draw, state in zip(self._wires, unwritten)] + self._silhouettes
            written += self._wires
        return [
            *draws[:place],
            Clear(depth=1.0),
            *(draw._replace(state=_pushed_back(_depth_only(draw.state), factor)) for draw in hiding),
            *lines,
            *(draw._replace(state=_depth_only(draw.state)) for draw in written),
            *draws[place:],
        ]


def _pushed_back(state: DrawState, factor: float) -> DrawState:
    polygons = state.polygons._replace(
        offset_modes=(state.polygons.front_mode,), offset_factor=factor, offset_units=_OFFSET_UNITS
    )
    return state._replace(polygons=polygons)
