"""Texture objects: their names, bindings and completeness (OpenGL 1.5, sections 3.8.10 to 3.8.12)."""

import dataclasses
import weakref
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...limits import MAX_TEXTURE_UNITS
from ...state.texture import Image, TextureUnit
from ..base.arguments import Floats, clamped, fill, names_in, new_names, to_array, to_int
from ..base.enums import GL, describe
from ..base.errors import bad_enum, bad_operation, bad_value
from ..base.variables import computed, declare, saved
from ..context.context import Context
from ..context.registry import command
from ..vertices.matrices import active_unit
from .formats import BASES

# In the order in which they take precedence.
TARGETS = (GL.TEXTURE_CUBE_MAP, GL.TEXTURE_3D, GL.TEXTURE_2D, GL.TEXTURE_1D)
MAX_ANISOTROPY, ANISOTROPY = 0x84FF, 0x84FE
DEFAULT_PARAMETERS: dict[int, Any] = {
    GL.TEXTURE_WRAP_S: GL.REPEAT, GL.TEXTURE_WRAP_T: GL.REPEAT, GL.TEXTURE_WRAP_R: GL.REPEAT,
    GL.TEXTURE_MIN_FILTER: GL.NEAREST_MIPMAP_LINEAR, GL.TEXTURE_MAG_FILTER: GL.LINEAR,
    GL.TEXTURE_BORDER_COLOR: (0.0, 0.0, 0.0, 0.0), GL.TEXTURE_PRIORITY: 1.0,
    GL.TEXTURE_MIN_LOD: -1000.0, GL.TEXTURE_MAX_LOD: 1000.0, GL.TEXTURE_LOD_BIAS: 0.0,
    GL.TEXTURE_BASE_LEVEL: 0, GL.TEXTURE_MAX_LEVEL: 1000, GL.GENERATE_MIPMAP: False, ANISOTROPY: 1.0,
    GL.DEPTH_TEXTURE_MODE: GL.LUMINANCE, GL.TEXTURE_COMPARE_MODE: GL.NONE, GL.TEXTURE_COMPARE_FUNC: GL.LEQUAL,
}  # fmt: skip


@dataclasses.dataclass(slots=True, eq=False)
class Level:
    """One image of one face."""

    texels: NDArray[np.uint8]  # (layers, height, width, 4)
    format: int
    blocks: NDArray[np.uint8] | None = None  # S3TC as the program gave it: (rows, columns, bytes)

    @property
    def base(self) -> int:
        return int(BASES[self.format])

    @property
    def size(self) -> tuple[int, ...]:
        return self.texels.shape[2::-1]


class Texture:
    def __init__(self, name: int, target: int) -> None:
        self.name, self.target = name, target
        self.faces = range(6 if target == GL.TEXTURE_CUBE_MAP else 1)
        self.parameters = DEFAULT_PARAMETERS  # replaced and never changed, so that glPushAttrib need not copy it
        self.levels: dict[tuple[int, int], Level] = {}  # by face and level
        self.image: Image | None = None  # it shares its texels with the levels that `image_levels` names
        self.image_levels = range(0)
        self.units: dict[int, tuple[Any, tuple[TextureUnit] | None]] = {}  # by unit: the last settings, their result

    def chain(self) -> range:
        """The levels of a full set of mipmaps. It is empty unless the base level is there, alike on all faces."""
        base = self.parameters[GL.TEXTURE_BASE_LEVEL]
        first = self.levels.get((0, base))
        if first is None or not first.texels.size or not self._has(base, first.size, first.format):
            return range(0)
        last = min(base + max(first.size).bit_length() - 1, self.parameters[GL.TEXTURE_MAX_LEVEL])
        return range(base, max(last, base) + 1)

    def _has(self, number: int, size: tuple[int, ...], format: int) -> bool:
        levels = (self.levels.get((face, number)) for face in self.faces)
        return all(level is not None and (level.size, level.format) == (size, format) for level in levels)

    def complete_image(self) -> Image | None:
        """None if the texture lacks a level that its filter needs."""
        numbers = self.chain()
        if not numbers:
            return None
        first = self.levels[0, numbers[0]]
        sizes = [tuple(max(side >> step, 1) for side in first.size) for step in range(len(numbers))]
        whole = all(self._has(number, size, first.format) for number, size in zip(numbers, sizes))
        if not whole or numbers[0] > self.parameters[GL.TEXTURE_MAX_LEVEL]:
            if self.parameters[GL.TEXTURE_MIN_FILTER] not in (GL.NEAREST, GL.LINEAR):
                return None
            numbers = numbers[:1]
        if self.image is None or numbers != self.image_levels:
            dimension: Any = {GL.TEXTURE_CUBE_MAP: "cube", GL.TEXTURE_3D: "3d"}.get(self.target, "2d")
            self.image, self.image_levels = Image([self._joined(number) for number in numbers], dimension), numbers
        return self.image

    def _joined(self, number: int) -> NDArray[np.uint8]:
        if len(self.faces) == 1:
            return self.levels[0, number].texels
        cube = np.concatenate([self.levels[face, number].texels for face in self.faces])
        for face in self.faces:
            self.levels[face, number].texels = cube[face : face + 1]
        return cube


