"""Whole-buffer operations, and flushing (OpenGL 1.5, sections 4.2 and 5.5)."""

from typing import Any

from ...gpu.commands import Clear
from ...state.values import CLEAR
from ..base.arguments import clamped, signed
from ..base.enums import GL
from ..base.errors import bad_operation, bad_value, look_up, one_of
from ..base.variables import computed, declare
from ..context.context import Context
from ..context.registry import command
from .operations import color_mask

_BUFFER_BITS = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT | GL.ACCUM_BUFFER_BIT
_FRONT = (GL.FRONT, GL.FRONT_LEFT, GL.LEFT, GL.FRONT_AND_BACK)
_BACK = (GL.BACK, GL.BACK_LEFT)
_ABSENT = (GL.RIGHT, GL.FRONT_RIGHT, GL.BACK_RIGHT, GL.AUX0, GL.AUX1, GL.AUX2, GL.AUX3)
_ACCUMULATIONS = {GL.ACCUM: "accum", GL.LOAD: "load", GL.RETURN: "return", GL.MULT: "mult", GL.ADD: "add"}

declare(GL.DRAW_BUFFER, GL.BACK, GL.COLOR_BUFFER_BIT, "blending")
declare(GL.READ_BUFFER, GL.BACK, GL.PIXEL_MODE_BIT)
declare(GL.COLOR_CLEAR_VALUE, CLEAR, GL.COLOR_BUFFER_BIT, color=True)
declare(GL.DEPTH_CLEAR_VALUE, 1.0, GL.DEPTH_BUFFER_BIT, color=True)
declare(GL.STENCIL_CLEAR_VALUE, 0, GL.STENCIL_BUFFER_BIT)
declare(GL.ACCUM_CLEAR_VALUE, CLEAR, GL.ACCUM_BUFFER_BIT, color=True)

for _channel in ("RED", "GREEN", "BLUE", "ALPHA"):
    computed(getattr(GL, f"{_channel}_BITS"), 8)
    computed(getattr(GL, f"ACCUM_{_channel}_BITS"), lambda context: 16 * context.visual.accum)
computed(GL.ALPHA_BITS, lambda context: 8 * context.visual.alpha)
computed(GL.DEPTH_BITS, lambda context: 24 * context.visual.depth)
computed(GL.STENCIL_BITS, lambda context: 8 * context.visual.stencil)
computed(GL.DOUBLEBUFFER, lambda context: context.visual.double)
computed(GL.SAMPLE_BUFFERS, lambda context: context.visual.samples > 1)
computed(GL.SAMPLES, lambda context: context.visual.samples if context.visual.samples > 1 else 0)
computed(GL.RGBA_MODE, True)
for _name in (GL.INDEX_MODE, GL.INDEX_BITS, GL.STEREO, GL.AUX_BUFFERS):
    computed(_name, 0)


def _existing(context: Context, buffer: int) -> int:
    if one_of(buffer, _FRONT + _BACK + _ABSENT) in _ABSENT or (buffer in _BACK and not context.visual.double):
        raise bad_operation("the window has no such buffer")
    return buffer


@command()
def glDrawBuffer(context: Context, buf: int) -> None:
    if (buf if buf == GL.NONE else _existing(context, buf)) != context.values[GL.DRAW_BUFFER]:
        context.flush()
        context.set(GL.DRAW_BUFFER, buf)


@command()
def glReadBuffer(context: Context, src: int) -> None:
    context.set(GL.READ_BUFFER, _existing(context, src))


@command()
def glClearColor(context: Context, red: float, green: float, blue: float, alpha: float) -> None:
    context.set(GL.COLOR_CLEAR_VALUE, tuple(map(clamped, (red, green, blue, alpha))))


@command("glClearDepth", "glClearDepthf")
def clear_depth(context: Context, depth: float) -> None:
    context.set(GL.DEPTH_CLEAR_VALUE, clamped(depth))


@command()
def glClearStencil(context: Context, s: int) -> None:
    context.set(GL.STENCIL_CLEAR_VALUE, signed(s))


@command()
def glClearAccum(context: Context, red: float, green: float, blue: float, alpha: float) -> None:
    context.set(GL.ACCUM_CLEAR_VALUE, tuple(max(-1.0, min(1.0, value)) for value in (red, green, blue, alpha)))


def _scissor(context: Context) -> Any:
    return context.values[GL.SCISSOR_BOX] if context.values[GL.SCISSOR_TEST] else None


@command()
def glClear(context: Context, mask: int) -> None:
    if mask & ~_BUFFER_BITS:
        raise bad_value(f"{mask:#x} has bits that name no buffer")
    if context.interceptor is not None:
        return
    values, visual, channels = context.values, context.visual, color_mask(context)
    color = values[GL.COLOR_CLEAR_VALUE]
    if not visual.alpha and channels:
        color, channels = (*color[:3], 1.0), channels | 8
    depth = mask & GL.DEPTH_BUFFER_BIT and values[GL.DEPTH_WRITEMASK] and visual.depth
    clear = Clear(
        color if mask & GL.COLOR_BUFFER_BIT else None,
        values[GL.DEPTH_CLEAR_VALUE] if depth else None,
        values[GL.STENCIL_CLEAR_VALUE] & 255 if mask & GL.STENCIL_BUFFER_BIT and visual.stencil else None,
        _scissor(context),
        channels,
        values[GL.STENCIL_WRITEMASK] & 255,
    )
    context.emit(clear)
    if mask & GL.ACCUM_BUFFER_BIT and visual.accum:
        _accumulate(context, "clear", values[GL.ACCUM_CLEAR_VALUE])
    elif context.is_full:
        context.flush(whole=False)


@command()
def glAccum(context: Context, op: int, value: float) -> None:
    operation = look_up(op, _ACCUMULATIONS)
    if not context.visual.accum:
        raise bad_operation("the window has no accumulation buffer; ask for one with GLUT_ACCUM")
    if context.interceptor is None:
        _accumulate(context, operation, value)


def _accumulate(context: Context, operation: Any, value: Any) -> None:
    from ...gpu.passes.accumulation import accumulate

    context.flush()
    for buffer in context.color_buffers(GL.DRAW_BUFFER if operation == "return" else GL.READ_BUFFER):
        accumulate(context.target, operation, value, buffer, _scissor(context), color_mask(context))


@command("glFlush", "glFinish", listed=False)
def flush(context: Context) -> None:
    # Nothing can be seen of a back buffer yet, so gathered draws may go on waiting.
    context.flush(whole="front" in context.color_buffers())
    if context.on_flush is not None:
        context.on_flush()
