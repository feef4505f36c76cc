"""Changes a texture's images without changing what was drawn with them (OpenGL 3.3, section 3.8.3)."""

from typing import Any

from numpy.typing import NDArray

from ..base.enums import GL
from ..context.context import Context
from ..pixels.backlog import count_upload, is_awaited
from .drawn import write_drawn
from .objects import AFTER_NEW_IMAGE, Level, Texture, Textures, announce_change

Place = tuple[int, int]  # face and level


def _is_awaited_elsewhere(context: Context, texels: NDArray[Any]) -> bool:
    return any(other is not context and is_awaited(other, texels) for other in context.shared(Textures).contexts)


def set_level(context: Context, texture: Texture, place: Place, level: Level) -> None:
    """`level.texels` may be the program's memory or a display list's. Only a new array is kept without a copy."""
    old = texture.levels.get(place)
    alike = old is not None and (old.size, old.format) == (level.size, level.format)
    if old and alike and old.drawn:  # it stays attached as it is
        if not level.is_blank:
            change_level(context, texture, place, (0, 0, 0), level.texels)
        return
    if (
        old
        and alike
        and old.samples == 1
        and not is_awaited(context, old.texels)
        and not _is_awaited_elsewhere(context, old.texels)
    ):
        _overwrite(texture, place, (0, 0, 0), level.texels)  # the GPU's texture is used again
        old.blocks, old.is_blank = level.blocks, level.is_blank
        return
    flags = level.texels.flags
    if not (flags.owndata and flags.writeable and flags.c_contiguous) and level.samples == 1:
        level.texels = level.texels.copy()
    _replace(context, texture, place, level)
    count_upload(context, level.texels.nbytes)


def _replace(context: Context, texture: Texture, place: Place, level: Level) -> None:
    texture.levels[place] = level
    if place[1] in texture.image_levels:
        texture.image = None
    announce_change(context, texture)
    for check_again in AFTER_NEW_IMAGE if texture.is_attached else ():
        check_again(context, texture)


def change_level(
    context: Context, texture: Texture, place: Place, origin: tuple[int, ...], texels: NDArray[Any]
) -> None:
    level = texture.levels[place]
    if level.drawn:
        context.flush()
        x, y, z = origin
        for layer, part in enumerate(texels, z):
            if layer in level.drawn:
                write_drawn(level, level.drawn[layer], x, y, part)
    elif _is_awaited_elsewhere(context, level.texels):
        _replace(context, texture, place, Level(level.texels.copy(), level.format, level.blocks))
    elif is_awaited(context, level.texels):
        context.flush()
    _overwrite(texture, place, origin, texels)
    level.is_blank = False


def _overwrite(texture: Texture, place: Place, origin: tuple[int, ...], texels: NDArray[Any]) -> None:
    (face, number), (x, y, z), (layers, height, width, _) = place, origin, texels.shape
    if texture.image is not None and number in texture.image_levels:
        if texture.target == GL.TEXTURE_1D_ARRAY:
            y, z, texels = z, y, texels.swapaxes(0, 1)
        texture.image.update(number - texture.image_levels[0], (x, y, z + face), texels)
    else:
        texture.levels[place].texels[z : z + layers, y : y + height, x : x + width] = texels
