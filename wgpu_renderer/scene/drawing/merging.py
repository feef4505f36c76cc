"""Joins many small meshes into one draw. A draw call costs as much as a few hundred vertices."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...geometry.buffers import ATTRIBUTES, Geometry, Vertices
from ...gpu.commands import Draw

_MOST_VERTICES = 512  # of a mesh that is worth joining
_FEWEST_DRAWS = 32  # fewer would not repay the pipeline that joined draws need
_AT_ONCE = 512  # draws in one joined geometry, which is made again when any of them changes
_BEFORE_RECORD = ATTRIBUTES[: ATTRIBUTES.index("record")]


class Merger:
    """Keeps the joined geometries of the last frame, so that they are uploaded once."""

    def __init__(self) -> None:
        self._joined: dict[tuple[Geometry, ...], Geometry] = {}

    def merged(self, draws: list[Draw], keep_order: bool) -> list[Draw]:
        """Opaque, depth-tested neighbours may change places, unless `keep_order` is set."""
        before, self._joined = self._joined, {}
        if len(draws) < _FEWEST_DRAWS:
            return draws
        result = []
        for key, alike in _runs(draws, keep_order):
            if key is None or len(alike) < _FEWEST_DRAWS:
                result += alike
                continue
            for at in range(0, len(alike), _AT_ONCE):
                some = alike[at : at + _AT_ONCE]
                parts = tuple(draw.geometry for draw in some)
                self._joined[parts] = before.get(parts) or _joined(parts)
                records = np.concatenate([draw.records for draw in some])
                result.append(Draw(some[0].state, self._joined[parts], records))
        return result


def _runs(draws: list[Draw], keep_order: bool) -> Iterator[tuple[Any, list[Draw]]]:
    for free, neighbours in itertools.groupby(draws, lambda draw: not keep_order and _order_is_hidden(draw)):
        if free:
            alike: dict[Any, list[Draw]] = {}
            for draw in neighbours:
                alike.setdefault(_key(draw), []).append(draw)
            yield from alike.items()
        else:
            yield from ((key, list(run)) for key, run in itertools.groupby(neighbours, _key))


def _order_is_hidden(draw: Draw) -> bool:
    return draw.state.blend is None and draw.state.depth == ("less", True)


def _key(draw: Draw) -> Any:
    """The same for draws that can be joined, and None for one that cannot."""
    state, geometry, records, first, count = draw
    layout = geometry.vertices.layout
    if len(records) > 1 or first or count is not None or len(geometry.vertices.data) > _MOST_VERTICES:
        return None
    if state.polygons.front_mode != "fill" or ("record", 1) in layout or layout[-1][0] == "parent":
        return None
    return id(state), layout, geometry.topology


def _joined(parts: tuple[Geometry, ...]) -> Geometry:
    layout, counts = parts[0].vertices.layout, [len(part.vertices) for part in parts]
    earlier = tuple(attribute for attribute in layout if attribute[0] in _BEFORE_RECORD)
    data = np.concatenate([part.vertices.data for part in parts])
    data = np.insert(data, sum(size for _, size in earlier), np.repeat(np.arange(len(parts)), counts), axis=1)
    indices = [part.indices + np.uint32(first) for part, first in zip(parts, itertools.accumulate([0, *counts]))]
    return Geometry(Vertices(data, (*earlier, ("record", 1), *layout[len(earlier) :])), np.concatenate(indices))
