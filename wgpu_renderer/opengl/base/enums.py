"""Enum values. Inside the package they are plain numbers: `GL.LINE_WIDTH`, `GLU.FILL`, `GLUT.RGBA`."""

import functools
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

DATA = Path(__file__).parents[1] / "data"
NAMES: dict[str, dict[str, Any]] = json.loads((DATA / "names.json").read_bytes())


class Enums:
    def __init__(self, library: str) -> None:
        start = len(library) + 1
        vars(self).update({name[start:]: value for name, value in NAMES[library]["constants"].items()})

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> int: ...


GL, GLU, GLUT = Enums("GL"), Enums("GLU"), Enums("GLUT")


class Constant(int):
    """An enum as programs get it: a number that prints its name."""

    name: str

    def __new__(cls, name: str, value: int) -> "Constant":
        constant = super().__new__(cls, value)
        constant.name = name
        return constant

    def __repr__(self) -> str:
        return self.name

    def __str__(self) -> str:
        return f"{self.name} ({int(self)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Constant, (self.name, int(self))


_constant = functools.cache(Constant)


def as_programs_have(name: str) -> int:
    """The very object, for a key of a hot dictionary, which then need not compare it."""
    return _constant(name, NAMES["GL"]["constants"][name])


def constants(values: dict[str, int | float]) -> dict[str, int | float]:
    return {name: _constant(name, value) if isinstance(value, int) else value for name, value in values.items()}


def describe(value: float) -> str:
    """An enum's name, for a message."""
    names = [name for name, number in NAMES["GL"]["constants"].items() if number == value and number > 255]
    return min(names, key=len) if names else f"{value:g}"
