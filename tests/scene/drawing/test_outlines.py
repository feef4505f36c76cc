import numpy as np
import pytest

import wgpu_renderer as wr
from wgpu_renderer.state.look import CHOICES

SIDE = 160
WHITE = wr.Material(diffuse=1, lit=False)
RADII = np.hypot(*np.meshgrid(*[np.arange(SIDE) + 0.5 - SIDE / 2] * 2))
SQUARE_ON = wr.Camera(eye=(0, 0, 5), projection="orthographic", height=4)  # 40 pixels to the unit


def scene_of(mesh, camera=SQUARE_ON, material=WHITE, place=None, **settings):
    scene = wr.Scene(camera=camera, background=1, **settings)
    scene.add(mesh, material, **place or {})
    return scene


def render(scene, **look):
    return wr.Renderer(SIDE, SIDE).render(scene, **look)


def ink(scene, **look):
    return render(scene, **look).color[..., 1] < 128


def assert_ring(drawn, radius, width):
    assert drawn[np.abs(RADII - radius) < width / 2 - 0.75].all(), "the line is broken or buried"
    assert not drawn[np.abs(RADII - radius) > width / 2 + 0.25].any()
    assert RADII[drawn].mean() == pytest.approx(radius, abs=0.3)


@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
@pytest.mark.parametrize("width", [2, 5])
def test_a_spheres_silhouette_lies_on_its_analytic_outline(gpu, width, scale):
    ball = wr.shapes.sphere(slices=192, stacks=96)
    camera = wr.Camera(eye=np.array([1, 2, 2]) * scale, fov=50)
    drawn = ink(scene_of(ball, camera, place={"scale": scale}, silhouette=width))
    assert_ring(drawn, SIDE / 2 * np.tan(np.arcsin(1 / 3)) / np.tan(np.radians(25)), width)


def test_unshared_vertices_and_mirroring_give_the_same_outline(gpu):
    ball = wr.shapes.sphere()
    loose = wr.Mesh(ball.positions[ball.faces].reshape(-1, 3))
    assert_ring(ink(scene_of(loose, place={"scale": (-1.5, 1.5, 1.5), "rotation": (20, 30, 0)}, silhouette=3)), 60, 3)


def test_each_instance_and_each_frame_has_its_own_silhouette(gpu):
    ball, renderer = wr.shapes.sphere(), wr.Renderer(SIDE, SIDE)
    scene = scene_of(ball, place={"scale": 1.5, "position": (0, 0, -3), "spin": 50}, silhouette=3)
    scene.add(ball, WHITE, scale=0.75, rotation=(70, 0, 0), spin=-30)
    for time in (0, 1):
        pixels = renderer.render(scene, time).color
        assert_ring((pixels[..., 1] < 128) & (RADII > 45), 60, 3)
        assert_ring((pixels[..., 1] < 128) & (RADII < 45), 30, 3)
        assert np.array_equal(pixels, renderer.render(scene, time).color)


@pytest.mark.parametrize("visibility", CHOICES["visibility"])
def test_a_silhouette_is_hidden_by_what_is_in_front(gpu, visibility):
    scene = scene_of(wr.shapes.sphere(slices=24, stacks=12), material=WHITE.replace(silhouette=3))
    whole = ink(scene)
    scene.add(wr.shapes.cube((2, 4, 0.1)), WHITE, position=(1, 0, 2))
    drawn = ink(scene, visibility=visibility)
    assert np.array_equal(drawn[:, :79], whole[:, :79]) and whole[:, 81:].any() and not drawn[:, 81:].any()


def test_lines_change_no_other_pixels_colour_or_depth(gpu):
    scene = scene_of(wr.shapes.sphere(), wr.Camera(eye=(1, 2, 4)), wr.materials.BRASS)
    scene.add(wr.shapes.plane(3), wr.materials.CLAY)
    scene.add(wr.shapes.cube(1), wr.materials.GLASS.replace(silhouette=0), position=(1, 0.2, 0))
    plain = render(scene)
    scene.silhouette = wr.Silhouette(4, (0, 0, 1))
    lined = render(scene)
    same = (lined.color == plain.color).all(axis=2)
    assert 0.85 < same.mean() < 0.99
    assert np.array_equal(lined.depth[same], plain.depth[same])
    assert (lined.color[~same][:, 2] > 150).all()


