"""Triangle culling in compute passes, for a mesh with more triangles than pixels, ahead of an indirect draw.

"Thinning" drops the triangles that face away or cover no sample, and keeps the rest in order.
"""

import collections
import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...geometry.buffers import Geometry
from ...geometry.records import MODELVIEW
from ...geometry.transforms import facing_point, homogeneous_corners
from ..batch import INDIRECT_BYTES, Call
from ..driver import quirks
from ..driver.device import COMPUTE, bind_group, compute_pipeline, get_device, group_layout, shader_module
from ..driver.native import write_buffer
from ..meshes import derived, derived_from_indices
from ..surface import Surface
from .common import dispatch

LEAST_TRIANGLES = 50_000  # what dropping so many saves, the passes' fixed cost takes
_SAMPLES_PER_TRIANGLE = 2.0  # in the mesh's screen box. Larger triangles nearly all cover a sample.
_USES_KEPT = 4
_CLUSTER = 32
_TRIPLES_IN_ROW = 2048
_DRAWS = 16  # that share the survivors, so that the first can be rasterised while the rest are set up


@functools.cache
def _texels() -> tuple[str, int, str]:
    """The format that a mesh is read in, how many texels hold four words, and the file that reads it."""
    has_pairs = quirks.has_two_word_storage_textures()
    return ("rg32uint", 2, "passes/triples_in_pairs") if has_pairs else ("r32uint", 4, "passes/triples_in_words")


def _layout() -> Any:
    return group_layout(COMPUTE, "uniform", *[_texels()[0]] * 2, *["write"] * 4)


def _as_image(rows: NDArray[Any]) -> Any:
    """Of the first three words of each row."""
    (texel_format, texels_each, _), height = _texels(), -(-len(rows) // _TRIPLES_IN_ROW)
    words, size = np.zeros((height * _TRIPLES_IN_ROW, 4), rows.dtype), (texels_each * _TRIPLES_IN_ROW, height, 1)
    for column in range(3):  # quicker than copying short rows
        words[: len(rows), column] = rows[:, column]
    texture = get_device().create_texture(size=size, format=texel_format, usage="STORAGE_BINDING|COPY_DST")
    get_device().queue.write_texture({"texture": texture}, words, {"bytes_per_row": 16 * _TRIPLES_IN_ROW}, size)
    return texture.create_view()


def _as_images(geometry: Geometry) -> Any:
    cache, shared = derived(geometry), derived_from_indices(geometry)
    if "vertex image" not in cache:
        cache["vertex image"] = _as_image(geometry.vertices.data)
    if "index image" not in shared:
        shared["index image"] = _as_image(geometry.indices)
    return cache["vertex image"], shared["index image"]


class _Room:
    """Buffers for thinning a range of one geometry once in a batch."""

    def __init__(self, call: Call) -> None:
        def storage(size: int, usage: str = "") -> Any:
            return get_device().create_buffer(size=size, usage="STORAGE" + usage)

        clusters = -(-call.count // _CLUSTER)
        self.span, self.measured = (call.first, call.count), False
        self.job = get_device().create_buffer(size=112, usage="UNIFORM|COPY_DST")
        self.survivors, self.arguments = (
            storage(12 * call.count, "|INDEX"),
            storage(_DRAWS * INDIRECT_BYTES, "|INDIRECT"),
        )
        scratch = storage(32 * clusters), storage(8 * clusters)
        sources = _as_images(call.geometry)
        self.group = bind_group(_layout(), self.job, *sources, *scratch, self.survivors, self.arguments)


def _corners(call: Call) -> NDArray[np.float64]:
    cache = derived(call.geometry)
    if "corners" not in cache:
        sample = call.geometry.vertices.data[::61, :3]  # enough to judge the size by
        cache["corners"] = homogeneous_corners([sample.min(axis=0), sample.max(axis=0)])
    corners: NDArray[np.float64] = cache["corners"]
    return corners


def _job(call: Call, samples: int) -> bytes | None:
    """`Job` of shaders/passes/thinning.wgsl, if the pass would win."""
    state = call.plan.state
    size = np.array(state.viewport[2:], np.float64)
    matrix = call.records[0, MODELVIEW].reshape(4, 4) @ np.reshape(state.projection, (4, 4))  # by columns
    matrix[:, :2] = matrix[:, :2] * size / 2 + matrix[:, 3:] * (size - 1) / 2
    placed = _corners(call) @ matrix
    box = np.minimum(np.ptp(placed[:, :2] / placed[:, 3:], axis=0), size) if (placed[:, 3] > 0).all() else size
    is_dense = box.prod() * samples < _SAMPLES_PER_TRIANGLE * (call.count - LEAST_TRIANGLES)
    if not (is_dense and np.isfinite(matrix).all()):
        return None
    culled_sign = state.polygons._replace(cull=call.plan.shape.cull).culled_sign
    eye = facing_point(matrix)
    eye *= -culled_sign / (np.abs(eye).max() or 1.0)
    numbers = np.array([*matrix.ravel(), *eye, *size, culled_sign], np.float32)
    counts = np.array([call.first, call.count, 0, 0, 0], np.uint32)
    return numbers.tobytes() + counts.tobytes()


def _can_thin(call: Call) -> bool:
    layout = call.plan.program.attributes
    return (
        call.geometry.topology == "triangles"
        and call.plan.state.shaders is None
        and not call.plan.state.depth_clamp
        and len(call.records) == 1
        and layout is not None
        and layout[0] == ("position", 3)
        and ("record", 1) not in layout
        and len(call.geometry.vertices) < 4 * call.count
        and quirks.takes_llvmpipe_shortcuts()
    )


def thin(surface: Surface, calls: Sequence[Call]) -> None:
    """Make each call of a dense mesh draw only the triangles that may show."""
    uses: dict[Any, int] = collections.defaultdict(int)
    for call in calls:
        if call.count < LEAST_TRIANGLES or not _can_thin(call):
            continue
        samples = surface.samples if call.plan.state.multisample else 1
        with np.errstate(all="ignore"):
            job = _job(call, samples)
        if job is None or uses[call.geometry] == _USES_KEPT:
            continue
        cache, key = derived(call.geometry), ("thinning", uses[call.geometry])
        uses[call.geometry] += 1
        if key not in cache or cache[key].span != (call.first, call.count):
            cache[key] = _Room(call)
        room = cache[key]
        write_buffer(room.job, job)
        clusters = -(-call.count // (64 * _CLUSTER))
        steps = {"mark": clusters, "place": 1, "gather": clusters}
        if call.plan.shape.cull != "none" and not room.measured:
            steps, room.measured = {"measure": clusters, **steps}, True
        constants = ("DRAW_COUNT", _DRAWS), ("SUBPIXEL_STEPS", quirks.subpixel_steps()), ("SAMPLES", samples)
        module = shader_module("passes/thinning", _texels()[2], constants=constants)
        for entry, workgroups in steps.items():
            dispatch(surface, compute_pipeline(module, _layout(), entry=entry), room.group, workgroups)
        call.index_buffer, call.indirect = room.survivors, room.arguments
