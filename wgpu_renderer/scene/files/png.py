"""What Pillow gets wrong about PNG files: missing rows, and the transparent colour at depths other than 8 bits."""

import io
import struct
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError

_CHANNELS = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}  # by colour type
_ADAM7 = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))


def mend_png(data: bytes, pixels: NDArray[np.uint8]) -> None:
    """Check and correct the RGBA that Pillow has decoded from the data."""
    chunks = _chunks(data)
    width, height, bits, kind, _, _, interlaced = struct.unpack_from(">IIBBBBB", chunks[b"IHDR"][0])
    if interlaced or not pixels[-1, :, :3].any() or kind == 3:  # missing rows are left as zeros
        needed = 0
        for x, y, across, down in _ADAM7 if interlaced else [(0, 0, 1, 1)]:
            columns, rows = len(range(x, width, across)), len(range(y, height, down))
            needed += rows * (1 + (columns * bits * _CHANNELS[kind] + 7) // 8) if columns else 0
        if len(zlib.decompressobj().decompress(b"".join(chunks[b"IDAT"]), needed)) < needed:
            raise InputError(f"the picture is damaged or cut short: its data ends before its {height} rows do")
    if b"tRNS" not in chunks:
        return
    if kind == 0 and bits < 8:
        key = int.from_bytes(chunks[b"tRNS"][0][:2]) * 255 // (2**bits - 1)
        pixels[..., 3] = np.where(pixels[..., 0] == key, 0, 255)
    elif kind == 2 and bits == 16:
        high, low = np.frombuffer(chunks[b"tRNS"][0], np.uint8, 6).reshape(3, 2).T
        pixels[..., 3] = np.where(((pixels[..., :3] == high) & (_low_bytes(data) == low)).all(axis=2), 0, 255)


def _chunks(data: bytes) -> dict[bytes, list[memoryview]]:
    chunks: dict[bytes, list[memoryview]] = {}
    offset = 8
    while offset + 8 <= len(data):
        size, kind = struct.unpack_from(">I4s", data, offset)
        chunks.setdefault(kind, []).append(memoryview(data)[offset + 8 : offset + 8 + size])
        offset += size + 12
    return chunks


def _low_bytes(data: bytes) -> NDArray[np.uint8]:
    """Pillow keeps the high byte of each 16-bit channel. Told that they are little-endian, it keeps the other."""
    from PIL import Image

    image: Any = Image.open(io.BytesIO(data), formats=["PNG"])
    image.tile = [tile._replace(args="RGB;16L") for tile in image.tile]
    return np.asarray(image)
