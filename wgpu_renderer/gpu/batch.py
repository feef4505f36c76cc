"""Turns draws into calls on a render pass. The calls can be replayed, for each sample and for a second try."""

import dataclasses
import functools
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..geometry.buffers import Geometry, Layout
from ..geometry.records import RECORD_FLOATS
from ..state.draw_state import DrawState
from ..state.lighting import ShadowMap
from ..state.texture import Image, TextureUnit
from ..state.values import Color, Rectangle
from . import meshes
from .commands import Draw
from .device import GrowingBuffer, adapter_info, bind_group, get_device, upload
from .pipelines import Fixed, Output, blend_constant, fixed_function, frame_layout, render_pipeline
from .program import Program, Records, Shape, rasterised_viewport, shapes_of, specialise
from .stipple import stippled_table
from .textures import empty_group, images_group
from .uniforms import UNIFORM_BYTES, pack_uniforms

RECORD_BYTES = 4 * RECORD_FLOATS
_LAST_ROW = slice(3, 12, 4)  # of a matrix, without its last number
RECORD_WINDOW = 256  # the records in one uniform binding


@dataclasses.dataclass(slots=True, eq=False)
class Plan:
    """What all draws of one state, shape and vertex layout share."""

    state: DrawState
    shape: Shape
    program: Program
    fixed: Fixed
    uniform_offset: int
    images: Any
    blend_constant: Color | None
    viewport: Rectangle
    without_perspective: "Plan | None" = None  # a cheaper one, for records whose matrices are affine


@dataclasses.dataclass(slots=True, eq=False)
class Call:
    """One draw call. A compute pass may replace its buffers, and set `indirect`."""

    plan: Plan
    geometry: Geometry
    record_offset: int  # in bytes, of the window of records
    first_instance: int
    instances: int
    first: int  # in primitives
    count: int
    primitives: Any  # bind group 2
    vertex_buffer: Any = None
    index_buffer: Any = None
    indirect: Any = None  # a buffer with the arguments of draw_indexed


class Streams:
    """The buffers that each batch of one target fills anew."""

    def __init__(self) -> None:
        self.uniforms = GrowingBuffer("UNIFORM|COPY_DST")
        self.records = GrowingBuffer("UNIFORM|STORAGE|COPY_DST")
        self._groups: dict[tuple[float, ...], Any] = {}

    def fill(self, uniforms: bytes, records: NDArray[np.float32]) -> None:
        before = self.uniforms.buffer, self.records.buffer
        queue = get_device().queue
        queue.write_buffer(self.uniforms.reserve(len(uniforms) + UNIFORM_BYTES), 0, uniforms)
        queue.write_buffer(self.records.reserve(records.nbytes + RECORD_WINDOW * RECORD_BYTES), 0, records)
        if before != (self.uniforms.buffer, self.records.buffer):
            self._groups.clear()

    def group(self, jitter: tuple[float, float], depth_step: float) -> Any:
        """Bind group 0, for one sample plane."""
        key = (*jitter, depth_step, 0.0)
        if key not in self._groups:
            self._groups[key] = bind_group(
                frame_layout(),
                (self.uniforms.buffer, 0, UNIFORM_BYTES),
                upload(np.array(key, np.float32), "UNIFORM"),
                (self.records.buffer, 0, RECORD_WINDOW * RECORD_BYTES),
                self.records.buffer,
            )
        return self._groups[key]


