import numpy as np
import pytest
import trimesh

from wgpu_renderer.errors import InputError
from wgpu_renderer.geometry.mesh import Mesh
from wgpu_renderer.geometry.normals import with_normals
from wgpu_renderer.geometry.transforms import unit


def soup(shape, scale=1.0):
    return Mesh(shape.triangles.reshape(-1, 3) * scale)


@pytest.mark.parametrize("scale", [1e-25, 1, 1e25])
def test_unshared_triangles_of_a_sphere_are_welded_and_smooth(scale):
    sphere = trimesh.creation.icosphere(3)
    mesh = with_normals(soup(sphere, scale))
    assert len(mesh.positions) == len(sphere.vertices)
    assert np.allclose(mesh.normals, unit(mesh.positions), atol=0.01)
    assert np.allclose(mesh.positions[mesh.faces] / scale, sphere.triangles, atol=1e-6)


def test_a_cube_is_sharp_below_its_angle_and_round_from_it():
    cube = trimesh.creation.box()
    sharp, rounded = with_normals(soup(cube), 89), with_normals(soup(cube), 90)
    assert len(sharp.positions) == 24
    assert np.allclose(sharp.normals[sharp.faces], cube.face_normals[:, None])
    assert np.allclose(rounded.normals, unit(rounded.positions), atol=1e-6)


def test_a_cylinder_has_a_smooth_side_and_flat_caps():
    cylinder = trimesh.creation.cylinder(1, 2, sections=16)
    mesh = with_normals(soup(cylinder))
    is_cap = np.abs(cylinder.face_normals[:, 2, None, None]) > 0.5
    expected = np.where(is_cap, cylinder.face_normals[:, None], cylinder.triangles * (1, 1, 0))
    assert np.allclose(mesh.normals[mesh.faces], expected, atol=1e-5)


def test_seams_keep_their_attributes_and_are_smoothed():
    plain = soup(trimesh.creation.icosphere(2))
    texcoords = np.random.default_rng(1).random((len(plain.positions), 2), np.float32)
    mesh = with_normals(Mesh(plain.positions, texcoords=texcoords))
    assert np.array_equal(mesh.texcoords[mesh.faces.ravel()], texcoords)
    assert np.allclose(mesh.normals, unit(mesh.positions), atol=0.02)


def test_a_surface_stored_once_for_each_side_keeps_both_sides():
    sphere = trimesh.creation.icosphere(2)
    mesh = with_normals(Mesh(sphere.vertices, np.vstack([sphere.faces, sphere.faces[:, ::-1]])))
    outwards = np.einsum("ij,ij->i", mesh.normals, mesh.positions)[mesh.faces]
    assert (outwards[: len(sphere.faces)] > 0.999).all() and (outwards[len(sphere.faces) :] < -0.999).all()


def test_broken_triangles_spoil_no_others():
    positions = [(0, 0, 0), (0, 1, 0), (0, 0, 1), (np.nan, 0, 0), (np.inf, 0, 0)]
    mesh = with_normals(Mesh(positions, [(0, 1, 2), (1, 0, 3), (2, 1, 4), (0, 2, 2)]))
    assert np.allclose(mesh.normals[mesh.faces[0]], (1, 0, 0))
    assert np.allclose(np.linalg.norm(mesh.normals, axis=1), 1)


def test_the_angle_is_checked():
    with pytest.raises(InputError, match="crease_angle"):
        with_normals(Mesh(np.eye(3)), float("nan"))
