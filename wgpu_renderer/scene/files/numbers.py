"""Rows of numbers in text, read in bulk."""

import re
import warnings
from collections.abc import Sequence

import numpy as np

from ...errors import InputError
from .pieces import Array

_MICROSOFT_NOT_FINITE = re.compile(r"1\.#(?:INF|IND|QNAN|SNAN)\S*|nan\(\w*\)", re.IGNORECASE)
_COMMENT = re.compile(r"#.*")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


def usual_spelling(text: str) -> str:
    """The text without comments, and with numbers as C prints them, whichever system and locale wrote them."""
    if "#" in text or "(" in text:
        text = _COMMENT.sub("", _MICROSOFT_NOT_FINITE.sub("nan", text))
    if not text.isascii():
        text = text.replace("\u2212", "-").replace("\xa0", " ")
    return _DECIMAL_COMMA.sub(".", text) if "," in text else text


def word_starts(characters: Array) -> Array:
    is_word = np.r_[False, characters > ord(" ")]
    return np.flatnonzero(is_word[1:] & ~is_word[:-1])


def words_per_line(text: str) -> Array:
    characters = np.frombuffer(f"{text}\n".encode(), np.uint8)
    return np.diff(np.searchsorted(word_starts(characters), np.flatnonzero(characters == ord("\n"))), prepend=0)


def read_rows(text: str, lines: Sequence[int] | Array, kind: type = float) -> tuple[Array, Array]:
    """All numbers of the text, and how many each of its lines has. `lines` are their line numbers in the file."""
    counts = words_per_line(text)
    values = _parsed(text, kind, int(counts.sum()))
    if values is not None:
        return values, counts
    rows = text.split("\n")
    low, high = 0, len(rows)
    while high - low > 1:  # halving finds the first bad line of millions quickly
        middle = (low + high) // 2
        is_good = _parsed("\n".join(rows[low:middle]), kind, int(counts[low:middle].sum())) is not None
        low, high = (middle, high) if is_good else (low, middle)
    word = next((word for word in rows[low].split() if _parsed(word, kind, 1) is None), rows[low])
    raise InputError(f"line {lines[low]}: {word[:40]!r} is not a {'whole ' * (kind is int)}number")


def _parsed(text: str, kind: type, count: int) -> Array | None:
    if not count:
        return np.zeros(0, kind)
    try:
        with warnings.catch_warnings(action="error"):  # older numpy only warns, and stops there
            values: Array = np.fromstring(text, kind, sep=" ")
    except (ValueError, DeprecationWarning):
        return None
    return values if len(values) == count else None


def columns(values: Array, counts: Array, start: int, stop: int, default: float = 0.0) -> Array:
    """Some columns of rows of uneven length, with the default where a row is too short."""
    if len(counts) and (counts == counts[0]).all() and counts[0] >= stop:
        return values.reshape(len(counts), -1)[:, start:stop]
    wanted = np.arange(start, stop)
    present = wanted < counts[:, None]
    table = np.full(present.shape, default, values.dtype)
    table[present] = values[((np.cumsum(counts) - counts)[:, None] + wanted)[present]]
    return table


def ranges(starts: Array, sizes: Array) -> Array:
    """The runs of whole numbers with these starts and sizes, joined."""
    return np.repeat(starts - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())


def refuse_first(is_wrong: Array, lines: Sequence[int] | Array, cause: str) -> None:
    if is_wrong.any():
        raise InputError(f"line {lines[int(is_wrong.argmax())]}: {cause}")
