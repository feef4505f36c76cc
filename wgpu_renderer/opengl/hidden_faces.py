"""Culls the back faces of closed solids for programs that did not ask, where the depth test would hide them anyway."""

import weakref

import numpy as np
from numpy.typing import NDArray

from ..geometry.buffers import Geometry
from ..geometry.mesh import Mesh
from ..geometry.records import MODELVIEW
from ..geometry.solids import hides_its_back
from ..gpu.commands import Draw
from ..state.draw_state import DrawState
from ..state.fragment import Depth
from ..state.raster import Polygons

_LEAST_TRIANGLES = 2000  # in a draw; fewer would not repay the checks
_PLAIN = (Polygons(), Polygons(front_is_ccw=False))

# The least and the greatest corner of a solid's box. None for other geometry.
_corners: "weakref.WeakKeyDictionary[Geometry, NDArray[np.float64] | None]" = weakref.WeakKeyDictionary()


def _solid_corners(geometry: Geometry) -> NDArray[np.float64] | None:
    if geometry not in _corners:
        _corners[geometry] = None
        if geometry.vertices.layout[0] == ("position", 3):
            mesh = Mesh(geometry.vertices.data[:, :3], geometry.indices)
            if hides_its_back(mesh):
                _corners[geometry] = np.array(mesh.bounds, np.float64)
    return _corners[geometry]


def _front_faces_cover(state: DrawState) -> bool:
    others = state.blend, state.alpha_test, state.stencil, state.counter, state.logic_op
    nearest_wins = state.depth == Depth() and state.depth_range[0] < state.depth_range[1]
    return nearest_wins and state.polygons in _PLAIN and not state.clip_planes and others == (None,) * 5


def _handedness_if_uncut(
    records: NDArray[np.float32], projection: NDArray[np.float64], box: NDArray[np.float64]
) -> int:
    """The sign of all the matrices' determinants. 0 if they differ, or a box is not wholly beyond the near plane."""
    columns = records[:, MODELVIEW].T.astype(np.float64, order="C").reshape(4, 4, -1)  # the last axis is the records'
    if columns[:3, 3].any():
        signs = np.linalg.det(columns.transpose(2, 0, 1))
    else:
        (a, b, c), (d, e, f), (g, h, i) = columns[:3, :3]
        signs = (a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g)) * columns[3, 3]
    signs *= np.linalg.det(projection)
    planes = np.einsum(
        "crn,rp->pcn", columns, np.stack([projection[:, 3], projection[:, 3] + projection[:, 2]], axis=1)
    )
    low, high = box
    least = np.minimum(planes[:, :3] * low[:, None], planes[:, :3] * high[:, None]).sum(axis=1) + planes[:, 3]
    return int((signs > 0).all()) - int((signs < 0).all()) if (least > 0).all() else 0


def without_hidden_faces(draw: Draw) -> Draw:
    """For draws of several instances: geometry that is drawn once may never come again."""
    state, geometry, records = draw[:3]
    repays = len(records) > 1 and len(records) * len(geometry) >= _LEAST_TRIANGLES
    if not (repays and _front_faces_cover(state)):
        return draw
    corners = _solid_corners(geometry) if geometry.topology == "triangles" else None
    if corners is None:
        return draw
    with np.errstate(all="ignore"):
        handedness = _handedness_if_uncut(records, np.reshape(state.projection, (4, 4)), corners)
    if not handedness:
        return draw
    # The usual projections mirror z, and then the near side runs counter-clockwise.
    polygons = state.polygons._replace(cull="back" if (handedness < 0) == state.polygons.front_is_ccw else "front")
    return draw._replace(state=state._replace(polygons=polygons))
