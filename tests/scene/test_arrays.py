"""Ordinary input from numpy and trimesh gives the right picture, or says why not."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
import trimesh
from PIL import Image

import wgpu_renderer as wr
from scene_tools import SQUARE, front_scene, middle, paint, picture
from wgpu_renderer.geometry import normals
from wgpu_renderer.gpu import meshes
from wgpu_renderer.scene.drawing import grouping

pytestmark = pytest.mark.filterwarnings("error::wgpu_renderer.RendererWarning")

RED, BLUE = [255, 0, 0, 255], [0, 0, 255, 255]


def corners(scene):
    """The pixels in SQUARE's first and second face."""
    return picture(scene)[[13, 2], [13, 2]].tolist()


@pytest.mark.parametrize(
    "color", [(255, 51, 0), np.uint8([255, 51, 0]), np.int32([255, 51, 0]), np.uint16([65535, 13107, 0]), (1, 0.2, 0)]
)
def test_colours_of_any_type(color):
    assert wr.Mesh.from_points([(0, 0, 0)], [color]).colors[0] == pytest.approx((1, 0.2, 0))
    if max(color) < 256:
        assert wr.Material(diffuse=color).diffuse == pytest.approx((1, 0.2, 0))


def test_zeros_and_ones_are_still_full_colours():
    assert wr.Mesh.from_points([(0, 0, 0)], [(1, 0, 1)]).colors.tolist() == [[1, 0, 1]]
    assert wr.Material(diffuse=(1, 0, 1), specular=2).specular == (2, 2, 2)


@pytest.mark.parametrize(
    ("use", "cure"),
    [
        (lambda: wr.Mesh.from_points([(0, 0, 0)], [(200.0, 30.0, 0.0)]), "divide them by 255"),
        (lambda: SQUARE.replace(face_colors=[(300, 0, 0)] * 2), "integers run from 0 to 255"),
        (lambda: wr.Material(diffuse=(200.0, 30.0, 0.0)), "floats run from 0 to 1"),
        (lambda: wr.Texture(np.full((2, 2, 3), 100.0)), "divide them by 255"),
        (lambda: wr.Light(diffuse=(255, 200, 100)), "divide it by 255"),
        (lambda: wr.Scene().add(trimesh.creation.icosphere(1).apply_translation((5e5, 4e6, 0))), "subtract its centre"),
        (lambda: wr.Mesh.from_points(np.array([(4e7, 0, 0), (4e7 + 0.3, 0, 0)])), "subtract its centre"),
        (lambda: wr.Camera.from_intrinsics([[0.8, 0, 0.5], [0, 1.1, 0.5], [0, 0, 1]], (640, 480)), "in pixels"),
        (lambda: wr.Mesh(np.zeros((100, 3))), "from_points"),
        (lambda: wr.Node(rotation=(0, 0.707, 0, 0.707)), "quaternion="),
        (lambda: wr.Node(rotation=(0.5, 0.5, 0.5, 0.5)), "quaternion="),
    ],
)
def test_likely_mistakes_warn_with_the_cure(use, cure):
    with pytest.warns(wr.RendererWarning, match=cure):
        use()


def test_what_only_looks_like_a_mistake_does_not_warn():
    wr.Light((0, 9, 0), diffuse=100, attenuation=(0, 0, 1))
    for angle in 0, 0.05:
        wr.Node(rotation=(angle, 0.6, 0.8, 0)), wr.Node(rotation=(angle, *np.ones(3) / 3**0.5))
    wr.Mesh(np.eye(3) + 4e6)  # float32 holds these exactly
    wr.Mesh.from_points(np.array([(4e7 + 0.3, 0, 0)]))
    assert wr.Scene(ambient=(51, 51, 51)).ambient == pytest.approx((0.2, 0.2, 0.2))


def test_a_matrix_may_have_rounding_errors_in_its_last_row():
    assert np.array_equal(wr.Node(matrix=np.diag([1, 1, 1, 1 + 3e-16])).transform(), np.eye(4))
    with pytest.raises(wr.InputError, match="last row"):
        wr.Node(matrix=np.diag([1, 1, 1, 1.001]))


