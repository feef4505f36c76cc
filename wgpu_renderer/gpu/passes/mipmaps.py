"""Chains of mip levels, computed with a box filter."""

import itertools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..driver import device
from ..driver.device import COMPUTE, bind_group, compute_pipeline, exclusive, get_device, group_layout, upload
from ..driver.native import mapped, new_encoder, submit, write_buffer

Texels = NDArray[np.uint8]
Size = tuple[int, ...]  # layers, height, width

_STEP_WORDS = 64  # a uniform binding starts at a multiple of 256 bytes


class _Window(NamedTuple):
    """A box of a level."""

    level_size: Size
    origin: Size
    size: Size

    @property
    def slices(self) -> tuple[slice, ...]:
        return tuple(slice(start, start + length) for start, length in zip(self.origin, self.size))


@exclusive
def build_chain(texels: Texels, volume: bool = False, bilinear: bool = False) -> list[Texels]:
    """All levels of (layers, height, width, 4), from the given one to one texel. Only a volume's layers are halved.

    `bilinear` takes one filtered sample at each texel's centre, as Mesa does. That differs only where a side is odd.
    """
    sizes: list[Size] = [texels.shape[:3]]
    while texels.size and (smaller := _halved(sizes[-1], volume)) != sizes[-1]:
        sizes.append(smaller)
    levels = [texels]
    while len(rest := sizes[len(levels) - 1 :]) > 1:
        if 4 * sum(map(math.prod, rest)) <= device.STORAGE_BINDING_BYTES:
            levels += _shrink(levels[-1], [_Window(size, (0, 0, 0), size) for size in rest], bilinear)
        else:
            levels.append(_shrink_in_parts(levels[-1], rest[1], bilinear))
    return levels


def _halved(size: Size, volume: bool) -> Size:
    layers, height, width = (max(side // 2, 1) for side in size)
    return layers if volume else size[0], height, width


def _shrink_in_parts(source: Texels, size: Size, bilinear: bool) -> Texels:
    """The next level of one that is too large for a binding."""
    level = np.empty((*size, 4), np.uint8)
    # A row of the result needs less than four rows of up to four layers.
    rows = max(device.STORAGE_BINDING_BYTES // (4 * 16 * source.shape[2]), 1)
    layers = max(rows // size[1], 1)
    whole = source.shape[:3]
    for layer, row in itertools.product(range(0, size[0], layers), range(0, size[1], rows)):
        part = _Window(size, (layer, row, 0), (min(layers, size[0] - layer), min(rows, size[1] - row), size[2]))
        low = np.multiply(part.origin, whole) // size
        high = -(-np.add(part.origin, part.size) * whole // size)
        needed = _Window(whole, tuple(low.tolist()), tuple((high - low).tolist()))
        level[part.slices] = _shrink(source[needed.slices], [needed, part], bilinear)[0]
    return level


def _shrink(source: Texels, windows: list[_Window], bilinear: bool) -> list[Texels]:
    """Given the first window's texels, those of the others, each made from the one before."""
    offsets = [0, *itertools.accumulate(math.prod(window.size) for window in windows)]
    described = [
        [*window.level_size[::-1], offset, *window.origin[::-1], 0, *window.size[::-1], 0]
        for window, offset in zip(windows, offsets)
    ]
    steps = np.zeros((len(windows) - 1, _STEP_WORDS), np.uint32)
    steps[:, :24] = [before + after for before, after in itertools.pairwise(described)]

    gpu, result_bytes = get_device(), 4 * (offsets[-1] - offsets[1])
    texels = gpu.create_buffer(size=4 * offsets[-1], usage="STORAGE|COPY_SRC|COPY_DST")
    staging = gpu.create_buffer(size=result_bytes, usage="MAP_READ|COPY_DST")
    write_buffer(texels, np.ascontiguousarray(source, np.uint8))
    layout = group_layout(COMPUTE, "moving uniform", "write")
    group = bind_group(layout, (upload(steps, "UNIFORM"), 0, 4 * _STEP_WORDS), texels)

    encoder = new_encoder()
    compute = encoder.begin_compute_pass()
    module = device.shader_module("passes/halve", constants=(("BILINEAR", bilinear),))
    compute.set_pipeline(compute_pipeline(module, layout))
    for index, (layers, height, width) in enumerate(window.size for window in windows[1:]):
        compute.set_bind_group(0, group, [4 * _STEP_WORDS * index])
        compute.dispatch_workgroups(-(-width // 8), -(-height // 8), layers)
    compute.end()
    encoder.copy_buffer_to_buffer(texels, 4 * offsets[1], staging, 0, result_bytes)
    submit(encoder)
    with mapped(staging, result_bytes) as data:
        parts = np.split(data, [4 * (offset - offsets[1]) for offset in offsets[2:-1]])
        return [part.reshape(*window.size, 4).copy() for part, window in zip(parts, windows[1:])]
