"""A picture's surfaces drawn once more: for the geometry buffers, and for the depths of translucent things."""

import functools
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ...geometry.buffers import Geometry
from ...geometry.mesh import Mesh, geometry_of, unshared
from ...geometry.records import BACK, FRONT, NORMAL_MATRIX
from ...gpu.commands import Draw
from ...state import lighting
from ...state.draw_state import DrawState
from ...state.fragment import AlphaTest, Depth
from ...state.texture import Combiner
from ...state.values import BLACK
from .grouping import Group, smoothed

Wanted = Literal["things", "faces", "normals"]

_KEEP_COLOR = Combiner("replace", (("previous", "color"),))
_EMISSION = slice(12, 15)  # of a material's terms
# Enough for the rounding of a face's corners, in steps of the rasteriser's grid, and of its depths.
_OVERLAY_STEPS, _OVERLAY_UNITS = -2, -2.0
_MEASURING_STEPS = 256  # to a pixel; the geometry buffers undo the rounding of a coarser grid


class Surfaces(NamedTuple):
    """A group of meshes, and its draw before shadows, outlines or an order have changed it."""

    group: Group
    draw: Draw


def as_overlay(state: DrawState, wins_ties: bool = True, steps: int | None = None) -> DrawState:
    """For a translucent surface, so that it shows where it lies exactly on an opaque one."""
    from ...gpu.driver.quirks import subpixel_steps

    polygons, depth = state.polygons, state.depth
    if not polygons.offset_modes and polygons.front_mode == "fill":
        factor = _OVERLAY_STEPS / (steps or subpixel_steps())
        polygons = polygons._replace(offset_modes=("fill",), offset_factor=factor, offset_units=_OVERLAY_UNITS)
    if wins_ties and depth.compare == "less":
        depth = depth._replace(compare="less-equal")
    return state._replace(polygons=polygons, depth=depth)


def opaque_parts(surfaces: Sequence[Surfaces]) -> list[Draw]:
    """Draws that write the depths of translucent things where those hide all that is behind them."""
    opaque = AlphaTest("greater-equal", 1.0)
    return [
        draw._replace(state=draw.state._replace(blend=None, color_mask=0, alpha_test=opaque))
        for group, draw in surfaces
        if group.translucent and draw.state.depth.write and may_be_opaque(group)
    ]


def may_be_opaque(group: Group) -> bool:
    return any(max(m._terms[7], (m.back or m)._terms[7]) >= 1 or m.texture is not None for m in group.materials)


def measuring_draws(surfaces: Sequence[Surfaces], wanted: Wanted, crease_angle: float) -> list[Draw]:
    """For `read_geometry`. A label is one more than the place in the placement, or than the face's number."""
    from ...gpu.passes.geometry_buffers import label_colors

    states: dict[tuple[int, bool], DrawState] = {}
    labelled = functools.cache(_with_face_labels)
    draws = []
    for group, (state, geometry, records, *_) in sorted(surfaces, key=lambda each: each.group.translucent):
        mesh = group.mesh
        assert isinstance(mesh, Mesh)
        key = id(state), group.translucent
        if key not in states:
            tracked = lighting.DIFFUSE * (mesh.colors is not None) | lighting.EMISSION * (wanted == "faces")
            states[key] = _measuring_state(state, tracked, group.translucent)
        records = records.copy()
        records[:, NORMAL_MATRIX][:, 3::4] = 0  # vertices with no normal get the face's, or one towards the eye
        if wanted == "things":
            records[:, FRONT][:, _EMISSION] = records[:, BACK][:, _EMISSION] = label_colors(np.add(group.members, 1))
        elif wanted == "faces":
            geometry = labelled(mesh)
        elif state.shading == "faceted" and geometry.topology == "triangles" and state.polygons.front_mode == "fill":
            records[:, NORMAL_MATRIX] = 0
        elif mesh.normals is None:
            geometry = geometry_of(smoothed(mesh, crease_angle))
        draws.append(Draw(states[key], geometry, records))
    return draws


def _measuring_state(state: DrawState, tracked: int, translucent: bool) -> DrawState:
    """With no light, a fragment's colour is its emission. Its alpha is still the picture's."""
    has_two_alphas = state.lighting is not None and state.lighting.sides == "two" and state.blend != state.alpha_test
    dark = lighting.Lighting(
        ambient=BLACK, sides="two" if has_two_alphas else "one", color_material=tracked | tracked << lighting.BACK_SHIFT
    )
    units = tuple(unit._replace(rgb=_KEEP_COLOR) for unit in state.units if translucent or state.alpha_test)
    state = state._replace(shading="phong", lighting=dark, units=units, fog=None, blend=None)
    if translucent:
        state = state._replace(alpha_test=AlphaTest("greater", 0.0), depth=Depth(state.depth.compare))
        state = as_overlay(state, steps=_MEASURING_STEPS)
    return state


def _with_face_labels(mesh: Mesh) -> Geometry:
    from ...gpu.passes.geometry_buffers import label_colors

    colors = np.ones((*mesh.faces.shape, 4), np.float32)
    colors[..., :3] = label_colors(np.arange(1, len(mesh.faces) + 1))[:, None]
    if mesh.colors is not None and mesh.colors.shape[1] == 4:
        colors[..., 3] = mesh.colors[mesh.faces, 3]
    apart = geometry_of(unshared(mesh, colors.reshape(-1, 4)))
    return Geometry(apart.vertices, apart.indices, geometry_of(mesh).flags)
