"""The vertices behind a fragment: their colours and lighting, and how much each counts."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.buffers import ATTRIBUTES, Geometry, Vertices, locate
from ...geometry.records import MODELVIEW, make_records
from ...state.draw_state import DrawState
from ..batch import Call, _carries_stipple
from ..commands import Draw
from ..driver import native
from ..driver.device import COMPUTE, bind_group, compute_pipeline, group_layout, shader_module, upload
from ..lookups import lookup_sources
from ..meshes import table_group
from ..passes.common import read_words, storage
from ..pipelines import NO_FRAGMENTS, frame_layout, primitives_layout
from ..surface import Surface
from ..textures import empty_group
from .notes import row_constants, rows_for

# Entry points, and the other ways to read vertices.
_DRAWING_ONLY = re.compile(r"^vertex/(\w*triangles|lines|\w*points|repeated)$|struct Corner")
_LIT = "fn colors_of(vertex: Vertex, away: bool) -> Colors { return light_vertex(vertex, away); }\n"
_UNLIT = "fn colors_of(vertex: Vertex, away: bool) -> Colors { put_colors(vertex, away); return take_colors(away); }\n"
_FILLED = "fn faces_away(primitive: vec4u) -> bool { return job.y != 0u; }\n"
_OUTLINE = "fn faces_away(primitive: vec4u) -> bool { return outline_of(primitive, job.x).facing_away; }\n"


class Primitive(NamedTuple):
    """What a call of one point, line, triangle or edge draws."""

    number: int  # among those of the draw
    record: NDArray[np.float32]
    vertices: Vertices  # its own, the provoking one last; for a piece of a triangle, those of the whole
    drawn: Vertices  # the piece's
    shares: NDArray[np.float32]  # of `vertices`, in each of `drawn`
    edge: int | None  # which one, where a polygon is drawn as lines or points


def primitive_of(draw: Draw, call: Call, record: int) -> Primitive:
    """`record` is the place of the call's instance in its records."""
    geometry, edge = call.geometry, None
    row = call.first
    if call.plan.shape.is_outline:
        flags = np.full(len(geometry), 7, np.uint8) if geometry.flags is None else geometry.flags
        row, edge = divmod(int(np.flatnonzero(flags[:, None] >> np.arange(3) & 1)[call.first]), 3)
    elif geometry is draw.geometry and _carries_stipple(draw.state, geometry):  # its calls count from its own first
        row += draw.first
    vertices, indices = geometry.vertices, geometry.indices[row]
    drawn = own = Vertices(vertices.data[indices], vertices.layout)
    shares = np.eye(len(indices), 3, dtype=np.float32)
    if (parents := drawn.get("parent")) is not None and parents[0, 0] >= 0:
        own, shares = Vertices(vertices.data[int(parents[0, 0]) :][:3], vertices.layout), parents[:, 1:]
    if (named := drawn.get("record")) is not None:
        record = int(named[0, 0])
    return Primitive(row - draw.first * (geometry is draw.geometry), call.records[record], own, drawn, shares, edge)


def has_vertex_colors(call: Call) -> bool:
    """Whether the fixed-function vertex stage works its colours out, and fragments take them."""
    program, units = call.plan.program, call.plan.state.units
    if call.indirect or dict(program.constants)["SLOT_COLOR"] < 0 or (units and units[0].role != "color"):
        return False
    return "lighting/per_vertex" in program.files or "lighting/unlit" in program.files


def vertex_notes(surface: Surface, call: Call, vertices: Vertices, faces_away: bool) -> NDArray[np.float64]:
    """A note for each vertex. The call's batch must still be on the GPU."""
    plan, layout, count = call.plan, vertices.layout, len(vertices)
    rows, is_lit = rows_for(plan.state), plan.state.lighting is not None
    constants = dict(plan.program.constants) | {f"{name.upper()}_AT": locate(layout, name) for name in ATTRIBUTES}
    constants |= {"STRIDE": vertices.data.shape[1], **dict(NO_FRAGMENTS), **dict(row_constants(rows))}
    files = [file for file in plan.program.files if not _DRAWING_ONLY.search(file)]
    files += [*lookup_sources(plan.program.lookups), "vertex/primitives", "vertex/fetch"]
    files += ["probe/notes", "probe/vertices", *(("probe/lit", _LIT) if is_lit else ("probe/unlit", _UNLIT))]
    files += [_OUTLINE if plan.shape.is_outline else _FILLED]
    module = shader_module(*dict.fromkeys(files), constants=tuple(constants.items()))

    padded = Vertices(vertices.data[np.minimum(range(3), count - 1)], layout)
    own_layout, notes = group_layout(COMPUTE, "write", "read"), storage(3 * 16 * rows)
    job = upload(np.array([call.first_instance, faces_away, 0, 0], np.uint32), "STORAGE")
    groups = [
        (surface.frame_group(surface.planes[0])[plan.window], (plan.uniform_offset, call.record_offset)),
        (empty_group(), ()),
        (table_group(padded, np.array([[0, 1, 2, 2]], np.uint32)), ()),
        (bind_group(own_layout, notes, job), ()),
    ]
    pipeline = compute_pipeline(module, frame_layout(), group_layout(0), primitives_layout(), own_layout)
    native.dispatch(surface.encoder, pipeline, groups, 1)
    with np.errstate(invalid="ignore"):
        return read_words(surface, notes).view(np.float32).reshape(3, rows, 4)[:count].astype(np.float64)


def weighing_draw(state: DrawState, primitive: Primitive) -> Draw:
    """The primitive with a red, a green and a blue vertex: its colour at a pixel is the rasteriser's own weights."""
    plain = DrawState(
        state.viewport,
        state.projection,
        polygons=state.polygons._replace(cull="none", offset_modes=(), stipple=None),
        lines=state.lines,
        multisample=state.multisample,
        depth_clamp=state.depth_clamp,
    )
    vertices = Vertices.of(position=primitive.drawn.homogeneous(), color=primitive.shares)
    flags = None if primitive.edge is None else np.array([1 << primitive.edge], np.uint8)
    geometry = Geometry(vertices, [np.arange(len(vertices))], flags)
    return Draw(plain._replace(points=state.points), geometry, make_records(primitive.record[MODELVIEW]))