def test_quaternions():
    wr.Node(rotation=(0, 0, 1, 0))  # no turn about y, and no warning
    for x, y, z, w in np.random.default_rng(0).normal(size=(20, 4)):
        expected = trimesh.transformations.quaternion_matrix((w, x, y, z))
        np.testing.assert_allclose(wr.Node(quaternion=(x, y, z, w)).transform(), expected, atol=1e-12)
    np.testing.assert_array_equal(wr.Node(quaternion=(0, 0, 0, 1)).transform(), np.eye(4))


def test_removing_nodes():
    scene = wr.Scene()
    first, second = scene.add("cube"), scene.add("cube")
    scene.remove(second.add("cone"))
    scene.remove(first)
    assert list(scene.walk()) == [second]
    with pytest.raises(wr.InputError, match="is not among the objects"):
        second.remove(first)


def test_face_colours_survive_files_pickles_and_trees(gpu, tmp_path):
    scene = front_scene()
    mesh = scene.add(wr.Mesh(SQUARE.positions, SQUARE.faces, face_colors=[RED, BLUE])).mesh
    scene.objects[0].material = wr.Material()
    scene.save(tmp_path / "a.toml")
    tree = front_scene(objects=[wr.Node(wr.BspTree(mesh).mesh, wr.Material())])
    for other in scene, wr.load(tmp_path / "a.toml"), pickle.loads(pickle.dumps(scene)), tree:
        assert corners(other) == [RED, BLUE]


def square(**settings):
    return trimesh.Trimesh(SQUARE.positions, SQUARE.faces, process=False, **settings)


def textured(material):
    return square(visual=trimesh.visual.TextureVisuals(SQUARE.texcoords, material))


BLUE_OVER_RED = Image.fromarray(np.uint8([[BLUE]] * 8 + [[RED]] * 8))


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda: square(face_colors=[RED, BLUE]), [RED, BLUE]),
        (lambda: square(vertex_colors=[RED] * 4), [RED, RED]),
        (lambda: textured(trimesh.visual.material.SimpleMaterial(BLUE_OVER_RED)), [RED, BLUE]),
        (lambda: textured(trimesh.visual.material.PBRMaterial(baseColorTexture=BLUE_OVER_RED)), [RED, BLUE]),
        (lambda: textured(trimesh.visual.material.PBRMaterial(baseColorFactor=BLUE)), [BLUE, BLUE]),
        (lambda: trimesh.PointCloud([(0.7, -0.7, 0), (-0.7, 0.7, 0)], [RED, BLUE]), [RED, BLUE]),
    ],
)
@pytest.mark.parametrize("wrap", [lambda geometry: geometry, trimesh.Scene], ids=["bare", "in a scene"])
def test_trimesh_objects_keep_their_colours(gpu, make, expected, wrap):
    scene = front_scene(lights=[wr.Light(specular=0)])
    scene.add(wrap(make()))
    assert corners(scene) == expected


def test_a_trimesh_scene_keeps_its_instances(gpu):
    given = trimesh.Scene()
    given.add_geometry(
        trimesh.creation.box(), "left", "box", transform=trimesh.transformations.translation_matrix((-3, 0, 0))
    )
    given.graph.update("right", matrix=trimesh.transformations.translation_matrix((2, 0, 0)), geometry="box")
    scene = front_scene()
    left, right = sorted(scene.add(given, paint((0, 1, 0)), position=(-2, 0, 0)).objects, key=lambda node: node.name)
    assert (left.name, right.name) == ("left", "right") and left.mesh is right.mesh
    assert scene.bounds()[:, 0].tolist() == [-5.5, 0.5] and middle(scene).tolist() == [0, 255, 0, 255]


def test_trimesh_is_not_imported():
    code = "import sys, wgpu_renderer as wr; wr.Scene().add('cube'); sys.exit('trimesh' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def waves(time):
    sheet = wr.shapes.plane(2, 12)
    positions = sheet.positions.copy()
    positions[:, 1] = time * np.sin(5 * positions[:, 0] + time)
    return wr.Mesh(positions, sheet.faces.astype(np.int64), texcoords=sheet.texcoords)


@pytest.mark.parametrize("shading", ["phong", "flat"])
def test_moving_vertices_upload_no_indices(gpu, monkeypatch, shading):
    scene, renderer, usages, upload = wr.Scene(shading=shading), wr.Renderer(16, 16), [], meshes.upload
    node = scene.add()
    monkeypatch.setattr(meshes, "upload", lambda data, usage: usages.append(usage) or upload(data, usage))
    for time in 0.01, 0.02, 0.03, 0.04:
        usages.clear()
        node.mesh = waves(time)
        renderer.render(scene)
    assert usages == ["VERTEX|STORAGE"]


