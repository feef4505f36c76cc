"""Replays commands at one pixel on buffers of its own, a fragment at a time, and reads the buffers in between.

The device makes the tests and does the blending, with the pipelines that drew the picture.
"""

import dataclasses
import itertools
from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...state.draw_state import DrawState
from .. import routes
from ..batch import Batch, Call
from ..clearing import split_clear
from ..commands import Clear, Draw
from ..copying import depth_reading
from ..driver.device import COMPUTE, bind_group, compute_pipeline, exclusive, group_layout, shader_module, upload
from ..driver.native import copy_texture
from ..encoding import intersection
from ..outputs import sample_file
from ..passes.common import dispatch, read_words, samples_kind, storage
from ..passes.depth_stencil import stencil_as_color
from ..passes.silhouettes import select_silhouettes
from ..program import COMPARE_BITS
from ..provisional import settle
from ..streams import RECORD_BYTES
from ..surface import Surface
from .corners import Primitive, has_vertex_colors, primitive_of, vertex_notes, weighing_draw
from .notes import Row, Sighting, marks, primitives_at, probe, rows_for, sightings
from .reach import reach_of

Outcome = Literal["drawn", "culled", "clipped", "scissor", "discard", "alpha", "stencil", "depth"]
_Part = Literal["drawn", "culled", "clipped"]

_BUFFER, _TRIAL = "back", "trial"
_DRAWS_AT_ONCE = 1024
_OTHER_FACES: dict[str, Any] = {"front": "back", "back": "front", "both": "none"}


class Buffers(NamedTuple):
    """Each has a row for each sample."""

    colors: NDArray[np.float64]
    depths: NDArray[np.float64]
    stencils: NDArray[np.float64]
    marked: NDArray[np.bool_]


@dataclasses.dataclass(eq=False)
class Step:
    """One fragment."""

    place: int  # of its draw, in what `Replay.draw` was given
    draw: Draw
    call: Call
    primitive: Primitive
    instance: int
    sighting: Sighting
    outcome: Outcome
    before: Buffers = dataclasses.field(init=False)
    after: Buffers = dataclasses.field(init=False)
    passed: int = 0  # samples
    compared_depths: tuple[float, float] = (0.0, 0.0)  # its own and the stored one, in the buffer's precision
    layer: int | None = None  # from the farthest, among those that are blended as one
    vertex_notes: NDArray[np.float64] | None = None
    weights: NDArray[np.float64] | None = None

    @property
    def faces_away(self) -> bool:
        return self.call.plan.shape.kind == "triangles" and self.sighting.note[Row.ORIGIN, 2] < 0.5


