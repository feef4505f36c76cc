"""Exact order-independent transparency: fragments are gathered in a list for each pixel, then sorted and blended.

Fragments that do not fit are still counted. The memory then grows, up to `fragment_lists.MAX_NODES`; past that the
frame is drawn in parts.
"""

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...errors import LimitError
from ...state.fragment import NO_DEPTH, Stencil
from ...state.values import Rectangle
from ..batch import Call, Plan
from ..copying import depth_reading
from ..driver.device import FRAGMENT, bind_group, group_layout, upload
from ..encoding import encode
from ..passes.common import kept, read_words, replanned, with_file
from ..passes.depth_stencil import spare_plane, stencil_as_color
from ..pipelines import COLOR_FORMAT, ColorTarget, Output
from ..program import COMPARE_BITS
from ..surface import Plane, Surface
from .fragment_lists import FragmentLists, row_words
from .regions import GRID_SIDE, Census, History, cell_shifts
from .translucent import Layers, sort_out

MAX_REGION_PIXELS = 1 << 23  # 32 MiB of list heads, which holds 3840x2160

_FIRST_FRAGMENTS = 1 << 18
_ORDERS = (1 << 17) - 1  # what a node has bits for. With more calls than this, neighbours share a number.
_SUBMISSION_WORDS = 64  # a uniform binding starts at a multiple of 256 bytes


def draw_exact(surface: Surface, calls: list[Call], buffer: str) -> None:
    for layers in sort_out(surface, calls, buffer):
        gathering = _Gathering(surface, layers, buffer)
        for plane in surface.planes:
            gathering.draw(plane)


class _Gathering:
    def __init__(self, surface: Surface, layers: Layers, buffer: str) -> None:
        calls, self.area, self.color_mask, self.greater_is_nearer = layers
        self.surface, self.calls, self.buffer = surface, replanned(calls, _testing_in_the_shader), buffer
        self.has_offsets = any(call.plan.fixed.bias != (0, 0.0) for call in calls)
        self.lists = kept(surface, "fragment lists", FragmentLists)
        self.lists.reserve(_FIRST_FRAGMENTS)
        states = [call.plan.state for call in calls]

        always = Stencil()
        stencils = [state.stencil if state.stencil and surface.depth_bits != 16 else always for state in states]
        self.tests_stencil = any(stencil.compare != "always" for stencil in stencils)
        submissions = np.zeros((len(calls), _SUBMISSION_WORDS), np.uint32)
        submissions[:, 0] = np.arange(len(calls)) * _ORDERS // max(len(calls), _ORDERS)
        submissions[:, 1:5] = [
            (COMPARE_BITS[state.depth.compare], COMPARE_BITS[s.compare], s.reference & s.read_mask, s.read_mask)
            for state, s in zip(states, stencils)
        ]
        self.submissions = upload(submissions, "UNIFORM")

    def draw(self, plane: Plane) -> None:
        surface, lists = self.surface, self.lists
        stencils = stencil_as_color(surface, plane, self.area).view if self.tests_stencil else plane.depth_only
        history = kept(surface, "fragment history", History)
        pending = history.forecasts(self.area, lists.capacity) or [Census.empty(band) for band in _bands(self.area)]
        drawn = []
        while pending:
            forecast = pending.pop()
            census = self._gather(plane, forecast, stencils)
            if forecast.room_for(census) >= lists.capacity:
                pending += self._make_room(census)
                continue
            if census.total:
                lists.blend(surface, surface.color(plane, self.buffer), census.region, census.used(), self.color_mask)
            drawn.append(census)
        history.record(self.area, drawn, lists.capacity)

    def _make_room(self, census: Census) -> list[Census]:
        """What to draw in place of a region that overflowed."""
        self.lists.reserve(census.total)
        room, (x, y, width, height) = self.lists.capacity - 1, census.region
        if census.total <= room:
            return [census]
        if width == height == 1:
            raise LimitError(
                f"pixel ({x}, {y}) has {census.total:,} translucent layers, and exact transparency has room for "
                f"{room:,}; weighted transparency has no such limit"
            )
        return [Census.empty(part) for part in census.parts(room - room // 6)]

    def _gather(self, plane: Plane, forecast: Census, stencils: Any) -> Census:
        surface, lists, region = self.surface, self.lists, forecast.region
        lists.empty(surface, region)
        steps, flip = np.float32((1 << surface.depth_bits) - 1).view(np.uint32), 0 if self.greater_is_nearer else -1
        head = [*region[:2], row_words(region), lists.capacity, *cell_shifts(region), steps, flip]
        shares = forecast.cells.T.ravel()
        firsts = 1 + np.cumsum(shares) - shares
        settings = np.concatenate([head, [1 + forecast.total, 0, 0, 0], np.column_stack([firsts, shares]).ravel()])
        layout = group_layout(FRAGMENT, "moving uniform", "uniform", "unfiltered", "unfiltered", *["write"] * 3)
        group = bind_group(
            layout,
            (self.submissions, 0, 4 * _SUBMISSION_WORDS),
            upload(settings.astype(np.int32), "UNIFORM"),
            *(plane.depth_only, stencils, lists.tally, lists.heads.buffer, lists.nodes),
        )
        constants = ("GRID_SIDE", GRID_SIDE), ("TESTS_STENCIL", self.tests_stencil), depth_reading()
        output = Output("output/lists", (ColorTarget(COLOR_FORMAT, mask=0),), layout, constants)
        # A pass needs an attachment, and polygon offset a depth buffer. Nothing is written to either.
        offsets = spare_plane(surface) if self.has_offsets else None
        with surface.render_pass([(surface.color(plane, self.buffer).view, None)], offsets) as render_pass:

            def numbered() -> Iterator[Call]:
                for index, call in enumerate(self.calls):
                    render_pass.set_bind_group(3, group, [4 * _SUBMISSION_WORDS * index])
                    yield call

            depth_format = surface.depth_format if offsets else None
            encode(render_pass, numbered(), surface.frame_group(plane), region, depth_format, output)
        cells = read_words(surface, lists.tally)[: GRID_SIDE**2]
        return Census(region, cells.reshape(GRID_SIDE, GRID_SIDE).T.astype(np.int64))


def _bands(area: Rectangle) -> list[Rectangle]:
    x, y, width, height = area
    rows = MAX_REGION_PIXELS // row_words(area)
    return [(x, y + row, width, min(rows, height - row)) for row in range(0, height, rows)]


def _testing_in_the_shader(plan: Plan) -> Plan:
    """Nothing is tested or blended after the shader, so pipelines need not differ in either."""
    fixed = plan.fixed._replace(depth=NO_DEPTH, stencil=None, color=ColorTarget(COLOR_FORMAT))
    return dataclasses.replace(with_file(plan, "passes/stored_depth"), fixed=fixed)
