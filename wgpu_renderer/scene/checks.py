"""Checks that turn what a user wrote, in Python or in TOML, into plain values."""

import dataclasses
import difflib
import json
import numbers
import reprlib
from collections.abc import Callable, Iterable, Sequence
from typing import Annotated, Any

import numpy as np

from ..errors import InputError

Check = Callable[[Any], Any]

LARGEST = 1e30  # leaves room for arithmetic in float32


def shown(value: Any) -> str:
    """A value as a message quotes it: short, and on one line."""
    return json.dumps(value[:60], ensure_ascii=False) if isinstance(value, str) else _brief(value)


def _brief(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else " ".join(reprlib.repr(value).split())


def suggestion(word: Any, known: Iterable[Any]) -> str:
    """The end of a message about a word that is not among the known ones."""
    names = [str(name) for name in known]
    close = difflib.get_close_matches(str(word).lower()[:60], names, 1)
    return f'did you mean "{close[0]}"?' if close else f"the choices are {', '.join(names)}"


def _is_number(value: Any) -> bool:
    return type(value) in (float, int) or (isinstance(value, numbers.Real) and not isinstance(value, bool))


@dataclasses.dataclass(frozen=True)
class Number:
    least: float = -LARGEST
    most: float = LARGEST
    exclusive: bool = False  # the bounds themselves are out

    def __call__(self, value: Any) -> float:
        if not _is_number(value):
            raise InputError(f"{shown(value)} is not a number")
        if not abs(value.item() if isinstance(value, np.generic) else value) < LARGEST:
            raise InputError(f"{shown(value)} is not a finite number under {LARGEST:g}")
        if not self.least <= value <= self.most or (self.exclusive and value in (self.least, self.most)):
            raise InputError(f"{value:g} is out of range: it must be {self._range()}")
        return float(value)

    def _range(self) -> str:
        if self.most == LARGEST:
            return f"above {self.least:g}" if self.exclusive else f"{self.least:g} or more"
        ends = ("above {:g} and below {:g}" if self.exclusive else "from {:g} to {:g}").format
        return ends(self.least, self.most)


@dataclasses.dataclass(frozen=True)
class Whole:
    least: int
    most: int

    def __call__(self, value: Any) -> int:
        number = Number(self.least, self.most)(value)
        if not number.is_integer():
            raise InputError(f"{number:g} is not a whole number")
        return int(number)


@dataclasses.dataclass(frozen=True)
class Numbers:
    """A tuple of one of these sizes. With `spread`, one number stands for all of the first size."""

    sizes: tuple[int, ...]
    each: Number = Number()
    spread: bool = False

    def __call__(self, value: Any) -> tuple[float, ...]:
        if isinstance(value, np.ndarray):
            value = value.tolist()
        if self.spread and isinstance(value, numbers.Real):
            return (self.each(value),) * self.sizes[0]
        if not isinstance(value, (list, tuple)) or len(value) not in self.sizes:
            raise InputError(f"{shown(value)} is not a list of {' or '.join(map(str, self.sizes))} numbers")
        return tuple(map(self.each, value))


@dataclasses.dataclass(frozen=True)
class OneOf:
    choices: tuple[Any, ...]

    def __call__(self, value: Any) -> Any:
        if not isinstance(value, (str, numbers.Real)) or isinstance(value, bool) or value not in self.choices:
            raise InputError(f"{shown(value)} is not known; {suggestion(value, self.choices)}")
        return self.choices[self.choices.index(value)]


def flag(value: Any) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise InputError(f"{shown(value)} is not true or false")
    return bool(value)


def text(value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"{shown(value)} is not text")
    return value


def color(value: Any) -> tuple[float, ...]:
    """RGB or RGBA from 0 to 1 (or beyond, as OpenGL allows), a grey level, "#rrggbb" or a CSS name."""
    if isinstance(value, str):
        if value == "transparent":
            return 0.0, 0.0, 0.0, 0.0
        from PIL import ImageColor

        try:
            return tuple(channel / 255 for channel in ImageColor.getrgb(value))
        except ValueError:
            raise InputError(f'{shown(value)} is not a colour, such as "orange" or "#ff8800"') from None
    return Numbers((3, 4), spread=True)(value)


def unit_color(value: Any) -> tuple[float, ...]:
    """A colour that is shown as it is, so that 255 can only be a mistake."""
    return Numbers((3, 4), Number(0, 1))(color(value))


def rgba(value: Sequence[float]) -> tuple[float, ...]:
    return (*value, 1.0)[:4]


def direction(value: Any) -> tuple[float, ...]:
    vector = Numbers((3,))(value)
    if max(map(abs, vector)) < 1 / LARGEST:
        raise InputError("a direction cannot be zero")
    return vector


Real = Annotated[float, Number()]
Positive = Annotated[float, Number(0, exclusive=True)]
NotNegative = Annotated[float, Number(0)]
Fraction = Annotated[float, Number(0, 1)]
Angle = Annotated[float, Number(0, 180)]
Pixels = Annotated[float, Number(0, 256, exclusive=True)]
Point = Annotated[Sequence[float], Numbers((3,))]
Direction = Annotated[Sequence[float], direction]
Color = Annotated[Any, color]
UnitColor = Annotated[Any, unit_color]
