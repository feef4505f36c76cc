"""What each part of a scene does to its picture, against answers worked out by hand."""

import math

import numpy as np
import pytest

import wgpu_renderer as wr
from scene_tools import SQUARE, assert_levels, front_scene, middle, paint, picture
from wgpu_renderer.scene.drawing import merging
from wgpu_renderer.scene.drawing import painter as drawing

pytestmark = pytest.mark.usefixtures("gpu")

RED, GREEN, BLUE = np.eye(3)
WHITE = wr.Material(diffuse=1)


def box_of(colors):
    """Left, top, right and bottom of what is not black."""
    rows, columns = np.nonzero(colors[..., :3].any(axis=2))
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1


def test_top_row_first_and_depth():
    scene = front_scene()
    scene.add(SQUARE, paint(RED), position=(0.5, 0.5, 0.5), scale=0.5)
    frame = wr.Renderer(24, 16).render(scene)
    assert (frame.color.shape, frame.color.dtype, frame.depth.dtype) == ((16, 24, 4), np.uint8, np.float32)
    assert box_of(frame.color) == (12, 0, 20, 8)
    assert (frame.depth[2, 14], frame.depth[14, 14]) == pytest.approx((0.25, 1), abs=1e-6)


def test_nested_transforms_inheritance_and_hiding():
    scene = front_scene()
    arm = scene.add(material=paint(GREEN), position=(0.25, 0, 0), rotation=(0, 0, 90), scale=0.5)
    hand = arm.add(SQUARE, position=(1, 0, 0), scale=(0.5, 0.25, 1))
    assert box_of(picture(scene)) == (9, 2, 11, 6)
    assert_levels(picture(scene)[3, 9], GREEN)
    hand.position = (-1, 0, 0)
    assert box_of(picture(scene)) == (9, 10, 11, 14)
    arm.visible = False
    assert not picture(scene)[..., :3].any()


def test_spin_and_orbit():
    scene = front_scene()
    node = scene.add(SQUARE, paint(1), position=(0.5, 0, 0), scale=(0.25, 0.125, 1), spin=wr.Spin(90, (0, 0, 1)))
    assert box_of(picture(scene, time=1)) == (11, 6, 13, 10)
    node.spin, node.orbit = None, wr.Orbit(45, (0, 0, 1), center=(0.25, 0, 0))
    assert box_of(picture(scene, time=2)) == (9, 4, 11, 8)
    assert scene.period() == 8


def test_lights_fixed_to_the_world_the_camera_and_an_object():
    scene = front_scene(lights=[wr.Light(diffuse=RED), wr.Light(diffuse=GREEN, fixed_to="camera"), wr.Light(on=False)])
    scene.add(SQUARE, WHITE)
    scene.add(lights=[wr.Light(diffuse=BLUE)], spin=30)
    scene.camera.orbit = 60
    assert_levels(middle(scene), (1, 1, 1))
    assert_levels(middle(scene, time=1), (1, 0.5, math.cos(math.radians(30))))


def test_a_spotlight_with_attenuation():
    scene = front_scene(lights=[wr.Light((0, 0, 1), cutoff=30, exponent=2, attenuation=(0, 0, 2))])
    scene.add(SQUARE, WHITE)
    x = (np.arange(15) - 7) / 7.5
    cosine = 1 / np.hypot(x, 1)
    assert_levels(picture(scene, 15)[7, :, 0], cosine**5 / 2 * (cosine > math.cos(math.radians(30))))


@pytest.mark.parametrize(
    ("settings", "expected"),
    [({}, BLUE), ({"sides": "one"}, (0, 0, 0)), ({"sides": "absolute"}, RED), ({"cull": "back"}, GREEN)],
)
def test_a_back_face(settings, expected):
    scene = front_scene(background=GREEN, **settings)
    scene.add(SQUARE, wr.Material(diffuse=RED, back=wr.Material(diffuse=BLUE)), rotation=(0, 180, 0))
    assert_levels(middle(scene), expected)


@pytest.mark.parametrize("scale", [(-1, 1, 1), (1, 1, 1e-25), (1, 1, 1e25)])
def test_mirrored_and_extreme_scales_keep_their_fronts_lit(scale):
    scene = front_scene(cull="back")
    scene.add(SQUARE, WHITE, scale=scale)
    assert_levels(middle(scene), (1, 1, 1))


def test_the_look_overrides_the_material_and_that_the_scene():
    scene = front_scene(shading="phong", lights=[wr.Light((0, 0, 1))])
    node = scene.add(SQUARE, WHITE)
    assert_levels(middle(scene), (1, 1, 1))
    node.material = WHITE.replace(shading="gouraud")
    assert_levels(middle(scene), [3**-0.5] * 3)
    assert_levels(middle(scene, shading="phong"), (1, 1, 1))


