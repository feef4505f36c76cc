"""What a display list or a shape added to the stream, kept to be added again at the next equal call.

A replay holds until the draw state changes or the stream is flushed. See `Recorder.replays`.
"""

from collections.abc import Callable, Hashable
from typing import Any

from ..recording.stream import POP_ENTRY
from .context import Context


def record_for_replay(context: Context, key: Hashable, function: Callable[..., None], *arguments: Any) -> bool:
    """Call a function, and say whether its entries could be kept. It must clear `can_replay` if it does more."""
    start, height = len(context.stream), context.height
    context.can_replay = not (context.mode_bits or context.stale or context.stack)
    function(*arguments)
    if not context.can_replay or context.fault or context.mode_bits or context.height != height:
        return False
    entries = bytes(context.stream[start:])
    # At another height, its pushes and pops might overflow the stack or find it empty.
    context.replays[key] = entries, height if POP_ENTRY in entries else None
    return True


def replay(context: Context, key: Hashable) -> bool:
    """Whether there was one to add."""
    found = context.replays.get(key)
    if found is None or context.mode_bits or context.stale or context.fault or len(context.stream) > context.full_at:
        return False
    if found[1] is not None and found[1] != context.height:
        return False
    context.stream += found[0]
    return True
