"""Pictures and volumes for textures."""

import io
import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, LimitError
from ...limits import MAX_TEXTURE_BYTES, MAX_TEXTURE_SIDE, MAX_VOLUME_SIDE
from .paths import FilePath, naming, read_bytes
from .png import mend_png

# Only formats that Pillow decodes itself: some others start a program.
_FORMATS = ("PNG", "JPEG", "DDS", "BMP", "GIF", "TIFF", "WEBP", "PPM", "SGI", "PCX", "TGA")
_BITS_PER_SAMPLE, _PHOTOMETRIC, _ORIENTATION, _SAMPLE_FORMAT = 258, 262, 274, 339  # TIFF's tags


def read_image(path: FilePath) -> NDArray[np.uint8]:
    """RGBA of shape (height, width, 4), top row first. A photograph is turned as its EXIF orientation says."""
    data = read_bytes(path)
    with naming(path):
        return decode_image(data, upright=True)


def decode_image(data: bytes, upright: bool = False) -> NDArray[np.uint8]:
    """A picture file's pixels. Texture coordinates in mesh files refer to the rows as stored, not upright."""
    from PIL import Image, ImageOps

    if not data:
        raise InputError("the file is empty")
    too_large = f"larger than the limit of {MAX_TEXTURE_SIDE} pixels a side"
    try:
        with warnings.catch_warnings(action="ignore"):
            image: Image.Image = Image.open(io.BytesIO(data), formats=_FORMATS)
            if max(image.size) > MAX_TEXTURE_SIDE:
                raise LimitError(f"{image.width}x{image.height} is {too_large}")
            image.load()
            pixels = _rgba(image)
            if image.format == "PNG":
                mend_png(data, pixels)
            if not upright or (orientation := image.getexif().get(_ORIENTATION, 1)) == 1:
                return pixels
            turned = Image.fromarray(pixels)
            turned.getexif()[_ORIENTATION] = orientation
            return np.array(ImageOps.exif_transpose(turned))
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise LimitError(f"the picture is {too_large}") from None
    except Image.UnidentifiedImageError:
        raise InputError(f"not a picture in a format that can be read ({', '.join(_FORMATS)})") from None
    except Exception as error:  # Pillow's decoders raise nearly every kind
        raise InputError(f"the picture is damaged or cut short: {error}") from None


def pillow_pixels(image: Any) -> NDArray[np.uint8]:
    """A Pillow image's RGBA, as its file would give it."""
    if image.format == "PNG" and image.tile and image.fp and not image.tell():  # not loaded yet, so not changed
        image.fp.seek(0)
        return decode_image(image.fp.read())
    if image.mode in ("I", "F") and image.format is None:
        highest = np.nanmax(np.asarray(image), initial=0)
        if highest <= 255 and (image.mode == "I" or highest >= 2):  # as convert("I") and convert("F") leave 8 bits
            return np.array(image.convert("RGBA"))
    return _rgba(image)


def stretched(*pictures: NDArray[np.uint8]) -> list[NDArray[np.uint8]]:
    """Copies of one size, which is the largest height by the largest width."""
    size = np.max([pixels.shape[:2] for pixels in pictures], axis=0)
    return [
        pixels[np.ix_(*(np.arange(new) * old // new for old, new in zip(pixels.shape, size)))] for pixels in pictures
    ]


def _rgba(image: Any) -> NDArray[np.uint8]:
    if image.mode not in ("I", "F") and not image.mode.startswith("I;16"):
        return np.array(image.convert("RGBA"))
    # Pillow would clip wide greys at 255 instead of scaling them.
    values = np.asarray(image)
    tags = getattr(image, "tag_v2", {})
    bits, is_signed = tags.get(_BITS_PER_SAMPLE, (16,))[0], tags.get(_SAMPLE_FORMAT, (1,))[0] == 2
    if bits == 32 and image.mode == "I":
        values = values if is_signed else values.view(np.uint32)
        if values.max() <= 65535:  # Pillow saves 16-bit values so
            bits, is_signed = 16, False
    fractions = np.nan_to_num(values) if image.mode == "F" else values / np.float32(2 ** (bits - is_signed) - 1)
    if tags.get(_PHOTOMETRIC) == 0:  # white is zero
        fractions = 1 - fractions
    pixels = np.full((*values.shape, 4), 255, np.uint8)
    pixels[..., :3] = np.rint(np.clip(fractions, 0, 1) * 255)[..., None]
    if "transparency" in image.info:
        pixels[values == image.info["transparency"], 3] = 0
    return pixels


def read_volume(path: FilePath) -> NDArray[Any]:
    """A .npy file's numbers, in their own type, of shape (depth, height, width) or with 1 to 4 channels after it."""
    data = read_bytes(path)
    with naming(path):
        stream = io.BytesIO(data)
        shape, column_major, dtype = _npy_header(stream)
        if dtype.kind not in "buif":
            raise InputError(f"holds {'pickled objects' if dtype.hasobject else dtype}, and must hold real numbers")
        if len(shape) < 3 or shape[3:] not in ((), (1,), (2,), (3,), (4,)) or min(shape) < 1:
            raise InputError(f"the shape is {shape}, and must be (depth, height, width), with at most 4 channels")
        if max(shape) > MAX_VOLUME_SIDE or 4 * math.prod(shape[:3]) > MAX_TEXTURE_BYTES:
            limit = f"{MAX_VOLUME_SIDE} a side and {MAX_TEXTURE_BYTES // 4:,} voxels"
            raise LimitError(f"a volume of shape {shape} is past the limit of {limit}")
        needed, present = math.prod(shape) * dtype.itemsize, len(data) - stream.tell()
        if present < needed:
            raise InputError(f"cut short: the shape {shape} needs {needed:,} bytes, and there are {present:,}")
        values = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
        return values.reshape(shape, order="F" if column_major else "C").astype(dtype.newbyteorder("="), order="C")


def _npy_header(stream: io.BytesIO) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    npy = np.lib.format
    if stream.getvalue().startswith(b"PK"):
        raise InputError("an .npz archive; save the one array with numpy.save")
    try:
        with warnings.catch_warnings(action="ignore"):
            return (npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0)(
                stream
            )
    except Exception:  # the header is a Python literal, and its parser raises many kinds
        raise InputError("not a .npy file, or its header is damaged") from None
