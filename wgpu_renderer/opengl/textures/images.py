"""Texture images from a program's memory and from the frame (OpenGL 1.5, sections 3.8.1 and 3.8.2)."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arguments import address_of
from ..base.enums import GL, describe
from ..base.errors import bad_enum, bad_operation
from ..context.context import Context
from ..context.registry import command
from ..pixels.formats import Encoding, Kind, Pixels, encoding_of
from ..pixels.reading import read_frame
from ..pixels.spellings import image_command
from ..pixels.storage import Size, kept, reset_packing, unpack, whole
from ..pixels.transfer import transferred
from .formats import BASES, S3TC, as_texels, chosen_format
from .levels import change_level, follow_base_level, set_level
from .objects import Level, bound
from .targets import Proxies, Target, existing_level, inner_size, size_fault, target_of


def _shape(size: Size) -> tuple[int, ...]:
    return (*(*size, 1, 1)[2::-1], 4)


def _format_for(target: Target, requested: int, border: int) -> int:
    can_compress = target.rank == 2 and not border
    format = chosen_format(requested, can_compress)
    if format in S3TC and not can_compress:
        raise bad_operation("S3TC has no borders") if target.rank == 2 else bad_enum(target.name, "a target for S3TC")
    if BASES[format] == GL.DEPTH_COMPONENT and target.binding not in (GL.TEXTURE_1D, GL.TEXTURE_2D):
        raise bad_operation("only 1D and 2D textures can hold depths")
    return format


def _check_kind(kind: Kind, format: int) -> None:
    if kind == "stencil" or (kind == "depth") != (BASES[format] == GL.DEPTH_COMPONENT):
        raise bad_operation(f"{kind} values cannot go into a texture of {describe(BASES[format])}")


def admit(context: Context, target: Target, number: int, format: int, size: Size) -> bool:
    """Whether an image is to be stored. A proxy notes whether it could be."""
    fault = size_fault(target, number, size)
    if target.is_proxy:
        level = None if fault else Level(np.broadcast_to(np.uint8(0), _shape(size)), format)
        context.own(Proxies).levels[target.name, number] = level
    elif fault:
        raise fault
    return not target.is_proxy


def store(context: Context, target: Target, number: int, level: Level) -> None:
    texture, place = bound(context, target.binding), (target.face, number)
    set_level(context, texture, place, level)
    follow_base_level(context, texture, place)


def _store_values(context: Context, target: Target, number: int, format: int, values: NDArray[Any]) -> None:
    store(context, target, number, Level(as_texels(values, BASES[format]), format))


def _store_pixels(context: Context, target: Target, number: int, format: int, pixels: Pixels) -> None:
    _store_values(context, target, number, format, transferred(context, pixels))


def _store_blank(context: Context, target: Target, number: int, format: int, size: Size) -> None:
    shape = _shape(size)
    blank = np.zeros(shape[:3], np.float32) if BASES[format] == GL.DEPTH_COMPONENT else np.zeros(shape, np.uint8)
    _store_values(context, target, number, format, blank)


def _image(
    context: Context, name: int, number: int, requested: int, size: Size, border: int, encoding: Encoding, data: Any
) -> None:
    reset_packing(context, len(size))
    target = target_of(name, number, len(size), proxies=True)
    inner, format = inner_size(target, size, border), _format_for(target, requested, border)
    _check_kind(encoding.kind, format)
    if not admit(context, target, number, format, inner):
        return
    if address_of(data) == 0:
        context.run(_store_blank, target, number, format, inner)
        return
    kind, values = unpack(context, data, size, encoding)
    if border:  # it is dropped, as Mesa does
        values = values[(slice(None),) * (3 - len(size)) + (slice(1, -1),) * len(size)]
    context.run(_store_pixels, target, number, format, Pixels(kind, values))


def set_image(context: Context, name: int, number: int, requested: int, size: Size, pixels: Pixels) -> None:
    """glTexImage for pixels that are unpacked already, and that the caller gives up."""
    target = target_of(name, number, len(size), proxies=True)
    format = _format_for(target, requested, 0)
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


def _change(
    context: Context, target: Target, number: int, origin: Size, size: Size, source: Callable[[int], NDArray[Any]]
) -> None:
    """`source` is given the image's format, and gives the new colours or depths."""
    texture, level = existing_level(context, target, number, origin, size)
    texels, place = as_texels(source(level.format), level.base), (target.face, number)
    if texels.size:
        change_level(context, texture, place, (*origin, 0, 0)[:3], texels)
        texture.levels[place].blocks = None
        follow_base_level(context, texture, place)


