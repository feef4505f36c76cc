"""Mistakes that show in a single call."""

import math
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ...opengl.base.arguments import DTYPES, address_of, to_int
from ...opengl.base.enums import GL, describe
from ...opengl.base.errors import Error, Fault
from ...opengl.chapters import Context
from ...opengl.context.acceleration import definition_of
from ...opengl.context.registry import FUNCTIONS
from ...opengl.pixels.formats import encoding_of
from ...opengl.pixels.storage import bytes_in, unpack_modes, whole
from ...opengl.programs.stages import InUse
from ...opengl.vertices.arrays import ARRAYS
from ...opengl.vertices.buffers import bound
from ...opengl.vertices.generic_arrays import GENERIC_ARRAYS
from ..places import Place
from ..tracing import Call
from .frame import Memory, WideData
from .hint import Hint, line_of

ARRAY_DRAWS = re.compile(r"gl(Multi)?Draw(Arrays|(Range)?Elements)")
UPLOADS = re.compile(r"gl(Tex(Sub)?Image[23]D|DrawPixels|uBuild[23]DMipmaps)$")


def array_disabled(context: Context, call: Call) -> Iterator[Hint]:
    values, executable = context.values, context.own(InUse).executable
    vertex = executable and executable.linked.vertex
    if (
        values[GL.VERTEX_ARRAY]
        or values[GENERIC_ARRAYS].is_enabled(0)
        or (vertex and "gl_Vertex" not in vertex.builtins)
    ):
        return
    if (count := _named(call).get("count")) is not None and isinstance(count, int) and not count:
        return
    cure = "Call glEnableClientState(GL_VERTEX_ARRAY), and give the positions to glVertexPointer."
    if not vertex and values[GENERIC_ARRAYS].pointers != type(values[GENERIC_ARRAYS])().pointers:
        cure = "The arrays of glVertexAttribPointer are for a shader program: call glUseProgram, and enable them."
    yield Hint("array-disabled", call.place, f"{call.name} draws nothing, because no vertex array is enabled. {cure}")


def note_buffer(context: Context, call: Call, memory: Memory) -> None:
    """After glBufferData. An array of zeros only makes room."""
    buffer = bound(context, call.arguments[0])
    for data in call.arguments[1:3]:
        if buffer and isinstance(data, np.ndarray) and data.dtype.name in ("float64", "int64") and data.any():
            memory.wide_buffers[buffer] = WideData(data.dtype.name, buffer.version, call.place)


def array_type(context: Context, call: Call, memory: Memory) -> Iterator[Hint]:
    """numpy's default numbers have 8 bytes, and a buffer takes the bytes as they are."""
    if not memory.wide_buffers:
        return
    values = context.values
    pointers = [values[key] for _, switch, key in ARRAYS if values[switch]]
    pointers += [pointer for _, pointer in values[GENERIC_ARRAYS].enabled]
    reads = [(each.buffer, each.type) for each in pointers]
    if (index_type := _named(call).get("type")) is not None:
        reads.append((bound(context, GL.ELEMENT_ARRAY_BUFFER), to_int(index_type)))
    for buffer, kind in reads:
        wide = buffer and memory.wide_buffers.get(buffer)
        if wide and wide.version == buffer.version and kind != GL.DOUBLE and kind in DTYPES:
            yield Hint(
                "array-type",
                wide.place,
                f"this array is {wide.dtype}, with 8 bytes for each number, but the draw at "
                f"{line_of(call.place, wide.place)} reads the buffer as {describe(kind)}. Make the array with "
                f"dtype=np.{DTYPES[kind].name}.",
            )


def _named(call: Call) -> dict[str, object]:
    code = definition_of(FUNCTIONS[call.name]).__wrapped__.__code__  # type: ignore[attr-defined]
    return dict(zip(code.co_varnames[1:], call.arguments))


def row_alignment(context: Context, call: Call) -> Iterator[Hint]:
    """If the data ends where the tight rows do, OpenGL reads past its end. Here such a call is also an error."""
    given, modes = _named(call), unpack_modes(context)
    data = given.get("pixels", given.get("data"))
    try:
        if modes.row_length or address_of(data) is not None:
            return
        width, *others = whole(*(given[side] for side in ("width", "height", "depth") if side in given))
        encoding = encoding_of(to_int(given["format"]), to_int(given["type"]))
        row, memory = width * encoding.elements * encoding.dtype.itemsize, bytes_in(data, encoding.dtype, 0)
    except (Fault, Error):  # the call itself will say what is wrong
        return
    rows = math.prod(others)
    may_skew = row % modes.alignment and rows > 1 and not encoding.is_bitmap
    if may_skew and _is_tight(memory, row, rows, modes.alignment):
        yield Hint(
            "row-alignment",
            call.place,
            f"the rows are tightly packed, with {row:,} bytes for {width:,} pixels of "
            f"{describe(to_int(given['format']))}, but the unpack alignment is {modes.alignment}, so each would be "
            f"read as {row + -row % modes.alignment:,} and the picture skewed. Call "
            "glPixelStorei(GL_UNPACK_ALIGNMENT, 1) first.",
        )


def _is_tight(memory: NDArray[np.uint8], row: int, rows: int, alignment: int) -> bool:
    """With bytes to spare, the layout in which each row is most like the next is taken to be the one meant."""
    stride = row + -row % alignment
    if len(memory) < stride * (rows - 1) + row:
        return len(memory) >= row * rows
    tight, padded = (memory[: step * (rows - 1)].reshape(rows - 1, step) for step in (row, stride))
    if not np.ptp(padded[:, row:]):  # real padding is all alike
        return False
    if len(memory) not in (stride * rows, stride * (rows - 1) + row) and not memory[row * rows :].any():
        return True
    changes = [np.abs(np.diff(each[:, :row].astype(np.int16), axis=0)).sum() for each in (tight, padded)]
    return bool(changes[0] < changes[1] / 2)


def missing_end(begin: Call, what: str) -> Hint:
    text = f"this glBegin is still open {what}. Call glEnd(), with the brackets, after its last vertex."
    return Hint("missing-end", begin.place, text)


def missing_begin(place: Place) -> Hint:
    text = (
        "this vertex is not between glBegin and glEnd, so it is ignored. Call glBegin(GL_TRIANGLES) or the like first."
    )
    return Hint("missing-begin", place, text)
