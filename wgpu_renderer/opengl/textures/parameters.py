"""glTexParameter and its queries (OpenGL 1.5, sections 3.8.4 and 6.1.3)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...state.texture import Sampler
from ..base.arguments import Floats, answer, clamped, color_as_integers
from ..base.enums import GL
from ..base.errors import bad_value, look_up, one_of
from ..base.variables import computed
from ..context.context import Context
from ..context.registry import FUNCTIONS, command, parameter_commands
from ..fragments.operations import COMPARISONS
from .formats import border_as_sampled
from .objects import ANISOTROPY, DEFAULT_PARAMETERS, MAX_ANISOTROPY, Texture, bound, set_parameters

_MOST_ANISOTROPY = 16.0
MOST_LOD_BIAS = 16.0
_WRAPS: dict[int, Any] = {
    GL.REPEAT: "repeat", GL.MIRRORED_REPEAT: "mirror-repeat", GL.CLAMP_TO_EDGE: "clamp-to-edge", GL.CLAMP: "clamp",
    GL.CLAMP_TO_BORDER: "clamp-to-border",
}  # fmt: skip
_FILTERS: dict[int, Any] = {GL.NEAREST: "nearest", GL.LINEAR: "linear"}
_MIN_FILTERS = {name: (within, None) for name, within in _FILTERS.items()} | {
    getattr(GL, f"{within}_MIPMAP_{between}".upper()): (within, between)
    for within in _FILTERS.values()
    for between in _FILTERS.values()
}
_DEPTH_MODES: dict[int, Any] = {GL.LUMINANCE: "luminance", GL.INTENSITY: "intensity", GL.ALPHA: "alpha"}
_AXES = (GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R)
_CHOICES: dict[int, Any] = dict.fromkeys(_AXES, _WRAPS) | {
    GL.TEXTURE_MIN_FILTER: _MIN_FILTERS,
    GL.TEXTURE_MAG_FILTER: _FILTERS,
    GL.DEPTH_TEXTURE_MODE: _DEPTH_MODES,
    GL.TEXTURE_COMPARE_MODE: (GL.NONE, GL.COMPARE_R_TO_TEXTURE),
    GL.TEXTURE_COMPARE_FUNC: COMPARISONS,
}
_SIZES = dict.fromkeys(DEFAULT_PARAMETERS, 1) | {GL.TEXTURE_BORDER_COLOR: 4}

computed(MAX_ANISOTROPY, _MOST_ANISOTROPY)
computed(GL.MAX_TEXTURE_LOD_BIAS, MOST_LOD_BIAS)


def _checked(pname: int, values: Floats) -> Any:
    value = values[0] if values[0] == values[0] else 0.0
    if pname in _CHOICES:
        return one_of(values[0], _CHOICES[pname])
    if pname in (GL.TEXTURE_BASE_LEVEL, GL.TEXTURE_MAX_LEVEL):
        if value < 0:
            raise bad_value("a level cannot be negative")
        return int(min(value + 0.5, 0x7FFFFFFF))
    if pname == ANISOTROPY:
        if value < 1:
            raise bad_value("the anisotropy cannot be less than 1")
        return min(value, _MOST_ANISOTROPY)
    if pname == GL.TEXTURE_BORDER_COLOR:
        return tuple(map(clamped, values))
    return clamped(value) if pname == GL.TEXTURE_PRIORITY else bool(value) if pname == GL.GENERATE_MIPMAP else value


@parameter_commands("glTexParameter", _SIZES, (GL.TEXTURE_BORDER_COLOR,))
def set_parameter(context: Context, target: int, pname: int, values: Floats) -> None:
    texture, value = bound(context, target), _checked(pname, values)
    if texture.parameters[pname] != value:
        set_parameters(context, texture, texture.parameters | {pname: value})


FUNCTIONS["glTexParameter"] = FUNCTIONS["glTexParameterfv"]

Query = Callable[[Context, int, int], Any]


def parameter_queries(stem: str, colors: tuple[int, ...] = (), types: str = "fi") -> Callable[[Query], Query]:
    """Publishes stem + fv and the like for `function(context, target, pname)`."""

    def publish(function: Query, kind: str) -> None:
        @command(f"{stem}{kind}v", listed=False)
        def query(context: Context, target: int, pname: int, params: Any = None) -> Any:
            value = function(context, target, pname)
            if kind == "i" and pname in colors:
                value = color_as_integers(tuple(np.ravel(value)))
            return answer(value, kind, params)

    def register(function: Query) -> Query:
        for kind in types:
            publish(function, kind)
        return function

    return register


@parameter_queries("glGetTexParameter", (GL.TEXTURE_BORDER_COLOR, GL.TEXTURE_PRIORITY))
def get_parameter(context: Context, target: int, pname: int) -> Any:
    return look_up(pname, bound(context, target).parameters | {GL.TEXTURE_RESIDENT: True})


def sampler_of(texture: Texture, base: int, unit_bias: float) -> Sampler:
    """`base` is the base internal format."""
    values, is_depth = texture.parameters, base == GL.DEPTH_COMPONENT
    wraps = [_WRAPS[values[axis]] for axis in _AXES]
    if texture.target == GL.TEXTURE_1D:
        wraps[1] = "repeat"
    min_filter, mip_filter = _MIN_FILTERS[values[GL.TEXTURE_MIN_FILTER]]
    compares = is_depth and values[GL.TEXTURE_COMPARE_MODE] != GL.NONE
    return Sampler(
        (wraps[0], wraps[1], wraps[2]),
        _FILTERS[values[GL.TEXTURE_MAG_FILTER]],
        min_filter,
        mip_filter,
        values[GL.TEXTURE_MIN_LOD],
        values[GL.TEXTURE_MAX_LOD],
        sum(max(-MOST_LOD_BIAS, min(MOST_LOD_BIAS, bias)) for bias in (values[GL.TEXTURE_LOD_BIAS], unit_bias)),
        int(values[ANISOTROPY]),
        border_as_sampled(values[GL.TEXTURE_BORDER_COLOR], base),
        _DEPTH_MODES[values[GL.DEPTH_TEXTURE_MODE]] if is_depth else None,
        COMPARISONS[values[GL.TEXTURE_COMPARE_FUNC]] if compares else None,
    )
