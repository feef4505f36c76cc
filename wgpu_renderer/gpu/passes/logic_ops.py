"""Logic operations (OpenGL 1.5, section 4.1.10), which WebGPU lacks.

On values that are 0 or 1, the blender can do them, and it keeps the primitives' order. So each bit of the frame gets
a texture of its own. A pass has room for four such textures: the calls are drawn for the low bits, then for the high.
"""

import functools
import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...state.values import Rectangle
from ..batch import Call
from ..driver.device import FRAGMENT, bind_group, get_device, group_layout, pipeline_layout, shader_module, upload
from ..outputs import sample_file
from ..pipelines import COLOR_FORMAT, ColorTarget
from ..surface import Plane, Surface
from .common import draw_everywhere, encode_colors, reach, samples_kind, scratch
from .depth_stencil import rehearsal_plane


class _Recipe(NamedTuple):
    source: tuple[int, int]  # the bits of the fragment's bytes that are kept, and those that are then flipped
    source_factor: str
    destination_factor: str
    whole_bytes: bool = False  # the blender gets this right without bit planes


_SOURCE, _NOT_SOURCE, _ONES = (255, 0), (255, 255), (0, 255)
_RECIPES = {
    0b0000: _Recipe(_SOURCE, "zero", "zero", True),  # CLEAR
    0b0001: _Recipe(_SOURCE, "zero", "src"),  # AND
    0b0010: _Recipe(_SOURCE, "one-minus-dst", "zero"),  # AND_REVERSE
    0b0011: _Recipe(_SOURCE, "one", "zero", True),  # COPY
    0b0100: _Recipe(_NOT_SOURCE, "zero", "src"),  # AND_INVERTED
    0b0101: _Recipe(_SOURCE, "zero", "one", True),  # NOOP
    0b0110: _Recipe(_SOURCE, "one-minus-dst", "one-minus-src"),  # XOR
    0b0111: _Recipe(_SOURCE, "one", "one-minus-src"),  # OR
    0b1000: _Recipe(_NOT_SOURCE, "one-minus-dst", "zero"),  # NOR
    0b1001: _Recipe(_NOT_SOURCE, "one-minus-dst", "one-minus-src"),  # EQUIV
    0b1010: _Recipe(_ONES, "one-minus-dst", "zero", True),  # INVERT
    0b1100: _Recipe(_NOT_SOURCE, "one", "zero", True),  # COPY_INVERTED
    0b1101: _Recipe(_NOT_SOURCE, "one", "one-minus-src"),  # OR_INVERTED
    0b1111: _Recipe(_ONES, "one", "zero", True),  # SET
}
# No factors give OR_REVERSE or NAND. On the frame's complement they are NOR and AND_REVERSE.
_ON_THE_COMPLEMENT = {0b1011: 0b1000, 0b1110: 0b0010}


def draw_with_logic_ops(surface: Surface, calls: list[Call], buffer: str) -> None:
    for complemented, group in itertools.groupby(calls, lambda call: call.plan.state.logic_op in _ON_THE_COMPLEMENT):
        alike = list(group)
        if area := reach(surface, alike):
            for plane in surface.planes:
                frame = surface.color(plane, buffer).view
                if all(_recipe(call).whole_bytes for call in alike):
                    _draw(surface, plane, plane, alike, [frame], shift=0)
                else:
                    _draw_in_bit_planes(surface, plane, alike, frame, area, 255 * complemented)


def _recipe(call: Call) -> _Recipe:
    operation = call.plan.state.logic_op or 0
    return _RECIPES[_ON_THE_COMPLEMENT.get(operation, operation)]


def _draw_in_bit_planes(
    surface: Surface, plane: Plane, calls: Sequence[Call], frame: Any, area: Rectangle, flipped: int
) -> None:
    halfway, *bits = (scratch(surface, f"logic {index}", COLOR_FORMAT).view for index in range(5))
    rounds = (0, frame, halfway, rehearsal_plane(surface, plane, calls, area)), (4, halfway, frame, plane)
    splitting, joining = (group_layout(FRAGMENT, "uniform", *[samples_kind(surface)] * count) for count in (1, 5))
    split, join = (_pipeline(*each, surface.plane_samples) for each in (("split", splitting, 4), ("join", joining, 1)))
    for shift, before, after, depths in rounds:
        nibble = _uniform(shift, flipped, 0, 0)
        draw_everywhere(surface, bits, split, bind_group(splitting, nibble, before), area)
        _draw(surface, plane, depths, calls, bits, shift)
        draw_everywhere(surface, [after], join, bind_group(joining, nibble, before, *bits), area)


def _draw(surface: Surface, plane: Plane, depths: Plane, calls: Sequence[Call], views: list[Any], shift: int) -> None:
    """On one view of bytes, or on four of bits."""
    layout = group_layout(FRAGMENT, "uniform")
    with surface.render_pass([(view, None) for view in views], depths) as render_pass:
        for (recipe, mask), alike in itertools.groupby(calls, lambda c: (_recipe(c), c.plan.state.color_mask)):
            equation = recipe.source_factor, recipe.destination_factor, "add"
            targets = (ColorTarget(COLOR_FORMAT, (equation, equation), mask),) * len(views)
            source = _uniform(*recipe.source, shift, 255 if len(views) == 1 else 1)
            render_pass.set_bind_group(3, bind_group(layout, source))
            encode_colors(render_pass, surface, alike, plane, "output/logic", targets, layout)


@functools.cache
def _uniform(*words: int) -> Any:
    return upload(np.array(words, np.uint32), "UNIFORM")


@functools.cache
def _pipeline(entry: str, layout: Any, attachments: int, samples: int) -> Any:
    module = shader_module("passes/whole_target", sample_file(samples), "passes/bit_planes")
    return get_device().create_render_pipeline(
        layout=pipeline_layout(layout),
        vertex={"module": module, "entry_point": "vertex_main"},
        multisample={"count": samples},
        fragment={"module": module, "entry_point": entry, "targets": [{"format": COLOR_FORMAT}] * attachments},
    )
