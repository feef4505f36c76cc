"""Exact counts of the samples that pass all tests. WebGPU's own queries tell only whether there are any.

Draws add one to a second attachment, and a compute pass sums it.
"""

import dataclasses
import itertools
import weakref
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...state.fragment import SampleCounter
from ...state.values import CLEAR
from ..batch import Call
from ..commands import Clear
from ..driver.device import COMPUTE, FRAGMENT, bind_group, compute_pipeline, group_layout, shader_module, upload
from ..outputs import sample_file
from ..pipelines import COLOR_FORMAT, ColorTarget
from ..surface import Plane, Surface
from .common import ADDING, dispatch, encode_colors, kept, read_words, samples_kind, scratch, storage
from .depth_stencil import rehearsal_plane
from .logic_ops import draw_with_logic_ops

_COUNTS = ColorTarget("r16float", ADDING)
_MOST_IN_A_PIXEL = 2048  # where a half float stops counting
_TILE_SIDE = 16
_CONSTANTS = (("TILE_SIDE", _TILE_SIDE),)
_TOTAL_BYTES = 16

# A query may count in several framebuffers.
_totals: "weakref.WeakKeyDictionary[SampleCounter, Any]" = weakref.WeakKeyDictionary()


def draw_counted(surface: Surface, calls: list[Call], buffer: str) -> None:
    """The calls all name one counter."""
    counter = calls[0].plan.state.counter
    assert counter is not None
    if counter not in _totals:
        _totals[counter] = storage(_TOTAL_BYTES)
    for has_logic_op, group in itertools.groupby(calls, lambda call: call.plan.state.logic_op is not None):
        alike = list(group)
        draws_apart = has_logic_op or surface.buffers is not None  # the pass that counts cannot draw these
        for plane in surface.planes:
            depths = rehearsal_plane(surface, plane, alike, surface.bounds) if draws_apart else plane
            for part in _countable_parts(surface, plane, alike, buffer):
                _count(surface, plane, depths, part, buffer, _totals[counter], writes_color=not draws_apart)
        if has_logic_op:
            draw_with_logic_ops(surface, alike, buffer)
        elif draws_apart:
            surface.draw(alike, buffer, Clear())


def read_count(surface: Surface, counter: SampleCounter) -> int:
    total = _totals.get(counter)
    if total is None:
        return 0
    low, high = read_words(surface, total)[:2].tolist()
    return int(high << 32 | low)


def _countable_parts(surface: Surface, plane: Plane, calls: list[Call], buffer: str) -> Iterator[list[Call]]:
    """The calls, in parts that do not cover any pixel too often."""
    if sum(call.count * call.instances for call in calls) <= _MOST_IN_A_PIXEL:
        yield calls
        return
    untested = storage(_TOTAL_BYTES)
    _count(surface, plane, None, calls, buffer, untested, writes_color=False)
    if read_words(surface, untested)[2] < _MOST_IN_A_PIXEL:
        yield calls
        return
    part: list[Call] = []
    room = _MOST_IN_A_PIXEL
    for piece in itertools.chain.from_iterable(map(_pieces, calls)):
        if piece.count > room:
            yield part
            surface.submit()  # a command buffer with thousands of passes is more than drivers like
            part, room = [], _MOST_IN_A_PIXEL
        part.append(piece)
        room -= piece.count
    yield part


def _pieces(call: Call) -> Iterator[Call]:
    for instance in range(call.first_instance, call.first_instance + call.instances):
        for done in range(0, call.count, _MOST_IN_A_PIXEL):
            count = min(call.count - done, _MOST_IN_A_PIXEL)
            yield dataclasses.replace(call, first_instance=instance, instances=1, first=call.first + done, count=count)


def _count(
    surface: Surface,
    plane: Plane,
    depths: Plane | None,
    calls: Sequence[Call],
    buffer: str,
    total: Any,
    writes_color: bool,
) -> None:
    """Draw the calls, tested against `depths`, and add their samples to the total."""
    columns, rows = -(-surface.width // _TILE_SIDE), -(-surface.height // _TILE_SIDE)
    grid = kept(surface, "tile grid", lambda: upload(np.array([columns, rows, 0, 0], np.uint32), "UNIFORM"))
    touched = kept(surface, "touched tiles", lambda: storage(4 * columns * rows))
    counts = scratch(surface, "counts", _COUNTS.format).view
    colors = surface.color(plane, buffer) if writes_color else scratch(surface, "unwritten", COLOR_FORMAT)
    surface.encoder.clear_buffer(touched)

    layout = group_layout(FRAGMENT, "uniform", "write")
    targets = None if writes_color else ColorTarget(COLOR_FORMAT, mask=0), _COUNTS
    with surface.render_pass([(colors.view, None), (counts, CLEAR)], depths) as render_pass:
        render_pass.set_bind_group(3, bind_group(layout, grid, touched))
        tested = depths is not None
        encode_colors(render_pass, surface, calls, plane, "output/count", targets, layout, _CONSTANTS, tested)

    layout = group_layout(COMPUTE, "uniform", "read", samples_kind(surface), "write")
    constants = *_CONSTANTS, ("SAMPLES", surface.plane_samples)
    pipeline = compute_pipeline(
        shader_module(sample_file(surface.plane_samples), "passes/sum_counts", constants=constants), layout
    )
    dispatch(surface, pipeline, bind_group(layout, grid, touched, counts, total), -(-columns // 8), -(-rows // 8))
