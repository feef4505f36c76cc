"""The memory of exact transparency: a list of fragments for each pixel of a region, and the passes that blend them."""

from typing import Any

import numpy as np

from ...state.values import Rectangle
from ..attachments import Attachment
from ..driver.device import (
    COMPUTE,
    FRAGMENT,
    GrowingBuffer,
    bind_group,
    compute_pipeline,
    group_layout,
    shader_module,
    upload,
)
from ..outputs import sample_file
from ..passes.common import dispatch, draw_everywhere, read_words, samples_kind, storage
from ..pipelines import ColorTarget, whole_target_pipeline
from ..surface import Surface
from .regions import GRID_SIDE, Census, cell_shifts

MAX_NODES = 1 << 23  # 128 MiB: one storage binding, and what a link's 23 bits can name
NODE_BYTES = 16

_MERGE_BYTES = 176
_LAYERS_WITHOUT_PAUSE = 512  # these take fewer than the shader's STEPS_AT_ONCE
_MOST_RESUMES_UNCHECKED = 64


def row_words(region: Rectangle) -> int:
    """Rows of heads are copied to a texture, and so start at multiples of 256 bytes."""
    return -(-region[2] // 64) * 64


def _shallow_layers(census: Census, samples: int) -> int:
    """Room for nearly every pixel's layers. More would only cost time, and so would less."""
    mean = census.cells.max() / (samples << sum(cell_shifts(census.region)))  # in the fullest cell
    return 8 if 0 < mean <= 7 else 16 if 0 < mean <= 14 else 32


class FragmentLists:
    def __init__(self) -> None:
        self.tally = storage(4 * (GRID_SIDE**2 + 4))
        self.heads = GrowingBuffer("STORAGE|COPY_SRC|COPY_DST")
        self.capacity = 0  # in nodes, of which the first is not used
        self.progress = storage(16)  # how many pixels are deep, paused and finished, and the deep ones' workgroups
        self._deep_pixels = GrowingBuffer("STORAGE")
        self._deep_workgroups = upload(np.ones(3, np.uint32), "INDIRECT|COPY_DST")

    def reserve(self, fragments: int) -> None:
        """Make room for so many fragments and a few more, or for as many as the budget allows."""
        if self.capacity <= fragments and self.capacity < MAX_NODES:
            capacity = min(fragments + fragments // 4 + 2, MAX_NODES)
            self.nodes = storage(capacity * NODE_BYTES)
            self._paused = storage(_MERGE_BYTES * (capacity // _LAYERS_WITHOUT_PAUSE + 1))
            self.capacity = capacity

    def empty(self, surface: Surface, region: Rectangle) -> None:
        size = 4 * row_words(region) * region[3] * surface.plane_samples
        surface.encoder.clear_buffer(self.heads.reserve(size), 0, size)
        surface.encoder.clear_buffer(self.tally)
        surface.encoder.clear_buffer(self.progress)

    def blend(
        self, surface: Surface, frame: Attachment, census: Census, used: Rectangle, color_mask: int, waits: bool
    ) -> bool:
        """Blend a region's lists over the frame. The census may be a forecast, and `used` is the part that has any.

        A very deep pixel is paused, and resumed until it is done. True if there was one. That needs `waits`: without
        it, the result is right only if `progress` shows that none was paused.
        """
        region = census.region
        stride, (x, y, width, height), samples = row_words(region), used, surface.plane_samples
        left, bottom, rows = x - region[0], (y - region[1]) * samples, height * samples
        channels = sum(255 << 8 * channel for channel in range(4) if color_mask >> channel & 1)
        settings = [*region[:2], stride, channels, left, bottom, left + width, bottom + rows]
        resolving = upload(np.array(settings, np.uint32), "UNIFORM")
        layout = group_layout(COMPUTE, "uniform", samples_kind(surface), *["write"] * 5)
        deep_pixels = self._deep_pixels.reserve(4 * min(width * rows, self.capacity))
        buffers = self.heads.buffer, self.nodes, self.progress, deep_pixels, self._paused
        group = bind_group(layout, resolving, frame.view, *buffers)
        files = sample_file(samples), "transparency/nearest", "transparency/lists", "transparency/shallow"

        def run(entry: str, *workgroups: Any) -> None:
            layers = _shallow_layers(census, samples) if entry == "blend_shallow" else 8
            module = shader_module(*files, constants=(("SHALLOW_LAYERS", layers), ("SAMPLES", samples)))
            dispatch(surface, compute_pipeline(module, layout, entry=entry), group, *workgroups)

        run("blend_shallow", -(-width // 8), -(-rows // 8))
        deep = paused = finished = 0
        if waits:
            deep = read_words(surface, self.progress)[0]
        if deep or not waits:
            surface.encoder.copy_buffer_to_buffer(self.progress, 12, self._deep_workgroups, 0, 4)
            run("blend_deep", self._deep_workgroups)
        times = 0
        while (deep and not times) or finished < paused:
            for _ in range(times):
                run("resume", -(-paused // 64))
            _, paused, finished, _ = read_words(surface, self.progress).tolist()
            times = min(2 * times or 1, _MOST_RESUMES_UNCHECKED)
        if samples == 1:
            surface.encoder.copy_buffer_to_texture(
                {"buffer": self.heads.buffer, "offset": 4 * (bottom * stride + left), "bytes_per_row": 4 * stride},
                {"texture": frame.texture, "origin": (x, y, 0)},
                (width, height, 1),
            )
        else:
            layout = group_layout(FRAGMENT, "uniform", "read")
            pipeline = whole_target_pipeline("transparency/samples", layout, ColorTarget(frame.format), (), samples)
            draw_everywhere(surface, [frame.view], pipeline, bind_group(layout, resolving, self.heads.buffer), used)
        return paused > 0
