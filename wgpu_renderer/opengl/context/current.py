"""Which context a thread's GL calls go to."""

import threading
from typing import TYPE_CHECKING

from ..recording import compiled

if TYPE_CHECKING:
    from .context import Context

_chosen = threading.local()
_lock = threading.Lock()


class Current:
    """`context` falls back on one with no buffers, since programs make GL calls before they have a window.

    Asking which thread this is would be a third of a vertex's cost. So while only one thread has ever made a context
    current, `context` is a plain attribute, which is the same for all threads.
    """

    __slots__ = ("context", "fallback", "only_thread")
    context: "Context"
    fallback: "Context"

    def __init__(self) -> None:
        self.only_thread: threading.Thread | None = None

    def chosen(self) -> "Context | None":
        """The context that this thread made current."""
        return getattr(_chosen, "context", None)

    def choose(self, context: "Context | None") -> None:
        if context is not None and context.is_shared:  # its kept draw states hold uniforms that another may have set
            context.touch("uniforms")
        _chosen.context = context
        with _lock:
            if context is not None:
                self.only_thread = self.only_thread or threading.current_thread()
            if type(self) is Current and self.only_thread is threading.current_thread():
                self.context = context or self.fallback
            elif type(self) is Current and context is not None:
                self.__class__ = _CurrentByThread
            if compiled.module:
                compiled.module.set_only_context(self.context if type(self) is Current else None)


class _CurrentByThread(Current):
    __slots__ = ()

    @property
    def context(self) -> "Context":  # type: ignore[override]
        return getattr(_chosen, "context", None) or self.fallback


current = Current()
