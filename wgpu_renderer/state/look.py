"""The choices that the command line calls LOOK. Light to import."""

from typing import Literal, NamedTuple, get_args

from ..errors import InputError

Shading = Literal["flat", "gouraud", "phong"]
LightingModel = Literal["blinn", "phong", "cook-torrance", "gooch", "toon"]
Transparency = Literal["submitted", "sorted", "bsp", "weighted", "exact"]
Visibility = Literal["depth", "painter", "bsp", "z-fill"]
Cull = Literal["none", "back", "front"]
Side = Literal["front", "back", "left", "right", "top", "bottom", "iso"]

SIDES = get_args(Side)  # the standard views
CHOICES: dict[str, tuple[str | int, ...]] = {
    "shading": get_args(Shading),
    "lighting": get_args(LightingModel),
    "samples": (1, 4),
    "transparency": get_args(Transparency),
    "visibility": get_args(Visibility),
    "cull": get_args(Cull),
}


class Look(NamedTuple):
    """Overrides for a scene or a GL program. None leaves a choice as it is."""

    shading: Shading | None = None
    lighting: LightingModel | None = None
    samples: int | None = None
    transparency: Transparency | None = None
    visibility: Visibility | None = None
    cull: Cull | None = None

    def checked(self) -> "Look":
        for name, value in zip(self._fields, self):
            if value is not None and value not in CHOICES[name]:
                raise InputError(f"{name}: {value!r} is not one of {', '.join(map(str, CHOICES[name]))}")
        return self
