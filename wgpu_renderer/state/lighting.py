"""Lights and the light model (OpenGL 1.5, section 2.14). Everything is in eye space."""

from typing import Literal, NamedTuple

from .look import LightingModel
from .values import BLACK, IDENTITY, WHITE, Color, Matrix, Vector

# Bits of `Lighting.color_material`. A back face's are these shifted left by BACK_SHIFT.
AMBIENT, DIFFUSE, SPECULAR, EMISSION = 1, 2, 4, 8
BACK_SHIFT = 4


class ShadowMap:
    """Names one square depth texture, in which each shadowing light has a tile."""

    def __init__(self, side: int) -> None:
        self.side = side


class Shadow(NamedTuple):
    """Where a light finds its part of the shadow map."""

    eye_to_map: Matrix = IDENTITY  # to (u, v, depth), after the division by w
    tile: Vector = (0.0, 0.0, 1.0, 1.0)  # least u and v, greatest u and v
    bias: Vector = (0.0, 0.0, 0.0, 0.0)  # see shaders/lighting/shadows.wgsl


class Light(NamedTuple):
    position: Vector = (0.0, 0.0, 1.0, 0.0)
    ambient: Color = BLACK
    diffuse: Color = WHITE
    specular: Color = WHITE
    spot_direction: Vector = (0.0, 0.0, -1.0)
    spot_exponent: float = 0.0
    spot_cutoff: float = 180.0
    attenuation: Vector = (1.0, 0.0, 0.0)
    shadow: Shadow | None = None


class Style(NamedTuple):
    """The lighting model and its settings. None takes the value from the material."""

    model: LightingModel = "blinn"
    roughness: float | None = None
    f0: Vector | None = None
    warm: Vector | None = None
    cool: Vector | None = None
    bands: int = 3


class Lighting(NamedTuple):
    lights: tuple[Light, ...] = ()
    ambient: Color = (0.2, 0.2, 0.2, 1.0)
    local_viewer: bool = False
    # "absolute" is the |n·l| form. "seen" turns each normal to the eye, for points, which have no back face.
    sides: Literal["one", "two", "absolute", "seen"] = "one"
    separate_specular: bool = False
    color_material: int = 0  # the material terms that the vertex colour replaces
    style: Style = Style()
    shadow_map: ShadowMap | None = None
