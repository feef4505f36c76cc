"""Scaling images and building mipmaps (GLU 1.3, chapter 3)."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arguments import signed
from ..base.enums import GL, GLU
from ..base.errors import Fault
from ..context.context import Context
from ..context.registry import command
from ..pixels.formats import Encoding, Pixels, as_fractions, encode, encoding_of
from ..pixels.storage import Size, check_size, pack, unpack, whole
from ..textures.images import set_image
from ..textures.targets import size_fault, target_of


def _resampled(values: NDArray[Any], axis: int, count: int, least_width: float) -> NDArray[np.float32]:
    """Each new pixel is the mean over a box, which wraps round where it reaches past the edge."""
    length = values.shape[axis]
    width = max(length / count, least_width)
    lows = (np.arange(count) + 0.5) * (length / count) - width / 2
    result = np.float32(0)
    for tap in range(math.ceil(width) + 1):
        places = np.floor(lows) + tap
        weights = np.maximum(np.minimum(places + 1, lows + width) - np.maximum(places, lows), 0) / width
        shaped = weights.astype(np.float32).reshape(-1, *[1] * (values.ndim - axis - 1))
        result = result + values.take(places.astype(int), axis, mode="wrap") * shaped
    return np.asarray(result)


def _halved(values: NDArray[np.uint8], axes: list[int]) -> NDArray[np.uint8]:
    sums: NDArray[Any] = values
    for axis in axes:
        even, odd = (sums[(slice(None),) * axis + (slice(start, None, 2),)] for start in (0, 1))
        sums = np.add(even, odd, dtype=np.uint16)
    return ((sums + (1 << len(axes)) // 4 * 2) >> len(axes)).astype(np.uint8)


def _scaled(pixels: Pixels, size: Size, least_width: float) -> Pixels:
    values, shape = pixels.values, (*size, 1, 1)[2::-1]
    # Shrinking comes first, so that no step is larger than both ends.
    axes = sorted(
        (axis for axis in range(3) if values.shape[axis] != shape[axis]), key=lambda a: shape[a] / values.shape[a]
    )
    if values.dtype == np.uint8 and all(values.shape[axis] == 2 * shape[axis] for axis in axes):
        return pixels._replace(values=_halved(values, axes) if axes else values)
    with np.errstate(all="ignore"):
        for axis in axes:
            values = _resampled(values, axis, shape[axis], least_width)
        if pixels.values.dtype.kind != "f":
            values = values + np.float32(0.5)
        return pixels._replace(values=values.astype(pixels.values.dtype))


def _encodings(format: int, *types: int) -> list[Encoding] | int:
    """Or the error that GLU returns."""
    try:
        return [encoding_of(format, each) for each in types]
    except Fault as fault:
        return GLU.INVALID_ENUM if fault.code == GL.INVALID_ENUM else GLU.INVALID_OPERATION


def _memory(data: Any) -> Any:
    """GLU gets an array's bytes as they are, where GL's calls cast its numbers."""
    return np.ascontiguousarray(data).reshape(-1).view(np.uint8).data if isinstance(data, np.ndarray) else data


@command(listed=False)
def gluScaleImage(
    context: Context, format: int, wIn: Any, hIn: Any, typeIn: int, dataIn: Any,
    wOut: Any, hOut: Any, typeOut: int, dataOut: Any,
) -> int:  # fmt: skip
    before, after = whole(wIn, hIn), whole(wOut, hOut)
    if 0 in before + after:
        return 0
    if min(before + after) < 0:
        return GLU.INVALID_VALUE
    if isinstance(encodings := _encodings(format, typeIn, typeOut), int):
        return encodings
    # Laying the result out first shows whether it fits, before any work is done for it.
    check_size(after)
    blank = np.broadcast_to(np.zeros((), encodings[1].dtype), (1, *after[::-1], encodings[1].elements))
    kind, values = unpack(context, _memory(dataIn), before, encodings[0])
    values = values.copy()  # the two images may share their memory
    pack(context, blank, after, encodings[1], _memory(dataOut))
    if kind == "color" and encodings[1].dtype.itemsize > 1:
        values = as_fractions(values)
    elements = encode(_scaled(Pixels(kind, values), after, 1.0).values, encodings[1])
    pack(context, elements, after, encodings[1], _memory(dataOut))
    return 0


def _nearest_power(side: int) -> int:
    """Of two; 3 goes up to 4, and 5 down."""
    return 1 << (side * 4 // 3).bit_length() - 1


def _half(size: Size) -> Size:
    return tuple(max(side // 2, 1) for side in size)


def _build(
    context: Context, name: int, internal: int, given: Size, format: int, type: int, data: Any,
    levels: tuple[int, ...] | None = None,
) -> int:  # fmt: skip
    """`levels` is that of the data, and the first and last to store."""
    if isinstance(encodings := _encodings(format, type), int):
        return encodings
    if format == GL.STENCIL_INDEX:
        return GLU.INVALID_ENUM
    if min(given) < 1:
        return GLU.INVALID_VALUE
    size = given if levels else tuple(map(_nearest_power, given))
    while not levels and max(size) > 1 and size_fault(target_of(name, 0, len(size), True), 0, size):
        size = _half(size)
    count = max(size).bit_length()
    level, first, last = map(signed, levels or (0, 0, count - 1))
    if not 0 <= level <= first <= last < level + count:
        return GLU.INVALID_VALUE
    pixels = unpack(context, _memory(data), given, encodings[0])
    for number in range(level, last + 1):
        pixels = _scaled(pixels, size, 1.0 if len(size) != 2 else 0.0)
        if number >= first:
            set_image(context, name, number, internal, size, pixels)
        size = _half(size)
    return 0


@command(listed=False)
def gluBuild1DMipmaps(
    context: Context, target: int, internalFormat: int, width: Any, format: int, type: int, data: Any
) -> int:
    return _build(context, target, internalFormat, whole(width), format, type, data)


@command(listed=False)
def gluBuild2DMipmaps(
    context: Context, target: int, internalFormat: int, width: Any, height: Any, format: int, type: int, data: Any
) -> int:
    return _build(context, target, internalFormat, whole(width, height), format, type, data)


@command(listed=False)
def gluBuild3DMipmaps(
    context: Context, target: int, internalFormat: int, width: Any, height: Any, depth: Any, format: int, type: int,
    data: Any,
) -> int:  # fmt: skip
    return _build(context, target, internalFormat, whole(width, height, depth), format, type, data)


@command(listed=False)
def gluBuild1DMipmapLevels(
    context: Context, target: int, internalFormat: int, width: Any, format: int, type: int,
    level: int, base: int, max: int, data: Any,
) -> int:  # fmt: skip
    return _build(context, target, internalFormat, whole(width), format, type, data, (level, base, max))


@command(listed=False)
def gluBuild2DMipmapLevels(
    context: Context, target: int, internalFormat: int, width: Any, height: Any, format: int, type: int,
    level: int, base: int, max: int, data: Any,
) -> int:  # fmt: skip
    return _build(context, target, internalFormat, whole(width, height), format, type, data, (level, base, max))


@command(listed=False)
def gluBuild3DMipmapLevels(
    context: Context, target: int, internalFormat: int, width: Any, height: Any, depth: Any, format: int, type: int,
    level: int, base: int, max: int, data: Any,
) -> int:  # fmt: skip
    return _build(context, target, internalFormat, whole(width, height, depth), format, type, data, (level, base, max))
