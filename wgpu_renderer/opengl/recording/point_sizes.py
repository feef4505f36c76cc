"""Particles that each have their own glPointSize become one draw, with the size in their vertices."""

import numpy as np

from ...geometry.buffers import Vertices
from ...state.draw_state import DrawState
from .entries import Entries
from .stream import VERTEX, as_floats

FEW_SIZES = 8  # so few are cheaper as draws of their own, which have quicker shaders for small points
_LEAST_SIZE = 3.0  # of a state that has no such shader
_POINTS = DrawState._fields.index("points")


def in_vertices(
    entries: Entries, vertices: Vertices, states: list[DrawState], of_points: set[int]
) -> tuple[Vertices, list[DrawState]]:
    """The vertices and states to use. `of_points` has the numbers of the states that points are drawn with."""
    sizes = {states[number].points.size for number in of_points}
    if len(sizes) <= FEW_SIZES or any(state.shaders for state in states):
        return vertices, states
    column = as_floats([state.points.size for state in states]).take(entries.state_numbers(VERTEX))
    largest, shared, last = max(_LEAST_SIZE, *sizes), list(states), None
    for number in sorted(of_points):
        state = states[number]
        rest = state[:_POINTS], state.points[1:], state[_POINTS + 1 :]
        if last is None or rest != last[0]:
            last = rest, state._replace(points=state.points._replace(size=largest))
        shared[number] = last[1]
    return Vertices(np.column_stack([vertices.data, column]), (*vertices.layout, ("point_size", 1))), shared
