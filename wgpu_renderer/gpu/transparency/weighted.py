"""Weighted blended transparency: coverage is exact, and the colour is a mean that favours nearer fragments."""

from ...state.values import CLEAR
from ..batch import Call
from ..driver.device import FRAGMENT, bind_group, group_layout
from ..passes.common import ADDING, draw_everywhere, samples_kind, scratch
from ..pipelines import COLOR_FORMAT, ColorTarget, Output, whole_target_pipeline
from ..surface import Surface
from .translucent import OVER, sort_out

_SUMS = ColorTarget("rgba16float", ADDING), ColorTarget("r16float", ADDING)


def draw_weighted(surface: Surface, calls: list[Call], buffer: str) -> None:
    layout = group_layout(FRAGMENT, *[samples_kind(surface)] * 2)
    sums = [scratch(surface, f"weighted {target.format}", target.format).view for target in _SUMS]
    for layers in sort_out(surface, calls, buffer):
        output = Output("output/weighted", _SUMS, constants=(("GREATER_IS_NEARER", layers.greater_is_nearer),))
        mean = whole_target_pipeline(
            "transparency/weighted_mean",
            layout,
            ColorTarget(COLOR_FORMAT, OVER, layers.color_mask),
            (),
            surface.plane_samples,
        )
        for plane in surface.planes:
            with surface.render_pass([(view, CLEAR) for view in sums], plane) as render_pass:
                surface.encode(render_pass, layers.calls, plane, output, area=layers.area)
            draw_everywhere(surface, [surface.color(plane, buffer).view], mean, bind_group(layout, *sums), layers.area)
