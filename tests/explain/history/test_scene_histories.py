"""Histories of scenes."""

import numpy as np
import pytest

import wgpu_renderer as wr
from histories import check

pytestmark = pytest.mark.usefixtures("gpu")

SIZE = 120, 90


def square(z, color, **fields):
    mesh = wr.Mesh([(-1, -1, z), (1, -1, z), (1, 1, z), (-1, 1, z)], [(0, 1, 2), (0, 2, 3)])
    return wr.Node(mesh, wr.Material(diffuse=color, lit=False), **fields)


def scene_of(*nodes, **fields):
    camera = wr.Camera(eye=(0, 0, 4), target=(0, 0, 0), near=1, far=9)
    return wr.Scene(objects=list(nodes), camera=camera, background=(0, 0, 0), **fields)


@pytest.mark.parametrize(
    ("name", "look"),
    [
        ("lit-sphere", {"shading": "gouraud", "samples": 4}),
        ("shadows", {"samples": 1}),
        ("toon", {}),
        ("outlines", {"samples": 1}),
        ("crossing-glass", {"transparency": "bsp", "shading": "gouraud", "samples": 1}),
        ("nested-glass", {"transparency": "weighted", "shading": "flat", "samples": 1}),
        ("nested-glass", {"transparency": "exact"}),
        ("volume", {}),
    ],
)
def test_bundled_scenes_add_up(name, look):
    scene = wr.load(name)
    frame = wr.Renderer(*SIZE).render(scene, **look)
    rows, columns = np.nonzero((frame.color != frame.color[0, 0]).any(axis=2))
    for at in np.random.default_rng(1).integers(len(rows), size=3):
        x, y = columns[at], rows[at]
        history = wr.pixel_history(scene, x, y, size=SIZE, **look)
        check(history, frame.color[y, x])
        if (hit := frame.pick(x, y)) and history.samples == 1:
            named = {(frame.nodes[each["node"]], each["index"]) for each in history.fragments}
            assert (hit.node, hit.face) in named


@pytest.mark.parametrize("method", ["exact", "sorted", "bsp"])
def test_layers_come_from_the_back_with_their_places_in_the_scene(method):
    glass = [square(0.5, (1, 0, 0, 0.5), name="red"), square(-0.5, (0, 0, 1, 0.5)), square(-2, (1, 1, 1, 0.5))]
    scene = scene_of(wr.Node(objects=glass), square(-1, (0, 1, 0)), transparency=method)
    fragments = wr.pixel_history(scene, 65, 50, size=SIZE).fragments
    assert [(each["source"], each["outcome"]) for each in fragments] == [
        ("objects[1]", "drawn"),
        ("objects[0].objects[2]", "depth"),
        ("objects[0].objects[1]", "drawn"),
        ('objects[0].objects[0] "red"', "drawn"),
    ]
    assert fragments[2]["color_after"] == pytest.approx((0, 0.5, 0.5, 1), abs=0.004)
    assert fragments[3]["color_after"] == pytest.approx((0.5, 0.25, 0.25, 1), abs=0.004)
    assert [each.get("layer") for each in fragments[2:]] == ([0, 1] if method == "exact" else [None, None])


def test_depths_are_compared_as_the_buffer_holds_them():
    scene = scene_of(square(0, (1, 0, 0)), square(2e-5, (0, 1, 0)), depth_bits=16, transparency="submitted")
    first, second = wr.pixel_history(scene, 65, 50, size=SIZE).fragments
    assert second["depth"] < first["depth"] and second["outcome"] == "depth"
    assert second["tests"][0]["value"] == second["tests"][0]["against"] == pytest.approx(55295 / 65535, abs=1e-7)


def test_instances_and_merged_meshes_keep_their_names():
    instances = [square(0, (1, 1, 1), position=(3 * (number - 300), 0, 0)) for number in range(400)]
    merged = [square(0.01 * (number + 1), (1, 0, 0), position=(9 * (number != 7), 0, 0)) for number in range(40)]
    fragments = wr.pixel_history(scene_of(*instances, *merged), 65, 50, size=SIZE).fragments
    assert sorted(each["source"] for each in fragments) == ["objects[300]", "objects[407]"]


def test_a_light_keeps_its_number_when_an_earlier_one_is_off():
    scene = wr.load("lit-sphere")
    scene.lights.insert(0, wr.Light(on=False))
    drawn = next(each for each in wr.pixel_history(scene, 60, 45, size=SIZE).fragments if each["outcome"] == "drawn")
    assert [light["index"] for light in drawn["lights"]] == [1]


def test_a_transparent_background_gives_the_colour_of_the_picture():
    scene = scene_of(square(0, (1, 0.5, 0, 0.5)))
    scene.background = (0, 0, 0, 0)
    history = wr.pixel_history(scene, 65, 50, size=SIZE)
    assert history.color == pytest.approx(wr.Renderer(*SIZE).render(scene).color[50, 65] / 255, abs=1e-6)
    assert "multiplied by its alpha" in history.notes[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((120, 0), "120,0 is outside the picture of 120x90"), ((0, -1), "outside"), ((1.5, 2), "whole numbers")],
)
def test_a_bad_pixel_is_refused(arguments, message):
    with pytest.raises(wr.InputError, match=message):
        wr.pixel_history(scene_of(), *arguments, size=SIZE)


def test_a_face_of_a_file_has_the_number_that_pick_gives(tmp_path):
    (tmp_path / "strip.mtl").write_text("newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n")
    lines = ["mtllib strip.mtl"]
    for x, name in zip((-1, 0, 1), ("red", "blue", "red")):  # the red faces become one part
        lines += [f"v {x - 0.4} -1 0", f"v {x + 0.4} -1 0", f"v {x} 1 0", f"usemtl {name}", "f -3 -2 -1"]
    (tmp_path / "strip.obj").write_text("\n".join(lines) + "\n")
    scene = scene_of(wr.Node(wr.MeshFile(tmp_path / "strip.obj")))
    frame = wr.Renderer(*SIZE).render(scene)
    for face, x in enumerate((-1, 0, 1)):
        column = round(SIZE[0] / 2 + x * frame.camera.intrinsics()[0, 0] / 4)
        (fragment,) = wr.pixel_history(scene, column, 45, size=SIZE).fragments
        assert fragment["index"] == frame.pick(column, 45).face == face
