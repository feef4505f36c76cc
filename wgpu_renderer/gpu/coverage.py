"""A rough count of the pixels that a draw call touches, from a few of its primitives."""

import numpy as np

from ..geometry.records import MODELVIEW
from .batch import Call

_LOOKED_AT = 16
_BLOCK = 4  # rasterisers work on squares of about this side


def pixels_touched(call: Call) -> float:
    state, geometry, vertices = call.plan.state, call.geometry, call.geometry.vertices
    size = np.array(state.viewport[2:], np.float64)
    if state.shaders is not None:  # they could be anywhere
        return float(size.prod())
    rows = range(call.first, call.first + call.count, 1 + call.count // _LOOKED_AT)
    corners = geometry.indices.take(rows, axis=0, mode="wrap")  # outlines count edges, not polygons
    positions = vertices.positions_at(corners)[..., None, :]
    named = vertices.get("record")
    modelviews = call.records[0 if named is None else named[corners, 0].astype(int), MODELVIEW]
    with np.errstate(all="ignore"):
        clip = positions @ modelviews.reshape(*modelviews.shape[:-1], 4, 4) @ np.reshape(state.projection, (4, 4))
        sides = np.ptp(np.nan_to_num(clip[..., 0, :2] / clip[..., 0, 3:]).clip(-1, 1), axis=1) * size / 2
    each = _BLOCK * (sides.sum(axis=1) + _BLOCK) + sides.prod(axis=1) / 2 * (call.plan.shape.kind == "triangles")
    return float(each.mean()) * call.count * call.instances
