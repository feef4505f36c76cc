"""GLUT's solid and wire shapes, with the vertices and the order of primitives that freeglut 3.4 gives them."""

import functools
import json
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...geometry.assembly import LINE_LOOP, LINE_STRIP, TRIANGLE_STRIP, TRIANGLES
from ...geometry.buffers import Geometry, Vertices
from ...geometry.splines import Array
from ...geometry.teapot import teapot, teapot_grids
from ..base.arguments import Floats, exactly, signed
from ..base.enums import DATA, GL
from ..base.errors import GLUTError
from ..context.context import Context
from ..context.registry import command
from ..vertices.shapes import Shape, check_vertex_count, draw_shape, in_blocks, kept, numbered, ratio, strips, vectors

_SOLID_TEAPOT_STEPS, _WIRE_TEAPOT_STEPS = 7, 9
_FACE_TRIANGLES = {3: [0, 1, 2], 4: [0, 1, 2, 0, 2, 3], 5: [0, 1, 2, 0, 2, 4, 4, 2, 3]}


def _shape(positions: Array, normals: ArrayLike, *blocks: tuple[int, NDArray[np.int64]]) -> Shape:
    normals = np.broadcast_to(normals, positions.shape)
    return Shape(in_blocks(Vertices.of(position=positions.reshape(-1, 3), normal=normals.reshape(-1, 3)), blocks))


def _has_faces(name: str, slices: int, stacks: int, least_slices: int, least_stacks: int) -> bool:
    if signed(slices) < 0 or signed(stacks) < 0:
        raise GLUTError(f"a {name} cannot be cut into {signed(slices)} by {signed(stacks)} parts")
    check_vertex_count(slices * (stacks + 5), f"a {name} of {slices} by {stacks} parts")  # caps included
    return slices >= least_slices and stacks >= least_stacks


def _clockwise(steps: int) -> tuple[Array, Array]:
    angles = np.arange(steps) * (-2 * math.pi / steps)
    return np.cos(angles), np.sin(angles)


