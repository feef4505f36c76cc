"""Repairs a program's transparency: holds its translucent draws back, to be blended in the right order."""

from typing import Any

from ..gpu.commands import Command, Draw
from ..state.draw_state import DrawState
from ..state.fragment import AlphaTest

_OVER = ("src-alpha", "one-minus-src-alpha", "add")
_NEARER = ("less", "less-equal")


class Gatherer:
    def __init__(self) -> None:
        self.held: list[Draw] = []

    def reorder(self, commands: list[Command], method: Any, whole: bool) -> list[Command]:
        """Opaque draws pass the held ones, since the depth test orders them. Anything else needs their result."""
        result: list[Command] = []
        for command in commands:
            state = command.state if isinstance(command, Draw) else None
            if state is None or not _is_plain(state) or not self._has_same_view(state):
                result += self._release(method)
            if isinstance(command, Draw) and _is_plain(command.state) and command.state.blend is not None:
                self.held.append(command)
            else:
                result.append(command)
        return result + self._release(method) if whole else result

    def _has_same_view(self, state: DrawState) -> bool:
        """Depths compare only within one view. Another projection means an overlay or another pane."""
        first = self.held[0].state if self.held else state
        return (first.projection, first.viewport) == (state.projection, state.viewport)

    def _release(self, method: Any) -> list[Draw]:
        held, self.held = self.held, []
        # Programs leave blending on for solid things too. Their depths must be there for what comes later.
        solid = AlphaTest("greater-equal", 1.0)
        depths = [
            draw._replace(state=draw.state._replace(color_mask=0, blend=None, alpha_test=solid))
            for draw in held
            if draw.state.depth.write
            and (draw.state.alpha_test or solid).compare in ("greater", "greater-equal", "not-equal")
        ]
        return [draw._replace(state=draw.state._replace(gather=method)) for draw in held] + depths


def _is_plain(state: DrawState) -> bool:
    """Whether a draw is depth-tested and either solid or blended with "over", so that its turn does not matter."""
    if state.depth.compare not in _NEARER or state.color_mask & 7 != 7 or state.counter or state.logic_op is not None:
        return False
    if state.stencil is not None and state.stencil.write_mask and set(state.stencil[4:]) != {"keep"}:
        return False
    blend = state.blend
    return state.depth.write if blend is None else (blend.source, blend.destination, blend.equation) == _OVER
