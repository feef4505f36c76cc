"""Whole-buffer operations, and flushing (OpenGL 1.5, sections 4.2 and 5.5)."""

import warnings
from typing import Any

from ...errors import RendererWarning
from ...gpu.commands import Clear
from ...state.texture import Drawable
from ...state.values import CLEAR, Color
from ..base.arguments import clamped, signed
from ..base.enums import GL, describe
from ..base.errors import bad_operation, bad_value, look_up, one_of
from ..base.variables import BEFORE_SWITCH, computed, declare, switch
from ..context.attached import DRAWN, READ
from ..context.context import Context
from ..context.registry import command
from .operations import color_mask, scissor_of
from .per_buffer import MASKS

_BUFFER_BITS = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT | GL.ACCUM_BUFFER_BIT
_UNCLAMPED_CLEAR_VALUE = GL.COLOR_CLEAR_VALUE, "unclamped"
_ACCUMULATIONS = {GL.ACCUM: "accum", GL.LOAD: "load", GL.RETURN: "return", GL.MULT: "mult", GL.ADD: "add"}

declare(GL.DRAW_BUFFER, GL.BACK, GL.COLOR_BUFFER_BIT, "blending")
declare(GL.READ_BUFFER, GL.BACK, GL.PIXEL_MODE_BIT)
declare(GL.COLOR_CLEAR_VALUE, CLEAR, GL.COLOR_BUFFER_BIT, color=True)
declare(GL.DEPTH_CLEAR_VALUE, 1.0, GL.DEPTH_BUFFER_BIT, color=True)
declare(GL.STENCIL_CLEAR_VALUE, 0, GL.STENCIL_BUFFER_BIT)
declare(GL.ACCUM_CLEAR_VALUE, CLEAR, GL.ACCUM_BUFFER_BIT, color=True)

switch(GL.FRAMEBUFFER_SRGB, GL.COLOR_BUFFER_BIT, "blending")
declare(GL.CLAMP_READ_COLOR, GL.FIXED_ONLY, GL.COLOR_BUFFER_BIT)
declare(_UNCLAMPED_CLEAR_VALUE, CLEAR, GL.COLOR_BUFFER_BIT)


def _before_srgb(context: Context, on: bool) -> None:
    if on != context.values[GL.FRAMEBUFFER_SRGB]:
        context.flush()


BEFORE_SWITCH[GL.FRAMEBUFFER_SRGB] = _before_srgb
for _channel in ("RED", "GREEN", "BLUE", "ALPHA"):
    computed(getattr(GL, f"ACCUM_{_channel}_BITS"), lambda context: 16 * _has_accumulation(context))
computed(GL.RGBA_MODE, True)
for _name in (GL.INDEX_MODE, GL.INDEX_BITS, GL.STEREO, GL.AUX_BUFFERS):
    computed(_name, 0)


@command()
def glClearColor(context: Context, red: float, green: float, blue: float, alpha: float) -> None:
    context.set(GL.COLOR_CLEAR_VALUE, tuple(map(clamped, (red, green, blue, alpha))))
    context.set(_UNCLAMPED_CLEAR_VALUE, tuple([each if each == each else 0.0 for each in (red, green, blue, alpha)]))


@command()
def glClampColor(context: Context, target: int, clamp: int) -> None:
    one_of(clamp, (GL.TRUE, GL.FALSE, GL.FIXED_ONLY))
    if one_of(target, (GL.CLAMP_READ_COLOR, GL.CLAMP_VERTEX_COLOR, GL.CLAMP_FRAGMENT_COLOR)) == GL.CLAMP_READ_COLOR:
        context.set(target, clamp)
    elif clamp == (GL.FALSE if target == GL.CLAMP_VERTEX_COLOR else GL.TRUE):
        cause = "fixed function always clamps its colours, and a shader's go into float buffers as they are"
        warnings.warn(f"glClampColor({describe(target)}) has no effect: {cause}", RendererWarning, stacklevel=2)


@command("glClearDepth", "glClearDepthf")
def clear_depth(context: Context, depth: float) -> None:
    context.set(GL.DEPTH_CLEAR_VALUE, clamped(depth))


