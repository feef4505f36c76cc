"""What all toolkits share while a program runs: the options of `run`, the clock, and counting frames to the end."""

import atexit
import contextlib
import os
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

import numpy as np

from ..errors import DeviceError, RendererError, RendererWarning
from ..state.look import Look
from .advice import Advice, BlankWatch, Hints
from .clock import Clock, FrameClock
from .keys import Key, Typist, parse_keys

if TYPE_CHECKING:
    from .stage import Stage

# A headless program has stopped drawing once it has had this many turns, and this much time, without a frame.
QUIET_TURNS = 20
QUIET_REAL_SECONDS = 5.0
QUIET_CLOCK_SECONDS = 60.0
# With a capture and no frame limit, it also ends when its picture has stayed the same for this long.
STILL_FRAMES = 60
STILL_SECONDS = 2.0

_NOT_QUIET = (-1, 0, 0.0, 0.0)
_PROCESS = os.getpid()
_OPAQUE = np.array([0, 0, 0, 255], np.uint8)
_TURN_SECONDS = 0.004  # on the frame clock, for a turn that presents nothing


class Options(NamedTuple):
    headless: bool = False
    frames: int | None = None
    capture: str | None = None
    keys: str = ""
    look: Look = Look()
    hints: bool = False
    capture_all: str | None = None  # a folder


class Finished(SystemExit):
    """Unwinds a program that has presented its last frame."""


