"""Blending and the colour mask, which each draw buffer can have for itself (OpenGL 3.3, sections 4.1.7 and 4.2.2)."""

from typing import Any

from ...limits import MAX_COLOR_ATTACHMENTS
from ..base.enums import GL
from ..base.errors import bad_value, one_of
from ..base.variables import BEFORE_SWITCH, declare
from ..context.attached import DRAWN
from ..context.context import Context
from ..context.indexed_queries import indexed
from ..context.registry import command

# GL_BLEND and GL_COLOR_WRITEMASK are the first buffer's. These keys have every buffer's, or None while all are alike.
BLENDS, MASKS = (GL.BLEND, "per buffer"), (GL.COLOR_WRITEMASK, "per buffer")
declare(BLENDS, None, GL.COLOR_BUFFER_BIT | GL.ENABLE_BIT, "blending")
declare(MASKS, None, GL.COLOR_BUFFER_BIT, "blending")
BEFORE_SWITCH[GL.BLEND] = lambda context, on: context.set(BLENDS, None)


def of_each_buffer(context: Context, key: tuple[int, str]) -> tuple[Any, ...]:
    return context.values[key] or (context.values[key[0]],) * MAX_COLOR_ATTACHMENTS


def of_drawn_buffers(context: Context, key: tuple[int, str]) -> set[Any]:
    """The different values among the buffers that are drawn on."""
    values, attached = context.values[key], context.values[DRAWN]
    if values and attached and attached.colors:
        return {values[place] for place, _ in attached.colors}
    return {context.values[key[0]]}


def _checked(index: int) -> int:
    if not 0 <= index < MAX_COLOR_ATTACHMENTS:
        raise bad_value(f"draw buffer {index} is not from 0 to {MAX_COLOR_ATTACHMENTS - 1}")
    return index


def _set(context: Context, key: tuple[int, str], index: int, value: Any) -> None:
    values = list(of_each_buffer(context, key))
    values[_checked(index)] = value
    context.set(key[0], values[0])
    context.set(key, tuple(values) if len(set(values)) > 1 else None)


@command()
def glEnablei(context: Context, target: int, index: int) -> None:
    one_of(target, (GL.BLEND,))
    _set(context, BLENDS, index, True)


@command()
def glDisablei(context: Context, target: int, index: int) -> None:
    one_of(target, (GL.BLEND,))
    _set(context, BLENDS, index, False)


@command(listed=False)
def glIsEnabledi(context: Context, target: int, index: int) -> int:
    one_of(target, (GL.BLEND,))
    return int(of_each_buffer(context, BLENDS)[_checked(index)])


@command()
def glColorMaski(context: Context, index: int, r: bool, g: bool, b: bool, a: bool) -> None:
    _set(context, MASKS, index, (r, g, b, a))


indexed(GL.BLEND, lambda context, index: of_each_buffer(context, BLENDS)[_checked(index)])
indexed(GL.COLOR_WRITEMASK, lambda context, index: of_each_buffer(context, MASKS)[_checked(index)])
