import dataclasses
import os
import shutil
import tomllib
import warnings
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import wgpu_renderer as wr
from scene_tools import SQUARE, front_scene, paint, picture
from wgpu_renderer.limits import MAX_NESTING
from wgpu_renderer.scene import content
from wgpu_renderer.scene.bundled import bundled_scenes, description_of

DATA = Path(__file__).parent / "data"
CLASSES = wr.Scene, wr.Camera, wr.Light, wr.Node, wr.Material, wr.Texture, wr.Volume, wr.MeshFile, wr.Fog, wr.Orbit
KEYS = {field.name for kind in (*CLASSES, wr.Silhouette) for field in dataclasses.fields(kind)}


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load_text(text):
        Path("room.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
        return wr.load("room.toml")

    return load_text


def keys_in(value):
    if isinstance(value, dict):
        return set(value) | keys_in(list(value.values()))
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


def test_the_version_1_file_is_read():
    files = sorted(DATA.glob("version-1*.toml"))
    assert KEYS - keys_in([tomllib.loads(file.read_text("utf-8")) for file in files]) == {"description"}
    assert all(wr.load(file).objects for file in files)
    scene = wr.load(DATA / "version-1.toml")
    assert scene.description == "Every key of version 1."
    assert scene.cool == (0, 0, 128 / 255)
    assert scene.lights[0].position == (2, 4, 4, 1)
    assert scene.lights[0].orbit == wr.Orbit(20)
    assert scene.objects[0].material.back is wr.materials.JADE
    assert scene.objects[0].objects[0].mesh is wr.shapes.torus(0.8, 0.2, 12, 6)
    assert scene.period() == 2.5


def test_the_manual_names_every_key():
    manual = (Path(__file__).parents[2] / "docs" / "scenes.md").read_text("utf-8")
    assert [key for key in KEYS if f"`{key}`" not in manual] == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[lights]]\n[[lights]]\ncutof = 3", 'lights[1].cutof: unknown key; did you mean "cutoff"?'),
        ("[[lights]]\ncolor = 1", 'lights[0].color: unknown key; did you mean "diffuse"?'),
        ("[[lights]]\ncutoff = 120", "lights[0].cutoff: 120 is out of range: it must be from 0 to 90, or 180"),
        ("[[lights]]\nshadows = true\nposition = [1, 1, 1]", "lights[0]: only directional lights and spotlights"),
        ("[lights]\non = true", "lights: {'on': True} is not a list; in a scene file, write its heading in double"),
        ("version = 2", "version: 2 is not known: this release reads version 1"),
        ("version = true", "version: true is not known"),
        ('shading = "gourad"', 'shading: "gourad" is not known; did you mean "gouraud"?'),
        ("samples = true", "samples: true is not known"),
        ("background = [255, 0, 0]", "background: 255 is out of range: it must be from 0 to 1"),
        ("camera.eye = [1, 2]", "camera.eye: [1, 2] is not a list of 3 numbers"),
        ("camera.eye = [1, nan, 2]", "camera.eye: nan is not a finite number"),
        (f"camera.fov = {10**400}", "camera.fov: 1000"),
        ("camera.eye = [0, 0, 0]", "camera: the eye and the target are the same point"),
        ("camera.near = 0", "camera: near is 0, and a perspective camera needs it above 0"),
        ("camera = { near = 2, far = 1 }", "camera: far (1) must be beyond near (2)"),
        ('objects = [{ material = "bras" }]', 'objects[0].material: there is no material "bras"; did you mean "brass"'),
        ('materials.a.base = "b"', 'materials.a.base: there is no material "b"'),
        ('materials."a b".opacity = 2', 'materials."a b".opacity: 2 is out of range'),
        ('objects = [{ objects = [{ shape = "spere" }] }]', 'objects[0].objects[0].shape: "spere" is not known; did'),
        ('objects = [{ shape = { kind = "cube", sise = 1 } }]', "objects[0].shape.sise: unknown key; did you mean"),
        ('objects = [{ shape = { kind = "cone", slices = 2 } }]', "objects[0].shape: slices must be a whole number"),
        ('objects = [{ shape = { kind = "plane", steps = 99999 } }]', "objects[0].shape: the shape would have more"),
        ('objects = [{ shape = "cube", mesh = "a.obj" }]', 'objects[0]: an object cannot have both "shape" and "mesh"'),
        ('objects = [{ mesh = "gone.obj" }]', "objects[0].mesh.file: gone.obj: no such file"),
        ('objects = [{ mesh = "http://localhost/a.obj" }]', "objects[0].mesh.file: http://localhost/a.obj: nothing is"),
        ("objects = [{ mesh = { positions = [[0, 0, 0]], faces = [[1]] } }]", "objects[0].mesh: faces: there is no"),
        ("objects = [{ spin = { axis = [0, 0, 0] } }]", "objects[0].spin.axis: a direction cannot be zero"),
        ("objects = [{ volume = {} }]", 'objects[0].volume: the key "data" is missing'),
        ("", "the file is empty"),
        ("[camera]\neye = [1, 2,", "not valid TOML"),
        ('mesh = "models\\part.obj"', "put a name that has backslashes in single quotes"),
        ("shading = “flat”", "use straight quotes"),
        pytest.param("a = " + "[" * 5000, "nested more than 64 deep", id="deep lists"),
        pytest.param("a" + ".a" * 100_000 + " = 1", "nested more than 64 deep", id="long key"),
    ],
)
def test_a_wrong_file_is_named_with_its_key_and_cause(load, text, message):
    with pytest.raises(wr.InputError, match=r"^room\.toml: [^\n]*$") as error:
        load(text)
    assert message in str(error.value)


