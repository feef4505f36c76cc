"""Copies of depth and stencil values. They are drawn, stencil values bit by bit: not every backend can copy them."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...state.values import CLEAR, Rectangle
from ..batch import Call
from ..commands import Clear
from ..driver.device import FRAGMENT, bind_group, get_device, group_layout, pipeline_layout, shader_module, upload
from ..pipelines import ColorTarget, describe_target
from ..surface import Plane, Surface
from .common import kept, scratch_view, writes_stencil
from .reading import read_depth

_BITS = [1 << place for place in range(8)]
_ADDING_THE_CONSTANT = ColorTarget("r8unorm", (("constant", "one", "add"),) * 2)


@functools.cache
def depth_reading() -> tuple[str, bool]:
    """The constant that passes/stored_depth.wgsl needs, found by trial."""
    surface, written, read = Surface(1, 1, 1, 24), np.float32(0.9), np.zeros((1, 1), np.float32)
    surface.draw([], "back", Clear(depth=float(written)))
    read_depth(surface, surface.bounds, read)
    return "DEPTHS_READ_TOO_FAR", bool(read[0, 0] > written)


@functools.cache
def _pipeline(
    file: str, layout: Any, depth_format: str, target: ColorTarget | None = None, tests: int = 0, writes: int = 0
) -> Any:
    """Covers the target. It tests or writes the given stencil bits, or else writes depth."""
    module = shader_module("passes/whole_target", "passes/stored_depth", file, constants=(depth_reading(),))
    face = {"compare": "equal" if tests else "always", "pass_op": "replace" if writes else "keep"}
    return get_device().create_render_pipeline(
        layout=pipeline_layout(layout) if layout else pipeline_layout(),
        vertex={"module": module, "entry_point": "vertex_main"},
        depth_stencil={
            "format": depth_format,
            "depth_write_enabled": not (tests or writes),
            "depth_compare": "always",
            "stencil_front": face,
            "stencil_back": face,
            "stencil_read_mask": tests,
            "stencil_write_mask": writes,
        },
        fragment={
            "module": module,
            "entry_point": "fragment_main",
            "targets": [describe_target(target)] if target else [],
        },
    )


def stencil_as_color(surface: Surface, plane: Plane, area: Rectangle) -> Any:
    """A view whose red has the area's stencil values, until the next call."""
    view = scratch_view(surface, "stencil values", _ADDING_THE_CONSTANT.format)
    with surface.render_pass([(view, CLEAR)], plane) as render_pass:
        render_pass.set_scissor_rect(area)
        render_pass.set_stencil_reference(255)
        for bit in _BITS:
            render_pass.set_pipeline(_pipeline("passes/white", None, surface.depth_format, _ADDING_THE_CONSTANT, bit))
            render_pass.set_blend_constant((bit / 255,) * 4)
            render_pass.draw(3)
    return view


def spare_plane(surface: Surface) -> Plane:
    return kept(surface, "spare plane", lambda: Plane(surface.width, surface.height, surface.depth_format, (0.0, 0.0)))


def rehearsal_plane(surface: Surface, plane: Plane, calls: Sequence[Call], area: Rectangle) -> Plane:
    """A plane on which the calls pass and fail as on this one, and which leaves this one as it is."""
    if not any(call.plan.fixed.depth.write or writes_stencil(call) for call in calls):
        return plane
    with_stencil = any(call.plan.state.stencil for call in calls)
    twin = spare_plane(surface)
    stencils = stencil_as_color(surface, plane, area) if with_stencil and surface.depth_bits != 16 else None
    with surface.render_pass([], twin, 1.0, 0) as render_pass:
        render_pass.set_scissor_rect(area)
        layout = group_layout(FRAGMENT, "unfiltered")
        render_pass.set_pipeline(_pipeline("passes/copy_depth", layout, surface.depth_format))
        render_pass.set_bind_group(0, bind_group(layout, plane.depth_only))
        render_pass.draw(3)
        render_pass.set_stencil_reference(255)
        layout = group_layout(FRAGMENT, "unfiltered", "uniform")
        for bit in _BITS if stencils else []:
            render_pass.set_pipeline(_pipeline("passes/keep_where_bit", layout, surface.depth_format, writes=bit))
            render_pass.set_bind_group(0, bind_group(layout, stencils, upload(np.full(4, bit, np.uint32), "UNIFORM")))
            render_pass.draw(3)
    return twin
