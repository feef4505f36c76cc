"""The draws that each method makes. Nothing here needs an adapter."""

import numpy as np
import pytest

from wgpu_renderer import LimitError, shapes
from wgpu_renderer.geometry import transforms
from wgpu_renderer.geometry.buffers import Geometry, Vertices
from wgpu_renderer.geometry.mesh import geometry_of
from wgpu_renderer.geometry.records import make_records
from wgpu_renderer.gpu.commands import Draw
from wgpu_renderer.scene.drawing import ordering_methods
from wgpu_renderer.scene.drawing.ordering import Item, Orderer
from wgpu_renderer.state.draw_state import DrawState
from wgpu_renderer.state.fragment import NO_DEPTH, OVER, Depth

CUBE, BALL = geometry_of(shapes.cube()), geometry_of(shapes.sphere(slices=8, stacks=5))
PROJECTION = transforms.perspective(40, 1, 1, 50)


def item(geometry, *places, translucent=False, moving=False, depth=None):
    models = np.array([transforms.translation(place) for place in places])
    state = DrawState((0, 0, 800, 800), depth=depth or Depth(), blend=OVER if translucent else None)
    return Item(Draw(state, geometry, make_records(models.transpose(0, 2, 1))), models, translucent, moving)


def ordered(items, transparency="exact", visibility="depth", orderer=None, eye=(3, 4, 9)):
    view = transforms.look_at(eye, (0, 0, 0), (0, 1, 0))
    return (orderer or Orderer()).order(items, view, PROJECTION, transparency, visibility)


@pytest.fixture
def builds(monkeypatch):
    calls, build = [], ordering_methods.build
    monkeypatch.setattr(ordering_methods, "build", lambda *a, **k: calls.append(a) or build(*a, **k))
    return calls


@pytest.mark.parametrize("method", ["exact", "weighted"])
def test_gathering_only_moves_glass_last(method):
    glass, solid = item(BALL, (0, 0, 0), translucent=True), item(CUBE, (1, 0, 0))
    first, second = ordered([glass, solid], method)
    assert first is solid.draw
    assert second.geometry is BALL and second.state.gather == method and not second.state.depth.write


def test_submitted_changes_nothing():
    items = [item(BALL, (0, 0, 0), translucent=True), item(CUBE, (1, 0, 0))]
    assert all(draw is given.draw for draw, given in zip(ordered(items, "submitted"), items, strict=True))


@pytest.mark.parametrize(("transparency", "visibility"), [("bsp", "bsp"), ("sorted", "painter")])
def test_methods_of_one_kind_test_no_depth(transparency, visibility):
    items = [item(BALL, (0, 0, 0), translucent=True), item(CUBE, (1, 0, 0))]
    assert {draw.state.depth.compare for draw in ordered(items, transparency, visibility)} == {"always"}


@pytest.mark.parametrize("visibility", ["painter", "bsp", "z-fill"])
def test_many_objects_of_one_state_are_one_draw(visibility):
    places = np.random.default_rng(0).uniform(-3, 3, (20, 3))
    (draw,) = ordered([item(CUBE, *places[:10]), *(item(BALL, place) for place in places[10:])], "exact", visibility)
    assert draw.state.depth == Depth("always", True) and len(draw.records) == 20
    assert np.unique(draw.geometry.vertices.get("record")).tolist() == list(range(20))


@pytest.mark.parametrize(("apart", "interleaved"), [(4, False), (1, True)])
def test_states_alternate_only_where_objects_overlap(apart, interleaved):
    left, right = (item(BALL, (side * apart / 2, 0, 0)) for side in (-1, 1))
    right = right._replace(draw=right.draw._replace(state=right.draw.state._replace(shading="phong")))
    assert (len(ordered([left, right], "exact", "painter", eye=(0, 0, 9))) > 2) == interleaved


def test_z_fill_tests_what_moves_and_builds_once(builds):
    orderer = Orderer()
    for step in range(3):
        mover = item(BALL, (step, 0, 0), moving=True)
        room, moved = ordered([mover, item(CUBE, (0, 0, 0), (1, 1, 1))], "exact", "z-fill", orderer, (step, 4, 9))
        assert room.state.depth == Depth("always", True) and moved is mover.draw
    assert len(builds) == 1


def test_a_tree_is_built_again_only_when_objects_move_apart(builds):
    orderer, still = Orderer(), item(CUBE, (0, 0, 0), (1, 1, 1))
    turn = transforms.rotation(130, (0, 1, 0))
    (turned,) = [
        ordered([each], "exact", "bsp", orderer) for each in (still, still._replace(model=turn @ still.model))
    ][1]
    (from_behind,) = ordered([still], "exact", "bsp", orderer, eye=turn[:3, :3].T @ (3, 4, 9))
    assert len(builds) == 1 and np.array_equal(turned.geometry.indices, from_behind.geometry.indices)
    ordered([item(CUBE, (0, 0, 0), (1, 1, 2))], "exact", "bsp", orderer)
    assert len(builds) == 2


def test_backdrops_stay_first_and_overlays_and_silhouettes_last():
    backdrop, overlay = item(CUBE, (0, 0, 0), depth=Depth(write=False)), item(BALL, (0, 0, 0), depth=NO_DEPTH)
    outline = item(Geometry(CUBE.vertices, [[0, 1]], adjacency=np.array([[2, 3]], np.uint32)), (0, 0, 0))
    first, _, second, third = ordered([backdrop, outline, overlay, item(CUBE, (0, 0, 0))], "exact", "bsp")
    assert first is backdrop.draw and second is outline.draw and third is overlay.draw


def test_cuts_are_no_boundary_edges():
    square = Vertices.of(position=[[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]])
    sheets = item(Geometry(square, [[0, 1, 3], [1, 2, 3]], np.array([0b101, 0b011], np.uint8)), *[(0, 0, 0)] * 4)
    sheets = sheets._replace(model=np.array([transforms.rotation(40 * n, (1, n, 0)) for n in range(4)]))
    (draw,) = ordered([sheets], "exact", "bsp")
    corners = draw.geometry.vertices.get("position")[draw.geometry.indices]
    lengths = np.linalg.norm(np.roll(corners, -1, axis=1) - corners, axis=2)
    assert len(corners) > 8
    assert (lengths * (draw.geometry.flags[:, None] >> np.arange(3) & 1)).sum() == pytest.approx(4 * 8)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("visibility", ["painter", "bsp"])
@pytest.mark.parametrize("number", [0.0, np.nan, np.inf, 1e300])
def test_a_broken_matrix_leaves_the_other_objects(visibility, number):
    orderer, broken = Orderer(), item(BALL, (0, 0, 0))._replace(model=np.full((1, 4, 4), number))
    for x in (0, 1):
        (draw,) = ordered([broken, item(CUBE, (x, 0, 0))], "exact", visibility, orderer)
        assert (draw.geometry.vertices.get("record")[draw.geometry.indices[:, 0]] == 1).sum() == 12
    assert len(ordered([broken], "exact", visibility)) <= 1
    assert ordered([], "bsp", visibility) == []


@pytest.mark.parametrize("visibility", ["painter", "bsp"])
def test_too_many_instances_are_refused_before_they_are_written_out(visibility):
    dense = geometry_of(shapes.sphere(slices=200, stacks=100))
    with pytest.raises(LimitError, match="the limit is"):
        ordered([item(dense, *[(0, 0, 0)] * 1000)], "exact", visibility)
