"""S3TC images (OpenGL 1.5, section 3.8.3). They are decoded on the way in, so the adapter need not know the format."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arguments import to_int
from ..base.enums import GL, describe
from ..base.errors import bad_enum, bad_operation, bad_value
from ..base.variables import computed
from ..context.context import Context
from ..context.registry import command, publish, wrapped
from ..pixels.storage import (
    Size,
    bytes_in,
    check_size,
    is_absent,
    pack_destination,
    spelled,
    unpack_source,
    whole,
    writable,
)
from .formats import DXT1, DXT1_ALPHA, DXT3, DXT5, S3TC, as_texels
from .images import admit, format_for, store
from .levels import change_level
from .mipmaps import follow_base_level
from .objects import Level, bound
from .targets import Target, check_whole_blocks, existing_level, target_of

_PILLOW_NUMBERS = {DXT1: 1, DXT1_ALPHA: 1, DXT3: 2, DXT5: 3}
_LISTED = (DXT1, DXT3, DXT5)  # the extension leaves out the one that is not fit for general use
computed(GL.NUM_COMPRESSED_TEXTURE_FORMATS, len(_LISTED))
computed(GL.COMPRESSED_TEXTURE_FORMATS, _LISTED)


def blocks_shape(format: int, size: Size) -> tuple[int, int, int, int]:
    """Layers, rows, columns, and the bytes of a block."""
    return (*size, 1)[2], -(-size[1] // 4), -(-size[0] // 4), 8 if S3TC[format] in (DXT1, DXT1_ALPHA) else 16


def _decoded(blocks: NDArray[np.uint8], format: int, size: Size) -> NDArray[np.uint8]:
    from PIL import Image

    if not blocks.size:
        return np.zeros((len(blocks), size[1], size[0], 4), np.uint8)
    number = _PILLOW_NUMBERS[S3TC[format]]
    layers = [Image.frombytes("RGBA", (size[0], size[1]), layer.tobytes(), "bcn", number) for layer in blocks]
    return as_texels(np.stack([np.asarray(layer) for layer in layers]), format)


def _blocks_of(level: Level) -> NDArray[np.uint8]:
    """An image that came uncompressed is drawn as it came, and compressed only for a program that asks."""
    from PIL import Image

    shape = blocks_shape(level.format, level.size)
    if level.blocks is not None or not level.texels.size:
        return np.zeros(shape, np.uint8) if level.blocks is None else level.blocks
    width, height, _ = level.size
    layers = np.pad(level.texels, ((0, 0), (0, -height % 4), (0, -width % 4), (0, 0)), "edge")
    data = b"".join(Image.fromarray(layer).tobytes("bcn", _PILLOW_NUMBERS[S3TC[level.format]]) for layer in layers)
    return np.frombuffer(data, np.uint8).reshape(shape)


def _given_blocks(context: Context, format: int, size: Size, rest: tuple[Any, Any]) -> NDArray[np.uint8]:
    """`rest` is PyOpenGL's (data, None) or C's (imageSize, data)."""
    check_size(size)
    shape = blocks_shape(format, size)
    needed = math.prod(shape)
    stated, data = (None, rest[0]) if rest[1] is None else (to_int(rest[0]), rest[1])
    if is_absent(context, data):
        return np.zeros(shape, np.uint8)
    data = unpack_source(context, data, needed)
    memory = bytes_in(data, getattr(data, "dtype", np.uint8), needed)
    given = len(memory) if stated is None else min(stated, len(memory))
    if given != needed:
        raise bad_value(f"{spelled(size)} texels in this format are {needed:,} bytes, and the data has {given:,}")
    return memory[:needed].reshape(shape).copy()


def _check_format(format: int) -> None:
    if format not in S3TC:
        raise bad_enum(format, "an S3TC format")


def _store_blocks(context: Context, target: Target, number: int, format: int, size: Size, blocks: Any) -> None:
    store(context, target, number, Level(_decoded(blocks, format, size), format, blocks))


def _image(
    context: Context, name: int, number: int, format: int, size: Size, border: int, rest: tuple[Any, Any]
) -> None:
    target = target_of(name, number, len(size), proxies=True)
    _check_format(format)
    format_for(target, format, 0)
    if border:
        raise bad_operation("S3TC has no borders")
    if min(size) < 0:
        check_size(size)
    if admit(context, target, number, format, size):
        context.run(_store_blocks, target, number, format, size, _given_blocks(context, format, size, rest))


@command(listed=False)
def glCompressedTexImage2D(
    context: Context, target: int, level: int, internalformat: int, width: Any, height: Any, border: int, data: Any,
    more: Any = None,
) -> None:  # fmt: skip
    """PyOpenGL leaves out the image's size in bytes. It may be given before the data, as in C."""
    _image(context, target, level, internalformat, whole(width, height), border, (data, more))


