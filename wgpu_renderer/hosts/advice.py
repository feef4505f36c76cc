"""What `run` says about a program's mistakes: hints if they were asked for, or else that its picture is blank."""

import os
import sys
import threading
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import RendererError
from ..opengl.base.enums import GL
from ..opengl.context.current import current

if TYPE_CHECKING:
    from .stage import Stage

_PATIENCE_SECONDS = 1.0  # how long to wait for a frame that may show that all is well
_FIRST_FRAMES = 3


def _say(line: Any) -> None:
    print(line, file=sys.stderr, flush=True)


class Advice:
    """For a program that was not started by `run`. It says nothing."""

    def __init__(self, in_real_time: bool) -> None:
        self._in_real_time = in_real_time

    def drawing(self) -> None:
        """The current context is about to be flushed."""

    def presented(self, stage: "Stage") -> None:
        pass

    def displayed(self, stage: "Stage") -> None:
        """GLUT's display callback has returned."""

    def clicked(self, stage: "Stage", point: tuple[float, float]) -> None:
        """The user has Ctrl-clicked this point of the stage's own buffers. The program gets the click too."""

    def finish(self, has_failed: bool = False) -> None:
        """The program is over."""


class Hints(Advice):
    def __init__(self, in_real_time: bool) -> None:
        from ..explain import tracing
        from ..explain.hints.adviser import Adviser
        from ..explain.history.programs import Log

        super().__init__(in_real_time)
        self._adviser = Adviser(_say, _PATIENCE_SECONDS if in_real_time else None)
        self._log = Log()
        tracing.watch(self._adviser)
        tracing.watch(self._log)

    def clicked(self, stage: "Stage", point: tuple[float, float]) -> None:
        x, y = map(int, point)
        try:
            drawing = self._log.shown(stage.context)
            _say(drawing.history(x, y, drawing.stored(stage.context, x, y, "front")))
        except RendererError as error:
            _say(error)

    def displayed(self, stage: "Stage") -> None:
        self._adviser.displayed(stage.context)

    def finish(self, has_failed: bool = False) -> None:
        self._adviser.finish(has_failed=has_failed)


class BlankWatch(Advice):
    """Reads the first frames that have drawing in them. Two blank ones in a row, or the only one, get a line."""

    def __init__(self, in_real_time: bool) -> None:
        super().__init__(in_real_time)
        self._process = os.getpid()
        self._blanks: list[bool] = []
        self._background: tuple[float, ...] | None = None  # if something was drawn since the last frame
        self._is_unpresented = self._is_over = False
        self._timer: threading.Timer | None = None

    def drawing(self) -> None:
        if not self._is_over and current.context.waiting_states():
            self._background = current.context.values[GL.COLOR_CLEAR_VALUE]

    def presented(self, stage: "Stage") -> None:
        self._is_unpresented = False
        if self._is_over or self._background is None:
            return
        pixels, background, self._background = stage.root.pixels(), self._background, None
        words = np.ascontiguousarray(pixels).view(np.uint32)
        is_background = np.allclose(pixels[0, 0, :3] / 255, background[:3], atol=0.005) or not pixels[0, 0, :3].any()
        self._blanks.append(is_background and words.min() == words.max())
        if len(self._blanks) == _FIRST_FRAMES or (len(self._blanks) > 1 and not self._blanks[-1]):
            self._conclude()
        else:
            self._wait()

    def displayed(self, stage: "Stage") -> None:
        if not (self._is_over or self._blanks or self._is_unpresented) and _has_lost_drawing(stage):
            self._is_unpresented = True
            self._wait()

    def finish(self, has_failed: bool = False) -> None:
        if not has_failed and os.getpid() == self._process:
            self._conclude()

    def _wait(self) -> None:
        """A program may draw one frame, and then wait for its user."""
        if self._timer is not None:
            self._timer.cancel()
        if self._in_real_time and (self._is_unpresented or all(self._blanks)):
            self._timer = threading.Timer(2 * _PATIENCE_SECONDS, self._conclude)
            self._timer.name, self._timer.daemon = "wgpu-renderer blank frames", True
            self._timer.start()

    def _conclude(self) -> None:
        was_over, self._is_over = self._is_over, True
        if not was_over and (self._is_unpresented or (self._blanks and all(self._blanks[-2:]))):
            _say("note: the program draws, but its window is blank. `wgpu-renderer run --hints` may say why.")


def _has_lost_drawing(stage: "Stage") -> bool:
    return (
        stage.context.visual.double and "back" in stage.context.color_buffers() and bool(stage.context.waiting_states())
    )
