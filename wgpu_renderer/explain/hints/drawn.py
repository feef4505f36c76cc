"""What can be measured of one draw from its vertices. Everything is worked out when it is first asked for."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...geometry import records as fields
from ...gpu.commands import Draw
from ...state import lighting as terms
from ..tracing import Call

Array = NDArray[Any]

_MOST_CORNERS = 1_500_000  # a larger draw is not measured
_MATERIAL = {terms.AMBIENT: 0, terms.DIFFUSE: 4, terms.SPECULAR: 8, terms.EMISSION: 12}


class Drawn:
    """Arrays have a row for each vertex of each copy, or for each primitive of each copy."""

    def __init__(self, draw: Draw, call: Call, given: frozenset[int]) -> None:
        self.draw = draw._replace(state=draw.state._replace(counter=None)) if draw.state.counter else draw
        self.state, self.call, self.place = self.draw.state, call, call.place
        self.given = given  # the tags of the attributes that the program set for this very draw
        self.is_pixels = any(unit.role != "color" for unit in draw.state.units)  # a bitmap or a pixel rectangle
        self.is_block = draw.geometry.is_transient  # from glBegin, and so with every attribute, set or not
        self.has_shaders = draw.state.shaders is not None
        polygons = draw.state.polygons
        self.is_triangles = draw.geometry.topology == "triangles" and not self.is_pixels
        self.is_filled = self.is_triangles and polygons.front_mode == polygons.back_mode == "fill"
        self.primitive_count = len(draw.geometry.indices[draw.rows]) * draw.copies
        is_small = 0 < self.primitive_count * draw.geometry.indices.shape[1] <= _MOST_CORNERS
        self.is_measured = is_small and not (self.has_shaders or self.is_pixels)

    def changed(self, **state: Any) -> Draw:
        return self.draw._replace(state=self.state._replace(**state))

    def has(self, attribute: str) -> bool:
        """Whether an array, a shape or a display list gave each vertex this attribute."""
        return not self.is_block and self.draw.geometry.vertices.get(attribute) is not None

    @cached_property
    def _numbers(self) -> tuple[Array, Array, Array]:
        """For each vertex, its row in the geometry and its record. For each primitive, its vertices."""
        draw = self.draw
        indices = draw.geometry.indices[draw.rows]
        used, corners = np.unique(indices, return_inverse=True)
        corners = corners.reshape(indices.shape)
        if (named := draw.geometry.vertices.get("record")) is not None:
            return used, named[used, 0].astype(np.intp), corners
        copies = np.arange(len(draw.records))
        corners = (corners + len(used) * copies[:, None, None]).reshape(-1, indices.shape[1])
        return np.tile(used, len(copies)), copies.repeat(len(used)), corners

    @property
    def corners(self) -> Array:
        return self._numbers[2]

    @property
    def record_numbers(self) -> Array:
        return self._numbers[1]

    def recorded(self, span: slice) -> Array:
        return self.draw.records[:, span][self.record_numbers]

    def attribute(self, name: str) -> Array | None:
        """With four components."""
        if (columns := self.draw.geometry.vertices.get(name)) is None:
            return None
        whole = np.tile(np.array([0.0, 0.0, 0.0, 1.0]), (len(self.record_numbers), 1))
        whole[:, : columns.shape[1]] = columns[self._numbers[0]]
        return whole

    @cached_property
    def eye(self) -> Array:
        matrices = self.recorded(fields.MODELVIEW).reshape(-1, 4, 4)
        eye: Array = np.einsum("vc,vcr->vr", self.attribute("position"), matrices)  # type: ignore[arg-type]
        return eye

    @cached_property
    def clip(self) -> Array:
        clip: Array = self.eye @ np.reshape(self.state.projection, (4, 4))
        return clip

    @cached_property
    def matrix(self) -> Array:
        """From object to clip coordinates, for the first vertex. It multiplies column vectors."""
        modelview = self.draw.records[self.record_numbers[0], fields.MODELVIEW].reshape(4, 4)
        both: Array = (modelview @ np.reshape(self.state.projection, (4, 4))).T
        return both

    @property
    def in_perspective(self) -> bool:
        return bool(self.matrix[3, :3].any())

    @cached_property
    def outside(self) -> Array:
        """For each vertex, whether it is beyond the left, bottom, near, right, top and far plane."""
        xyz, w = self.clip[:, :3], self.clip[:, 3:]
        slack = 1e-6 * abs(w)
        return ~np.hstack([xyz >= -w - slack, xyz <= w + slack])

    @cached_property
    def in_view(self) -> Array:
        """For each primitive. One that passes outside a corner of the view counts too."""
        beyond_one_plane = np.asarray(self.outside[self.corners].all(axis=1)).any(axis=1)
        return np.asarray(~beyond_one_plane & (min(self.state.viewport[2:]) > 0))

    @cached_property
    def windings(self) -> Array:
        """For each triangle, twice its area in normalised device coordinates, times the product of its w."""
        a, b, c = self.clip[:, [0, 1, 3]][self.corners].transpose(1, 0, 2)
        windings: Array = (a * np.cross(b, c)).sum(axis=1)
        return windings

    @cached_property
    def areas(self) -> Array:
        """Roughly, in pixels, and 0 out of view."""
        whole = self.state.viewport[2] * self.state.viewport[3]
        areas = abs(self.windings / self.clip[self.corners, 3].prod(axis=1)) * whole / 8
        return np.where(self.in_view, np.minimum(np.nan_to_num(areas), whole), 0.0)

    @cached_property
    def culled(self) -> Array:
        polygons = self.state.polygons
        culled: Array = (self.windings * polygons.culled_sign > 0) | (polygons.cull == "both")
        return culled

    @cached_property
    def shows(self) -> bool:
        """Whether any of it is in view and not culled."""
        if self.is_triangles:
            return bool(self.areas[~self.culled].sum() >= 1)
        return bool(self.in_view.any())

    def face_normals(self, positions: Array) -> Array:
        """Of unit length, or 0 for a triangle with no area."""
        a, b, c = positions[:, :3][self.corners].transpose(1, 0, 2)
        return unit(np.cross(b - a, c - a))

    @cached_property
    def normals(self) -> Array:
        own = self.attribute("normal")
        return self.recorded(fields.NORMAL) if own is None else own[:, :3]

    @cached_property
    def eye_normals(self) -> Array:
        """Before GL_NORMALIZE, and after GL_RESCALE_NORMAL."""
        matrices = self.recorded(fields.NORMAL_MATRIX).reshape(-1, 3, 4)[:, :, :3]
        normals: Array = np.einsum("vc,vcr->vr", self.normals, matrices)
        return normals

    @cached_property
    def colors(self) -> Array:
        own = self.attribute("color")
        return self.recorded(fields.COLOR) if own is None else own

    def material(self, term: int) -> Array:
        """Of the front, with the colour in its place if it is tracked."""
        if self.state.lighting and self.state.lighting.color_material & term:
            return self.colors
        start = fields.FRONT.start + _MATERIAL[term]
        return self.recorded(slice(start, start + 4))

    @property
    def base_colors(self) -> Array:
        """Their alpha is the fragments', before textures."""
        return self.material(terms.DIFFUSE) if self.state.lighting else self.colors

    @property
    def shows_lighting(self) -> bool:
        """It is lit, and no texture takes the place of its colour."""
        replaced = any(("previous", "color") not in each.rgb.arguments for each in self.state.units)
        is_decal = any(each.rgb.function == "interpolate" for each in self.state.units)
        return self.is_measured and self.state.lighting is not None and not (replaced or is_decal) and self.shows

    @cached_property
    def has_clear_texels(self) -> bool:
        """Whether a texture of fixed function can lower its alpha."""
        units = (each for each in self.state.units if any(name == "texture" for name, _ in each.alpha.arguments))
        levels = (each.image.levels[0] for each in units if not each.image.drawn)
        return any(level.dtype == np.uint8 and level[..., 3].min() < 250 for level in levels)

    @cached_property
    def is_opaque(self) -> bool:
        """Whether it surely replaces the colour that is there."""
        blend = self.state.blend
        if self.state.logic_op is not None or self.state.color_mask & 7 != 7:
            return False
        if blend is None or (blend.source, blend.destination) == ("one", "zero"):
            return True
        is_usual = blend.source in ("src-alpha", "one") and blend.destination == "one-minus-src-alpha"
        return is_usual and self.is_measured and self.base_colors[:, 3].min() > 0.99 and not self.has_clear_texels


def unit(vectors: Array) -> Array:
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    result: Array = vectors / np.where(lengths > 0, lengths, 1)
    return result


def is_constant(rows: Array) -> bool:
    return bool((rows == rows[0]).all())
