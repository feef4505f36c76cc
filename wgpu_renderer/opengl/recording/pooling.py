"""Puts small geometries that are drawn for the first time into shared buffers.

Text, sprites and particles rewrite one buffer object before each draw, so each of their draws has a new geometry, and
making buffers for it would cost far more than drawing it. A geometry that comes again gets buffers of its own.
"""

from collections.abc import Hashable

from ...geometry.buffers import Geometry, joined
from ...gpu.commands import Command, Draw


def pooled(commands: list[Command]) -> list[Command]:
    """Draws of new geometries become draws of ranges, and neighbours that differ in nothing else become one."""
    kinds: dict[Hashable, list[Geometry]] = {}
    for command in commands:
        if type(command) is Draw and (geometry := command.geometry).is_new:
            geometry.is_new = False
            kinds.setdefault((geometry.vertices.layout, geometry.topology), []).append(geometry)
    if not kinds:
        return commands
    places: dict[Geometry, tuple[Geometry, int]] = {}
    for geometries in kinds.values():
        pool, first = joined(geometries), 0
        for geometry in geometries:
            places[geometry] = pool, first
            first += len(geometry)
    result: list[Command] = []
    for command in commands:
        if type(command) is Draw and command.geometry in places:
            state, geometry, records, _, _ = command
            (pool, first), count = places[geometry], len(geometry)
            command = Draw(state, pool, records, first, count)
            if result and type(last := result[-1]) is Draw and _carries_on(command, last):
                result[-1] = Draw(state, pool, records, last.first, first + count - last.first)
                continue
        result.append(command)
    return result


def _carries_on(draw: Draw, last: Draw) -> bool:
    """Only for draws that are drawn in one go: each instance, and each side with a mode of its own, is drawn whole."""
    values, polygons = draw.state.shader_values, draw.state.polygons
    return (
        draw.state is last.state
        and draw.geometry is last.geometry
        and draw.first == last.rows.stop
        and len(draw.records) == 1
        and not (values and values.instances)
        and polygons.front_mode == polygons.back_mode
        and draw.state.stencil is None
        and draw.records.tobytes() == last.records.tobytes()
    )
