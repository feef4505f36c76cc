"""Texture objects: their names, bindings and completeness (OpenGL 3.3, sections 3.8.1 and 3.8.14)."""

import dataclasses
import functools
import operator
import weakref
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import UnsupportedError
from ...limits import MAX_TEXTURE_IMAGE_UNITS
from ...state.texture import Dimension, Drawable, Image
from ..base.arguments import Floats, clamped, fill, names_in, new_names, to_array, to_int
from ..base.enums import GL, describe
from ..base.errors import bad_enum, bad_operation, bad_value
from ..base.variables import computed, declare, saved
from ..context.context import Context
from ..context.registry import command
from ..vertices.buffers import Buffer
from ..vertices.matrices import active_unit
from .formats import FORMATS

# In the order in which they take precedence.
FIXED_FUNCTION_TARGETS = (GL.TEXTURE_CUBE_MAP, GL.TEXTURE_3D, GL.TEXTURE_RECTANGLE, GL.TEXTURE_2D, GL.TEXTURE_1D)
ARRAYS = (GL.TEXTURE_1D_ARRAY, GL.TEXTURE_2D_ARRAY)
WITHOUT_MIPMAPS = (GL.TEXTURE_RECTANGLE, GL.TEXTURE_2D_MULTISAMPLE)
TARGETS = (*FIXED_FUNCTION_TARGETS, *ARRAYS, GL.TEXTURE_2D_MULTISAMPLE, GL.TEXTURE_BUFFER)
_LEFT_OUT = (GL.TEXTURE_2D_MULTISAMPLE_ARRAY, GL.TEXTURE_CUBE_MAP_ARRAY)
_DIMENSIONS: dict[int, Dimension] = {GL.TEXTURE_CUBE_MAP: "cube", GL.TEXTURE_3D: "3d"}
_DIMENSIONS |= dict.fromkeys((*ARRAYS, GL.TEXTURE_2D_MULTISAMPLE), "2d-array")
WRAP_AXES = (GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R)
SWIZZLES = (GL.TEXTURE_SWIZZLE_R, GL.TEXTURE_SWIZZLE_G, GL.TEXTURE_SWIZZLE_B, GL.TEXTURE_SWIZZLE_A)
MAX_ANISOTROPY, ANISOTROPY = 0x84FF, 0x84FE
DEFAULT_PARAMETERS: dict[int, Any] = {
    GL.TEXTURE_WRAP_S: GL.REPEAT, GL.TEXTURE_WRAP_T: GL.REPEAT, GL.TEXTURE_WRAP_R: GL.REPEAT,
    GL.TEXTURE_MIN_FILTER: GL.NEAREST_MIPMAP_LINEAR, GL.TEXTURE_MAG_FILTER: GL.LINEAR,
    GL.TEXTURE_BORDER_COLOR: (0.0, 0.0, 0.0, 0.0), GL.TEXTURE_PRIORITY: 1.0,
    GL.TEXTURE_MIN_LOD: -1000.0, GL.TEXTURE_MAX_LOD: 1000.0, GL.TEXTURE_LOD_BIAS: 0.0,
    GL.TEXTURE_BASE_LEVEL: 0, GL.TEXTURE_MAX_LEVEL: 1000, GL.GENERATE_MIPMAP: False, ANISOTROPY: 1.0,
    GL.DEPTH_TEXTURE_MODE: GL.LUMINANCE, GL.TEXTURE_COMPARE_MODE: GL.NONE, GL.TEXTURE_COMPARE_FUNC: GL.LEQUAL,
    **dict(zip(SWIZZLES, (GL.RED, GL.GREEN, GL.BLUE, GL.ALPHA))),
}  # fmt: skip
_RECTANGLE_PARAMETERS = DEFAULT_PARAMETERS | dict.fromkeys(WRAP_AXES, GL.CLAMP_TO_EDGE)
_RECTANGLE_PARAMETERS[GL.TEXTURE_MIN_FILTER] = GL.LINEAR


@dataclasses.dataclass(slots=True, eq=False)
class Level:
    """One image of one face."""

    texels: NDArray[Any]  # (layers, height, width, 4); a 1D array's layers are its rows
    format: int
    blocks: NDArray[np.uint8] | None = None  # S3TC as the program gave it: (rows, columns, bytes)
    is_blank: bool = False  # the program has given no texels
    samples: int = 1
    drawn: dict[int, Drawable] = dataclasses.field(default_factory=dict)  # by layer; these outdate `texels`

    @property
    def base(self) -> int:
        return FORMATS[self.format].base

    @property
    def has_stencil(self) -> bool:
        return self.base in (GL.DEPTH_STENCIL, GL.STENCIL_INDEX)

    @property
    def size(self) -> tuple[int, ...]:
        return self.texels.shape[2::-1]