def _change_to_pixels(context: Context, target: Target, number: int, origin: Size, size: Size, pixels: Pixels) -> None:
    def source(format: int) -> NDArray[Any]:
        _check_kind(pixels.kind, format)
        return transferred(context, pixels)

    _change(context, target, number, origin, size, source)


def _sub_image(context: Context, name: int, number: int, box: Size, encoding: Encoding, data: Any) -> None:
    rank = len(box) // 2
    reset_packing(context, rank)
    target, origin, size = target_of(name, number, rank), box[:rank], box[rank:]
    if context.compiler is None:  # a box that does not fit is the better complaint than too little data for it
        existing_level(context, target, number, origin, size)
    if address_of(data) != 0:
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


def _from_frame(context: Context, format: int, corner: Size, size: Size) -> NDArray[Any]:
    kind: Kind = "depth" if BASES[format] == GL.DEPTH_COMPONENT else "color"
    return read_frame(context, kind, *corner, *(*size, 1)[:2])


def _copy(context: Context, name: int, number: int, requested: int, corner: Size, size: Size, border: int) -> None:
    target = target_of(name, number, len(size))
    if requested in (1, 2, 3, 4) or requested not in BASES:
        raise bad_enum(requested, "an internal format for a copy")
    inner, format = inner_size(target, size, border), _format_for(target, requested, border)
    admit(context, target, number, format, inner)
    corner = corner[0] + border, corner[1] + border * (len(size) - 1)
    _store_values(context, target, number, format, _from_frame(context, format, corner, inner))


@command()
def glCopyTexImage1D(
    context: Context, target: int, level: int, internalformat: int, x: Any, y: Any, width: Any, border: int
) -> None:
    _copy(context, target, level, internalformat, whole(x, y), whole(width), border)


@command()
def glCopyTexImage2D(
    context: Context, target: int, level: int, internalformat: int, x: Any, y: Any, width: Any, height: Any, border: int
) -> None:
    _copy(context, target, level, internalformat, whole(x, y), whole(width, height), border)


def _copy_part(context: Context, name: int, number: int, origin: Size, corner: Size, size: Size) -> None:
    target, box = target_of(name, number, len(origin)), (*size, 1)[: len(origin)]
    _change(context, target, number, origin, box, lambda format: _from_frame(context, format, corner, size))


@command()
def glCopyTexSubImage1D(context: Context, target: int, level: int, xoffset: Any, x: Any, y: Any, width: Any) -> None:
    _copy_part(context, target, level, whole(xoffset), whole(x, y), whole(width))


@command()
def glCopyTexSubImage2D(
    context: Context, target: int, level: int, xoffset: Any, yoffset: Any, x: Any, y: Any, width: Any, height: Any
) -> None:
    _copy_part(context, target, level, whole(xoffset, yoffset), whole(x, y), whole(width, height))


@command()
def glCopyTexSubImage3D(
    context: Context, target: int, level: int, xoffset: Any, yoffset: Any, zoffset: Any, x: Any, y: Any, width: Any,
    height: Any,
) -> None:  # fmt: skip
    _copy_part(context, target, level, whole(xoffset, yoffset, zoffset), whole(x, y), whole(width, height))