@command(listed=False)
def glCompressedTexImage3D(
    context: Context, target: int, level: int, internalformat: int, width: Any, height: Any, depth: Any, border: int,
    data: Any, more: Any = None,
) -> None:  # fmt: skip
    _image(context, target, level, internalformat, whole(width, height, depth), border, (data, more))


def _change_blocks(
    context: Context, target: Target, number: int, format: int, origin: Size, size: Size, blocks: Any
) -> None:
    (x, y, z), place = (*origin, 0)[:3], (target.face, number)
    texture, level = existing_level(context, target, number, origin, size)
    if level.format != format:
        raise bad_operation(f"the image is {describe(level.format)}, not {describe(format)}")
    check_whole_blocks(level, origin, size)
    if blocks.size:
        merged, (layers, rows, columns, _) = _blocks_of(level).copy(), blocks.shape
        merged[z : z + layers, y // 4 : y // 4 + rows, x // 4 : x // 4 + columns] = blocks
        change_level(context, texture, place, (x, y, z), _decoded(blocks, format, size))
        texture.levels[place].blocks = merged
        follow_base_level(context, texture, place)


def _sub_image(context: Context, name: int, number: int, format: int, box: Size, rest: tuple[Any, Any]) -> None:
    rank = len(box) // 2
    target, origin, size = target_of(name, number, rank), box[:rank], box[rank:]
    _check_format(format)
    format_for(target, format, 0)
    context.run(_change_blocks, target, number, format, origin, size, _given_blocks(context, format, size, rest))


@command(listed=False)
def glCompressedTexSubImage2D(
    context: Context, target: int, level: int, xoffset: Any, yoffset: Any, width: Any, height: Any, format: int,
    data: Any, more: Any = None,
) -> None:  # fmt: skip
    """PyOpenGL leaves out the image's size in bytes. It may be given before the data, as in C."""
    _sub_image(context, target, level, format, whole(xoffset, yoffset, width, height), (data, more))


@command(listed=False)
def glCompressedTexSubImage3D(
    context: Context, target: int, level: int, xoffset: Any, yoffset: Any, zoffset: Any, width: Any, height: Any,
    depth: Any, format: int, data: Any, more: Any = None,
) -> None:  # fmt: skip
    _sub_image(context, target, level, format, whole(xoffset, yoffset, zoffset, width, height, depth), (data, more))


def _publish_refusal(name: str) -> None:
    def refusal(context: Context, target: int) -> None:
        raise bad_enum(target, "a target for S3TC, which is the only compressed format and has no 1D images")

    report = wrapped(name, refusal)
    publish(name, lambda target, *rest: report(target))


for _name in ("Image1D", "SubImage1D"):
    _publish_refusal(f"glCompressedTex{_name}")


@command(listed=False)
def glGetCompressedTexImage(context: Context, target: int, level: int, img: Any = None) -> Any:
    found = target_of(target, level)
    image = bound(context, found.binding).levels.get((found.face, level))
    if image is None or image.format not in S3TC:
        raise bad_operation(f"level {level} is not a compressed image")
    data = _blocks_of(image).ravel()
    if (in_buffer := pack_destination(context, img, len(data))) is not None:
        in_buffer[:] = data
        return img
    if img is None:
        return data.copy()
    memory, img = writable(img, getattr(img, "dtype", np.uint8), len(data))
    if len(memory) < len(data):
        raise bad_value(f"the image is {len(data):,} bytes, and the array has {len(memory):,}")
    memory[: len(data)] = data
    return img
