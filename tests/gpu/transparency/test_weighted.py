import numpy as np
import pytest

from pass_scenes import *
from wgpu_renderer.geometry import transforms
from wgpu_renderer.state.fragment import Depth
from wgpu_renderer.state.values import CLEAR

pytestmark = pytest.mark.usefixtures("gpu")

OPAQUE = STATE._replace(depth=Depth())
GLASS = OPAQUE._replace(gather="weighted")
RED, BLUE = (1, 0, 0, 0.5), (0, 0, 1, 0.5)


@pytest.mark.parametrize("samples", [1, 4])
@pytest.mark.parametrize("alpha", [0.01, 0.4, 1])
def test_one_layer_is_exact_at_any_depth(alpha, samples):
    for depth in (0.001, 0.999):
        color = (0.9, 0.5, 0.1, alpha)
        result = picture([boxes(GLASS, WHOLE, depth, color)], samples=samples)
        assert worst(result, sorted_and_blended([color], [0])) <= 1.5


def test_coverage_is_exact_and_order_does_not_matter():
    random = np.random.default_rng(0)
    depths, colors = random.random(9), random.random((9, 4)) * (1, 1, 1, 0.3)
    forward, backward = (picture([boxes(GLASS, WHOLE, depths[::step], colors[::step])], CLEAR) for step in (1, -1))
    assert worst(forward, backward) <= 1
    assert worst(forward[..., 3], 255 * (1 - np.prod(1 - colors[:, 3]))) <= 1


def test_the_nearer_layer_counts_for_more_at_any_scale():
    results = []
    for scale in (1e-3, 1, 1e4):
        projection = transforms.column_major(transforms.perspective(40, 1, 0.1 * scale, 1000 * scale))
        sheets = boxes(
            GLASS._replace(projection=projection),
            scale * np.array([-9, -9, 18, 18]),
            [-3 * scale, -9 * scale],
            [RED, BLUE],
        )
        results.append(picture([sheets], CLEAR)[9, 9])
    assert results[0][0] > 2 * results[0][2]
    assert worst(np.array(results), results[0]) <= 1
    red, _, blue, _ = picture([boxes(GLASS, WHOLE, [0.4, 0.6], [RED, BLUE])], CLEAR)[9, 9]
    assert red == pytest.approx(2 * blue, abs=4)


def test_sums_do_not_overflow():
    result = picture([boxes(GLASS, (0, 0, 2, 2), np.full(20_000, 0.001), (1, 0, 1, 1))])
    assert result[0, 0].tolist() == [255, 0, 255, 255]


def test_opaque_things_hide_it_and_the_colour_mask_holds():
    wall = boxes(OPAQUE, (0, 0, 10, HEIGHT), 0.3, (0, 1, 0, 1))
    result = picture([wall, boxes(GLASS._replace(color_mask=1), WHOLE, 0.5, RED)])
    assert result[0, 5].tolist() == [0, 255, 0, 255]
    assert worst(result[0, 15], (153, 102, 153, 255)) <= 1
