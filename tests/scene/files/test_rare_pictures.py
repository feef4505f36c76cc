import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

import wgpu_renderer as wr
from wgpu_renderer.scene.files.images import decode_image


def raw_png(size, bits, kind, rows, interlaced=0, **chunks):
    parts = {"IHDR": struct.pack(">IIBBBBB", *size, bits, kind, 0, 0, interlaced), **chunks}
    parts |= {"IDAT": zlib.compress(b"".join(b"\0" + row for row in rows)), "IEND": b""}
    named = [name.encode() + data for name, data in parts.items()]
    return b"\x89PNG\r\n\x1a\n" + b"".join((len(c) - 4).to_bytes(4) + c + zlib.crc32(c).to_bytes(4) for c in named)


def grey_tiff(bits, photometric, data, sample_format=1):
    """Two pixels."""
    tags = {256: 2, 257: 1, 258: bits, 259: 1, 262: photometric, 273: 8, 278: 1, 279: len(data), 339: sample_format}
    entries = b"".join(struct.pack("<HHII", tag, 3, 1, value) for tag, value in tags.items())
    return b"II*\0\x10\0\0\0" + data.ljust(8, b"\0") + struct.pack("<H", len(tags)) + entries + bytes(4)


CASES = {
    "12 bits": (grey_tiff(12, 1, b"\x80\x0f\xff"), 0, [128, 255]),
    "white is zero": (grey_tiff(16, 0, b"\0\0\xff\xff"), 0, [255, 0]),
    "signed": (grey_tiff(16, 1, struct.pack("<2h", 16384, 32767), 2), 0, [128, 255]),
    "32 bits": (grey_tiff(32, 1, struct.pack("<2I", 1 << 30, 2**32 - 1)), 0, [64, 255]),
    "16-bit grey": (raw_png((2, 1), 16, 0, [b"\x04\0\x80\x80"]), 0, [4, 128]),
    "1-bit key": (raw_png((2, 1), 1, 0, [b"\x80"], tRNS=b"\0\1"), 3, [0, 255]),
    "2-bit key": (raw_png((2, 1), 2, 0, [b"\x60"], tRNS=b"\0\1"), 3, [0, 255]),
    "4-bit key": (raw_png((2, 1), 4, 0, [b"\x5f"], tRNS=b"\0\5"), 3, [0, 255]),
    "16-bit key": (raw_png((2, 1), 16, 2, [b"\x80\1" * 3 + b"\x80\2" * 3], tRNS=b"\x80\1" * 3), 3, [0, 255]),
    "interlaced": (raw_png((2, 1), 8, 0, [b"\7", b"\0"], interlaced=1), 0, [7, 0]),
}


@pytest.mark.parametrize("name", CASES)
def test_a_file_and_its_pillow_image_give_the_right_texels(name):
    data, channel, expected = CASES[name]
    for texels in (decode_image(data), wr.Texture(Image.open(io.BytesIO(data))).image.texels):
        assert texels[0, :, channel].tolist() == expected


@pytest.mark.parametrize(
    "values",
    [np.float32([0, 0.5, 1]), np.float32([0, 128, 255]), np.uint16([0, 32896, 65535]), np.int32([0, 128, 255])],
)
def test_wide_pillow_images(values):
    assert wr.Texture(Image.fromarray(values[None])).image.texels[0, :, 0].tolist() == [0, 128, 255]


@pytest.mark.parametrize("kind", [0, 3])
def test_a_png_with_missing_rows_is_damaged(kind):
    with pytest.raises(wr.InputError, match="damaged"):
        decode_image(raw_png((2, 64), 8, kind, [b"\1\1"], PLTE=b"\xff" * 6))
