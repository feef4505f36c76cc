"""The calls of GL_KHR_debug (OpenGL 4.3, chapter 20), which programs make in case there is something to hear.

A context that is not a debug context need not report anything, and ours never is one: errors are raised, with their
cause, at the call that made them.
"""

from typing import Any

from ..base.enums import GL
from ..base.errors import Fault
from ..base.variables import computed, declare, switch
from .context import Context
from .registry import command

_MOST_GROUPS = 64

switch(GL.DEBUG_OUTPUT, 0)
switch(GL.DEBUG_OUTPUT_SYNCHRONOUS, 0)
declare(GL.DEBUG_GROUP_STACK_DEPTH, 1)
computed(GL.MAX_DEBUG_GROUP_STACK_DEPTH, _MOST_GROUPS)
computed(GL.DEBUG_LOGGED_MESSAGES, 0)


@command(listed=False)
def glDebugMessageCallback(context: Context, callback: Any, userParam: Any) -> None:
    """There are no messages, so the callback is never called."""


@command(listed=False)
def glDebugMessageControl(
    context: Context, source: int, type: int, severity: int, count: int, ids: Any, enabled: bool
) -> None:
    """There are no messages to choose from."""


@command(listed=False)
def glDebugMessageInsert(
    context: Context, source: int, type: int, id: int, severity: int, length: int, buf: Any
) -> None:
    """The program's own messages are not reported either."""


@command(listed=False)
def glObjectLabel(context: Context, identifier: int, name: int, length: int, label: Any) -> None:
    """Labels are for messages and for debuggers, and there are neither."""


@command(listed=False)
def glPushDebugGroup(context: Context, source: int, id: int, length: int, message: Any) -> None:
    if (depth := context.values[GL.DEBUG_GROUP_STACK_DEPTH]) == _MOST_GROUPS:
        raise Fault(GL.STACK_OVERFLOW, f"the stack holds {_MOST_GROUPS} groups; is a pop missing?")
    context.set(GL.DEBUG_GROUP_STACK_DEPTH, depth + 1)


@command(listed=False)
def glPopDebugGroup(context: Context) -> None:
    if (depth := context.values[GL.DEBUG_GROUP_STACK_DEPTH]) == 1:
        raise Fault(GL.STACK_UNDERFLOW, "no group was pushed")
    context.set(GL.DEBUG_GROUP_STACK_DEPTH, depth - 1)
