"""Exact order-independent transparency: fragments are gathered in a list for each pixel, then sorted and blended.

Fragments that do not fit are still counted. The memory then grows, up to `fragment_lists.MAX_NODES`; past that the
frame is drawn in parts. After the first frame, the last one's counts are taken as a guess: see gpu/provisional.py.
"""

import dataclasses
import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import LimitError
from ...state.fragment import NO_DEPTH, Stencil
from ...state.values import Rectangle
from ..batch import Call, Plan
from ..copying import depth_reading
from ..driver.device import FRAGMENT, bind_group, group_layout, upload
from ..passes.common import kept, read_words, replanned, samples_kind, with_file
from ..passes.depth_stencil import spare_plane, stencil_as_color
from ..pipelines import COLOR_FORMAT, ColorTarget, Output
from ..program import COMPARE_BITS
from ..surface import Plane, Surface
from ..textures import check_image_count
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


def can_guess(surface: Surface) -> bool:
    history = surface.extras.get("fragment history")
    return history is not None and history.is_a_guide


class _Guesses:
    """The parts of an area that were drawn on their forecasts."""

    def __init__(self, lists: FragmentLists, history: History, area: Rectangle, parts: int) -> None:
        self.lists, self.history, self.area, self.parts = lists, history, area, parts
        self.capacity = lists.capacity
        self.drawn: list[Census] = []

    def held(self, forecast: Census, blended: Rectangle, report: NDArray[np.uint32]) -> bool:
        """Whether a part's fragments all fitted, and were all blended."""
        census, paused = Census.counted(forecast.region, report), report[-3]
        room = forecast.room_for(census)
        self.lists.reserve(min(room + room // 16, 2 * census.total))  # ahead of a scene that grows
        if not self.history.check_use(census, blended) or room >= self.capacity or paused:
            return False
        self.drawn.append(census)
        if len(self.drawn) == self.parts:
            self.history.record(self.area, self.drawn, self.lists.capacity, has_paused=False)
        return True


class _Gathering:
    def __init__(self, surface: Surface, layers: Layers, buffer: str) -> None:
        calls, self.area, self.color_mask, self.greater_is_nearer = layers
        self.surface, self.calls, self.buffer = (
            surface,
            replanned(calls, functools.partial(_testing_in_the_shader, surface.plane_samples)),
            buffer,
        )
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
        pending = history.forecasts(self.area, lists.capacity)
        pending = pending or [Census.empty(band) for band in _bands(self.area, surface.plane_samples)]
        frame, provisional = surface.color(plane, self.buffer), surface.provisional
        if provisional and provisional.has_room(len(pending) * (lists.tally.size + lists.progress.size)):
            guesses = _Guesses(lists, history, self.area, len(pending))
            for forecast in pending:
                self._gather(plane, forecast, stencils)
                blended = history.likely_use(forecast)
                lists.blend(surface, frame, forecast, blended, self.color_mask, waits=False)
                provisional.report((lists.tally, lists.progress), functools.partial(guesses.held, forecast, blended))
            return
        drawn, has_paused = [], False
        while pending:
            forecast = pending.pop()
            self._gather(plane, forecast, stencils)
            census = Census.counted(forecast.region, read_words(surface, lists.tally))
            if forecast.room_for(census) >= lists.capacity:
                pending += self._make_room(census)
                continue
            if census.total:
                has_paused |= lists.blend(surface, frame, census, census.used(), self.color_mask, waits=True)
            drawn.append(census)
        history.record(self.area, drawn, lists.capacity, has_paused)

    def _make_room(self, census: Census) -> list[Census]:
        """What to draw in place of a region that overflowed."""
        self.lists.reserve(census.total)
        room, (x, y, width, height) = self.lists.capacity - 1, census.region
        if census.total <= room:
            return [census]
        if width == height == 1:
            samples = self.surface.plane_samples
            raise LimitError(
                f"pixel ({x}, {y}) has {census.total // samples:,} translucent layers, and exact transparency has "
                f"room for {room // samples:,}; weighted transparency has no such limit"
            )
        return [Census.empty(part) for part in census.parts(room - room // 6)]

    def _gather(self, plane: Plane, forecast: Census, stencils: Any) -> None:
        surface, lists, region = self.surface, self.lists, forecast.region
        lists.empty(surface, region)
        steps, flip = np.float32((1 << surface.depth_bits) - 1).view(np.uint32), 0 if self.greater_is_nearer else -1
        head = [*region[:2], row_words(region), lists.capacity, *cell_shifts(region), steps, flip]
        shares = forecast.cells.T.ravel()
        firsts = 1 + np.cumsum(shares) - shares
        settings = np.concatenate([head, [1 + forecast.total, 0, 0, 0], np.column_stack([firsts, shares]).ravel()])
        layout = group_layout(FRAGMENT, "moving uniform", "uniform", *[samples_kind(surface)] * 2, *["write"] * 3)
        group = bind_group(
            layout,
            (self.submissions, 0, 4 * _SUBMISSION_WORDS),
            upload(settings.astype(np.int32), "UNIFORM"),
            *(plane.depth_only, stencils, lists.tally, lists.heads.buffer, lists.nodes),
        )
        constants = ("GRID_SIDE", GRID_SIDE), ("TESTS_STENCIL", self.tests_stencil), depth_reading()
        samples, unwritten = surface.plane_samples, (ColorTarget(COLOR_FORMAT, mask=0),)
        entry = "output/lists_one_sample" if samples == 1 else "output/lists_each_sample"
        output = Output(entry, unwritten, layout, (*constants, ("SAMPLES", samples)))
        output = output._replace(sampling="sample") if samples > 1 else output
        places = {call: 4 * _SUBMISSION_WORDS * index for index, call in enumerate(self.calls)}
        # A pass needs an attachment, and polygon offset a depth buffer. Nothing is written to either.
        offsets = spare_plane(surface) if self.has_offsets else None
        with surface.render_pass([(surface.color(plane, self.buffer).view, None)], offsets) as render_pass:

            def number(call: Call) -> None:
                render_pass.set_bind_group(3, group, [places[call]])

            surface.encode(render_pass, self.calls, plane, output, offsets is not None, region, before_each=number)


def _bands(area: Rectangle, samples: int) -> list[Rectangle]:
    x, y, width, height = area
    rows = MAX_REGION_PIXELS // (row_words(area) * samples)
    return [(x, y + row, width, min(rows, height - row)) for row in range(0, height, rows)]


def _testing_in_the_shader(samples: int, plan: Plan) -> Plan:
    """Nothing is tested or blended after the shader, so pipelines need not differ in either."""
    check_image_count(plan.program.images, plan.program.lookups, 2, "exact transparency")
    fixed = plan.fixed._replace(depth=NO_DEPTH, stencil=None, color=ColorTarget(COLOR_FORMAT))
    texture = "texture_2d" if samples == 1 else "texture_multisampled_2d"
    plan = functools.reduce(
        with_file, (f"alias Samples = {texture}<f32>;\n", "passes/stored_depth", "output/lists"), plan
    )
    return dataclasses.replace(plan, fixed=fixed)
