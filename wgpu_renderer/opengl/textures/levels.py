"""Changes a texture's images without changing what was drawn with them (OpenGL 1.5, sections 3.8.1 and 3.8.8)."""

import numpy as np
from numpy.typing import NDArray

from ..base.enums import GL
from ..base.errors import bad_operation
from ..context.context import Context
from ..context.registry import command
from ..pixels.backlog import count_upload, is_awaited
from ..pixels.formats import pack_depths, unpack_depths
from .objects import Level, Texture, Textures, announce_change, bound

Place = tuple[int, int]  # face and level


def _is_awaited_elsewhere(context: Context, texels: NDArray[np.uint8]) -> bool:
    return any(other is not context and is_awaited(other, texels) for other in context.shared(Textures).contexts)


def set_level(context: Context, texture: Texture, place: Place, level: Level) -> None:
    """`level.texels` may be the program's memory or a display list's. Only a new array is kept without a copy."""
    old = texture.levels.get(place)
    alike = old is not None and (old.size, old.format) == (level.size, level.format)
    if old and alike and not is_awaited(context, old.texels) and not _is_awaited_elsewhere(context, old.texels):
        _overwrite(texture, place, (0, 0, 0), level.texels)  # the GPU's texture is used again
        old.blocks = level.blocks
        return
    flags = level.texels.flags
    if not (flags.owndata and flags.writeable and flags.c_contiguous):
        level.texels = level.texels.copy()
    _replace(context, texture, place, level)
    count_upload(context, level.texels.nbytes)


def _replace(context: Context, texture: Texture, place: Place, level: Level) -> None:
    texture.levels[place] = level
    if place[1] in texture.image_levels:
        texture.image = None
    announce_change(context, texture)


def change_level(
    context: Context, texture: Texture, place: Place, origin: tuple[int, ...], texels: NDArray[np.uint8]
) -> None:
    level = texture.levels[place]
    if _is_awaited_elsewhere(context, level.texels):
        _replace(context, texture, place, Level(level.texels.copy(), level.format, level.blocks))
    elif is_awaited(context, level.texels):
        context.flush()
    _overwrite(texture, place, origin, texels)


def _overwrite(texture: Texture, place: Place, origin: tuple[int, ...], texels: NDArray[np.uint8]) -> None:
    (face, number), (x, y, z), (layers, height, width, _) = place, origin, texels.shape
    if texture.image is not None and number in texture.image_levels:
        texture.image.update(number - texture.image_levels[0], (x, y, z + face), texels)
    else:
        texture.levels[place].texels[z : z + layers, y : y + height, x : x + width] = texels


def follow_base_level(context: Context, texture: Texture, place: Place) -> None:
    """For after each change of an image: GL_GENERATE_MIPMAP."""
    if texture.parameters[GL.GENERATE_MIPMAP] and place[1] == texture.parameters[GL.TEXTURE_BASE_LEVEL]:
        _generate_mipmaps(context, texture, place)


def _generate_mipmaps(context: Context, texture: Texture, place: Place) -> None:
    from ...gpu.passes.mipmaps import build_chain

    (face, base), first = place, texture.levels[place]
    if first.base == GL.DEPTH_COMPONENT:
        chain = _depth_chain(first.texels)
    else:
        chain = build_chain(first.texels, volume=texture.target == GL.TEXTURE_3D)
    for number, texels in zip(range(base + 1, texture.parameters[GL.TEXTURE_MAX_LEVEL] + 1), chain[1:]):
        set_level(context, texture, (face, number), Level(texels, first.format))


def _depth_chain(texels: NDArray[np.uint8]) -> list[NDArray[np.uint8]]:
    """The bytes of packed depths cannot be averaged one by one."""
    chain, depths = [texels], unpack_depths(texels)
    while depths.size > 1:
        height, width = (max(side // 2, 1) for side in depths.shape[1:])
        boxes = depths[:, : 2 * height, : 2 * width].reshape(1, height, min(depths.shape[1], 2), width, -1)
        depths = boxes.mean(axis=(2, 4))
        chain.append(pack_depths(depths))
    return chain


@command(listed=False)
def glGenerateMipmap(context: Context, target: int) -> None:
    """From OpenGL 3.0, and here because fixed-function programs use it."""
    texture = bound(context, target)
    if numbers := texture.chain():
        for face in texture.faces:
            _generate_mipmaps(context, texture, (face, numbers[0]))
    elif target == GL.TEXTURE_CUBE_MAP:
        raise bad_operation("the cube map needs six faces of one size and format")
