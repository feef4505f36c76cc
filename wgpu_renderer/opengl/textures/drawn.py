"""Images that framebuffers draw on. From then on their contents are on the GPU, and come back only on request."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...state.texture import Drawable
from ..context.context import Context
from ..pixels.formats import pack_depths
from .formats import FORMATS, MASKS, S3TC
from .objects import Level, Texture, announce_change


def can_be_drawn(level: Level) -> bool:
    is_known = level.base in MASKS or FORMATS[level.format].storage == "depth"
    return is_known and level.format not in S3TC and bool(level.texels.size)


def drawable_of(context: Context, texture: Texture | None, level: Level, layer: int = 0) -> Drawable:
    """`texture` is None for a renderbuffer's image."""
    if layer not in level.drawn:
        internal, (width, height, _) = FORMATS[level.format], level.size
        depth_bits = internal.bits if internal.storage == "depth" else 24
        drawable = Drawable(width, height, internal.storage, level.samples, MASKS.get(level.base, 15), depth_bits)
        if texture is not None:
            context.flush()  # draws that wait must not see what is drawn from now on
            if not level.is_blank:
                write_drawn(level, drawable, 0, 0, level.texels[layer])
            texture.image = None
            announce_change(context, texture)
        level.drawn[layer] = drawable
    return level.drawn[layer]


def write_drawn(level: Level, drawable: Drawable, x: int, y: int, texels: NDArray[Any]) -> None:
    from ...gpu.framebuffers import write_texels

    write_texels(drawable, x, y, texels, level.has_stencil)


def current_texels(context: Context, level: Level) -> NDArray[Any]:
    """With what was drawn read back."""
    if not level.drawn:
        return level.texels
    from ...gpu.framebuffers import Framebuffer

    context.flush()
    texels = level.texels.copy()
    for layer, drawable in level.drawn.items():
        if drawable.format != "depth":
            texels[layer] = Framebuffer([(0, drawable)], None).read_color(buffer="0")
            continue
        source = Framebuffer([], drawable)
        texels[layer] = pack_depths(source.read_depth())
        texels[layer, ..., 3] = source.read_stencil() if level.has_stencil else np.uint8(255)
    return texels
