"""Meshes that are hard for a BSP tree, each in its own way. The benchmark uses them too."""

import numpy as np

from wgpu_renderer.geometry.mesh import Mesh
from wgpu_renderer.geometry.transforms import rotation


def surface(function, rows, columns):
    """A grid over the unit square, turned so that no axis helps."""
    u, v = np.meshgrid(np.linspace(0, 1, rows + 1), np.linspace(0, 1, columns + 1), indexing="ij")
    points = np.stack(function(u, v), axis=-1).reshape(-1, 3) @ rotation(37, (1, 2, 3))[:3, :3]
    a = (np.arange(rows)[:, None] * (columns + 1) + np.arange(columns)).ravel()
    b = a + columns + 1
    return Mesh(points, np.stack([a, b, b + 1, a, b + 1, a + 1], axis=-1).reshape(-1, 3))


def _round(radius, height, v):
    return radius * np.cos(2 * np.pi * v), height, -radius * np.sin(2 * np.pi * v)


def _side(triangles):
    return round((triangles / 2) ** 0.5)


def sphere(triangles):
    return surface(lambda u, v: _round(np.sin(np.pi * u), np.cos(np.pi * u), v), *[_side(triangles)] * 2)


def geodesic(triangles):
    """Convex, with no ring of edges in one plane to cut along."""
    from trimesh.creation import icosphere

    ball = icosphere(round(np.log(triangles / 20) / np.log(4) + 0.2))
    return Mesh(ball.vertices @ rotation(37, (1, 2, 3))[:3, :3] * (1, 0.8, 0.6), ball.faces)


def cone(triangles):
    return surface(lambda u, v: _round(u, 1 - 2 * u, v), 1, triangles)


def torus(triangles):
    def point(u, v):
        return _round(0.7 + 0.3 * np.sin(2 * np.pi * u), 0.3 * np.cos(2 * np.pi * u), v)

    return surface(point, *[_side(triangles)] * 2)


def terrain(triangles):
    return surface(lambda u, v: (2 * u - 1, 0.2 * np.sin(9 * u) * np.cos(7 * v), 2 * v - 1), *[_side(triangles)] * 2)


def soup(triangles, size=0.1, seed=0):
    """Corners lie up to `size` from a centre along each axis, and centres in a cube of side 2."""
    random = np.random.default_rng(seed)
    corners = random.uniform(-1, 1, (triangles, 1, 3)) + random.uniform(-size, size, (triangles, 3, 3))
    return Mesh(corners.reshape(-1, 3))
