import numpy as np
import pytest

import wgpu_renderer as wr
from wgpu_renderer.geometry.edges import find_edges

TETRAHEDRON = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)], [(0, 2, 1), (0, 1, 3), (1, 2, 3), (2, 0, 3)]


def edges_of(positions, faces=None):
    mesh = wr.Mesh(positions, faces)
    return find_edges(mesh.positions, mesh.faces)


def always_drawn(edges, crease_angle, borders):
    adjacency = edges.outline(crease_angle, borders)[1]
    return (adjacency[:, 0] == adjacency[:, 1]).sum()


@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
@pytest.mark.parametrize(("shape", "euler"), [("sphere", 2), ("cube", 2), ("cylinder", 2), ("cone", 2), ("torus", 0)])
def test_closed_shapes_have_no_border_when_no_vertex_is_shared(shape, euler, scale):
    mesh = getattr(wr.shapes, shape)()
    edges = edges_of(mesh.positions[mesh.faces].reshape(-1, 3) * scale)
    assert always_drawn(edges, None, True) == 0
    assert len(edges.positions) - len(edges.ends) + len(edges.ends) * 2 // 3 == euler


def test_corners_that_differ_in_their_last_digits_are_joined():
    mesh, random = wr.shapes.torus(), np.random.default_rng(0)
    corners = mesh.positions[mesh.faces].reshape(-1, 3)
    assert not edges_of(corners * random.uniform(1 - 1e-7, 1 + 1e-7, corners.shape)).border.any()


@pytest.mark.parametrize(("angle", "creases"), [(0, 12), (89, 12), (90, 0)])
def test_a_cubes_creases_however_it_is_wound(angle, creases):
    cube = wr.shapes.cube()
    faces = cube.faces.copy()
    faces[::3] = faces[::3, ::-1]
    assert always_drawn(edges_of(cube.positions, faces), angle, True) == creases


def test_borders_can_be_left_out():
    plane = wr.shapes.plane(steps=3)
    edges = edges_of(plane.positions, plane.faces)
    assert (always_drawn(edges, None, True), always_drawn(edges, 30, False)) == (12, 0)


def test_repeated_collapsed_and_infinite_faces_change_nothing():
    positions, faces = TETRAHEDRON
    positions = [*positions, (np.nan, 0, 0), (np.inf, 0, 0), (0, 0, 0), (0.5, 0, 0), (1e30, 0, 0)]
    edges = edges_of(positions, [*faces, *np.fliplr(faces), (0, 1, 4), (0, 5, 1), (0, 6, 1), (2, 2, 2), (0, 7, 1)])
    assert (len(edges.ends), always_drawn(edges, None, True)) == (6, 0)


def test_a_sliver_that_closes_a_t_junction_leaves_no_line():
    positions, faces = TETRAHEDRON
    edges = edges_of([*positions, (0.5, 0, 0)], [(0, 2, 4), (4, 2, 1), (0, 4, 1), *faces[1:]])
    assert (len(edges.ends), always_drawn(edges, None, True), always_drawn(edges, 30, True)) == (8, 0, 7)


def test_an_edge_of_three_faces_is_always_drawn():
    positions, faces = TETRAHEDRON
    edges = edges_of([*positions, (0, -1, -1)], [*faces, (0, 1, 4)])
    assert (always_drawn(edges, None, False), always_drawn(edges, None, True)) == (1, 3)


@pytest.mark.parametrize(
    "positions", [[], [(1, 1, 1)] * 3, [(0, 0, 0), (1, 0, 0), (2, 0, 0)], [(np.nan, 0, 0), (1, 0, 0), (0, 1, 0)]]
)
def test_nothing_with_an_area(positions):
    assert edges_of(positions).outline(30, True)[0].shape == (0, 2)