def test_a_mesh_without_normals_is_lit_and_its_colors_take_opacity():
    scene = front_scene(background=BLUE)
    node = scene.add(wr.Mesh(SQUARE.positions, SQUARE.faces, colors=[RED] * 4), WHITE)
    assert_levels(middle(scene), RED)
    node.material = WHITE.replace(opacity=0.25)
    assert_levels(middle(scene), (0.25, 0, 0.75))
    node.material = WHITE.replace(vertex_colors=False)
    assert_levels(middle(scene), (1, 1, 1))


@pytest.mark.parametrize("transparency", ["submitted", "sorted", "bsp", "weighted", "exact"])
def test_colors_over_a_clear_background_are_not_premultiplied(transparency):
    scene = front_scene(background=(0, 1, 0, 0))
    scene.add(SQUARE, paint((1, 0.5, 0), opacity=0.5))
    assert_levels(middle(scene, transparency=transparency), (1, 0.5, 0, 0.5), within=2)


def test_smooth_edges_over_a_clear_background_keep_their_color():
    scene = front_scene(background="transparent", samples=4)
    scene.add(SQUARE, paint(RED), scale=0.6, rotation=(0, 0, 20))
    colors = picture(scene)
    assert {0, 64, 128, 255} <= set(colors[..., 3].flat)
    assert (colors[colors[..., 3] > 0][:, :3] == (255, 0, 0)).all()


@pytest.mark.parametrize(("depth_write", "expected"), [(True, (0.5, 0, 0)), (False, (0.25, 0.5, 0))])
def test_submitted_leaves_the_depth_mask_to_the_user(depth_write, expected):
    scene = front_scene()
    scene.add(SQUARE, paint(RED, opacity=0.5, depth_write=depth_write), position=(0, 0, 0.5))
    scene.add(SQUARE, paint(GREEN, opacity=0.5))
    assert_levels(middle(scene, transparency="submitted"), expected)
    assert_levels(middle(scene), (0.5, 0.25, 0))


def test_polygon_offset_and_depth_bits():
    scene = front_scene(depth_bits=16)
    scene.add(SQUARE, paint(RED))
    decal = scene.add(SQUARE, paint(GREEN), position=(0, 0, 2e-6))
    scene.camera.far = 3.1
    assert_levels(middle(scene), RED)
    scene.depth_bits = 24
    assert_levels(middle(scene), GREEN)
    decal.position, decal.material = (0, 0, 0), paint(GREEN, polygon_offset=(0, -2))
    assert_levels(middle(scene), GREEN)


def test_instances_do_not_jump_over_a_draw_that_ignores_depth():
    scene = front_scene()
    scene.add(SQUARE, paint(RED), position=(0, 0, -0.5))
    scene.add(SQUARE, paint(GREEN, depth_test=False, depth_write=False))
    scene.add(SQUARE, paint(BLUE), position=(0, 0, -0.25))
    assert_levels(middle(scene), BLUE)


def test_fog_takes_the_background_color():
    scene = front_scene(background=BLUE, fog=wr.Fog("linear", start=1, end=5))
    scene.add(SQUARE, paint(RED))
    assert_levels(middle(scene), (0.75, 0, 0.25))


def test_wide_lines_points_and_wireframes_without_diagonals():
    scene = front_scene(line_width=2, point_size=4)
    node = scene.add(wr.Mesh([(-0.5, 0, 0), (0.5, 0, 0)], [(0, 1)]), WHITE)
    assert box_of(picture(scene))[1::2] == (7, 9)
    node.mesh = wr.Mesh([(0, 0, 0)], [(0,)])
    assert box_of(picture(scene)) == (6, 6, 10, 10)
    node.mesh, node.rotation, scene.style = wr.shapes.plane(1), (90, 0, 0), "wireframe"
    assert box_of(picture(scene)) == (3, 3, 13, 13)
    assert not picture(scene)[6:10, 6:10, :3].any()


def test_a_solid_shows_its_inside_once_the_near_plane_cuts_it():
    scene = front_scene()
    node = scene.add(wr.shapes.cube(1), wr.Material(diffuse=RED, back=wr.Material(diffuse=BLUE)))
    assert_levels(middle(scene), RED)
    node.position = (0, 0, 0.75)
    assert_levels(middle(scene), BLUE)