@command()
def glClearStencil(context: Context, s: int) -> None:
    context.set(GL.STENCIL_CLEAR_VALUE, signed(s))


@command()
def glClearAccum(context: Context, red: float, green: float, blue: float, alpha: float) -> None:
    context.set(GL.ACCUM_CLEAR_VALUE, tuple(max(-1.0, min(1.0, value)) for value in (red, green, blue, alpha)))


def _has_accumulation(context: Context) -> bool:
    return context.visual.accum and context.values[DRAWN] is None


def clear(context: Context, color: Color | None, depth: float | None, stencil: int | None) -> None:
    """Under the scissor and the masks. None leaves a buffer as it is."""
    buffers, values, channels = context.buffers_of(DRAWN), context.values, color_mask(context)
    if color and not buffers.alpha and channels:
        color, channels = (*color[:3], 1.0), channels | 8
    depth = depth if values[GL.DEPTH_WRITEMASK] and buffers.depth else None
    stencil = stencil & 255 if stencil is not None and buffers.stencil else None
    context.emit(Clear(color, depth, stencil, scissor_of(context), channels, values[GL.STENCIL_WRITEMASK] & 255))


def fill_color(context: Context, place: int, drawable: Drawable, color: Color) -> None:
    """Clear one colour buffer of a framebuffer object, to values of any size."""
    from ...gpu.copying import Conversion
    from ...gpu.framebuffers import fill

    context.flush()
    encodes = context.values[GL.FRAMEBUFFER_SRGB] and drawable.format.endswith("srgb")
    color = tuple(map(clamped, color)) if drawable.format.startswith("rgba8") else color
    fill(drawable, color, scissor_of(context), Conversion(encodes=encodes, mask=color_mask(context, place)))


@command()
def glClear(context: Context, mask: int) -> None:
    if mask & ~_BUFFER_BITS:
        raise bad_value(f"{mask:#x} has bits that name no buffer")
    buffers, values = context.buffers_of(DRAWN), context.values
    if context.interceptor is not None:
        return
    color = values[GL.COLOR_CLEAR_VALUE] if mask & GL.COLOR_BUFFER_BIT else None
    if color and values[DRAWN] and (values[MASKS] or color != values[_UNCLAMPED_CLEAR_VALUE]):
        for place, drawable in values[DRAWN].colors:
            fill_color(context, place, drawable, values[_UNCLAMPED_CLEAR_VALUE])
        color = None
    clear(
        context,
        color,
        values[GL.DEPTH_CLEAR_VALUE] if mask & GL.DEPTH_BUFFER_BIT else None,
        values[GL.STENCIL_CLEAR_VALUE] if mask & GL.STENCIL_BUFFER_BIT else None,
    )
    if mask & GL.ACCUM_BUFFER_BIT and buffers is context.visual and context.visual.accum:
        _accumulate(context, "clear", values[GL.ACCUM_CLEAR_VALUE])
    elif context.is_full:
        context.flush(whole=False)


@command()
def glAccum(context: Context, op: int, value: float) -> None:
    operation = look_up(op, _ACCUMULATIONS)
    if not _has_accumulation(context) or context.values[READ]:
        raise bad_operation("only a window has an accumulation buffer, and only if it asks, as with GLUT_ACCUM")
    if context.interceptor is None:
        _accumulate(context, operation, value)


def _accumulate(context: Context, operation: Any, value: Any) -> None:
    from ...gpu.passes.accumulation import accumulate

    context.flush()
    for buffer in context.color_buffers(GL.DRAW_BUFFER if operation == "return" else GL.READ_BUFFER):
        accumulate(context.target, operation, value, buffer, scissor_of(context), color_mask(context))


@command(listed=False)
def glFlush(context: Context) -> None:
    is_unseen = context.color_buffers() == ("back",) and not (context.values[DRAWN] or context.is_shared)
    if is_unseen and not context.tracer and context.chunks.may_wait():
        context.end_draw()
    else:
        flush(context)


@command("glFinish", listed=False)
def flush(context: Context) -> None:
    # Nothing can be seen of a back buffer yet, so gathered draws may go on waiting.
    context.flush(whole="front" in context.color_buffers())
    if context.on_flush is not None:
        context.on_flush()
