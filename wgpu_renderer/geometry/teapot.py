"""Martin Newell's teapot: 32 bicubic Bézier patches, placed as in GLUT. tools/make_shapes.py makes the data."""

import json
from pathlib import Path

import numpy as np

from .mesh import Mesh
from .splines import Array, bernstein, bernstein_slopes, on_grid
from .transforms import unit


def teapot_grids(steps: int) -> tuple[Array, Array]:
    """Positions and normals, each (32, steps + 1, steps + 1, 3)."""
    patches = np.array(json.loads(Path(__file__).with_suffix(".json").read_bytes()))
    at = np.linspace(0, 1, steps + 1)
    weights, slopes = bernstein(4, at), bernstein_slopes(4, at)
    positions = on_grid(weights, weights, patches)
    normals = unit(np.cross(on_grid(weights, slopes, patches), on_grid(slopes, weights, patches)))
    # The patches of the lid's knob and of the bottom each have a side that shrinks to the axis.
    on_axis = np.abs(positions[..., ::2]).max(axis=(-1, -2)) < 1e-3
    normals[on_axis] = np.sign(positions[on_axis]) * (0, 1, 0)
    return positions, normals


def teapot(steps: int) -> Mesh:
    """The teapot of size 1, with y up. Each patch is cut into `steps` by `steps` squares, and holds a whole texture."""
    positions, normals = teapot_grids(steps)
    at = np.linspace(0, 1, steps + 1)
    texcoords = np.tile(np.stack(np.meshgrid(at, at, indexing="ij"), axis=-1).reshape(-1, 2), (len(positions), 1))
    corners = np.arange(len(texcoords)).reshape(positions.shape[:3])[:, :-1, :-1]
    row = steps + 1
    faces = corners.reshape(-1, 1, 1) + np.array([[row, 0, row + 1], [row + 1, 0, 1]])
    return Mesh(positions.reshape(-1, 3), faces.reshape(-1, 3), normals=normals.reshape(-1, 3), texcoords=texcoords)
