"""Buffers and contexts as separate things, as Qt, wx and EGL have them: any context can draw on any pane."""

import weakref
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..opengl.base.enums import GL
from ..opengl.chapters import Context, Visual
from ..opengl.context.current import current
from .clock import FRAME_SECONDS
from .main_loop import MainLoop
from .session import session
from .stage import Stage, paste

Pair = tuple[int, int]


class Place(NamedTuple):
    """Where a pane is: its top-level window, and its top left corner there in pixels."""

    window: Hashable
    x: int
    y: int


class Pane(Stage):
    """The buffers of a GL widget or surface. A toolkit's subclass gives `show` and `place`.

    Its own context only owns the buffers. The program draws with a `MovableContext`.
    """

    def __init__(self, size: Pair, visual: Visual, loop: MainLoop | None = None) -> None:
        """With no `loop`, the pane is in no window, and a frame does not wait for it."""
        super().__init__(size, visual)
        self.loop, self.visible, self.period = loop, loop is not None, FRAME_SECONDS
        self.users: weakref.WeakSet[MovableContext] = weakref.WeakSet()
        self._place: Place | None = None  # when it last presented
        self._neighbours: list[Pane] = [self]
        if loop is not None:
            loop.note_pane()

    def place(self) -> Place:
        return Place(id(self), 0, 0)

    @property
    def is_open(self) -> bool:
        return self.context.has_buffers

    @property
    def on_screen(self) -> bool:
        return self.loop is not None and not session.headless

    def own_pixels(self) -> NDArray[np.uint8]:
        """The front buffer: opaque RGBA, top row first."""
        return super().pixels()

    def _layout(self) -> list[tuple["Pane", Pair]]:
        """The panes of its window, each with its corner in the picture of them all."""
        places = {each: each._place for each in self._neighbours if each.is_open and each._place}
        left = min((place.x for place in places.values()), default=0)
        top = min((place.y for place in places.values()), default=0)
        return [(pane, (place.x - left, place.y - top)) for pane, place in places.items()]

    def pixels(self) -> NDArray[np.uint8]:
        """With the other panes of its window, each in its place."""
        panes = self._layout()
        if len(panes) < 2:
            return self.own_pixels()
        width, height = np.max([np.add(corner, pane.context.size) for pane, corner in panes], axis=0)
        pixels = np.full((height, width, 4), (0, 0, 0, 255), np.uint8)
        for pane, corner in panes:
            paste(pixels, pane.own_pixels(), corner)
        return pixels

    def part_at(self, point: Pair) -> tuple[Stage, Pair]:
        for pane, (left, top) in reversed(self._layout()):
            local = point[0] - left, point[1] - top
            if all(0 <= place < side for place, side in zip(local, pane.context.size)):
                return pane, local
        return self, point

    def swap(self) -> None:
        self._present(swapping=True)

    def present_front(self) -> None:
        if self.context.has_news:
            self._present(swapping=False)

    def _present(self, swapping: bool) -> None:
        if not self.is_open or (self.loop is not None and self.loop.is_ending):
            return
        self.flush_users()
        here = self._place = self.place()
        panes = (each for each in session.stages if isinstance(each, Pane) and (each.visible or each is self))
        self._neighbours = [each for each in panes if each._place and each._place.window == here.window]
        present = super().swap if swapping else super().present_front
        if self.loop is None:
            present()
        else:
            self.loop.present(present)

    def refresh_later(self, seconds: float) -> None:
        """A toolkit may be called from its own thread only."""
        if self.loop is not None:
            self.loop.call_later(seconds, self.refresh)

    def flush_users(self) -> None:
        for user in list(self.users):
            user.flush()

    def resize(self, size: Pair) -> None:
        size = max(size[0], 1), max(size[1], 1)
        if size != self.context.size and self.is_open:
            self.flush_users()
            self._keep_picture()
            super().resize(size)
            for user in list(self.users):
                user.attach(self)

    def _keep_picture(self) -> None:
        for pane in session.stages:
            if isinstance(pane, Pane) and self in pane._neighbours:
                session.keep_picture(pane)

    def close(self) -> None:
        if self in session.stages:
            self._keep_picture()
            for user in list(self.users):
                user.attach(None)
            super().close()


class MovableContext(Context):
    """A context with no buffers of its own."""

    def __init__(self, visual: Visual, share: Context | None = None) -> None:
        super().__init__(None, visual, session.options.look, share)
        self.pane: Pane | None = None
        self._has_viewport = False

    def use(self, pane: Pane, sets_viewport: bool = True) -> None:
        """Become the thread's context, and draw on `pane`. The first pane gives the viewport its size."""
        if (before := current.chosen()) is not self and isinstance(before, MovableContext):
            before.flush()  # it may have drawn on the same pane, or on a shared texture
        if pane is not self.pane:
            self.attach(pane)
        if sets_viewport and not self._has_viewport:
            self._has_viewport = True
            self.cover_pane()
        self.make_current()
        session.clock.follow_this_thread()

    def attach(self, pane: Pane | None) -> None:
        if self.pane is not None:
            self.flush()
            self.pane.users.discard(self)
        self.pane, self._target, self.on_flush = pane, None, None
        if pane is None:
            return
        pane.users.add(self)
        owner, was_double = pane.context, self.visual.double
        self._target, self.size, self.on_flush = owner.target, owner.size, pane.present_front
        self.visual = owner.visual._replace(version=self.visual.version, core=self.visual.core)
        if self.visual.double != was_double:
            for name in (GL.DRAW_BUFFER, GL.READ_BUFFER):
                self.set(name, GL.BACK if self.visual.double else GL.FRONT)

    def cover_pane(self) -> None:
        """Make the viewport and the scissor box those of a new context."""
        for name in (GL.VIEWPORT, GL.SCISSOR_BOX):
            self.set(name, (0, 0, *self.size))

    def flush(self, whole: bool = True) -> None:
        if self.has_drawing:
            if self.pane is not None and "front" in self.color_buffers():
                self.pane.context.has_news = True
            session.note_drawing()
        super().flush(whole)

    def close(self) -> None:
        self.attach(None)
        super().close()
