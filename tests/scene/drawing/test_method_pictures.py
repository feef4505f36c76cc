"""BSP order against the depth buffer and the per-pixel sort, from seeded random viewpoints."""

import dataclasses
import itertools

import numpy as np
import pytest

import wgpu_renderer as wr
from drivers import allowed
from wgpu_renderer import shapes
from wgpu_renderer.scene.drawing import ordering
from wgpu_renderer.state.look import CHOICES

SIZE = 200, 150


@pytest.fixture(scope="module")
def renderer(gpu):
    with wr.Renderer(*SIZE, samples=1) as made:
        yield made


def cameras(count, distance=7.0, seed=0):
    """Perspective and orthographic in turn. Every fifth stands among the objects."""
    random = np.random.default_rng(seed)
    for index in range(count):
        eye = random.normal(size=3)
        eye *= distance / np.linalg.norm(eye) * (0.2 if index % 5 == 4 else 1)
        yield wr.Camera(eye=tuple(eye), projection=("perspective", "orthographic")[index % 2], near=0.2, far=40)


def wrong_pixels(frame, reference, levels=2):
    return np.abs(frame.color.astype(int) - reference.color).max(axis=2) > levels


def assert_same(frame, reference, most=8, levels=2):
    """But for stray pixels, where an edge that is drawn in pieces is rounded another way."""
    assert len(np.unique(reference.color.view(np.uint32))) > 1
    assert wrong_pixels(frame, reference, levels).sum() <= allowed(most, 16 * most)


def jumble(opacity=1.0, **settings):
    """Coarse shapes through each other, under a near light: lighting a new corner where it lies would show."""
    random = np.random.default_rng(4)
    scene = wr.Scene(lights=[wr.Light(position=(1, 2.5, 2)), wr.Light(position=(-1, -1, -1, 0))], **settings)
    meshes = [shapes.cube(), shapes.sphere(slices=7, stacks=5), shapes.torus(slices=9, sides=5), shapes.plane(4)]
    for mesh in meshes * 2:
        material = wr.Material(diffuse=tuple(random.uniform(0.2, 1, 3)), specular=0.6, shininess=9, opacity=opacity)
        place = {"position": random.uniform(-1, 1, 3), "rotation": random.uniform(0, 360, 3)}
        scene.add(mesh, material, scale=random.uniform(0.6, 1.2, 3) * random.choice([-1, 1]), **place)
    return scene


@pytest.mark.parametrize("shading", CHOICES["shading"])
def test_bsp_gives_the_depth_buffers_picture_in_every_shading(renderer, shading):
    scene = jumble(shading=shading, sides="two")
    for camera in cameras(10):
        reference, frame = (renderer.render(scene, camera=camera, visibility=each) for each in ("depth", "bsp"))
        assert_same(frame, reference)
        assert (np.abs(frame.depth - reference.depth) > 1e-3).sum() <= allowed(8, 16 * 8)


@pytest.mark.parametrize(("visibility", "views"), [("z-fill", 10), ("bsp", 3)])
def test_the_room_while_its_teapot_moves(renderer, visibility, views):
    scene = wr.load("room")
    for time, camera in enumerate(cameras(views, distance=11)):
        camera = dataclasses.replace(camera, eye=(camera.eye[0], abs(camera.eye[1]) + 0.5, camera.eye[2]))
        frames = (renderer.render(scene, time, camera=camera, visibility=each) for each in (visibility, "depth"))
        assert_same(*frames, most=15)


def test_textures_vertex_colours_and_fog_across_states(renderer):
    random, scene = np.random.default_rng(0), jumble(fog=wr.Fog(density=0.1))
    for node in scene.objects[::2]:
        node.material = node.material.replace(texture=wr.Texture(random.integers(0, 256, (4, 4, 3), np.uint8)))
    scene.add(wr.Mesh(random.uniform(-2, 2, (12, 3)), colors=random.random((12, 3))))
    for camera in cameras(4):
        assert_same(*(renderer.render(scene, camera=camera, visibility=each) for each in ("bsp", "depth")), most=15)


def test_bsp_glass_is_exact_glass(renderer):
    scene = jumble(opacity=0.5)
    for camera in cameras(6):
        frames = (renderer.render(scene, camera=camera, transparency=each) for each in ("bsp", "exact"))
        assert_same(*frames, most=20, levels=3)


def test_cuts_leave_no_cracks(gpu):
    scene = wr.Scene(background=(1, 0, 1))
    for turn in range(3):
        shell = shapes.sphere(3, slices=11, stacks=7)
        scene.add(shell, wr.Material(lit=False, diffuse=0, opacity=0.5), rotation=(50 * turn, 20 * turn, 0))
    with wr.Renderer(640, 480, transparency="bsp") as large:
        for camera in list(cameras(10, distance=1))[::2]:
            # From inside, every pixel is behind exactly three layers.
            red = large.render(scene, camera=camera).color[..., 0]
            assert np.ptp(red) <= 2 or (np.abs(red - np.median(red)) > 2).sum() <= allowed(0, 20)


