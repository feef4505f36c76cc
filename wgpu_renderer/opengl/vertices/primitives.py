"""glBegin, glEnd, rectangles and kept geometry (OpenGL 1.5, sections 2.6 and 2.10)."""

from itertools import repeat
from typing import Any

from ...geometry.buffers import Geometry
from ..base.arguments import exactly, to_floats
from ..base.enums import GL
from ..base.errors import bad_operation, look_up
from ..context.context import INSIDE, Context, current
from ..context.registry import ALLOWED_INSIDE, FUNCTIONS, command, export, streamed, wrapped
from ..recording import stream
from ..recording.stream import BEGINS, END_ENTRY

_INDEPENDENT: dict[float, int] = {GL.POINTS: 1, GL.LINES: 2, GL.TRIANGLES: 3, GL.QUADS: 4}


@streamed
def begin(context: Context, mode: int) -> None:
    entry = look_up(mode, BEGINS)
    if context.stale:
        context.sync()
    context.stream += entry
    context.mode_bits |= INSIDE


@streamed
def end(context: Context) -> None:
    if not context.mode_bits & INSIDE:
        raise bad_operation("there was no glBegin")
    context.stream += END_ENTRY
    context.mode_bits &= ~INSIDE
    if context.is_full:
        context.flush(whole=False)


ALLOWED_INSIDE.add(end)
_careful_begin, _careful_end = wrapped("glBegin", begin), wrapped("glEnd", end)


@export()
def glBegin(mode: int) -> None:
    context = current.context
    if context.mode_bits:
        return _careful_begin(mode)
    if context.stale:
        context.sync()
    try:
        context.stream += BEGINS[mode]
    except (KeyError, TypeError):
        return _careful_begin(mode)
    context.mode_bits = INSIDE


@export()
def glEnd() -> None:
    context = current.context
    if context.mode_bits == INSIDE and context.fault is None:
        context.stream += END_ENTRY
        context.mode_bits = 0
        for _ in context.calls_until_size_check:
            return
        check_length(context)
    else:
        _careful_end()
        context.report(None, glEnd)


def check_length(context: Context) -> None:
    """Runs when `calls_until_size_check` is used up. Counting down costs half of what measuring the stream does."""
    length = len(context.stream)
    if context.mode_bits == INSIDE and length > context.split_at:
        _split_block(context)
    elif not context.mode_bits and context.is_full:
        context.flush(whole=False)
    else:
        context.calls_until_size_check = repeat(None, context.chunks.calls_until_size_check(length, context.full_at))


def _split_block(context: Context) -> None:
    """Ends a long block and begins another, so that the first part is drawn while the rest comes."""
    mode, count = stream.open_block(context.stream)
    if mode not in _INDEPENDENT:
        context.split_at = 2 * len(context.stream)
    elif missing := -count % _INDEPENDENT[mode]:
        context.calls_until_size_check = repeat(None, missing - 1)
    else:
        end(context)
        begin(context, int(mode))


@streamed
def add_entries(context: Context, entries: bytes) -> None:
    context.stream += entries


@streamed
def add_geometry(context: Context, geometry: Geometry) -> None:
    context.add_geometry(geometry)
    if context.is_full:
        context.flush(whole=False)


@command("glRectd", "glRectf", "glRecti", "glRects")
@streamed
def rectangle(context: Context, x1: float, y1: float, x2: float, y2: float) -> None:
    tag = stream.VERTEX
    begin(context, GL.QUADS)
    context.stream += stream.packed(tag, x1, y1, 0, 1, tag, x2, y1, 0, 1, tag, x2, y2, 0, 1, tag, x1, y2, 0, 1)
    end(context)


@export("glRectdv", "glRectfv", "glRectiv", "glRectsv")
def rectangle_between(v1: Any, v2: Any) -> None:
    FUNCTIONS["glRectd"](*exactly(to_floats(v1), 2), *exactly(to_floats(v2), 2))
