"""glPushAttrib and glPushClientAttrib (OpenGL 1.5, section 6.1.14), from the table of variables."""

import functools
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from ..base.enums import GL
from ..base.errors import Fault
from ..base.variables import BEFORE_SWITCH, SAVERS, VARIABLES, Key, Saver, computed, declare, saved
from ..recording.recorder import ATTRIBUTE_DEPTH
from .context import Context
from .registry import command

_DEPTHS = {"groups": GL.ATTRIB_STACK_DEPTH, "client_groups": GL.CLIENT_ATTRIB_STACK_DEPTH}


class _Entry(NamedTuple):
    mask: int
    values: tuple[Any, ...]
    others: tuple[Any, ...]  # from the savers


class _Members(NamedTuple):
    keys: tuple[Key, ...]
    values_in: Callable[[Any], tuple[Any, ...]]
    watched: dict[Key, int]  # the places of the keys whose change needs more than a new value
    savers: list[Saver]


for _depth in _DEPTHS.values():
    declare(_depth, 0)
    for _level in range(ATTRIBUTE_DEPTH):
        declare((_depth, _level), None)
computed(GL.MAX_ATTRIB_STACK_DEPTH, ATTRIBUTE_DEPTH)
computed(GL.MAX_CLIENT_ATTRIB_STACK_DEPTH, ATTRIBUTE_DEPTH)


def saved_from_stream(groups: int, tags: range, before: Callable[[Context], None] | None = None) -> None:
    """Current values that glPushAttrib keeps."""

    def save(context: Context) -> int:
        if before:
            before(context)
        row: int = 1 + context.values[GL.ATTRIB_STACK_DEPTH]
        context.save_current(row)
        return row

    saved(groups, save, lambda context, row: context.recall_current(row, tags.start, tags.start, len(tags)))


@functools.lru_cache(maxsize=64)
def _members(side: str, mask: int) -> _Members:
    keys = tuple(key for key, variable in VARIABLES.items() if getattr(variable, side) & mask)
    values_in = operator.itemgetter(*keys) if len(keys) > 1 else lambda values: tuple(values[key] for key in keys)
    watched = {key: place for place, key in enumerate(keys) if key in BEFORE_SWITCH or key == GL.DRAW_BUFFER}
    return _Members(keys, values_in, watched, [saver for saver in SAVERS if getattr(saver, side) & mask])


def _push(context: Context, side: str, mask: int) -> None:
    depth = context.values[_DEPTHS[side]]
    if depth >= ATTRIBUTE_DEPTH:
        raise Fault(GL.STACK_OVERFLOW, f"the stack holds {ATTRIBUTE_DEPTH} entries; is a pop missing?")
    members = _members(side, mask)
    others = tuple([saver.save(context) for saver in members.savers])
    context.set((_DEPTHS[side], depth), _Entry(mask, members.values_in(context.values), others))
    context.set(_DEPTHS[side], depth + 1)


def _pop(context: Context, side: str) -> None:
    depth = context.values[_DEPTHS[side]] - 1
    if depth < 0:
        raise Fault(GL.STACK_UNDERFLOW, "nothing was pushed")
    entry: _Entry = context.values[_DEPTHS[side], depth]
    members = _members(side, entry.mask)
    for key, place in members.watched.items():
        if context.values[key] != entry.values[place]:
            context.flush() if key == GL.DRAW_BUFFER else BEFORE_SWITCH[key](context, entry.values[place])
    context.set_all(members.keys, entry.values)
    context.set((_DEPTHS[side], depth), None)
    context.set(_DEPTHS[side], depth)
    for saver, value in zip(members.savers, entry.others):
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
