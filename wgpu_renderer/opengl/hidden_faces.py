"""Culls the back faces of closed solids for programs that did not ask, where the depth test would hide them anyway."""

import weakref

import numpy as np
from numpy.typing import NDArray

from ..geometry.buffers import Geometry
from ..geometry.mesh import Mesh
from ..geometry.records import MODELVIEW
from ..geometry.solids import hides_its_back
from ..geometry.transforms import homogeneous_corners
from ..gpu.commands import Draw
from ..state.draw_state import DrawState
from ..state.fragment import Depth
from ..state.raster import Polygons

_LEAST_TRIANGLES = 2000  # in a draw; fewer would not repay the checks
_PLAIN = (Polygons(), Polygons(front_is_ccw=False))

# The corners of a solid's box. None for other geometry.
_corners: "weakref.WeakKeyDictionary[Geometry, NDArray[np.float64] | None]" = weakref.WeakKeyDictionary()


def _solid_corners(geometry: Geometry) -> NDArray[np.float64] | None:
    if geometry not in _corners:
        _corners[geometry] = None
        if geometry.vertices.layout[0] == ("position", 3):
            mesh = Mesh(geometry.vertices.data[:, :3], geometry.indices)
            if hides_its_back(mesh):
                _corners[geometry] = homogeneous_corners(mesh.bounds)
    return _corners[geometry]


def _front_faces_cover(state: DrawState) -> bool:
    others = state.blend, state.alpha_test, state.stencil, state.counter, state.logic_op
    nearest_wins = state.depth == Depth() and state.depth_range[0] < state.depth_range[1]
    return nearest_wins and state.polygons in _PLAIN and not state.clip_planes and others == (None,) * 5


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
        matrices = records[:, MODELVIEW].reshape(-1, 4, 4) @ np.reshape(state.projection, (4, 4))
        w = matrices[:, :, 3] @ corners.T
        uncut = (w > 0).all() and (matrices[:, :, 2] @ corners.T > -w).all()
        handedness = np.sign(np.linalg.det(matrices))
    if not (uncut and handedness[0] and (handedness == handedness[0]).all()):
        return draw
    # The usual projections mirror z, and then the near side runs counter-clockwise.
    polygons = state.polygons._replace(cull="back" if (handedness[0] < 0) == state.polygons.front_is_ccw else "front")
    return draw._replace(state=state._replace(polygons=polygons))