def _closed(rings: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.hstack([rings, rings[:, :1]])


def _sphere(solid: bool, slices: int, stacks: int) -> Shape:
    if not _has_faces("sphere", slices, stacks, 1, 2):
        return Shape()
    x, y = _clockwise(slices)
    down = np.linspace(0, math.pi, stacks + 1)[:, None]
    points = vectors(x * np.sin(down), y * np.sin(down), np.cos(down))
    rings = numbered(stacks + 1, slices)
    rings[[0, -1]] = rings[[0, -1], :1]
    if solid:
        return _shape(points, points, (TRIANGLE_STRIP, strips(_closed(rings[1:]), _closed(rings[:-1]))))
    return _shape(points, points, (LINE_STRIP, rings.T), (LINE_LOOP, rings[1:-1]))


def _tube(solid: bool, slices: int, stacks: int, pointed: bool, outward: float, upward: float) -> Shape:
    """A cone or a cylinder of radius and height 1, whose side has the given normals."""
    if not _has_faces("cone" if pointed else "cylinder", slices, stacks, 1, 1):
        return Shape()
    x, y = _clockwise(slices)
    heights = np.linspace(0, 1, stacks + 1)[:, None]
    radii = 1 - heights * pointed
    side = vectors(x * radii, y * radii, heights)
    normals = np.broadcast_to(vectors(x * outward, y * outward, upward), side.shape)
    if not solid:
        rings = numbered(stacks + 1, slices)
        meridians = (LINE_STRIP, rings[[0, -1]].T)
        return _shape(side, normals, meridians, (LINE_LOOP, rings[:-1] if pointed else rings))
    # A cap is a strip between a ring of radius 0 and its rim.
    bottom, top = side[[0, 0]], side[[-1, -1]]
    bottom[0, :, :2] = top[1, :, :2] = 0
    up = np.broadcast_to((0.0, 0.0, 1.0), top.shape)
    rings = _closed(numbered(stacks + 5, slices))
    lower = np.r_[0, 2 : stacks + 2, stacks + 3][: stacks + 2 - pointed]
    block = (TRIANGLE_STRIP, strips(rings[lower], rings[lower + 1]))
    return _shape(np.concatenate([bottom, side, top]), np.concatenate([-up, normals, up]), block)


def _torus(solid: bool, tube: float, ring: float, sides: int, rings: int) -> Shape:
    if not _has_faces("torus", sides, rings, 2, 2):
        return Shape()
    (out, up), (x, y) = _clockwise(sides), _clockwise(rings)
    x, y = x[:, None], -y[:, None]
    normals = vectors(x * out, y * out, up)
    points = vectors(x * ring, y * ring, 0.0) + tube * normals
    loops = numbered(rings, sides)
    if not solid:
        return _shape(points, normals, (LINE_LOOP, loops), (LINE_LOOP, loops.T))
    around = _closed(loops.T)
    return _shape(points, normals, (TRIANGLE_STRIP, strips(around, np.roll(around, -1, axis=0))))


@functools.cache
def _measured() -> dict[str, Array]:
    """For each face, a normal and then its corners."""
    return {name: np.array(faces) for name, faces in json.loads((DATA / "polyhedra.json").read_bytes()).items()}


def _faceted(solid: bool, corners: Array, normals: Array) -> Shape:
    faces = numbered(corners.size // 3 // corners.shape[-2], corners.shape[-2])
    block = (TRIANGLES, faces[:, _FACE_TRIANGLES[faces.shape[1]]]) if solid else (LINE_LOOP, faces)
    return _shape(corners, normals, block)


def _polyhedron(solid: bool, name: str) -> Shape:
    faces = _measured()[name]
    return _faceted(solid, faces[:, 1:], faces[:, :1])


def _aligned(wire: Shape) -> Shape:
    """Each edge is drawn for both of its faces. If the two run the same way, their depths tie, and do not fight."""
    (lines,) = wire.geometries
    _, corners = np.unique(lines.vertices.data[:, :3] + 0, axis=0, return_inverse=True)
    ends = corners.ravel()[lines.indices]
    _, firsts, edges = np.unique(np.sort(ends), axis=0, return_index=True, return_inverse=True)
    against = ends[:, :1] != ends[firsts[edges.ravel()], :1]
    return Shape((Geometry(lines.vertices, np.where(against, lines.indices[:, ::-1], lines.indices)),))


def _draw_faceted(context: Context, solid: bool, shape: Shape, size: float = 1.0) -> None:
    if not solid and shape.geometries and context.values[GL.DEPTH_TEST] and not context.values[GL.LINE_STIPPLE]:
        shape = kept(_aligned, shape)
    draw_shape(context, shape, (size, size, size))


def _sponge(solid: bool, levels: int, offset: Floats) -> Shape:
    if levels < 0:
        return Shape()
    check_vertex_count(12 * 4 ** min(levels, 30), f"a sponge of {levels} levels")
    faces = _measured()["Tetrahedron"]
    tips = -faces[:, 0]  # each is opposite a face
    centres = np.array([offset])
    for level in range(levels):
        centres = (centres[:, None] + tips / 2 ** (level + 1)).reshape(-1, 3)
    return _faceted(solid, centres[:, None, None] + faces[:, 1:] / 2**levels, faces[:, :1])


def _teapot(solid: bool) -> Shape:
    if solid:
        mesh = teapot(_SOLID_TEAPOT_STEPS)
        vertices = Vertices.of(position=mesh.positions, normal=mesh.normals, texcoord0=mesh.texcoords)
        return Shape((Geometry(vertices, mesh.faces[:, [1, 0, 2]]),))  # GLUT's teapot has always been clockwise
    positions, normals = teapot_grids(_WIRE_TEAPOT_STEPS)
    grids = np.arange(positions.size // 3).reshape(positions.shape[:3])
    lines = np.stack([grids.transpose(0, 2, 1), grids])
    return _shape(positions, normals, (LINE_STRIP, lines.reshape(-1, _WIRE_TEAPOT_STEPS + 1)))


def _publish(style: str, solid: bool) -> None:
    def named(name: str, copied: str = "") -> Any:
        return command(f"glut{style}{name}", remembered=True, copied=copied)

    @named("Sphere", "radius")
    def sphere(context: Context, radius: float, slices: int, stacks: int) -> None:
        draw_shape(context, kept(_sphere, solid, slices, stacks), (radius, radius, radius))

    @named("Cone")
    def cone(context: Context, base: float, height: float, slices: int, stacks: int) -> None:
        slant = math.hypot(base, height) or 1.0
        shape = kept(_tube, solid, slices, stacks, True, ratio(height, slant), ratio(base, slant))
        draw_shape(context, shape, (base, base, height))

    @named("Cylinder", "radius height")
    def cylinder(context: Context, radius: float, height: float, slices: int, stacks: int) -> None:
        draw_shape(context, kept(_tube, solid, slices, stacks, False, 1.0, 0.0), (radius, radius, height))

    @named("Torus")
    def torus(context: Context, innerRadius: float, outerRadius: float, sides: int, rings: int) -> None:
        size = math.hypot(innerRadius, outerRadius) or 1.0
        shape = kept(_torus, solid, ratio(innerRadius, size), ratio(outerRadius, size), sides, rings)
        draw_shape(context, shape, (size, size, size))

    @named("Cube", "size")
    def cube(context: Context, size: float) -> None:
        _draw_faceted(context, solid, kept(_polyhedron, solid, "Cube"), size)

    @named("Teapot", "size")
    def pot(context: Context, size: float) -> None:
        draw_shape(context, kept(_teapot, solid), (size, size, size))

    @command(f"glut{style}SierpinskiSponge")
    def sponge(context: Context, num_levels: int, offset: Floats, scale: float) -> None:
        centre = tuple(ratio(each, scale or 1.0) for each in exactly(offset, 3))
        _draw_faceted(context, solid, kept(_sponge, solid, signed(num_levels), centre), scale)

    def polyhedron(name: str) -> None:
        named(name)(lambda context: _draw_faceted(context, solid, kept(_polyhedron, solid, name)))

    for name in ("Tetrahedron", "Octahedron", "Dodecahedron", "Icosahedron", "RhombicDodecahedron"):
        polyhedron(name)


_publish("Solid", True)
_publish("Wire", False)
