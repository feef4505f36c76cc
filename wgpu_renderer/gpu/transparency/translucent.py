"""Which translucent draws can be blended without regard to their order."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...state.values import Rectangle
from ..batch import Call
from ..passes.common import reach, writes_stencil
from ..pipelines import COLOR_FORMAT, ColorTarget, Output
from ..surface import Surface

OVER = ("src-alpha", "one-minus-src-alpha", "add"), ("one", "one-minus-src-alpha", "add")


class Layers(NamedTuple):
    """Calls that are blended as one."""

    calls: Sequence[Call]
    area: Rectangle
    color_mask: int
    greater_is_nearer: bool


def sort_out(surface: Surface, calls: Sequence[Call], buffer: str) -> Iterator[Layers]:
    """Yields neighbours with one colour mask. Calls that write stencil values need their order, and are drawn here."""
    for (in_order, mask), group in itertools.groupby(calls, lambda c: (writes_stencil(c), c.plan.state.color_mask)):
        alike = list(group)
        if in_order:
            output = Output(targets=(ColorTarget(COLOR_FORMAT, OVER, mask),))
            for plane in surface.planes:
                with surface.render_pass([(surface.color(plane, buffer).view, None)], plane) as render_pass:
                    surface.encode(render_pass, alike, plane, output)
        elif mask and (area := reach(surface, alike)):
            tests = {call.plan.state.depth.compare.removesuffix("-equal") for call in alike}
            yield Layers(alike, area, mask, "greater" in tests and "less" not in tests)
