"""Turns draws into calls on a render pass. The calls can be replayed, for each sample and for a second try."""

import dataclasses
import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..geometry.buffers import Geometry, Layout
from ..state.draw_state import DrawState
from ..state.lighting import ShadowMap
from ..state.shaders import ROW_BYTES, ShaderValues
from ..state.texture import Image, TextureUnit
from ..state.values import Color, Rectangle
from . import meshes, repeated_vertices
from .commands import Draw
from .driver.quirks import has_linear_interpolation, inlines_uniforms, takes_llvmpipe_shortcuts
from .lookups import stand_in
from .pipelines import Fixed, blend_constant, fixed_function
from .program import (
    RECORD_WINDOW,
    Program,
    Records,
    Shape,
    is_pixel_point,
    is_small_point,
    rasterised_viewport,
    shapes_of,
    specialise,
    with_one_stencil,
)
from .record_windows import Windows, windows_of
from .stipple import stippled_table
from .streams import RECORD_BYTES, Streams
from .textures import empty_group, images_group
from .uniforms import pack_uniforms
from .user_sources import WINDOW_ROWS
from .user_stages import specialise_with_shaders

INDIRECT_BYTES = 20
_LEAST_VERTICES_SINGLY = 600
_LAST_ROW = slice(3, 12, 4)  # of a matrix, without its last number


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
    corners: int  # that are drawn for a primitive: a point, one triangle's, or two's
    window: int  # how many records its shader can reach in their uniform binding
    without_perspective: "Plan | None" = None  # a cheaper one, for records whose matrices are affine


@dataclasses.dataclass(slots=True, eq=False)
class Call:
    """One draw call. A compute pass may replace its buffers, and set `indirect`."""

    plan: Plan
    geometry: Geometry
    records: NDArray[np.float32]  # all of the draw's
    record_offset: int  # in bytes, of the window of records
    first_instance: int
    instances: int
    first: int  # in primitives
    count: int
    primitives: Any  # bind group 2
    vertex_buffer: Any = None
    index_buffer: Any = None
    indirect: Any = None  # a buffer with the arguments of one or more draws


