"""What `run` does inside a toolkit that owns the main loop: it types keys, drives timers, and ends the program."""

import itertools
import math
import sys
import threading
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from ..errors import DeviceError
from .clock import other_threads
from .keys import Key
from .session import Finished, leave_now, session

_SHORT_WAIT = 0.005
_LONGEST_WAIT = 0.1  # Python looks for Ctrl-C between waits
# In turns of the loop.
_TURNS_TO_PAINT = 3  # a toolkit may take this many to act on a request for a redraw
_TURNS_TO_APPEAR = 200  # keys and timers wait this long at most for the first frame
_TURNS_TO_REST = 100  # with nothing to wait for, before the program is ended


class _Timer(NamedTuple):
    due: float
    number: int
    action: Callable[[], Any]
    period: float | None


class MainLoop:
    """A toolkit's subclass gives the first three methods, and sends the toolkit's main loop through `run`.

    While `takes_timers`, it also gives the program's timers to `set_timer`, so that they follow the frame clock.
    """

    def call_later(self, seconds: float, action: Callable[[], Any]) -> None:
        """On a real timer of the toolkit's."""
        raise NotImplementedError

    def type_key(self, key: Key, down: bool) -> None:
        raise NotImplementedError

    def stop(self) -> None:
        """Make the toolkit's main loop return."""
        raise NotImplementedError

    def draw_pending(self) -> None:
        """For a toolkit that would put redrawing off until some real time has passed."""

    def __init__(self) -> None:
        self.depth = 0  # how many main loops are running
        self._error: BaseException | None = None  # to be raised once the toolkit has returned
        self._timers: dict[Hashable, _Timer] = {}
        self._numbers = itertools.count()
        self._firing: set[int] = set()
        self._next_turn = 0  # only the turn that was asked for last is taken
        self._is_turning = self._has_panes = self._has_presented = False
        self._frame = self._timers_at_frame = self._idle_turns = self._first_turns = self._ending_turns = 0

    @property
    def is_ending(self) -> bool:
        return self._error is not None and self.depth > 0

    @property
    def takes_timers(self) -> bool:
        return session.is_unattended and threading.current_thread() is threading.main_thread()

    def run(self, original: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        """In place of the toolkit's main loop."""
        self._raise_error()
        self.depth += 1
        try:
            self._idle_turns = 0
            self._restart()
            result = original(*arguments, **keywords)
        finally:
            self.depth -= 1
        self._raise_error()
        return result

    def step(self, original: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        """In place of a function with which a program's own loop handles the waiting events."""
        result = original(*arguments, **keywords)
        if not self.depth:
            self._raise_error()
        return result

    def end(self, error: BaseException) -> None:
        """An exception cannot pass through the toolkit, so it is raised when the main loop returns."""
        self._error = self._error or error
        self.stop()

    def _raise_error(self) -> None:
        if (error := self._error) is not None:
            self._error = error if self.depth else None
            raise error

    def note_pane(self) -> None:
        self._has_panes = True
        self._start()

    def present(self, action: Callable[[], None]) -> None:
        self._has_presented = True
        try:
            action()
        except Finished as finished:
            self.end(finished)
        except DeviceError as error:
            if not self.depth:
                raise
            self.end(error)

    def before_drawing(self) -> None:
        """With `--frames 1`, the keys come before the only frame."""
        if session.options.frames == 1 and session.typist.waiting and not self._has_presented:
            self._type_keys()

    def set_timer(self, name: Hashable, seconds: float, action: Callable[[], Any], repeats: bool = False) -> None:
        self._timers[name] = _Timer(
            session.clock.now() + seconds, next(self._numbers), action, seconds if repeats else None
        )
        self._start()

    def cancel_timer(self, name: Hashable) -> bool:
        return self._timers.pop(name, None) is not None

    def time_left(self, name: Hashable) -> float | None:
        return max(self._timers[name].due - session.clock.now(), 0.0) if name in self._timers else None

    def _start(self) -> None:
        if not self._is_turning:
            self._restart()

    def forget_application(self) -> None:
        """The toolkit's timers end with its application object."""
        self._is_turning = False

    def _restart(self) -> None:
        if session.is_unattended or not session.is_library:
            self._is_turning = True
            self._turn_after(0.0)

    def _turn_after(self, seconds: float) -> None:
        number = self._next_turn = next(self._numbers)
        self.call_later(seconds, lambda: self._guarded_turn() if number == self._next_turn else None)

    def _guarded_turn(self) -> None:
        self._turn_after(_LONGEST_WAIT)  # in case a callback opens a dialog, with a loop of its own
        try:
            self._turn()
        except (SystemExit, KeyboardInterrupt) as error:
            self.end(error)
        finally:
            self._turn_after(self._wait())

    def _turn(self) -> None:
        if self._error is not None:
            return self._insist(self._error)
        if self._frame != session.frame:
            self._frame, self._idle_turns, self._timers_at_frame = session.frame, 0, next(self._numbers)
        self._idle_turns += 1
        self._first_turns += 1
        if self._is_appearing:
            return
        if self._has_panes or (self.depth and not session.stages):
            self._type_keys()
            self.draw_pending()
        if self._frame == session.frame:
            self._fire_timers()
            self.draw_pending()
        if self._has_panes and self._error is None:
            session.end_frame()
        if session.is_unattended and self._error is None and (self.depth or self._has_panes):
            self._end_if_idle()

    def _insist(self, error: BaseException) -> None:
        """The program may be in a loop that we do not know of."""
        self._ending_turns += 1
        self.stop()
        if self._ending_turns > _TURNS_TO_REST:
            if not isinstance(error, SystemExit):
                sys.excepthook(type(error), error, error.__traceback__)
            leave_now(1 if not isinstance(error, SystemExit) else int(bool(error.code)))

    def _time_to_timer(self) -> float:
        due = min((each.due for each in self._timers.values() if each.number not in self._firing), default=math.inf)
        return max(due - session.clock.now(), 0.0)

    @property
    def _is_appearing(self) -> bool:
        return not self._has_presented and self._first_turns < _TURNS_TO_APPEAR

    def _wait(self) -> float:
        if self._is_appearing or self._error is not None:
            return _SHORT_WAIT
        if not session.is_unattended:
            return 0.0 if session.typist.busy else _LONGEST_WAIT
        if session.typist.busy or self._idle_turns <= _TURNS_TO_PAINT:
            return 0.0
        return 0.0 if session.clock.counts_frames and self._timers else min(self._time_to_timer(), _SHORT_WAIT)

    def _type_keys(self) -> None:
        for key, down in session.strokes():
            self.type_key(key, down)

    def _fire_timers(self) -> None:
        clock = session.clock
        resting = self._idle_turns > _TURNS_TO_PAINT and not session.typist.busy
        if clock.counts_frames and resting and (wait := self._time_to_timer()) < math.inf:
            clock.sleep(min(wait, _LONGEST_WAIT))
        now = clock.now()
        for name, timer in sorted(self._timers.items(), key=lambda item: item[1][:2]):
            if timer.due > now or self._error is not None:
                break
            if self._timers.get(name) is not timer or timer.number in self._firing:
                continue
            if timer.period is None:
                del self._timers[name]
            else:
                self._timers[name] = timer = timer._replace(due=now + timer.period, number=next(self._numbers))
            self._firing.add(timer.number)
            self._idle_turns = 0
            try:
                timer.action()
            finally:
                self._firing.discard(timer.number)

    def _end_if_idle(self) -> None:
        quiet = session.has_gone_quiet()
        waits = self._timers or session.typist.busy or not self._has_presented or _has_threads()
        if self.depth and not waits and self._idle_turns > _TURNS_TO_REST:
            self.stop()
        elif quiet and all(timer.number > self._timers_at_frame for timer in self._timers.values()):
            session.report_quiet()  # a timer from before the last frame might still have drawn
            if session.is_library:
                self.stop()
            else:
                session.finish()


def _has_threads() -> bool:
    """The toolkit's own kind of thread is unknown to `threading`."""
    return bool(other_threads() or set(sys._current_frames()) - {each.ident for each in threading.enumerate()})
