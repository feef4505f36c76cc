"""glDrawPixels, glCopyPixels and glPixelZoom (OpenGL 1.5, sections 3.6.4, 4.3.1 and 4.3.3)."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...state.draw_state import DrawState
from ...state.fragment import Depth, Stencil
from ...state.texture import Role
from ..base.enums import GL
from ..base.errors import bad_operation, bad_value, look_up
from ..base.variables import declare
from ..context.attached import DRAWN, READ
from ..context.context import Context
from ..context.registry import command
from ..vertices.raster_position import RASTER, pixel_token
from .formats import Kind, Pixels, as_bytes, encoding_of, pack_depths
from .quads import add_quad
from .reading import read_frame, require_buffer
from .sheets import put_on_sheet
from .spellings import image_command
from .storage import check_size, is_absent, reset_packing, unpack, whole
from .transfer import transferred

_COPIED: dict[int, Kind] = {
    GL.COLOR: "color",
    GL.DEPTH: "depth",
    GL.STENCIL: "stencil",
    GL.DEPTH_STENCIL: "depth-stencil",
}
_ALL = slice(None)
_NUDGE = 1e-4  # of a texel: a pixel's centre on the border between two belongs to the later one

declare(GL.ZOOM_X, 1.0, GL.PIXEL_MODE_BIT)
declare(GL.ZOOM_Y, 1.0, GL.PIXEL_MODE_BIT)


@command()
def glPixelZoom(context: Context, xfactor: float, yfactor: float) -> None:
    context.set(GL.ZOOM_X, xfactor)
    context.set(GL.ZOOM_Y, yfactor)


class _Span(NamedTuple):
    """Along one axis: the window's pixels that an image covers, and the part of the image that they show."""

    low: int
    high: int
    shown: slice | NDArray[np.intp]
    start: float  # in the part shown, at the edge `low`
    end: float


def _span(origin: float, zoom: float, length: int, side: int) -> _Span | None:
    if zoom == 1 and 0 <= origin <= side - length and origin % 1 == 0 < length:  # as it is, and all of it
        return _Span(int(origin), int(origin) + length, _ALL, _NUDGE, length + _NUDGE)
    ends = origin, origin + zoom * length
    if not math.isfinite(ends[1]):
        return None
    low, high = max(math.ceil(min(ends) - 0.5), 0), min(math.ceil(max(ends) - 0.5), side)
    if low >= high:
        return None
    if abs(zoom) < 1:  # most of a shrunken image need not be uploaded, and it may be larger than any texture
        shown = ((np.arange(low, high) + 0.5 - origin) / zoom + _NUDGE).astype(np.intp)
        return _Span(low, high, np.minimum(shown, length - 1), 0, high - low)
    start, end = (low - origin) / zoom, (high - origin) / zoom
    first, last = max(math.floor(min(start, end)), 0), min(math.ceil(max(start, end)), length)
    return _Span(low, high, slice(first, last), start - first + _NUDGE, end - first + _NUDGE)


class Placement(NamedTuple):
    across: _Span
    up: _Span

    def visible(self, values: NDArray[Any]) -> NDArray[Any]:
        if self.up.shown is self.across.shown is _ALL:
            return values
        return values[:, self.up.shown][:, :, self.across.shown]

    def draw(self, context: Context, state: DrawState, role: Role, texels: NDArray[np.uint8]) -> None:
        """`texels` is the visible part, (height, width, 4)."""
        sheet, (x, y, _, _) = put_on_sheet(context, texels)
        across, up = self
        boxes = across.low, up.low, across.high, up.high, x + across.start, y + up.start, x + across.end, y + up.end
        add_quad(context, state, role, sheet, boxes, context.values[RASTER])


def placement_of(
    context: Context, origin: tuple[float, ...], zoom: tuple[float, ...], size: tuple[int, ...]
) -> Placement | None:
    """None if nothing of the image is in the window."""
    across, up = map(_span, origin, zoom, size, context.size_of(DRAWN))
    return Placement(across, up) if across and up else None


