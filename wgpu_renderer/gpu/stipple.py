"""Where each segment of a stippled strip starts in the pattern (OpenGL 1.5, section 3.4.2)."""

import numpy as np
from numpy.typing import NDArray

from ..geometry.buffers import Geometry
from ..geometry.records import MODELVIEW
from ..state.draw_state import DrawState
from .meshes import primitive_table


def stippled_table(
    state: DrawState, geometry: Geometry, records: NDArray[np.float32], span: slice
) -> NDArray[np.uint32]:
    """Part of the primitive table, with the count of fragments before each segment. This is a running sum."""
    assert geometry.flags is not None and state.lines.stipple is not None
    vertices, ends = geometry.vertices, geometry.indices[span]
    named = vertices.get("record")
    modelviews = records[0 if named is None else named[ends, 0].astype(int), MODELVIEW]
    with np.errstate(all="ignore"):
        eye = vertices.homogeneous()[ends][..., None, :] @ modelviews.reshape(*modelviews.shape[:-1], 4, 4)
        clip = eye[..., 0, :].astype(np.float64) @ np.reshape(state.projection, (4, 4))
        start, step = clip[:, 0], clip[:, 1] - clip[:, 0]
        # Only the part inside the view volume makes fragments.
        inside = np.concatenate([clip[..., 3:] + clip[..., :3], clip[..., 3:] - clip[..., :3]], axis=2)
        crossing = inside[:, 0] / (inside[:, 0] - inside[:, 1])
        enter = np.where(inside[:, 0] < 0, crossing, 0).max(axis=1, keepdims=True)
        leave = np.where(inside[:, 1] < 0, crossing, 1).min(axis=1, keepdims=True)
        a, b = start + enter * step, start + leave * step
        pixels = np.abs(b[:, :2] / b[:, 3:] - a[:, :2] / a[:, 3:]) * state.viewport[2:] / 2
        unseen = np.any(inside.max(axis=1) < 0, axis=1) | (leave <= enter)[:, 0]
        lengths = np.where(unseen, 0, np.ceil(np.nan_to_num(pixels.max(axis=1), posinf=0) - 1e-3))
    before = np.cumsum(lengths) - lengths
    counts = before - np.maximum.accumulate(np.where(geometry.flags[span], 0, before))
    table = primitive_table(geometry)[span]
    table[:, 2] = (counts % (16 * state.lines.stipple[0])).astype(np.float32).view(np.uint32)
    return table
