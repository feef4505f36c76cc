"""A scene's lights."""

import dataclasses
import warnings
from collections.abc import Sequence
from typing import Annotated, Any, Literal

from ..errors import InputError, RendererWarning
from .animation import Orbit
from .checks import Color, Direction, NotNegative, Number, Numbers
from .colors import BRIGHTEST_SHINE
from .fields import Fields


def _position(value: Any) -> tuple[float, ...]:
    position = (*Numbers((3, 4))(value), 1.0)[:4]
    if not any(position):
        raise InputError("a directional light (w = 0) needs a direction that is not zero")
    return position


def _cutoff(value: Any) -> float:
    angle = Number()(value)
    if not 0 <= angle <= 90 and angle != 180:
        raise InputError(f"{angle:g} is out of range: it must be from 0 to 90, or 180 for no spot")
    return angle


def _attenuation(value: Any) -> tuple[float, ...]:
    factors = Numbers((3,), Number(0))(value)
    if not any(factors):
        raise InputError("the three factors cannot all be zero")
    return factors


@dataclasses.dataclass(repr=False)
class Light(Fields):
    """One of OpenGL's lights. A `position` with w = 0 is the direction towards a light that is far away.

    A `cutoff` (the cone's half angle) makes it a spotlight along `direction`. Its place is in the space of whatever
    holds it, the scene or an object, unless it is fixed to the camera.
    """

    position: Annotated[Sequence[float], _position] = (0.0, 0.0, 1.0, 0.0)
    ambient: Color = (0.0, 0.0, 0.0)
    diffuse: Color = (1.0, 1.0, 1.0)
    specular: Color | None = None  # None: as diffuse
    direction: Direction = (0.0, 0.0, -1.0)
    cutoff: Annotated[float, _cutoff] = 180.0
    exponent: NotNegative = 0.0
    attenuation: Annotated[Sequence[float], _attenuation] = (1.0, 0.0, 0.0)
    fixed_to: Literal["parent", "camera"] = "parent"
    on: bool = True
    shadows: bool = False
    orbit: Orbit | None = None
    name: str = ""

    def __post_init__(self) -> None:
        if self.shadows and self.position[3] and self.cutoff == 180:
            raise InputError("only directional lights and spotlights cast shadows: give it a cutoff, or w = 0")
        fades = self.position[3] and tuple(self.attenuation) != (1, 0, 0)  # then any strength can be right
        if not fades and (most := max(*self.ambient, *self.diffuse)) > BRIGHTEST_SHINE:
            message = f"a light's colour reaches {most:g}, and full strength is 1: divide it by 255"
            warnings.warn(message, RendererWarning, stacklevel=1)


def studio_lights() -> list[Light]:
    """A key, a fill and a rim light that follow the camera, and so show any shape from any side."""
    return [
        Light((-0.45, 0.65, 0.75, 0), diffuse=(0.76, 0.74, 0.7), fixed_to="camera", name="key"),
        Light((0.8, -0.1, 0.5, 0), diffuse=(0.24, 0.26, 0.31), specular=0.1, fixed_to="camera", name="fill"),
        Light((0.4, 0.6, -0.7, 0), diffuse=0.3, fixed_to="camera", name="rim"),
    ]


def bright_lights() -> list[Light]:
    """The same three, white and nearer to the camera's axis: what faces the eye shows its full colour."""
    return [
        Light((-0.25, 0.2, 1, 0), ambient=0.1, diffuse=0.62, fixed_to="camera", name="key"),
        Light((0.5, -0.3, 0.8, 0), diffuse=0.22, specular=0.1, fixed_to="camera", name="fill"),
        Light((0.4, 0.6, -0.7, 0), diffuse=0.3, fixed_to="camera", name="rim"),
    ]


RIGS = {"studio": studio_lights, "bright": bright_lights}
