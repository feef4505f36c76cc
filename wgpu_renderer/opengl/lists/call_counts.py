"""Foresees how many calls a display list leads to, so that one with no end is refused before it takes minutes."""

import functools
from collections import Counter
from collections.abc import Callable, Iterable


def calls_made_by(name: int, callees: Callable[[int], Iterable[int]], nesting: int) -> int:
    """Directly or not. Calls deeper than `nesting` do nothing, as in OpenGL."""
    counted = functools.cache(lambda name: Counter(callees(name)))

    @functools.cache
    def calls(name: int, room: int) -> int:
        return sum(times * (1 + calls(other, room - 1)) for other, times in counted(name).items()) if room else 0

    return calls(name, nesting)
