"""Issues calls on a render pass, and sets only what differs from the call before."""

import functools
from collections.abc import Iterable
from typing import Any

from ..state.values import Rectangle
from .batch import INDIRECT_BYTES, Call, Plan
from .driver.native import RenderPass
from .driver.overlap import CHUNK, Overlap
from .pipelines import Output, render_pipeline


def intersection(rectangles: Iterable[Rectangle | None]) -> Rectangle:
    """Of those that are not None. Its width or height is 0 if it is empty."""
    return _intersection(*rectangles)


@functools.lru_cache(maxsize=64)
def _intersection(*rectangles: Rectangle | None) -> Rectangle:
    boxes = [(x, y, x + width, y + height) for x, y, width, height in filter(None, rectangles)]
    lefts, bottoms, rights, tops = zip(*boxes)
    left, bottom = max(lefts), max(bottoms)
    return left, bottom, max(min(rights) - left, 0), max(min(tops) - bottom, 0)


def _settings(plan: Plan, bounds: Rectangle, depth_format: str | None, output: Output) -> tuple[Any, ...] | None:
    """None if nothing can show."""
    state, scissor = plan.state, _intersection(bounds, plan.state.scissor, plan.viewport)
    if scissor[2] <= 0 or scissor[3] <= 0:
        return None
    pipeline = render_pipeline(plan.program, plan.fixed, output, depth_format)
    viewport = (*plan.viewport, *sorted(state.depth_range))
    return pipeline, viewport, scissor, state.stencil and state.stencil.reference, plan.blend_constant


_SETTERS: tuple[Any, ...] = (
    RenderPass.set_pipeline, RenderPass.set_viewport, RenderPass.set_scissor_rect, RenderPass.set_stencil_reference,
    RenderPass.set_blend_constant,
)  # fmt: skip


def encode(
    render_pass: RenderPass,
    calls: Iterable[Call],
    frame_group: Any,
    bounds: Rectangle,
    depth_format: str | None,
    output: Output,
) -> None:
    """Issue the calls, clipped to `bounds`. The caller has set bind group 3 if `output` has one."""
    known: dict[Plan, tuple[Any, ...] | None] = {}
    settings: tuple[Any, ...] = (None,) * len(_SETTERS)
    images = offsets = window = primitives = vertices = indices = None
    overlap = Overlap(render_pass)
    for call in calls:
        plan = call.plan
        if plan not in known:
            known[plan] = _settings(plan, bounds, depth_format, output)
        if (wanted := known[plan]) is None:
            continue
        if wanted is not settings:
            for setter, old, new in zip(_SETTERS, settings, wanted):
                if new is not None and new != old:
                    setter(render_pass, new)
            settings = wanted
        if plan.images is not images:
            render_pass.set_bind_group(1, images := plan.images)
        if (plan.uniform_offset, call.record_offset) != offsets or plan.window != window:
            offsets, window = (plan.uniform_offset, call.record_offset), plan.window
            render_pass.set_bind_group(0, frame_group[window], offsets)
        if call.primitives is not primitives:
            render_pass.set_bind_group(2, primitives := call.primitives)
        if call.vertex_buffer and call.vertex_buffer is not vertices:
            render_pass.set_vertex_buffer(vertices := call.vertex_buffer)
        if call.index_buffer and call.index_buffer is not indices:
            render_pass.set_index_buffer(indices := call.index_buffer)
        if call.indirect:
            for offset in range(0, call.indirect.size, INDIRECT_BYTES):
                render_pass.draw_indexed_indirect(call.indirect, offset)
                overlap.count(call.count * INDIRECT_BYTES // call.indirect.size)
            continue
        draw, corners = render_pass.draw_indexed if call.index_buffer else render_pass.draw, plan.corners
        part = call.first, call.count, call.first_instance, call.instances
        for first, count, first_instance, instances in overlap.chunks(*part) if part[1] * part[3] > CHUNK else (part,):
            draw(corners * count, instances, corners * first, first_instance)
            overlap.count(count * instances)
