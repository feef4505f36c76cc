"""Pixel rectangles and bitmaps as textured quads, whose fragments go the way of all others (section 3.6.4)."""

import dataclasses
import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...geometry.buffers import Geometry, Vertices
from ...geometry.records import make_records
from ...gpu.commands import Draw
from ...limits import MAX_TEXTURE_UNITS
from ...state.draw_state import DrawState
from ...state.raster import Points, Polygons
from ...state.shaders import Shaders
from ...state.texture import Role, Sampler, TextureUnit, renumbered
from ...state.values import BLACK, IDENTITY
from ..context.attached import DRAWN
from ..context.context import Context
from ..vertices.raster_position import RasterPosition
from .formats import unpack_depths
from .sheets import Sheet

Columns = dict[str, NDArray[np.float64]]

_MOST_QUADS = 20_000  # in one draw
_NEAREST = Sampler(("clamp-to-edge",) * 3, "nearest", "nearest")
_RECORDS = make_records(IDENTITY)
_CORNERS = [0, 1, 2, 1, 2, 3, 0, 3]  # x and y of each, as places in a box
_TRIANGLES = np.array([[0, 1, 2], [0, 2, 3]])
_ATTRIBUTES = [f"texcoord{unit}" for unit in range(MAX_TEXTURE_UNITS)]


class Quads:
    """Neighbouring quads with one state and one sheet. Called, it gives their draw.

    Pictures and bitmaps share a draw. Its role is then "mask", and the sheet's r coordinate is 1 for a picture.
    """

    def __init__(self, size: tuple[int, int], state: DrawState, is_depth: bool, sheet: Sheet) -> None:
        self.size, self.state, self.is_depth, self.sheet = size, state, is_depth, sheet
        self.numbers: list[float] = []  # for each quad: its box in the window, and its box on the sheet
        self.rasters: list[RasterPosition] = []
        self.are_pictures: list[bool] = []

    def __call__(self) -> list[Draw]:
        state, image = self._pixel_state(), self.sheet.image
        self.sheet.is_recorded, pictures = False, np.array(self.are_pictures)
        role: Role = "depth" if self.is_depth else "primary" if pictures.all() else "mask"
        boxes, columns = np.array(self.numbers, np.float64).reshape(-1, 2, 4), self._columns(state)
        used = {unit.attribute for unit in state.units}
        spare = next((name for name in _ATTRIBUTES if name not in used), None)
        if spare is None or state.shaders is not None:
            return [Draw(state, _as_points(boxes, columns, image.levels[0][0], role, pictures), _RECORDS)]
        corners = boxes[:, :, _CORNERS].reshape(-1, 2, 4, 2)
        columns = {name: values.repeat(4, axis=0) for name, values in columns.items()}
        columns["position"] = np.column_stack([corners[:, 0].reshape(-1, 2), columns["position"]])
        columns[spare] = np.column_stack([corners[:, 1].reshape(-1, 2) / self.sheet.size, pictures.repeat(4)])
        indices = (4 * np.arange(len(boxes))[:, None, None] + _TRIANGLES).reshape(-1, 3)
        own = TextureUnit(image, _NEAREST, attribute=spare, role=role)
        places = {place: place + 1 for place in range(len(state.units))}
        state = state._replace(units=(own, *(renumbered(unit, places) for unit in state.units)))
        return [Draw(state, Geometry(Vertices.of(**columns), indices, is_transient=True), _RECORDS)]

    def _columns(self, state: DrawState) -> Columns:
        """Attributes with a row for each quad. "position" has only the depth."""
        _, windows, distances, colors, secondaries, texcoords = zip(*self.rasters)
        columns = {"position": _array([window[2] for window in windows]), "color": _array(colors)}
        if state.secondary_color:
            columns["secondary"] = _array(secondaries)[:, :3]
        if state.fog:
            columns["fog"] = _array(distances)
        for unit in state.units:
            columns[unit.attribute] = _array(texcoords)[:, _ATTRIBUTES.index(unit.attribute)]
        return columns

    def _pixel_state(self) -> DrawState:
        """Positions are window coordinates, and all that is done to vertices was done to the raster position."""
        state, (width, height) = self.state, self.size
        if state.shaders is not None and state.shaders.program.fragment is None:
            state = state._replace(shaders=None, shader_values=None, sampled=())
        elif state.shaders is not None:
            state = state._replace(shaders=Shaders(_fragment_stage(state.shaders.program), state.shaders.inputs))
        plain = (unit._replace(generators=(None,) * 4, matrix=IDENTITY, point_sprite=False) for unit in state.units)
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
            points=Points(),
            multisample=False,
            units=tuple(plain),
            fog=state.fog and state.fog._replace(source="coordinate"),
        )


@functools.lru_cache(maxsize=16)
def _fragment_stage(linked: Any) -> Any:
    return dataclasses.replace(linked, vertex=None)


def _array(values: Sequence[Any]) -> NDArray[np.float64]:
    """Most often all are alike, which saves converting them."""
    if values.count(values[0]) == len(values):
        return np.broadcast_to(np.array(values[0], np.float64), (len(values), *np.shape(values[0])))
    return np.array(values, np.float64)


def _as_points(
    boxes: NDArray[np.float64], columns: Columns, sheet: NDArray[np.uint8], role: Role, pictures: NDArray[np.bool_]
) -> Geometry:
    """A point for each pixel, for when a fragment shader or the program's textures leave no unit for the sheet."""
    sizes = (boxes[:, 0, 2:] - boxes[:, 0, :2]).astype(np.int64)
    counts = sizes.prod(axis=1)
    quads = np.arange(len(boxes)).repeat(counts)
    rows, places = np.divmod(np.arange(len(quads)) - (counts.cumsum() - counts)[quads], sizes[quads, 0])
    centres, steps = np.column_stack([places, rows]) + 0.5, (boxes[:, 1, 2:] - boxes[:, 1, :2]) / sizes
    u, v = (boxes[quads, 1, :2] + centres * steps[quads]).astype(np.intp).T
    texels = sheet[v.clip(0, sheet.shape[0] - 1), u.clip(0, sheet.shape[1] - 1)]
    columns = {name: values[quads] for name, values in columns.items()}
    depths = unpack_depths(texels) if role == "depth" else columns["position"]
    columns["position"] = np.column_stack([boxes[quads, 0, :2] + centres, depths])
    columns["color"] = np.where(pictures[quads, None], texels / 255, columns["color"])
    shown = (texels[:, 3] | pictures[quads]).nonzero()[0] if role == "mask" else np.arange(len(quads))
    return Geometry(Vertices.of(**columns), shown[:, None])


def add_quad(
    context: Context, state: DrawState, role: Role, sheet: Sheet, boxes: tuple[float, ...], raster: RasterPosition
) -> None:
    """`boxes` is the box in the window and then the one on the sheet."""
    quads = context.open_item
    if not (
        type(quads) is Quads
        and quads.state is state
        and quads.sheet is sheet
        and quads.is_depth == (role == "depth")
        and len(quads.rasters) < _MOST_QUADS
    ):
        if context.is_full or (type(quads) is Quads and len(quads.rasters) >= _MOST_QUADS):
            context.flush(whole=False)
        context.sync()  # so that the state's textures count as awaited
        quads = Quads(max(context.size_of(DRAWN), (1, 1)), state, role == "depth", sheet)
        context.emit(quads)
        sheet.is_recorded = True
    quads.numbers += boxes
    quads.rasters.append(raster)
    quads.are_pictures.append(role == "primary")
