"""Turns a scene into the commands that draw it. Needs no GPU, except to make mipmaps."""

import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import LimitError, RendererWarning
from ...geometry.mesh import Mesh, geometry_of
from ...geometry.records import NORMAL_MATRIX, make_records
from ...geometry.transforms import column_major
from ...gpu.commands import Clear, Command, Draw
from ...gpu.hidden_faces import are_uncut, culling_far_side
from ...limits import MAX_LIGHTS, MAX_TRIANGLES
from ...state import lighting, raster
from ...state.draw_state import DrawState
from ...state.fragment import OVER, AlphaTest, Depth
from ...state.look import Look
from ...state.values import BLACK
from ..camera import Camera, View
from ..checks import rgba
from ..fields import checks_of
from ..graph import Scene
from ..material import Appearance, Material
from ..placement import PlacedLight, Placement, outline_points
from ..texture import WHITE_UNIT
from ..volume import Volume, slices_of
from .grouping import Group, groups_of, is_solid
from .merging import Merger
from .ordering import Item, Orderer, restated
from .outlines import Outlines
from .shadows import Solid, with_shadows
from .surfaces import Surfaces, as_overlay

_POLYGON_MODES: dict[Any, raster.PolygonMode] = {"wireframe": "line", "points": "point"}
_TINY = 1e-6
_NO_COORDINATES = 'a textured mesh has no texture coordinates: give it some, or set the mapping to "object" or "sphere"'


class Memory:
    """What is worth keeping from one frame to the next."""

    def __init__(self) -> None:
        self.orderer, self.merger = Orderer(), Merger()


class Painting(NamedTuple):
    """A frame's commands, and what they were made from."""

    commands: list[Command]
    placement: Placement
    camera: Camera  # it has an eye
    view: View
    surfaces: list[Surfaces]


def draw_scene(
    scene: Scene, size: tuple[int, int], time: float, camera: Camera, look: Look, memory: Memory
) -> list[Command]:
    return paint(scene, size, time, camera, look, memory).commands


def paint(scene: Scene, size: tuple[int, int], time: float, camera: Camera, look: Look, memory: Memory) -> Painting:
    placement = Placement(scene, time)
    aspect = size[0] / size[1]
    if camera.eye is None:
        camera = camera.framing(outline_points(scene, camera, placement), aspect)
    view = camera.view(placement.bounds, aspect, time, placement.boxes)
    transparency, visibility = look.transparency or scene.transparency, look.visibility or scene.visibility

    lights = [placed for placed in placement.lights if placed.light.on]
    if len(lights) > MAX_LIGHTS:
        raise LimitError(f"{len(lights)} lights are on, and the limit is {MAX_LIGHTS}")
    shines = scene.f0 is not None or any(map(_shines, placement.materials))
    scene_lighting = lighting.Lighting(
        tuple(eye_light(placed, view, shines) for placed in lights),
        rgba(scene.ambient),
        camera.projection == "perspective" if scene.local_viewer is None else scene.local_viewer,
    )

    def is_flat(material: Material) -> bool:
        return (look.shading or material.shading or scene.shading) == "flat"

    groups = groups_of(placement, scene.crease_angle, transparency == "submitted", is_flat)
    count = sum(len(group.mesh.faces) * len(group.models) for group in groups if isinstance(group.mesh, Mesh))
    if count > MAX_TRIANGLES:
        raise LimitError(f"the scene has {count:,} triangles, and the limit is {MAX_TRIANGLES:,}")
    painter = _Painter(scene, look, view, size, scene_lighting)
    boxes = placement.boxes.transpose(1, 2, 0)
    uncut = are_uncut(view.matrix.T[..., None], painter.base.projection, boxes) & (visibility == "depth")
    items = painter.items(groups, uncut.tolist())
    shadowing = [placed.light.shadows for placed in lights]
    casting, items = with_shadows(items, painter.solids, scene_lighting, shadowing, view)
    items = _with_overlays(items, wins_ties=transparency != "submitted")
    draws = memory.orderer.order(items, view.matrix, view.projection, transparency, visibility)
    if visibility == "depth":
        draws = memory.merger.merged(draws, keep_order=transparency == "submitted")
    *color, alpha = rgba(scene.background)
    clear = Clear((*(channel * alpha for channel in color), alpha), 1.0, 0)
    commands = [*casting, clear, *painter.outlines.drawn_with(draws, items)]
    return Painting(commands, placement, camera, view, painter.surfaces)


