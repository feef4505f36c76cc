"""glBegin, glEnd, rectangles and kept geometry (OpenGL 1.5, sections 2.6 and 2.10)."""

from typing import Any

from ...geometry.buffers import Geometry
from ..base.arguments import exactly, to_floats
from ..base.enums import GL
from ..base.errors import bad_operation, look_up
from ..context.context import INSIDE, Context, current
from ..context.registry import ALLOWED_INSIDE, FUNCTIONS, command, export, remember, wrapped
from ..recording import stream
from ..recording.stream import BEGINS, END_ENTRY

_INDEPENDENT: dict[float, int] = {GL.POINTS: 1, GL.LINES: 2, GL.TRIANGLES: 3, GL.QUADS: 4}


@command("glBegin")
def begin(context: Context, mode: int) -> None:
    entry = look_up(mode, BEGINS)
    if context.stale:
        context.sync()
    context.stream += entry
    context.mode_bits |= INSIDE


def end(context: Context) -> None:
    if not context.mode_bits & INSIDE:
        raise bad_operation("there was no glBegin")
    context.stream += END_ENTRY
    context.mode_bits &= ~INSIDE
    if context.is_full:
        context.flush(whole=False)


ALLOWED_INSIDE.add(end)
_end = wrapped("glEnd", end)


@export()
def glEnd() -> None:
    """It raises the first error since glBegin."""
    _end()
    if (context := current.context).fault:
        context.report(None, FUNCTIONS["glEnd"])


remember("glEnd", end)


def check_length(context: Context, tag: int) -> None:
    """For an entry that takes the stream past `split_at`. A long block is cut, so that its first part can be drawn."""
    if not context.mode_bits:
        context.flush(whole=False)
    elif context.mode_bits == INSIDE and tag == stream.VERTEX:
        mode, count = stream.open_block(context.stream)
        if mode not in _INDEPENDENT:
            context.split_at = 2 * len(context.stream)
        elif not count % _INDEPENDENT[mode]:
            end(context)
            begin(context, int(mode))


def add_entries(context: Context, entries: bytes) -> None:
    context.stream += entries


def add_geometry(context: Context, geometry: Geometry) -> None:
    context.add_geometry(geometry)
    if context.is_full:
        context.flush(whole=False)


@command("glRectd", "glRectf", "glRecti", "glRects", copied="x1 y1 x2 y2")
def rectangle(context: Context, x1: float, y1: float, x2: float, y2: float) -> None:
    tag = stream.VERTEX
    begin(context, GL.QUADS)
    context.stream += stream.packed(tag, x1, y1, 0, 1, tag, x2, y1, 0, 1, tag, x2, y2, 0, 1, tag, x1, y2, 0, 1)
    end(context)


@export("glRectdv", "glRectfv", "glRectiv", "glRectsv")
def rectangle_between(v1: Any, v2: Any) -> None:
    FUNCTIONS["glRectd"](*exactly(to_floats(v1), 2), *exactly(to_floats(v2), 2))
