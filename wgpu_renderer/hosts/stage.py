"""The GL side of a program's window, whichever toolkit made it."""

import sys
import threading
import time
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ..opengl.chapters import Context, Visual
from .clock import FRAME_SECONDS
from .session import session

if TYPE_CHECKING:
    from ..gpu.presenting import Picture


def gl_version(visual: Visual) -> tuple[int, int]:
    """What a context has, if it asked for this."""
    return (3, 3) if visual.version >= (3, 0) else (2, 1)


class _WatchedContext(Context):
    has_news = False  # something was drawn on the front buffer since it was last presented

    def flush(self, whole: bool = True) -> None:
        if self.has_drawing:
            self.has_news = self.has_news or "front" in self.color_buffers()
            session.note_drawing()
        super().flush(whole)


class Stage:
    """A context, and presenting from it. Each toolkit's subclass says how a picture gets to the screen."""

    def __init__(self, size: tuple[int, int], visual: Visual, share: "Stage | None" = None) -> None:
        self.context: _WatchedContext = _WatchedContext(
            size, visual, session.options.look, share.context if share else None
        )
        self.context.on_flush = self.present_front
        self.visible = True
        self.period = 0.0  # the least time from one swap to the next on a screen
        self.lock = threading.RLock()  # held while showing, which another thread may do
        self._just_flushed = False
        self._swap_due = self._show_due = 0.0
        self.is_stale = False  # the screen has yet to get the front buffer
        session.stages.append(self)

    @property
    def root(self) -> "Stage":
        """The window that this one lies in, or itself."""
        return self

    @property
    def on_screen(self) -> bool:
        return False

    def show(self) -> None:
        """Put the front buffer on the screen."""

    def pixels(self) -> NDArray[np.uint8]:
        """What the window shows: opaque RGBA, top row first."""
        pixels = self.context.target.read_color(buffer="front", top_first=True)
        pixels[..., 3] = 255
        return pixels

    def part_at(self, point: tuple[int, int]) -> tuple["Stage", tuple[int, int]]:
        """The stage whose buffers have a point of `pixels`, and where it is in them."""
        return self, point

    def picture(self) -> "Picture":
        return self.context.target

    def make_current(self) -> None:
        self.context.make_current()
        session.clock.follow_this_thread()

    def swap(self) -> None:
        self.context.flush()
        repeats_flush = self._just_flushed and not self.context.has_news and not self.context.visual.double
        self._just_flushed = False
        if repeats_flush:
            return
        session.before_present(self)
        self.context.swap()
        self.context.has_news = False
        self.refresh()
        session.after_present(self)
        self._pace()

    def present_front(self) -> None:
        """Present what was drawn straight on the front buffer, if anything was."""
        if self.context.has_news:
            session.before_present(self)
            self.context.has_news, self._just_flushed = False, True
            self.refresh_soon()
            session.after_present(self)

    def refresh(self) -> None:
        root = self.root
        with root.lock:
            root.is_stale = False
            if root.on_screen and root.context.has_buffers:
                root.show()
                root._show_due = time.monotonic() + FRAME_SECONDS

    def refresh_soon(self) -> None:
        """Programs flush after each point that they plot, and a screen cannot follow that."""
        root = self.root
        wait = root._show_due - time.monotonic()
        if wait <= 0:
            self.refresh()
        elif not root.is_stale:
            root.is_stale = True
            root.refresh_later(wait)

    def refresh_if_late(self) -> None:
        if self.is_stale and time.monotonic() >= self._show_due:
            self.refresh()

    def refresh_later(self, seconds: float) -> None:
        """On a thread, since the program may sleep or block before it calls again.

        On macOS only the main thread may touch a window, so there it waits for the program's next look at events.
        """
        if sys.platform == "darwin":
            return
        timer = threading.Timer(seconds, self.refresh)
        timer.name = "wgpu-renderer late frame"
        timer.start()

    def _pace(self) -> None:
        """Old programs move a step a frame, and count on the screen to hold them back."""
        if self.root.on_screen and not session.clock.counts_frames:
            now = time.monotonic()
            time.sleep(max(self._swap_due - now, 0.0))
            self._swap_due = max(self._swap_due, now - self.period) + self.period

    def resize(self, size: tuple[int, int]) -> None:
        if size != self.context.size:
            session.keep_picture(self)
            with self.root.lock:
                self.context.resize(*size)

    def dismiss(self) -> None:
        """Close a window that a test has left open, unless it belongs to an object of the toolkit's."""

    def close(self) -> None:
        session.keep_picture(self)
        session.stages.remove(self)
        with self.root.lock:
            self.context.close()


def paste(pixels: NDArray[np.uint8], part: NDArray[np.uint8], place: tuple[int, int]) -> None:
    """Whatever of `part` fits."""
    x, y = place
    part = part[max(-y, 0) :, max(-x, 0) :]
    room = pixels[max(y, 0) :, max(x, 0) :][: part.shape[0], : part.shape[1]]
    room[...] = part[: room.shape[0], : room.shape[1]]
