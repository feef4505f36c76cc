"""Says why a picture has come out blank, or nearly so. A picture that is merely of something small gets no warning."""

import warnings
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..errors import RendererWarning
from ..geometry.mesh import Mesh
from ..geometry.transforms import corners_of
from ..state.raster import Fog
from .drawing.labels import Plate
from .drawing.overlay import size_of
from .drawing.painter import Painting
from .drawing.surfaces import Surfaces

_BLANK_SHARE = 0.01  # of the pixels
_UNSEEN_LEVELS = 8  # of 255: a difference from the background, or an alpha, that hardly shows
_LEAST_CLEAR = 0.1  # the share of its own colour that fog must leave a thing
_SAMPLES = 2000  # of vertices or faces
_STRAY_SHARE, _STRAY_REACH = 0.02, 8  # so few of the vertices make the scene this many times as large as the rest

_OUT_OF_VIEW = (
    "behind the camera (is its pose camera-to-world, and in the convention that was named?)",
    "nearer than the camera's near plane",
    "beyond the camera's far plane",
    "out of view (Scene.framed_camera, or --view, gives a camera that sees it all)",
)
_TRANSPARENT = "transparent (look at the opacity, and at the alpha of colours and textures)"
_CULLED = 'turned so that its faces are culled (use cull="none" or --cull none, or look from the other side)'
_FOGGED = "lost in the fog (bring the camera nearer, or make the scene's fog thinner)"
_EMPTY = "without faces, or without vertices that are finite"


def warn_if_blank(color: NDArray[np.uint8], painting: Painting, is_framed: bool, plates: Sequence[Plate] = ()) -> None:
    """`is_framed` says that the camera had no eye of its own. The labels' `plates` do not count as a picture."""
    if painting.surfaces and _is_blank(color, plates):
        with np.errstate(all="ignore"):
            cause = _why_unseen(painting) or _why_tiny(painting, is_framed)
        if cause:
            warnings.warn(f"the picture is blank, or nearly so: {cause}", RendererWarning, stacklevel=4)