class Session:
    """A frame is over when each open window has presented, one presents again, or the program looks for events."""

    def __init__(self) -> None:
        self.start(None)

    def start(self, options: Options | None) -> None:
        """None is for a program that was not started by `run`."""
        self.is_library = options is None
        self.options = options = options or Options()
        self.headless = options.headless
        self.clock = FrameClock() if options.frames else Clock()
        self.typist = Typist(parse_keys(options.keys), options.frames)
        self.stages: list[Stage] = []
        kind = Advice if self.is_library else Hints if options.hints else BlankWatch
        self.advice = kind(in_real_time=not options.frames)
        self.keeps_pictures = bool(options.capture or options.capture_all)
        self.frame = 0
        self.finished = self.captured = False
        self.last_stage: Stage | None = None  # the one that presented last
        self._presenter = 0  # its process
        self._presented: set[Stage] = set()
        self._kept: Any = None
        self._still: tuple[bytes, int, float] = (b"", 0, 0.0)  # a picture, and the frame and time when it appeared
        self._quiet = _NOT_QUIET  # a frame; turns, real and clock time since

    @property
    def is_unattended(self) -> bool:
        """Whether to end the program when it would wait for a user."""
        return self.headless or self.clock.counts_frames

    def do_without_display(self, error: DeviceError) -> None:
        """`run` has an option for this, so there it is an error."""
        if not self.is_library:
            raise error from None
        warnings.warn(f"{error}. Going on with no window", RendererWarning, stacklevel=2)
        self.headless = True

    def before_present(self, stage: "Stage") -> None:
        if self.finished:  # the program has caught Finished
            leave_now(0)
        if stage in self._presented:
            self.end_frame()

    def after_present(self, stage: "Stage") -> None:
        self.last_stage, self._kept, self._presenter = stage, None, os.getpid()
        self._presented.add(stage)
        self.advice.presented(stage)
        if all(each in self._presented for each in self.stages if each.visible):
            self.end_frame()

    def present_plain(self, size: tuple[int, int], read: Callable[[], bytes]) -> None:
        """Count a frame that was not drawn with GL. `read` gives four bytes for each pixel."""
        if self.finished:
            leave_now(0)
        if self.keeps_pictures:
            self._kept = np.frombuffer(read(), np.uint8).reshape(size[1], size[0], 4) | _OPAQUE
        self.last_stage, self._presenter = None, os.getpid()
        self._count_frame()

    def end_frame(self) -> None:
        """Count a frame, if any window has presented since the last."""
        if self._presented:
            self._presented.clear()
            self._count_frame()

    def _count_frame(self) -> None:
        self.frame += 1
        if self.options.capture_all:
            with _ending_on_error():
                self._save(os.path.join(self.options.capture_all, f"frame-{self.frame:04}.png"))
        self.clock.end_frame()
        if self.frame == self.options.frames:
            self.finish()
        if self._is_still():
            self.report_quiet()
            self.finish()

    def _is_still(self) -> bool:
        if not (self.headless and self.options.capture) or self.options.frames or self.typist.busy:
            return False
        picture, frame, since = self._still
        if (latest := self.last_picture().tobytes()) != picture:
            self._still = latest, self.frame, time.monotonic()
            return False
        return self.frame - frame >= STILL_FRAMES and time.monotonic() - since >= STILL_SECONDS

    def strokes(self, at_once: bool = False) -> list[tuple[Key, bool]]:
        """For a host whose program is looking for events: the keys of `--keys` that go down or up now."""
        if self.finished:
            leave_now(0)
        for stage in self.stages:
            stage.refresh_if_late()
        self.end_frame()
        return self.typist.strokes(self.frame, at_once)

    def note_drawing(self) -> None:
        """A program may read its pictures back and never present one. Without a frame limit, that is work too."""
        self.advice.drawing()
        if not self.options.frames:
            self._quiet = _NOT_QUIET

    def has_gone_quiet(self) -> bool:
        """Count a turn of the program's loop, and say whether an unattended program seems to have stopped drawing."""
        frame, turns, real, clock = self._quiet
        if frame != self.frame or self.typist.busy:
            self._quiet = self.frame, 0, time.monotonic(), self.clock.now()
            return False
        self._quiet = frame, turns + 1, real, clock
        if self.clock.counts_frames and turns >= QUIET_TURNS:
            self.clock.sleep(_TURN_SECONDS)
        long = time.monotonic() - real > QUIET_REAL_SECONDS or self.clock.now() - clock > QUIET_CLOCK_SECONDS
        return self.is_unattended and turns >= QUIET_TURNS and long

    def poll(self) -> None:
        """For a program with a loop of its own, each time that it looks for events."""
        if self.has_gone_quiet():
            self.report_quiet()
            self.finish()

    def report_quiet(self) -> None:
        """This end is a guess, so it is not silent."""
        warnings.warn("the program was ended because it drew nothing new", RendererWarning, stacklevel=2)

    def keep_picture(self, stage: "Stage") -> None:
        """Before a window's buffers are replaced or freed."""
        wanted = self.keeps_pictures and self._kept is None and self._presenter == os.getpid()
        if wanted and self.last_stage is not None and self.last_stage.root is stage.root:
            self._kept = self.last_picture()

    def forget_picture(self) -> None:
        self.last_stage = self._kept = None

    def last_picture(self) -> Any:
        """What the last frame showed. None before the first."""
        return self.last_stage.root.pixels() if self.last_stage is not None and self._kept is None else self._kept

    def save_capture(self) -> None:
        """Write the last frame, once, if there is one and it was asked for."""
        if self.options.capture and self._presenter == os.getpid():
            self._presenter, self.captured = 0, True
            self._save(self.options.capture)

    def _save(self, path: str) -> None:
        from ..frame import Frame, no_depth

        Frame(self.last_picture(), no_depth).save(path)

    def finish(self) -> NoReturn:
        """End the program from inside one of its calls."""
        with _ending_on_error():
            self.save_capture()
        self.finished = True
        self.advice.finish()
        self.report_untyped()
        if threading.current_thread() is not threading.main_thread():
            leave_now(0)
        raise Finished(0)

    def report_untyped(self) -> None:
        if count := len(self.typist.waiting):
            self.typist.waiting.clear()
            warnings.warn(f"--keys: the program ended with {count} still to type", RendererWarning, stacklevel=2)


@contextlib.contextmanager
def _ending_on_error() -> Iterator[None]:
    """A picture that cannot be written is not the program's error to catch."""
    try:
        yield
    except RendererError as error:
        print(error, file=sys.stderr)
        leave_now(1)


def leave_now(status: int) -> NoReturn:
    """Exit without waiting for the program's other threads."""
    if os.getpid() == _PROCESS:  # a forked child has its parent's
        atexit._run_exitfuncs()
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(Exception):
            stream.flush()
    os._exit(status)


session = Session()
