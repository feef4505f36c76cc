"""Texture images from the framebuffer (OpenGL 3.3, section 3.8.4). Where they can, they stay on the GPU."""

from typing import Any

from numpy.typing import NDArray

from ..base.enums import GL
from ..base.errors import bad_enum
from ..context.context import Context
from ..context.registry import command
from ..pixels.formats import Kind
from ..pixels.reading import read_frame, source_of
from ..pixels.storage import Size, whole
from ..pixels.transfer import transfers
from .drawn import can_be_drawn, drawable_of
from .formats import FORMATS, TEXTURE_FORMATS, as_texels
from .images import admit, change, format_for, store, store_blank
from .mipmaps import follow_base_level
from .objects import Level, bound
from .targets import Target, existing_level, inner_size, target_of


def _kind_of(format: int) -> Kind:
    return "depth-stencil" if FORMATS[format].base == GL.DEPTH_STENCIL else FORMATS[format].kind


def _copy(context: Context, name: int, number: int, requested: int, corner: Size, size: Size, border: int) -> None:
    target = target_of(name, number, len(size))
    if requested in (1, 2, 3, 4) or requested not in TEXTURE_FORMATS:
        raise bad_enum(requested, "an internal format for a copy")
    inner, format = inner_size(target, size, border), format_for(target, requested, border)
    admit(context, target, number, format, inner)
    source, corner = source_of(context, _kind_of(format)), (corner[0] + border, corner[1] + border * (len(size) - 1))
    reads_itself = any(source in level.drawn.values() for level in bound(context, target.binding).levels.values())
    if reads_itself:  # its pixels must be had before the image is replaced
        values = read_frame(context, _kind_of(format), corner[0], corner[1], inner[0], (*inner, 1)[1])
        store(context, target, number, Level(as_texels(values, format), format))
        return
    store_blank(context, target, number, format, inner, follows=False)
    _copy_box(context, target, number, (0,) * len(inner), corner, inner)


def _copy_part(context: Context, name: int, number: int, origin: Size, corner: Size, size: Size) -> None:
    _copy_box(context, target_of(name, number, len(origin)), number, origin, corner, size)


def _copy_box(context: Context, target: Target, number: int, origin: Size, corner: Size, size: Size) -> None:
    box, (width, height), (x, y, layer) = (*size, 1)[: len(origin)], (*size, 1)[:2], (*origin, 0, 0)[:3]
    texture, level = existing_level(context, target, number, origin, box)
    kind, internal = _kind_of(level.format), FORMATS[level.format]
    source = source_of(context, kind)
    is_plain = internal.storage in ("rgba8unorm", "rgba8unorm-srgb", "rgba16float", "depth") and can_be_drawn(level)
    if not is_plain or transfers(context) or target.binding in (GL.TEXTURE_1D_ARRAY, GL.TEXTURE_3D):

        def values(_: int) -> NDArray[Any]:
            return read_frame(context, kind, corner[0], corner[1], width, height)

        change(context, target, number, origin, box, values)
        return
    from ...gpu.copying import Mapping
    from ...gpu.framebuffers import blit

    context.flush()
    source, destination = source_of(context, kind), drawable_of(context, texture, level, layer)
    mapping = Mapping((x, y, width, height), (source.width, source.height), offset=(corner[0] - x, corner[1] - y))
    blit(source, destination, mapping, "color" if kind == "color" else "depth")
    if kind == "depth-stencil":
        blit(source, destination, mapping, "stencil")
    follow_base_level(context, texture, (target.face, number))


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
