"""Repairs a program's transparency: holds its translucent draws back, to be blended in the right order."""

from typing import Any

import numpy as np

from ...gpu.commands import Command, Draw
from ...state.draw_state import DrawState
from ...state.fragment import AlphaTest
from .smoothing import has_perspective

_OVER = ("src-alpha", "one-minus-src-alpha", "add")
_NEARER = ("less", "less-equal")
_ABOVE = ("greater", "not-equal")
_SOLID, _NOT_SOLID = AlphaTest("greater-equal", 1.0), AlphaTest("less", 1.0)


class Gatherer:
    def __init__(self) -> None:
        self.held: list[Draw] = []
        self._layers: set[float | None] = set()  # of the held draws

    def reorder(self, commands: list[Command], method: Any, whole: bool) -> list[Command]:
        """Opaque draws pass the held ones, since the depth test orders them. Anything else needs their result."""
        result: list[Command] = []
        for command in commands:
            if not isinstance(command, Draw) or not _is_plain(command.state):
                result += [*self._release(method), command]
                continue
            if not self._has_same_view(command.state):
                result += self._release(method)
            if command.state.blend is not None:
                self.held.append(command)
                self._layers.add(_layer_of(command))
                continue
            if self._layers - {None} and _layer_of(command) in self._layers - {None}:  # depth cannot order these
                result += self._release(method)
            result.append(command)
        return result + self._release(method) if whole else result

    def _has_same_view(self, state: DrawState) -> bool:
        """Depths compare only within one view. Another projection means an overlay or another pane."""
        first = self.held[0].state if self.held else state
        return (first.projection, first.viewport) == (state.projection, state.viewport)

    def _release(self, method: Any) -> list[Draw]:
        held, layers, self.held, self._layers = self.held, self._layers, [], set()
        if len(layers) == 1 and None not in layers:  # a flat overlay, which has nothing to sort
            return held
        # Programs leave blending on for solid things too. Their depths must be there for what comes later.
        solids = [draw for draw in held if draw.state.depth.write and _keeps_solids(draw.state.alpha_test)]
        if method == "weighted":  # a mean hides nothing, so what is solid goes first, and is left out of it
            rest = {id(draw): _changed(draw, alpha_test=draw.state.alpha_test or _NOT_SOLID) for draw in solids}
            gathered = [_changed(rest.get(id(draw), draw), gather=method) for draw in held]
            return [_changed(draw, blend=None, alpha_test=_SOLID) for draw in solids] + gathered
        depths = [_changed(draw, color_mask=0, blend=None, alpha_test=_SOLID) for draw in solids]
        return [_changed(draw, gather=method) for draw in held] + depths


def _changed(draw: Draw, **fields: Any) -> Draw:
    return draw._replace(state=draw.state._replace(**fields))


def _keeps_solids(test: AlphaTest | None) -> bool:
    return test is None or test.compare == "greater-equal" or (test.compare in _ABOVE and test.reference < 1)


def _layer_of(draw: Draw) -> float | None:
    """The one depth of an unlit 2D draw. None for anything else."""
    if draw.state.lighting is not None or draw.state.shaders is not None or has_perspective(draw):
        return None
    used = draw.geometry.indices[draw.first :][: draw.count]
    vertices = draw.geometry.vertices
    z = vertices.data[used, 2] if vertices.layout[0][1] > 2 else np.zeros(used.size, np.float32)
    rows = draw.records[:, 2:16:4]  # what makes eye z
    if not z.size or rows[:, :2].any() or (rows != rows[0]).any() or (z != z.flat[0]).any():
        return None
    with np.errstate(all="ignore"):
        return float(rows[0, 2] * z.flat[0] + rows[0, 3])


def _is_plain(state: DrawState) -> bool:
    """Whether a draw is depth-tested and either solid or blended with "over", so that its turn does not matter."""
    if state.depth.compare not in _NEARER or state.color_mask & 7 != 7 or state.counter or state.logic_op is not None:
        return False
    if state.stencil is not None and (state.stencil.writes or state.stencil.back):
        return False
    blend = state.blend
    return state.depth.write if blend is None else (blend.source, blend.destination, blend.equation) == _OVER


def is_translucent(command: Command) -> bool:
    """Whether a gatherer would hold it back."""
    return isinstance(command, Draw) and command.state.blend is not None and _is_plain(command.state)
