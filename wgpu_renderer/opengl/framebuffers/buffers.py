"""Choosing the buffers to draw on and to read, and clearing one (OpenGL 3.3, sections 4.2.1, 4.2.3 and 4.3.1)."""

from typing import Any

import numpy as np

from ...limits import MAX_COLOR_ATTACHMENTS
from ..base.arguments import Floats, clamped, names_in, padded, to_array, to_int
from ..base.enums import GL, describe
from ..base.errors import bad_enum, bad_operation, bad_value, one_of
from ..base.variables import computed
from ..context.attached import DRAWN, READ
from ..context.context import Context
from ..context.registry import command
from ..fragments.framebuffer import clear, fill_color
from .completeness import COLOR_POINTS
from .objects import ALL_COLOR_POINTS, bound, examine_bound

_FRONT = (GL.FRONT, GL.FRONT_LEFT, GL.LEFT, GL.FRONT_AND_BACK)
_BACK = (GL.BACK, GL.BACK_LEFT)
_ABSENT = (GL.RIGHT, GL.FRONT_RIGHT, GL.BACK_RIGHT, GL.AUX0, GL.AUX1, GL.AUX2, GL.AUX3)
_NAMES = {GL.NONE, *_FRONT, *_BACK, *_ABSENT, *ALL_COLOR_POINTS}
_SEVERAL = (GL.FRONT, GL.LEFT, GL.RIGHT, GL.FRONT_AND_BACK)


def _declare_draw_buffer(query: int, place: int) -> None:
    def chosen(context: Context) -> int:
        framebuffer = bound(context, DRAWN)
        buffers = framebuffer.draw_buffers if framebuffer else (context.values[GL.DRAW_BUFFER],)
        return buffers[place] if place < len(buffers) else GL.NONE

    computed(query, chosen)


_declare_draw_buffer(GL.DRAW_BUFFER, 0)
for _place in range(MAX_COLOR_ATTACHMENTS):
    _declare_draw_buffer(GL.DRAW_BUFFER0 + _place, _place)
computed(GL.READ_BUFFER, lambda context: getattr(bound(context, READ), "read_buffer", context.values[GL.READ_BUFFER]))
computed(GL.MAX_DRAW_BUFFERS, MAX_COLOR_ATTACHMENTS)


def _existing(context: Context, binding: Any, buffer: int) -> int:
    if one_of(buffer, _NAMES) == GL.NONE:
        return buffer
    if bound(context, binding):
        if buffer not in COLOR_POINTS:
            raise bad_operation(f"a framebuffer object is bound, and it cannot have {describe(buffer)}")
    elif buffer not in _FRONT and not (buffer in _BACK and context.visual.double):
        raise bad_operation("the window has no such buffer")
    return buffer


def _draw_on(context: Context, buffers: tuple[int, ...]) -> None:
    if framebuffer := bound(context, DRAWN):
        framebuffer.draw_buffers = buffers
        examine_bound(context)
        return
    named = [buffer for buffer in buffers if buffer != GL.NONE] or [GL.NONE]
    buffer = named[0] if len(named) == 1 else GL.FRONT_AND_BACK
    if buffer != context.values[GL.DRAW_BUFFER]:
        context.flush()
        context.set(GL.DRAW_BUFFER, buffer)


@command()
def glDrawBuffer(context: Context, buf: int) -> None:
    _draw_on(context, (_existing(context, DRAWN, buf),))


@command(listed=False)
def glDrawBuffers(context: Context, n: Any, bufs: Any = None) -> None:
    """Takes the buffers alone, or (n, buffers) as in C."""
    buffers = names_in(n, bufs) if n is not None else names_in(bufs)
    count = len(buffers) if bufs is None or n is None else to_int(n)
    if not 0 <= count <= min(MAX_COLOR_ATTACHMENTS, len(buffers)):
        raise bad_value(f"{count} is not from 0 to {min(MAX_COLOR_ATTACHMENTS, len(buffers))} buffers")
    context.run(_draw_on_several, tuple(buffers[:count]))


def _draw_on_several(context: Context, buffers: tuple[int, ...]) -> None:
    for buffer in buffers:
        if buffer in _SEVERAL or (buffer == GL.BACK and len(buffers) > 1):
            raise bad_enum(buffer, "the name of a single buffer")
        if _existing(context, DRAWN, buffer) != GL.NONE and buffers.count(buffer) > 1:
            raise bad_operation(f"{describe(buffer)} is named twice")
    _draw_on(context, buffers)


@command()
def glReadBuffer(context: Context, src: int) -> None:
    _existing(context, READ, src)
    if framebuffer := bound(context, READ):
        framebuffer.read_buffer = src
        examine_bound(context)
    else:
        context.set(GL.READ_BUFFER, src)


def _clear_buffer(context: Context, buffer: int, place: int, color: Floats, depth: Any, stencil: Any) -> None:
    if not 0 <= place < (MAX_COLOR_ATTACHMENTS if buffer == GL.COLOR else 1):
        raise bad_value(f"there is no {describe(buffer)} buffer {place}")
    context.buffers_of(DRAWN)
    if context.interceptor is not None:
        return
    if buffer != GL.COLOR:
        clear(context, None, depth, stencil)
    elif attached := context.values[DRAWN]:
        if drawable := dict(attached.colors).get(place):
            fill_color(context, place, drawable, padded(color, 4)[:4])
    elif place == 0:
        clear(context, tuple(map(clamped, padded(color, 4)[:4])), None, None)


@command()
def glClearBufferfv(context: Context, buffer: int, drawbuffer: int, value: Floats) -> None:
    _clear_buffer(context, one_of(buffer, (GL.COLOR, GL.DEPTH)), drawbuffer, value, clamped(padded(value, 1)[0]), None)


def _publish_integers(suffix: str, dtype: Any, buffers: tuple[int, ...]) -> None:
    @command(f"glClearBuffer{suffix}v", listed=False)
    def clear_to_integers(context: Context, buffer: int, drawbuffer: int, value: Any) -> None:
        numbers = padded(tuple(to_array(value, dtype).ravel()[:4].tolist()), 4)
        context.run(_clear_buffer, one_of(buffer, buffers), drawbuffer, numbers, None, int(numbers[0]))


_publish_integers("i", np.int32, (GL.COLOR, GL.STENCIL))
_publish_integers("ui", np.uint32, (GL.COLOR,))


@command()
def glClearBufferfi(context: Context, buffer: int, drawbuffer: int, depth: float, stencil: int) -> None:
    _clear_buffer(context, one_of(buffer, (GL.DEPTH_STENCIL,)), drawbuffer, (), clamped(depth), stencil)


@command(listed=False)
def glInvalidateFramebuffer(context: Context, target: int, numAttachments: int, attachments: Any) -> None:
    """Only a hint that the contents are no longer needed. They are kept."""
    one_of(target, (GL.FRAMEBUFFER, GL.DRAW_FRAMEBUFFER, GL.READ_FRAMEBUFFER))