@functools.lru_cache(maxsize=1024)
def mip_size(target: int, size: tuple[int, ...], steps: int) -> tuple[int, ...]:
    """The layers of an array are not halved."""
    halved = {GL.TEXTURE_1D_ARRAY: 1, GL.TEXTURE_2D_ARRAY: 2}.get(target, 3)
    return (*(max(side >> steps, 1) for side in size[:halved]), *size[halved:])


class Texture:
    def __init__(self, name: int, target: int) -> None:
        self.name, self.target = name, target
        self.faces = range(6 if target == GL.TEXTURE_CUBE_MAP else 1)
        # Replaced and never changed, so that glPushAttrib need not copy it.
        self.parameters = _RECTANGLE_PARAMETERS if target == GL.TEXTURE_RECTANGLE else DEFAULT_PARAMETERS
        self.levels: dict[tuple[int, int], Level] = {}  # by face and level
        self.fixed_levels = 0  # how many glTexStorage gave it
        self.is_attached = False  # to a framebuffer, now or earlier
        self.buffer: Buffer | None = None  # of a buffer texture
        self.buffer_format = GL.R8
        self.image: Image | None = None  # it shares its texels with the levels that `image_levels` names
        self.image_levels = range(0)
        self.units: dict[Any, tuple[Any, Any]] = {}  # by unit or kind of sampler: the last settings, and their result

    def numbers_from(self, base: int, first: Level) -> range:
        """The levels that a full set of mipmaps has, if this is its first."""
        smallest = mip_size(self.target, first.size, 32)
        sides = [side for side, least in zip(first.size, smallest) if side != least]
        last = base if self.target in WITHOUT_MIPMAPS else base + max(sides, default=1).bit_length() - 1
        last = min(last, self.parameters[GL.TEXTURE_MAX_LEVEL], self.fixed_levels - 1 if self.fixed_levels else last)
        return range(base, max(last, base) + 1)

    def chain(self) -> range:
        """The levels of a full set of mipmaps. It is empty unless the base level is there, alike on all faces."""
        base = self.parameters[GL.TEXTURE_BASE_LEVEL]
        base = min(base, self.fixed_levels - 1) if self.fixed_levels else base
        first = self.levels.get((0, base))
        if first is None or not first.texels.size or not self._has(base, first.size, first.format):
            return range(0)
        return self.numbers_from(base, first)

    def _has(self, number: int, size: tuple[int, ...], format: int) -> bool:
        levels = (self.levels.get((face, number)) for face in self.faces)
        return all(level is not None and (level.size, level.format) == (size, format) for level in levels)

    def complete_image(self, parameters: dict[int, Any]) -> Image | None:
        """None if the texture lacks a level that the filter in `parameters` needs, or cannot be filtered so."""
        numbers = self.chain()
        if not numbers:
            return None
        first, filters = (
            self.levels[0, numbers[0]],
            {parameters[GL.TEXTURE_MIN_FILTER], parameters[GL.TEXTURE_MAG_FILTER]},
        )
        if FORMATS[first.format].kind == "integer" and not filters <= {GL.NEAREST, GL.NEAREST_MIPMAP_NEAREST}:
            return None
        sizes = [mip_size(self.target, first.size, step) for step in range(len(numbers))]
        whole = all(self._has(number, size, first.format) for number, size in zip(numbers, sizes))
        if not whole or numbers[0] > self.parameters[GL.TEXTURE_MAX_LEVEL]:
            if not filters <= {GL.NEAREST, GL.LINEAR}:
                return None
            numbers = numbers[:1]
        if self.image is None or numbers != self.image_levels:
            self.image, self.image_levels = self._image_of(numbers), numbers
        return self.image

    def _image_of(self, numbers: range) -> Image:
        first = self.levels[0, numbers[0]]
        image = Image(
            list(map(self._joined, numbers)), _DIMENSIONS.get(self.target, "2d"), FORMATS[first.format].storage
        )
        image.drawn = {
            (step, face + layer + sample): drawable
            for step, number in enumerate(numbers)
            for face in self.faces
            for layer, drawable in self.levels[face, number].drawn.items()
            for sample in range(first.samples)
        }
        return image

    def _joined(self, number: int) -> NDArray[Any]:
        first = self.levels[0, number]
        if first.samples > 1:  # shaders read the samples as layers
            return np.broadcast_to(first.texels, (first.samples, *first.texels.shape[1:]))
        if len(self.faces) == 1:
            return first.texels.swapaxes(0, 1) if self.target == GL.TEXTURE_1D_ARRAY else first.texels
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
_BINDINGS = {(unit, each): (each, unit, "binding") for unit in range(MAX_TEXTURE_IMAGE_UNITS) for each in TARGETS}
_all_bindings = operator.itemgetter(*_BINDINGS.values())
for _key in _BINDINGS.values():
    declare(_key, None, parts="textures")