def _is_blank(color: NDArray[np.uint8], plates: Sequence[Plate]) -> bool:
    """By a grid of at most 96 pixels a side. Most of a blank picture is like its first pixel."""
    down, across = 1 + len(color) // 96, 1 + color.shape[1] // 96
    sample = color[::down, ::across].astype(np.int16)
    for _, image, left, top in plates:
        width, height = size_of(image)
        sample[top // down : (top + height) // down + 1, left // across : (left + width) // across + 1] = color[0, 0]
    sample[sample[..., 3] <= _UNSEEN_LEVELS] = 0
    differs = np.abs(sample - sample[0, 0]) > _UNSEEN_LEVELS
    return bool(np.count_nonzero(differs.view(np.uint32)) < _BLANK_SHARE * differs.size / 4)


def _why_unseen(painting: Painting) -> str | None:
    """None unless there is a cause for every thing."""
    causes = _out_of_view(painting)
    for surfaces in painting.surfaces:
        for place, member in enumerate(surfaces.group.members):
            if (cause := _hidden_by_itself(surfaces, place, painting, causes[member])) is None:
                return None
            causes[member] = cause
    return None if None in causes else "everything is " + ", or ".join(map(str, dict.fromkeys(causes)))


def _out_of_view(painting: Painting) -> list[str | None]:
    view = painting.view
    eye = corners_of(painting.placement.boxes) @ view.matrix[:3, :3].T + view.matrix[:3, 3]
    clip, depth = eye @ view.projection[:, :3].T + view.projection[:, 3], -eye[..., 2]
    outside = np.concatenate([clip[..., :2], -clip[..., :2]], axis=2) > clip[..., 3:]
    beside = np.any(np.all(outside, axis=1), axis=1)
    tests = [(depth <= min(view.near, 0)).all(axis=1), (depth < view.near).all(axis=1), (depth > view.far).all(axis=1)]
    return [(*_OUT_OF_VIEW, None)[index] for index in np.argmax([*tests, beside, np.ones_like(beside)], axis=0)]


def _hidden_by_itself(surfaces: Surfaces, place: int, painting: Painting, otherwise: str | None) -> str | None:
    group, state = surfaces.group, surfaces.draw.state
    mesh, material = group.mesh, group.materials[place]
    assert isinstance(mesh, Mesh)
    if not len(mesh.faces) or not (mesh.bounds.any() or np.isfinite(mesh.positions).all(axis=1).any()):
        return _EMPTY
    if otherwise:
        return otherwise
    if group.translucent or material.alpha_cutoff:
        alpha = max(material._terms[7], (material.back or material)._terms[7])
        if mesh.colors is not None:
            alpha = mesh.colors[:, 3].max() if mesh.colors.shape[1] == 4 else 1.0
        if (texture := material.texture) and texture.mode != "decal" and texture.image.has_alpha:
            alpha = (1.0 if texture.mode == "replace" else alpha) * texture.image.texels[..., 3].max() / 255
        if alpha < (material.alpha_cutoff or _UNSEEN_LEVELS / 255):
            return _TRANSPARENT
    if state.polygons.culled_sign and mesh.faces.shape[1] == 3:
        modelview = painting.view.matrix @ group.models[place]
        faces = mesh.faces[:: 1 + len(mesh.faces) // _SAMPLES]
        a, b, c = mesh.positions[faces.T] @ modelview[:3, :3].T + modelview[:3, 3]
        to_eye = -a if painting.view.projection[3, 2] else (0.0, 0.0, 1.0)
        areas = np.nan_to_num((np.cross(b - a, c - a) * to_eye).sum(axis=1)) * state.polygons.culled_sign
        if -areas[areas < 0].sum() < _BLANK_SHARE * areas[areas > 0].sum():
            return _CULLED
    middle = painting.placement.boxes[group.members[place]].mean(axis=0)
    if state.fog and _clearness(state.fog, -painting.view.matrix[2] @ (*middle, 1)) < _LEAST_CLEAR:
        return _FOGGED
    return None


def _clearness(fog: Fog, depth: np.float64) -> np.float64:
    if fog.mode == "linear":
        return (fog.end - depth) / (fog.end - fog.start)
    return np.exp(-(abs(fog.density * depth) ** (2 if fog.mode == "exp2" else 1)))


def _why_tiny(painting: Painting, is_framed: bool) -> str | None:
    placement = painting.placement
    if len(placement.meshes) > _SAMPLES // 8:
        points = placement.boxes.mean(axis=1)
    else:
        points = np.concatenate([np.zeros((0, 3)), *_some_vertices(painting)])
        points = points[np.isfinite(points).all(axis=1)]
    if len(points) < 4:
        return None
    middle = np.median(points, axis=0)
    reach = np.sort(np.abs(points - middle).max(axis=1))[-1 - max(int(_STRAY_SHARE * len(points)), 1)]
    farthest = np.abs(placement.bounds - middle).max()
    if not farthest > _STRAY_REACH * reach > 0:
        return None
    # A camera with an eye counts if it looks where framing would, and so not at the rest.
    target = np.array(painting.camera.target or (0.0, 0.0, 0.0))
    if not (is_framed or np.abs(target - placement.bounds.mean(axis=0)).max() < np.abs(target - middle).max()):
        return None
    place = ", ".join(f"{value:.3g}" for value in middle)
    return (
        f"a stray point or object lies {farthest:.3g} from ({place}), and nearly all the rest within {reach:.3g}; "
        "remove it, or give the camera an eye and a target"
    )


def _some_vertices(painting: Painting) -> Iterator[NDArray[np.float64]]:
    things = [(m, at) for m, at in zip(painting.placement.meshes, painting.placement.models) if isinstance(m, Mesh)]
    step = 1 + sum(len(mesh.positions) for mesh, _ in things) // _SAMPLES
    for mesh, model in things:
        yield mesh.positions[::step] @ model[:3, :3].T + model[:3, 3]
