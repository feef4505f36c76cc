"""The one rule for culling faces that nobody asked to cull, for scenes and GL programs alike. Needs no GPU.

The far side of a mesh is culled if three things hold: it is a solid (`geometry.solids.hides_its_back`), the near plane
does not cut it (`are_uncut`), and the state lets front faces hide it (`culling_far_side`). In draws of many instances,
the faces that every instance would cull are also left out before their vertices are lit.
"""

import functools
import weakref

import numpy as np
from numpy.typing import NDArray

from ..geometry.buffers import Geometry
from ..geometry.mesh import Mesh
from ..geometry.records import MODELVIEW, adjugates_and_determinants
from ..geometry.solids import hides_its_back
from ..geometry.transforms import facing_point
from ..state.draw_state import DrawState
from ..state.fragment import Depth
from ..state.raster import Polygons
from ..state.values import Matrix
from .commands import Draw

Array = NDArray[np.float64]

_LEAST_TRIANGLES = 2000  # in a draw; fewer would not repay the checks
_LEAST_INSTANCES = 8  # for leaving faces out
_LONE_TRIANGLES, _LEAST_LONE_USES = range(4000, 200_000), 3
_EDGE_ON = 1e-3  # in radians, roughly; whether such a face is culled is left to the rasteriser
_PLAIN = (Polygons(), Polygons(front_is_ccw=False))


class _Faces:
    """What is known of a geometry. It must not refer to the geometry, or that would never be freed."""

    def __init__(self, geometry: Geometry) -> None:
        self.positions, self.indices = geometry.vertices.data[:, :3], geometry.indices
        self.last_choice: tuple[bytes, Geometry] | None = None

    @functools.cached_property
    def solid_box(self) -> Array | None:
        """The least and the greatest corner, if it is a solid."""
        mesh = Mesh(self.positions, self.indices)
        return np.array(mesh.bounds, np.float64) if hides_its_back(mesh) else None

    @functools.cached_property
    def planes(self) -> Array:
        """Of length 1, in four rows. A face with no area has NaN."""
        a, b, c = self.positions[self.indices.T].astype(np.float64)
        normals = np.cross(b - a, c - a).T
        planes = np.vstack([normals, -(normals * a.T).sum(axis=0)])
        return np.asarray(planes / np.linalg.norm(planes, axis=0))


_faces: "weakref.WeakKeyDictionary[Geometry, _Faces]" = weakref.WeakKeyDictionary()
_lone_uses: "weakref.WeakKeyDictionary[Geometry, int]" = weakref.WeakKeyDictionary()


def without_hidden_faces(draw: Draw) -> Draw:
    state, geometry, records = draw[:3]
    if len(records) * len(geometry.indices) < _LEAST_TRIANGLES or not _repays(draw):
        return draw
    is_culled = state.polygons.cull in ("back", "front")
    if state.shaders is not None:  # they may move vertices, and discard the front faces
        return draw
    if not (geometry.topology == "triangles" and (is_culled or _front_faces_cover(state))):
        return draw
    columns = records[:, MODELVIEW].T.astype(np.float64, order="C").reshape(4, 4, -1)  # the last axis is the records'
    if geometry.vertices.layout[0] != ("position", 3) or columns[:3, 3].any() or (columns[3, 3] != 1).any():
        return draw
    faces = _faces.get(geometry) or _faces.setdefault(geometry, _Faces(geometry))
    with np.errstate(all="ignore"):
        adjugates, determinants = adjugates_and_determinants(columns)
        if (
            not is_culled
            and faces.solid_box is not None
            and are_uncut(columns, state.projection, faces.solid_box).all()
        ):
            state = culling_far_side(state, determinants)
        if state.polygons.cull != "none" and len(records) >= _LEAST_INSTANCES:
            *eye, w = _lens(state.projection)[1]
            offsets = np.reshape(eye, (3, 1)) - w * columns[3, :3]
            eyes = np.vstack([(adjugates * offsets).sum(axis=1), w * determinants])  # in each instance's own space
            geometry = _turned_to_any(geometry, faces, -state.polygons.culled_sign * eyes)
    return draw._replace(state=state, geometry=geometry)


def _repays(draw: Draw) -> bool:
    """Looking at a geometry costs as much as many draws of it, and one that is drawn alone may never come again."""
    geometry = draw.geometry
    if draw.count is not None or ("record", 1) in geometry.vertices.layout:
        return False
    if len(draw.records) > 1:
        return True
    if draw.state.polygons.cull != "none" or len(geometry) not in _LONE_TRIANGLES:
        return False
    uses = _lone_uses[geometry] = _lone_uses.get(geometry, 0) + 1
    return uses >= _LEAST_LONE_USES


def _front_faces_cover(state: DrawState) -> bool:
    others = state.blend, state.alpha_test, state.stencil, state.counter, state.logic_op
    nearest_wins = state.depth == Depth() and not state.depth_clamp and state.depth_range[0] < state.depth_range[1]
    return nearest_wins and state.polygons in _PLAIN and not state.clip_planes and others == (None,) * 5


@functools.lru_cache(maxsize=16)
def _lens(projection: Matrix) -> tuple[float, Array, Array]:
    """The determinant, the facing point, and the planes of the eye and of the near side."""
    columns = np.array(projection, np.float64).reshape(4, 4)
    planes = np.array([columns[:, 3], columns[:, 3] + columns[:, 2]])
    return float(np.linalg.det(columns)), facing_point(columns), planes


def are_uncut(columns: Array, projection: Matrix, boxes: Array) -> NDArray[np.bool_]:
    """Which boxes lie wholly beyond the eye and the near plane.

    `columns` are modelview matrices (4, 4, n) and `boxes` least and greatest corners (2, 3, n). Either n may be 1.
    """
    planes, boxes = np.einsum("crn,pr->pcn", columns, _lens(projection)[2]), boxes.reshape(2, 3, -1)
    least = np.minimum(planes[:, :3] * boxes[0], planes[:, :3] * boxes[1]).sum(axis=1) + planes[:, 3]
    return np.asarray((least > 0).all(axis=0))


def culling_far_side(state: DrawState, determinants: Array) -> DrawState:
    """The state for uncut solids whose modelview matrices have these determinants. Unchanged if far sides may show."""
    if not _front_faces_cover(state):
        return state
    handedness = determinants * _lens(state.projection)[0]
    is_mirrored = (handedness < 0).all()  # as the usual projections are, and then the near side runs counter-clockwise
    if not (is_mirrored or (handedness > 0).all()):
        return state
    polygons = state.polygons
    return state._replace(polygons=polygons._replace(cull="back" if is_mirrored == polygons.front_is_ccw else "front"))


def _turned_to_any(geometry: Geometry, faces: _Faces, eyes: Array) -> Geometry:
    """Without the faces whose planes are negative all over a box round the eyes."""
    eyes = eyes / np.sqrt((eyes * eyes).sum(axis=0))
    low, high = eyes.min(axis=1, keepdims=True), eyes.max(axis=1, keepdims=True)
    kept = ~(np.maximum(faces.planes * low, faces.planes * high).sum(axis=0) < -_EDGE_ON)
    if kept.mean() > 0.8:
        return geometry
    if faces.last_choice is None or faces.last_choice[0] != kept.tobytes():
        flags = None if geometry.flags is None else geometry.flags[kept]
        faces.last_choice = kept.tobytes(), Geometry(geometry.vertices, geometry.indices[kept], flags)
    return faces.last_choice[1]
