"""Packs a state's numbers as `Uniforms` of shaders/common.wgsl. Needs no GPU."""

import functools
import math

import numpy as np

from ..limits import MAX_CLIP_PLANES, MAX_LIGHTS, MAX_TEXTURE_UNITS
from ..state.draw_state import DrawState
from ..state.lighting import Light, Lighting, Shadow
from ..state.raster import Fog
from ..state.texture import TextureUnit
from ..state.values import WHITE, Rectangle, Vector, packed
from .program import scales_source

_UNIT_BYTES, _LIGHT_BYTES = 224, 192
UNIFORM_BYTES = 224 + 16 * MAX_CLIP_PLANES + 128 + _UNIT_BYTES * MAX_TEXTURE_UNITS + 64 + _LIGHT_BYTES * MAX_LIGHTS
ALIGNMENT = 256
_FROM_MATERIAL = (-1.0, -1.0, -1.0)


def pack_uniforms(state: DrawState, rasterised: Rectangle) -> bytes:
    """The block up to its last light in use, padded to a size at which the next may begin."""
    (near, far), polygons, lines, points = state.depth_range, state.polygons, state.lines, state.points
    fog, (width, height) = state.fog or Fog(), state.viewport[2:]
    line_width = lines.width if lines.smooth or lines.rounded else max(math.floor(lines.width + 0.5), 1)
    reference = round(255 * min(max(state.alpha_test.reference, 0.0), 1.0)) if state.alpha_test else 0
    block = b"".join([
        packed(
            *state.projection, width / rasterised[2], height / rasterised[3], width, height,
            1.0 if near <= far else -1.0, abs(far - near), polygons.offset_factor, polygons.offset_units,
            line_width, *(lines.stipple or (1, 0xFFFF)), state.multisample,
            points.size, points.min_size, points.max_size, points.fade_threshold, *points.attenuation, reference,
            *_saturated((state.secondary_color or WHITE)[:3]), 0.0, *_source_scale(state),
            *fog.color[:3], 1.0, fog.density, fog.end, 1 / ((fog.end - fog.start) or 1.0), fog.coordinate,
            *(state.scissor or (0, 0, 0, 0)),
        ),
        b"".join([packed(*plane) for plane in state.clip_planes]).ljust(16 * MAX_CLIP_PLANES, b"\0"),
        np.frombuffer(polygons.stipple, ">u4").astype("=u4").tobytes() if polygons.stipple else bytes(128),
        b"".join(map(_pack_unit, state.units)).ljust(_UNIT_BYTES * MAX_TEXTURE_UNITS, b"\0"),
        _pack_lighting(state.lighting) if state.lighting else b"",
    ])  # fmt: skip
    return block + bytes(-len(block) % ALIGNMENT)


def _saturated(values: Vector) -> list[float]:
    return [min(max(value, 0.0), 1.0) for value in values]


def _source_scale(state: DrawState) -> Vector:
    if state.blend is None or not scales_source(state):
        return WHITE
    factor, constant = state.blend.source, state.blend.constant
    scale = (constant[3],) * 4 if factor.endswith("alpha") else constant
    return tuple(1 - value for value in scale) if factor.startswith("one-minus") else scale


def _pack_unit(unit: TextureUnit) -> bytes:
    layers, height, width, _ = unit.image.levels[0].shape
    last_level = len(unit.image.levels) - 1 if unit.sampler.mip_filter else 0
    return packed(
        *unit.matrix, *unit.planes, *unit.coordinate, *unit.constant, *unit.sampler.border,
        width, height, layers, last_level,
        unit.rgb.scale, unit.alpha.scale, min(max(unit.sampler.lod_bias, -16.0), 15.99), 0.0,
        unit.sampler.min_lod, unit.sampler.max_lod, 0.0, 0.0,
    )  # fmt: skip


@functools.lru_cache(maxsize=256)
def _pack_lighting(lighting: Lighting) -> bytes:
    style = lighting.style
    head = packed(
        *lighting.ambient[:3], 1.0,
        *(style.f0 or _FROM_MATERIAL)[:3], -1.0 if style.roughness is None else style.roughness,
        *(style.warm or _FROM_MATERIAL)[:3], style.bands,
        *(style.cool or _FROM_MATERIAL)[:3], 0.0,
    )  # fmt: skip
    return head + b"".join(map(_pack_light, lighting.lights))


def _unit_length(vector: Vector) -> list[float]:
    length = math.hypot(*vector[:3]) or 1.0
    return [value / length for value in vector[:3]]


def _pack_light(light: Light) -> bytes:
    x, y, z, w = light.position
    position = (x / w, y / w, z / w, 1.0) if w else (*_unit_length(light.position), 0.0)
    shadow = light.shadow or Shadow()
    return packed(
        *position, *light.ambient[:3], 1.0, *light.diffuse[:3], 1.0, *light.specular[:3], 1.0,
        *_unit_length(light.spot_direction), math.cos(math.radians(light.spot_cutoff)),
        *light.attenuation, light.spot_exponent,
        *shadow.eye_to_map, *shadow.tile, *shadow.bias,
    )  # fmt: skip
