"""For a program that is given more samples than it asked for: which draws get smooth edges."""

from ...gpu.commands import Command, Draw
from ...state.draw_state import DrawState
from ...state.fragment import NO_DEPTH
from ...state.values import Matrix


class Smoother:
    """Lit draws are smoothed, and the filled polygons of their scene. Unlit lines, points and 2D keep their pixels."""

    def __init__(self) -> None:
        self._lit_view: Matrix | None = None

    def chosen(self, commands: list[Command]) -> list[Command]:
        sharp: dict[int, DrawState] = {}  # draws that shared a state go on sharing one
        result = []
        for command in commands:
            if isinstance(command, Draw) and not self._is_in_scene(command):
                if id(command.state) not in sharp:
                    sharp[id(command.state)] = command.state._replace(multisample=False)
                command = command._replace(state=sharp[id(command.state)])
            result.append(command)
        return result

    def _is_in_scene(self, draw: Draw) -> bool:
        state = draw.state
        if state.lighting is not None:
            self._lit_view = state.projection
            return True
        # Skies, shadows and second passes must meet the lit polygons at the same samples.
        filled = draw.geometry.topology == "triangles" and state.polygons.front_mode == "fill"
        tested = state.depth != NO_DEPTH or state.stencil is not None
        if state.shaders is not None:  # what it does to positions and colours cannot be known
            return filled and tested
        return filled and tested and (state.projection == self._lit_view or has_perspective(draw))


def has_perspective(draw: Draw) -> bool:
    """Programs put it on either matrix stack."""
    return any(draw.state.projection[3:12:4]) or bool(draw.records[:, 3:12:4].any())