class Batch:
    """Collects the uniforms and records of the draws that go to the GPU together."""

    def __init__(self, jitter: bool) -> None:
        self._jitter = jitter
        self._plans: dict[tuple[DrawState, str, Layout, Records], list[Plan]] = {}
        self._recent: dict[tuple[int, str, Layout, Records], tuple[DrawState, list[Plan]]] = {}
        self._uniforms: dict[bytes, int] = {}
        self._uniform_bytes = 0
        self._records: list[NDArray[np.float32]] = []
        self._record_places: dict[int, int] = {}
        self._record_count = 0

    @property
    def size(self) -> int:
        """Bytes of the larger stream."""
        return max(self._uniform_bytes, self._record_count * RECORD_BYTES)

    def upload(self, streams: Streams) -> None:
        if self._uniforms and self._records:
            records = self._records[0] if len(self._records) == 1 else np.concatenate(self._records)
            streams.fill(b"".join(self._uniforms), np.ascontiguousarray(records, np.float32))

    def calls(self, draw: Draw) -> list[Call]:
        state, geometry, records, first, count = draw
        count = len(geometry) - first if count is None else count
        if count <= 0 or not len(records) or min(state.viewport[2:]) <= 0:
            return []
        layout = geometry.vertices.layout
        kind: Records = "vertices" if ("record", 1) in layout else "one" if len(records) == 1 else "instances"
        if kind == "instances" and (geometry.wings is not None or _carries_stipple(state, geometry)):
            return [call for row in records for call in self.calls(draw._replace(records=row[None]))]
        base = self._place(records)
        if kind == "vertices":
            windows = [(0, base, 1)]
        else:
            starts = range(0, len(records), RECORD_WINDOW)
            windows = [((base + at) * RECORD_BYTES, 0, min(RECORD_WINDOW, len(records) - at)) for at in starts]

        calls = []
        for plan in self._plans_for(state, geometry.topology, layout, kind):
            if plan.without_perspective and not records[:, _LAST_ROW].any():
                plan = plan.without_perspective
            bytes_each = 48 if plan.shape.is_outline else 12 if plan.program.attributes else 24
            start = 0
            for piece in meshes.pieces(geometry, bytes_each):
                low, high = max(first - start, 0), min(first + count - start, len(piece))
                start += len(piece)
                if low < high and (source := _source(plan, piece, records, low, high - low))[1]:
                    calls += [Call(plan, piece, *window, *source) for window in windows]
        return calls

    def _place(self, records: NDArray[np.float32]) -> int:
        place = self._record_places.get(id(records))
        if place is None:
            place = self._record_places[id(records)] = self._record_count
            self._records.append(records)
            self._record_count += len(records)
        return place

    def _plans_for(self, state: DrawState, topology: str, layout: Layout, kind: Records) -> list[Plan]:
        # Hashing a whole state is dear, and most draws share the very object.
        recent = self._recent.get((id(state), topology, layout, kind))
        if recent is not None:
            return recent[1]
        plans = self._plans.get((state, topology, layout, kind))
        if plans is None:
            plans = [self._plan(state, shape, layout, kind) for shape in shapes_of(state, topology)]
            self._plans[state, topology, layout, kind] = plans
        self._recent[id(state), topology, layout, kind] = state, plans
        return plans

    def _plan(self, state: DrawState, shape: Shape, layout: Layout, kind: Records) -> Plan:
        program, fixed, viewport, block = _structure(_without_objects(state), shape, layout, kind, self._jitter)
        offset = self._uniforms.get(block)
        if offset is None:
            offset = self._uniforms[block] = self._uniform_bytes
            self._uniform_bytes += len(block)
        shadow_map = state.lighting.shadow_map if state.lighting and program.shadows else None
        images = images_group(program.images, state.units, shadow_map)
        plan = Plan(state, shape, program, fixed, offset, images, blend_constant(state.blend), viewport)
        if _may_skip_perspective(state, program):
            files = tuple(file.replace("varyings/1", "varyings/1_linear") for file in program.files)
            plan.without_perspective = dataclasses.replace(plan, program=program._replace(files=files))
        return plan


def _may_skip_perspective(state: DrawState, program: Program) -> bool:
    """For blended 2D drawing, where fragments are the cost. OpenGL ES cannot interpolate in that way."""
    is_flat = bool(program.attributes and program.attributes[0][1] < 4) and not any(state.projection[_LAST_ROW])
    return (
        bool(state.blend) and is_flat and "varyings/1" in program.files and adapter_info()["backend_type"] != "OpenGL"
    )


_ANY_SHADOW_MAP = ShadowMap(1)


@functools.lru_cache(maxsize=256)
def _image_like(dimension: Any, shape: tuple[int, ...], levels: int) -> Image:
    return Image([np.broadcast_to(np.uint8(0), shape)] * levels, dimension)


def _without_objects(state: DrawState) -> DrawState:
    """With stand-ins for images and the like, which a cache must not keep alive, and which do not change a program."""
    if state.units:
        stand_ins = (_image_like(u.image.dimension, u.image.levels[0].shape, len(u.image.levels)) for u in state.units)
        state = state._replace(units=tuple(TextureUnit(image, *u[1:]) for image, u in zip(stand_ins, state.units)))
    if state.lighting and state.lighting.shadow_map:
        state = state._replace(lighting=state.lighting._replace(shadow_map=_ANY_SHADOW_MAP))
    return state._replace(counter=None) if state.counter else state


