"""Pixel rectangles and bitmaps as textured quads, whose fragments go the way of all others (section 3.6.4)."""

import numpy as np
from numpy.typing import NDArray

from ...errors import UnsupportedError
from ...geometry.buffers import Geometry, Vertices
from ...geometry.records import make_records
from ...gpu.commands import Draw
from ...limits import MAX_TEXTURE_UNITS
from ...state.draw_state import DrawState
from ...state.raster import Polygons
from ...state.texture import Role, Sampler, TextureUnit, renumbered
from ...state.values import BLACK, IDENTITY
from ..context import Context
from ..raster_position import RasterPosition
from .sheets import Sheet

_MOST_QUADS = 20_000  # in one draw
_NEAREST = Sampler(("clamp-to-edge",) * 3, "nearest", "nearest")
_RECORDS = make_records(IDENTITY)
_CORNERS = [0, 1, 2, 1, 2, 3, 0, 3]  # x and y of each, as places in a box
_TRIANGLES = np.array([[0, 1, 2], [0, 2, 3]])
_ATTRIBUTES = [f"texcoord{unit}" for unit in range(MAX_TEXTURE_UNITS)]


class Quads:
    """Neighbouring quads with one state and one sheet. Called, it gives their draw."""

    def __init__(self, size: tuple[int, int], state: DrawState, role: Role, sheet: Sheet) -> None:
        self.size, self.state, self.role, self.sheet = size, state, role, sheet
        self.numbers: list[float] = []  # for each quad: its box in the window, and its box on the sheet
        self.rasters: list[RasterPosition] = []

    def __call__(self) -> list[Draw]:
        state = self._pixel_state()
        own, *others = state.units
        boxes = np.array(self.numbers, np.float64).reshape(-1, 2, 4)[:, :, _CORNERS].reshape(-1, 2, 4, 2)
        rasters = self.rasters
        depths = _at_corners([raster.window[2] for raster in rasters])
        columns = {
            "position": np.column_stack([boxes[:, 0].reshape(-1, 2), depths]),
            "color": _at_corners([raster.color for raster in rasters]),
            own.attribute: boxes[:, 1].reshape(-1, 2) / own.image.levels[0].shape[2:0:-1],
        }
        if state.secondary_color:
            columns["secondary"] = _at_corners([raster.secondary[:3] for raster in rasters])
        if state.fog:
            columns["fog"] = _at_corners([raster.distance for raster in rasters])
        for unit in others:
            index = _ATTRIBUTES.index(unit.attribute)
            columns[unit.attribute] = _at_corners([raster.texcoords[index] for raster in rasters])
        indices = (4 * np.arange(len(rasters))[:, None, None] + _TRIANGLES).reshape(-1, 3)
        return [Draw(state, Geometry(Vertices.of(**columns), indices), _RECORDS)]

    def _pixel_state(self) -> DrawState:
        """Positions are window coordinates, and all that is done to vertices was done to the raster position."""
        state, (width, height) = self.state, self.size
        spare = next(name for name in _ATTRIBUTES if all(unit.attribute != name for unit in state.units))
        places = {place: place + 1 for place in range(len(state.units))}
        plain = [renumbered(unit, places)._replace(generators=(None,) * 4, matrix=IDENTITY) for unit in state.units]
        adds_specular = state.lighting is not None and state.lighting.separate_specular
        return state._replace(
            viewport=(0, 0, width, height),
            projection=(2 / width, 0, 0, 0, 0, 2 / height, 0, 0, 0, 0, 2, 0, -1, -1, -1, 1),
            depth_range=(0.0, 1.0),
            clip_planes=(),
            shading="gouraud",
            lighting=None,
            secondary_color=BLACK[:3] if adds_specular or state.secondary_color else None,
            polygons=Polygons(),
            multisample=False,
            units=(TextureUnit(self.sheet.image(), _NEAREST, attribute=spare, role=self.role), *plain),
            fog=state.fog and state.fog._replace(source="coordinate"),
        )


def _at_corners(values: list[float] | list[tuple[float, ...]]) -> NDArray[np.float64]:
    """A value for each quad, as one for each vertex. Most often all are alike, which saves converting them."""
    if values.count(values[0]) == len(values):  # type: ignore[arg-type]
        return np.broadcast_to(np.array(values[0], np.float64), (4 * len(values), *np.shape(values[0])))
    return np.array(values, np.float64).repeat(4, axis=0)


def add_quad(
    context: Context, state: DrawState, role: Role, sheet: Sheet, boxes: tuple[float, ...], raster: RasterPosition
) -> None:
    """`boxes` is the box in the window and then the one on the sheet."""
    quads = context.open_item
    if not (
        type(quads) is Quads
        and quads.state is state
        and quads.sheet is sheet
        and quads.role == role
        and len(quads.rasters) < _MOST_QUADS
    ):
        if len(state.units) == MAX_TEXTURE_UNITS:
            raise UnsupportedError(f"pixels and bitmaps need a texture unit, and all {MAX_TEXTURE_UNITS} are enabled")
        if context.is_full or (type(quads) is Quads and len(quads.rasters) >= _MOST_QUADS):
            context.flush(whole=False)
        context.sync()  # so that the state's textures count as awaited
        quads = Quads(max(context.size, (1, 1)), state, role, sheet)
        context.emit(quads)
    quads.numbers += boxes
    quads.rasters.append(raster)
