"""Text that names an object in the picture."""

import dataclasses
from typing import Annotated, Any, Literal

from ..errors import InputError
from .checks import Number, Point, UnitColor, text
from .fields import Fields

_MOST_CHARACTERS, _MOST_LINES = 200, 8


def _text(value: Any) -> str:
    if len(text(value)) > _MOST_CHARACTERS or len(value.splitlines()) > _MOST_LINES:
        raise InputError(f"a label can have up to {_MOST_CHARACTERS} characters, in up to {_MOST_LINES} lines")
    return str(value)


@dataclasses.dataclass(unsafe_hash=True, repr=False)
class Label(Fields):
    """It stands on one `side` of its object and the object's children, or of a `position` in the object's space."""

    frozen, shorthand = True, "text"

    text: Annotated[str, _text]
    side: Literal["below", "above", "left", "right", "center"] = "below"
    position: Point | None = None
    color: UnitColor = (1.0, 1.0, 1.0)
    size: Annotated[float, Number(6, 128)] | None = None  # in pixels. None: in proportion to the picture
