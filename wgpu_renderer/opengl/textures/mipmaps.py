"""Making a texture's mip levels from its base level (OpenGL 3.3, section 3.8.11)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.enums import GL, describe
from ..base.errors import bad_enum, bad_operation
from ..context.context import Context
from ..context.registry import command
from ..pixels.formats import pack_depths, unpack_depths
from .drawn import current_texels, drawable_of
from .formats import FORMATS, blank_texels
from .levels import Place, set_level
from .objects import WITHOUT_MIPMAPS, Level, Texture, bound, mip_size


def follow_base_level(context: Context, texture: Texture, place: Place) -> None:
    """For after each change of an image: GL_GENERATE_MIPMAP."""
    if texture.parameters[GL.GENERATE_MIPMAP] and place[1] == texture.parameters[GL.TEXTURE_BASE_LEVEL]:
        _generate(context, texture, place)


def _generate(context: Context, texture: Texture, place: Place) -> None:
    (face, base), first = place, texture.levels[place]
    numbers, storage = texture.numbers_from(base, first)[1:], FORMATS[first.format].storage
    if not numbers or storage.endswith("int"):
        return
    if first.drawn and texture.target != GL.TEXTURE_3D:
        _generate_on_the_gpu(context, texture, face, numbers)
        return
    texels = current_texels(context, first)
    if storage == "rgba8unorm" and texture.target != GL.TEXTURE_1D_ARRAY:
        from ...gpu.passes.mipmaps import build_chain

        chain = build_chain(texels, volume=texture.target == GL.TEXTURE_3D, bilinear=True)[1:]
    else:
        values, chain = _linear(texels, storage), []
        for step in range(1, len(numbers) + 1):
            values = _shrunk(values, mip_size(texture.target, first.size, step)[::-1])
            chain.append(_stored(values, storage, texels.dtype))
    for number, smaller in zip(numbers, chain):
        set_level(context, texture, (face, number), Level(smaller, first.format))


def _generate_on_the_gpu(context: Context, texture: Texture, face: int, numbers: range) -> None:
    from ...gpu.copying import Conversion, Mapping
    from ...gpu.framebuffers import blit

    context.flush()
    for number in numbers:
        larger, level = texture.levels[face, number - 1], texture.levels.get((face, number))
        size, storage = mip_size(texture.target, larger.size, 1), FORMATS[larger.format].storage
        if level is None or (level.size, level.format) != (size, larger.format):
            blank = Level(blank_texels((*size[::-1], 4), larger.format), larger.format, is_blank=True)
            set_level(context, texture, (face, number), blank)
            level = texture.levels[face, number]
        (width, height, layers), is_srgb = larger.size, storage.endswith("srgb")
        mapping = Mapping((0, 0, size[0], size[1]), (width, height), (width / size[0], height / size[1]))
        for layer in range(layers):
            source, destination = (drawable_of(context, texture, each, layer) for each in (larger, level))
            how = Conversion(linear=True, decodes=is_srgb, encodes=is_srgb)
            blit(source, destination, mapping, "depth" if storage == "depth" else "color", how)


def _linear(texels: NDArray[Any], storage: str) -> NDArray[Any]:
    """Values that can be averaged."""
    if storage == "depth":
        return unpack_depths(texels)
    if not storage.endswith("srgb"):
        return texels.astype(np.float32)
    shares = np.arange(256, dtype=np.float32) / 255
    values = np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)[texels]
    values[..., 3] = shares[texels[..., 3]]
    return values


def _stored(values: NDArray[Any], storage: str, dtype: Any) -> NDArray[Any]:
    if storage == "depth":
        return pack_depths(values)
    if storage.endswith("srgb"):
        rgb = values[..., :3]
        rgb = np.where(rgb < 0.0031308, 12.92 * rgb, 1.055 * rgb ** (1 / 2.4) - 0.055)
        values = 255 * np.concatenate([rgb, values[..., 3:]], axis=-1)
    return (np.rint(values) if dtype == np.uint8 else values).astype(dtype)


def _shrunk(values: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    """Each texel takes the two that are nearest to its centre, along each axis in turn."""
    for axis, length in enumerate(shape):
        if length != values.shape[axis]:
            centres = (np.arange(length) + 0.5) * values.shape[axis] / length - 0.5
            low = centres.astype(np.intp)
            shares = (centres - low).astype(values.dtype).reshape(-1, *[1] * (values.ndim - axis - 1))
            with np.errstate(invalid="ignore"):
                values = values.take(low, axis) * (1 - shares) + values.take(low + 1, axis) * shares
    return values


@command(listed=False)
def glGenerateMipmap(context: Context, target: int) -> None:
    if target in WITHOUT_MIPMAPS:
        raise bad_enum(target, "a target that has mipmaps")
    texture = bound(context, target)
    if numbers := texture.chain():
        first = texture.levels[0, numbers[0]]
        if FORMATS[first.format].kind == "integer" or first.has_stencil:
            raise bad_operation(f"texels of {describe(first.format)} cannot be averaged")
        for face in texture.faces:
            _generate(context, texture, (face, numbers[0]))
    elif target == GL.TEXTURE_CUBE_MAP:
        raise bad_operation("the cube map needs six faces of one size and format")