def test_python_makes_the_same_checks():
    with pytest.raises(wr.InputError, match=r"^cutoff: 120 is out of range"):
        wr.Light(cutoff=120)
    with pytest.raises(wr.InputError, match=r'^shading: "gourad" is not known'):
        wr.Scene().shading = "gourad"
    with pytest.raises(AttributeError, match='did you mean "position"'):
        wr.Node().postion = (0, 0, 0)
    with pytest.raises(AttributeError, match="replace"):
        wr.materials.BRASS.opacity = 0.5
    assert wr.Camera(eye=np.float32([1, 2, 3]), fov=np.int8(30)) == wr.Camera(eye=(1, 2, 3), fov=30)


def nested(depth):
    headings = "".join(f"[[{'.'.join(['objects'] * level)}]]\n" for level in range(1, depth + 1))
    return headings + 'shape = "cube"\nmaterial.texture.image = [[[1, 2, 3]]]'


def test_nesting_has_a_limit(load, tmp_path):
    scene = load(nested(MAX_NESTING))
    scene.save("again.toml")
    assert len(list(wr.load("again.toml").walk())) == MAX_NESTING
    np.testing.assert_array_equal(scene.bounds(), [[-1] * 3, [1] * 3])
    with pytest.raises(wr.LimitError, match="nested more than 64 deep"):
        load(nested(MAX_NESTING + 1))
    scene.objects[0].add(scene.objects[0])
    for use in (scene.bounds, scene.period, lambda: scene.save("cycle.toml")):
        with pytest.raises(wr.LimitError, match="contains itself"):
            use()
    assert not (tmp_path / "cycle.toml").exists()


def test_shapes_count_together_against_the_limit(load, monkeypatch):
    monkeypatch.setattr(content, "MAX_TRIANGLES", 30)
    cube = '[[objects]]\nshape = {{ kind = "cube", size = {} }}\n'.format
    assert len(load(cube(1) * 3).objects) == 3
    with pytest.raises(wr.LimitError, match=r"objects\[2\]\.shape: the shapes so far"):
        load(cube(1) + cube(2) + cube(3))