class Textures:
    """What sharing contexts have in common."""

    def __init__(self) -> None:
        self.by_name: dict[int, Texture | None] = {}
        self.contexts: weakref.WeakSet[Context] = weakref.WeakSet()


class Bindings:
    def __init__(self) -> None:
        self.defaults = {target: Texture(0, target) for target in TARGETS}
        self.is_known = False  # to `Textures.contexts`


# The keys of the bindings, by unit and target. None stands for the context's default texture.
_BINDINGS = {(unit, target): (target, unit, "binding") for unit in range(MAX_TEXTURE_UNITS) for target in TARGETS}
for _key in _BINDINGS.values():
    declare(_key, None, parts="textures")


def bound_at(context: Context, unit: int, target: int) -> Texture:
    return context.values[_BINDINGS[unit, target]] or context.own(Bindings).defaults[target]


def bound(context: Context, target: int) -> Texture:
    if target not in TARGETS:
        raise bad_enum(target, "a texture target of OpenGL 1.5")
    return bound_at(context, active_unit(context), target)


def announce_change(context: Context, texture: Texture) -> None:
    """Whoever has the texture bound must look at it again."""
    if texture.units:
        texture.units.clear()
        for each in context.shared(Textures).contexts:
            each.touch("textures")


def set_parameters(context: Context, texture: Texture, parameters: dict[int, Any]) -> None:
    if parameters != texture.parameters:
        texture.parameters = parameters
        announce_change(context, texture)


def _declare_binding(target: int, query: int) -> None:
    computed(query, lambda context: bound(context, target).name)


for _target, _name in zip(TARGETS, ("CUBE_MAP", "3D", "2D", "1D")):
    _declare_binding(_target, getattr(GL, f"TEXTURE_BINDING_{_name}"))


@command(listed=False)
def glGenTextures(context: Context, n: int, textures: Any = None) -> Any:
    return new_names(context.shared(Textures).by_name, n, textures)


@command()
def glBindTexture(context: Context, target: int, texture: int) -> None:
    if target not in TARGETS:
        raise bad_enum(target, "a texture target of OpenGL 1.5")
    found = context.look_up(Textures, texture) if texture else None
    if texture and found is None:
        found = context.shared(Textures).by_name[texture] = Texture(texture, target)
    elif found and found.target != target:
        raise bad_operation(f"texture {texture} was made for {describe(found.target)}")
    context.set(_BINDINGS[active_unit(context), target], found)


@command(listed=False)
def glDeleteTextures(context: Context, size: Any, array: Any = None) -> None:
    """Takes the names alone, or (n, names) as in C."""
    names = names_in(size, array)
    for name in names:
        if texture := context.shared(Textures).by_name.pop(name, None):
            for key in _BINDINGS.values():
                if context.values[key] is texture:
                    context.set(key, None)
    context.forget_names(names)


@command(listed=False)
def glIsTexture(context: Context, texture: int) -> int:
    return int(context.shared(Textures).by_name.get(texture) is not None)


@command(listed=False)
def glAreTexturesResident(context: Context, n: Any, textures: Any = None, residences: Any = None) -> Any:
    """Takes the names alone, or (n, names, residences) as in C. Returns a flag for each: all textures are resident."""
    names = names_in(n, textures)
    if missing := [name for name in names if not glIsTexture(context, name)]:
        raise bad_value(f"{missing[0]} is not a texture")
    flags = np.ones(len(names), np.uint8)
    if residences is None:
        return flags
    fill(residences, flags)
    return residences


@command(listed=False)
def glPrioritizeTextures(context: Context, n: Any, textures: Any, priorities: Floats) -> None:
    names = names_in(to_int(n), to_array(textures, np.uint32))
    if min(len(names), len(priorities)) < to_int(n):
        raise bad_value(f"{to_int(n)} names and priorities were promised, and there are fewer")
    context.run(_prioritize, names, priorities)


def _prioritize(context: Context, names: list[int], priorities: Floats) -> None:
    for name, priority in zip(names, priorities):
        if texture := context.shared(Textures).by_name.get(name):
            texture.parameters = texture.parameters | {GL.TEXTURE_PRIORITY: clamped(priority)}


class _Saved(NamedTuple):
    unit: int
    texture: Texture
    parameters: dict[int, Any]


def _save(context: Context) -> list[_Saved]:
    textures = ((unit, bound_at(context, unit, target)) for unit, target in _BINDINGS)
    return [_Saved(unit, texture, texture.parameters) for unit, texture in textures]


def _restore(context: Context, entries: list[_Saved]) -> None:
    by_name = context.shared(Textures).by_name
    for unit, texture, parameters in entries:
        if texture.parameters is not parameters:
            set_parameters(context, texture, parameters)
        is_alive = by_name.get(texture.name) is texture  # neither a default one nor deleted since
        context.set(_BINDINGS[unit, texture.target], texture if is_alive else None)


saved(GL.TEXTURE_BIT, _save, _restore)
