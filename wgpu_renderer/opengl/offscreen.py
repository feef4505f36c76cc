"""A GL context with no window."""

from types import TracebackType
from typing import Any

from ..errors import RendererError
from ..frame import Frame
from ..limits import check_picture_size
from ..state.look import Look
from .chapters import Context, Visual
from .context.current import current


class OffscreenContext:
    """GL calls go to this inside `with`. At the end of the block it is closed, and the context before it is back."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._before: Context | None = None

    def __enter__(self) -> "OffscreenContext":
        self._before = current.chosen()
        self.make_current()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        self.close()
        if self._before is not None:
            self._before.make_current()

    def make_current(self) -> None:
        """Send this thread's GL calls here, without a `with` block."""
        self._open().make_current()

    def capture(self) -> Frame:
        """The picture as it is now."""
        return self._open().capture()

    @property
    def hints(self) -> list[Any]:
        """The mistakes that were found, if `offscreen` was asked to look for them."""
        raise RendererError("this context has no hints: make it with offscreen(width, height, hints=True)")

    def close(self) -> None:
        """Free the buffers, textures and lists."""
        self._context.close()

    def _open(self) -> Context:
        if not self._context.has_buffers:
            raise RendererError("this context has been closed")
        return self._context


def offscreen_context() -> Context | None:
    """The thread's context, if it is an offscreen one. A display callback that is tested in it may end in a swap."""
    context = current.chosen()
    return context if type(context) is Context and context.has_buffers else None


def new_context(width: int, height: int, look: Look) -> Context:
    """For the public `offscreen`, which is in explain/hints/offscreen.py."""
    check_picture_size(width, height)
    look = look.checked()
    return Context((width, height), Visual(samples=look.samples or 1), look._replace(samples=None))
