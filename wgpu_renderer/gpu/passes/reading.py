"""Colours and depths from a surface into numpy arrays, bottom row first."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...state.values import Rectangle
from ..attachments import Attachment
from ..copying import copy_depths_to_buffer, resolve
from ..driver.device import GrowingBuffer
from ..driver.native import copy_to_buffer, mapped, padded_row
from ..surface import Surface
from .common import kept

Result = TypeVar("Result")

_BAND_BYTES = 64 << 20


def resolved(surface: Surface, buffer: str) -> Attachment:
    """The colour buffer with one value for each pixel."""
    return resolve(surface.encoder, [surface.color(plane, buffer) for plane in surface.planes])


def _scratch(surface: Surface, usage: str, size: int) -> Any:
    return kept(surface, usage, lambda: GrowingBuffer(usage)).reserve(size)


def _bands(rectangle: Rectangle, row_bytes: int) -> list[tuple[int, int]]:
    rows = _BAND_BYTES // row_bytes
    return [(row, min(rows, rectangle[3] - row)) for row in range(0, rectangle[3], rows)]


def _fetch(
    surface: Surface, texture: Any, rectangle: Rectangle, texel_bytes: int, use: Callable[[NDArray[np.uint8]], Result]
) -> Result:
    """Gives `use` one band's rows of bytes, which are valid only until it returns."""
    _, _, width, rows = rectangle
    row_bytes = padded_row(width * texel_bytes)
    size, provisional = rows * row_bytes, surface.provisional
    reports = provisional.size if provisional and provisional.words is None else 0  # they share the one wait
    staging = _scratch(surface, "MAP_READ|COPY_DST", size + reports)
    copy_to_buffer(surface.encoder, texture, rectangle, staging, row_bytes)
    if reports:
        surface.encoder.copy_buffer_to_buffer(provisional.reports, 0, staging, size, reports)
    surface.submit()
    with mapped(staging, size + reports) as data:
        if reports:
            provisional.words = data[size:].view(np.uint32).copy()
        return use(data[:size].reshape(rows, row_bytes)[:, : width * texel_bytes])


def read_texture(surface: Surface, texture: Any, rectangle: Rectangle, out: NDArray[Any]) -> None:
    """Fill `out`, of (height, width, channels) in the texture's own type."""
    x, y, width, _ = rectangle
    texel_bytes = out.shape[2] * out.itemsize
    for row, rows in _bands(rectangle, padded_row(width * texel_bytes)):
        _fetch(
            surface, texture, (x, y + row, width, rows), texel_bytes, functools.partial(_fill, out[row : row + rows])
        )


def _fill(out: NDArray[Any], rows: NDArray[np.uint8]) -> None:
    out[...] = rows.view(out.dtype).reshape(out.shape)


def _joined(rows: NDArray[np.uint8]) -> bytes:
    return rows.view(f"V{rows.shape[1]}").tobytes()  # padded rows are then copied whole, and not byte by byte


def read_bytes(surface: Surface, texture: Any, rectangle: Rectangle) -> bytes:
    """Of an RGBA texture."""
    x, y, width, _ = rectangle
    bands = _bands(rectangle, padded_row(4 * width))
    return b"".join([_fetch(surface, texture, (x, y + row, width, rows), 4, _joined) for row, rows in bands])


def read_depth(surface: Surface, rectangle: Rectangle, out: NDArray[np.float32]) -> None:
    """Fill `out` from each pixel's first sample."""
    x, y, width, _ = rectangle
    for row, rows in _bands(rectangle, 4 * width):
        size = 4 * width * rows
        result, staging = _scratch(surface, "STORAGE|COPY_SRC", size), _scratch(surface, "MAP_READ|COPY_DST", size)
        copy_depths_to_buffer(surface.encoder, surface.planes[0].depth, (x, y + row, width, rows), result)
        surface.encoder.copy_buffer_to_buffer(result, 0, staging, 0, size)
        surface.submit()
        with mapped(staging, size) as data:
            out[row : row + rows] = data.view(np.float32).reshape(rows, width)