def test_joining_meshes_and_culling_solids_change_no_pixel(monkeypatch):
    random = np.random.default_rng(1)
    scene = wr.Scene(shading="gouraud")
    for size in random.uniform(0.5, 1.5, 80):
        material = wr.Material(diffuse=random.random(3))
        scene.add(wr.shapes.cube(size), material, position=random.uniform(-4, 4, 3), rotation=random.uniform(0, 90, 3))

    def count_and_picture():
        commands = drawing.draw_scene(scene, (64, 64), 0, scene.camera, drawing.Look(), drawing.Memory())
        return len(commands), picture(scene, 64)

    few, fast = count_and_picture()
    monkeypatch.setattr(merging, "_MOST_VERTICES", 0)
    monkeypatch.setattr(drawing, "is_solid", lambda mesh: False)
    many, plain = count_and_picture()
    assert (few, many) == (2, 81)
    assert (fast != plain).any(axis=2).sum() <= 1  # a back face may tie with a front one on the outline


def test_one_mesh_in_many_colors_is_one_draw():
    scene = wr.Scene()
    for index in range(50):
        scene.add("sphere" if index % 2 else "torus", wr.Material(diffuse=index / 50), position=(index, 0, 0))
    _, *draws = drawing.draw_scene(scene, (8, 8), 0, scene.camera, drawing.Look(), drawing.Memory())
    assert [len(draw.records) for draw in draws] == [25, 25]


@pytest.mark.parametrize(("size", "offset"), [(1, 0), (1e-20, 0), (1e-5, 0), (1e6, 0), (1e22, 0), (10, 1e6)])
def test_a_bare_mesh_of_any_size_and_place_is_framed_and_lit(tmp_path, size, offset):
    def load(size, offset):
        corners = (np.vstack([np.zeros(3), np.eye(3)]) * size + offset).tolist()
        text = "".join("v {} {} {}\n".format(*corner) for corner in corners) + "f 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n"
        (tmp_path / "wedge.obj").write_text(text)
        scene = wr.load(tmp_path / "wedge.obj")
        scene.background = 0
        return picture(scene, 40, samples=1)

    colors = load(size, offset)
    left, top, right, bottom = box_of(colors)
    assert min(left, top) > 0 and max(right, bottom) < 40 and max(right - left, bottom - top) >= 34
    assert colors[20, 20, 0] > 100
    assert (np.abs(colors - load(1, 0)).max(axis=2) > 2).mean() < 0.02


def test_a_file_wound_against_its_normals_is_lit(tmp_path):
    pictures = []
    for face in ("1//1 2//1 3//1", "3//1 2//1 1//1"):
        (tmp_path / "a.obj").write_text(f"v 0 0 0\nv 1 0 0\nv 0 1 0\nvn 0 0 1\nf {face}")
        pictures.append(picture(wr.load(tmp_path / "a.obj"), samples=1))
    assert pictures[0][..., 0].max() > 120
    np.testing.assert_allclose(*pictures, atol=1)


def test_a_bare_point_cloud_is_colored(tmp_path):
    points = np.random.default_rng(0).normal(size=(200, 3))
    header = "ply\nformat ascii 1.0\nelement vertex 200\n" + "".join(f"property float {axis}\n" for axis in "xyz")
    np.savetxt(tmp_path / "cloud.ply", points, header=header + "end_header", comments="")
    assert len(np.unique(picture(wr.load(tmp_path / "cloud.ply"), 64, samples=1).reshape(-1, 4), axis=0)) > 50


@pytest.mark.parametrize("camera", [{}, {"projection": "orthographic"}, {"orbit": 50}, {"up": (1, 0, 0)}])
def test_framing_holds_the_whole_animation(camera):
    scene = wr.Scene(camera=camera, background=0)
    scene.add("cube", paint(1), position=(3, 0, 0), orbit=90)
    for time in np.linspace(0, 4, 7):
        left, top, right, bottom = box_of(picture(scene, 64, time))
        assert min(left, top) > 0 and max(right, bottom) < 64


def test_a_flat_part_is_framed_in_the_middle():
    scene = wr.Scene(background=0)
    scene.add(wr.shapes.cube((6, 0.4, 5)), paint(1))
    left, top, right, bottom = box_of(picture(scene, 100))
    assert (left + right, top + bottom, right - left) == pytest.approx((100, 100, 92), abs=2)


def test_a_camera_can_look_straight_down():
    scene = front_scene(camera=wr.Camera(eye=(0, 5, 0)))
    scene.add("plane", paint(RED))
    assert_levels(middle(scene), RED)


def test_what_is_not_finite_or_has_no_size_leaves_the_rest_alone():
    scene = wr.Scene(background=0)
    scene.add(SQUARE, paint(RED))
    expected = picture(scene)
    scene.add(wr.Mesh([(0, 0, 0), (math.nan, 0, 0), (0, math.inf, 0)]))
    scene.add("sphere", scale=0)
    scene.add(wr.Mesh([]))
    np.testing.assert_array_equal(picture(scene), expected)
    assert not picture(wr.Scene(background=0))[..., :3].any()