def _with_overlays(items: list[Item], wins_ties: bool) -> list[Item]:
    translucent = [item for item in items if item.translucent]
    if len(translucent) in (0, len(items)):
        return items
    draws = iter(restated(translucent, lambda state: as_overlay(state, wins_ties)))
    return [item._replace(draw=next(draws)) if item.translucent else item for item in items]


def _shines(material: Material) -> bool:
    return material.f0 is not None or any(material.specular[:3]) or bool(material.back and _shines(material.back))


def eye_light(placed: PlacedLight, view: View, shines: bool) -> lighting.Light:
    """Unless something `shines` it has no specular colour, and then the shader has no highlights to work out."""
    light = placed.light
    matrix = placed.matrix if light.fixed_to == "camera" else view.matrix @ placed.matrix
    return lighting.Light(
        tuple((matrix @ light.position).tolist()),
        rgba(light.ambient),
        rgba(light.diffuse),
        rgba(light.specular or light.diffuse) if shines else BLACK,
        tuple((matrix[:3, :3] @ light.direction).tolist()),
        light.exponent,
        light.cutoff,
        tuple(light.attenuation),
    )


class _Painter:
    """Makes the draws of one frame, with one DrawState for all that can share it."""

    def __init__(self, scene: Scene, look: Look, view: View, size: tuple[int, int], lights: lighting.Lighting) -> None:
        self.scene, self.look, self.view, self.lighting = scene, look, view, lights
        fog = scene.fog
        self.base = DrawState(
            (0, 0, *size),
            column_major(view.projection),
            fog=raster.Fog(fog.mode, rgba(fog.color or scene.background), fog.density, fog.start, fog.end)
            if fog
            else None,
        )
        self.outlines = Outlines(scene.background)
        self.solids: list[Solid] = []
        self.surfaces: list[Surfaces] = []
        self._states: dict[Any, tuple[DrawState, DrawState, Appearance]] = {}

    def items(self, groups: list[Group], uncut: list[bool]) -> list[Item]:
        """`uncut` says of each placed thing that it is depth-tested and wholly beyond the near plane."""
        items, first = [], 0
        records = self._records(groups)
        for group in groups:
            own = records[first : (first := first + len(group.models))]
            if isinstance(group.mesh, Volume):
                items += [self._volume(group.mesh, model) for model in group.models]
                continue
            mesh, material = group.mesh, group.materials[0]
            arrays = mesh.normals is None, mesh.colors is None, mesh.faces.shape[1]
            key = material._structure, arrays, group.translucent, group.mirrored
            if material.texture and material.texture.mapping == "mesh" and mesh.texcoords is None:
                warnings.warn(_NO_COORDINATES, RendererWarning, stacklevel=1)
            if key not in self._states:
                appearance = self._appearance(material)
                state = self._state(mesh, group, appearance)
                culling = culling_far_side(state, np.array([-1.0 if group.mirrored else 1.0]))
                self._states[key] = state, culling if appearance.style == "solid" else state, appearance
            state, culling, appearance = self._states[key]
            if culling is not state and all(uncut[index] for index in group.members) and is_solid(mesh):
                state = culling
            item = Item(Draw(state, geometry_of(mesh), own), group.models, group.translucent, group.moving)
            self.surfaces.append(Surfaces(group, item.draw))
            self.solids.append(Solid(item.draw, mesh.bounds, material.casts_shadow))
            items.append(self.outlines.add(item, mesh, appearance))
        return items

    def _records(self, groups: list[Group]) -> NDArray[np.float32]:
        """Of all groups at once: numpy's cost is by the call."""
        if not groups:
            return make_records(np.zeros((0, 16)))
        materials = [material for group in groups for material in group.materials]
        front = _terms_of(materials)
        back = _terms_of([m.back or m for m in materials]) if any(m.back for m in materials) else None
        modelviews = self.view.matrix @ np.concatenate([group.models for group in groups])
        records = make_records(modelviews.transpose(0, 2, 1), front, back, front[:, 4:8])
        # Normals are scaled to length 1 anyway. Under an extreme scale their squares would leave float32's range.
        normal_matrices = records[:, NORMAL_MATRIX].reshape(-1, 3, 4)[:, :, :3]
        with np.errstate(all="ignore"):
            normal_matrices /= np.abs(normal_matrices).max(axis=(1, 2), keepdims=True)
        return records

    def _appearance(self, material: Material) -> Appearance:
        """The look comes before the material, and that before the scene."""
        sources = self.look, material, self.scene
        chosen = {
            name: next((value for source in sources if (value := getattr(source, name, None)) is not None), None)
            for name in checks_of(Appearance)
        }
        return Appearance(**chosen)

    def _state(self, mesh: Mesh, group: Group, appearance: Any) -> DrawState:
        material = group.materials[0]
        unit = material.texture._unit if material.texture else None
        glow = material.emission_texture._emitting_unit if material.emission_texture else None
        alpha_test = None
        if material.alpha_cutoff is not None:
            # Scaled so, what passes has an alpha of 1, and is opaque in the picture too.
            unit = unit or WHITE_UNIT
            unit = unit._replace(alpha=unit.alpha._replace(scale=1 / max(material.alpha_cutoff, _TINY)))
            alpha_test = AlphaTest("greater-equal", 1.0)
        # A point has no back face to take the reversed normal, and a scan's normals point either way.
        sides: Any = "seen" if appearance.sides == "two" and mesh.faces.shape[1] == 1 else appearance.sides
        lit = None
        if material.lit and (mesh.normals is not None or (appearance.shading == "flat" and mesh.faces.shape[1] == 3)):
            tracked = (lighting.AMBIENT | lighting.DIFFUSE) * (mesh.colors is not None)
            lit = self.lighting._replace(
                sides=sides,
                separate_specular=unit is not None and unit.rgb.function == "modulate",
                color_material=tracked | tracked << lighting.BACK_SHIFT,
                style=lighting.Style(
                    *(getattr(appearance, name) for name in ("lighting", *lighting.Style._fields[1:]))
                ),
            )
        mode = _POLYGON_MODES.get(appearance.style, "fill")
        factor, units = material.polygon_offset or (0.0, 0.0)
        return self.base._replace(
            shading="faceted" if appearance.shading == "flat" else appearance.shading,
            normalize=True,
            lighting=lit,
            polygons=raster.Polygons(
                appearance.cull, not group.mirrored, mode, mode, (mode,) if factor or units else (), factor, units
            ),
            lines=raster.Lines(appearance.line_width),
            points=raster.Points(appearance.point_size),
            units=tuple(filter(None, (unit, glow))),
            alpha_test=alpha_test,
            depth=Depth("less" if material.depth_test else "always", material.depth_write),
            blend=OVER if group.translucent else None,
        )

    def _volume(self, volume: Volume, model: NDArray[np.float64]) -> Item:
        modelview = self.view.matrix @ model
        geometry, alpha = slices_of(volume, modelview[2, :3])
        state = self.base._replace(units=(volume._unit,), depth=Depth("less", False), blend=OVER)
        records = make_records(modelview.T, color=(1.0, 1.0, 1.0, alpha))
        return Item(Draw(state, geometry, records), model[None], True, True)


def _terms_of(materials: list[Material]) -> NDArray[np.float32]:
    return np.frombuffer(b"".join([material._packed_terms for material in materials]), np.float32).reshape(-1, 16)
