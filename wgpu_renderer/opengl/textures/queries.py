"""Questions about one texture image, and the image itself (OpenGL 1.5, sections 6.1.3 and 6.1.4)."""

import math
from typing import Any

import numpy as np

from ..base.arguments import SUFFIX_TYPES, answer
from ..base.enums import GL, describe
from ..base.errors import bad_enum, bad_operation, look_up
from ..context.context import Context
from ..context.registry import command
from ..pixels.formats import encode, encoding_of
from ..pixels.storage import result_of
from .compression import blocks_shape
from .formats import S3TC, as_returned
from .objects import Level, bound
from .targets import Proxies, Target, target_of

_CHANNELS = {
    GL.TEXTURE_RED_SIZE: (GL.RED, GL.RG, GL.RGB, GL.RGBA),
    GL.TEXTURE_GREEN_SIZE: (GL.RG, GL.RGB, GL.RGBA),
    GL.TEXTURE_BLUE_SIZE: (GL.RGB, GL.RGBA),
    GL.TEXTURE_ALPHA_SIZE: (GL.ALPHA, GL.LUMINANCE_ALPHA, GL.RGBA),
    GL.TEXTURE_LUMINANCE_SIZE: (GL.LUMINANCE, GL.LUMINANCE_ALPHA),
    GL.TEXTURE_INTENSITY_SIZE: (GL.INTENSITY,),
}
_SIDES = (GL.TEXTURE_WIDTH, GL.TEXTURE_HEIGHT, GL.TEXTURE_DEPTH)


def _level(context: Context, target: Target, number: int) -> Level | None:
    if target.is_proxy:
        return context.own(Proxies).levels.get((target.name, number))
    return bound(context, target.binding).levels.get((target.face, number))


def _level_parameter(context: Context, target: int, number: int, pname: int) -> int:
    found = target_of(target, number, proxies=True)
    level = _level(context, found, number)
    base, format = (level.base, level.format) if level else (None, GL.RGBA)
    if pname == GL.TEXTURE_COMPRESSED_IMAGE_SIZE:
        if level is None or format not in S3TC or found.is_proxy:
            raise bad_operation(f"level {number} is not a compressed image")
        return math.prod(blocks_shape(format, level.size))
    values = {
        **dict(zip(_SIDES, level.size if level else (0, 0, 0))),
        **{name: 8 * (base in bases) for name, bases in _CHANNELS.items()},
        GL.TEXTURE_DEPTH_SIZE: 24 * (base == GL.DEPTH_COMPONENT),
        GL.TEXTURE_INTERNAL_FORMAT: format,
        GL.TEXTURE_BORDER: 0,
        GL.TEXTURE_COMPRESSED: format in S3TC,
    }
    return look_up(pname, values)


@command(listed=False)
def glGetTexLevelParameteriv(context: Context, target: int, level: int, pname: int, params: Any = None) -> Any:
    return answer(_level_parameter(context, target, level, pname), np.int32, params)


@command(listed=False)
def glGetTexLevelParameterfv(context: Context, target: int, level: int, pname: int, params: Any = None) -> Any:
    return answer(_level_parameter(context, target, level, pname), np.float32, params)


def _publish(suffix: str, default_type: Any) -> None:
    @command(f"glGetTexImage{suffix}", listed=False)
    def get_image(
        context: Context, target: int, level: int, format: int, type: int = default_type, array: Any = None,
        outputType: Any = bytes,
    ) -> Any:  # fmt: skip
        """Returns bytes for GL_UNSIGNED_BYTE, and otherwise an array of (width[, height[, depth]][, components])."""
        found, encoding = target_of(target, level), encoding_of(format, type)
        if encoding.kind not in ("color", "depth"):
            raise bad_enum(format, "a format that a texture can be read in")
        empty = Level(np.zeros((0, 0, 0, 4), np.uint8), GL.DEPTH_COMPONENT if encoding.kind == "depth" else GL.RGBA)
        image = _level(context, found, level) or empty
        if (encoding.kind == "depth") != (image.base == GL.DEPTH_COMPONENT):
            raise bad_operation(f"a texture of {describe(image.base)} cannot be read as {describe(format)}")
        if image is empty and array is not None:
            return array
        size = image.size[: found.rank]
        if array is None and found.binding == GL.TEXTURE_CUBE_MAP:
            size = image.size  # PyOpenGL gives a face a depth of 1
        elements = encode(as_returned(image.texels, image.base), encoding)
        return result_of(context, elements, size, encoding, array, outputType)


for _suffix, _type in {"": None, **SUFFIX_TYPES}.items():
    _publish(_suffix, _type)
