import numpy as np
import pytest

from pass_scenes import *
from wgpu_renderer.gpu.commands import Clear
from wgpu_renderer.state.fragment import Depth, Stencil

pytestmark = pytest.mark.usefixtures("gpu")

# OpenGL 1.5, table 4.3, in the order of the enums.
OPERATIONS = [
    lambda s, d: 0, lambda s, d: s & d, lambda s, d: s & ~d, lambda s, d: s,
    lambda s, d: ~s & d, lambda s, d: d, lambda s, d: s ^ d, lambda s, d: s | d,
    lambda s, d: ~(s | d), lambda s, d: ~(s ^ d), lambda s, d: ~d, lambda s, d: s | ~d,
    lambda s, d: ~s, lambda s, d: ~s | d, lambda s, d: ~(s & d), lambda s, d: 255,
]  # fmt: skip
XOR = 6


def apply(frame, operation, rectangles, colors):
    for rectangle, color in zip(rectangles, colors):
        frame[inside(rectangle)] = OPERATIONS[operation](color, frame[inside(rectangle)]) & 255


def overlapping(seed, count=12):
    random = np.random.default_rng(seed)
    return random_rectangles(random, count), random.integers(0, 256, (count, 4))


@pytest.mark.parametrize("operation", range(16))
def test_every_bit_is_right_where_the_primitives_of_one_draw_overlap(operation):
    under, under_colors = overlapping(99, 40)
    ground = boxes(STATE, under, 0.5, under_colors / 255)
    rectangles, colors = overlapping(operation)
    expected = picture([ground])
    apply(expected, operation, rectangles, colors)
    assert (
        worst(picture([ground, boxes(STATE._replace(logic_op=operation), rectangles, 0.5, colors / 255)]), expected)
        == 0
    )


@pytest.mark.parametrize("samples", [1, 4])
def test_operations_follow_one_another(samples):
    expected, draws = picture([]), []
    for seed, operation in enumerate([3, 6, 10, 14, 11, 7, 12, 2]):
        rectangles, colors = overlapping(seed, 3)
        apply(expected, operation, rectangles, colors)
        draws.append(boxes(STATE._replace(logic_op=operation), rectangles, 0.5, colors / 255))
    assert worst(picture(draws, samples=samples), expected) == 0


def test_scissor_and_colour_mask_hold():
    expected, scissor = picture([]), (3, 4, 20, 9)
    apply(expected, XOR, [scissor], np.array([[0x5A, 0, 0xC3, 0]]))
    state = STATE._replace(logic_op=XOR, scissor=scissor, color_mask=5)
    assert worst(picture([boxes(state, WHOLE, 0.5, np.array([0x5A, 9, 0xC3, 9]) / 255)]), expected) == 0


@pytest.mark.parametrize("depth_bits", [16, 24])
def test_depth_and_stencil_are_tested_and_written_once(depth_bits):
    rectangles, colors = overlapping(0, 30)
    depths = np.random.default_rng(1).permutation(30) / 31 + 0.01
    state = STATE._replace(depth=Depth(), stencil=Stencil("greater", 0x83, depth_pass="increment-wrap"), logic_op=XOR)
    target = fresh_target(depth_bits=depth_bits)
    expected, depth, stencil = (
        target.read_color().astype(int),
        np.full((HEIGHT, WIDTH), 0.9),
        np.full((HEIGHT, WIDTH), 0x81),
    )
    target.execute([Clear(depth=0.9, stencil=0x81), boxes(state, rectangles, depths, colors / 255)])
    for place, z, color in zip(map(inside, rectangles), depths, colors):
        passed = (z < depth[place]) & ((stencil[place] < 0x83) | (depth_bits == 16))
        expected[place][passed] ^= color
        depth[place][passed] = z
        stencil[place][passed] += 1
    assert worst(target.read_color(), expected) == 0
    assert worst(target.read_depth(), depth) < 2e-5
    assert depth_bits == 16 or np.array_equal(target.read_stencil(), stencil)


@pytest.mark.parametrize("depth_bits", [16, 24])
def test_xor_at_equal_depth_erases_a_slope(depth_bits):
    corners = [[[0, 0, 0.0], [2 * WIDTH, 0, 0.9], [0, 2 * HEIGHT, 1.0]]]
    draw = primitives(STATE._replace(depth=Depth(), logic_op=XOR), corners, (0.9, 0.3, 0.7, 1))
    target = fresh_target(depth_bits=depth_bits)
    target.execute([draw])
    assert (target.read_color() != picture([])).all()
    target.execute([draw, draw._replace(state=draw.state._replace(depth=Depth("equal")))])
    assert worst(target.read_color(), picture([])) == 0