def test_normals_are_made_only_where_they_show(gpu, monkeypatch):
    monkeypatch.setattr(grouping, "with_normals", None)
    scene = front_scene()
    scene.add(SQUARE.replace(normals=None), paint(1, texture=[[1.0]]), position=(0, 0, -0.5))
    scene.add(SQUARE.replace(normals=None), wr.Material(diffuse=1, shading="flat"), rotation=(0, 60, 0))
    assert middle(scene)[0] == pytest.approx(127.5, abs=1)


def test_normals_do_not_depend_on_the_meshes_before():
    kept = []
    for time in 0.0, 0.1, 0.1, 0.9, 0.2, 2.0:
        kept.append(mesh := waves(time))
        made = normals.with_normals(mesh)
        alone = normals.with_normals(mesh.replace(faces=np.vstack([mesh.faces, [(0, 0, len(kept))]])))
        np.testing.assert_array_equal(made.normals[made.faces], alone.normals[alone.faces[:-1]])


def test_the_bright_rig_shows_white_as_white(gpu):
    scene = wr.Scene(lights="bright", objects=[wr.Node(SQUARE, wr.Material(diffuse=1))])
    assert middle(scene)[:3].min() > 230
    scene.camera.side = "front"
    assert middle(scene).tolist() == [255] * 4


def test_an_alpha_of_one_beside_integers_is_opaque():
    assert wr.Material(diffuse=(255, 51, 0, 1)).diffuse == pytest.approx((1, 0.2, 0, 1))
    assert wr.Mesh.from_points([(0, 0, 0)], [(255, 51, 0, 1)]).colors[0] == pytest.approx((1, 0.2, 0, 1))
    assert wr.Material(diffuse=np.uint8((255, 51, 0, 1))).diffuse[3] == 1 / 255


def test_a_strong_highlight_or_glow_in_a_scene_file_keeps_its_meaning(tmp_path):
    (tmp_path / "a.toml").write_text('[[objects]]\nshape = "cube"\nmaterial = {specular = [10, 10, 10], emission = 20}')
    with pytest.warns(wr.RendererWarning, match="count as floats"):
        material = wr.load(tmp_path / "a.toml").objects[0].material
    assert (material.specular, material.emission) == ((10, 10, 10), (20, 20, 20))
    assert wr.Material(specular=(255, 51, 0)).specular == pytest.approx((1, 0.2, 0))


@pytest.mark.parametrize("level", [12, 100])
def test_a_scene_files_integers_are_floats_as_the_first_release_saved_them(tmp_path, level):
    keys = ", ".join(f"{key} = {[level] * 3}" for key in ("ambient", "diffuse", "specular", "emission"))
    mesh = "{positions = [[0, 0, 0]], faces = [[0]], colors = [[2, 1, 0]]}"
    (tmp_path / "a.toml").write_text(f"ambient = {level}\n[[objects]]\nmesh = {mesh}\nmaterial = {{{keys}}}")
    with pytest.warns(wr.RendererWarning, match="a.toml: the colour .* divide by 255"):
        scene = wr.load(tmp_path / "a.toml")
    mesh, material = scene.objects[0].mesh, scene.objects[0].material
    assert {scene.ambient, material.ambient, material.diffuse, material.specular, material.emission} == {(level,) * 3}
    assert mesh.colors.tolist() == [[2, 1, 0]]


def test_a_single_integer_is_a_strength():
    with pytest.warns(wr.RendererWarning, match="single numbers"):
        assert wr.Material(emission=100).emission == (100,) * 3 and wr.Scene(ambient=10).ambient == (10,) * 3


def test_saved_float_colours_do_not_come_back_as_integers(tmp_path):
    scene = wr.Scene()
    with pytest.warns(wr.RendererWarning, match="far too bright"):
        scene.add(wr.Mesh.from_points([(0, 0, 0)], [(2.0, 1.0, 0.0)]), wr.Material(diffuse=12.0, specular=100.0))
    scene.save(tmp_path / "a.toml")
    with pytest.warns(wr.RendererWarning, match="far too bright"):
        (node,) = wr.load(tmp_path / "a.toml").objects
    assert node.mesh.colors.tolist() == [[2, 1, 0]] and node.material == scene.objects[0].material
