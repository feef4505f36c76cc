"""Internal formats (OpenGL 1.5, tables 3.15 to 3.17). All are kept as 8-bit RGBA, or as 24-bit depth."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.enums import GL, describe
from ..base.errors import bad_value
from ..pixels.formats import OPAQUE, as_bytes, pack_depths, unpack_depths

DXT1, DXT1_ALPHA, DXT3, DXT5 = S3TC = range(0x83F0, 0x83F4)

_SIZED = {
    "ALPHA": "ALPHA4 ALPHA8 ALPHA12 ALPHA16 COMPRESSED_ALPHA",
    "LUMINANCE": "LUMINANCE4 LUMINANCE8 LUMINANCE12 LUMINANCE16 COMPRESSED_LUMINANCE",
    "LUMINANCE_ALPHA": """LUMINANCE4_ALPHA4 LUMINANCE6_ALPHA2 LUMINANCE8_ALPHA8 LUMINANCE12_ALPHA4 LUMINANCE12_ALPHA12
        LUMINANCE16_ALPHA16 COMPRESSED_LUMINANCE_ALPHA""",
    "INTENSITY": "INTENSITY4 INTENSITY8 INTENSITY12 INTENSITY16 COMPRESSED_INTENSITY",
    # One and two channels, and floats, are later than OpenGL 1.5, but programs that show numpy arrays ask for them.
    "RED": "R8 R16 R16F R32F",
    "RG": "RG8 RG16 RG16F RG32F",
    "RGB": "R3_G3_B2 RGB4 RGB5 RGB565 RGB8 RGB10 RGB12 RGB16 RGB16F RGB32F COMPRESSED_RGB",
    "RGBA": "RGBA2 RGBA4 RGB5_A1 RGBA8 RGB10_A2 RGBA12 RGBA16 RGBA16F RGBA32F COMPRESSED_RGBA",
    "DEPTH_COMPONENT": "DEPTH_COMPONENT16 DEPTH_COMPONENT24 DEPTH_COMPONENT32 DEPTH_COMPONENT32F",
}
BASES = {getattr(GL, name): getattr(GL, base) for base, names in _SIZED.items() for name in (base, *names.split())}
BASES |= {1: GL.LUMINANCE, 2: GL.LUMINANCE_ALPHA, 3: GL.RGB, 4: GL.RGBA}
BASES |= {DXT1: GL.RGB, DXT1_ALPHA: GL.RGBA, DXT3: GL.RGBA, DXT5: GL.RGBA}
_GENERIC = [getattr(GL, name) for names in _SIZED.values() for name in names.split() if name.startswith("COMPRESSED")]

# Where red, green, blue and alpha come from: a channel, or a constant.
_ZERO, _FULL = 4, 5
_SAMPLED = {
    GL.ALPHA: (_ZERO, _ZERO, _ZERO, 3), GL.LUMINANCE: (0, 0, 0, _FULL), GL.LUMINANCE_ALPHA: (0, 0, 0, 3),
    GL.INTENSITY: (0, 0, 0, 0), GL.RED: (0, _ZERO, _ZERO, _FULL), GL.RG: (0, 1, _ZERO, _FULL),
}  # fmt: skip
_RETURNED = {
    GL.LUMINANCE: _SAMPLED[GL.RED], GL.INTENSITY: _SAMPLED[GL.RED], GL.LUMINANCE_ALPHA: (0, _ZERO, _ZERO, 3),
}  # fmt: skip


def chosen_format(requested: int, can_compress: bool) -> int:
    """The internal format that an image gets. As in Mesa, only RGB and RGBA have a compressed form."""
    if requested not in BASES:
        raise bad_value(f"{describe(requested)} is not an internal format of OpenGL 1.5")
    if requested not in _GENERIC:
        return requested
    base: int = BASES[requested]
    return {GL.RGB: DXT1, GL.RGBA: DXT5}.get(base, base) if can_compress else base


def _swizzled(colors: NDArray[np.uint8], sources: tuple[int, ...]) -> NDArray[np.uint8]:
    result = np.empty(colors.shape, np.uint8)
    for channel, source in enumerate(sources):
        result[..., channel] = colors[..., source] if source < _ZERO else 255 * (source == _FULL)
    return result


def as_texels(values: NDArray[Any], base: int) -> NDArray[np.uint8]:
    """Colours or depths as the shaders sample them (table 3.20). The result may be `values` itself."""
    if base == GL.DEPTH_COMPONENT:
        return pack_depths(values)
    colors = as_bytes(values)
    if base == GL.RGB and colors.size:
        return (colors.view(np.uint32) | OPAQUE).view(np.uint8)
    return _swizzled(colors, _SAMPLED[base]) if base in _SAMPLED else colors


def as_returned(texels: NDArray[np.uint8], base: int) -> NDArray[Any]:
    """Table 6.1: colours or depths for glGetTexImage, in a new array."""
    if base == GL.DEPTH_COMPONENT:
        return unpack_depths(texels)
    return _swizzled(texels, _RETURNED[base]) if base in _RETURNED else texels.copy()


def border_as_sampled(color: tuple[float, ...], base: int) -> tuple[float, ...]:
    sources = (0, 1, 2, _FULL) if base == GL.RGB else _SAMPLED.get(base, (0, 1, 2, 3))
    return tuple((*color, 0.0, 1.0)[source] for source in sources)
