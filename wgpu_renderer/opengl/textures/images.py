"""Texture images from a program's memory (OpenGL 3.3, sections 3.8.3 and 3.8.4)."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import RendererWarning
from ...state.texture import DTYPES
from ..base.enums import GL, describe
from ..base.errors import bad_enum, bad_operation
from ..context.context import Context
from ..pixels.formats import Encoding, Kind, Pixels, encoding_of
from ..pixels.spellings import image_command
from ..pixels.storage import Size, is_absent, kept, reset_packing, spelled, unpack, whole
from ..pixels.transfer import transferred
from .formats import FORMATS, S3TC, as_texels, blank_texels, chosen_format
from .levels import change_level, set_level
from .mipmaps import follow_base_level
from .objects import Level, bound
from .targets import Proxies, Target, check_whole_blocks, existing_level, inner_size, size_fault, target_of


def shape_of(size: Size) -> tuple[int, ...]:
    return (*(*size, 1, 1)[2::-1], 4)


def format_for(target: Target, requested: int, border: int) -> int:
    is_compressible = target.binding in (GL.TEXTURE_2D, GL.TEXTURE_CUBE_MAP, GL.TEXTURE_2D_ARRAY)
    format = chosen_format(requested, is_compressible and not border)
    if format in S3TC and (border or not is_compressible):
        raise bad_operation("S3TC has no borders") if is_compressible else bad_enum(target.name, "a target for S3TC")
    if FORMATS[format].kind == "depth" and target.binding == GL.TEXTURE_3D:
        raise bad_operation("a 3D texture cannot hold depths")
    return format


def _check_kind(kind: Kind, format: int) -> None:
    if {"index": "color", "depth-stencil": "depth"}.get(kind, kind) != FORMATS[format].kind:
        raise bad_operation(f"{kind} values cannot go into a texture of {describe(format)}")


def _texel_bytes(format: int) -> int:
    return 4 * int(np.dtype(DTYPES[FORMATS[format].storage]).itemsize)


def admit(context: Context, target: Target, number: int, format: int, size: Size) -> bool:
    """Whether an image is to be stored. A proxy notes whether it could be."""
    fault = size_fault(target, number, size, _texel_bytes(format))
    if target.is_proxy:
        level = None if fault else Level(np.broadcast_to(np.uint8(0), shape_of(size)), format)
        context.own(Proxies).levels[target.name, number] = level
    elif fault:
        raise fault
    elif bound(context, target.binding).fixed_levels:
        raise bad_operation("glTexStorage has fixed this texture's size and format; use glTexSubImage")
    return not target.is_proxy


def store(context: Context, target: Target, number: int, level: Level, follows: bool = True) -> None:
    texture, place = bound(context, target.binding), (target.face, number)
    set_level(context, texture, place, level)
    if follows:
        follow_base_level(context, texture, place)


def _store_values(context: Context, target: Target, number: int, format: int, values: NDArray[Any]) -> None:
    store(context, target, number, Level(as_texels(values, format), format))


def _store_pixels(context: Context, target: Target, number: int, format: int, pixels: Pixels) -> None:
    _store_values(context, target, number, format, transferred(context, pixels))


def store_blank(context: Context, target: Target, number: int, format: int, size: Size, follows: bool = True) -> None:
    store(context, target, number, Level(blank_texels(shape_of(size), format), format, is_blank=True), follows)


def _affordable(target: Target, number: int, format: int, size: Size) -> int:
    """A large volume of floats is better drawn with eight bits than not at all."""
    internal = FORMATS[format]
    fits_only_as_bytes = size_fault(target, number, size, _texel_bytes(format)) and not size_fault(target, number, size)
    if not fits_only_as_bytes or internal.kind != "color" or target.is_proxy:
        return format
    message = f"{spelled(size)} texels of {describe(format)} are past the limit, and are kept with 8 bits from 0 to 1"
    warnings.warn(message, RendererWarning, stacklevel=2)
    return internal.base


def _image(
    context: Context, name: int, number: int, requested: int, size: Size, border: int, encoding: Encoding, data: Any
) -> None:
    reset_packing(context, len(size))
    target = target_of(name, number, len(size), proxies=True)
    inner, format = inner_size(target, size, border), format_for(target, requested, border)
    _check_kind(encoding.kind, format)
    format = _affordable(target, number, format, inner)
    if not admit(context, target, number, format, inner):
        return
    if is_absent(context, data):
        context.run(store_blank, target, number, format, inner)
        return
    kind, values = unpack(context, data, size, encoding)
    if border:  # it is dropped, as Mesa does
        values = values[(slice(None),) * (3 - len(size)) + (slice(1, -1),) * len(size)]
    context.run(_store_pixels, target, number, format, Pixels(kind, values))


def set_image(context: Context, name: int, number: int, requested: int, size: Size, pixels: Pixels) -> None:
    """glTexImage for pixels that are unpacked already, and that the caller gives up."""
    target = target_of(name, number, len(size), proxies=True)
    format = format_for(target, requested, 0)
    _check_kind(pixels.kind, format)
    if admit(context, target, number, format, size):
        context.run(_store_pixels, target, number, format, kept(context, pixels))


@image_command("glTexImage1D")
def tex_image_1d(
    context: Context, target: int, level: int, internalformat: int, width: Any, border: int, format: int, type: int,
    pixels: Any,
) -> None:  # fmt: skip
    _image(context, target, level, internalformat, whole(width), border, encoding_of(format, type), pixels)


@image_command("glTexImage2D")
def tex_image_2d(
    context: Context, target: int, level: int, internalformat: int, width: Any, height: Any, border: int, format: int,
    type: int, pixels: Any,
) -> None:  # fmt: skip
    _image(context, target, level, internalformat, whole(width, height), border, encoding_of(format, type), pixels)


@image_command("glTexImage3D")
def tex_image_3d(
    context: Context, target: int, level: int, internalformat: int, width: Any, height: Any, depth: Any, border: int,
    format: int, type: int, pixels: Any,
) -> None:  # fmt: skip
    size = whole(width, height, depth)
    _image(context, target, level, internalformat, size, border, encoding_of(format, type), pixels)


def change(
    context: Context, target: Target, number: int, origin: Size, size: Size, source: Callable[[int], NDArray[Any]]
) -> None:
    """`source` is given the image's format, and gives the new colours or depths."""
    texture, level = existing_level(context, target, number, origin, size)
    if level.format in S3TC:
        check_whole_blocks(level, origin, size)
    texels, place = as_texels(source(level.format), level.format), (target.face, number)
    if texels.size:
        change_level(context, texture, place, (*origin, 0, 0)[:3], texels)
        texture.levels[place].blocks = None
        follow_base_level(context, texture, place)


