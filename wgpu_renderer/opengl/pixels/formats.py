"""Formats and types of pixels in a program's memory (OpenGL 1.5, sections 3.6.4 and 4.3.2)."""

import functools
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.arguments import DTYPES
from ..base.enums import GL, describe
from ..base.errors import bad_enum, bad_operation

Kind = Literal["color", "index", "integer", "depth", "stencil", "depth-stencil"]

ABGR = 0x8000
OPAQUE = np.array([0, 0, 0, 255], np.uint8).view(np.uint32)[0]
_LUMINANCE = 4  # beside the places 0 to 3 of red, green, blue and alpha
_CHANNELS = {
    GL.RED: (0,), GL.GREEN: (1,), GL.BLUE: (2,), GL.ALPHA: (3,), GL.RG: (0, 1), GL.RGB: (0, 1, 2), GL.BGR: (2, 1, 0),
    GL.RGBA: (0, 1, 2, 3), GL.BGRA: (2, 1, 0, 3), ABGR: (3, 2, 1, 0),
    GL.LUMINANCE: (_LUMINANCE,), GL.LUMINANCE_ALPHA: (_LUMINANCE, 3),
}  # fmt: skip
_INTEGERS = {
    getattr(GL, f"{name}_INTEGER"): getattr(GL, name)
    for name in "RED GREEN BLUE ALPHA RG RGB BGR RGBA BGRA".split()  # noqa: SIM905
}
_OTHER_KINDS: dict[int, Kind] = {GL.COLOR_INDEX: "index", GL.DEPTH_COMPONENT: "depth", GL.STENCIL_INDEX: "stencil"}
_PLAIN = {kind: dtype for kind, dtype in DTYPES.items() if kind != GL.DOUBLE}
_PLAIN |= {GL.HALF_FLOAT: np.dtype("f2"), GL.BITMAP: np.dtype("u1")}
_DEPTH_STENCIL_WORDS = {GL.UNSIGNED_INT_24_8: (0,), GL.FLOAT_32_UNSIGNED_INT_24_8_REV: (0, 1)}
_PACKED_NAMES = """BYTE_3_3_2 BYTE_2_3_3_REV SHORT_5_6_5 SHORT_5_6_5_REV SHORT_4_4_4_4 SHORT_4_4_4_4_REV SHORT_5_5_5_1
    SHORT_1_5_5_5_REV INT_8_8_8_8 INT_8_8_8_8_REV INT_10_10_10_2 INT_2_10_10_10_REV"""
_PACKED = {getattr(GL, f"UNSIGNED_{name}"): name for name in _PACKED_NAMES.split()}


class Pixels(NamedTuple):
    """`values` is (layers, height, width), bottom row first. It may be a view of the program's memory.

    Colours have a fourth axis of RGBA, and are uint8 or float32. Depths are float64, and indices and
    integer colours int64. Depth-stencil values are uint32, with the stencil value in the lowest byte.
    """

    kind: Kind
    values: NDArray[Any]


class Encoding(NamedTuple):
    kind: Kind
    dtype: np.dtype[Any]
    channels: tuple[int, ...]
    fields: tuple[tuple[int, int], ...]  # in a packed type, each channel's shift and greatest value
    is_bitmap: bool

    @property
    def elements(self) -> int:
        """For each pixel."""
        return 1 if self.fields else len(self.channels)


