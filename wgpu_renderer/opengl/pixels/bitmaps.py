"""glBitmap and the polygon stipple's pattern (OpenGL 1.5, sections 3.7 and 3.5.2)."""

import functools
from math import floor, isfinite
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...limits import MAX_PICTURE_SIDE
from ..base.arguments import address_of
from ..base.enums import GL
from ..context.context import Context, current
from ..context.registry import command, wrapped
from ..fragments.rasterization import POLYGON_STIPPLE_PATTERN
from ..vertices.raster_position import RASTER, RasterPosition, pixel_token
from .drawing import mask_texels, placement_of
from .formats import encoding_of
from .quads import add_quad
from .sheets import Sheets, put_on_sheet
from .storage import Modes, Size, bytes_in, check_size, image_source, pack, unpack_elements, unpack_modes, whole

_BITS = encoding_of(GL.COLOR_INDEX, GL.BITMAP)
_LETTER_SIDE = 128  # a larger bitmap is cropped to the window, and not kept
_LETTER_BYTES = _LETTER_SIDE**2 // 8
_NUDGE = 1e-4  # Mesa's: a position a rounding error short of a pixel counts as in it
_STIPPLE_SIZE = (32, 32)
_new_tuple = tuple.__new__  # a third of the cost of a named tuple's own constructor


class Bitmap:
    """`bits` is (height, width), bottom row first. Use one object again and again: it is uploaded once."""

    __slots__ = ("bits", "is_blank", "is_letter", "xmove", "xorig", "ymove", "yorig")

    def __init__(self, bits: NDArray[Any], xorig: float, yorig: float, xmove: float, ymove: float) -> None:
        self.bits = np.array(bits, bool)
        self.xorig, self.yorig, self.xmove, self.ymove = float(xorig), float(yorig), float(xmove), float(ymove)
        self.is_blank = not self.bits.any()
        self.is_letter = max(self.bits.shape) <= _LETTER_SIDE


def _draw(context: Context, bitmap: Bitmap) -> None:
    raster = context.values[RASTER]
    valid, (x, y, z, w), distance, color, secondary, texcoords = raster
    if not valid:
        return
    left, bottom = x + _NUDGE - bitmap.xorig, y + _NUDGE - bitmap.yorig
    if context.interceptor is not None:
        pixel_token(context, GL.BITMAP_TOKEN)
    elif bitmap.is_blank:
        pass
    elif not bitmap.is_letter:
        _draw_large(context, bitmap.bits, left, bottom)
    elif -_LETTER_SIDE < left < MAX_PICTURE_SIDE and -_LETTER_SIDE < bottom < MAX_PICTURE_SIDE:
        sheet = context.own(Sheets).current
        box = sheet.boxes.get(bitmap)
        if box is None:
            sheet, box = put_on_sheet(context, mask_texels(bitmap.bits))
            sheet.boxes[bitmap] = box
        left, bottom, (u, v, right, top) = floor(left), floor(bottom), box
        boxes = left, bottom, left + right - u, bottom + top - v, u, v, right, top
        add_quad(context, context.draw_state(), "mask", sheet, boxes, raster)
    window = x + bitmap.xmove, y + bitmap.ymove, z, w
    context.set(RASTER, _new_tuple(RasterPosition, (True, window, distance, color, secondary, texcoords)))


def _draw_large(context: Context, bits: NDArray[np.bool_], left: float, bottom: float) -> None:
    if isfinite(left + bottom):
        placement = placement_of(context, (floor(left), floor(bottom)), (1, 1), bits.shape[::-1])
        if placement:
            placement.draw(context, context.draw_state(), "mask", mask_texels(placement.visible(bits[None])[0]))


_draw_with_care = wrapped("glBitmap", _draw)


def draw_bitmap(bitmap: Bitmap) -> None:
    """As glBitmap, whatever the unpack modes: on the current context, or into its open display list."""
    context = current.context
    if context.mode_bits:
        _draw_with_care(bitmap)
    else:
        _draw(context, bitmap)


def _bitmap_of(modes: Modes, data: Any, size: Size, numbers: tuple[float, ...]) -> Bitmap:
    return Bitmap(unpack_elements(modes, data, size, _BITS)[0, :, :, 0], *numbers)


_letter_of = functools.lru_cache(maxsize=2048)(_bitmap_of)


@command(listed=False)
def glBitmap(
    context: Context, width: Any, height: Any, xorig: float, yorig: float, xmove: float, ymove: float, bitmap: Any
) -> None:
    size: Size = width, height
    numbers, modes = (xorig, yorig, xmove, ymove), unpack_modes(context)
    is_small = type(width) is type(height) is int and 0 <= width <= _LETTER_SIDE and 0 <= height <= _LETTER_SIDE
    if not is_small:
        size = whole(width, height)
        check_size(size)
    bitmap = image_source(context, bitmap, size, _BITS)
    address = None if type(bitmap) is bytes else address_of(bitmap)
    if address == 0:
        bitmap, size = b"", (0, 0)
    elif address is None and type(bitmap) is not bytes:
        bitmap = bytes_in(bitmap, np.uint8, 0).tobytes()
    is_letter = is_small and not address and len(bitmap) <= _LETTER_BYTES
    context.run(_draw, (_letter_of if is_letter else _bitmap_of)(modes, bitmap, size, numbers))


@command(listed=False)
def glPolygonStipple(context: Context, mask: Any) -> None:
    bits = unpack_elements(
        unpack_modes(context), image_source(context, mask, _STIPPLE_SIZE, _BITS), _STIPPLE_SIZE, _BITS
    )
    context.run(Context.set, POLYGON_STIPPLE_PATTERN, np.packbits(bits).tobytes())


@command("glGetPolygonStipple", "glGetPolygonStippleub", listed=False)
def get_polygon_stipple(context: Context, mask: Any = None) -> Any:
    bits = np.unpackbits(np.frombuffer(context.values[POLYGON_STIPPLE_PATTERN], np.uint8))
    out = np.zeros(128, np.uint8) if mask is None else mask
    return pack(context, bits.reshape(1, *_STIPPLE_SIZE, 1), _STIPPLE_SIZE, _BITS, out)
