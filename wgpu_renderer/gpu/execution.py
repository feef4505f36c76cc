"""From a list of commands to pixels, in as few render passes as their order allows.

1. Each draw becomes draw calls, and its uniforms and records join a batch (batch.py).
2. Neighbouring calls share a render pass. A clear of whole buffers becomes the way that pass loads them (clearing.py).
3. The batch is uploaded in one go, and then the passes are encoded (surface.py, encoding.py).

Draws that need more than an ordinary render pass leave this way through routes.py.
"""

import functools
from collections.abc import Callable, Iterable

from . import routes
from .batch import Batch, Call
from .clearing import cheapest_clear, known_after, split_clear
from .commands import CastShadows, Clear, Command, Draw
from .passes.common import writes_stencil
from .passes.shadows import cast_shadows
from .provisional import run_provisionally, settle
from .surface import Surface
from .textures import shadow_view

_BATCH_BYTES = 32 << 20
_RECORDS_AT_ONCE = 1 << 16
_NO_CLEAR = Clear()


def execute(surface: Surface, commands: Iterable[Command], buffer: str) -> None:
    planner = _PassPlanner(surface, buffer)
    for command in commands:
        if isinstance(command, Draw):
            planner.draw(command)
        elif isinstance(command, Clear):
            planner.clear(command)
        else:
            planner.cast_shadows(command)
    planner.encode_batch()


class _PassPlanner:
    """Plans passes, and encodes them once the batch that they read from is whole."""

    def __init__(self, surface: Surface, buffer: str) -> None:
        self.surface, self.buffer = surface, buffer
        self.route: routes.Route | None = None  # this and the next two describe the open pass
        self.calls: list[Call] = []
        self.first_clear = _NO_CLEAR
        self.begin_batch()

    def begin_batch(self) -> None:
        self.batch = Batch(self.surface.streams, jitter=self.surface.samples > 1)
        self.passes: list[Callable[[], None]] = []
        self.batch_calls: list[Call] = []
        self.first_sorted: int | None = None  # the place of the first pass of exact transparency
        self.later_changes: set[str] = set()  # what the passes from there on change, besides colours

    def draw(self, draw: Draw) -> None:
        if len(draw.records) > _RECORDS_AT_ONCE and draw.copies > 1:
            for at in range(0, len(draw.records), _RECORDS_AT_ONCE):
                self.draw(draw._replace(records=draw.records[at : at + _RECORDS_AT_ONCE]))
            return
        if (route := routes.route_of(draw.state)) != self.route:
            self.end_pass()
            self.route = route
        # Translucent draws are sorted only within a batch, so theirs may grow larger.
        if self.batch.size > (3 if draw.state.gather else 1) * _BATCH_BYTES:
            self.encode_batch()
            self.begin_batch()
        self.surface.cleared_to = known_after(draw.state, self.surface.cleared_to)
        self.calls += self.batch.calls(draw)

    def clear(self, clear: Clear) -> None:
        whole, rest = split_clear(clear, self.surface.bounds)
        if whole != _NO_CLEAR and self.route is not None:  # a clear ends a route's group, even if it changes nothing
            self.end_pass()
        whole, self.surface.cleared_to = cheapest_clear(whole, self.surface.cleared_to)
        if whole != _NO_CLEAR:
            if self.calls:
                self.end_pass()
            self.route = None
            if self.first_clear is not _NO_CLEAR:
                whole = Clear._make(old if new is None else new for old, new in zip(self.first_clear, whole))
            self.first_clear = whole
        if rest is not None:
            self.draw(rest)

    def cast_shadows(self, command: CastShadows) -> None:
        self.surface.extras["shadow map"] = shadow_view(command.map)
        self.end_pass()
        calls = [call for draw in command.draws for call in self.batch.calls(draw)]
        self.passes.append(functools.partial(cast_shadows, self.surface, command.map, calls))

    def note_changes(self) -> None:
        """Of the open pass."""
        if self.first_sorted is None and self.calls and self.calls[0].plan.state.gather == "exact":
            self.first_sorted = len(self.passes)
        if self.first_sorted is not None:
            plans = {call.plan for call in self.calls}
            if self.first_clear.depth is not None or any(plan.fixed.depth.write for plan in plans):
                self.later_changes.add("depth")
            counts = any(plan.state.counter for plan in plans)
            if self.first_clear.stencil is not None or counts or any(map(writes_stencil, self.calls)):
                self.later_changes.add("more")

    def end_pass(self) -> None:
        self.note_changes()
        if self.route is None:
            if self.calls or self.first_clear != _NO_CLEAR:
                self.passes.append(functools.partial(self.surface.draw, self.calls, self.buffer, self.first_clear))
        elif self.calls:
            self.passes.append(functools.partial(self.route.draw, self.surface, self.calls, self.buffer))
        self.batch_calls += self.calls
        self.calls, self.first_clear = [], _NO_CLEAR

    def encode_batch(self) -> None:
        self.end_pass()
        settle()
        self.surface.submit()  # what was encoded before must not see the buffers' new contents
        self.batch.upload()
        routes.prepare(self.surface, self.batch_calls)
        can_be_undone = self.first_sorted is not None and "more" not in self.later_changes
        certain = self.first_sorted if can_be_undone and routes.guesses(self.surface) else len(self.passes)
        for encode_pass in self.passes[:certain]:
            encode_pass()
        if self.passes[certain:]:
            run_provisionally(self.surface, self.buffer, self.passes[certain:], "depth" in self.later_changes)
