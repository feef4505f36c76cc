import itertools

import numpy as np
import pytest

from wgpu_renderer.gpu.driver import device
from wgpu_renderer.gpu.passes.mipmaps import build_chain


def noise(*size):
    return np.random.default_rng(size).integers(0, 256, (*size, 4), np.uint8)


def box_filtered(texels, size):
    result = texels.astype(float)
    for axis, side in enumerate(size):
        fine = np.moveaxis(np.repeat(result, side, axis), axis, 0)
        result = np.moveaxis(fine.reshape(side, -1, *fine.shape[1:]).mean(axis=1), 0, axis)
    return result


@pytest.mark.parametrize(
    ("volume", "sizes"),
    [
        (False, [(1, 1, 1)]),
        (False, [(6, 4, 4), (6, 2, 2), (6, 1, 1)]),
        (False, [(1, 3, 21), (1, 1, 10), (1, 1, 5), (1, 1, 2), (1, 1, 1)]),
        (True, [(9, 2, 7), (4, 1, 3), (2, 1, 1), (1, 1, 1)]),
    ],
)
def test_each_level_is_the_box_filter_of_the_one_before(gpu, volume, sizes):
    texels = noise(*sizes[0])
    levels = build_chain(texels, volume)
    assert [level.shape[:3] for level in levels] == sizes
    assert np.array_equal(levels[0], texels)
    for before, level in itertools.pairwise(levels):
        assert np.abs(level - box_filtered(before, level.shape[:3])).max() <= 0.501


@pytest.mark.parametrize("volume", [False, True])
def test_an_image_larger_than_a_binding_gives_the_same_levels(gpu, monkeypatch, volume):
    texels = noise(7, 23, 10)
    whole = build_chain(texels, volume)
    monkeypatch.setattr(device, "STORAGE_BINDING_BYTES", 2000)
    for expected, level in zip(whole, build_chain(texels, volume), strict=True):
        assert np.array_equal(level, expected)
