"""What a surface looks like, and how it is drawn."""

import dataclasses
import functools
import weakref
from array import array
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, Self

from ..errors import InputError
from ..state.look import Cull, LightingModel, Shading
from .checks import Angle, Color, Fraction, NotNegative, Numbers, Pixels, UnitColor, Whole, rgba, shown, suggestion
from .colors import ShineColor, SurfaceColor
from .fields import Fields, checks_of, inside
from .sources import reading
from .texture import Texture

Sides = Literal["one", "two", "absolute"]
Style = Literal["solid", "wireframe", "hidden-line", "wire-over-solid", "points"]


@dataclasses.dataclass(unsafe_hash=True, repr=False)
class Silhouette(Fields):
    """Lines where a surface turns away from the eye. A width of 0 draws none.

    `crease` adds the edges whose faces meet at more than that angle, and `border` those with one face.
    """

    frozen, shorthand = True, "width"

    width: NotNegative = 2.0
    color: UnitColor = (0.0, 0.0, 0.0)
    crease: Angle | None = None
    border: bool = True

    @classmethod
    def of(cls, value: Any) -> Self:
        return cls(2.0 * value) if isinstance(value, bool) else super().of(value)


@dataclasses.dataclass(kw_only=True, eq=False, repr=False)
class Appearance(Fields):
    """What a scene sets for all of its materials, and a material for itself. None leaves it to the scene."""

    shading: Shading | None = None
    lighting: LightingModel | None = None
    roughness: Fraction | None = None  # this and the next three: None takes it from the material's colours
    f0: Color | None = None
    warm: Color | None = None
    cool: Color | None = None
    bands: Annotated[int, Whole(1, 256)] | None = None
    sides: Sides | None = None
    cull: Cull | None = None
    style: Style | None = None
    wire_color: UnitColor | None = None
    line_width: Pixels | None = None
    point_size: Pixels | None = None
    silhouette: Silhouette | None = None


@dataclasses.dataclass(kw_only=True, unsafe_hash=True, repr=False)
class Material(Appearance):
    """OpenGL's material, with the state that goes with it. It never changes: `replace` makes another."""

    frozen = True

    ambient: SurfaceColor | None = None  # None: as diffuse
    diffuse: SurfaceColor = (0.8, 0.8, 0.8)
    specular: ShineColor = (0.0, 0.0, 0.0)
    shininess: NotNegative = 32.0
    emission: ShineColor = (0.0, 0.0, 0.0)
    opacity: Fraction = 1.0  # multiplies the alpha of diffuse
    back: "Material | None" = None  # the colours of back faces, when `sides` is "two"
    lit: bool = True  # False shows the diffuse colour as it is
    vertex_colors: bool = True  # a mesh's own colours stand in for ambient and diffuse
    texture: Texture | None = None
    emission_texture: Texture | None = None  # added after lighting and `texture`, whatever its mode
    alpha_cutoff: Fraction | None = None  # drops fragments with less alpha, and draws the rest as opaque
    depth_test: bool = True
    depth_write: bool = True  # translucent surfaces heed it under the "submitted" method
    polygon_offset: Annotated[Sequence[float], Numbers((2,))] | None = None  # factor, units
    casts_shadow: bool = True
    name: str = dataclasses.field(default="", compare=False)

    def __post_init__(self) -> None:
        if self.back is not None and self.back.back is not None:
            raise InputError("the back material cannot have a back of its own")

    @classmethod
    def of(cls, value: Any) -> Any:
        """Also from a name, or a table whose `base` is a name."""
        if isinstance(value, str):
            return _named(value)
        if isinstance(value, Mapping) and "base" in value:
            changes = {"name": "", **value}
            with inside("base"):
                base = _named(changes.pop("base"))
            return base.replace(**changes)
        return super().of(value)

    @functools.cached_property
    def _terms(self) -> tuple[float, ...]:
        """The 16 numbers of a record."""
        *diffuse, alpha = rgba(self.diffuse)
        ambient = self.ambient or diffuse
        alpha = min(max(alpha, 0.0), 1.0) * self.opacity
        return (*ambient[:3], 1.0, *diffuse, alpha, *self.specular[:3], self.shininess, *self.emission[:3], 1.0)

    @functools.cached_property
    def _packed_terms(self) -> bytes:
        return array("f", self._terms).tobytes()

    @functools.cached_property
    def _has_alpha(self) -> bool:
        textured = self.texture is not None and self.texture._has_alpha and self.texture.mode != "decal"
        return textured or min(self._terms[7], (self.back or self)._terms[7]) < 1

    @functools.cached_property
    def _structure(self) -> "_Structure":
        """One object for all materials that differ only in what a record holds. It is quick to hash."""
        key = self._has_alpha, *(getattr(self, name) for name in checks_of(Material) if name not in _IN_RECORDS)
        return _structures.setdefault(key, _Structure())


