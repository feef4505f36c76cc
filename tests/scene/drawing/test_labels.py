import itertools
import pickle

import numpy as np
import pytest

import wgpu_renderer as wr
from wgpu_renderer.scene.drawing import fonts
from wgpu_renderer.scene.drawing.labels import laid_out
from wgpu_renderer.scene.drawing.overlay import size_of
from wgpu_renderer.scene.placement import Placement

COMPARISONS = {
    "blend-order": 3, "cook-torrance": 7, "lighting-models": 5, "outlines": 4, "shading": 3, "spotlights": 3,
    "teapots": 16, "texture-filters": 4, "z-fighting": 2, "culling": 3, "blinn": 1, "phong": 1,
}  # fmt: skip


def cube_scene(label, **settings):
    """At 200x200 the cube covers the pixels from 75 to 125."""
    scene = wr.Scene(camera=wr.Camera(eye=(0, 0, 9), projection="orthographic", height=8), **settings)
    scene.add("cube", label=label)
    return scene


def boxes(scene, size=(200, 200)):
    """Left, top, right and bottom."""
    placement = Placement(scene, 0.0)
    plates = laid_out(placement, scene.camera.view(placement.bounds, size[0] / size[1]), size)
    return [np.array([p.left, p.top, *np.add((p.left, p.top), size_of(p.image))]) for p in plates]


@pytest.mark.parametrize(
    ("side", "edge", "place"), [("below", 1, 127), ("above", 3, 73), ("left", 2, 73), ("right", 0, 127)]
)
def test_a_label_stands_beside_its_object(side, edge, place):
    (box,) = boxes(cube_scene({"text": "cube", "side": side}))
    assert box[edge] == place and abs(box[1 - edge % 2 :: 2].mean() - 100) <= 0.5


def test_a_position_is_in_the_object_s_space():
    scene = cube_scene({"text": "x", "side": "center", "position": (1, 0, 0)})
    scene.objects[0].rotation, scene.objects[0].scale = (0, 0, 90), 2
    assert boxes(scene)[0].reshape(2, 2).mean(axis=0) == pytest.approx((100, 50), abs=0.5)


def test_what_is_hidden_or_out_of_sight_has_no_label():
    scene = wr.Scene(camera=wr.Camera(eye=(0, 0, 9), far=20))
    for settings in ({"visible": False}, *({"position": at} for at in [(0, 0, 20), (30, 0, 0), (0, 0, -40)])):
        scene.add("cube", label="unseen", **settings)
    assert boxes(scene) == [] and boxes(cube_scene("tiny"), (64, 48)) == []


def assert_apart(found, size):
    assert all((box[:2] >= 0).all() and (box[2:] <= size).all() for box in found)
    assert not any((a[:2] < b[2:]).all() and (b[:2] < a[2:]).all() for a, b in itertools.combinations(found, 2))


def test_labels_of_one_place_make_way():
    scene = cube_scene("first")
    for _ in range(9):
        scene.add("cube", label="another")
    assert len(boxes(scene)) == 5
    assert_apart(boxes(scene), (200, 200))


@pytest.mark.parametrize("size", [(800, 600), (320, 240)])
@pytest.mark.parametrize("name", COMPARISONS)
def test_the_comparison_scenes_show_all_their_labels(name, size):
    found = boxes(wr.load(name), size)
    assert len(found) == COMPARISONS[name]
    assert_apart(found, size)


@pytest.mark.parametrize("samples", [1, 4])
def test_a_label_changes_only_the_colours_under_it(gpu, samples):
    scene = cube_scene({"text": "cube", "side": "center", "size": 30, "color": "yellow"}, samples=samples)
    renderer = wr.Renderer(200, 200)
    plain, labelled = renderer.render(scene.replace(labels=False)), renderer.render(scene)
    rows, columns = np.nonzero((labelled.color != plain.color).any(axis=2))
    assert [columns.min(), rows.min(), columns.max() + 1, rows.max() + 1] == list(boxes(scene)[0])
    assert (labelled.color == (255, 255, 0, 255)).all(axis=2).sum() > 50
    for name in ("depth", "metric_depth", "ids", "normals"):
        assert np.array_equal(getattr(labelled, name), getattr(plain, name))


def test_labels_are_saved_and_pickled(tmp_path):
    scene = cube_scene('a "cube"\nof side 2')
    scene.add(label={"text": "origin", "side": "left", "position": (1, 2, 3), "color": "red", "size": 20})
    scene.save(tmp_path / "a.toml")
    for again in (wr.load(tmp_path / "a.toml"), pickle.loads(pickle.dumps(scene))):
        assert [node.label for node in again.walk()] == [node.label for node in scene.walk()]


@pytest.mark.parametrize(
    ("label", "message"),
    [(3, "label.text: 3 is not text"), ("x" * 201, "up to 200"), ({"text": "a", "side": "belo"}, 'mean "below"')],
)
def test_a_wrong_label_is_named(label, message):
    with pytest.raises(wr.InputError, match=message):
        cube_scene(label)


def test_letters_that_no_font_has_get_a_warning(monkeypatch):
    monkeypatch.setattr(fonts, "_SYSTEM_FONTS", ())
    with pytest.warns(wr.RendererWarning, match=r'is drawn as "ecran \?"'):
        boxes(cube_scene("écran ж"))
