"""Each piece of state is declared once, here, by its chapter. Queries and the attribute stacks work from this table."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from ...limits import MAX_TEXTURE_UNITS
from .enums import GL

if TYPE_CHECKING:
    from ..context.context import Context

Key = Any  # a query's enum, or a tuple for state that other functions ask about, such as (GL.LIGHT0, GL.DIFFUSE)
PerUnit = Literal["server", "client"] | None


class Variable(NamedTuple):
    default: Any
    groups: int  # bits of glPushAttrib
    client_groups: int  # bits of glPushClientAttrib
    parts: tuple[str, ...]  # the parts of the draw state that depend on it
    is_color: bool  # an integer query scales it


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
    variable = Variable(default, groups, client, tuple(parts.split()), color)
    if per_unit:
        PER_UNIT[key] = per_unit
        VARIABLES.update({(key, unit): variable for unit in range(MAX_TEXTURE_UNITS)})
    else:
        VARIABLES[key] = variable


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
