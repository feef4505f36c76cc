"""The accumulation buffer (OpenGL 1.5, section 4.2.4). It has one value for each pixel, kept within -1 and 1."""

import functools
from typing import Any, Literal

import numpy as np

from ...state.values import CLEAR, Color, Rectangle
from ..attachments import Attachment
from ..driver.device import FRAGMENT, bind_group, exclusive, get_device, upload
from ..encoding import intersection
from ..pipelines import COLOR_FORMAT, ColorTarget, whole_target_pipeline
from ..surface import Surface
from ..target import Target
from .common import draw_everywhere, kept
from .reading import resolved

Operation = Literal["accum", "load", "return", "mult", "add", "clear"]

_FORMAT = "rgba16sint"
_LARGEST_VALUE = 1e30  # times a full buffer, still finite in a shader


@exclusive
def accumulate(
    target: Target,
    operation: Operation,
    value: float | Color,
    buffer: str = "back",
    scissor: Rectangle | None = None,
    color_mask: int = 15,
) -> None:
    """`buffer` is read by "accum" and "load", and written by "return", which alone heeds the colour mask."""
    numbers = np.nan_to_num(np.broadcast_to(np.asarray(value, float), 4)).clip(-_LARGEST_VALUE, _LARGEST_VALUE)
    with target.working() as surface:
        area = intersection([surface.bounds, scissor])
        if min(area[2:]) == 0:
            return
        if operation == "return":
            _write_colors(surface, numbers, buffer, area, color_mask)
        else:
            _change_sums(surface, operation, numbers, buffer, area)
        surface.submit()


@functools.cache
def _layout(reads_colors: bool) -> Any:
    kinds: list[dict[str, Any]] = [{"buffer": {"type": "uniform"}}, {"texture": {"sample_type": "sint"}}]
    kinds += [{"texture": {"sample_type": "float"}}] * reads_colors
    entries = [{"binding": binding, "visibility": FRAGMENT, **kind} for binding, kind in enumerate(kinds)]
    return get_device().create_bind_group_layout(entries=entries)


def _sums(surface: Surface) -> list[Attachment]:
    """The buffer, and a spare: a pass cannot read what it writes."""
    size = surface.width, surface.height
    return kept(surface, "accumulation", lambda: [Attachment(*size, _FORMAT, usage="") for _ in range(2)])


def _change_sums(surface: Surface, operation: Operation, value: Any, buffer: str, area: Rectangle) -> None:
    sum_scale, color_scale, constant = {
        "accum": (1, value[0], CLEAR),
        "load": (0, value[0], CLEAR),
        "mult": (value[0], 0, CLEAR),
        "add": (1, 0, value),
        "clear": (0, 0, value),
    }[operation]
    x, y, width, height = area
    settings = np.array([*constant, x, y, x + width, y + height, sum_scale, color_scale, 0, 0], np.float32)
    colors = resolved(surface, buffer)
    sums, layout = _sums(surface), _layout(reads_colors=True)
    pipeline = whole_target_pipeline("passes/accumulate", layout, ColorTarget(_FORMAT))
    group = bind_group(layout, upload(settings, "UNIFORM"), sums[0].view, colors.view)
    draw_everywhere(surface, [sums[1].view], pipeline, group, surface.bounds)
    sums.reverse()


def _write_colors(surface: Surface, scale: Any, buffer: str, area: Rectangle, color_mask: int) -> None:
    layout = _layout(reads_colors=False)
    pipeline = whole_target_pipeline(
        "passes/return_accumulated", layout, ColorTarget(COLOR_FORMAT, mask=color_mask), (), surface.plane_samples
    )
    group = bind_group(layout, upload(np.array([*scale, *area], np.float32), "UNIFORM"), _sums(surface)[0].view)
    for plane in surface.planes:
        draw_everywhere(surface, [surface.color(plane, buffer).view], pipeline, group, area)