def _at_raster_position(context: Context, values: NDArray[Any], skipped: tuple[int, int] = (0, 0)) -> Placement | None:
    raster, zoom = context.values[RASTER], (context.values[GL.ZOOM_X], context.values[GL.ZOOM_Y])
    x, y, _, _ = raster.window
    if not raster.valid or not math.isfinite(x + y):
        return None
    # As in Mesa, the corner is at the nearest whole coordinates.
    origin = math.floor(x + 0.5) + zoom[0] * skipped[0], math.floor(y + 0.5) + zoom[1] * skipped[1]
    return placement_of(context, origin, zoom, values.shape[2:0:-1])


def _draw_values(context: Context, placement: Placement, kind: Kind, values: NDArray[Any]) -> None:
    """Visible values that have been through pixel transfer."""
    state = context.draw_state()
    if kind == "stencil":
        _draw_stencil(context, placement, state, values[0].astype(np.uint8))
    elif kind == "depth-stencil":  # as stencil values do, these pass by the tests
        _draw_stencil(context, placement, state, values[0].astype(np.uint8))
        if context.values[GL.DEPTH_WRITEMASK]:
            plain = DrawState(state.viewport, scissor=state.scissor, depth=Depth("always"), color_mask=0)
            placement.draw(context, plain, "depth", pack_depths((values[0] >> 8) / 0xFFFFFF))
    elif kind == "depth":
        placement.draw(context, state, "depth", pack_depths(values[0]))
    else:
        placement.draw(context, state, "primary", as_bytes(values[0]))


def _draw_stencil(context: Context, placement: Placement, state: DrawState, values: NDArray[np.uint8]) -> None:
    """A fragment cannot set its own stencil value, so the rectangle is zeroed, and then each bit drawn as a mask."""
    plain, write_mask = (
        DrawState(state.viewport, scissor=state.scissor, color_mask=0),
        context.values[GL.STENCIL_WRITEMASK],
    )

    def write(reference: int, bits: int, where: NDArray[np.bool_]) -> None:
        if bits and where.any():
            stencil = Stencil("always", reference, 255, bits, depth_pass="replace")
            placement.draw(context, plain._replace(stencil=stencil), "mask", mask_texels(where))

    write(0, write_mask & 255, np.ones(values.shape, bool))
    for place in range(8):
        write(255, write_mask & 1 << place, values & 1 << place != 0)


def mask_texels(bits: NDArray[Any]) -> NDArray[np.uint8]:
    return np.multiply(bits, np.uint32(0xFFFFFFFF), dtype=np.uint32, order="C")[..., None].view(np.uint8)


def _draw_pixels(context: Context, pixels: Pixels) -> None:
    if pixels.kind == "integer":
        raise bad_operation("integer pixels cannot be drawn")
    require_buffer(context, DRAWN, pixels.kind if "stencil" in pixels.kind else "color")
    if context.interceptor is not None:
        pixel_token(context, GL.DRAW_PIXEL_TOKEN)
    elif placement := _at_raster_position(context, pixels.values):
        visible = Pixels(pixels.kind, placement.visible(pixels.values))
        _draw_values(context, placement, pixels.kind, transferred(context, visible))


@image_command("glDrawPixels")
def draw_pixels(context: Context, width: Any, height: Any, format: int, type: int, pixels: Any) -> None:
    size, encoding = whole(width, height), encoding_of(format, type)
    reset_packing(context, 2)
    check_size(size)
    context.run(_draw_pixels, unpack(context, pixels, (0, 0) if is_absent(context, pixels) else size, encoding))


@command()
def glCopyPixels(context: Context, x: Any, y: Any, width: Any, height: Any, type: int) -> None:
    (x, y, width, height), kind = whole(x, y, width, height), look_up(type, _COPIED)
    if min(width, height) < 0:
        raise bad_value(f"a size of {width}x{height} is negative")
    require_buffer(context, DRAWN, kind)
    require_buffer(context, READ, kind)
    across, up = context.size_of(READ)
    if context.interceptor is not None:
        pixel_token(context, GL.COPY_PIXEL_TOKEN)
        return
    left, bottom, right, top = max(x, 0), max(y, 0), min(x + width, across), min(y + height, up)
    if left < right and bottom < top:  # what lies outside the window is not copied
        values = read_frame(context, kind, left, bottom, right - left, top - bottom)
        if placement := _at_raster_position(context, values, (left - x, bottom - y)):
            _draw_values(context, placement, kind, placement.visible(values))
