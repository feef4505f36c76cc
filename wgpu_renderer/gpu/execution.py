"""Runs a list of commands on a surface, in as few passes as their order allows."""

import functools
from collections.abc import Callable, Iterable
from typing import Any

from ..state.draw_state import DrawState
from ..state.values import Rectangle
from .batch import Batch, Call
from .clearing import cheapest_clear, split_clear
from .commands import CastShadows, Clear, Command, Draw
from .stacks import StackFinder
from .surface import Surface
from .textures import shadow_view
from .thinning import LEAST_TRIANGLES, can_thin, thin

_BATCH_BYTES = 32 << 20
_RECORDS_AT_ONCE = 1 << 16
_NOTHING = Clear()


def execute(surface: Surface, commands: Iterable[Command], buffer: str) -> None:
    run = _Run(surface, buffer)
    for command in commands:
        if isinstance(command, Draw):
            run.draw(command)
        elif isinstance(command, Clear):
            run.clear(command)
        else:
            run.cast_shadows(command)
    run.finish()


def _route(state: DrawState) -> tuple[Any, ...] | None:
    """Neighbouring draws with the same route share a pass. None is the plain one."""
    if state.counter is not None:
        return "count", state.counter
    if state.logic_op is not None:
        return ("logic",)
    return state.gather and (state.gather,)


class _Run:
    """Plans passes, and encodes them once the batch that they read from is whole."""

    def __init__(self, surface: Surface, buffer: str) -> None:
        self.surface, self.buffer = surface, buffer
        self.batch = Batch(surface.streams, jitter=len(surface.planes) > 1)
        self.passes: list[Callable[[], None]] = []
        self.prepared: list[Call] = []  # every call of the batch
        self.calls: list[Call] = []  # those of the open pass
        self.dense: list[tuple[Call, Any]] = []  # those that may be worth thinning, with their records
        self.route: tuple[Any, ...] | None = None
        self.loading = _NOTHING
        self.stacks = StackFinder(surface.bounds)

    def draw(self, draw: Draw) -> None:
        if len(draw.records) > _RECORDS_AT_ONCE and ("record", 1) not in draw.geometry.vertices.layout:
            for at in range(0, len(draw.records), _RECORDS_AT_ONCE):
                self.draw(draw._replace(records=draw.records[at : at + _RECORDS_AT_ONCE]))
            return
        route = _route(draw.state)
        if route != self.route:
            self.end_pass()
            self.route = route
        if self.batch.size > _BATCH_BYTES and not (draw.state.gather and self.batch.size < 3 * _BATCH_BYTES):
            self.finish()
        state, even = draw.state, self.surface.even
        if state.depth.write and even.depth is not None:
            even = self.surface.even = even._replace(depth=None)
        if state.stencil and state.stencil.writes:
            self.surface.even = even._replace(stencil=None)
        if state.blend and route is None and (area := self.stacks.find(draw)):
            self.blend_layers(draw, area)
            return
        calls = self.batch.calls(draw)
        self.calls += calls
        if len(draw.geometry) >= LEAST_TRIANGLES and len(draw.records) == len(self.surface.planes) == 1:
            self.dense += [
                (call, draw.records[0]) for call in calls if call.count >= LEAST_TRIANGLES and can_thin(call)
            ]

    def blend_layers(self, draw: Draw, area: Rectangle) -> None:
        from .layers import blend_layers

        calls, clear = self.batch.calls(draw, as_layers=True), None
        if calls and not self.calls and area == self.surface.bounds:
            clear, self.loading = self.loading.color, self.loading._replace(color=None)
        self.end_pass()
        self.passes.append(functools.partial(blend_layers, self.surface, calls, self.buffer, area, clear))

    def clear(self, clear: Clear) -> None:
        loaded, rest = split_clear(clear, self.surface.bounds)
        if loaded != _NOTHING and self.route is not None:  # even one that changes nothing parts two groups
            self.end_pass()
        loaded, self.surface.even = cheapest_clear(loaded, self.surface.even)
        if loaded != _NOTHING:
            if self.calls:
                self.end_pass()
            self.route = None
            self.loading = Clear(*(old if new is None else new for old, new in zip(self.loading, loaded)))  # type: ignore[arg-type]
        if rest is not None:
            self.draw(rest)

    def cast_shadows(self, command: CastShadows) -> None:
        from .shadows import cast_shadows

        self.surface.extras["shadow map"] = shadow_view(command.map)
        self.end_pass()
        calls = [call for draw in command.draws for call in self.batch.calls(draw)]
        self.prepared += calls
        self.passes.append(functools.partial(cast_shadows, self.surface, command.map, calls))

    def end_pass(self) -> None:
        surface, calls, buffer = self.surface, self.calls, self.buffer
        if self.route is None:
            if calls or self.loading != _NOTHING:
                self.passes.append(functools.partial(surface.draw, calls, buffer, self.loading))
        elif calls:
            self.passes.append(functools.partial(_special_pass(self.route[0]), surface, calls, buffer))
        self.prepared += calls
        self.calls, self.loading = [], _NOTHING

    def finish(self) -> None:
        self.end_pass()
        self.surface.submit()  # what was encoded before must not see the streams' new contents
        self.batch.upload()
        if outlines := [call for call in self.prepared if call.geometry.wings is not None]:
            from .silhouettes import select_silhouettes

            select_silhouettes(self.surface, outlines)
        thin(self.surface, self.dense)
        self.dense = []
        for encode_pass in self.passes:
            encode_pass()
        self.batch, self.passes, self.prepared = Batch(self.surface.streams, len(self.surface.planes) > 1), [], []


def _special_pass(name: str) -> Callable[[Surface, list[Call], str], None]:
    if name == "exact":
        from .exact_transparency import draw_exact

        return draw_exact
    if name == "weighted":
        from .weighted_transparency import draw_weighted

        return draw_weighted
    if name == "logic":
        from .logic_ops import draw_with_logic_ops

        return draw_with_logic_ops
    from .counting import draw_counted

    return draw_counted
