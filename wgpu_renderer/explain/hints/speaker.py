"""Gives each hint once for each place, and holds back those that a later frame could prove wrong."""

import math
import threading
from collections.abc import Callable, Iterable

from ..places import Place
from .hint import Hint

Key = tuple[str, Place]


class Speaker:
    """With `patience`, a held hint waits so many seconds for a new frame. A `source` stands for one context."""

    def __init__(self, tell: Callable[[Hint], None], patience: float | None) -> None:
        self._tell, self._patience = tell, patience
        self._told: set[Key] = set()
        self._held: dict[tuple[object, Key], tuple[Hint, int]] = {}  # with the frame in which each first came
        self._timer: threading.Timer | None = None
        self._lock = threading.RLock()

    def names_told(self) -> set[str]:
        with self._lock:
            return {name for name, _ in self._told}

    def give(self, hints: Iterable[Hint]) -> None:
        for hint in hints:
            with self._lock:
                if (hint.name, hint.place) not in self._told:
                    self._told.add((hint.name, hint.place))
                    self._tell(hint)

    def hold(self, source: object, hints: Iterable[Hint], frame: int) -> None:
        with self._lock:
            for hint in hints:
                if (key := (hint.name, hint.place)) not in self._told:
                    self._held[source, key] = hint, self._held.get((source, key), (hint, frame))[1]
        self.wait()

    def withdraw(self, source: object, is_wrong: Callable[[Key], bool]) -> None:
        with self._lock:
            self._held = {key: held for key, held in self._held.items() if not (key[0] is source and is_wrong(key[1]))}

    def release(self, source: object = None, last_frame: float = math.inf) -> None:
        """Give the hints that have been held since that frame or before: those of one source, or of all."""
        with self._lock:
            due = [key for key, (_, frame) in self._held.items() if source in (None, key[0]) and frame <= last_frame]
            self.give([self._held.pop(key)[0] for key in due])

    def wait(self) -> None:
        """A program that has drawn its one frame makes no more calls, so a timer has to speak for it."""
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None
        if self._held and self._patience is not None:
            self._timer = threading.Timer(self._patience, self.release)
            self._timer.name, self._timer.daemon = "wgpu-renderer hints", True
            self._timer.start()
