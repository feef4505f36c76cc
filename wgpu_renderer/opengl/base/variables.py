"""Each piece of state is declared once, here, by its chapter. Queries and the attribute stacks work from this table."""

import functools
import random
import weakref
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from ...limits import MAX_TEXTURE_IMAGE_UNITS, MAX_TEXTURE_UNITS
from .enums import GL

if TYPE_CHECKING:
    from ..context.context import Context

Key = Any  # a query's enum, or a tuple for state that other functions ask about, such as (GL.LIGHT0, GL.DIFFUSE)
PerUnit = Literal["server", "client"] | None


class Variable(NamedTuple):
    default: Any
    groups: int  # bits of glPushAttrib
    client_groups: int  # bits of glPushClientAttrib
    parts: int  # a bit for each part of the draw state that depends on it
    is_color: bool  # an integer query scales it
    number: int  # its place in VARIABLES


class Saver(NamedTuple):
    groups: int
    client_groups: int
    save: Callable[["Context"], Any]
    restore: Callable[["Context", Any], None]


VARIABLES: dict[Key, Variable] = {}
SWITCHES: set[int] = set()
PER_UNIT: dict[int, PerUnit] = {}  # these are kept under (enum, unit)
COMPUTED: dict[int, tuple[Callable[["Context"], Any], bool]] = {}
SAVERS: list[Saver] = []
PARTS: dict[str, Callable[["Context"], dict[str, Any]]] = {}
BEFORE_SWITCH: dict[int, Callable[["Context", bool], None]] = {}


def declare(
    key: Key,
    default: Any,
    groups: int = 0,
    parts: str = "",
    *,
    client: int = 0,
    color: bool = False,
    per_unit: PerUnit = None,
) -> None:
    """A value in `Context.values`. It must be immutable, and be changed through `Context.set`."""
    bits = sum(map(part_bit, parts.split()))
    if per_unit:
        PER_UNIT[key] = per_unit
    units = range(MAX_TEXTURE_IMAGE_UNITS if per_unit == "server" else MAX_TEXTURE_UNITS)
    for each in [(key, unit) for unit in units] if per_unit else [key]:
        number = VARIABLES[each].number if each in VARIABLES else len(VARIABLES)
        VARIABLES[each] = Variable(default, groups, client, bits, color, number)


@functools.cache
def part_bit(name: str) -> int:
    return 1 << part_bit.cache_info().currsize


_CODES_KEPT = 2048
_SIMPLE = (bool, int, float, tuple, bytes, dict, frozenset)
_random_bits = random.Random(0).getrandbits
_codes: dict[Any, int] = {}
_object_codes: weakref.WeakKeyDictionary[Any, int] = weakref.WeakKeyDictionary()


def code_of(variable: Variable, value: Any) -> int:
    """64 random bits that stand for a variable's value, so that a whole state compares quickly. The default has 0.

    Different values have different codes. Equal values usually have the same, and otherwise only some work is repeated.
    """
    if not (variable.parts or type(value) in _SIMPLE or value is None):
        return _random_bits(64)  # such as a pointer, which must not be kept alive, or a raster position
    if value == variable.default:
        return 0
    code = _random_bits(64)
    try:
        if isinstance(value, _SIMPLE):
            if len(_codes) > _CODES_KEPT:
                _codes.clear()
            code = _codes.setdefault(tuple(value.items()) if type(value) is dict else value, code)
        else:
            code = _object_codes.setdefault(value, code)
    except TypeError:  # it cannot be a key
        pass
    return code * (2 * variable.number + 1) * 0x9E3779B97F4A7C15 & 0xFFFFFFFFFFFFFFFF


def switch(capability: int, groups: int, parts: str = "", *, default: bool = False, per_unit: PerUnit = None) -> None:
    """Something for glEnable."""
    SWITCHES.add(capability)
    declare(capability, default, groups | GL.ENABLE_BIT, parts, per_unit=per_unit)


def computed(name: int, value: Any, *, color: bool = False) -> None:
    """A query whose answer is a fixed value, or a function of the context."""
    COMPUTED[name] = (value if callable(value) else lambda context: value), color


def saved(
    groups: int, save: Callable[["Context"], Any], restore: Callable[["Context", Any], None], *, client: int = 0
) -> None:
    """State outside `Context.values` that an attribute stack keeps. It is restored after the values are."""
    SAVERS.append(Saver(groups, client, save, restore))


Builder = TypeVar("Builder", bound=Callable[["Context"], dict[str, Any]])


def part(name: str) -> Callable[[Builder], Builder]:
    """Marks the function that gives some fields of DrawState. It runs before a draw, if its variables have changed."""

    def register(builder: Builder) -> Builder:
        PARTS[name] = builder
        return builder

    return register
