"""pygame's events and time under `run`: the keys of `--keys`, the frame clock, and the end of a headless program."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .clock import FRAME_SECONDS, other_threads
from .hooks import replace
from .keys import Key
from .session import session

_WAIT_MILLISECONDS = 50  # Python looks for Ctrl-C between waits
_KEY_NAMES = {"enter": "RETURN", "page_up": "PAGEUP", "page_down": "PAGEDOWN"}


@dataclass
class _Timer:
    event: Any
    period: float
    due: float
    left: float


class _Clock:
    """pygame.time.Clock, on the frame clock."""

    def __init__(self) -> None:
        self._last = session.clock.now()
        self._seconds = self._raw = 0.0

    def tick(self, framerate: float = 0) -> int:
        self._raw = session.clock.now() - self._last
        if framerate > 0 and self._raw < 1 / framerate:
            session.clock.sleep(1 / framerate - self._raw)
        now = session.clock.now()
        self._seconds, self._last = now - self._last, now
        return self.get_time()

    tick_busy_loop = tick

    def get_time(self) -> int:
        return max(round(1000 * self._seconds), 1)

    def get_rawtime(self) -> int:
        return round(1000 * self._raw)

    def get_fps(self) -> float:
        return 1 / max(self._seconds, FRAME_SECONDS)


class _Pressed(tuple[bool, ...]):
    """pygame's table of keys, which key codes index, with some more held down."""

    real: Any
    held: set[int]

    def __getitem__(self, key: Any) -> Any:
        return key in self.held or self.real[key]


class Input:
    def __init__(self, pygame: Any, after_events: Callable[[], None], clicked: Callable[[Any], None]) -> None:
        self._pygame, self._after_events = pygame, after_events
        self._clicked, self._event_mods = clicked, 0
        self._real_peek, self._real_poll = pygame.event.peek, pygame.event.poll
        self._held: set[int] = set()
        self._timers: dict[int, _Timer] = {}

    def install(self) -> None:
        pygame = self._pygame
        for name in ("get", "poll", "pump", "peek"):
            replace(pygame.event, name, self._look)
        replace(pygame.event, "wait", self._wait)
        replace(pygame.time, "set_timer", self._set_timer)
        for name in ("get", "poll", "wait") if session.options.hints else ():
            replace(pygame.event, name, self._watch_clicks)
        if session.options.keys:
            replace(pygame.key, "get_pressed", self._get_pressed)
            replace(pygame.key, "get_mods", lambda original: original() | self._mods())
        if session.clock.counts_frames:
            pygame.time.Clock = _Clock
            if hasattr(pygame, "Clock"):
                pygame.Clock = _Clock
            pygame.time.get_ticks = lambda: int(1000 * session.clock.now())
            pygame.time.wait = pygame.time.delay = self._delay

    def _watch_clicks(self, original: Any, *arguments: Any, **keywords: Any) -> Any:
        """A click does not say which keys were down, and Ctrl may be up again by the time that the program looks."""
        pygame, result = self._pygame, original(*arguments, **keywords)
        for event in result if isinstance(result, list) else [result]:
            if event.type in (pygame.KEYDOWN, pygame.KEYUP):
                self._event_mods = getattr(event, "mod", 0)
            is_click = event.type == pygame.MOUSEBUTTONDOWN and getattr(event, "button", 0) == 1
            if is_click and (self._event_mods | pygame.key.get_mods()) & pygame.KMOD_CTRL:
                self._clicked(event.pos)
        return result

    def _delay(self, milliseconds: float) -> int:
        session.clock.sleep(max(milliseconds, 0) / 1000)
        return int(milliseconds)

    def _owns_window(self) -> bool:
        """A GLUT program may use pygame for sound or a joystick."""
        return bool(self._pygame.display.get_init() and self._pygame.display.get_surface() is not None)

    def _post_due(self, waiting: bool) -> None:
        for typed, down in session.strokes(at_once=waiting):
            self._type(typed, down)
        self._post_timers()

    def _post_timers(self) -> None:
        for kind, timer in list(self._timers.items()):
            while timer.left and timer.due <= session.clock.now():
                timer.due, timer.left = timer.due + timer.period, timer.left - 1
                self._pygame.event.post(timer.event)
            if not timer.left:
                del self._timers[kind]

    def _look(self, original: Any, *arguments: Any, **keywords: Any) -> Any:
        if not self._owns_window():
            self._post_timers()
            return original(*arguments, **keywords)
        self._post_due(waiting=False)
        result = original(*arguments, **keywords)
        self._after_events()
        session.poll()
        return result

    def _wait(self, original: Any, timeout: int = 0) -> Any:
        if not (self._owns_window() or self._timers):
            return original(timeout) if timeout else original()
        deadline = session.clock.now() + timeout / 1000 if timeout > 0 else math.inf
        while True:
            self._post_due(waiting=not self._real_peek())
            left = min([deadline, *(timer.due for timer in self._timers.values())]) - session.clock.now()
            pause = max(min(left, _WAIT_MILLISECONDS / 1000), 0.001)
            event = self._real_poll() if session.is_unattended else original(round(1000 * pause))
            self._after_events()
            if event.type != self._pygame.NOEVENT or session.clock.now() >= deadline:
                session.poll()
                return event
            if session.is_unattended:
                if left == math.inf and not session.typist.busy:
                    if not other_threads():  # which might post an event
                        session.finish()
                    session.poll()
                session.clock.sleep(pause)

    def _set_timer(self, original: Any, event: Any, millis: int, loops: int = 0) -> None:
        kind = getattr(event, "type", event)
        if not session.is_unattended:
            original(event, millis, loops)
        elif millis > 0:
            posted = self._pygame.event.Event(event) if isinstance(event, int) else event
            self._timers[kind] = _Timer(posted, millis / 1000, session.clock.now() + millis / 1000, loops or math.inf)
        else:
            self._timers.pop(kind, None)

    def _type(self, typed: Key, down: bool) -> None:
        pygame = self._pygame
        named = len(typed.name) > 1
        key = getattr(pygame, f"K_{_KEY_NAMES.get(typed.name, typed.name.upper())}") if named else ord(typed.name)
        self._held = {key, *[pygame.K_LSHIFT] * typed.shift} if down else set()
        details = {"key": key, "mod": pygame.KMOD_LSHIFT * typed.shift, "unicode": typed.text, "scancode": 0}
        pygame.event.post(pygame.event.Event(pygame.KEYDOWN if down else pygame.KEYUP, details, window=None))
        if down and not named:
            pygame.event.post(pygame.event.Event(pygame.TEXTINPUT, text=typed.text, window=None))

    def _mods(self) -> int:
        return int(self._pygame.KMOD_LSHIFT) if self._pygame.K_LSHIFT in self._held else 0

    def _get_pressed(self, original: Any) -> Any:
        real = original()
        pressed = _Pressed(tuple.__iter__(real))
        pressed.real, pressed.held = real, self._held
        return pressed