@functools.lru_cache(maxsize=256)
def _structure(
    state: DrawState, shape: Shape, layout: Layout, kind: Records, jitter: bool
) -> tuple[Program, Fixed, Rectangle, bytes]:
    program, viewport = specialise(state, shape, layout, kind, jitter), rasterised_viewport(state, shape)
    return program, fixed_function(state, shape), viewport, pack_uniforms(state, viewport)


def _carries_stipple(state: DrawState, geometry: Geometry) -> bool:
    return state.lines.stipple is not None and geometry.topology == "lines" and geometry.flags is not None


def _source(plan: Plan, geometry: Geometry, records: NDArray[np.float32], first: int, count: int) -> tuple[Any, ...]:
    """A call's fields from `first` on."""
    if plan.program.attributes:
        return first, count, empty_group(), meshes.vertex_buffer(geometry.vertices), meshes.index_buffer(geometry)
    if plan.shape.kind == "triangles":
        return first, count, meshes.primitives_group(geometry)
    if plan.shape.is_outline:
        group, first, count = meshes.outline_group(geometry, first, count)
    elif _carries_stipple(plan.state, geometry):
        table = stippled_table(plan.state, geometry, records, slice(first, first + count))
        group, first = meshes.table_group(geometry.vertices, table), 0
    else:
        group = meshes.primitives_group(geometry)
    return first, count, group, None, meshes.quad_indices(first + count)


def intersection(rectangles: Iterable[Rectangle | None]) -> Rectangle:
    """Of those that are not None. Its width or height is 0 if it is empty."""
    boxes = [(x, y, x + width, y + height) for x, y, width, height in filter(None, rectangles)]
    lefts, bottoms, rights, tops = zip(*boxes)
    left, bottom = max(lefts), max(bottoms)
    return left, bottom, max(min(rights) - left, 0), max(min(tops) - bottom, 0)


def encode(
    render_pass: Any,
    calls: Iterable[Call],
    frame_group: Any,
    bounds: Rectangle,
    depth_format: str | None,
    output: Output,
) -> None:
    """Issue the calls, clipped to `bounds`. The caller has set bind group 3 if `output` has one."""
    bound: dict[str, Any] = {}
    settings: dict[Plan, tuple[Any, Rectangle]] = {}

    def changes(name: str, value: Any) -> bool:
        if bound.get(name) == value:
            return False
        bound[name] = value
        return True

    plan, visible = None, True
    for call in calls:
        if call.plan is not plan:
            plan, state = call.plan, call.plan.state
            if plan not in settings:
                pipeline = render_pipeline(plan.program, plan.fixed, output, depth_format)
                settings[plan] = pipeline, intersection([bounds, state.scissor, plan.viewport])
            pipeline, scissor = settings[plan]
            if visible := scissor[2] > 0 and scissor[3] > 0:
                if changes("pipeline", pipeline):
                    render_pass.set_pipeline(pipeline)
                if changes("viewport", (plan.viewport, state.depth_range)):
                    render_pass.set_viewport(*plan.viewport, *sorted(state.depth_range))
                if changes("scissor", scissor):
                    render_pass.set_scissor_rect(*scissor)
                if state.stencil and changes("reference", state.stencil.reference):
                    render_pass.set_stencil_reference(state.stencil.reference)
                if plan.blend_constant and changes("constant", plan.blend_constant):
                    render_pass.set_blend_constant(plan.blend_constant)
                if changes("images", plan.images):
                    render_pass.set_bind_group(1, plan.images)
        if not visible:
            continue
        if changes("offsets", (plan.uniform_offset, call.record_offset)):
            render_pass.set_bind_group(0, frame_group, [plan.uniform_offset, call.record_offset])
        if changes("primitives", call.primitives):
            render_pass.set_bind_group(2, call.primitives)
        if call.vertex_buffer and changes("vertices", call.vertex_buffer):
            render_pass.set_vertex_buffer(0, call.vertex_buffer)
        if call.index_buffer is None:
            render_pass.draw(3 * call.count, call.instances, 3 * call.first, call.first_instance)
            continue
        if changes("indices", call.index_buffer):
            render_pass.set_index_buffer(call.index_buffer, "uint32")
        if call.indirect:
            render_pass.draw_indexed_indirect(call.indirect, 0)
        else:
            corners = 3 if call.vertex_buffer else 6
            render_pass.draw_indexed(corners * call.count, call.instances, corners * call.first, 0, call.first_instance)
