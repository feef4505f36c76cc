"""The values that docs/lighting.md works out by hand, and those for depth and blending."""

import numpy as np
import pytest

import wgpu_renderer as wr
from wgpu_renderer.geometry.buffers import Geometry, Vertices
from wgpu_renderer.geometry.records import make_records
from wgpu_renderer.geometry.transforms import column_major, orthographic
from wgpu_renderer.gpu.commands import Clear, Draw
from wgpu_renderer.state.draw_state import DrawState
from wgpu_renderer.state.fragment import Blend, Depth
from wgpu_renderer.state.look import CHOICES

SIDE = 65
RED_BALL = wr.Material(diffuse=(1, 0, 0), specular=1, shininess=50)
# Pixel (x, y) has its centre at (x, y), and z is window depth.
WINDOW = DrawState((0, 0, 8, 8), column_major(orthographic(-0.5, 7.5, -0.5, 7.5, 0, -1)), depth=Depth("less-equal"))
COVER = [(-1, -1), (20, -1), (-1, 20)]


def picture(mesh, material, light, **settings):
    camera = wr.Camera(eye=(0, 0, 5), projection="orthographic", height=2)
    scene = wr.Scene(camera=camera, lights=[light], ambient=0, background=0, **settings)
    scene.add(mesh, material, rotation=(90, 0, 0))
    return wr.Renderer(SIDE, SIDE).render(scene).color[..., :3].astype(int)


def ball_normals():
    """At each pixel, and which pixels are well inside the outline."""
    x, y = np.meshgrid(*[(np.arange(SIDE) + 0.5) * 2 / SIDE - 1] * 2)
    return np.dstack([x, -y, np.sqrt(np.maximum(1 - x * x - y * y, 0))]), x * x + y * y < 0.9


@pytest.mark.parametrize(
    ("color", "body", "highlight"), [((1, 1, 1), (1, 0, 0), (255, 255, 255)), ((0, 0, 1), (0, 0, 0), (0, 0, 255))]
)
def test_red_ball_under_a_white_and_a_blue_light(gpu, color, body, highlight):
    pixels = picture(wr.shapes.sphere(), RED_BALL, wr.Light(diffuse=color))
    assert tuple(pixels[32, 32]) == highlight
    assert np.abs(pixels[32, 54] - 255 * ball_normals()[0][32, 54, 2] * np.array(body)).max() <= 2


def test_gooch_is_the_plain_mix_under_one_white_light(gpu):
    warm, cool = np.array([0.9, 0.7, 0.1]), np.array([0.0, 0.1, 0.6])
    pixels = picture(wr.shapes.sphere(), wr.Material(), wr.Light((1, 0, 0, 0)), lighting="gooch", warm=warm, cool=cool)
    normals, inside = ball_normals()
    k = (1 + normals[..., :1]) / 2
    assert np.abs(pixels - 255 * (k * warm + (1 - k) * cool))[inside].max() <= 2


@pytest.mark.parametrize("bands", [1, 2, 5])
def test_toon_has_so_many_bands(gpu, bands):
    pixels = picture(wr.shapes.sphere(), wr.Material(diffuse=1), wr.Light((1, 0, 0, 0)), lighting="toon", bands=bands)
    assert np.unique(pixels) == pytest.approx(np.linspace(0, 255, bands + 1), abs=1)


@pytest.mark.parametrize(("shading", "middle"), [("gouraud", 0), ("phong", 255)])
def test_highlight_inside_one_quad(gpu, shading, middle):
    glossy = wr.Material(diffuse=0, specular=1, shininess=100)
    pixels = picture(wr.shapes.plane(), glossy, wr.Light((0, 0, 1)), shading=shading)
    assert pixels[32, 32, 0] == pixels.max() == middle
    assert pixels[1, 1, 0] == 0


@pytest.mark.parametrize("model", CHOICES["lighting"])
def test_a_texture_and_opacity_scale_every_models_colour(gpu, model):
    light, matt = wr.Light((1, 1, 1, 0)), wr.Material(lighting=model, cull="back")
    plain = picture(wr.shapes.sphere(), matt, light)
    texture = wr.Texture(np.array([[[255, 128, 64]]], np.uint8))
    tinted = picture(wr.shapes.sphere(), matt.replace(texture=texture, opacity=0.5), light)
    assert plain.max() > 150
    assert np.abs(tinted - plain * (1, 0.5, 0.25) * 0.5).max() <= 2


def flat_draw(state, points, color=(1, 1, 1, 1)):
    geometry = Geometry(Vertices.of(position=points), [range(len(points))])
    return Draw(state, geometry, make_records(np.eye(4), color=color))


def drawn(*draws, background=(0.0, 0.0, 0.0, 1.0)):
    from wgpu_renderer.gpu.target import Target

    target = Target(8, 8)
    target.execute([Clear(background, 1.0), *draws])
    return target


@pytest.mark.parametrize(
    ("points", "depth"), [([(4, 2, 0.5), (7, 4, 0), (1, 7, 1)], 2 / 3), ([(2, 5, 0.8), (6, 5, 0.3)], 0.675)]
)
def test_depth_is_linear_in_the_window(gpu, points, depth):
    assert drawn(flat_draw(WINDOW, points)).read_depth()[5, 3] == pytest.approx(depth, abs=1e-5)


def test_red_over_green(gpu):
    target = drawn(flat_draw(WINDOW._replace(blend=Blend()), COVER, (1, 0, 0, 0.25)), background=(0.0, 1.0, 0.0, 1.0))
    assert target.read_color()[3, 3] == pytest.approx(255 * np.array([0.25, 0.75, 0, 0.8125]), abs=1)


@pytest.mark.parametrize(
    ("near_first", "writes", "expected"),
    [(True, True, (0.5, 0, 0)), (True, False, (0.25, 0, 0.5)), (False, True, (0.5, 0, 0.25))],
)
def test_order_of_two_translucent_polygons(gpu, near_first, writes, expected):
    state = WINDOW._replace(blend=Blend(), depth=Depth("less", writes))
    near = flat_draw(state, [(*corner, 0.25) for corner in COVER], (1, 0, 0, 0.5))
    far = flat_draw(state, [(*corner, 0.75) for corner in COVER], (0, 0, 1, 0.5))
    pixel = drawn(*((near, far) if near_first else (far, near))).read_color()[3, 3, :3]
    assert pixel == pytest.approx(255 * np.array(expected), abs=1)
