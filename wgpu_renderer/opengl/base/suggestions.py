"""What a program may have meant by a wrong enum."""

import functools
from collections.abc import Container, Iterable

from .enums import NAMES, describe

_FEW = 4
_LEAST_LIKENESS = 0.75
# Where several names begin alike, these are what people mean.
_USUAL = ("GL_TEXTURE_2D", "GL_DEPTH_TEST", "GL_LINES", "GL_LINEAR", "GL_UNSIGNED_BYTE")


@functools.cache
def _names_by_value() -> dict[float, list[str]]:
    found: dict[float, list[str]] = {}
    for name, value in NAMES["GL"]["constants"].items():
        found.setdefault(value, []).append(name)
    return found


def _likeness(given: str, other: str) -> float:
    """From 0 to a little over 1. A name that the other only adds to counts as close."""
    import difflib

    ratio = difflib.SequenceMatcher(None, given[3:], other[3:]).ratio()
    if given.startswith(other) or other.startswith(given):
        return 0.8 + 0.2 * ratio + 0.1 * (other in _USUAL)
    return ratio


@functools.lru_cache(maxsize=256)
def _suggestion(value: float, allowed: tuple[int, ...]) -> tuple[str, str]:
    names = _names_by_value()
    # Many names share each small number, and only those of the primitives are likely to be mixed up.
    modes = {"GL_POINTS", "GL_LINES", "GL_TRIANGLES", "GL_QUADS", "GL_POLYGON"}
    given = [name for name in names.get(value, ()) if value > 255 or name in modes]
    pairs = [(_likeness(own, other), own, other) for own in given for each in allowed for other in names.get(each, ())]
    likeness, own, other = max(pairs, default=(0.0, "", ""))
    if likeness >= _LEAST_LIKENESS:
        return own, f"; did you mean {other}?"
    if 0 < len(allowed) <= _FEW and all(each > 255 and each in names for each in allowed):
        *others, last = map(describe, allowed)
        return describe(value), f"; did you mean {', '.join(others)}{' or ' * bool(others)}{last}?"
    return describe(value), ""


def suggestion(value: float, allowed: Container[int]) -> tuple[str, str]:
    """A name for the value, and the end of a sentence that names the nearest of those allowed, or ""."""
    numbers = [each for each in allowed if isinstance(each, int)] if isinstance(allowed, Iterable) else []
    return _suggestion(value, tuple(sorted(numbers)))
