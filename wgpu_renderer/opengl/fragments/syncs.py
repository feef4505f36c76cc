"""Sync objects (OpenGL 3.3, section 5.3).

A program sees results only by reading them, and every read waits for all that came before. So a fence can count as
signalled from the start.
"""

from typing import Any

import numpy as np

from ..base.arguments import address_of, answer, fill
from ..base.enums import GL
from ..base.errors import bad_value, look_up, one_of
from ..base.variables import computed
from ..context.context import Context
from ..context.registry import command

_PROPERTIES = {
    GL.OBJECT_TYPE: GL.SYNC_FENCE, GL.SYNC_STATUS: GL.SIGNALED, GL.SYNC_CONDITION: GL.SYNC_GPU_COMMANDS_COMPLETE,
    GL.SYNC_FLAGS: 0,
}  # fmt: skip

computed(GL.MAX_SERVER_WAIT_TIMEOUT, 0)


class Syncs:
    def __init__(self) -> None:
        self.names: set[int] = set()
        self.last_name = 0


def _checked(context: Context, sync: Any) -> int:
    if not glIsSync(context, sync):
        raise bad_value(f"{sync!r:.40} is not a sync object")
    return address_of(sync) or 0


@command(listed=False)
def glFenceSync(context: Context, condition: int, flags: int) -> int:
    one_of(condition, (GL.SYNC_GPU_COMMANDS_COMPLETE,))
    if flags:
        raise bad_value("the flags must be 0")
    context.flush()  # a sharing context may wait for this fence, and then read what was drawn
    syncs = context.shared(Syncs)
    syncs.last_name += 1
    syncs.names.add(syncs.last_name)
    return syncs.last_name


@command(listed=False)
def glIsSync(context: Context, sync: Any) -> int:
    return int(address_of(sync) in context.shared(Syncs).names)


@command(listed=False)
def glDeleteSync(context: Context, sync: Any) -> None:
    if address_of(sync) != 0:
        context.shared(Syncs).names.remove(_checked(context, sync))


@command(listed=False)
def glClientWaitSync(context: Context, sync: Any, flags: int, timeout: Any) -> int:
    _checked(context, sync)
    if flags & ~GL.SYNC_FLUSH_COMMANDS_BIT:
        raise bad_value("the only flag is GL_SYNC_FLUSH_COMMANDS_BIT")
    return GL.ALREADY_SIGNALED


@command(listed=False)
def glWaitSync(context: Context, sync: Any, flags: int, timeout: Any) -> None:
    _checked(context, sync)
    if flags:
        raise bad_value("the flags must be 0")


@command(listed=False)
def glGetSynciv(context: Context, sync: Any, pname: int, count: int, length: Any = None, values: Any = None) -> Any:
    """Returns the length and the values."""
    _checked(context, sync)
    if count < 0:
        raise bad_value("the count is negative")
    found = np.array([look_up(pname, _PROPERTIES)][:count], np.int32)
    if values is not None:
        fill(values, found)
    return answer(len(found), np.int32, length), answer(found, np.int32) if values is None else values