class Replay:
    """`pixel` counts from the bottom left. The shadow maps that draws name must have been drawn."""

    @exclusive
    def __init__(self, pixel: tuple[int, int], samples: int, depth_bits: int, shades_samples: bool) -> None:
        self.pixel, self.samples, (x, y) = pixel, samples, pixel
        # The pixel keeps its place, on which stipples and gl_FragCoord depend. Nothing else is drawn.
        self._surface = surface = Surface(x + 2, y + 2, samples, depth_bits)
        surface.bounds, surface.shades_samples = (x, y, 1, 1), shades_samples
        self._reads_stencil, self._depth_steps = False, (1 << depth_bits) - 1
        self.clear(Clear((0.0, 0.0, 0.0, 0.0), 1.0, 0))

    @exclusive
    def clear(self, clear: Clear) -> None:
        surface = self._surface
        whole, rest = split_clear(clear, surface.bounds)
        surface.draw([], _BUFFER, whole)
        if rest is not None:
            surface.draw(self._uploaded([rest])[0], _BUFFER, Clear())

    @exclusive
    def color(self) -> NDArray[np.float64]:
        return np.asarray(self._read().colors.mean(axis=0))

    @exclusive
    def draw(self, draws: Sequence[Draw]) -> list[Step]:
        """The fragments in the order in which they reach the colour buffer."""
        settle()
        steps: list[Step] = []
        for gather, neighbours in itertools.groupby(enumerate(draws), lambda pair: pair[1].state.gather):
            parts = [(place, *part) for place, draw in neighbours for part in _probed_parts(draw, self.pixel)]
            for start in range(0, len(parts), size := len(parts) + 1 if gather else _DRAWS_AT_ONCE):
                found = self._find(draws, parts[start : start + size])
                steps += self._blend_as_one(found) if gather else map(self._take, found)
                self._look_at_vertices(found)
        return steps

    def _uploaded(self, draws: Sequence[Draw]) -> list[list[Call]]:
        surface = self._surface
        surface.submit()  # what was encoded before must not see the buffers' new contents
        batch = Batch(surface.streams, jitter=surface.samples > 1)
        calls = [batch.calls(draw) for draw in draws]
        batch.upload()
        if outlines := [call for some in calls for call in some if call.geometry.adjacency is not None]:
            select_silhouettes(surface, outlines)
        return calls

    def _find(self, draws: Sequence[Draw], parts: Sequence[tuple[int, _Part, Draw]]) -> list[Step]:
        uploaded = self._uploaded([draw for _, _, draw in parts])
        calls = [call for some in uploaded for call in some]
        owners = [(part, some) for part, some in zip(parts, uploaded) for _ in some]
        self._rows = max(rows_for(draw.state) for _, _, draw in parts)
        self._reads_stencil |= self._surface.depth_bits != 16 and any(draw.state.stencil for _, _, draw in parts)
        steps = []
        for at, call, sighting in primitives_at(self._surface, calls, self._rows):
            ((place, part, _), siblings), whole = owners[at], calls[at]
            first_offset = min(other.record_offset for other in siblings if other.records is call.records)
            instance = (call.record_offset - first_offset) // RECORD_BYTES + call.first_instance - whole.first_instance
            if ("record", 1) in call.geometry.vertices.layout:  # it is drawn once, whichever records it reads
                instance = 0
            primitive = primitive_of(draws[place], call, min(instance, len(call.records) - 1))
            step = Step(place, draws[place], call, primitive, instance, sighting, "drawn")
            if outcome := _early_outcome(step, part, self.pixel):
                step.outcome = outcome
                steps.append(step)
        # A draw's parts that were culled or clipped were probed apart from the rest.
        mixed = {place for place, part, _ in parts if part != "drawn"}
        return sorted(steps, key=lambda s: (s.place, *((s.instance, s.primitive.number) if s.place in mixed else ())))

    def _read(self) -> Buffers:
        surface = self._surface
        layout = group_layout(COMPUTE, *[samples_kind(surface)] * 4, "uniform", "write")
        files = sample_file(surface.plane_samples), "passes/stored_depth", "probe/buffers"
        pipeline = compute_pipeline(shader_module(*files, constants=(depth_reading(),)), layout)
        result = storage(32 * surface.samples)
        for number, plane in enumerate(surface.planes):
            marked = marks(surface, plane)
            stencils = stencil_as_color(surface, plane, surface.bounds) if self._reads_stencil else marked
            views = surface.color(plane, _BUFFER).view, plane.depth_only, stencils.view, marked.view
            place = upload(np.array([*self.pixel, number, 0], np.uint32), "UNIFORM")
            dispatch(surface, pipeline, bind_group(layout, *views, place, result), surface.plane_samples)
        rows = read_words(surface, result).view(np.float32).reshape(-1, 8).astype(np.float64)
        depths = (rows[:, 4] * self._depth_steps).round() / self._depth_steps
        return Buffers((rows[:, :4] * 255).round() / 255, depths, rows[:, 5], rows[:, 6] > 0.5)

    def _test(self, step: Step) -> None:
        """Asks the device whether the fragment passes the stencil and depth tests, and changes nothing."""
        if step.outcome == "drawn":
            probe(self._surface, [step.call], self._rows)
        step.before = step.after = self._read()
        if step.outcome == "drawn":
            step.passed = int(step.before.marked.sum())
            if not step.passed:
                step.outcome = "depth" if _passes_stencil(step) else "stencil"
            step.compared_depths = _compared_depths(step, self._depth_steps)

    def _take(self, step: Step) -> Step:
        self._test(step)
        if step.outcome in ("drawn", "stencil", "depth"):  # one that fails may change the stencil value
            self._draw([step], _BUFFER)
            step.after = self._read()
        return step

    def _draw(self, steps: Sequence[Step], buffer: str) -> None:
        calls = [step.call for step in steps]
        if route := routes.route_of(calls[0].plan.state):
            route.draw(self._surface, calls, buffer)
        else:
            self._surface.draw(calls, buffer, Clear())

    def _blend_as_one(self, steps: list[Step]) -> list[Step]:
        """Each layer's colour is what the method makes of that layer and all those behind it."""
        for step in steps:
            self._test(step)
        shown = [step for step in steps if step.outcome == "drawn"]
        tests = {step.draw.state.depth.compare.removesuffix("-equal") for step in shown}
        sign = 1 if "greater" in tests and "less" not in tests else -1
        layers = sorted(shown, key=lambda step: sign * round(step.sighting.note[Row.DEPTH, 0] * 0xFFFFFF))
        self._copy(_BUFFER, _TRIAL)
        for number, step in enumerate(layers):
            step.layer, step.before = number, step.before._replace(colors=layers[max(number - 1, 0)].after.colors)
            self._copy(_TRIAL, _BUFFER)
            self._draw([other for other in shown if other.layer is not None], _BUFFER)
            step.after = self._read()
        return [step for step in steps if step.layer is None] + layers

    def _copy(self, source: str, destination: str) -> None:
        surface = self._surface
        for plane in surface.planes:
            copy_texture(surface.encoder, *(surface.color(plane, name).texture for name in (source, destination)))

    def _look_at_vertices(self, steps: list[Step]) -> None:
        """Last, since it replaces the batch."""
        steps = [step for step in steps if step.outcome not in ("culled", "clipped") and has_vertex_colors(step.call)]
        weighed = []
        for step in steps:
            vertices = step.primitive.vertices
            step.vertex_notes = vertex_notes(self._surface, step.call, vertices, step.faces_away)
            step.weights = np.eye(len(vertices))[-1]
            if len(vertices) > 1 and step.draw.state.shading not in ("flat", "faceted"):
                weighed.append(step)
        uploaded = self._uploaded([weighing_draw(step.draw.state, step.primitive) for step in weighed])
        for step, calls in zip(weighed, uploaded):
            seen = list(filter(None, sightings(self._surface, calls, Row.LIGHTS, 16)))
            step.weights = seen[0].note[Row.PRIMARY, : len(step.primitive.vertices)] if seen else None


