"""A pixel's history in a picture of a scene."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ...geometry.buffers import Geometry
from ...geometry.mesh import Mesh
from ...geometry.records import COLOR
from ...gpu.commands import Clear, Command, Draw
from ...scene.checks import rgba
from ...scene.drawing.labels import label_draws, laid_out
from ...scene.drawing.painter import Painting
from ...scene.graph import Scene
from ...scene.node import Node
from ...scene.renderer import unpremultiply
from .result import History, plain
from .telling import Cleared, Drawn, checked_pixel, tell

if TYPE_CHECKING:
    from ...gpu.probing.replay import Step


def scene_history(scene: Scene, painting: Painting, size: tuple[int, int], samples: int, x: int, y: int) -> History:
    from ...gpu.probing.replay import Replay
    from ...gpu.target import Target

    pixel = x, y = checked_pixel(x, y, size)
    labels = label_draws(laid_out(painting.placement, painting.view, size), size)
    target = Target(*size, samples, scene.depth_bits)  # it also keeps the shadow map for the replay
    target.execute([*painting.commands, *labels])
    stored = target.read_color((x, size[1] - 1 - y, 1, 1))
    events = [*_events(painting.commands, scene, painting), *(Drawn(draw, _label) for draw in labels)]
    history = tell(Replay((x, size[1] - 1 - y), samples, scene.depth_bits, True), events, pixel, stored[0, 0], [])
    if rgba(scene.background)[3] < 1 and 0 < stored[0, 0, 3] < 255:
        unpremultiply(stored)
        history.notes.append(
            "blending leaves the colour multiplied by its alpha, and the picture has it divided again."
        )
        return dataclasses.replace(history, color=plain(stored[0, 0] / 255))
    return history


def _label(step: "Step") -> dict[str, Any]:
    return {"source": "label", "primitive": "pixels"}


def _events(commands: Sequence[Command], scene: Scene, painting: Painting) -> Iterator[Drawn | Cleared]:
    numbers = [number for number, placed in enumerate(painting.placement.lights) if placed.light.on]
    places = list(_places(scene.objects, ""))

    def origin(step: "Step") -> dict[str, Any] | None:
        if not step.draw.state.color_mask:  # depths that are drawn again for the sake of outlines
            return None
        thing, face = _thing_and_face(step, painting)
        node = painting.placement.owners[thing]
        found = {"source": places[node], "node": node, "instance": 0}
        if face is not None:
            in_file = painting.placement.face_numbers.get(thing)
            found["index"] = face if in_file is None else int(in_file[face])
        return found

    for command in commands:
        if isinstance(command, Draw):
            yield Drawn(command, origin, numbers if command.state.lighting else ())
        elif isinstance(command, Clear):
            yield Cleared(command, "background" if command.color else None)


def _places(nodes: Sequence[Node], parent: str) -> Iterator[str]:
    """In the order of `Scene.walk`."""
    for number, node in enumerate(nodes):
        place = f"{parent}objects[{number}]"
        name = node.name or (node.label.text if node.label else "")
        yield f'{place} "{" ".join(name.split())}"' if name else place
        yield from _places(node.objects, f"{place}.")


def _thing_and_face(step: "Step", painting: Painting) -> tuple[int, int | None]:
    """Sorting and merging copy records and vertices into new draws, so a thing is known by their values."""
    record, corners = step.primitive.record[: COLOR.start], step.primitive.vertices.homogeneous()[:, :3]
    for group, draw in painting.surfaces:
        if draw.records is step.call.records and draw.geometry is step.call.geometry:
            return group.members[step.instance], step.primitive.number
    alike = [
        (group.members[row], draw.geometry)
        for group, draw in painting.surfaces
        for row in np.flatnonzero((draw.records[:, : COLOR.start] == record).all(axis=1))[:1]
    ]
    for thing, geometry in alike:
        if (face := _face_with(geometry, corners)) is not None:
            return thing, face
    for thing, geometry in alike:  # a silhouette's line, or a line that a BSP tree has cut
        if (geometry.vertices.homogeneous()[:, None, :3] == corners).all(axis=2).any():
            return thing, None
    if alike:
        return alike[0][0], None
    modelviews = (painting.view.matrix @ painting.placement.models).transpose(0, 2, 1).reshape(-1, 16)
    errors = np.abs(modelviews - record[:16]).max(axis=1)
    volumes = [not isinstance(mesh, Mesh) for mesh in painting.placement.meshes]  # they have no surfaces
    return int(np.where(volumes, errors, np.inf).argmin()), None


def _face_with(geometry: Geometry, corners: Any) -> int | None:
    if geometry.indices.shape[1] != len(corners):
        return None
    is_corner = (geometry.vertices.homogeneous()[:, None, :3] == corners).all(axis=2)
    faces = np.flatnonzero(is_corner[geometry.indices, np.arange(len(corners))].all(axis=1))
    return int(faces[0]) if len(faces) else None
