import numpy as np
import pytest

from pass_scenes import *
from wgpu_renderer.errors import LimitError
from wgpu_renderer.gpu.commands import Clear
from wgpu_renderer.gpu.transparency import exact as exact_transparency
from wgpu_renderer.gpu.transparency import fragment_lists
from wgpu_renderer.state.fragment import NO_DEPTH, OVER, AlphaTest, Depth, Stencil
from wgpu_renderer.state.lighting import Light, Lighting
from wgpu_renderer.state.raster import Fog, Lines, Points, Polygons
from wgpu_renderer.state.texture import Image, TextureUnit
from wgpu_renderer.state.values import CLEAR

pytestmark = pytest.mark.usefixtures("gpu")

OPAQUE = STATE._replace(depth=Depth())
GLASS = OPAQUE._replace(gather="exact")
RED, GREEN, BLUE = (1, 0, 0, 0.5), (0, 1, 0, 0.5), (0, 0, 1, 0.5)


def crossing_sheets(count, most_alpha, seed=0):
    """Tilted triangles that cover the target, and their colours and depths at every pixel, in closed form."""
    random = np.random.default_rng(seed)
    colors = random.random((count, 4)) * (1, 1, 1, most_alpha)
    slopes = np.hstack([random.uniform(-1e-3, 1e-3, (count, 2)), random.uniform(0.35, 0.65, (count, 1))])
    places = np.array([[0, 0, 1], [2 * WIDTH, 0, 1], [0, 2 * HEIGHT, 1]])
    corners = np.dstack([np.broadcast_to(places[:, :2], (count, 3, 2)), slopes @ places.T])
    y, x = np.mgrid[:HEIGHT, :WIDTH] + 0.5
    depths = np.tensordot(slopes, [x, y, np.ones_like(x)], 1)
    return corners, colors, np.broadcast_to(colors[:, None, None], (count, HEIGHT, WIDTH, 4)), depths


def error(result, layers, depths):
    """In levels, apart from pixels in which two sheets cross: there 24 bits cannot tell which is nearer."""
    decided = np.diff(np.sort(depths, axis=0), axis=0).min(axis=0, initial=1) > 3e-7
    assert decided.mean() > 0.9
    return worst(result[decided], sorted_and_blended(layers, depths)[decided])


@pytest.mark.parametrize(
    ("count", "most_alpha"), [(1, 1), (16, 0.3), (17, 0.3), (48, 0.1), (49, 0.1), (256, 0.02), (257, 0.02), (256, 1)]
)
def test_crossing_sheets_match_a_sort_at_each_pixel_in_any_order(count, most_alpha):
    corners, colors, layers, depths = crossing_sheets(count, most_alpha)
    assert error(picture([primitives(GLASS, corners, colors)]), layers, depths) <= 1
    shuffled = np.random.default_rng(1).permutation(count)[:, None]
    assert error(picture([primitives(GLASS, corners[i], colors[i]) for i in shuffled]), layers, depths) <= 1


@pytest.mark.parametrize("count", [1000, 5000, 200_000])
def test_very_deep_pixels(count):
    random = np.random.default_rng(count)
    depths = np.stack([random.permutation(count) + 0.5 for _ in range(3)], axis=1) / count
    # Colour goes with depth, so that a wrong order shows.
    colors = np.dstack([depths, np.sin(9 * depths) ** 2, 1 - depths, random.uniform(1, 5, depths.shape) / count])
    corners = np.dstack([np.broadcast_to([[3.5, 2.5], [4.5, 2.5], [5.5, 2.5]], (count, 3, 2)), depths])
    result = picture([primitives(GLASS, corners.reshape(-1, 1, 3), colors)])
    assert worst(result[2, 3:6], sorted_and_blended(colors, depths)) <= 1


@pytest.mark.parametrize("nodes", [60_000, 9000, 1200])
def test_overflow_changes_nothing_in_this_frame_or_the_next(monkeypatch, nodes):
    corners, colors, layers, depths = crossing_sheets(20, 0.3)
    monkeypatch.setattr(exact_transparency, "_FIRST_FRAGMENTS", 10)
    monkeypatch.setattr(fragment_lists, "MAX_NODES", nodes)
    target = fresh_target()
    for count in (15, 20, 2):
        target.execute([Clear(BACKGROUND), primitives(GLASS, corners[:count], colors[:count])])
        assert error(target.read_color(), layers[:count], depths[:count]) <= 1
    assert target._surface.extras["fragment lists"].nodes.size <= 16 * nodes


def test_fragments_that_move_between_frames_are_all_kept(monkeypatch):
    monkeypatch.setattr(exact_transparency, "_FIRST_FRAGMENTS", 10)
    monkeypatch.setattr(fragment_lists, "MAX_NODES", 3000)
    random, target = np.random.default_rng(5), fresh_target()
    for rectangle in random_rectangles(random, 25):
        count = random.integers(1, 20)
        colors, depths = random.random((count, 4)), random.random(count)
        target.execute([Clear(BACKGROUND), boxes(GLASS, rectangle, depths, colors)])
        expected = np.tile(255.0 * np.array(BACKGROUND), (HEIGHT, WIDTH, 1))
        expected[inside(rectangle)] = sorted_and_blended(colors, depths)
        assert worst(target.read_color(), expected) <= 1


def test_a_frame_with_too_many_pixels_is_drawn_in_bands(monkeypatch):
    corners, colors, layers, depths = crossing_sheets(5, 0.5)
    monkeypatch.setattr(exact_transparency, "MAX_REGION_PIXELS", 1000)
    assert error(picture([primitives(GLASS, corners, colors)]), layers, depths) <= 1


