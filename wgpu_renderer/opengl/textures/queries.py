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
from .drawn import current_texels
from .formats import CHANNELS, FORMATS, S3TC, as_returned, bits_of, reported_format
from .objects import Level, bound
from .targets import Proxies, Target, target_of

_TYPES = range(GL.TEXTURE_RED_TYPE, GL.TEXTURE_DEPTH_TYPE + 1)  # in the order of CHANNELS
_ANY_FORMAT = {"color": GL.RGBA, "integer": GL.RGBA8UI, "depth": GL.DEPTH_STENCIL, "depth-stencil": GL.DEPTH_STENCIL}
_SIDES = (GL.TEXTURE_WIDTH, GL.TEXTURE_HEIGHT, GL.TEXTURE_DEPTH)


def _level(context: Context, target: Target, number: int) -> Level | None:
    if target.is_proxy:
        return context.own(Proxies).levels.get((target.name, number))
    return bound(context, target.binding).levels.get((target.face, number))


def _level_parameter(context: Context, target: int, number: int, pname: int) -> int:
    found = target_of(target, number, proxies=True)
    level = _level(context, found, number)
    format = level.format if level else GL.RGBA
    bits = {channel: bits_of(format, channel) if level else 0 for channel in CHANNELS}
    if pname == GL.TEXTURE_COMPRESSED_IMAGE_SIZE:
        if level is None or format not in S3TC or found.is_proxy:
            raise bad_operation(f"level {number} is not a compressed image")
        return math.prod(blocks_shape(format, level.size))
    values = {
        **dict(zip(_SIDES, level.size if level else (0, 0, 0))),
        **{getattr(GL, f"TEXTURE_{channel}_SIZE"): size for channel, size in bits.items()},
        **{name: FORMATS[format].type if bits[channel] else GL.NONE for channel, name in zip(CHANNELS, _TYPES)},
        GL.TEXTURE_SAMPLES: level.samples if level and level.samples > 1 else 0,
        GL.TEXTURE_FIXED_SAMPLE_LOCATIONS: True,
        GL.TEXTURE_SHARED_SIZE: 0,
        GL.TEXTURE_INTERNAL_FORMAT: reported_format(format),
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
        if encoding.kind in ("index", "stencil"):
            raise bad_enum(format, "a format that a texture can be read in")
        if not found.rank:
            raise bad_enum(target, "a target that can be read; draw it, or blit it")
        empty = Level(np.zeros((0, 0, 0, 4), np.uint8), _ANY_FORMAT[encoding.kind])
        image = _level(context, found, level) or empty
        internal = FORMATS[image.format]
        if encoding.kind != internal.kind and not (encoding.kind == "depth-stencil" and image.has_stencil):
            raise bad_operation(f"a texture of {describe(image.format)} cannot be read as {describe(format)}")
        if image is empty and array is not None:
            return array
        size = image.size[: found.rank]
        if array is None and found.binding == GL.TEXTURE_CUBE_MAP:
            size = image.size  # PyOpenGL gives a face a depth of 1
        values = as_returned(current_texels(context, image), image.format, encoding.kind)
        elements = encode(values, encoding, clamps=internal.range[0] == 0)
        return result_of(context, elements, size, encoding, array, outputType)


for _suffix, _type in {"": None, **SUFFIX_TYPES}.items():
    _publish(_suffix, _type)
