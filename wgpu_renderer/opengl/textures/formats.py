"""Internal formats (OpenGL 3.3, tables 3.11 to 3.14). Each is kept with four channels, as shaders sample it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...state.texture import DTYPES, Format
from ..base.enums import GL, describe
from ..base.errors import bad_value
from ..pixels.formats import OPAQUE, Kind, as_bytes, as_fractions, pack_depths, unpack_depths

DXT1, DXT1_ALPHA, DXT3, DXT5 = _LINEAR_S3TC = range(0x83F0, 0x83F4)
# Each S3TC format with its kind of block. The second four are sRGB.
S3TC = dict(zip((*_LINEAR_S3TC, *range(0x8C4C, 0x8C50)), 2 * [*_LINEAR_S3TC]))
DEPTH_BASES = (GL.DEPTH_COMPONENT, GL.DEPTH_STENCIL)


class Internal(NamedTuple):
    base: int
    storage: Format = "rgba8unorm"
    bits: int = 8  # of each channel, as queries give it
    type: int = GL.UNSIGNED_NORMALIZED

    @property
    def kind(self) -> Kind:
        """Of the pixels that can go into it."""
        return "depth" if self.storage == "depth" else "integer" if self.storage.endswith("int") else "color"

    @property
    def range(self) -> tuple[float, float]:
        return {
            GL.UNSIGNED_NORMALIZED: (0, 1), GL.SIGNED_NORMALIZED: (-1, 1), GL.FLOAT: (-np.inf, np.inf),
            GL.UNSIGNED_INT: (0, (1 << self.bits) - 1), GL.INT: (-1 << self.bits - 1, (1 << self.bits - 1) - 1),
        }[self.type]  # fmt: skip


_BYTES = {
    "ALPHA": "ALPHA4 ALPHA8 ALPHA12 ALPHA16 COMPRESSED_ALPHA",
    "LUMINANCE": "LUMINANCE4 LUMINANCE8 LUMINANCE12 LUMINANCE16 COMPRESSED_LUMINANCE",
    "LUMINANCE_ALPHA": """LUMINANCE4_ALPHA4 LUMINANCE6_ALPHA2 LUMINANCE8_ALPHA8 LUMINANCE12_ALPHA4 LUMINANCE12_ALPHA12
        LUMINANCE16_ALPHA16 COMPRESSED_LUMINANCE_ALPHA""",
    "INTENSITY": "INTENSITY4 INTENSITY8 INTENSITY12 INTENSITY16 COMPRESSED_INTENSITY",
    "RED": "R8 COMPRESSED_RED",
    "RG": "RG8 COMPRESSED_RG",
    "RGB": "R3_G3_B2 RGB4 RGB5 RGB565 RGB8 RGB10 RGB12 RGB16 COMPRESSED_RGB",
    "RGBA": "RGBA2 RGBA4 RGB5_A1 RGBA8 RGB10_A2 RGBA12 RGBA16 COMPRESSED_RGBA",
}
_SRGB = {
    "RGB": "SRGB SRGB8 COMPRESSED_SRGB",
    "RGBA": "SRGB_ALPHA SRGB8_ALPHA8 COMPRESSED_SRGB_ALPHA",
    "LUMINANCE": "SLUMINANCE SLUMINANCE8 COMPRESSED_SLUMINANCE",
    "LUMINANCE_ALPHA": "SLUMINANCE_ALPHA SLUMINANCE8_ALPHA8 COMPRESSED_SLUMINANCE_ALPHA",
}
# What may follow R, RG, RGB or RGBA in a name.
_ENDINGS: dict[str, tuple[Format, int, int]] = {
    "16F": ("rgba16float", 16, GL.FLOAT), "32F": ("rgba32float", 32, GL.FLOAT),
    "8_SNORM": ("rgba16float", 8, GL.SIGNED_NORMALIZED), "16_SNORM": ("rgba32float", 16, GL.SIGNED_NORMALIZED),
    **{f"{bits}I": ("rgba32sint", bits, GL.INT) for bits in (8, 16, 32)},
    **{f"{bits}UI": ("rgba32uint", bits, GL.UNSIGNED_INT) for bits in (8, 16, 32)},
}  # fmt: skip

FORMATS = {1: Internal(GL.LUMINANCE), 2: Internal(GL.LUMINANCE_ALPHA), 3: Internal(GL.RGB), 4: Internal(GL.RGBA)}
for _number, _block in S3TC.items():
    _storage: Format = "rgba8unorm" if _number == _block else "rgba8unorm-srgb"
    FORMATS[_number] = Internal(GL.RGB if _block == DXT1 else GL.RGBA, _storage)
for _base, _names in _BYTES.items():
    FORMATS |= {getattr(GL, name): Internal(getattr(GL, _base)) for name in (_base, *_names.split())}
for _base, _names in _SRGB.items():
    FORMATS |= {getattr(GL, name): Internal(getattr(GL, _base), "rgba8unorm-srgb") for name in _names.split()}
for _stem, _number in {"R": GL.RED, "RG": GL.RG, "RGB": GL.RGB, "RGBA": GL.RGBA}.items():
    FORMATS |= {getattr(GL, _stem + ending): Internal(_number, *rest) for ending, rest in _ENDINGS.items()}
for _place, _number in enumerate((GL.ALPHA, GL.INTENSITY, GL.LUMINANCE, GL.LUMINANCE_ALPHA)):  # ARB_texture_float's
    FORMATS[0x8816 + _place] = Internal(_number, *_ENDINGS["32F"])
    FORMATS[0x881C + _place] = Internal(_number, *_ENDINGS["16F"])
FORMATS |= {
    # Heights and measurements come in these, and eight bits would show.
    GL.R16: Internal(GL.RED, "rgba32float", 16), GL.RG16: Internal(GL.RG, "rgba32float", 16),
    GL.R11F_G11F_B10F: FORMATS[GL.RGB16F], GL.RGB9_E5: FORMATS[GL.RGB16F],
    GL.DEPTH_COMPONENT16: Internal(GL.DEPTH_COMPONENT, "depth", 16),
    **dict.fromkeys(
        (GL.DEPTH_COMPONENT, GL.DEPTH_COMPONENT24, GL.DEPTH_COMPONENT32, GL.DEPTH_COMPONENT32F),
        Internal(GL.DEPTH_COMPONENT, "depth", 24),
    ),
    **dict.fromkeys(
        (GL.DEPTH_STENCIL, GL.DEPTH24_STENCIL8, GL.DEPTH32F_STENCIL8), Internal(GL.DEPTH_STENCIL, "depth", 24)
    ),
}  # fmt: skip
TEXTURE_FORMATS = frozenset(FORMATS)
FORMATS |= {  # for renderbuffers alone
    getattr(GL, f"STENCIL_INDEX{bits}"): Internal(GL.STENCIL_INDEX, "depth", 24) for bits in ("", 1, 4, 8, 16)
}
# Each of these stands for the first name in its row.
GENERIC = {
    getattr(GL, names.split()[-1]): getattr(GL, base if table is _BYTES else names.split()[0])
    for table in (_BYTES, _SRGB)
    for base, names in table.items()
}

# The bases that have each channel.
CHANNELS = {
    "RED": (GL.RED, GL.RG, GL.RGB, GL.RGBA),
    "GREEN": (GL.RG, GL.RGB, GL.RGBA),
    "BLUE": (GL.RGB, GL.RGBA),
    "ALPHA": (GL.ALPHA, GL.LUMINANCE_ALPHA, GL.RGBA),
    "LUMINANCE": (GL.LUMINANCE, GL.LUMINANCE_ALPHA),
    "INTENSITY": (GL.INTENSITY,),
    "DEPTH": DEPTH_BASES,
    "STENCIL": (GL.DEPTH_STENCIL, GL.STENCIL_INDEX),
}
# The colour bases that can be drawn on, with their channels as a mask.
MASKS = {GL.RED: 1, GL.RG: 3, GL.RGB: 7, GL.RGBA: 15, GL.ALPHA: 8}

# Where red, green, blue and alpha come from: a channel, or a constant.
_ZERO, _FULL = 4, 5
_SAMPLED = {
    GL.ALPHA: (_ZERO, _ZERO, _ZERO, 3), GL.LUMINANCE: (0, 0, 0, _FULL), GL.LUMINANCE_ALPHA: (0, 0, 0, 3),
    GL.INTENSITY: (0, 0, 0, 0), GL.RED: (0, _ZERO, _ZERO, _FULL), GL.RG: (0, 1, _ZERO, _FULL),
    GL.RGB: (0, 1, 2, _FULL),
}  # fmt: skip
_RETURNED = {
    GL.LUMINANCE: _SAMPLED[GL.RED], GL.INTENSITY: _SAMPLED[GL.RED], GL.LUMINANCE_ALPHA: (0, _ZERO, _ZERO, 3),
}  # fmt: skip


def bits_of(format: int | None, channel: str) -> int:
    if format is None or FORMATS[format].base not in CHANNELS[channel]:
        return 0
    return 8 if channel == "STENCIL" else FORMATS[format].bits


def chosen_format(requested: int, can_compress: bool) -> int:
    """The internal format that an image gets. As in Mesa, only RGB and RGBA have a compressed form."""
    if requested not in TEXTURE_FORMATS:
        raise bad_value(f"{describe(requested)} is not an internal format that wgpu-renderer has")
    if requested not in GENERIC:
        return requested
    plain: int = GENERIC[requested]
    uncompressed = plain if FORMATS[plain].storage == "rgba8unorm" else requested  # which remembers that it is sRGB
    compressed = {GL.RGB: DXT1, GL.RGBA: DXT5, GL.SRGB: 0x8C4C, GL.SRGB_ALPHA: 0x8C4F}
    return compressed.get(plain, uncompressed) if can_compress else uncompressed


def reported_format(format: int) -> int:
    """A generic compressed format that was not compressed is reported as its base."""
    return FORMATS[format].base if format in GENERIC else format


def _swizzled(colors: NDArray[Any], sources: tuple[int, ...]) -> NDArray[Any]:
    result, full = np.empty(colors.shape, colors.dtype), 255 if colors.dtype == np.uint8 else 1
    for channel, source in enumerate(sources):
        result[..., channel] = colors[..., source] if source < _ZERO else full * (source == _FULL)
    return result


def as_texels(values: NDArray[Any], format: int) -> NDArray[Any]:
    """Pixels' values as the shaders sample them (table 3.20). The result may be `values` itself."""
    internal = FORMATS[format]
    base, dtype = internal.base, DTYPES[internal.storage]
    if internal.storage == "depth":  # words have a stencil value too
        return values.astype(">u4")[..., None].view(np.uint8) if values.dtype == np.uint32 else pack_depths(values)
    if dtype is np.uint8:
        colors = as_bytes(values)
        if S3TC.get(format) == DXT1_ALPHA:  # a texel is opaque, or transparent and black
            return np.where(colors[..., 3:] < 128, np.uint8(0), _swizzled(colors, _SAMPLED[GL.RGB]))
        if base == GL.RGB and colors.size:
            return (colors.view(np.uint32) | OPAQUE).view(np.uint8)
    else:
        colors = values if internal.kind == "integer" else as_fractions(values)
        with np.errstate(over="ignore"):
            colors = (colors if internal.type == GL.FLOAT else colors.clip(*internal.range)).astype(dtype, copy=False)
    return _swizzled(colors, _SAMPLED[base]) if base in _SAMPLED else colors


def blank_texels(shape: tuple[int, ...], format: int) -> NDArray[Any]:
    internal = FORMATS[format]
    texels = np.zeros(shape, DTYPES[internal.storage])
    if _SAMPLED.get(internal.base, (0,))[-1] == _FULL:
        texels[..., 3] = 255 if texels.dtype == np.uint8 else 1
    return texels


def as_returned(texels: NDArray[Any], format: int, kind: Kind) -> NDArray[Any]:
    """Table 6.1: values for glGetTexImage, in a new array."""
    if kind in ("depth", "depth-stencil"):
        return unpack_depths(texels) if kind == "depth" else texels.view(">u4")[..., 0].astype(np.uint32)
    base = FORMATS[format].base
    return _swizzled(texels, _RETURNED[base]) if base in _RETURNED else texels.copy()


def border_as_sampled(color: tuple[float, ...], format: int) -> tuple[float, ...]:
    (low, high), sources = FORMATS[format].range, _SAMPLED.get(FORMATS[format].base, (0, 1, 2, 3))
    return tuple(max(low, min(high, (*color, 0.0, 1.0)[source])) for source in sources)