@functools.cache
def encoding_of(format: int, type: int) -> Encoding:
    if format == GL.DEPTH_STENCIL:
        if type not in _DEPTH_STENCIL_WORDS:
            raise bad_enum(type, "a type that GL_DEPTH_STENCIL can have")
        return Encoding("depth-stencil", np.dtype("u4"), _DEPTH_STENCIL_WORDS[type], (), False)
    kind: Kind = "integer" if format in _INTEGERS else _OTHER_KINDS.get(format, "color")
    if kind == "color" and format not in _CHANNELS:
        raise bad_enum(format, "a pixel format", _CHANNELS)
    channels = _CHANNELS.get(_INTEGERS.get(format, format), (0,))
    if type in _DEPTH_STENCIL_WORDS or (kind == "integer" and type in (GL.FLOAT, GL.HALF_FLOAT)):
        raise bad_operation(f"{describe(type)} does not go with {describe(format)}")
    if type == GL.BITMAP and kind not in ("index", "stencil"):
        raise bad_enum(format, "a format that GL_BITMAP can have")
    if type in _PLAIN:
        return Encoding(kind, _PLAIN[type], channels, (), type == GL.BITMAP)
    if type not in _PACKED:
        raise bad_enum(type, "a pixel type", _PLAIN)
    widths = [int(word) for word in _PACKED[type].split("_") if word.isdigit()]
    if len(widths) != len(channels) or format == GL.BGR:
        raise bad_operation(f"{describe(type)} does not go with {describe(format)}")
    fields = tuple((sum(widths[place + 1 :]), (1 << width) - 1) for place, width in enumerate(widths))
    order = -1 if _PACKED[type].endswith("REV") else 1
    return Encoding(kind, np.dtype(f"u{sum(widths) // 8}"), channels, fields[::order], False)


def as_fractions(values: NDArray[Any], dtype: Any = np.float32) -> NDArray[Any]:
    """Integers as shares of their greatest value. As in Mesa and later OpenGL, a signed 0 stays 0."""
    if values.dtype.kind == "f":
        return values.astype(dtype, copy=False)
    fractions = np.divide(values, np.iinfo(values.dtype).max, dtype=dtype)
    return np.maximum(fractions, -1) if values.dtype.kind == "i" else fractions


def saturated(values: NDArray[Any]) -> NDArray[Any]:
    """A copy within 0 to 1, in which NaN has become 0."""
    result: NDArray[Any] = np.fmax(values, 0)
    return np.minimum(result, 1, out=result)


def quantized(fractions: NDArray[Any], greatest: int, dtype: Any) -> NDArray[Any]:
    scaled = saturated(fractions.astype(np.float64, copy=False) if greatest > 0xFFFF else fractions)
    scaled *= greatest
    return np.rint(scaled, out=scaled).astype(dtype)


def as_bytes(colors: NDArray[Any]) -> NDArray[np.uint8]:
    return colors if colors.dtype == np.uint8 else quantized(colors, 255, np.uint8)


def decode(elements: NDArray[Any], encoding: Encoding) -> Pixels:
    """From (layers, height, width, elements)."""
    if encoding.kind == "depth":
        return Pixels("depth", as_fractions(elements[..., 0], np.float64))
    if encoding.kind == "depth-stencil":
        words = elements[..., 0]
        return Pixels(encoding.kind, words if encoding.elements == 1 else joined(words.view("f4"), elements[..., 1]))
    if encoding.kind not in ("color", "integer"):
        with np.errstate(invalid="ignore"):
            return Pixels(encoding.kind, elements[..., 0].astype(np.int64))
    if encoding.fields:
        shifts, greatest = np.array(encoding.fields, elements.dtype).T
        elements = elements >> shifts & greatest
    if encoding.kind == "integer":
        return Pixels("integer", _as_rgba(elements.astype(np.int64), encoding.channels))
    if encoding.fields:
        elements = elements.astype(np.uint8) if greatest[0] == 255 else np.divide(elements, greatest, dtype=np.float32)
    elif elements.dtype != np.uint8:
        elements = as_fractions(elements)
    return Pixels("color", _as_rgba(elements, encoding.channels))


def _as_rgba(elements: NDArray[Any], channels: tuple[int, ...]) -> NDArray[Any]:
    if channels == (0, 1, 2, 3):
        return elements
    if elements.dtype == np.uint8 and len(channels) == 3 and elements.size:
        return _widened(elements, channels[0] == 2)
    colors = np.zeros((*elements.shape[:3], 4), elements.dtype)
    if 3 not in channels:
        colors[..., 3] = 255 if elements.dtype == np.uint8 else 1
    for place, channel in enumerate(channels):
        for each in range(3) if channel == _LUMINANCE else (channel,):
            colors[..., each] = elements[..., place]
    return colors


