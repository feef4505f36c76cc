"""Runs a program's vertex shader in a compute pass, for selection, feedback and the raster position."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import LimitError, UnsupportedError
from ...geometry.buffers import Geometry, Vertices
from ...state.draw_state import DrawState
from ...state.raster import Points
from ..batch import Batch
from ..commands import Draw
from ..driver import native
from ..driver.device import (
    COMPUTE,
    STORAGE_BINDING_BYTES,
    bind_group,
    compute_pipeline,
    exclusive,
    group_layout,
    shader_module,
    upload,
)
from ..lookups import lookup_sources
from ..pipelines import NO_FRAGMENTS, frame_layout, primitives_layout
from ..textures import empty_group
from .common import read_words, storage

if TYPE_CHECKING:
    from ..target import Target

_ROWS = 12  # for each vertex, as in shaders/user/capture.wgsl
_WORKGROUP, _WORKGROUPS_ACROSS = 64, 1024


class Captured(NamedTuple):
    """Each array has a row for each vertex."""

    clip: NDArray[np.float64]
    front: NDArray[np.float64]
    back: NDArray[np.float64]
    secondary: NDArray[np.float64]
    fog: NDArray[np.float64]
    texcoords: NDArray[np.float64]  # for each of four units
    distances: NDArray[np.float64]  # to each clip plane that is enabled


@exclusive
def capture_vertices(
    target: "Target", state: DrawState, vertices: Vertices, records: NDArray[np.float32]
) -> list[Captured]:
    """One for each instance. `records` has one row, or those that the vertices name."""
    assert state.shaders is not None and state.shader_values is not None
    if any("vertex" in sampler.stages for sampler in state.shaders.program.samplers):
        raise UnsupportedError("selection, feedback and glRasterPos cannot run a vertex shader that reads textures")
    instances = state.shader_values.instances.count if state.shader_values.instances else 1
    total, most = len(vertices) * instances, STORAGE_BINDING_BYTES // (16 * _ROWS)
    if total > most:
        raise LimitError(f"selection and feedback run a vertex shader for {most:,} vertices a draw, not {total:,}")
    as_points = state._replace(viewport=(0, 0, 1, 1), points=Points(size=3))  # such points fetch their own vertices
    draw = Draw(as_points, Geometry(vertices, np.arange(len(vertices))[:, None]), records)
    with target.working() as surface:
        surface.submit()  # what was encoded before must not see the batch's numbers
        batch = Batch(surface.streams, jitter=False, repeats=False)
        (call,) = batch.calls(draw)
        batch.upload()
        program, result = call.plan.program, storage(16 * _ROWS * total)
        files = *program.files, *lookup_sources(program.lookups), "user/capture"
        module = shader_module(*files, constants=(*program.constants, *NO_FRAGMENTS))
        layout = group_layout(COMPUTE, "uniform", "write")
        job = upload(np.array([call.first, call.count, call.first_instance, instances], np.uint32), "UNIFORM")
        frame = surface.frame_group(surface.planes[0])[call.plan.window], (call.plan.uniform_offset, call.record_offset)
        groups = [frame, (empty_group(), ()), (call.primitives, ()), (bind_group(layout, job, result), ())]
        pipeline = compute_pipeline(module, frame_layout(), group_layout(0), primitives_layout(), layout)
        count = -(-total // _WORKGROUP)
        native.dispatch(
            surface.encoder, pipeline, groups, min(count, _WORKGROUPS_ACROSS), -(-count // _WORKGROUPS_ACROSS)
        )
        rows = read_words(surface, result).view(np.float32).reshape(instances, -1, _ROWS, 4).astype(np.float64)
    return [_named(state, each) for each in rows]


def _named(state: DrawState, rows: NDArray[np.float64]) -> Captured:
    assert state.shaders is not None
    to_planes = rows[:, 1] @ np.reshape(state.clip_planes, (-1, 4)).T
    own = rows[:, 10:].reshape(-1, 8)[:, list(state.shaders.clip_distances)]
    front, back, secondary = rows[:, 2:5].clip(0, 1).transpose(1, 0, 2)
    back = back if state.shaders.two_sided else front
    return Captured(rows[:, 0], front, back, secondary, rows[:, 5, 0], rows[:, 6:10], np.hstack([to_planes, own]))
