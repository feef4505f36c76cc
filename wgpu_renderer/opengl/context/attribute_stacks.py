"""glPushAttrib and glPushClientAttrib (OpenGL 1.5, section 6.1.14), from the table of variables."""

import functools
from typing import Any, NamedTuple

from ..base.enums import GL
from ..base.errors import Fault
from ..base.variables import BEFORE_SWITCH, SAVERS, VARIABLES, Key, Saver, computed
from .context import Context
from .registry import command

_DEPTH = 16


class _Entry(NamedTuple):
    values: dict[Key, Any]
    others: list[tuple[Saver, Any]]


class _Stacks:
    def __init__(self) -> None:
        self.groups: list[_Entry] = []
        self.client_groups: list[_Entry] = []


computed(GL.ATTRIB_STACK_DEPTH, lambda context: len(context.own(_Stacks).groups))
computed(GL.CLIENT_ATTRIB_STACK_DEPTH, lambda context: len(context.own(_Stacks).client_groups))
computed(GL.MAX_ATTRIB_STACK_DEPTH, _DEPTH)
computed(GL.MAX_CLIENT_ATTRIB_STACK_DEPTH, _DEPTH)


@functools.lru_cache(maxsize=64)
def _members(side: str, mask: int) -> tuple[list[Key], list[Saver]]:
    keys = [key for key, variable in VARIABLES.items() if getattr(variable, side) & mask]
    return keys, [saver for saver in SAVERS if getattr(saver, side) & mask]


def _push(context: Context, side: str, mask: int) -> None:
    stack = getattr(context.own(_Stacks), side)
    if len(stack) >= _DEPTH:
        raise Fault(GL.STACK_OVERFLOW, f"the stack holds {_DEPTH} entries; is a pop missing?")
    keys, savers = _members(side, mask)
    others = [(saver, saver.save(context)) for saver in savers]
    stack.append(_Entry({key: context.values[key] for key in keys}, others))


def _pop(context: Context, side: str) -> None:
    stack = getattr(context.own(_Stacks), side)
    if not stack:
        raise Fault(GL.STACK_UNDERFLOW, "nothing was pushed")
    entry, values = stack.pop(), context.values
    changed = {key: value for key, value in entry.values.items() if values[key] is not value}
    if GL.DRAW_BUFFER in changed:
        context.flush()
    for key in changed.keys() & BEFORE_SWITCH.keys():
        BEFORE_SWITCH[key](context, changed[key])
    for key, value in changed.items():
        context.set(key, value)
    for saver, value in entry.others:
        saver.restore(context, value)


@command()
def glPushAttrib(context: Context, mask: int) -> None:
    _push(context, "groups", mask)


@command()
def glPopAttrib(context: Context) -> None:
    _pop(context, "groups")


@command(listed=False)
def glPushClientAttrib(context: Context, mask: int) -> None:
    _push(context, "client_groups", mask)


@command(listed=False)
def glPopClientAttrib(context: Context) -> None:
    _pop(context, "client_groups")
