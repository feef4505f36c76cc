"""Aids that are drawn over the picture: the world's axes and markers for normals."""

import numpy as np
from numpy.typing import NDArray

from ..geometry.buffers import Geometry, Vertices
from ..geometry.mesh import Mesh
from ..geometry.records import make_records
from ..geometry.transforms import column_major, unit
from ..gpu.commands import Draw
from ..scene.camera import View
from ..scene.drawing.grouping import smoothed
from ..scene.drawing.overlay import Overlay, size_of
from ..scene.drawing.painter import Painting
from ..state.draw_state import DrawState
from ..state.fragment import Depth
from ..state.raster import Lines
from .cards import badge

Points = NDArray[np.float64]

AXIS_COLORS = (240, 80, 80), (90, 205, 90), (90, 140, 255)
_TRIAD_LENGTH, _TRIAD_MARGIN = 34, 52  # logical pixels, as are the next
_NORMAL_LENGTH, _NORMAL_SPACING = 22, 14
_NORMAL_COLORS = (0.1, 0.55, 0.9), (0.55, 1.0, 1.0)  # at the foot and at the tip
_MOST_CANDIDATES = 60_000  # of vertices or faces, before those that crowd each other are dropped


def pixels_of(points: Points, view: View, size: tuple[int, int]) -> Points:
    """From the top left. NaN for what is behind the eye."""
    clip = _clip(points, view)
    return (clip[..., :2] / np.where(clip[..., 3:] > 0, clip[..., 3:], np.nan) * (1, -1) + 1) / 2 * size


def draw_badge(overlay: Overlay, text: str, color: tuple[int, ...], place: Points, filled: bool = True) -> None:
    if np.isfinite(place).all():
        image = badge(text, color, filled, 0.8 * overlay.pixel_ratio)
        overlay.picture(image, *(place - np.array(size_of(image)) / 2))


def draw_axes(overlay: Overlay, painting: Painting) -> None:
    """From the world's origin, and again in a corner, since the origin may be out of sight."""
    view, scale = painting.view, overlay.pixel_ratio
    length = 0.3 * min(overlay.size) * _pixel_size(painting, overlay.size)
    origin, *tips = pixels_of(np.eye(4, 3, -1) * length, view, overlay.size)
    corner = np.array([overlay.size[0], overlay.size[1]]) - _TRIAD_MARGIN * scale
    for axis in np.argsort(view.matrix[2, :3]):  # the nearest last
        in_corner = corner + view.matrix[:2, axis] * (1, -1) * _TRIAD_LENGTH * scale
        for start, end in ((origin, tips[axis]), (corner, in_corner)):
            if np.isfinite([start, end]).all():
                overlay.line(start, end, (*np.divide(AXIS_COLORS[axis], 255), 1))
                draw_badge(overlay, "xyz"[axis], AXIS_COLORS[axis], end)


def draw_normals(overlay: Overlay, painting: Painting, crease_angle: float) -> None:
    """Short lines that the scene's depths hide. Of normals that are alike and close together, one is shown."""
    step = _pixel_size(painting, overlay.size) * overlay.pixel_ratio
    with np.errstate(all="ignore"):
        feet, normals = normals_of(painting, crease_angle)
        cells = np.hstack([np.floor(feet / (_NORMAL_SPACING * step)), normals.round()]).astype(np.int64)
        kept = np.unique(cells @ 1009 ** np.arange(6), return_index=True)[1]
        clip = _clip(np.stack([feet[kept], feet[kept] + normals[kept] * _NORMAL_LENGTH * step], axis=1), painting.view)
    clip = clip[(clip[..., 3] > 0).all(axis=1) & (np.abs(clip[:, 0, 2]) <= clip[:, 0, 3])].reshape(-1, 4)
    if len(clip):
        # The near and far planes fit the meshes closely, and would cut off the tips.
        positions = clip[:, :3] / clip[:, 3:]
        positions[:, 2] = np.clip(positions[:, 2], -0.9999, 0.9999)
        vertices = Vertices.of(position=positions, color=np.tile(_NORMAL_COLORS, (len(clip) // 2, 1)))
        lines, depth = Lines(overlay.pixel_ratio), Depth("less-equal", write=False)
        state = DrawState((0, 0, *overlay.size), column_major(np.eye(4)), lines=lines, depth=depth)
        geometry = Geometry(vertices, np.arange(len(clip)).reshape(-1, 2))
        overlay.draws.append(Draw(state, geometry, make_records(np.eye(4))))


def normals_of(painting: Painting, crease_angle: float) -> tuple[Points, Points]:
    """Places and unit normals in the world, as lighting uses them: of vertices, or under flat shading of faces."""
    things = [(group.mesh, group, draw.state.shading) for group, draw in painting.surfaces]
    total = sum(len(mesh.positions) * len(group.models) for mesh, group, _ in things if isinstance(mesh, Mesh))
    stride, found = 1 + total // _MOST_CANDIDATES, [np.zeros((0, 6))]
    for mesh, group, shading in things:
        assert isinstance(mesh, Mesh)
        has_triangles = mesh.faces.shape[1] == 3
        if has_triangles and shading == "faceted":
            a, b, c = mesh.positions[mesh.faces[::stride].T].astype(np.float64)
            feet, normals = (a + b + c) / 3, np.cross(b - a, c - a)
        else:
            mesh = smoothed(mesh, crease_angle) if has_triangles and mesh.normals is None else mesh
            if mesh.normals is None:
                continue
            feet, normals = mesh.positions[::stride], mesh.normals[::stride]
        linear = group.models[:, :3, :3]
        feet = feet @ linear.transpose(0, 2, 1) + group.models[:, None, :3, 3]
        found.append(np.concatenate([feet, unit(normals @ np.linalg.pinv(linear))], axis=2).reshape(-1, 6))
    both = np.concatenate(found)
    both = both[np.isfinite(both).all(axis=1)]
    return both[:, :3], both[:, 3:]


def _clip(points: Points, view: View) -> Points:
    matrix = view.projection @ view.matrix
    return np.asarray(points @ matrix[:, :3].T + matrix[:, 3])


def _pixel_size(painting: Painting, size: tuple[int, int]) -> float:
    """In scene units, at the camera's target."""
    w = _clip(np.array(painting.camera.target or (0.0, 0.0, 0.0)), painting.view)[3]
    return float(2 * abs(w) / (abs(painting.view.projection[1, 1]) * size[1])) or 1.0
