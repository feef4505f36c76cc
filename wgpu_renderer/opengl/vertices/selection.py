"""Selection and feedback (OpenGL 1.5, sections 5.2 and 5.3), with results in PyOpenGL's form."""

import functools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...gpu.commands import Command, Draw
from ..base.arguments import fill
from ..base.enums import GL, Constant, describe
from ..base.errors import Fault, bad_operation, bad_value, one_of
from ..base.variables import computed
from ..context.context import Context
from ..context.registry import command
from ..recording.stream import as_floats

_NAME_STACK_DEPTH = 64
_MAX_BUFFER_SIZE = 1 << 28
# The numbers of position, colour and texture values.
_VERTEX_SIZES = {
    getattr(GL, name): sizes
    for name, sizes in {
        "2D": (2, 0, 0), "3D": (3, 0, 0), "3D_COLOR": (3, 4, 0),
        "3D_COLOR_TEXTURE": (3, 4, 4), "4D_COLOR_TEXTURE": (4, 4, 4),
    }.items()
}  # fmt: skip


class GLSelectRecord:
    """Unpacks as (near, far, names), with depths from 0 to 1."""

    def __init__(self, near: float, far: float, names: list[int]) -> None:
        self.near, self.far, self.names = near, far, names

    def __iter__(self) -> Iterator[Any]:
        return iter((self.near, self.far, self.names))

    def __getitem__(self, index: Any) -> Any:
        return tuple(self)[index]

    def __len__(self) -> int:
        return 3

    def __repr__(self) -> str:
        return f"GLSelectRecord{tuple(self)}"


class Vertex(NamedTuple):
    vertex: NDArray[np.float32]
    color: NDArray[np.float32] | None
    texture: NDArray[np.float32] | None


class Results:
    def __init__(self) -> None:
        self.mode = GL.RENDER
        self.buffers: dict[int, tuple[int, Any]] = {}  # a mode's size, and the program's array
        self.vertex_type: int = getattr(GL, "2D")
        self.names: list[int] = []
        self.depths: tuple[float, float] | None = None
        self.records: list[Any] = []
        self.numbers: list[float] = []  # the same, as C would have them

    def intercept(self, context: Context, commands: list[Command]) -> None:
        from . import clipping

        with np.errstate(all="ignore"):
            for draw in (each for each in commands if isinstance(each, Draw)):
                if self.mode == GL.SELECT:
                    if bounds := clipping.depth_bounds(context, draw):
                        self.hit(*bounds)
                    continue
                for corners, restarts in clipping.primitives(context, draw):
                    line = GL.LINE_RESET_TOKEN if restarts else GL.LINE_TOKEN
                    self.feed({1: GL.POINT_TOKEN, 2: line}.get(len(corners), GL.POLYGON_TOKEN), corners)

    def hit(self, near: float, far: float) -> None:
        if self.mode == GL.SELECT:
            before = self.depths or (near, far)
            self.depths = max(min(near, before[0]), 0.0), min(max(far, before[1]), 1.0)

    def close_hit(self) -> None:
        if self.depths is not None:
            self.records.append(GLSelectRecord(*self.depths, self.names[:]))
            self.numbers += [len(self.names), *(round(depth * 0xFFFFFFFF) for depth in self.depths), *self.names]
        self.depths = None

    def feed(self, token: int, corners: NDArray[Any]) -> None:
        """Each row of `corners` is a position, a colour and a texture coordinate, of four values each."""
        self.numbers += [token, len(corners)] if token == GL.POLYGON_TOKEN else [token]
        vertices = []
        for row in as_floats(corners):
            parts = [row[4 * place : 4 * place + size] for place, size in enumerate(_VERTEX_SIZES[self.vertex_type])]
            self.numbers += np.concatenate(parts).tolist()
            vertices.append(Vertex(parts[0], *(part if len(part) else None for part in parts[1:])))
        self.records.append((Constant(describe(token), token), *vertices))


def _size(context: Context, mode: int) -> int:
    return context.own(Results).buffers.get(mode, (0, None))[0]


