"""One hint, and the wording that hints share."""

from collections.abc import Iterable
from typing import NamedTuple

from ..places import Place


class Hint(NamedTuple):
    """`text` says what was measured, and then the cure."""

    name: str
    place: Place
    text: str

    def __str__(self) -> str:
        return f"{self.place}: hint[{self.name}]: {self.text}"


def number(value: float) -> str:
    """Three figures, with no exponent for everyday sizes."""
    return f"{float(f'{value:.3g}') + 0.0:g}"


def numbers(values: Iterable[float]) -> str:
    return f"({', '.join(map(number, values))})"


def span(low: float, high: float) -> str:
    return number(low) if number(low) == number(high) else f"{number(low)} to {number(high)}"


def counted(count: int, one: str, many: str = "") -> str:
    return f"1 {one}" if count == 1 else f"{count:,} {many or one + 's'}"


def line_of(place: Place, seen_from: Place) -> str:
    return f"line {place.line}" if place.file == seen_from.file else str(place)