class _Structure:
    pass


_IN_RECORDS = {"ambient", "diffuse", "specular", "shininess", "emission", "opacity", "back", "name"}
_structures: "weakref.WeakValueDictionary[Any, _Structure]" = weakref.WeakValueDictionary()


def _named(name: Any) -> Material:
    current = reading.get()
    known = PRESETS | (current.materials if current else {})
    if not isinstance(name, str) or name not in known:
        raise InputError(f"there is no material {shown(name)}; {suggestion(name, known)}")
    return known[name]


PRESETS: dict[str, Material] = {}


def _preset(name: str, ambient: Any, diffuse: Any, specular: Any, shininess: float, opacity: float = 1.0) -> None:
    PRESETS[name] = Material(
        ambient=ambient, diffuse=diffuse, specular=specular, shininess=shininess, opacity=opacity, name=name
    )


# The metals, stones and black plastic have the figures of the classic table of OpenGL materials.
_preset(
    "brass", (0.329412, 0.223529, 0.027451), (0.780392, 0.568627, 0.113725), (0.992157, 0.941176, 0.807843), 27.8974
)
_preset("bronze", (0.2125, 0.1275, 0.054), (0.714, 0.4284, 0.18144), (0.393548, 0.271906, 0.166721), 25.6)
_preset("chrome", 0.25, 0.4, 0.774597, 76.8)
_preset("copper", (0.19125, 0.0735, 0.0225), (0.7038, 0.27048, 0.0828), (0.256777, 0.137622, 0.086014), 12.8)
_preset("gold", (0.24725, 0.1995, 0.0745), (0.75164, 0.60648, 0.22648), (0.628281, 0.555802, 0.366065), 51.2)
_preset("polished-silver", 0.23125, 0.2775, 0.773911, 89.6)
_preset("emerald", (0.0215, 0.1745, 0.0215), (0.07568, 0.61424, 0.07568), (0.633, 0.727811, 0.633), 76.8)
_preset("jade", (0.135, 0.2225, 0.1575), (0.54, 0.89, 0.63), 0.316228, 12.8)
_preset("pearl", (0.25, 0.20725, 0.20725), (1.0, 0.829, 0.829), 0.296648, 11.264)
_preset("ruby", (0.1745, 0.01175, 0.01175), (0.61424, 0.04136, 0.04136), (0.727811, 0.626959, 0.626959), 76.8)
_preset("turquoise", (0.1, 0.18725, 0.1745), (0.396, 0.74151, 0.69102), (0.297254, 0.30829, 0.306678), 12.8)
_preset("black-plastic", 0.0, 0.01, 0.5, 32)
_preset("red-plastic", None, (0.8, 0.1, 0.08), 0.6, 64)
_preset("blue-plastic", None, (0.12, 0.32, 0.8), 0.6, 64)
_preset("clay", None, (0.82, 0.78, 0.72), 0.25, 48)
_preset("glass", None, (0.6, 0.8, 0.9), 1.0, 96, 0.3)
