"""Buffer textures (OpenGL 3.3, section 3.8.7). Shaders read a copy of the buffer, laid out in the rows of an image."""

import numpy as np

from ...limits import MAX_BUFFER_TEXELS, MAX_TEXTURE_SIDE
from ...state.texture import DTYPES, Format, Image
from ..base.enums import GL
from ..base.errors import bad_operation, one_of
from ..base.variables import computed
from ..context.context import Context
from ..context.registry import command
from ..vertices.buffers import Buffer, Buffers
from .objects import announce_change, bound

_CHANNELS = {"R": 1, "RG": 2, "RGB": 3, "RGBA": 4}
_ELEMENTS = {
    "8": "u1", "16": "u2", "16F": "f2", "32F": "f4",
    "8I": "i1", "16I": "i2", "32I": "i4", "8UI": "u1", "16UI": "u2", "32UI": "u4",
}  # fmt: skip
_FORMATS = {
    getattr(GL, stem + ending): (channels, ending)
    for stem, channels in _CHANNELS.items()
    for ending in _ELEMENTS
    if channels != 3 or ending.startswith("32")
}

computed(GL.MAX_TEXTURE_BUFFER_SIZE, MAX_BUFFER_TEXELS)


@command(listed=False)
def glTexBuffer(context: Context, target: int, internalformat: int, buffer: int) -> None:
    texture, format = bound(context, one_of(target, (GL.TEXTURE_BUFFER,))), one_of(internalformat, _FORMATS)
    found = context.shared(Buffers).by_name.get(buffer)
    if found is not None:
        found.holds_texels = True
    elif buffer:
        raise bad_operation(f"{buffer} is not a buffer")
    texture.buffer, texture.buffer_format = found, format
    announce_change(context, texture)


def image_of(buffer: Buffer, format: int) -> Image:
    """Its first texel has the number of the others, for textureSize."""
    channels, ending = _FORMATS[format]
    element = np.dtype(_ELEMENTS[ending])
    storage: Format = "rgba32uint" if "UI" in ending else "rgba32sint" if "I" in ending else "rgba32float"
    count = min(len(buffer.data) // (channels * element.itemsize), MAX_BUFFER_TEXELS)
    values = np.frombuffer(buffer.data, element, count * channels).reshape(count, channels)
    width = min(count + 1, MAX_TEXTURE_SIDE)
    texels = np.zeros(((count // width + 1) * width, 4), DTYPES[storage])
    texels[0, 0], texels[:, 3] = count, 1
    texels[1 : count + 1, :channels] = values / np.iinfo(element).max if ending.isdigit() else values
    return Image([texels.reshape(1, -1, width, 4)], "2d", storage)
