"""Turns a display list's glBegin blocks into geometry that is uploaded once."""

from collections.abc import Callable
from typing import Any

from ...geometry.buffers import Geometry
from ..base.enums import GL
from ..context.context import Context
from ..recording import stream
from ..recording.blocks import find_blocks, gather_vertices
from ..recording.entries import Entries
from ..vertices.primitives import add_entries, add_geometry, begin, end

Operation = tuple[Callable[..., None], tuple[Any, ...]]

_FILLED = (GL.FILL, GL.FILL)
_FEW_BYTES = 8 * stream.ENTRY_BYTES  # so few entries replay faster as they are


class _Run:
    """Whole blocks with nothing but attributes between them, in which every vertex sets or inherits the same ones."""

    def __init__(self) -> None:
        self.operations: list[Operation] = []
        self.data = bytearray()
        self.tags: set[int] = set()
        self.has_vertices = False

    def finished(self) -> list[Operation]:
        if not self.has_vertices or len(self.data) <= _FEW_BYTES:
            return self.operations
        entries = Entries(self.data)
        blocks = find_blocks(entries)
        names = [name for name, tag in stream.TAGS.items() if tag in self.tags]
        vertices = gather_vertices(entries, names)
        spans: list[list[int]] = []  # corners, first and last primitive
        for corners, first, count in zip(blocks.corners.tolist(), blocks.firsts.tolist(), blocks.counts.tolist()):
            if spans and spans[-1][0] == corners:
                spans[-1][2] = first + count
            elif count:
                spans.append([corners, first, first + count])
        geometries = [
            Geometry(vertices, blocks.indices[size][0][low:high], blocks.indices[size][1][low:high])
            for size, low, high in spans
        ]
        last = b"".join(stream.pack(tag, *value) for tag, value in stream.last_values(self.data).items())
        return [(_draw_run, (geometries, last, None if stream.EDGE_FLAG in self.tags else self.operations))]


def _draw_run(
    context: Context, geometries: list[Geometry], last_values: bytes, unmerged: list[Operation] | None
) -> None:
    if unmerged and context.values[GL.POLYGON_MODE] != _FILLED and not context.current(stream.EDGE_FLAG)[0]:
        for function, arguments in unmerged:  # the geometry assumes that the edge flag is on
            function(context, *arguments)
        return
    for geometry in geometries:
        add_geometry(context, geometry)
    context.stream += last_values


def _tags_in(data: bytes) -> bytes:
    return stream.entries_of(data)[:, 0].astype("u1").tobytes()


def merged(operations: list[Operation]) -> list[Operation]:
    result: list[Operation] = []
    run, at = _Run(), 0
    while at < len(operations):
        block = _block_at(operations, at)
        if block is None:
            result += [*run.finished(), operations[at]]
            run, at = _Run(), at + 1
            continue
        taken, data = block
        at += len(taken)
        tags = _tags_in(data)
        used = {tag for tag in set(tags) if tag < stream.ATTRIBUTE_COUNT}
        early = set(tags.partition(bytes([stream.VERTEX]))[0])
        late = used - early - run.tags  # some of the block's vertices inherit these, and the rest do not
        if run.has_vertices and not used <= run.tags:
            result += run.finished()
            run, late = _Run(), used - early
        if late:
            result += run.finished() + taken
            run = _Run()
        else:
            run.operations += taken
            run.data += data
            run.tags |= used
            run.has_vertices |= stream.VERTEX in tags
    return result + run.finished()


def _block_at(operations: list[Operation], at: int) -> tuple[list[Operation], bytes] | None:
    """The operations and entries of: attributes if any, glBegin with a valid mode, entries, glEnd."""
    functions = [function for function, _ in operations[at : at + 4]]
    lead = int(functions[0] is add_entries)
    if functions[lead : lead + 3] != [begin, add_entries, end]:
        return None
    taken = operations[at : at + lead + 3]
    before, (mode,), (inside,) = taken[0][1][0] if lead else b"", taken[lead][1], taken[lead + 1][1]
    if mode not in stream.BEGINS or stream.VERTEX in _tags_in(before):
        return None
    return taken, before + stream.BEGINS[mode] + inside + stream.END_ENTRY
