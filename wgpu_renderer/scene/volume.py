"""A cloud of voxels, drawn from a 3D texture as translucent slices that face the eye."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, LimitError
from ..geometry.buffers import Geometry, Vertices
from ..geometry.sharing import SharesArrays
from ..geometry.transforms import corners_of, unit
from ..limits import MAX_TEXTURE_BYTES, MAX_VOLUME_SIDE
from ..state.texture import Filter, Image, Sampler, TextureUnit
from .camera import Bounds
from .checks import Number, Numbers, Positive, Whole, rgba, unit_color
from .fields import Fields, list_of
from .sources import array_of, is_name, locate, once
from .texture import as_bytes

_FIRE = (
    (0.1, 0.1, 0.5, 0.0), (0.2, 0.3, 0.85, 0.06), (0.75, 0.2, 0.6, 0.3), (1.0, 0.55, 0.15, 0.7), (1.0, 1.0, 0.75, 1.0)
)  # fmt: skip
_EDGES = np.array([(a, b) for a, b in itertools.combinations(range(8), 2) if (a ^ b).bit_count() == 1])


class Voxels(SharesArrays):
    """Numbers, (depth, height, width, channels), and the file that they came from."""

    def __init__(self, values: NDArray[Any], path: Path | None = None) -> None:
        if values.ndim not in (3, 4) or not values.size or math.prod(values.shape[3:]) > 4:
            raise InputError(
                f"the shape is {values.shape}, and must be (depth, height, width), with at most 4 channels"
            )
        if max(values.shape) > MAX_VOLUME_SIDE or 4 * math.prod(values.shape[:3]) > MAX_TEXTURE_BYTES:
            limit = f"{MAX_VOLUME_SIDE} a side and {MAX_TEXTURE_BYTES // 4:,} voxels"
            raise LimitError(f"a volume of shape {values.shape} is past the limit of {limit}")
        self.values, self.path = values.reshape(*values.shape[:3], -1), path

    def __repr__(self) -> str:
        return repr(str(self.path)) if self.path else "<voxels>"


def _read(path: Path) -> Voxels:
    from .files.images import read_volume

    return Voxels(read_volume(path), path)


def _voxels(value: Any) -> Voxels:
    if isinstance(value, Voxels):
        return value
    return once(_read, locate(value)) if is_name(value) else Voxels(array_of(value))


def _colors(value: Any) -> tuple[tuple[float, ...], ...]:
    stops = list_of(unit_color, value.tolist() if isinstance(value, np.ndarray) else value)
    if len(stops) < 2:
        raise InputError("it needs at least two colours")
    return tuple(map(rgba, stops))


@dataclasses.dataclass(unsafe_hash=True, repr=False)
class Volume(Fields):
    """`data[z, y, x]`, an array or a .npy file, in a box around the origin whose longest side is 2.

    Single numbers go through `colors`, RGBA stops spread evenly over `range`. Two channels are grey and alpha, three
    RGB (as dense as they are bright) and four RGBA. Where alpha is 1, a unit of length lets exp(-density) through.
    """

    frozen, shorthand = True, "data"

    data: Annotated[Any, _voxels]
    colors: Annotated[Any, _colors] = _FIRE
    range: Annotated[Sequence[float], Numbers((2,))] | None = None  # None: from the least value to the greatest
    density: Positive = 8.0
    slices: Annotated[int, Whole(1, 4096)] = 96
    size: Annotated[Sequence[float] | float, Numbers((3,), Number(1e-9, 1e9), spread=True)] | None = None
    filter: Filter = "linear"

    @functools.cached_property
    def bounds(self) -> Bounds:
        counts = np.array(self.data.values.shape[2::-1])
        sides = 2 * counts / counts.max() if self.size is None else np.array(self.size)
        return np.array([-sides / 2, sides / 2])

    @functools.cached_property
    def _unit(self) -> TextureUnit:
        sampler = Sampler(("clamp-to-edge",) * 3, self.filter, self.filter)
        return TextureUnit(Image([self._texels()], "3d"), sampler)

    def _texels(self) -> NDArray[np.uint8]:
        values = self.data.values
        texels = np.empty((*values.shape[:3], 4), np.uint8)
        if values.shape[3] > 1:
            for layer, result in zip(map(as_bytes, values), texels):
                result[..., :3] = layer[..., : 3 if values.shape[3] > 2 else 1]
                result[..., 3] = layer.max(axis=-1) if values.shape[3] == 3 else layer[..., -1]
            return texels
        finite = values[np.isfinite(values)] if values.dtype.kind == "f" else values
        low, high = self.range or ((float(finite.min()), float(finite.max())) if finite.size else (0.0, 1.0))
        if low == high:  # a block of one value is solid, unless that value is zero
            low, high = (0.0, high) if high else (0.0, 1.0)
        places, stops = np.linspace(0, 1, 1024), np.linspace(0, 1, len(self.colors))
        table = as_bytes(np.stack([np.interp(places, stops, channel) for channel in zip(*self.colors)], axis=1))
        for layer, result in zip(values[..., 0], texels):  # by layers, to keep the temporary arrays small
            with np.errstate(all="ignore"):
                fraction = np.nan_to_num((layer.astype(np.float64) - low) / (high - low))
            result[...] = table[np.rint(np.clip(fraction, 0, 1) * 1023).astype(np.intp)]
            result[np.isnan(layer), 3] = 0
        return texels


def slices_of(volume: Volume, towards_eye: NDArray[np.float64]) -> tuple[Geometry, float]:
    """Cuts through the box across a direction in its own space, the farthest first, and the alpha of a dense one."""
    normal = unit(towards_eye) if np.any(towards_eye) else np.array([0.0, 0.0, 1.0])
    corners = corners_of(volume.bounds)
    heights = corners @ normal
    spacing = float(np.ptp(heights)) / volume.slices
    levels = heights.min() + spacing * (np.arange(volume.slices)[:, None] + 0.5)

    start, end = heights[_EDGES.T]
    crossed = (start < levels) != (end < levels)  # (slices, edges)
    along = np.where(crossed, (levels - start) / np.where(start == end, 1.0, end - start), 0.0)
    points = corners[_EDGES[:, 0]] + along[..., None] * (corners[_EDGES[:, 1]] - corners[_EDGES[:, 0]])
    counts = crossed.sum(axis=1, keepdims=True)
    around = points - ((points * crossed[..., None]).sum(axis=1) / np.maximum(counts, 1))[:, None]
    right = unit(np.cross(np.eye(3)[np.abs(normal).argmin()], normal))
    angles = np.where(crossed, np.arctan2(around @ np.cross(normal, right), around @ right), np.inf)
    polygons = np.take_along_axis(points, angles.argsort(axis=1)[:, :6, None], axis=1).reshape(-1, 3)

    fan = np.array([(0, corner - 1, corner) for corner in (2, 3, 4, 5)])
    triangles = (6 * np.arange(volume.slices)[:, None, None] + fan)[fan[:, 2] < counts]
    low, high = volume.bounds
    vertices = Vertices.of(position=polygons, texcoord0=(polygons - low) / (high - low))
    return Geometry(vertices, triangles), -math.expm1(-volume.density * spacing)