def test_lines_and_points_take_their_place_among_polygons(renderer):
    random, scene = np.random.default_rng(3), jumble()
    for corners, color in ((2, (1, 1, 1)), (1, (1, 0, 0))):
        mesh = wr.Mesh(random.uniform(-2, 2, (60, 3)), np.arange(60).reshape(-1, corners))
        scene.add(mesh, wr.Material(lit=False, diffuse=color))
    for camera in cameras(4):
        reference = renderer.render(scene, camera=camera)
        lines = (reference.color[..., :3] == 255).all(axis=2).sum()
        assert lines > 300
        assert_same(renderer.render(scene, camera=camera, visibility="bsp"), reference, most=lines // 8)
        assert_same(renderer.render(scene, camera=camera, visibility="z-fill"), reference, most=12)


@pytest.mark.parametrize(("style", "share"), [("wireframe", 0.05), ("points", 0)])
def test_cuts_add_no_wires_or_points(renderer, style, share):
    scene = jumble(style=style)
    for node in scene.objects:
        node.material = wr.Material(lit=False, diffuse=1)
    for camera in cameras(2):
        frame, reference = (renderer.render(scene, camera=camera, visibility=each) for each in ("bsp", "depth"))
        assert_same(frame, reference, most=share * (reference.color[..., 0] == 255).sum())


@pytest.mark.parametrize("visibility", CHOICES["visibility"])
@pytest.mark.parametrize(("offset", "shown"), [(None, [255, 0, 0]), ((-1, -2), [0, 255, 0])])
def test_in_one_plane_the_first_shows_unless_another_is_offset(renderer, visibility, offset, shown):
    scene = wr.Scene(camera=wr.Camera(eye=(0, 4, 1)))
    triangle = wr.Mesh([[-2, 0, 2], [2, 0, 2], [0, 0, -2]])
    scene.add(triangle, wr.Material(lit=False, diffuse=(1, 0, 0)))
    scene.add(triangle, wr.Material(lit=False, diffuse=(0, 1, 0), polygon_offset=offset))
    assert renderer.render(scene, visibility=visibility).color[75, 100, :3].tolist() == shown


def test_regrouping_changes_no_pixel(renderer, monkeypatch):
    scene, random = wr.Scene(), np.random.default_rng(5)
    for index in range(30):
        material = wr.Material(diffuse=tuple(random.random(3)), opacity=0.6, lit=index % 2 == 0)
        scene.add(shapes.sphere(0.5, slices=10, stacks=5), material, position=random.uniform(-2.5, 2.5, 3))
    frames = [renderer.render(scene, camera=camera, transparency="sorted") for camera in cameras(5)]
    monkeypatch.setattr(ordering, "_FEW_DRAWS", 10**9)
    for frame, camera in zip(frames, cameras(5)):
        assert_same(frame, renderer.render(scene, camera=camera, transparency="sorted"), most=0, levels=0)


def test_every_pair_of_methods_agrees_on_an_easy_scene(renderer):
    scene = wr.Scene(camera=wr.Camera(eye=(0, 9, 0.1)))
    for x, y, color in [
        (0, 0, (1, 0, 0, 1)),
        (-0.7, -1, (0, 1, 0, 1)),
        (0.7, 1, (0, 0, 1, 0.5)),
        (1.4, -2, (1, 1, 0, 1)),
    ]:
        scene.add(shapes.plane(), wr.Material(lit=False, diffuse=color, depth_write=color[3] == 1), position=(x, y, 0))
    scene.objects.sort(key=lambda node: node.material.diffuse[3] < 1)
    reference = renderer.render(scene)
    for transparency, visibility in itertools.product(CHOICES["transparency"], CHOICES["visibility"]):
        assert_same(renderer.render(scene, transparency=transparency, visibility=visibility), reference, most=0)


@pytest.mark.parametrize(
    ("name", "choice", "right", "wrong"),
    [
        ("triangle-cycle", "visibility", ["depth", "bsp", "z-fill"], ["painter"]),
        ("room", "visibility", ["depth", "z-fill"], ["painter"]),
        ("crossing-glass", "transparency", ["exact", "bsp"], ["submitted", "sorted", "weighted"]),
        ("nested-glass", "transparency", ["exact", "bsp"], ["submitted", "weighted"]),
        ("blend-order", "transparency", ["exact", "sorted", "bsp"], ["submitted"]),
    ],
)
def test_each_bundled_scene_teaches_what_it_says(renderer, name, choice, right, wrong):
    scene = wr.load(name)
    reference, *others = (renderer.render(scene, **{choice: method}) for method in right)
    for frame in others:
        assert_same(frame, reference, levels=3)
    for method in wrong:
        assert wrong_pixels(renderer.render(scene, **{choice: method}), reference).sum() > 100