# Functions of (context, texture), for when an attached texture has a new image, or is deleted.
AFTER_NEW_IMAGE: list[Callable[[Context, Texture], None]] = []
AFTER_DELETION: list[Callable[[Context, Texture], None]] = []


def bound_at(context: Context, unit: int, target: int) -> Texture:
    return context.values[_BINDINGS[unit, target]] or context.own(Bindings).defaults[target]


def _checked(target: int) -> int:
    if target in _LEFT_OUT:
        raise UnsupportedError(f"{describe(target)} is not supported")
    if target not in TARGETS:
        raise bad_enum(target, "a texture target", TARGETS)
    return target


def bound(context: Context, target: int) -> Texture:
    return bound_at(context, active_unit(context), _checked(target))


def bound_parameters(context: Context, target: int) -> dict[int, Any]:
    """Programs set the same parameters before every draw, and read this way that is remembered to change nothing."""
    unit = active_unit(context)
    found: dict[int, Any] = context.read_inside(
        _BINDINGS[unit, _checked(target)], lambda real: bound_at(real, unit, target).parameters
    )
    return found


def announce_change(context: Context, texture: Texture) -> None:
    """Whoever has the texture bound must look at it again."""
    if texture.units:
        texture.units.clear()
        for each in context.shared(Textures).contexts:
            each.touch("textures")


def set_parameters(context: Context, texture: Texture, parameters: dict[int, Any]) -> None:
    if parameters != texture.parameters:
        texture.parameters = parameters
        context.forget_names([texture.name])
        announce_change(context, texture)


def _declare_binding(target: int, query: int) -> None:
    computed(query, lambda context: bound(context, target).name)


for _target, _name in zip(
    TARGETS, ("CUBE_MAP", "3D", "RECTANGLE", "2D", "1D", "1D_ARRAY", "2D_ARRAY", "2D_MULTISAMPLE", "BUFFER")
):
    _declare_binding(_target, getattr(GL, f"TEXTURE_BINDING_{_name}"))


@command(listed=False)
def glGenTextures(context: Context, n: int, textures: Any = None) -> Any:
    return new_names(context.shared(Textures).by_name, n, textures)


@command()
def glBindTexture(context: Context, target: int, texture: int) -> None:
    if not texture and target in _LEFT_OUT:  # libraries unbind everything
        return
    key = _BINDINGS[active_unit(context), _checked(target)]
    found = context.look_up(Textures, texture) if texture else None
    if texture and found is None:
        found = context.shared(Textures).by_name[texture] = Texture(texture, target)
    elif found and found.target != target:
        raise bad_operation(f"texture {texture} was made for {describe(found.target)}")
    context.set(key, found)


@command(listed=False)
def glDeleteTextures(context: Context, size: Any, array: Any = None) -> None:
    """Takes the names alone, or (n, names) as in C."""
    names = names_in(size, array)
    for name in names:
        if texture := context.shared(Textures).by_name.pop(name, None):
            for key in (_BINDINGS[unit, texture.target] for unit in range(MAX_TEXTURE_IMAGE_UNITS)):
                if context.values[key] is texture:
                    context.set(key, None)
            for detach in AFTER_DELETION if texture.is_attached else ():
                detach(context, texture)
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
            set_parameters(context, texture, texture.parameters | {GL.TEXTURE_PRIORITY: clamped(priority)})


class _Saved(NamedTuple):
    bindings: tuple[Texture | None, ...]
    parameters: list[tuple[Texture, dict[int, Any]]]


def _save(context: Context) -> _Saved:
    bindings = _all_bindings(context.values)
    textures = (*filter(None, bindings), *context.own(Bindings).defaults.values())
    return _Saved(bindings, [(texture, texture.parameters) for texture in textures])


def _restore(context: Context, entry: _Saved) -> None:
    for texture, parameters in entry.parameters:
        if texture.parameters is not parameters:
            set_parameters(context, texture, parameters)
    by_name, now = context.shared(Textures).by_name, _all_bindings(context.values)
    for key, before, after in zip(_BINDINGS.values(), entry.bindings, now) if now != entry.bindings else ():
        if before is not after:
            context.set(key, before if before and by_name.get(before.name) is before else None)  # unless it is deleted


saved(GL.TEXTURE_BIT, _save, _restore)
