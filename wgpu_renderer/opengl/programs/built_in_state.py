"""The gl_ uniforms that fixed function has no block for (GLSL 1.20, section 7.5).

The modelview, projection and normal matrices and the materials are not here: see gpu/user_stages.py.
"""

import functools
import math
import re
from collections.abc import Callable
from typing import Any

from ...state.lighting import Light
from ...state.values import Matrix, Vector, packed
from ..base.enums import GL
from ..context.context import Context
from .executable import Executable

Getter = Callable[[Context, int], Any]  # takes the index in the name, or in the array

_NAME = re.compile(r"gl_(\w+)(?:\[(\d+)\])?(\.\w+)?")


def texture_matrix(context: Context, unit: int) -> Matrix:
    return context.values[GL.TEXTURE_MATRIX, unit]


def _unit_length(vector: Vector) -> list[float]:
    length = math.hypot(*vector[:3]) or 1.0
    return [value / length for value in vector[:3]]


def _half_vector(light: Light) -> Vector:
    x, y, z = _unit_length(light.position)
    return (*_unit_length((x, y, z + 1)), 1.0)


def _value(key: int, component: int | None = None) -> Getter:
    return lambda context, _: context.values[key] if component is None else context.values[key][component]


def _of_light(field: Callable[[Light], Any]) -> Getter:
    return lambda context, index: field(context.values[GL.LIGHT0 + index, "light"])


def _plane(axis: int, field: str) -> Getter:
    return lambda context, unit: getattr(context.values[axis, unit], field)


_GETTERS: dict[str, Getter] = {
    "TextureMatrix": texture_matrix,
    "ClipPlane": lambda context, n: context.values[GL.CLIP_PLANE0 + n, "equation"],
    "TextureEnvColor": lambda context, unit: context.values[GL.TEXTURE_ENV, unit][GL.TEXTURE_ENV_COLOR],
    "DepthRange.near": _value(GL.DEPTH_RANGE, 0),
    "DepthRange.far": _value(GL.DEPTH_RANGE, 1),
    "DepthRange.diff": lambda context, _: context.values[GL.DEPTH_RANGE][1] - context.values[GL.DEPTH_RANGE][0],
    "Point.size": _value(GL.POINT_SIZE),
    "Point.sizeMin": _value(GL.POINT_SIZE_MIN),
    "Point.sizeMax": _value(GL.POINT_SIZE_MAX),
    "Point.fadeThresholdSize": _value(GL.POINT_FADE_THRESHOLD_SIZE),
    "Fog.color": _value(GL.FOG_COLOR),
    "Fog.density": _value(GL.FOG_DENSITY),
    "Fog.start": _value(GL.FOG_START),
    "Fog.end": _value(GL.FOG_END),
    "Fog.scale": lambda context, _: 1 / ((context.values[GL.FOG_END] - context.values[GL.FOG_START]) or 1.0),
    "LightModel.ambient": _value(GL.LIGHT_MODEL_AMBIENT),
    "LightSource.ambient": _of_light(lambda light: light.ambient),
    "LightSource.diffuse": _of_light(lambda light: light.diffuse),
    "LightSource.specular": _of_light(lambda light: light.specular),
    "LightSource.position": _of_light(lambda light: light.position),
    "LightSource.halfVector": _of_light(_half_vector),
    "LightSource.spotDirection": _of_light(lambda light: light.spot_direction),
    "LightSource.spotExponent": _of_light(lambda light: light.spot_exponent),
    "LightSource.spotCutoff": _of_light(lambda light: light.spot_cutoff),
    # Mesa's is never negative, and shaders are written for that.
    "LightSource.spotCosCutoff": _of_light(lambda light: max(math.cos(math.radians(light.spot_cutoff)), 0.0)),
}
for _nth, _term in enumerate(("constant", "linear", "quadratic")):
    _GETTERS[f"LightSource.{_term}Attenuation"] = _of_light(lambda light, nth=_nth: light.attenuation[nth])  # type: ignore[misc]
    _GETTERS[f"Point.distance{_term.title()}Attenuation"] = _value(GL.POINT_DISTANCE_ATTENUATION, _nth)
for _axis in "STRQ":
    _GETTERS[f"EyePlane{_axis}"] = _plane(getattr(GL, _axis), "eye_plane")
    _GETTERS[f"ObjectPlane{_axis}"] = _plane(getattr(GL, _axis), "object_plane")


@functools.cache
def _getter(name: str) -> tuple[Getter, int]:
    found = _NAME.fullmatch(name)
    assert found is not None
    return _GETTERS[found[1] + (found[3] or "")], int(found[2] or 0)


def store_built_ins(context: Context, executable: Executable) -> None:
    for uniform in executable.built_ins:
        getter, first = _getter(uniform.name)
        for nth in range(uniform.size):
            value = getter(context, first + nth)
            data = packed(value) if isinstance(value, int | float) else packed(*value)
            start = uniform.offset + nth * uniform.array_stride
            executable.values[start : start + len(data)] = data
