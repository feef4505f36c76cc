"""The vertices of spheres, cylinders and disks (GLU 1.3, section 6.4), in the order of Mesa's GLU.

A shape is a list of blocks over a grid, whose i goes round the z axis and whose j goes along or away from it. A flat
normal is that of the middle of a facet, half a step from a vertex.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...geometry.assembly import LINE_STRIP, POINTS, QUAD_STRIP, TRIANGLE_FAN
from ...geometry.buffers import Vertices
from ...geometry.splines import Array
from ..base.enums import GLU
from ..recording import stream
from ..vertices.shapes import Shape, in_blocks, numbered, strips, vectors


class Style(NamedTuple):
    draw: int = GLU.FILL
    normals: int = GLU.SMOOTH
    inside: bool = False
    textured: bool = False


# A primitive mode, and (blocks, vertices, 4): each vertex's i and j, then its normal's. NaN keeps the last normal.
Block = tuple[int, Array]
Surface = Callable[[Array, Array], Array]


def _grid(i: Any, j: Any, back_i: float = 0.0, back_j: float = 0.0) -> Array:
    """A row for each j, with the normals taken so far behind."""
    i, j = np.asarray(i, float)[None], np.asarray(j, float)[:, None]
    return vectors(i, j, i - back_i, j - back_j)


def _across(grid: Array) -> Array:
    return grid.transpose(1, 0, 2)


def _fan(centre: Array, rim: Array) -> Block:
    return TRIANGLE_FAN, np.concatenate([centre, rim], axis=1)


def _shape(style: Style, blocks: list[Block], position: Surface, normal: Surface, texcoord: Surface) -> Shape:
    places = np.concatenate([rows.reshape(-1, 4) for _, rows in blocks])
    given = np.flatnonzero(~np.isnan(places[:, 2]))
    places[:, 2:] = places[given[np.maximum(given.searchsorted(np.arange(len(places)), "right") - 1, 0)], 2:]
    # Neighbouring strips share their vertices, which halves the work of lighting them.
    keys = (places * 2 + 1).astype(np.int64) @ (1, 1 << 20, 1 << 10, 1 << 41)  # i is at most 239
    _, firsts, numbers = np.unique(keys, return_index=True, return_inverse=True)
    i, j, normal_i, normal_j = places[firsts].T
    vertices = Vertices.of(
        position=position(i, j),
        normal=None if style.normals == GLU.NONE else normal(normal_i, normal_j),
        texcoord0=texcoord(i, j) if style.textured else None,
    )
    starts = np.cumsum([0] + [rows.size // 4 for _, rows in blocks])
    rows = [(mode, numbers[start + numbered(*rows.shape[:2])]) for (mode, rows), start in zip(blocks, starts)]
    last = Vertices(vertices.data[numbers[-1:]], vertices.layout)
    left = (stream.pack(stream.TAGS[name], *last.homogeneous(name)[0]) for name, _ in last.layout[1:])
    return Shape(in_blocks(vertices, rows), b"".join(left))


def _turn(i: Array, slices: int) -> tuple[Array, Array]:
    angle = i % slices * (2 * math.pi / slices)
    return np.sin(angle), np.cos(angle)


def cylinder(style: Style, base: float, top: float, outward: float, upward: float, slices: int, stacks: int) -> Shape:
    """Of height 1. `outward` and `upward` make up its normals."""
    half = 0.5 * (style.normals == GLU.FLAT)
    around, along = np.arange(slices + 1), np.arange(stacks + 1)
    level = stacks + 1  # a j for normals alone: those of the lines along the side have no z
    rings = _grid(around, along, half)
    if style.draw == GLU.FILL:
        low, high = rings[:-1], rings[1:]
        blocks = [(QUAD_STRIP, strips(high, low) if style.inside else strips(low, high))]
    elif style.draw == GLU.POINT:
        blocks = [(POINTS, _across(_grid(around[:-1], along)))]
    else:
        lines = _across(_grid(around[:-1], along))
        lines[..., 3] = level
        inner = rings[1:-1] if style.draw == GLU.LINE else rings[:0]
        blocks = [(LINE_STRIP, inner), (LINE_STRIP, rings[[0, -1]]), (LINE_STRIP, lines)]

    def position(i: Array, j: Array) -> Array:
        (x, y), radius = _turn(i, slices), base + (top - base) * j / stacks
        return vectors(x * radius, y * radius, j / stacks)

    def normal(i: Array, j: Array) -> Array:
        (x, y), length = _turn(i, slices), -outward if style.inside else outward
        return vectors(x * length, y * length, np.where(j == level, 0.0, upward))

    return _shape(style, blocks, position, normal, lambda i, j: vectors(1 - i / slices, j / stacks))


def disk(style: Style, hole: float, slices: int, loops: int, start: float, sweep: float) -> Shape:
    """Of radius 1. Here j counts from the rim inward."""
    around, inward = np.arange(slices + 1), np.arange(loops + 1)
    rings = _grid(around, inward)
    spokes = _across(rings)[: slices + (sweep != 360)]
    if style.draw == GLU.FILL:
        blocks = []
        if hole == 0:
            blocks.append(_fan(rings[-1:, :1], rings[-2:-1, :: 1 if style.inside else -1]))
            rings = rings[:-1]
        outer, inner = rings[:-1], rings[1:]
        blocks.append((QUAD_STRIP, strips(inner, outer) if style.inside else strips(outer, inner)))
    elif style.draw == GLU.POINT:
        blocks = [(POINTS, spokes)]
    elif style.draw == GLU.LINE:
        blocks = [(LINE_STRIP, rings[:1])] if hole == 1 else [(LINE_STRIP, rings), (LINE_STRIP, spokes)]
    else:
        sides = spokes[[0, -1]] if sweep < 360 else spokes[:0]
        blocks = [(LINE_STRIP, sides), (LINE_STRIP, rings[[0] if hole == 1 else [0, -1]])]

    def position(i: Array, j: Array) -> Array:
        angle = np.radians(start + sweep * (i % slices if sweep == 360 else i) / slices)
        radius = 1 - (1 - hole) * j / loops
        return vectors(np.sin(angle) * radius, np.cos(angle) * radius, 0.0)

    def normal(i: Array, j: Array) -> Array:
        return vectors(0.0, np.zeros_like(i), -1.0 if style.inside else 1.0)

    return _shape(style, blocks, position, normal, lambda i, j: position(i, j)[:, :2] / 2 + 0.5)


def sphere(style: Style, slices: int, stacks: int) -> Shape:
    """Of radius 1. Here j counts down from the pole at z = 1."""
    half = 0.5 * (style.normals == GLU.FLAT)
    around, down = np.arange(slices + 1), np.arange(stacks + 1)
    if style.draw == GLU.FILL:
        blocks = _filled_sphere(style, slices, stacks, half)
    elif style.draw == GLU.POINT:
        blocks = [(POINTS, _grid(around[:-1], down))]
    else:
        meridians = _across(_grid(around[:-1], down, 0, half))
        blocks = [(LINE_STRIP, _grid(around, down[1:-1], half)), (LINE_STRIP, meridians)]

    def position(i: Array, j: Array) -> Array:
        (x, y), angle = _turn(i, slices), j * (math.pi / stacks)
        radius = np.where(j == stacks, 0.0, np.sin(angle))
        return vectors(x * radius, y * radius, np.cos(angle))

    def normal(i: Array, j: Array) -> Array:
        return -position(i, j) if style.inside else position(i, j)

    return _shape(style, blocks, position, normal, lambda i, j: vectors(1 - i / slices, 1 - j / stacks))


def _filled_sphere(style: Style, slices: int, stacks: int, half: float) -> list[Block]:
    """With a texture, the poles are strips too, since each of their facets needs its own s."""
    around = np.arange(slices + 1)

    def cap(pole: int, ring: int, backward: bool) -> Block:
        rim = _grid(around[::-1] if backward else around, [ring], -half if backward else half, (ring - pole) * half)
        if half and backward:
            rim[0, 0, 2] = math.nan
        return _fan(_grid([0], [pole], math.nan if half else 0.0), rim)

    tops = np.arange(stacks) if style.textured else np.arange(1, stacks - 1)
    upper, lower = _grid(around, tops, half, -half), _grid(around, tops + 1, half, half)
    first, second = (upper, lower) if style.inside else (lower, upper)
    if half:
        first[..., 2] = math.nan
    bands = (QUAD_STRIP, strips(first, second))
    return [bands] if style.textured else [cap(0, 1, not style.inside), cap(stacks, stacks - 1, style.inside), bands]
