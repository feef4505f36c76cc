"""What each release offered and what users stored with it. The files in each version's folder were made by it."""

import json
import pickle
import runpy
from pathlib import Path

import numpy as np
import pytest

import wgpu_renderer as wr
from wgpu_renderer import gl, testing

HERE = Path(__file__).parent
pytestmark = pytest.mark.parametrize("release", sorted(HERE.glob("[0-9]*")), ids=lambda folder: folder.name)


@pytest.fixture(scope="module")
def today():
    return runpy.run_path(str(HERE / "surface.py"))["surface"]()


def offered(release, part):
    return json.loads((release / "surface.json").read_bytes())[part]


def unpickled(release, name):
    return pickle.loads((release / f"{name}.pickle").read_bytes())


def takes_every_old_call(old, new):
    if old is None or new is None:
        return old == new or old is None
    old_names, by_name = [name for name, _, _ in old], {name: (kind, optional) for name, kind, optional in new}
    in_order = [[name for name, kind, _ in each if kind.startswith("POSITIONAL")] for each in (old, new)]
    return (
        in_order[1][: len(in_order[0])] == in_order[0]
        and all(name in by_name and by_name[name][1] >= optional for name, _, optional in old)
        and all(optional or kind.startswith("VAR") for name, kind, optional in new if name not in old_names)
    )


def test_names_and_arguments_remain(release, today):
    names = offered(release, "names")
    assert sorted(names.keys() - today["names"].keys()) == []
    assert [name for name, old in names.items() if not takes_every_old_call(old, today["names"][name])] == []


def test_the_names_of_gl_glu_and_glut_remain(release, today):
    for library, names in offered(release, "libraries").items():
        assert sorted(set(names.split()) - set(today["libraries"][library].split())) == [], library


def test_flags_and_their_choices_remain(release, today):
    for flag, choices in offered(release, "flags").items():
        assert not today["flags"][flag] or set(choices) <= set(today["flags"][flag]), flag


def test_a_pickled_scene_and_renderer_give_the_pickled_frame(gpu, release):
    scene, frame = unpickled(release, "scene"), unpickled(release, "frame")
    drawn = unpickled(release, "renderer").render(scene)
    assert [node.name for node in scene.walk()][:2] == ["ball", "group"] and frame.size == drawn.size == (64, 48)
    assert (np.abs(drawn.color.astype(int) - frame.color) > 3).any(axis=2).mean() < 0.02
    assert (np.abs(drawn.depth - frame.depth) > 1e-3).mean() < 0.02


def test_a_pickled_tree_gives_its_order(release):
    tree, order = unpickled(release, "tree")
    assert isinstance(tree, wr.BspTree) and tree.order((1, 2, 3)).tolist() == order


def test_a_pickled_constant_keeps_its_name(release):
    assert repr(unpickled(release, "enum")) == "GL_TRIANGLES"


def test_a_stored_picture_still_passes(gpu, release, tmp_path):
    with wr.offscreen(32, 32) as context:
        gl.glClear(gl.GL_COLOR_BUFFER_BIT)
        gl.glColor3f(1, 0.5, 0)
        gl.glRectf(-0.5, -0.5, 0.5, 0.5)
        testing.assert_matches(context.capture(), release / "stored-picture.png", failures=tmp_path)