def _probed_parts(draw: Draw, pixel: tuple[int, int]) -> Iterator[tuple[_Part, Draw]]:
    """Draws without a scissor box that, between them, also show what culling and clipping remove."""
    covers, is_cut = reach_of(draw, pixel)
    if not covers:
        return
    state, polygons = draw.state._replace(scissor=None, counter=None), draw.state.polygons

    def with_cull(cull: Any) -> DrawState:
        return state._replace(polygons=polygons._replace(cull=cull))

    if polygons.front_mode == polygons.back_mode == "fill":
        state = with_cull("none")  # fragments know which way they face
    elif polygons.cull != "none" and draw.geometry.topology == "triangles":
        yield "culled", draw._replace(state=with_cull(_OTHER_FACES[polygons.cull]))
    yield "drawn", draw._replace(state=state)
    if is_cut and not state.depth_clamp and draw.geometry.adjacency is None:
        yield "clipped", draw._replace(state=state._replace(depth_clamp=True))


def _early_outcome(step: Step, part: _Part, pixel: tuple[int, int]) -> Outcome | None:
    """Of all that comes before the stencil test. None if OpenGL would not count it as a fragment."""
    state, shape, note = step.draw.state, step.call.plan.shape, step.sighting.note
    is_inside, is_kept, passes_alpha = note[Row.PASSED, :3] > 0.5
    if part == "clipped" and -1e-6 <= note[Row.DEPTH, 3] <= 1 + 1e-6:
        return None
    culled_here = ("both", "back" if step.faces_away else "front") if shape.kind == "triangles" else ()
    if part == "culled" or state.polygons.cull in culled_here:
        return "culled"
    if part == "clipped" or not is_inside:
        return "clipped"
    constants = dict(step.call.plan.program.constants)
    is_discarded = (
        constants["LINE_STIPPLE"] or constants["POLYGON_STIPPLE"] or "user/fragment" in step.call.plan.program.files
    )
    if not (is_kept or is_discarded):  # a bitmap's gap, or the corner of the square round a smooth point
        return None
    if min(intersection([(*pixel, 1, 1), state.scissor])[2:]) == 0:
        return "scissor"
    return "discard" if not is_kept else "drawn" if passes_alpha else "alpha"


def _compared_depths(step: Step, steps: int) -> tuple[float, float]:
    """A device may round a depth a step the other way. Its verdict then shows which way that was."""
    samples = step.before.marked if step.passed else step.sighting.samples
    own, stored = np.round(np.array([step.sighting.note[Row.DEPTH, 0], step.before.depths[samples].mean()]) * steps)
    function = COMPARE_BITS[step.draw.state.depth.compare]
    for depth in own + np.array([0, -1, 1, -2, 2]):
        if bool(function >> (int(depth >= stored) + int(depth > stored)) & 1) == bool(step.passed):
            return depth / steps, stored / steps
    return own / steps, stored / steps


def stencil_test_of(step: Step) -> Any:
    """The `Stencil` of the face that the fragment belongs to, or None."""
    stencil = step.call.plan.state.stencil
    return stencil and ((step.faces_away and stencil.back) or stencil)


def _passes_stencil(step: Step) -> bool:
    """At any sample. It only tells which test failed: the device has said that one did."""
    if (test := stencil_test_of(step)) is None:
        return True
    stored = step.before.stencils[step.sighting.samples].astype(np.int64) & test.read_mask
    relation = 1 + np.sign((test.reference & test.read_mask) - stored)  # the bit of a function that must be set
    return bool((COMPARE_BITS[test.compare] >> relation & 1).any())