class Batch:
    """Collects the uniforms and records of the draws that go to the GPU together."""

    def __init__(self, streams: Streams, jitter: bool, repeats: bool = True) -> None:
        """Without `repeats`, lines and wide points always read their vertices from storage."""
        self._streams, self._jitter, self._repeats = streams, jitter, repeats and takes_llvmpipe_shortcuts()
        self._plans: dict[tuple[DrawState, str, Layout, Records], list[Plan]] = {}
        self._recent: dict[tuple[Any, str, Layout, Records], tuple[DrawState, list[Plan]]] = {}
        self._uniforms: dict[bytes, int] = {}
        self._uniform_bytes = 0
        self._records: list[NDArray[np.float32] | bytes] = []
        self._record_places: dict[int, int] = {}
        self._record_count = 0
        self._value_places: dict[bytes, int] = {}
        self._scratch: dict[Any, tuple[Any, NDArray[Any]]] = {}  # buffers, with what is to be written to them
        # Draws that differ only in their uniforms share everything else. The keys are the ids of the other fields.
        self._shader_templates: dict[tuple[int, ...], tuple[tuple[Any, ...], dict[Any, list[Call]]]] = {}
        self._last_templates: tuple[tuple[Any, ...], dict[Any, list[Call]]] = (), {}
        self._templates: dict[tuple[int, Geometry, int, int | None], list[Call]] = {}
        self._windows: dict[Geometry, Windows | None] = {}

    @property
    def size(self) -> int:
        """Bytes of the larger stream."""
        return max(self._uniform_bytes, self._record_count * RECORD_BYTES)

    def upload(self) -> None:
        if self._uniforms and self._records:
            parts = [part if type(part) is bytes else np.ascontiguousarray(part, np.float32) for part in self._records]
            records = parts[0] if len(parts) == 1 else b"".join(parts)  # type: ignore[arg-type]
            self._streams.fill(b"".join(self._uniforms), np.frombuffer(records, np.float32))
        for buffer, data in self._scratch.values():
            self._streams.write(buffer, data)

    def calls(self, draw: Draw) -> list[Call]:
        state, geometry, records, first, count = draw
        count = len(geometry) - first if count is None else count
        values = state.shader_values if len(records) == 1 else None
        if values is not None and (alike := self._templates_like(state).get((geometry, "one", first, count))):
            return _moved(alike, records, self._shader_window(state, values, records, "one"))
        if len(records) > 1 and count > 0 and (windows := self._windows_of(state, geometry, len(records))):
            return [call for part in windows.parts(first, count) for call in self._calls(draw, *part)]
        return self._calls(draw, first, count)

    def _templates_like(self, state: DrawState) -> dict[Any, list[Call]]:
        if (fields := state[:-1]) != self._last_templates[0]:
            self._last_templates = self._shader_templates.setdefault(tuple(map(id, fields)), (fields, {}))
        return self._last_templates[1]

    def _windows_of(self, state: DrawState, geometry: Geometry, record_count: int) -> Windows | None:
        if state.shaders or ("record", 1) not in geometry.vertices.layout or _carries_stipple(state, geometry):
            return None
        if geometry not in self._windows:
            cache = {} if geometry.is_transient else meshes.derived(geometry)
            if "windows" not in cache:
                cache["windows"] = windows_of(geometry, record_count) if takes_llvmpipe_shortcuts() else None
            self._windows[geometry] = cache["windows"]
        return self._windows[geometry]

    def _calls(self, draw: Draw, first: int, count: int, first_record: int | None = None) -> list[Call]:
        """`first_record` begins the window that has the records which these primitives name."""
        state, geometry, records = draw[:3]
        key = id(state), geometry, id(records), first_record  # the batch keeps the state and the records alive
        if count > 0 and (known := self._templates.get(key)):
            return [
                Call(c.plan, geometry, records, c.record_offset, c.first_instance, c.instances, first, count,
                     c.primitives, c.vertex_buffer, c.index_buffer)
                for c in known
            ]  # fmt: skip
        if count <= 0 or not len(records) or min(state.viewport[2:]) <= 0:
            return []
        layout = geometry.vertices.layout
        kind: Records = "vertices" if ("record", 1) in layout else "one" if len(records) == 1 else "instances"
        values = state.shader_values
        if kind == "instances" and (
            geometry.adjacency is not None or _carries_stipple(state, geometry) or (values and values.instances)
        ):
            return [call for row in records for call in self.calls(draw._replace(records=row[None]))]
        if values is not None:
            windows = [self._shader_window(state, values, records, kind)]
            if alike := self._templates_like(state).get((geometry, kind, first, count)):
                return _moved(alike, records, windows[0])
        elif kind == "instances" and _is_quicker_singly(geometry):
            kind, base = "one", self._place(records)
            windows = [((base + at) * RECORD_BYTES, 0, 1) for at in range(len(records))]
        elif first_record is not None:
            kind, windows = "window", [((self._place(records) + first_record) * RECORD_BYTES, first_record, 1)]
        elif kind == "vertices":
            windows = [(0, self._place(records), 1)]
        else:
            base, starts = self._place(records), range(0, len(records), RECORD_WINDOW)
            windows = [((base + at) * RECORD_BYTES, 0, min(RECORD_WINDOW, len(records) - at)) for at in starts]

        if self._repeats and repeated_vertices.may_repeat(state, geometry):
            layout = (*layout, repeated_vertices.MAY_REPEAT)
        calls, serves_any_range = [], values is None and not _carries_stipple(state, geometry)
        for plan in self._plans_for(state, geometry.topology, layout, kind):
            if plan.without_perspective and not records[:, _LAST_ROW].any():
                plan = plan.without_perspective
            bytes_each = 48 if plan.shape.is_outline else 12 if plan.program.attributes else 24
            start = 0
            for piece in meshes.pieces(geometry, bytes_each):
                serves_any_range &= piece is geometry and not plan.shape.is_outline
                low, high = max(first - start, 0), min(first + count - start, len(piece))
                start += len(piece)
                if low < high and (source := self._source(plan, piece, records, low, high - low))[1]:
                    calls += [Call(plan, piece, records, *window, *source) for window in windows]
        if serves_any_range:
            self._templates[key] = calls
        elif values is not None and not _carries_stipple(state, geometry):
            self._templates_like(state)[geometry, kind, first, count] = calls
        return calls

    def _scratch_buffer(self, key: Any, make: Callable[[], NDArray[Any]]) -> Any:
        if key not in self._scratch:
            data = np.ascontiguousarray(make())
            if (buffer := self._streams.scratch(len(self._scratch), data.nbytes)) is None:
                return None
            self._scratch[key] = buffer, data
        return self._scratch[key][0]

    def _source(
        self, plan: Plan, geometry: Geometry, records: NDArray[np.float32], first: int, count: int
    ) -> tuple[Any, ...]:
        """A call's fields from `first` on."""
        if "vertex/repeated" in plan.program.files:
            rows = functools.partial(repeated_vertices.rows, geometry, plan.corners)
            buffer = geometry.is_transient and self._scratch_buffer((geometry, plan.corners), rows)
            buffer = buffer or meshes.kept_buffer(geometry, ("repeated", plan.corners), rows)
            return first, count, empty_group(), buffer, meshes.quad_indices(len(geometry)) if plan.corners > 3 else None
        is_plain = not (plan.shape.is_outline or _carries_stipple(plan.state, geometry))
        vertices = (
            geometry.is_transient
            and is_plain
            and self._scratch_buffer(geometry.vertices, lambda: geometry.vertices.data)
        )
        if plan.program.attributes:
            indices = vertices and self._scratch_buffer((geometry, "indices"), lambda: geometry.indices)
            vertices = vertices or meshes.vertex_buffer(geometry.vertices)
            return first, count, empty_group(), vertices, indices or meshes.index_buffer(geometry)
        if plan.shape.is_outline:
            group, first, count = meshes.outline_group(geometry, first, count)
        elif not is_plain:
            table = stippled_table(plan.state, geometry, records, slice(first, first + count))
            group, first = meshes.table_group(geometry.vertices, table), 0
        elif vertices and (
            spare := self._scratch_buffer((geometry, "table"), lambda: meshes.primitive_table(geometry))
        ):
            group = self._streams.primitives_group(vertices, spare)
        else:
            group = meshes.primitives_group(geometry)
        if plan.corners == 3:
            return first, count, group
        return first, count, group, None, meshes.quad_indices(len(geometry) if is_plain else first + count)

    def _place(self, records: NDArray[np.float32]) -> int:
        place = self._record_places.get(id(records))
        if place is None:
            place = self._record_places[id(records)] = self._record_count
            self._records.append(records)
            self._record_count += len(records)
        return place

    def _place_rows(self, rows: bytes) -> int:
        place = self._value_places.get(rows)
        if place is None:
            place = self._value_places[rows] = self._record_count
            self._records.append(rows)
            self._record_count += len(rows) // RECORD_BYTES
        return place

    def _shader_window(
        self, state: DrawState, values: ShaderValues, records: NDArray[np.float32], kind: Records
    ) -> tuple[int, int, int]:
        """A call's record offset, first instance and instances, as shaders/user/values.wgsl expects them."""
        rows, instances = values
        if kind == "one" and state.shaders and state.shaders.reads_record:
            rows += records.tobytes()
        if instances or len(rows) > WINDOW_ROWS * ROW_BYTES - RECORD_BYTES:
            theirs = self._place_rows(instances.rows) if instances and instances.rows else 0
            starts = np.array([self._record_count, theirs], np.uint32) * np.uint32(RECORD_BYTES // ROW_BYTES)
            rows = rows[:8] + starts.tobytes() + rows[ROW_BYTES:]
        offset = self._place_rows(rows) * RECORD_BYTES
        if kind == "one":
            return offset, 0, instances.count if instances else 1
        return offset, self._place(records), 1 if kind == "vertices" else len(records)

    def _plans_for(self, state: DrawState, topology: str, layout: Layout, kind: Records) -> list[Plan]:
        # Hashing a whole state is slow, and most draws share the very object.
        identity = id(state) if state.shaders is None else tuple(map(id, state[:-1]))
        recent = self._recent.get((identity, topology, layout, kind))
        if recent is not None:
            return recent[1]
        if state.shaders is not None:
            state = state._replace(shader_values=None)
        plans = self._plans.get((state, topology, layout, kind))
        if plans is None:
            faces = with_one_stencil(state, topology)
            plans = [self._plan(each, shape, layout, kind) for each in faces for shape in shapes_of(each, topology)]
            self._plans[state, topology, layout, kind] = plans
        self._recent[identity, topology, layout, kind] = state, plans
        return plans

    def _plan(self, state: DrawState, shape: Shape, layout: Layout, kind: Records) -> Plan:
        program, linear, fixed, viewport, corners, window, block = _structure(
            _without_objects(state), shape, layout, kind, self._jitter
        )
        offset = self._uniforms.get(block)
        if offset is None:
            offset = self._uniforms[block] = self._uniform_bytes
            self._uniform_bytes += len(block)
        shadow_map = state.lighting.shadow_map if state.lighting and program.shadows else None
        images = images_group(program.images, state.units, shadow_map, state.sampled)
        rest = fixed, offset, images, blend_constant(state.blend), viewport, corners, window
        return Plan(state, shape, program, *rest, linear and Plan(state, shape, linear, *rest))


def _moved(calls: list[Call], records: NDArray[np.float32], window: tuple[int, int, int]) -> list[Call]:
    """The same calls, with another record offset, first instance and number of instances."""
    return [
        Call(c.plan, c.geometry, records, *window, c.first, c.count, c.primitives, c.vertex_buffer, c.index_buffer)
        for c in calls
    ]


def _is_quicker_singly(geometry: Geometry) -> bool:
    """llvmpipe loads an instance's record again for each vertex, and a draw's only record once for all of them."""
    shaded = len(geometry.vertices) if geometry.topology == "triangles" else 4 * len(geometry)
    return shaded >= _LEAST_VERTICES_SINGLY and takes_llvmpipe_shortcuts()


def _without_perspective(state: DrawState, program: Program, layout: Layout) -> Program | None:
    """With a parallel projection, fragments need no division."""
    is_parallel = state.shaders is None and layout[0][1] < 4 and not any(state.projection[_LAST_ROW])
    if not is_parallel or "varyings/1" not in program.files or not has_linear_interpolation():
        return None
    return program._replace(files=tuple(file.replace("varyings/1", "varyings/1_linear") for file in program.files))


_ANY_SHADOW_MAP = ShadowMap(1)


@functools.lru_cache(maxsize=256)
def _image_like(dimension: Any, shape: tuple[int, ...], levels: int) -> Image:
    return Image([np.broadcast_to(np.uint8(0), shape)] * levels, dimension)


def _without_objects(state: DrawState) -> DrawState:
    """With stand-ins for images and the like, which a cache must not keep alive, and which do not change a program."""
    if state.units:
        stand_ins = (_image_like(u.image.dimension, u.image.levels[0].shape, len(u.image.levels)) for u in state.units)
        state = state._replace(units=tuple(TextureUnit(image, *u[1:]) for image, u in zip(stand_ins, state.units)))
    if state.sampled:
        state = state._replace(sampled=tuple(map(stand_in, state.sampled)))  # type: ignore[arg-type]
    if state.lighting and state.lighting.shadow_map:
        state = state._replace(lighting=state.lighting._replace(shadow_map=_ANY_SHADOW_MAP))
    return state._replace(counter=None) if state.counter else state


@functools.lru_cache(maxsize=256)
def _structure(
    state: DrawState, shape: Shape, layout: Layout, kind: Records, jitter: bool
) -> tuple[Program, Program | None, Fixed, Rectangle, int, int, bytes]:
    if state.shaders is None:
        program = specialise(state, shape, layout, kind, jitter)
    else:
        program = specialise_with_shaders(state, shape, layout, kind, jitter, inlines_uniforms())
    viewport = rasterised_viewport(state, shape)
    corners = 3 if shape.kind == "triangles" or is_small_point(state, shape, jitter) else 6
    corners = 1 if is_pixel_point(state, shape, jitter) else corners
    linear = _without_perspective(state, program, layout)
    window = dict(program.constants)["WINDOW"]
    return program, linear, fixed_function(state, shape), viewport, corners, window, pack_uniforms(state, viewport)


def _carries_stipple(state: DrawState, geometry: Geometry) -> bool:
    """The count along a strip is worked out from our own transform, so a vertex shader's lines restart theirs."""
    if state.lines.stipple is None or (state.shaders is not None and state.shaders.program.vertex is not None):
        return False
    return geometry.topology == "lines" and geometry.flags is not None
