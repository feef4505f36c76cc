"""Four samples, on multisampled attachments or on shifted planes, against what is known in closed form."""

import numpy as np
import pytest

import wgpu_renderer as wr
from pass_scenes import *
from wgpu_renderer.gpu import surface
from wgpu_renderer.gpu.commands import Clear
from wgpu_renderer.gpu.passes.accumulation import accumulate
from wgpu_renderer.state.fragment import OVER, Depth, Stencil
from wgpu_renderer.state.texture import Image, Sampler, TextureUnit
from wgpu_renderer.state.values import CLEAR

pytestmark = pytest.mark.usefixtures("gpu")

RED = (1, 0, 0, 1)
TRIANGLE = [[[3.25, 2.5, 0.5], [61.5, 9.75, 0.5], [20.5, 33.25, 0.5]]]
BOX = (5, 7, 21, 10)


def test_each_sample_is_at_its_standard_place():
    a, b, c = np.array(TRIANGLE[0])[:, :2]
    places = np.dstack(np.mgrid[:HEIGHT, :WIDTH][::-1])[:, :, None] + np.array([[3, 1], [7, 3], [1, 5], [5, 7]]) / 8
    sides = [(places - p) @ [p[1] - q[1], q[0] - p[0]] for p, q in ((a, b), (b, c), (c, a))]
    decided = np.all(np.abs(sides) > 1e-6, axis=(0, 3))
    result = picture([primitives(STATE, TRIANGLE, RED)], CLEAR, samples=4)[..., 0]
    assert worst(result[decided], 255 * np.all(np.greater(sides, 0), axis=0).mean(axis=2)[decided]) <= 1


@pytest.mark.parametrize("changes", [{}, {"blend": OVER}, {"depth": Depth(), "gather": "exact"}, {"logic_op": 6}])
def test_without_multisampling_a_draw_has_the_pixels_of_one_sample(changes):
    draw = primitives(STATE._replace(multisample=False, **changes), TRIANGLE, [[(1, 0, 0, 1), (0, 1, 0, 0.5), RED]])
    assert worst(picture([draw], samples=4), picture([draw])) <= 1


def test_without_multisampling_points_fill_their_pixels():
    places = np.random.default_rng(1).uniform(0, (WIDTH, HEIGHT, 1), (300, 1, 3))
    draw = primitives(STATE._replace(multisample=False, blend=OVER), places, np.tile((1, 0, 0, 0.5), (300, 1)))
    assert worst(picture([draw], samples=4), picture([draw])) <= 1


def test_a_window_takes_its_samples_when_a_draw_needs_them_and_keeps_what_it_held():
    sharp = STATE._replace(multisample=False, depth=Depth(), stencil=Stencil("always", 5, depth_pass="replace"))
    smooth = STATE._replace(depth=Depth(), stencil=Stencil("equal", 5))
    results = []
    for shades_samples in (True, False):
        target = fresh_target(samples=4, shades_samples=shades_samples)
        target.execute([boxes(sharp, [BOX, (26, 7, 20, 10)], [0.25, 0.75], (0, 1, 0, 1))])
        accumulate(target, "load", 0.5)
        target.copy("back", "front")
        assert target._surface.samples == (4 if shades_samples else 1)
        target.execute([primitives(smooth, TRIANGLE, RED)])
        accumulate(target, "return", 1.0, "spare")
        colors = [target.read_color(buffer=name).astype(int) for name in ("back", "front", "spare")]
        results.append(np.dstack([*colors, 1e6 * target.read_depth(), 9 * target.read_stencil()]))
    assert len(np.unique(results[1][..., 0])) > 4
    assert worst(*results) <= 1


@pytest.mark.parametrize(("box", "is_heavy"), [((1, 1, 5, 5), False), (WHOLE, True)])
def test_a_window_that_draws_much_without_multisampling_keeps_each_sample(box, is_heavy):
    smooth = STATE._replace(depth=Depth(), stencil=Stencil("always", 5, depth_pass="replace"))
    veil = boxes(STATE._replace(multisample=False, blend=OVER), box, 0, (0, 1, 0, 0.3))
    behind = boxes(STATE._replace(depth=Depth(), blend=OVER), WHOLE, 0.9, (0, 0, 1, 0.5))
    within = boxes(STATE._replace(stencil=Stencil("equal", 5), blend=OVER), WHOLE, 0, (1, 1, 1, 0.5))
    commands = [primitives(smooth, TRIANGLE, RED), veil]
    target = fresh_target(samples=4, shades_samples=False)
    target.execute(commands)
    target.execute([within])
    assert target._surface.plane_samples == (1 if is_heavy else surface.plane_samples(4))
    target.drawable("back")
    assert target._surface.plane_samples == surface.plane_samples(4)
    target.execute([behind, within])
    assert worst(target.read_color(), picture([*commands, within, behind, within], samples=4)) <= 1