def test_creases_and_borders_are_options(gpu):
    corner_on = wr.Camera(eye=(3, 3, 3), projection="orthographic", height=4)
    middle = slice(78, 82), slice(78, 82)
    assert not ink(scene_of(wr.shapes.cube(), corner_on, silhouette=2))[middle].any()
    assert ink(scene_of(wr.shapes.cube(), corner_on, silhouette=wr.Silhouette(crease=45)))[middle].any()
    upright = {"rotation": (90, 0, 0)}
    assert ink(scene_of(wr.shapes.plane(), place=upright, silhouette=2)).sum() == pytest.approx(4 * 80 * 2, abs=4)
    assert not ink(scene_of(wr.shapes.plane(), place=upright, silhouette=wr.Silhouette(border=False))).any()


def test_a_translucent_line_is_blended_once(gpu):
    half_red = wr.Silhouette(4, (1, 0, 0, 0.5))
    pixels = render(scene_of(wr.shapes.plane(), place={"rotation": (90, 0, 0)}, silhouette=half_red)).color
    assert np.abs(pixels[40, 40:120].astype(int) - (255, 128, 128, 255)).max() <= 1


@pytest.mark.parametrize("depth_bits", [16, 24])
@pytest.mark.parametrize("width", [1, 3])
@pytest.mark.parametrize("style", ["hidden-line", "wire-over-solid"])
def test_wires_do_not_stitch(gpu, style, width, depth_bits):
    """Nothing of a plane is hidden, so its wires must be exactly those of the wireframe."""
    grid, settings = wr.shapes.plane(steps=4), {"line_width": width, "depth_bits": depth_bits}
    for eye in ((0, 4, 0), (1, 2, 3), (-3, 0.6, 2)):
        camera = wr.Camera(eye=eye)
        wires = ink(scene_of(grid, camera, WHITE.replace(diffuse=0), style="wireframe", **settings))
        assert wires.sum() > 500
        assert np.array_equal(ink(scene_of(grid, camera, style=style, wire_color=0, **settings)), wires)


def test_hidden_line_hides_the_far_side_and_shows_the_background(gpu):
    cube = wr.shapes.cube()
    colored = wr.Mesh(cube.positions, cube.faces, colors=np.tile((1.0, 0.0, 0.0), (len(cube.positions), 1)))
    camera = wr.Camera(eye=(3, 4, 6))
    front = ink(scene_of(colored, camera, style="wireframe", cull="back"))
    pixels = render(scene_of(colored, camera, style="hidden-line")).color
    assert {tuple(pixel) for pixel in pixels.reshape(-1, 4)} == {(255, 255, 255, 255), (255, 0, 0, 255)}
    drawn = pixels[..., 1] < 128
    assert drawn[front].all() and (drawn & ~front).sum() < 0.02 * front.sum()


def test_a_mesh_too_large_for_one_binding(gpu, monkeypatch):
    ball = wr.shapes.sphere()
    monkeypatch.setattr("wgpu_renderer.gpu.driver.device.STORAGE_BINDING_BYTES", 1 << 15)
    assert_ring(ink(scene_of(wr.Mesh(ball.positions, ball.faces), silhouette=3)), 40, 3)


def test_a_face_seen_edge_on_does_not_bury_the_line(gpu):
    """A hexagonal prism, turned so that two of its sides are less than a pixel wide."""
    prism = wr.shapes.cylinder(1.5, slices=6)
    for angle in (0.5, 30.5, -0.5):
        assert ink(scene_of(prism, place={"rotation": (0, angle, 0)}, silhouette=4))[80].sum() == 2 * 4


def test_a_silhouette_covers_the_wire_on_its_edge(gpu):
    scene = scene_of(wr.shapes.cube(), wr.Camera(eye=(3, 4, 6)), silhouette=3)
    alone = ink(scene)
    scene.style, scene.wire_color = "hidden-line", (1, 0, 0)
    assert (render(scene).color[alone][:, 0] == 0).all()
