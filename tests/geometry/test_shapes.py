import math
import pickle

import numpy as np
import pytest

import wgpu_renderer as wr
from wgpu_renderer.geometry.solids import hides_its_back

shapes = wr.shapes


def volume_of(mesh):
    return np.linalg.det(mesh.positions[mesh.faces].astype(float)).sum() / 6


@pytest.mark.parametrize(
    ("mesh", "volume", "reach"),
    [
        (shapes.sphere(2), 32 / 3 * math.pi, (2, 2, 2)),
        (shapes.torus(2, 0.5), math.pi**2, (2.5, 0.5, 2.5)),
        (shapes.cube((1, 2, 3), steps=3), 6, (0.5, 1, 1.5)),
        (shapes.cone(2, 3), 4 * math.pi, (2, 1.5, 2)),
        (shapes.cylinder(2, 3, stacks=2), 12 * math.pi, (2, 1.5, 2)),
        (shapes.plane((2, 4)), 0, (1, 0, 2)),
    ],
    ids=repr,
)
def test_size_winding_and_normals(mesh, volume, reach):
    assert volume_of(mesh) == pytest.approx(volume, rel=0.01)
    np.testing.assert_allclose(mesh.bounds, [np.negative(reach), reach], atol=1e-6)
    a, b, c = mesh.positions[mesh.faces.T]
    faces = np.cross(b - a, c - a)
    faces /= np.linalg.norm(faces, axis=1, keepdims=True)
    assert (mesh.normals[mesh.faces.T] * faces).sum(axis=2).min() > 0.98
    assert mesh.texcoords.min() == 0 and mesh.texcoords.max() == 1


def test_equal_calls_share_a_mesh_that_pickles_as_its_call():
    mesh = shapes.teapot(2, steps=3)
    assert shapes.teapot(steps=3, size=2.0) is mesh is pickle.loads(pickle.dumps(mesh))
    assert len(pickle.dumps(mesh)) < 500
    np.testing.assert_allclose(mesh.bounds, 2 * shapes.teapot(steps=3).bounds)


@pytest.mark.parametrize("settings", [{"radius": 0}, {"radius": math.nan}, {"slices": 4.5}, {"stacks": 10**12}])
def test_wrong_settings(settings):
    with pytest.raises(wr.InputError):
        shapes.sphere(**settings)


def test_only_meshes_that_surely_hide_their_backs_are_solids():
    ball = shapes.sphere()
    soup = ball.positions[ball.faces].reshape(-1, 3)
    assert all(map(hides_its_back, (ball, shapes.cube(), shapes.cone(), shapes.cylinder(), wr.Mesh(soup + 7))))
    others = {
        "open": shapes.cylinder(caps=False),
        "flat": shapes.plane(),
        "one face short": wr.Mesh(soup[3:]),
        "one face twice": wr.Mesh(np.vstack([soup, soup[:3]])),
        "inside out": wr.Mesh(soup[::-1]),
        "with a small part inside out": wr.Mesh(np.vstack([soup, 0.1 * soup[::-1] + 1])),
    }
    assert [name for name, mesh in others.items() if hides_its_back(mesh)] == []
