"""The compute pass that picks, from all of a mesh's edges, those that are silhouettes in this frame."""

import collections
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...errors import UnsupportedError
from ...geometry.buffers import Geometry
from ..batch import Call
from ..driver.device import COMPUTE, bind_group, compute_pipeline, get_device, group_layout, shader_module, upload
from ..meshes import derived, vertex_buffer
from ..pipelines import frame_layout, primitives_layout
from ..surface import Surface

_EDGES_PER_MARK, _MARKS_PER_WORKGROUP = 32, 64


class _Selection(NamedTuple):
    """Room for one call's result."""

    compute_group: Any
    primitives: Any
    arguments: Any


def _edges_layout() -> Any:
    return group_layout(COMPUTE, "read", "read", "write", "write", "write")


class _Edges:
    """A range of a geometry's edges on the GPU, with a selection for each time that one batch draws it."""

    def __init__(self, geometry: Geometry, first: int, count: int) -> None:
        assert geometry.adjacency is not None
        vertices, part = geometry.vertices, slice(first, first + count)
        self.first, self.count, self.marks = first, count, -(-count // _EDGES_PER_MARK)
        self.vertices = vertex_buffer(vertices)
        self.table = upload(np.hstack([geometry.indices[part], geometry.adjacency[part]]).astype(np.uint32), "STORAGE")
        starts = np.arange(0, 2 * count, 2, dtype=np.uint32)
        self.lines = upload(np.stack([starts, starts + 1, np.zeros_like(starts), starts + 1], axis=1), "STORAGE")
        self._selections: list[_Selection] = []

    def selection(self, nth: int) -> _Selection:
        if nth == len(self._selections):
            create = get_device().create_buffer
            marks, ends = create(size=4 * self.marks, usage="STORAGE"), create(size=24 * self.count, usage="STORAGE")
            arguments = create(size=20, usage="STORAGE|INDIRECT")
            compute_group = bind_group(_edges_layout(), self.vertices, self.table, marks, ends, arguments)
            primitives = bind_group(primitives_layout(), ends, self.lines)
            self._selections.append(_Selection(compute_group, primitives, arguments))
        return self._selections[nth]


def _edges_of(call: Call) -> _Edges:
    if call.geometry.vertices.layout != (("position", 3),):
        raise UnsupportedError("silhouettes of vertices that have more than a position")
    cache = derived(call.geometry)
    edges = cache.get("silhouettes")
    if edges is None or (edges.first, edges.count) != (call.first, call.count):
        edges = cache["silhouettes"] = _Edges(call.geometry, call.first, call.count)
    return edges


def select_silhouettes(surface: Surface, calls: Sequence[Call]) -> None:
    """Make each call draw only those of its lines that are silhouettes, for its own matrices."""
    uses: collections.Counter[_Edges] = collections.Counter()
    jobs = []
    for call in calls:
        edges = _edges_of(call)
        selection = edges.selection(uses[edges])
        uses[edges] += 1
        call.primitives, call.indirect = selection.primitives, selection.arguments
        jobs.append((call, edges, selection))

    constants = ("WINDOW", 1), ("AT_CENTROID", False)
    module = shader_module("common", "varyings/1", "passes/silhouettes", constants=constants)
    frame = surface.frame_group(surface.planes[0])[1]
    compute_pass = surface.encoder.begin_compute_pass()
    try:
        for entry in ("mark", "gather"):
            compute_pass.set_pipeline(compute_pipeline(module, frame_layout(), _edges_layout(), entry=entry))
            for call, edges, selection in jobs:
                compute_pass.set_bind_group(0, frame, [call.plan.uniform_offset, call.record_offset])
                compute_pass.set_bind_group(1, selection.compute_group)
                compute_pass.dispatch_workgroups(-(-edges.marks // _MARKS_PER_WORKGROUP) if entry == "mark" else 1)
    finally:
        compute_pass.end()
