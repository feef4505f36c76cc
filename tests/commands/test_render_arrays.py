"""`render` with the options for measuring."""

import numpy as np
import pytest
from PIL import Image

import wgpu_renderer as wr
from scene_tools import SQUARE, command


@pytest.fixture(autouse=True)
def folder(gpu, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scene = wr.Scene(camera=wr.Camera.from_intrinsics([[20, 0, 15.5], [0, 20, 11.5], [0, 0, 1]], (32, 24)))
    scene.add().add(SQUARE, position=(0, 0, 4), material={"cull": "none"})
    scene.save("card.toml")
    scene.objects[0].objects[0].material = "glass"
    scene.save("glass.toml")


def test_arrays_as_numbers_at_the_cameras_own_size(capsys):
    assert command("render", "card.toml", "--metric-depth", "d.npy", "--normals", "n.npy", "--ids", "i.npy") == 0
    depth, normals, ids = map(np.load, ("d.npy", "n.npy", "i.npy"))
    expected = np.pad(np.ones((10, 10)), ((7, 7), (11, 11)))
    np.testing.assert_allclose(depth, 4 * expected, rtol=1e-6)
    np.testing.assert_allclose(normals, expected[..., None] * (0, 0, -1), atol=1e-6)
    np.testing.assert_array_equal(ids, 2 * expected - 1)
    assert not capsys.readouterr().err


def test_arrays_as_pictures_of_several_scenes_and_frames(tmp_path):
    options = "--metric-depth", "d.png", "--normals", "n.png", "--ids", "i.png", "--view", "front", "--up", "y"
    assert command("render", "card.toml", "glass.toml", "--frames", 2, "-q", *options) == 0
    assert len(list(tmp_path.glob("out/*.png"))) == 16
    depth, normals, ids = (Image.open(f"out/glass.{name}-0000.png") for name in "dni")
    assert normals.getpixel((16, 12)) == pytest.approx((127.5, 127.5, 255, 255), abs=0.5)
    assert depth.getpixel((16, 12))[0] >= 40 and any(ids.getpixel((16, 12))[:3])


def test_outputs_need_different_names(capsys):
    assert command("render", "card.toml", "--normals", "a.npy", "--ids", "a.npy") == 2
    assert "--normals and --ids need different names" in capsys.readouterr().err


def test_cull_overrides_the_material_and_a_blank_picture_says_so(capsys):
    assert command("render", "card.toml", "--cull", "back", "--ids", "i.npy") == 0
    assert (np.load("i.npy") == -1).all()
    assert capsys.readouterr().err.startswith("warning: card.toml: the picture is blank")


def test_depth_says_that_it_leaves_glass_out(capsys):
    assert command("render", "glass.toml", "--depth", "d.npy") == 0
    assert "glass.toml: --depth leaves out translucent surfaces" in capsys.readouterr().err
