"""The memory of exact transparency: a list of fragments for each pixel of a region, and the passes that blend them."""

import numpy as np

from ...state.values import Rectangle
from ..driver.device import COMPUTE, GrowingBuffer, bind_group, compute_pipeline, group_layout, shader_module, upload
from ..passes.common import dispatch, read_words, storage
from ..surface import Attachment, Surface
from .regions import GRID_SIDE

MAX_NODES = 1 << 23  # 128 MiB: one storage binding, and what a link's 23 bits can name
NODE_BYTES = 16

_MERGE_BYTES = 176
_SHALLOW_LAYERS = 48
_LAYERS_WITHOUT_PAUSE = 512  # these take fewer than the shader's STEPS_AT_ONCE
_MOST_RESUMES_UNCHECKED = 64


def row_words(region: Rectangle) -> int:
    """Rows of heads are copied to a texture, and so start at multiples of 256 bytes."""
    return -(-region[2] // 64) * 64


class FragmentLists:
    def __init__(self) -> None:
        self.tally = storage(4 * (GRID_SIDE**2 + 4))
        self.heads = GrowingBuffer("STORAGE|COPY_SRC|COPY_DST")
        self.capacity = 0  # in nodes, of which the first is not used
        self._progress = storage(16)

    def reserve(self, fragments: int) -> None:
        """Make room for so many fragments and a few more, or for as many as the budget allows."""
        if self.capacity <= fragments and self.capacity < MAX_NODES:
            capacity = min(fragments + fragments // 4 + 2, MAX_NODES)
            self.nodes = storage(capacity * NODE_BYTES)
            self._deep_pixels = storage(4 * (capacity // _SHALLOW_LAYERS + 1))
            self._paused = storage(_MERGE_BYTES * (capacity // _LAYERS_WITHOUT_PAUSE + 1))
            self.capacity = capacity

    def empty(self, surface: Surface, region: Rectangle) -> None:
        size = 4 * row_words(region) * region[3]
        surface.encoder.clear_buffer(self.heads.reserve(size), 0, size)
        surface.encoder.clear_buffer(self.tally)

    def blend(self, surface: Surface, frame: Attachment, region: Rectangle, used: Rectangle, color_mask: int) -> None:
        """Blend the region's lists over the frame. `used` is the part of the region that has any."""
        stride, (x, y, width, height) = row_words(region), used
        left, bottom = x - region[0], y - region[1]
        channels = sum(255 << 8 * channel for channel in range(4) if color_mask >> channel & 1)
        settings = np.array([*region[:2], stride, channels, left, bottom, left + width, bottom + height], np.uint32)
        layout = group_layout(COMPUTE, "uniform", "unfiltered", *["write"] * 5)
        buffers = self.heads.buffer, self.nodes, self._progress, self._deep_pixels, self._paused
        group = bind_group(layout, upload(settings, "UNIFORM"), frame.view, *buffers)

        def run(entry: str, *workgroups: int, times: int = 1) -> list[int]:
            module = shader_module(
                "transparency/nearest", "transparency/lists", constants=(("SHALLOW_LAYERS", _SHALLOW_LAYERS),)
            )
            for _ in range(times):
                dispatch(surface, compute_pipeline(module, layout, entry=entry), group, *workgroups)
            return [int(word) for word in read_words(surface, self._progress)[:3]]

        surface.encoder.clear_buffer(self._progress)
        deep, paused, finished = run("blend_shallow", -(-width // 8), -(-height // 8))
        if deep:
            _, paused, finished = run("blend_deep", -(-deep // 64))
        times = 1
        while finished < paused:
            _, _, finished = run("resume", -(-paused // 64), times=times)
            times = min(2 * times, _MOST_RESUMES_UNCHECKED)
        surface.encoder.copy_buffer_to_texture(
            {"buffer": self.heads.buffer, "offset": 4 * (bottom * stride + left), "bytes_per_row": 4 * stride},
            {"texture": frame.texture, "origin": (x, y, 0)},
            (width, height, 1),
        )