def _widened(triples: NDArray[np.uint8], reverse: bool) -> NDArray[np.uint8]:
    """RGB or BGR bytes as RGBA. Reading overlapping words is several times as fast as copying each channel."""
    layers, height, width, _ = triples.shape
    colors = np.empty((layers, height, width, 4), np.uint8)
    quads = np.lib.stride_tricks.as_strided(triples, (layers, height, width - 1, 4), (*triples.strides[:3], 1))
    words = colors.view(np.uint32)
    if reverse:
        np.right_shift(quads.view(">u4"), 8, out=words[:, :, :-1])
    np.bitwise_or(words[:, :, :-1] if reverse else quads.view(np.uint32), OPAQUE, out=words[:, :, :-1])
    colors[:, :, -1, :3], colors[:, :, -1, 3] = triples[:, :, -1, :: -1 if reverse else 1], 255
    return colors


def encode(values: NDArray[Any], encoding: Encoding, sum_luminance: bool = False, clamps: bool = True) -> NDArray[Any]:
    """To (layers, height, width, elements). Luminance is red, or for glReadPixels the sum of red, green and blue.

    Unless it `clamps`, the result may be negative or more than 1 where its type allows.
    """
    dtype = encoding.dtype
    if encoding.kind in ("index", "stencil"):
        mask = 1 if encoding.is_bitmap else -1 if dtype.kind == "f" else np.iinfo(dtype).max
        return (values.astype(np.int64, copy=False) & mask).astype(dtype)[..., None]
    if encoding.kind == "depth-stencil":
        apart = ((values >> 8) / 0xFFFFFF).astype(np.float32).view(np.uint32), values & 255
        return values[..., None] if encoding.elements == 1 else np.stack(apart, axis=-1)
    values = values[..., None] if encoding.kind == "depth" else _chosen(values, encoding.channels, sum_luminance)
    if encoding.kind == "integer":
        values = values.astype(np.int64)
        if not encoding.fields:
            return values.clip(np.iinfo(dtype).min, np.iinfo(dtype).max).astype(dtype)
        shifts, greatest = np.array(encoding.fields).T
        return (values.clip(0, greatest) << shifts).sum(axis=-1, keepdims=True).astype(dtype)
    if values.dtype == dtype == np.uint8 and not encoding.fields:
        return values
    fractions = as_fractions(values, np.float64 if dtype.itemsize == 4 and dtype.kind != "f" else np.float32)
    if encoding.fields:
        fields = enumerate(encoding.fields)
        parts = [quantized(fractions[..., place], greatest, dtype) << shift for place, (shift, greatest) in fields]
        return functools.reduce(np.bitwise_or, parts)[..., None]
    if dtype.kind == "f":
        with np.errstate(over="ignore"):
            return (saturated(fractions) if clamps else fractions).astype(dtype, copy=False)
    if dtype.kind == "i" and not clamps:
        return np.rint(np.nan_to_num(fractions.astype(np.float64)).clip(-1, 1) * np.iinfo(dtype).max).astype(dtype)
    return quantized(fractions, np.iinfo(dtype).max, dtype)


def _chosen(colors: NDArray[Any], channels: tuple[int, ...], sum_luminance: bool) -> NDArray[Any]:
    if channels == (0, 1, 2, 3):
        return colors
    if sum_luminance and _LUMINANCE in channels:
        colors = saturated(as_fractions(colors))
        colors[..., 0] = colors[..., :3].sum(axis=-1)
    chosen = np.empty((*colors.shape[:3], len(channels)), colors.dtype)
    for place, channel in enumerate(channels):
        chosen[..., place] = colors[..., channel % _LUMINANCE]
    return chosen


def joined(depths: NDArray[Any], stencils: NDArray[Any]) -> NDArray[np.uint32]:
    """As depth-stencil values."""
    return quantized(depths, 0xFFFFFF, np.uint32) << 8 | (stencils & 255).astype(np.uint32)


def pack_depths(depths: NDArray[Any]) -> NDArray[np.uint8]:
    """As the texels of a depth image."""
    words = quantized(depths, 0xFFFFFF, np.uint32) << 8 | 255
    return words.astype(">u4", order="C")[..., None].view(np.uint8)


def unpack_depths(texels: NDArray[np.uint8]) -> NDArray[np.float64]:
    depths: NDArray[np.float64] = (texels.view(">u4")[..., 0] >> 8) / 0xFFFFFF
    return depths