def test_studio_lights_come_only_when_lights_go_unmentioned(load):
    assert [light.name for light in load("version = 1").lights] == ["key", "fill", "rim"]
    assert load("lights = []").lights == []
    assert load("[[objects]]\n[[objects.lights]]").lights == []
    load("lights = []").save("dark.toml")
    assert wr.load("dark.toml").lights == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_spellings_of_names(load, tmp_path, encoding, line_end):
    (tmp_path / "My Modèles").mkdir()
    shutil.copy(DATA / "wedge.obj", tmp_path / "My Modèles" / "Wedge.OBJ")
    text = "# Café\n[[objects]]\n\tmesh\t=\t'my modèles\\wedge.obj'\n"
    scene = load(text.replace("\n", line_end).encode(encoding))
    assert scene.description == "Café"
    np.testing.assert_array_equal(scene.bounds(), [[0] * 3, [1] * 3])


def test_a_file_that_is_named_twice_is_read_once(load):
    shutil.copy(DATA / "wedge.obj", "wedge.obj")
    first, second = load('objects = [{ mesh = "wedge.obj" }, { mesh = { file = "WEDGE.obj", size = 3 } }]').objects
    assert first.mesh._pieces[0].mesh is second.mesh._pieces[0].mesh


def test_a_missing_texture_warns_and_is_left_out(gpu, load):
    with pytest.warns(wr.RendererWarning, match=r"room\.toml.*wood\.png"):
        scene = load('objects = [{ shape = "cube", material.texture = "wood.png" }]')
    np.testing.assert_array_equal(picture(scene), picture(load('objects = [{ shape = "cube", material = {} }]')))


def test_a_saved_scene_gives_the_same_picture(gpu, tmp_path):
    scene = wr.load(DATA / "version-1.toml")
    scene.save(tmp_path / "saved.toml")
    again = wr.load(tmp_path / "saved.toml")
    assert (again.camera, again.lights, again.objects[0].material) == (
        scene.camera,
        scene.lights,
        scene.objects[0].material,
    )
    assert len(np.unique(picture(scene, 48, 0.7))) > 50
    np.testing.assert_array_equal(picture(again, 48, 0.7), picture(scene, 48, 0.7))
    again.save(tmp_path / "twice.toml")
    assert (tmp_path / "twice.toml").read_bytes() == (tmp_path / "saved.toml").read_bytes()


def test_arrays_are_saved_beside_the_scene_and_names_stay_apart(tmp_path):
    ball = wr.shapes.sphere()
    mesh = wr.Mesh(ball.positions, ball.faces)
    scene = front_scene()
    scene.add(mesh, wr.materials.BRASS.replace(opacity=0.5))
    scene.add(mesh, wr.materials.BRASS)
    scene.add(SQUARE, paint(1, texture=Image.new("P", (2, 3))))
    scene.save(tmp_path / "s.toml")
    first, second, third = wr.load(tmp_path / "s.toml").objects
    assert first.mesh is second.mesh
    np.testing.assert_array_equal(first.mesh.positions, ball.positions)
    assert (first.material.opacity, second.material.opacity) == (0.5, 1)
    assert third.material.texture.image.texels.shape == (3, 2, 4)
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [".npy", ".npy", ".png", ".toml"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("teapot", 'did you mean "teapots"'),
        ("gone.obj", "no such file"),
        (".", "a folder"),
        (os.devnull, "must end in"),
    ],
)
def test_what_cannot_be_found(name, message):
    with pytest.raises(wr.InputError, match=message):
        wr.load(name)


@pytest.mark.parametrize("name", bundled_scenes())
def test_bundled_scenes(gpu, name):
    with warnings.catch_warnings(action="error"):
        scene = wr.load(name)
        colors = picture(scene, 48, samples=1).reshape(-1, 4)
    assert scene.description == description_of(bundled_scenes()[name])
    assert 10 < len(scene.description) < 120
    assert (colors != colors[0]).any(axis=1).mean() > 0.05
