"""Copies of depth and stencil values. They are drawn, stencil values bit by bit: not every backend can copy them."""

import functools
from collections.abc import Sequence
from typing import Any

from ...state.values import CLEAR, Rectangle
from ..attachments import Attachment
from ..batch import Call
from ..copying import STENCIL_BITS, copy, in_place
from ..driver.device import get_device, pipeline_layout, shader_module
from ..pipelines import ColorTarget, describe_target
from ..surface import Plane, Surface
from .common import kept, scratch, writes_stencil

_ADDING_THE_CONSTANT = ColorTarget("r8unorm", (("constant", "one", "add"),) * 2)


@functools.cache
def _where_bit_is_set(bit: int, depth_format: str, samples: int) -> Any:
    module, face = shader_module("passes/whole_target", "passes/white"), {"compare": "equal"}
    return get_device().create_render_pipeline(
        layout=pipeline_layout(),
        vertex={"module": module, "entry_point": "vertex_main"},
        depth_stencil={
            "format": depth_format,
            "depth_write_enabled": False,
            "depth_compare": "always",
            "stencil_front": face,
            "stencil_back": face,
            "stencil_read_mask": bit,
            "stencil_write_mask": 0,
        },
        multisample={"count": samples},
        fragment={"module": module, "entry_point": "fragment_main", "targets": [describe_target(_ADDING_THE_CONSTANT)]},
    )


def stencil_as_color(surface: Surface, plane: Plane, area: Rectangle) -> Attachment:
    """Its red has the area's stencil values, until the next call."""
    values = scratch(surface, "stencil values", _ADDING_THE_CONSTANT.format)
    with surface.render_pass([(values.view, CLEAR)], plane) as render_pass:
        render_pass.set_scissor_rect(area)
        render_pass.set_stencil_reference(255)
        for bit in STENCIL_BITS:
            render_pass.set_pipeline(_where_bit_is_set(bit, surface.depth_format, surface.plane_samples))
            render_pass.set_blend_constant((bit / 255,) * 4)
            render_pass.draw(3)
    return values


def spare_plane(surface: Surface) -> Plane:
    return kept(surface, "spare plane", surface.new_plane)


def rehearsal_plane(surface: Surface, plane: Plane, calls: Sequence[Call], area: Rectangle) -> Plane:
    """A plane on which the calls pass and fail as on this one, and which leaves this one as it is."""
    if not any(call.plan.fixed.depth.write or writes_stencil(call) for call in calls):
        return plane
    twin, mapping = spare_plane(surface), in_place(plane.depth.size, area)
    copy(surface.encoder, plane.depth, twin.depth, mapping, "depth")
    if surface.depth_bits != 16 and any(call.plan.state.stencil for call in calls):
        copy(surface.encoder, stencil_as_color(surface, plane, area), twin.depth, mapping, "stencil")
    return twin