@pytest.mark.parametrize("what", ["draw", "exact", "weighted", "clear", "accumulation"])
def test_the_scissor_cuts_between_pixels(what):
    target, state = fresh_target(CLEAR, samples=4), STATE._replace(scissor=BOX)
    if what == "accumulation":
        accumulate(target, "clear", RED)
        accumulate(target, "return", 1.0, scissor=BOX)
    elif what == "clear":
        target.execute([Clear(RED, scissor=BOX)])
    else:
        target.execute([boxes(state if what == "draw" else state._replace(gather=what), WHOLE, 0.5, RED)])
    expected = np.zeros((HEIGHT, WIDTH, 4))
    expected[inside(BOX)] = 255, 0, 0, 255
    assert worst(target.read_color(), expected) <= 1


def test_scenes_take_a_texel_for_each_sample():
    stripes = np.zeros((1, 1, 2, 4), np.uint8)
    stripes[0, 0, 1] = 255
    unit = TextureUnit(Image([stripes]), Sampler(mag_filter="nearest", min_filter="nearest"))
    corners = np.array([[[0, 0, 0.5], [200, 0, 0.5], [0, 200, 0.5]]])
    draw = primitives(STATE._replace(units=(unit,)), corners, (1, 1, 1, 1), texcoord0=corners[0, :, :2])
    assert worst(picture([draw], samples=4), 127.5) <= 1


@pytest.mark.parametrize("samples", [1, 4])
@pytest.mark.parametrize("first", [Clear(CLEAR), Clear(CLEAR, scissor=BOX), Clear(depth=1.0)])
def test_a_copy_that_was_put_off_is_whole_whatever_comes_next(samples, first):
    target, draw = fresh_target(samples=samples), primitives(STATE, TRIANGLE, RED)
    target.execute([draw])
    before = target.read_color()
    target.copy("back", "front")
    assert np.array_equal(target.read_color(buffer="front"), before)
    target.execute([first])
    assert np.array_equal(target.read_color(buffer="front"), before)
    assert np.array_equal(target.read_color(), picture([draw, first], samples=samples))


@pytest.mark.parametrize("lighting", ["blinn", "gooch", "toon"])
def test_the_rim_of_a_shadow_is_smooth_though_its_light_is_too_bright(monkeypatch, lighting):
    light = wr.Light((1, 2, 0.3, 0), diffuse=2.5, shadows=True)
    scene = wr.Scene(camera=wr.Camera(eye=(0, 3, 2), target=(0, 0, 0)), lights=[light], lighting=lighting)
    scene.add(wr.shapes.plane(20), wr.Material(diffuse=1))
    scene.add(wr.shapes.torus(), position=(2, 4, 0.6), rotation=(30, 0, 0))  # out of view
    multisampled, shifted = on_both_kinds_of_plane(monkeypatch, scene, 120, 90)
    assert len(np.unique(shifted)) > 4 and (np.abs(multisampled - shifted).max(axis=2) > 2).mean() < 0.002


@pytest.mark.parametrize("name", ["cook-torrance", "spotlights", "texture-filters", "toon", "shadows"])
def test_scenes_look_as_they_do_on_shifted_planes(monkeypatch, name):
    multisampled, shifted = on_both_kinds_of_plane(monkeypatch, wr.load(name), 400, 300)
    assert (np.abs(multisampled - shifted).max(axis=2) > 2).mean() < 0.01


def on_both_kinds_of_plane(monkeypatch, scene, *size):
    multisampled = wr.Renderer(*size, samples=4).render(scene).color
    monkeypatch.setattr(surface, "plane_samples", lambda samples: 1)
    return multisampled.astype(int), wr.Renderer(*size, samples=4).render(scene).color
