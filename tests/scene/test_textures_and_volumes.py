import math

import numpy as np
import pytest
from PIL import Image

import wgpu_renderer as wr
from scene_tools import SQUARE, assert_levels, front_scene, middle, paint, picture

pytestmark = pytest.mark.usefixtures("gpu")

CORNERS = np.array([[(1, 0, 0), (0, 1, 0)], [(0, 0, 1), (1, 1, 0)]], float)


def textured(image, color=1, scene=None, **settings):
    scene = scene or front_scene()
    scene.add(SQUARE, paint(color, texture=wr.Texture(image, **{"filter": "nearest", **settings})))
    return scene


@pytest.mark.parametrize("form", ["floats", "bytes", "16 bits", "pillow", "file"])
def test_a_picture_stands_upright(tmp_path, form):
    image = Image.fromarray((255 * CORNERS).astype(np.uint8))
    image.save(tmp_path / "corners.png")
    forms = {"floats": CORNERS, "bytes": np.asarray(image), "16 bits": (65535 * CORNERS).astype(np.uint16)}
    forms |= {"pillow": image, "file": tmp_path / "corners.png"}
    assert_levels(picture(textured(forms[form]), 2), CORNERS)


@pytest.mark.parametrize(
    ("wrap", "expected"),
    [
        ("repeat", (0, 1, 0, 1)),
        ("mirror-repeat", (0, 1, 1, 0)),
        ("clamp-to-edge", (0, 1, 1, 1)),
        (("clamp-to-border", "repeat"), (0, 1, 0.4, 0.4)),
    ],
)
def test_wrap(wrap, expected):
    assert_levels(picture(textured([[0.0, 1.0]], wrap=wrap, scale=2, border=0.4), 4)[3, :, 0], expected)


def test_filters():
    assert_levels(picture(textured([[0.0, 1.0]], filter="linear"), 4)[0, :, 0], (0.25, 0.25, 0.75, 0.75))
    stripes = np.tile([1.0, 0.0, 0.0, 0.0], (64, 16))
    assert_levels(picture(textured(stripes, filter="linear"), 4)[0, :, 0], [0.5] * 4)
    assert_levels(picture(textured(stripes, filter="trilinear"), 4)[0, :, 0], [0.25] * 4)


@pytest.mark.parametrize(
    ("mode", "expected"), [("modulate", 0.08), ("replace", 0.2), ("decal", 0.2), ("add", 0.6), ("blend", 0.52)]
)
def test_modes(mode, expected):
    scene = front_scene()
    scene.add(SQUARE, paint(0.4, texture=wr.Texture([[0.2]], mode=mode, color=1)))
    assert_levels(middle(scene), [expected] * 3)


def test_a_highlight_lies_over_a_dark_texture():
    scene = front_scene()
    scene.add(SQUARE, wr.Material(specular=0.6, texture=[[0.0]]))
    assert_levels(middle(scene), [0.6] * 3)


def test_alpha_blends_or_is_cut_out():
    scene = textured([[(1, 0, 0, 0.2), (1, 0, 0, 0.6)]], scene=front_scene(background=(0, 0, 1)))
    assert_levels(picture(scene, 2)[0], [(0.2, 0, 0.8, 1), (0.6, 0, 0.4, 1)])
    scene.objects[0].material = scene.objects[0].material.replace(alpha_cutoff=0.5)
    assert_levels(picture(scene, 2)[0], [(0, 0, 1, 1), (1, 0, 0, 1)])


def test_a_mesh_without_coordinates_warns_unless_they_are_generated():
    scene = textured(CORNERS)
    scene.objects[0].mesh = wr.Mesh(SQUARE.positions, SQUARE.faces)
    with pytest.warns(wr.RendererWarning, match="no texture coordinates"):
        picture(scene)
    scene.objects[0].material = paint(1, texture=wr.Texture(CORNERS, mapping="object", scale=0.5, offset=(0.5, 0.5)))
    assert picture(scene)[4, 4, :3].argmax() == 0 and picture(scene)[12, 4, :3].argmax() == 2


@pytest.mark.parametrize("transparency", ["exact", "submitted"])
@pytest.mark.parametrize(("rotation", "length"), [((0, 0, 0), 1), ((0, 45, 0), math.sqrt(2)), ((0, 180, 0), 1)])
def test_an_even_volume_dims_by_its_thickness(transparency, rotation, length):
    scene = front_scene(background=1)
    scene.add(
        wr.Volume(np.ones((2, 2, 2)), colors=["transparent", "black"], density=1.5, size=1, slices=8), rotation=rotation
    )
    assert_levels(middle(scene, transparency=transparency), [math.exp(-1.5 * length)] * 3, within=3)


@pytest.mark.parametrize("slices", [32, 1000])
def test_a_faint_volume_looks_the_same_with_any_number_of_slices(slices):
    scene = front_scene(background=1)
    scene.add(wr.Volume(np.ones((1, 1, 1)), colors=["transparent", (0, 0, 0, 0.2)], density=1, slices=slices))
    assert_levels(picture(scene, 2)[0, 0], [math.exp(-0.4)] * 3, within=3)


def test_a_volume_is_indexed_z_y_x_and_hidden_by_solids(tmp_path):
    voxels = np.zeros((2, 2, 2, 4), np.uint8)
    voxels[1, 0, 1], voxels[0, 0, 1], voxels[0, 1, 0] = (255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 255, 255)
    np.save(tmp_path / "voxels.npy", voxels)
    scene = front_scene()
    scene.add(wr.Volume(tmp_path / "voxels.npy", filter="nearest", density=100, slices=8))
    assert_levels(picture(scene, 2), [[(0, 0, 1), (0, 0, 0)], [(0, 0, 0), (1, 0, 0)]])
    scene.add(SQUARE, paint(1))
    assert_levels(picture(scene, 2), [[(1, 1, 1), (1, 1, 1)], [(1, 1, 1), (1, 0, 0)]])


def test_a_bare_volume_with_gaps_is_framed(tmp_path):
    values = np.linspace(-5, 5, 64).reshape(4, 4, 4)
    values[0, 0] = np.nan
    np.save(tmp_path / "field.npy", values)
    assert middle(wr.load(tmp_path / "field.npy"))[0] > 150


@pytest.mark.parametrize(("kind", "shape"), [(wr.Texture, (3,)), (wr.Texture, (1, 9000)), (wr.Volume, (2, 2))])
def test_wrong_arrays(kind, shape):
    with pytest.raises(wr.InputError, match=r"shape|limit"):
        kind(np.zeros(shape))
