import numpy as np
import pytest

from pass_scenes import *
from wgpu_renderer.gpu.commands import Clear
from wgpu_renderer.gpu.passes.accumulation import accumulate

pytestmark = pytest.mark.usefixtures("gpu")


@pytest.mark.parametrize("samples", [1, 4])
def test_the_mean_of_many_frames(samples):
    colors = np.random.default_rng(0).integers(0, 256, (50, 4))
    target = fresh_target(samples=samples)
    for color in colors:
        target.execute([Clear(tuple(color / 255))])
        accumulate(target, "accum", 1 / len(colors))
    accumulate(target, "return", 1)
    assert worst(target.read_color(), colors.mean(axis=0)) <= 0.6


def test_values_may_be_negative_and_only_colours_are_clamped_to_zero():
    target = fresh_target()
    accumulate(target, "clear", (1, 1, 1, 1))
    accumulate(target, "load", -1)
    accumulate(target, "add", 0.4)
    accumulate(target, "mult", 0.5)
    accumulate(target, "return", -4)
    assert target.read_color()[0, 0].tolist() == [0, 0, 102, 255]


def test_every_byte_survives_a_hundredth():
    colors = np.arange(256).reshape(64, 4)
    target = fresh_target()
    target.execute([boxes(STATE, [(x, 0, 1, 1) for x in range(64)], 0.5, colors / 255)])
    accumulate(target, "load", 0.01)
    accumulate(target, "return", 100, "front")
    assert np.array_equal(target.read_color(buffer="front")[0, :64], colors)


def test_scissor_and_colour_mask_hold():
    target = fresh_target()
    expected = target.read_color()
    accumulate(target, "clear", (1, 0.2, 0.8, 0), scissor=(2, 3, 5, 7))
    accumulate(target, "add", 1, scissor=(WIDTH, 0, 5, 5))
    accumulate(target, "return", 1, scissor=(-4, -4, 20, 12), color_mask=5)
    expected[:8, :16, ::2] = 0
    expected[3:8, 2:7, ::2] = 255, 204
    assert np.array_equal(target.read_color(), expected)
