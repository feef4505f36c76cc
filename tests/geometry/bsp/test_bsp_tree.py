"""The public tree, judged by casting rays and by adding up areas."""

import io
import os
import pickle
import sys

import numpy as np
import pytest

import bsp_meshes
from wgpu_renderer import BspTree, InputError, LimitError, Mesh, shapes
from wgpu_renderer.geometry.bsp import building as bsp_building
from wgpu_renderer.geometry.bsp.nodes import NO_NODE, Nodes
from wgpu_renderer.geometry.transforms import rotation


def corners_of(mesh):
    return mesh.positions[mesh.faces].astype(np.float64)


def area_vectors(mesh):
    a, b, c = corners_of(mesh).transpose(1, 0, 2)
    return np.cross(b - a, c - a)


def distances_along(corners, origin, direction):
    """To the triangles that a ray passes well inside, in the triangles' order (Möller and Trumbore)."""
    first, second, offset = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0], origin - corners[:, 0]
    p, q = np.cross(direction, second), np.cross(offset, first)
    with np.errstate(all="ignore"):
        u, v, t = np.array([(offset * p).sum(1), q @ direction, (second * q).sum(1)]) / (first * p).sum(1)
        return t[(u > 1e-3) & (v > 1e-3) & (u + v < 1 - 1e-3) & (t > 0)]


def assert_far_to_near(tree, scale=1.0, middle=0.0, slack=1e-4):
    random, corners, pairs = np.random.default_rng(1), (corners_of(tree.mesh) - middle) / scale, 0
    for view in range(8):
        eye, parallel = random.normal(size=3) * (0.3, 3)[view % 4 > 0], view % 2
        order = tree.order((*eye, 0) if parallel else eye * scale + middle)
        assert np.array_equal(np.sort(order), np.arange(len(corners)))
        for target in corners[random.integers(len(corners), size=12)].mean(axis=1):
            origin = target + 10 * eye if parallel else eye
            distances = distances_along(corners[order], origin, (target - origin) / np.linalg.norm(target - origin))
            assert (np.diff(distances) < slack).all()
            pairs += max(len(distances) - 1, 0)
    assert pairs > 10


def test_the_worked_traversal():
    names = np.array([1, 2, 4, 3, 5, 6])
    children = np.array([[1, 2], [NO_NODE, 3], [4, 5], *[[NO_NODE, NO_NODE]] * 3])
    # The eye is at x = 0: in front of 1 and 2, and behind 4.
    planes = np.array([[1, 0, 0, d] for d in (1, 1, -1, 1, 1, 1)], float)
    order = Nodes(planes, children, np.ones(6, np.int64)).order(np.array([0.0, 0, 0, 1]))
    assert names[order].tolist() == [5, 4, 6, 1, 3, 2]


def test_a_chain_far_deeper_than_the_recursion_limit():
    count = 20 * sys.getrecursionlimit()
    planes = np.column_stack([np.ones(count), np.zeros((count, 2)), -np.arange(count)])
    children = np.column_stack([[*range(1, count), NO_NODE], np.full(count, NO_NODE)])
    nodes = Nodes(planes, children, np.ones(count, np.int64))
    assert nodes.depth == count
    assert nodes.order(np.array([99.5, 0, 0, 1])).tolist() == [*range(100), *range(count - 1, 99, -1)]


@pytest.mark.parametrize("name", ["sphere", "geodesic", "cone", "torus", "terrain", "soup"])
def test_pieces_cover_their_sources_and_come_far_to_near(name):
    mesh = bsp_meshes.soup(200, size=0.6) if name == "soup" else getattr(bsp_meshes, name)(1200)
    tree = BspTree(mesh, tries=1)
    assert_far_to_near(tree)
    wholes, parts = area_vectors(mesh), area_vectors(tree.mesh)
    for measure in (lambda areas: areas, np.abs):  # the second would see pieces that overlap or are turned over
        sums = np.zeros_like(wholes)
        np.add.at(sums, tree.sources, measure(parts))
        np.testing.assert_allclose(sums, measure(wholes), atol=2e-6)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(int(os.environ.get("BSP_LATTICES", 6))))
def test_corners_on_a_lattice(seed):
    """Where faces repeat, have no area, and share planes, lines and corners all the time."""
    random = np.random.default_rng(seed)
    turn = rotation(seed % 2 * 50, (1, 2, 3))[:3, :3]  # float32 then makes each coincidence inexact
    mesh = Mesh(random.integers(-1, 2, (120, 3)) @ turn)
    tree = BspTree(mesh, tries=1, seed=seed)
    assert_far_to_near(tree, slack=1e-3)
    assert np.abs(area_vectors(tree.mesh)).sum() == pytest.approx(np.abs(area_vectors(mesh)).sum(), rel=1e-4)


def test_a_large_convex_mesh_is_no_chain():
    tree = BspTree(bsp_meshes.sphere(10_000), tries=1)
    assert tree.depth < 200 and len(tree.sources) < 20_000


@pytest.mark.parametrize(("scale", "middle"), [(1e-30, 0), (1e30, 0), (1, 1000)])
def test_any_scale_and_place(scale, middle):
    tree = BspTree(Mesh(bsp_meshes.soup(100, size=0.6).positions.astype(float) * scale + middle), tries=1)
    assert_far_to_near(tree, scale, middle, slack=0.02 if middle else 1e-4)


