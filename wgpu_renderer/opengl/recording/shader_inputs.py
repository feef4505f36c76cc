"""Current values for the attributes that a vertex shader reads and a kept geometry lacks."""

from collections.abc import Callable

from ...geometry.buffers import Layout
from ...state.draw_state import DrawState
from ...state.shaders import ROW_BYTES
from . import stream

IN_RECORDS = {"normal", "color"}


def with_current_inputs(state: DrawState, layout: Layout, current: Callable[[int], tuple[float, ...]]) -> DrawState:
    """The very state, if nothing is lacking."""
    assert state.shaders is not None and state.shader_values is not None
    own, rows = dict(layout), state.shader_values.rows
    for row, name in enumerate(state.shaders.inputs, 1):
        if name not in own and name not in IN_RECORDS and name in stream.TAGS:
            start, value = row * ROW_BYTES, stream.packed(*current(stream.TAGS[name]))
            if rows[start : start + ROW_BYTES] != value:
                rows = rows[:start] + value + rows[start + ROW_BYTES :]
    if rows is state.shader_values.rows:
        return state
    return state._replace(shader_values=state.shader_values._replace(rows=rows))
