"""The context of the `gl_context` fixture, which follows the code under test into a window of its own."""

import contextlib
from collections.abc import Iterator
from typing import Any

from ..explain.hints.offscreen import offscreen
from ..frame import Frame, no_depth
from ..hosts.session import Options, session
from ..hosts.stage import Stage
from ..opengl.context.current import current
from ..opengl.offscreen import OffscreenContext


class FollowingContext:
    """An offscreen context, except that `capture` shows the window that the test has opened, if there is one."""

    def __init__(self, own: OffscreenContext) -> None:
        self._own, self._older = own, list(session.stages)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._own, name)

    def __enter__(self) -> "FollowingContext":
        self._own.__enter__()
        return self

    def __exit__(self, *details: Any) -> None:
        self._own.__exit__(*details)

    def new_windows(self) -> list[Stage]:
        return [stage for stage in session.stages if stage not in self._older]

    def capture(self) -> Frame:
        if current.chosen() is self._own._context:
            return self._own.capture()
        current.context.flush()
        for stage in self.new_windows():
            stage.present_front()
        if (pixels := session.last_picture()) is not None:
            last = session.last_stage
            has_depth = last is not None and last.context.has_buffers and last.context.size == pixels.shape[1::-1]
            return Frame(pixels, last.context.capture().depth if last and has_depth else no_depth)
        windows = self.new_windows()  # the test may call a drawing function, and leave out the swap
        return windows[-1].context.capture() if windows else self._own.capture()


@contextlib.contextmanager
def following_context(*size: int, **look: Any) -> Iterator[FollowingContext]:
    """Windows that are opened inside the block are headless, and those of GLUT and pygame are closed after it."""
    with offscreen(*size, **look) as own:
        context, was_headless = FollowingContext(own), session.headless
        options, session.options = session.options, Options(look=own._context.look)
        session.headless = session.keeps_pictures = True
        session.forget_picture()
        try:
            yield context
        finally:
            session.options, session.headless, session.keeps_pictures = options, was_headless, bool(options.capture)
            for stage in context.new_windows():
                stage.dismiss()
            session.forget_picture()