def test_one_pixel_past_the_budget_is_an_error_and_the_target_lives_on(monkeypatch):
    monkeypatch.setattr(fragment_lists, "MAX_NODES", 100)
    target = fresh_target()
    with pytest.raises(LimitError, match=r"pixel \(41, 7\) has 100 translucent layers"):
        target.execute([boxes(GLASS, (41, 7, 1, 1), np.full(100, 0.5), RED)])
    target.execute([boxes(GLASS, (41, 7, 1, 1), np.full(99, 0.5), RED)])
    assert target.read_color()[7, 41].tolist() == [255, 0, 0, 255]


@pytest.mark.parametrize("count", [5, 40, 300])
def test_equal_depths_keep_the_order_of_submission(count):
    colors = np.random.default_rng(2).random((count, 4)) * (1, 1, 1, 4 / count)
    expected = sorted_and_blended(colors, np.zeros(count))
    assert worst(picture([boxes(GLASS, WHOLE, 0.5, color) for color in colors]), expected) <= 1
    assert worst(picture([boxes(GLASS, WHOLE, 0.5, colors)]), expected) <= 1


def test_alpha_is_right_over_a_clear_background():
    assert worst(picture([boxes(GLASS, WHOLE, [0.2, 0.6], [RED, BLUE])], CLEAR), (127.5, 0, 63.75, 191.25)) <= 0.6


@pytest.mark.parametrize("depth_bits", [16, 24])
@pytest.mark.parametrize(
    "compare", ["never", "less", "equal", "less-equal", "greater", "not-equal", "greater-equal", "always"]
)
def test_the_depth_test_agrees_with_the_depth_buffer_even_in_its_own_plane(compare, depth_bits):
    corners = [[[0, 0, 0.01], [WIDTH, 0, 0.7], [0, HEIGHT, 0.99]]]
    wall = primitives(OPAQUE, corners, GREEN)
    state = STATE._replace(depth=Depth(compare, False), blend=OVER)
    for shape in (corners, [[[0, 0, 0.5], [WIDTH, 0, 0.5], [WIDTH, HEIGHT, 0.5]]]):
        gathered, plain = (
            picture([wall, primitives(state._replace(gather=gather), shape, RED)], depth_bits=depth_bits)
            for gather in ("exact", None)
        )
        assert worst(gathered, plain) <= 1


def test_depths_are_not_written_and_a_reversed_test_reverses_the_order():
    target = fresh_target()
    target.execute([Clear(depth=0.0), boxes(GLASS._replace(depth=Depth("greater")), WHOLE, [0.7, 0.3], [RED, BLUE])])
    assert worst(target.read_color(), sorted_and_blended([RED, BLUE], [0, 1])) <= 1
    assert not target.read_depth().any()


TEXTURE = Image([np.random.default_rng(3).integers(0, 256, (1, 4, 4, 4), np.uint8)])
FEATURES = {
    "texture": (3, {"units": (TextureUnit(TEXTURE),), "alpha_test": AlphaTest("greater", 0.1)}),
    "fog": (3, {"fog": Fog(color=(1, 1, 0, 1))}),
    "flat": (3, {"shading": "flat"}),
    "phong": (3, {"shading": "phong", "lighting": Lighting((Light((1, 1, 1, 0)),), color_material=3)}),
    "lines": (2, {"lines": Lines(3, smooth=True)}),
    "points": (1, {"points": Points(19)}),
    "scissor and viewport": (3, {"scissor": (9, 5, 41, 20), "viewport": (20, -3, 60, 30)}),
    "stencil": (3, {"stencil": Stencil("less", 0x23, 0xF0)}),
    "stencil writes": (3, {"stencil": Stencil("equal", 0, depth_pass="invert")}),
    "color mask": (3, {"color_mask": 5}),
    # Small enough to keep the order in a float depth buffer, where the unit halves below 0.5.
    "offset": (3, {"polygons": Polygons(offset_modes=("fill",), offset_units=-1.2e6)}),
}


@pytest.mark.parametrize(("feature", "samples"), [*((name, 1) for name in FEATURES), ("texture", 4), ("lines", 4)])
def test_shuffled_draws_look_like_plain_ones_from_back_to_front(feature, samples):
    width, changes = FEATURES[feature]
    random = np.random.default_rng(4)
    layers = [
        (
            np.dstack([random.uniform(0, (WIDTH, HEIGHT), (1, width, 2)), np.full((1, width), depth)]),
            random.uniform(0.2, 0.9, (1, width, 4)),
            random.random((width, 2)),
        )
        for depth in np.linspace(0.9, 0.3, 8)
    ]
    scene = [boxes(OPAQUE, (30, 0, 9, HEIGHT), 0.5, GREEN), Clear(stencil=0x31, scissor=(0, 9, WIDTH, 14))]

    def drawn(state, order):
        state = state._replace(**changes)
        draws = [primitives(state, *layers[i][:2], texcoord0=layers[i][2]) for i in order]
        return picture(scene + draws, samples=samples)

    expected = drawn(STATE._replace(depth=Depth(write=False), blend=OVER), range(8))
    assert worst(expected, picture(scene)) > 20
    assert worst(drawn(GLASS, range(8) if feature == "stencil writes" else random.permutation(8)), expected) <= 2


def test_draws_that_cover_nothing_change_nothing():
    nowhere = GLASS._replace(depth=NO_DEPTH, scissor=(WIDTH, 0, 5, 5))
    for draw in (boxes(nowhere, WHOLE, 0.5, RED), boxes(GLASS, WHOLE, 2, RED), boxes(GLASS, WHOLE, np.nan, RED)):
        assert worst(picture([draw]), picture([])) == 0
