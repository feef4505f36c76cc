"""Targets of the calls that take one image, and the sizes that each allows (OpenGL 3.3, section 3.8.3)."""

import math
from typing import NamedTuple

from ...limits import MAX_ARRAY_LAYERS, MAX_TEXTURE_BYTES, MAX_TEXTURE_SIDE, MAX_VOLUME_SIDE
from ..base.enums import GL, describe
from ..base.errors import Fault, bad_enum, bad_operation, bad_value
from ..base.variables import computed
from ..context.context import Context
from ..pixels.storage import Size, spelled
from .objects import ARRAYS, WITHOUT_MIPMAPS, Level, Texture, bound

computed(GL.MAX_TEXTURE_SIZE, MAX_TEXTURE_SIDE)
computed(GL.MAX_CUBE_MAP_TEXTURE_SIZE, MAX_TEXTURE_SIDE)
computed(GL.MAX_RECTANGLE_TEXTURE_SIZE, MAX_TEXTURE_SIDE)
computed(GL.MAX_ARRAY_TEXTURE_LAYERS, MAX_ARRAY_LAYERS)
computed(GL.MAX_3D_TEXTURE_SIZE, MAX_VOLUME_SIDE)


class Target(NamedTuple):
    name: int
    binding: int
    rank: int  # of the calls that give it texels; none do for a multisample texture
    face: int = 0
    is_proxy: bool = False

    @property
    def longest_side(self) -> int:
        return MAX_VOLUME_SIDE if self.binding == GL.TEXTURE_3D else MAX_TEXTURE_SIDE


_RANKS = {"1D": 1, "2D": 2, "3D": 3, "CUBE_MAP": 2, "RECTANGLE": 2, "1D_ARRAY": 2, "2D_ARRAY": 3, "2D_MULTISAMPLE": 0}
_TARGETS: dict[int, Target] = {}
for _ending, _rank in _RANKS.items():
    _binding, _proxy = getattr(GL, f"TEXTURE_{_ending}"), getattr(GL, f"PROXY_TEXTURE_{_ending}")
    _names = [GL.TEXTURE_CUBE_MAP_POSITIVE_X + face for face in range(6)] if _ending == "CUBE_MAP" else [_binding]
    _TARGETS |= {name: Target(name, _binding, _rank, face) for face, name in enumerate(_names)}
    _TARGETS[_proxy] = Target(_proxy, _binding, _rank, is_proxy=True)


class Proxies:
    def __init__(self) -> None:
        self.levels: dict[tuple[int, int], Level | None] = {}  # by target and level


def target_of(name: int, level: int, rank: int | None = None, proxies: bool = False) -> Target:
    target = _TARGETS.get(name)
    if target is None or rank not in (None, target.rank) or (target.is_proxy and not proxies):
        raise bad_enum(name, "a target of this call")
    if not 0 <= level < target.longest_side.bit_length():
        raise bad_value(f"level {level} is not from 0 to {target.longest_side.bit_length() - 1}")
    if level and target.binding in WITHOUT_MIPMAPS:
        raise bad_value(f"{describe(target.binding)} has only level 0")
    return target


def inner_size(target: Target, size: Size, border: int) -> Size:
    """Without the border."""
    if border not in (0, 1):
        raise bad_value(f"a border of {border} is not 0 or 1")
    if border and target.binding in (*ARRAYS, *WITHOUT_MIPMAPS):
        raise bad_value(f"{describe(target.binding)} has no border")
    if min(size) < 2 * border:
        raise bad_value(f"a size of {spelled(size)} is negative" + (" without its border" if border else ""))
    return tuple(side - 2 * border for side in size)


def size_fault(target: Target, level: int, size: Size, texel_bytes: int = 4) -> Fault | None:
    """Why an image of this size cannot be had. For a proxy, that is an answer and not an error."""
    if target.binding in ARRAYS and size[-1] > MAX_ARRAY_LAYERS:
        return bad_value(f"{size[-1]} layers are past the limit of {MAX_ARRAY_LAYERS}")
    if max(size[:-1] if target.binding in ARRAYS else size) > target.longest_side >> level:
        return bad_value(
            f"{spelled(size)} is past the limit of {target.longest_side >> level} a side for level {level}"
        )
    is_cube = target.binding == GL.TEXTURE_CUBE_MAP
    if is_cube and size[0] != size[1]:
        return bad_value(f"a cube map's face must be square, not {spelled(size)}")
    if texel_bytes * math.prod(size) * (6 if is_cube else 1) > MAX_TEXTURE_BYTES:
        return Fault(GL.OUT_OF_MEMORY, f"{spelled(size)} is past the limit of {MAX_TEXTURE_BYTES >> 20} MiB a texture")
    return None


def existing_level(context: Context, target: Target, number: int, origin: Size, size: Size) -> tuple[Texture, Level]:
    """The image that a box is to go into."""
    texture = bound(context, target.binding)
    level = texture.levels.get((target.face, number))
    if level is None:
        raise bad_operation(f"{describe(target.name)} has no image at level {number}")
    if any(start < 0 or length < 0 or start + length > side for start, length, side in zip(origin, size, level.size)):
        raise bad_value(f"{spelled(size)} texels at {origin} do not fit an image of {spelled(level.size[: len(size)])}")
    return texture, level


def check_whole_blocks(level: Level, origin: Size, size: Size) -> None:
    """For a change to a compressed image."""
    if any(at % 4 or (length % 4 and at + length != side) for at, length, side in zip(origin[:2], size, level.size)):
        raise bad_operation(f"{spelled(size)} texels at {origin} are not whole blocks of 4x4")
