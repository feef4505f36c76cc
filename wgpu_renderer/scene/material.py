"""What a surface looks like, and how it is drawn."""

import dataclasses
import functools
import weakref
from array import array
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, Self

from ..errors import InputError
from ..state.look import LightingModel, Shading
from .checks import Angle, Color, Fraction, NotNegative, Numbers, Pixels, UnitColor, Whole, rgba, shown, suggestion
from .fields import Fields, checks_of, inside
from .sources import reading
from .texture import Texture

Sides = Literal["one", "two", "absolute"]
Cull = Literal["none", "back", "front"]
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

    ambient: Color | None = None  # None: as diffuse
    diffuse: Color = (0.8, 0.8, 0.8)
    specular: Color = (0.0, 0.0, 0.0)
    shininess: NotNegative = 32.0
    emission: Color = (0.0, 0.0, 0.0)
    opacity: Fraction = 1.0  # multiplies the alpha of diffuse
    back: "Material | None" = None  # the colours of back faces, when `sides` is "two"
    lit: bool = True  # False shows the diffuse colour as it is
    vertex_colors: bool = True  # a mesh's own colours stand in for ambient and diffuse
    texture: Texture | None = None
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
    from .materials import PRESETS

    current = reading.get()
    known = PRESETS | (current.materials if current else {})
    if not isinstance(name, str) or name not in known:
        raise InputError(f"there is no material {shown(name)}; {suggestion(name, known)}")
    return known[name]