computed(GL.RENDER_MODE, lambda context: context.own(Results).mode)
computed(GL.NAME_STACK_DEPTH, lambda context: len(context.own(Results).names))
computed(GL.MAX_NAME_STACK_DEPTH, _NAME_STACK_DEPTH)
computed(GL.SELECTION_BUFFER_SIZE, lambda context: _size(context, GL.SELECT))
computed(GL.FEEDBACK_BUFFER_SIZE, lambda context: _size(context, GL.FEEDBACK))
computed(GL.FEEDBACK_BUFFER_TYPE, lambda context: context.own(Results).vertex_type)


def result_buffer(context: Context, pname: int) -> Any:
    mode = GL.SELECT if pname == GL.SELECTION_BUFFER_POINTER else GL.FEEDBACK
    return context.own(Results).buffers.get(mode, (0, None))[1]


def _set_buffer(context: Context, mode: int, size: int, buffer: Any, dtype: Any) -> Any:
    results = context.own(Results)
    if not 0 <= size <= _MAX_BUFFER_SIZE:
        raise bad_value(f"the size {size} is not from 0 to {_MAX_BUFFER_SIZE}")
    if results.mode == mode:
        raise bad_operation("the buffer is in use")
    results.buffers[mode] = size, np.zeros(size, dtype) if buffer is None else buffer
    return results.buffers[mode][1]


@command(listed=False)
def glSelectBuffer(context: Context, size: int, buffer: Any = None) -> Any:
    return _set_buffer(context, GL.SELECT, size, buffer, np.uint32)


@command(listed=False)
def glFeedbackBuffer(context: Context, size: int, type: int, buffer: Any = None) -> Any:
    one_of(type, _VERTEX_SIZES)
    buffer = _set_buffer(context, GL.FEEDBACK, size, buffer, np.float32)
    context.own(Results).vertex_type = type
    return buffer


@command(listed=False)
def glRenderMode(context: Context, newMode: int) -> Any:
    """Leaving selection or feedback returns a list of its records."""
    results = context.own(Results)
    if one_of(newMode, (GL.RENDER, GL.SELECT, GL.FEEDBACK)) != GL.RENDER and not _size(context, newMode):
        raise bad_operation("there was no glSelectBuffer or glFeedbackBuffer")
    context.flush()
    results.close_hit()
    old, records, numbers = results.mode, results.records, results.numbers
    results.mode, results.records, results.numbers, results.names = newMode, [], [], []
    context.interceptor = None if newMode == GL.RENDER else functools.partial(results.intercept, context)
    if old == GL.RENDER:
        return 0
    size, buffer = results.buffers[old]
    fill(buffer, np.array(numbers[:size], np.uint32) if old == GL.SELECT else as_floats(numbers[:size]))
    if len(numbers) > size:
        raise Fault(GL.STACK_OVERFLOW, f"the results need a buffer of {len(numbers)}, and it holds {size}")
    return records


def _name_stack(context: Context) -> list[int] | None:
    """The stack, once the hit under its present names is written. Outside selection, name calls do nothing."""
    results = context.own(Results)
    if results.mode != GL.SELECT:
        return None
    context.flush()
    results.close_hit()
    return results.names


@command()
def glInitNames(context: Context) -> None:
    if names := _name_stack(context):
        names.clear()


@command()
def glPushName(context: Context, name: int) -> None:
    if (names := _name_stack(context)) is not None:
        if len(names) >= _NAME_STACK_DEPTH:
            raise Fault(GL.STACK_OVERFLOW, f"the stack holds {_NAME_STACK_DEPTH} names")
        names.append(name & 0xFFFFFFFF)


@command()
def glPopName(context: Context) -> None:
    if (names := _name_stack(context)) is not None:
        if not names:
            raise Fault(GL.STACK_UNDERFLOW, "there was no glPushName")
        names.pop()


@command()
def glLoadName(context: Context, name: int) -> None:
    if (names := _name_stack(context)) is not None:
        if not names:
            raise bad_operation("the name stack is empty: call glPushName first")
        names[-1] = name & 0xFFFFFFFF


@command()
def glPassThrough(context: Context, token: float) -> None:
    results = context.own(Results)
    if results.mode == GL.FEEDBACK:
        context.flush()
        results.numbers += [GL.PASS_THROUGH_TOKEN, token]
        results.records.append((Constant("GL_PASS_THROUGH_TOKEN", GL.PASS_THROUGH_TOKEN), token))
