"""`offscreen` as users get it: with hints, if they ask."""

import sys

from ...frame import Frame
from ...opengl.chapters import Context
from ...opengl.offscreen import OffscreenContext, new_context
from ...state.look import LightingModel, Look, Shading, Transparency
from .hint import Hint


class HintedContext(OffscreenContext):
    """Prints each hint on standard error, and keeps it. Each `capture` ends a frame."""

    def __init__(self, context: Context) -> None:
        from .. import tracing
        from .adviser import Adviser

        super().__init__(context)
        self._hints: list[Hint] = []
        self._adviser = Adviser(self._tell)
        tracing.watch(self._adviser, context)

    def _tell(self, hint: Hint) -> None:
        self._hints.append(hint)
        print(hint, file=sys.stderr)

    @property
    def hints(self) -> list[Hint]:
        """For all that was drawn so far, which is taken to be whole frames. It can be read after closing too."""
        if self._context.has_buffers:
            self._adviser.finish(self._context)
        return list(self._hints)

    def capture(self) -> Frame:
        frame = super().capture()
        self._adviser.end_frame(self._context)
        return frame

    def close(self) -> None:
        from .. import tracing

        try:
            super().close()
        finally:
            tracing.unwatch(self._adviser)


def offscreen(
    width: int,
    height: int,
    *,
    samples: int = 1,
    shading: Shading | None = None,
    lighting: LightingModel | None = None,
    transparency: Transparency | None = None,
    hints: bool = False,
    history: bool = False,
) -> OffscreenContext:
    """A double-buffered RGBA context with depth, stencil and accumulation buffers.

    The keywords are those of `run`, but `samples=4` is a multisampled window's: it smooths all that is drawn.
    With `hints`, mistakes are named on standard error and in the context's list `hints`.
    With `history`, the context keeps its latest frame's draws for `pixel_history`.
    """
    context = new_context(width, height, Look(shading, lighting, samples, transparency))
    if history:
        from ..history.programs import ContextLog

        ContextLog(context)
    return HintedContext(context) if hints else OffscreenContext(context)
