"""The vertex stage in numpy, for the calls that hand its results back to the program.

Those are the raster position, selection and feedback. Pictures never come this way.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry import records as fields
from ...geometry.buffers import Vertices
from ...geometry.transforms import unit
from ...state.draw_state import DrawState
from ...state.lighting import BACK_SHIFT, Lighting
from ...state.texture import TextureUnit

Array = NDArray[np.float64]


class Transformed(NamedTuple):
    """Each array has a row for each vertex."""

    position: Array
    eye: Array
    clip: Array
    normal: Array
    color: Array
    records: Array


def transform(state: DrawState, vertices: Vertices, records: NDArray[np.float32]) -> Transformed:
    """`records` has one row, or those that the vertices name."""
    named = vertices.get("record")
    own = records.astype(np.float64)[np.zeros(len(vertices), int) if named is None else named[:, 0].astype(int)]
    position = vertices.homogeneous().astype(np.float64)
    eye = np.einsum("nc,ncr->nr", position, own[:, fields.MODELVIEW].reshape(-1, 4, 4))
    given = vertices.get("normal")
    columns = own[:, fields.NORMAL_MATRIX].reshape(-1, 3, 4)[:, :, :3]
    normal = np.einsum("nc,ncr->nr", own[:, fields.NORMAL] if given is None else given, columns)
    color = own[:, fields.COLOR] if vertices.get("color") is None else vertices.homogeneous("color").astype(np.float64)
    clip = eye @ np.reshape(state.projection, (4, 4))
    return Transformed(position, eye, clip, unit(normal) if state.normalize else normal, color, own)


def colors(lighting: Lighting | None, vertices: Transformed, back: bool = False) -> tuple[Array, Array]:
    """The primary and secondary colours (section 2.14.1)."""
    if lighting is None:
        return vertices.color.clip(0, 1), np.zeros_like(vertices.color)
    material = vertices.records[:, fields.BACK if back else fields.FRONT].reshape(-1, 4, 4)
    tracked = lighting.color_material >> BACK_SHIFT * back
    ambient, diffuse, specular, emission = (vertices.color if tracked >> n & 1 else material[:, n] for n in range(4))
    normal, eye = -vertices.normal if back else vertices.normal, vertices.eye[:, :3]
    to_eye = unit(-eye) if lighting.local_viewer else np.array([0.0, 0.0, 1.0])
    matt, shine = emission + ambient * lighting.ambient, np.zeros_like(emission)
    for light in lighting.lights:
        place, strength = np.array(light.position[:3]), np.ones(len(eye))
        offset = place / light.position[3] - eye if light.position[3] else np.broadcast_to(place, eye.shape)
        to_light = unit(offset)
        if light.position[3]:
            strength /= np.polyval(light.attenuation[::-1], np.linalg.norm(offset, axis=1))
        if light.spot_cutoff != 180:
            cosine = -to_light @ unit(light.spot_direction)
            strength *= (cosine >= math.cos(math.radians(light.spot_cutoff))) * cosine.clip(0) ** light.spot_exponent
        facing = (normal * to_light).sum(axis=1).clip(0)
        highlight = (facing > 0) * (normal * unit(to_light + to_eye)).sum(axis=1).clip(0) ** material[:, 2, 3]
        matt += strength[:, None] * (ambient * light.ambient + facing[:, None] * diffuse * light.diffuse)
        shine += (strength * highlight)[:, None] * specular * light.specular
    matt[:, 3], shine[:, 3] = diffuse[:, 3], 0
    if lighting.separate_specular:
        return matt.clip(0, 1), shine.clip(0, 1)
    return (matt + shine).clip(0, 1), np.zeros_like(shine)


def texture_coordinates(texture: TextureUnit, given: Array, vertices: Transformed) -> Array:
    """Generation and the texture matrix (section 2.11.4)."""
    result = np.array(np.broadcast_to(given, vertices.eye.shape))
    if any(texture.generators):
        planes, toward = np.reshape(texture.planes, (4, 4)).T, unit(vertices.eye[:, :3])
        reflected = toward - 2 * vertices.normal * (vertices.normal * toward).sum(axis=1, keepdims=True)
        made = {
            "object": vertices.position @ planes,
            "eye": vertices.eye @ planes,
            "sphere": unit(reflected + (0, 0, 1)) / 2 + 0.5,
            "normal": vertices.normal,
            "reflection": reflected,
        }
        for axis, mode in enumerate(texture.generators):
            if mode:
                result[:, axis] = made[mode][:, axis]
    return result @ np.reshape(texture.matrix, (4, 4))


def window_positions(state: DrawState, clip: Array) -> Array:
    """x, y and z in the window, and the clip w."""
    (x, y, width, height), (near, far) = state.viewport, state.depth_range
    result = clip.copy()
    result[:, :3] = (clip[:, :3] / clip[:, 3:] + 1) / 2 * (width, height, far - near) + (x, y, near)
    return result