def test_a_huge_floor_does_not_blur_what_stands_on_it():
    floor = [[-1e6, 0, 1e6], [1e6, 0, 1e6], [0, 0, -1e6]]
    assert_far_to_near(BspTree(Mesh(np.vstack([floor, bsp_meshes.soup(150, size=0.5).positions]))))


def test_every_attribute_is_interpolated():
    def attributes(positions):
        mixed = positions @ np.random.default_rng(2).normal(size=(3, 9))
        return {"normals": mixed[:, :3], "colors": mixed[:, 3:7], "texcoords": mixed[:, 7:]}

    positions = bsp_meshes.soup(40, size=1).positions
    cut = BspTree(Mesh(positions, **attributes(positions))).mesh
    assert len(cut.positions) > 2 * len(positions)
    for name, values in attributes(cut.positions).items():
        np.testing.assert_allclose(getattr(cut, name), values, atol=1e-5)


def test_a_closed_mesh_stays_closed():
    cut = BspTree(shapes.torus(slices=21, sides=13), tries=1).mesh
    assert len(cut.faces) > 2 * 21 * 13
    faces = np.unique(cut.positions.round(5) + 0.0, axis=0, return_inverse=True)[1][cut.faces]
    edges = np.stack([faces, np.roll(faces, -1, axis=1)], axis=-1).reshape(-1, 2)
    assert sorted(edges.tolist()) == sorted(edges[:, ::-1].tolist())


def test_coplanar_faces_share_a_node_and_keep_their_order():
    flat = bsp_meshes.soup(300, size=0.5).positions * (1, 1, 0)
    tree = BspTree(Mesh(flat))
    assert tree.node_count == 1
    for eye in [(0, 0, 5), (0, 0, -5), (3, 0, 0)]:
        assert tree.sources[tree.order(eye)].tolist() == list(range(300))


def test_faces_that_cannot_show_are_left_out():
    good = [[0, 0, 0], [1, 0, 0], [0, 1, 0]]
    bad = [[[1, 1, 1]] * 3, [[0, 0, 0], [1, 1, 1], [2, 2, 2]], *([*good[:2], [x, 0, 1]] for x in (np.nan, np.inf))]
    assert BspTree(Mesh(np.vstack([*bad, good]))).sources.tolist() == [4]
    for nothing in (Mesh(np.vstack(bad)), Mesh([])):
        tree = BspTree(nothing)
        assert (tree.node_count, tree.depth, tree.order((1, 2, 3)).tolist()) == (0, 0, [])


def test_lines_and_points():
    positions = bsp_meshes.soup(100, size=1).positions
    lines = Mesh(positions, np.arange(300).reshape(-1, 2))
    tree = BspTree(lines)
    spans = np.zeros((150, 1, 3))
    np.add.at(spans, tree.sources, np.diff(corners_of(tree.mesh), axis=1))
    np.testing.assert_allclose(spans, np.diff(corners_of(lines), axis=1), atol=1e-5)

    row = BspTree(Mesh(np.arange(50)[:, None] * [1, 2, 3], np.arange(50)[:, None]))
    assert row.sources[row.order((-1, -2, -3))].tolist() == list(range(49, -1, -1))


def test_tries_are_seeded_and_more_cut_less():
    mesh = bsp_meshes.soup(60, size=1)
    assert np.array_equal(BspTree(mesh, seed=5).mesh.positions, BspTree(mesh, seed=5).mesh.positions)
    once, often = ([len(BspTree(mesh, tries=n, seed=seed).sources) for seed in range(3)] for n in (1, 8))
    assert len(set(once)) > 1 and sum(often) < sum(once)


def test_it_pickles():
    tree = BspTree(bsp_meshes.soup(20, size=1))
    assert np.array_equal(pickle.loads(pickle.dumps(tree)).order((1, 2, 3)), tree.order((1, 2, 3)))


def test_limits(monkeypatch):
    monkeypatch.setattr(bsp_building, "BSP_SCRATCH_POLYGONS", 0)
    with pytest.raises(LimitError, match="limit of 12,500 polygons"):
        BspTree(bsp_meshes.soup(500, size=5))
    with pytest.raises(LimitError, match="limit is 500,000"):
        BspTree(Mesh(np.eye(3), np.tile([0, 1, 2], (500_001, 1))))


@pytest.mark.parametrize("eye", [(1, 2), (0, 0, 0, 0), (np.nan, 0, 0), "here", None, [[1, 2, 3]]])
def test_a_wrong_eye(eye):
    with pytest.raises(InputError, match=r"^eye: "):
        BspTree(Mesh(np.eye(3))).order(eye)


@pytest.mark.parametrize("wrong", [{"tries": 0}, {"tries": 1.5}, {"seed": -1}, {"mesh": "teapot"}])
def test_a_wrong_argument(wrong):
    with pytest.raises(InputError, match=f"^{next(iter(wrong))}: "):
        BspTree(**{"mesh": Mesh(np.eye(3)), **wrong})


@pytest.mark.parametrize(("terminal", "delay", "shown"), [(True, 0, True), (False, 0, False), (True, 3600, False)])
def test_progress_shows_only_when_slow_and_on_a_terminal(monkeypatch, terminal, delay, shown):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(bsp_building, "_SECONDS_BEFORE_PROGRESS", delay)
    BspTree(bsp_meshes.soup(20))
    assert ("Building a BSP tree" in stream.getvalue()) == shown
