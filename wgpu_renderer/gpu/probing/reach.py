"""Rules out draws that are far from a pixel, so that no probe is compiled for them. Needs no GPU."""

import itertools
from typing import NamedTuple

import numpy as np

from ...geometry.records import MODELVIEW
from ..commands import Draw

_BOX = np.array(list(itertools.product((0, 1), repeat=3)))


class Reach(NamedTuple):
    covers: bool  # it may cover the pixel
    is_cut: bool  # the near or the far plane may cut it


def reach_of(draw: Draw, pixel: tuple[int, int]) -> Reach:
    state, (left, bottom, width, height) = draw.state, draw.state.viewport
    used = draw.geometry.indices[draw.rows].ravel()
    if not used.size or not len(draw.records) or min(width, height) <= 0:
        return Reach(False, False)
    if state.shaders is not None and state.shaders.program.vertex is not None:
        return Reach(True, True)
    vertices = draw.geometry.vertices
    size, named = vertices.layout[0][1], vertices.get("record")
    points = vertices.positions_at(used)
    modelviews = draw.records[:, MODELVIEW].reshape(-1, 4, 4)
    with np.errstate(all="ignore"):
        if named is not None:
            eye = np.einsum("nc,ncr->nr", points, modelviews[named[used, 0].astype(np.int64)])[None]
        elif len(modelviews) == 1:
            eye = points @ modelviews
        elif size < 4:
            ends = np.array([points.min(axis=0), points.max(axis=0)])
            eye = np.column_stack([ends[_BOX, np.arange(3)], np.ones(8)]) @ modelviews
        else:
            return Reach(True, True)
        clip = eye @ np.reshape(state.projection, (4, 4))  # by instance, point and axis
        is_wide = draw.geometry.topology != "triangles" or {state.polygons.front_mode, state.polygons.back_mode} != {
            "fill"
        }
        points_size = state.points.size if state.points.attenuation == (1.0, 0.0, 0.0) else state.points.max_size
        margin = 2 + is_wide * max(state.lines.width, points_size, state.points.min_size)
        middle = (np.add(pixel, 0.5) - (left, bottom)) / (width, height) * 2 - 1
        room, w = 2 * margin / np.array((width, height)), clip[..., 3:]
        beyond = (clip[..., :2] > (middle + room) * w).all(axis=1) | (clip[..., :2] < (middle - room) * w).all(axis=1)
        near = clip[~beyond.any(axis=1)]
        return Reach(bool(len(near)), not (np.abs(near[..., 2]) <= near[..., 3]).all())