def _change_to_pixels(context: Context, target: Target, number: int, origin: Size, size: Size, pixels: Pixels) -> None:
    def source(format: int) -> NDArray[Any]:
        _check_kind(pixels.kind, format)
        return transferred(context, pixels)

    change(context, target, number, origin, size, source)


def _sub_image(context: Context, name: int, number: int, box: Size, encoding: Encoding, data: Any) -> None:
    rank = len(box) // 2
    reset_packing(context, rank)
    target, origin, size = target_of(name, number, rank), box[:rank], box[rank:]
    if context.compiler is None:  # a box that does not fit is the better complaint than too little data for it
        existing_level(context, target, number, origin, size)
    if not is_absent(context, data):
        context.run(_change_to_pixels, target, number, origin, size, unpack(context, data, size, encoding))


@image_command("glTexSubImage1D")
def tex_sub_image_1d(
    context: Context, target: int, level: int, xoffset: Any, width: Any, format: int, type: int, pixels: Any
) -> None:
    _sub_image(context, target, level, whole(xoffset, width), encoding_of(format, type), pixels)


@image_command("glTexSubImage2D")
def tex_sub_image_2d(
    context: Context, target: int, level: int, xoffset: Any, yoffset: Any, width: Any, height: Any, format: int,
    type: int, pixels: Any,
) -> None:  # fmt: skip
    _sub_image(context, target, level, whole(xoffset, yoffset, width, height), encoding_of(format, type), pixels)


@image_command("glTexSubImage3D")
def tex_sub_image_3d(
    context: Context, target: int, level: int, xoffset: Any, yoffset: Any, zoffset: Any, width: Any, height: Any,
    depth: Any, format: int, type: int, pixels: Any,
) -> None:  # fmt: skip
    box = whole(xoffset, yoffset, zoffset, width, height, depth)
    _sub_image(context, target, level, box, encoding_of(format, type), pixels)
