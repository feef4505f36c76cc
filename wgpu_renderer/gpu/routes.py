"""The seam between the plain way of execution.py and everything else.

A route takes over the draws that one ordinary render pass cannot do. A preparation is a compute pass that changes draw
calls before any pass is encoded. Their modules are imported on first use, since most frames need none of them.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from ..state.draw_state import DrawState
from .batch import Call
from .passes.thinning import thin
from .surface import Surface


class Route(NamedTuple):
    """Neighbouring draws with equal routes are handed to `draw(surface, calls, colour buffer)` together."""

    draw: Callable[[Surface, list[Call], str], None]
    key: Hashable = None


def route_of(state: DrawState) -> Route | None:
    """None is the plain way."""
    if state.counter is not None:
        from .passes.counting import draw_counted

        return Route(draw_counted, state.counter)
    if state.logic_op is not None:
        from .passes.logic_ops import draw_with_logic_ops

        return Route(draw_with_logic_ops)
    if state.gather == "exact":
        from .transparency.exact import draw_exact

        return Route(draw_exact)
    if state.gather == "weighted":
        from .transparency.weighted import draw_weighted

        return Route(draw_weighted)
    return None


def guesses(surface: Surface) -> bool:
    """Whether exact transparency knows enough to go ahead without waiting."""
    from .transparency.exact import can_guess

    return can_guess(surface)


def prepare(surface: Surface, calls: Sequence[Call]) -> None:
    """Run the compute passes that choose which of the calls' primitives are drawn."""
    if outlines := [call for call in calls if call.geometry.adjacency is not None]:
        from .passes.silhouettes import select_silhouettes

        select_silhouettes(surface, outlines)
    thin(surface, calls)
