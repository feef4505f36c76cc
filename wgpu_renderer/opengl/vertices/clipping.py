"""The primitives of a draw that survive clipping and culling (OpenGL 1.5, section 2.12), for selection and feedback."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...gpu.commands import Draw
from ...state.draw_state import DrawState
from ..context.context import Context
from . import vertex_processing
from .vertex_processing import Array

# The columns of a processed vertex. Distances to the planes follow these.
POSITION, COLOR, TEXCOORD, _BACK_COLOR, _DISTANCES = (
    slice(0, 4),
    slice(4, 8),
    slice(8, 12),
    slice(12, 16),
    slice(16, None),
)

Primitive = tuple[Array, bool]  # rows for its corners, in window coordinates; whether a line starts its stipple anew


def _processed(draw: Draw, records: Any, with_colors: bool) -> Array:
    state, vertices = draw.state, draw.geometry.vertices
    made = vertex_processing.transform(state, vertices, records)
    front = back = texcoords = made.color
    if with_colors:
        front = back = vertex_processing.colors(state.lighting, made)[0]
        if state.lighting and state.lighting.sides == "two":
            back = vertex_processing.colors(state.lighting, made, back=True)[0]
        texcoords = vertices.homogeneous("texcoord0").astype(np.float64)
        if state.units and state.units[0].attribute == "texcoord0":
            given = np.array(state.units[0].coordinate) if vertices.get("texcoord0") is None else texcoords
            texcoords = vertex_processing.texture_coordinates(state.units[0], given, made)
    return _joined(made.clip, front, texcoords, back, made.eye @ np.reshape(state.clip_planes, (-1, 4)).T)


def _joined(clip: Array, front: Array, texcoords: Array, back: Array, distances: Array) -> Array:
    return np.hstack([clip, front, texcoords, back, clip[:, 3:] + clip[:, :3], clip[:, 3:] - clip[:, :3], distances])


def _instances(context: Context, draw: Draw, with_colors: bool) -> Iterator[Array]:
    """The processed vertices of each instance."""
    state, vertices = draw.state, draw.geometry.vertices
    for records in [draw.records] if vertices.get("record") is not None else draw.records[:, None]:
        if state.shaders is None or state.shaders.program.vertex is None:
            yield _processed(draw, records, with_colors)
            continue
        from ...gpu.passes.vertex_capture import capture_vertices

        for made in capture_vertices(context.target, state, vertices, records):
            yield _joined(made.clip, made.front, made.texcoords[:, 0], made.back, made.distances)


def _clipped(corners: Array, closed: bool) -> Array:
    """Sutherland and Hodgman's method, for a polygon or a segment."""
    for plane in range(_DISTANCES.start, corners.shape[1]):
        distances = corners[:, plane]
        if (distances < 0).any():
            kept = []
            for at, following in enumerate(np.roll(np.arange(len(corners)), -1)):
                if distances[at] >= 0:
                    kept.append(corners[at])
                if (distances[at] < 0) != (distances[following] < 0) and (closed or following):
                    share = distances[at] / (distances[at] - distances[following])
                    kept.append(corners[at] + share * (corners[following] - corners[at]))
            corners = np.array(kept).reshape(-1, corners.shape[1])
    return corners


def _in_window(state: DrawState, corners: Array) -> Array:
    corners[:, POSITION] = vertex_processing.window_positions(state, corners[:, POSITION])
    return corners


def candidates(context: Context, draw: Draw, with_colors: bool) -> Iterator[tuple[Array, Any, Any, Any]]:
    """For each instance, of the primitives that may show: corners, flags, whether they face away, and need clipping."""
    state, geometry = draw.state, draw.geometry
    span = slice(draw.first, None if draw.count is None else draw.first + draw.count)
    indices, is_polygon = geometry.indices[span], geometry.topology == "triangles"
    flags = np.full(len(indices), 7 * is_polygon) if geometry.flags is None else geometry.flags[span]
    for processed in _instances(context, draw, with_colors):
        corners = processed[indices]
        outside: Any = corners[:, :, _DISTANCES] < 0
        kept = ~outside.all(axis=1).any(axis=1) & np.isfinite(corners[:, :, POSITION]).all(axis=(1, 2))
        away = np.zeros(len(corners), bool)
        if is_polygon:
            away = (np.linalg.det(corners[:, :, [0, 1, 3]]) > 0) != state.polygons.front_is_ccw
            kept &= {"none": True, "back": ~away, "front": away, "both": False}[state.polygons.cull]
        yield corners[kept], flags[kept], away[kept], outside[kept].any(axis=(1, 2))


def depth_bounds(context: Context, draw: Draw) -> tuple[float, float] | None:
    """The least and greatest window depth, if anything survives."""
    found = []
    for corners, _, _, crossing in candidates(context, draw, False):
        found.append(corners[~crossing].reshape(-1, corners.shape[2]))
        found += [_clipped(each, len(each) == 3) for each in corners[crossing]]
    depths = _in_window(draw.state, np.concatenate(found))[:, 2] if found else np.zeros(0)
    depths = depths[np.isfinite(depths)]
    return (float(depths.min()), float(depths.max())) if len(depths) else None


def primitives(context: Context, draw: Draw) -> Iterator[Primitive]:
    state = draw.state
    for batch in candidates(context, draw, True):
        for corners, flags, away, _ in zip(*batch):
            if away:
                corners[:, COLOR] = corners[:, _BACK_COLOR]
            if state.shading == "flat":
                corners[:, COLOR] = corners[-1, COLOR]
            mode = state.polygons.back_mode if away else state.polygons.front_mode
            parts, restarts = [corners], not flags
            if len(corners) == 3 and mode != "fill":
                size = 2 if mode == "line" else 1
                parts = [np.roll(corners, -edge, axis=0)[:size] for edge in range(3) if flags >> edge & 1]
            for part in parts:
                clipped = _clipped(part, len(part) == 3)
                if len(clipped) >= len(part):
                    yield _in_window(state, clipped), restarts
