"""Geometry buffers: for each pixel's centre, the nearest surface's depth in scene units, its label and its normal.

The draws are ordinary ones that are lit per fragment, so they cover the pixels that the picture's do. A fragment's
colour is its label. Targets hold integers, since the OpenGL backend has no 32-bit float targets.
"""

import dataclasses
import itertools
import weakref
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..batch import Batch, Call, Plan
from ..commands import Draw
from ..driver import quirks
from ..driver.device import exclusive
from ..driver.native import RenderPass
from ..encoding import encode
from ..pipelines import ColorTarget, Output
from ..surface import Attachment, Surface
from .common import kept, replanned
from .reading import read_texture
from .thinning import thin

_DEPTH_FORMAT = "depth32float"
_LABEL_BITS = 10  # in each of red, green and blue
_BATCH_BYTES, _RECORDS_AT_ONCE = 32 << 20, 1 << 16

_surfaces: "weakref.WeakKeyDictionary[Any, Surface]" = weakref.WeakKeyDictionary()


def label_colors(labels: NDArray[np.integer]) -> NDArray[np.float32]:
    """RGB for whole numbers under 2**30."""
    most = (1 << _LABEL_BITS) - 1
    return ((labels[:, None] >> _LABEL_BITS * np.arange(3) & most) / most).astype(np.float32)


@exclusive
def read_geometry(draws: Sequence[Draw], size: tuple[int, int], normals: bool, keeper: object) -> NDArray[np.uint32]:
    """Words for each pixel, top row first: the depth's bits and the label, or an eye-space normal's bits and a spare.

    They are 0 where nothing is drawn. The buffers are kept for as long as `keeper` lives, unless that is None.
    """
    surface = None if keeper is None else _surfaces.pop(keeper, None)  # after an error, it is not used again
    surface = surface or Surface(*size, 1, 16)
    texel_format, words = ("rgba32uint", 4) if normals else ("rg32uint", 2)
    color = kept(surface, texel_format, lambda: Attachment(*size, texel_format, usage="COPY_SRC"))
    depth = kept(surface, _DEPTH_FORMAT, lambda: Attachment(*size, _DEPTH_FORMAT, usage=""))
    for index, calls in enumerate(_uploaded_batches(surface, draws)):
        thin(surface, calls)
        cleared = (None, None) if index else ((0.0,) * 4, 1.0)
        with RenderPass(surface.encoder, [(color.view, cleared[0])], depth.view, cleared[1]) as render_pass:
            for is_face, alike in itertools.groupby(
                replanned(calls, _snapping), lambda call: call.plan.shape.kind == "triangles"
            ):
                constants = ("NORMALS", normals), ("IS_FACE", is_face), ("SUBPIXEL_STEPS", quirks.subpixel_steps())
                output = Output("output/geometry", (ColorTarget(texel_format),), constants=constants)
                encode(
                    render_pass, alike, surface.streams.group((0.0, 0.0), 0.0), surface.bounds, _DEPTH_FORMAT, output
                )
    result = np.empty((size[1], size[0], words), np.uint32)
    read_texture(surface, color.texture, surface.bounds, result[::-1])
    if keeper is not None:
        _surfaces[keeper] = surface
    return result


def _snapping(plan: Plan) -> Plan:
    if not quirks.interpolates_unsnapped_corners():
        return plan
    files = tuple("vertex/snapped_triangles" if file == "vertex/triangles" else file for file in plan.program.files)
    return dataclasses.replace(plan, program=plan.program._replace(files=files))


def _uploaded_batches(surface: Surface, draws: Sequence[Draw]) -> Iterator[list[Call]]:
    """At least one, which may be empty."""
    batch = Batch(surface.streams, jitter=False)
    calls: list[Call] = []
    for draw in draws:
        for at in range(0, len(draw.records), _RECORDS_AT_ONCE):
            if batch.size > _BATCH_BYTES:
                batch.upload()
                yield calls
                surface.submit()  # what was encoded must not see the buffers' next contents
                batch, calls = Batch(surface.streams, jitter=False), []
            calls += batch.calls(draw._replace(records=draw.records[at : at + _RECORDS_AT_ONCE]))
    batch.upload()
    yield calls
