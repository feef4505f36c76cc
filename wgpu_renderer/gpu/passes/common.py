"""What the special passes share."""

import dataclasses
import functools
import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...state.values import Rectangle
from ..attachments import Attachment
from ..batch import Call, Plan
from ..driver import native
from ..driver.device import GrowingBuffer, get_device
from ..encoding import intersection
from ..pipelines import ColorTarget, Equation, Output
from ..surface import Plane, Surface

Kept = TypeVar("Kept")

ADDING: tuple[Equation, Equation] = (("one", "one", "add"),) * 2


def kept(surface: Surface, key: Any, make: Callable[[], Kept]) -> Kept:
    """Something that is made on first use and lives as long as the surface."""
    if key not in surface.extras:
        surface.extras[key] = make()
    found: Kept = surface.extras[key]
    return found


def storage(size: int) -> Any:
    """A new buffer of zeros."""
    return get_device().create_buffer(size=size, usage="STORAGE|COPY_SRC|COPY_DST")


def scratch(surface: Surface, name: str, texture_format: str) -> Attachment:
    """Of the size of the surface's planes, and with their samples."""
    size = surface.width, surface.height
    return kept(surface, name, lambda: Attachment(*size, texture_format, "COPY_SRC", surface.plane_samples))


def samples_kind(surface: Surface) -> str:
    """How a pass binds the attachments of a plane."""
    return "unfiltered" if surface.plane_samples == 1 else "multisampled"


def reach(surface: Surface, calls: Sequence[Call]) -> Rectangle | None:
    """A rectangle outside which viewports and scissors let the calls draw nothing. None if that is everywhere."""
    limits = {(call.plan.state.viewport, call.plan.state.scissor) for call in calls}
    boxes = [box for pair in limits if min((box := intersection([surface.bounds, *pair]))[2:]) > 0]
    if not boxes:
        return None
    left, bottom = min(box[0] for box in boxes), min(box[1] for box in boxes)
    return left, bottom, max(x + w for x, _, w, _ in boxes) - left, max(y + h for _, y, _, h in boxes) - bottom


def writes_stencil(call: Call) -> bool:
    stencil = call.plan.state.stencil
    return stencil is not None and stencil.writes


def replanned(calls: Iterable[Call], change: Callable[[Plan], Plan]) -> list[Call]:
    changed = functools.cache(change)
    return [dataclasses.replace(call, plan=changed(call.plan)) for call in calls]


def with_file(plan: Plan, file: str) -> Plan:
    return dataclasses.replace(plan, program=plan.program._replace(files=(*plan.program.files, file)))


def encode_colors(
    render_pass: Any,
    surface: Surface,
    calls: Iterable[Call],
    plane: Plane,
    file: str,
    targets: tuple[ColorTarget | None, ...],
    layout: Any,
    constants: tuple[tuple[str, Any], ...] = (),
    has_depths: bool = True,
) -> None:
    """Issue calls whose colours for each attachment come from the file's `colors_of`."""
    for sets_depth, alike in itertools.groupby(calls, lambda call: has_depths and call.plan.fixed.fragments_set_depth):
        output = Output("output/four_colors" + "_and_depth" * sets_depth, targets, layout, constants)
        extended = replanned(alike, lambda plan: with_file(plan, file))
        surface.encode(render_pass, extended, plane, output, has_depths)


def draw_everywhere(surface: Surface, views: Sequence[Any], pipeline: Any, group: Any, area: Rectangle) -> None:
    """A pass that runs a `whole_target_pipeline` in a rectangle."""
    with surface.render_pass([(view, None) for view in views]) as render_pass:
        render_pass.set_pipeline(pipeline)
        render_pass.set_bind_group(0, group)
        render_pass.set_scissor_rect(area)
        render_pass.draw(3)


def dispatch(surface: Surface, pipeline: Any, group: Any, *workgroups: Any) -> None:
    native.dispatch(surface.encoder, pipeline, [(group, ())], *workgroups)


def read_words(surface: Surface, buffer: Any, size: int = 0) -> NDArray[np.uint32]:
    """Submits what has been encoded, and waits for a small buffer's contents, or so many bytes of them."""
    size = size or buffer.size
    staging = kept(surface, "words", lambda: GrowingBuffer("MAP_READ|COPY_DST")).reserve(size)
    surface.encoder.copy_buffer_to_buffer(buffer, 0, staging, 0, size)
    surface.submit()
    with native.mapped(staging, size) as data:
        return data.view(np.uint32).copy()
