import numpy as np
import pytest

from pass_scenes import *
from wgpu_renderer.gpu.commands import Clear
from wgpu_renderer.state.fragment import OVER, AlphaTest, Depth, SampleCounter, Stencil
from wgpu_renderer.state.texture import Image, TextureUnit
from wgpu_renderer.state.values import WHITE

pytestmark = pytest.mark.usefixtures("gpu")


def counted(draws, before=(), **options):
    """The count, after checking that the draws have the effect that they have without a counter."""
    counter, target, plain = SampleCounter(), fresh_target(**options), fresh_target(**options)
    target.execute([*before, *(draw._replace(state=draw.state._replace(counter=counter)) for draw in draws)])
    plain.execute([*before, *draws])
    assert worst(target.read_color().astype(int), plain.read_color()) <= any(draw.state.blend for draw in draws)
    assert np.array_equal(target.read_depth(), plain.read_depth())
    if any(draw.state.stencil for draw in draws):
        assert np.array_equal(target.read_stencil(), plain.read_stencil())
    return target.count(counter)


@pytest.mark.parametrize(("changes", "samples"), [({}, 1), ({}, 4), ({"color_mask": 0}, 1), ({"logic_op": 6}, 1)])
def test_samples_that_pass_the_depth_test_are_counted(changes, samples):
    random = np.random.default_rng(0)
    rectangles, depths = random_rectangles(random, 20), random.random(20)
    buffer, expected = np.ones((HEIGHT, WIDTH)), 0
    for place, depth in zip(map(inside, rectangles), depths):
        expected += (depth < buffer[place]).sum()
        buffer[place] = np.minimum(buffer[place], depth)
    draw = boxes(STATE._replace(depth=Depth(), **changes), rectangles, depths, random.random((20, 4)))
    assert counted([draw], samples=samples) == samples * expected


def test_scissor_alpha_and_stencil_tests_count_too():
    state = STATE._replace(
        scissor=(5, 0, 60, 30),
        alpha_test=AlphaTest("less", 0.5),
        stencil=Stencil("equal", 1, depth_pass="zero"),
        blend=OVER,
    )
    draw = boxes(state, WHOLE, 0.5, [(1, 0, 0, 0.9), (0, 1, 0, 0.4), (0, 0, 1, 0.4)])
    assert counted([draw], [Clear(stencil=1, scissor=(0, 20, 15, 17))]) == 10 * 10


def test_fragments_that_set_their_depth_are_tested_with_it():
    unit = TextureUnit(Image([np.full((1, 1, 1, 4), 64, np.uint8)]), role="depth")
    draw = boxes(STATE._replace(depth=Depth(), units=(unit,)), WHOLE, 0.9, WHITE)
    assert counted([draw], [Clear(depth=0.5), Clear(depth=0.1, scissor=(0, 0, 10, 10))]) == WIDTH * HEIGHT - 100


def test_thousands_of_samples_in_one_pixel():
    state = STATE._replace(depth=Depth("less-equal"))
    draw = boxes(state, (68, 35, 2, 2), np.linspace(0.9, 0.1, 5000), WHITE)
    assert counted([draw._replace(records=RECORD.repeat(2, axis=0))]) == 4 * 5001


def test_thousands_of_primitives_that_are_spread_out():
    places = np.random.default_rng(1).integers(0, (WIDTH, HEIGHT), (3000, 2))
    assert counted([boxes(STATE, np.hstack([places, np.ones_like(places)]), 0.5, WHITE)]) == 3000


def test_counters_are_separate_and_add_up():
    target, one, other = fresh_target(), SampleCounter(), SampleCounter()
    assert target.count(one) == 0
    for _ in range(2):
        target.execute([boxes(STATE._replace(counter=c), (0, 0, n, 1), 0.5, WHITE) for c, n in ((one, 3), (other, 5))])
    assert (target.count(one), target.count(other)) == (6, 10)
