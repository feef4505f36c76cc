"""The time that a program sees: the real one, or one that frames drive."""

import threading
import time

FRAME_SECONDS = 1 / 60

# A reading takes this long, so that a busy wait ends and no frame's length is zero.
_READING_SECONDS = 1e-6

_before_the_program = set(threading.enumerate())


def note_own_threads() -> None:
    """The threads that exist now are not the program's."""
    _before_the_program.update(threading.enumerate())


def other_threads() -> list[threading.Thread]:
    """The threads that the program has started, besides the calling one."""
    known = _before_the_program | {threading.current_thread()}
    return [each for each in threading.enumerate() if each not in known and not _is_helper(each)]


def _is_helper(thread: threading.Thread) -> bool:
    """Ours, or that of a library which only watches."""
    return thread.name.startswith("wgpu") or type(thread).__module__.startswith(("wgpu", "rendercanvas", "tqdm"))


class Clock:
    """Seconds since the start."""

    counts_frames = False

    def __init__(self) -> None:
        self._start = time.monotonic()

    def now(self) -> float:
        return time.monotonic() - self._start

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)

    def end_frame(self) -> None:
        """A frame has been presented."""

    def follow_this_thread(self) -> None:
        """The calling thread is the one that draws."""


class FrameClock(Clock):
    """A frame lasts a sixtieth of a second, or as long as the program slept during it. Only one thread moves it."""

    counts_frames = True

    def __init__(self) -> None:
        self._now = self._frame_start = 0.0
        self._driver = threading.get_ident()

    def now(self) -> float:
        if threading.get_ident() == self._driver:
            self._now += _READING_SECONDS
        return self._now

    def sleep(self, seconds: float) -> None:
        if not seconds >= 0:
            raise ValueError("sleep length must be non-negative")
        driving = threading.get_ident() == self._driver
        if driving:
            self._now += seconds
        if not driving or other_threads():  # it may be waiting for one of them
            time.sleep(seconds)

    def end_frame(self) -> None:
        self._now = self._frame_start = max(self._now, self._frame_start + FRAME_SECONDS)

    def follow_this_thread(self) -> None:
        self._driver = threading.get_ident()
