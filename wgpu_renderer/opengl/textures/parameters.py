"""glTexParameter and its queries (OpenGL 3.3, sections 3.8.8 and 6.1.3)."""

from collections.abc import Callable, Container, Iterable
from typing import Any

import numpy as np

from ...state.texture import Sampler
from ..base.arguments import Floats, answer, clamped, color_as_integers, padded
from ..base.enums import GL
from ..base.errors import bad_enum, bad_operation, bad_value, look_up, one_of
from ..base.variables import computed
from ..context.context import Context
from ..context.registry import FUNCTIONS, command, parameter_commands
from ..fragments.operations import COMPARISONS
from .formats import DEPTH_BASES, FORMATS, border_as_sampled
from .objects import (
    ANISOTROPY,
    DEFAULT_PARAMETERS,
    MAX_ANISOTROPY,
    SWIZZLES,
    WRAP_AXES,
    Texture,
    bound,
    bound_parameters,
    set_parameters,
)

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
_DEPTH_MODES: dict[int, Any] = {GL.LUMINANCE: "luminance", GL.INTENSITY: "intensity", GL.ALPHA: "alpha", GL.RED: "red"}
_CHANNELS = {GL.RED: "r", GL.GREEN: "g", GL.BLUE: "b", GL.ALPHA: "a", GL.ZERO: "0", GL.ONE: "1"}
_CHOICES: dict[int, Any] = (
    dict.fromkeys(WRAP_AXES, _WRAPS)
    | dict.fromkeys(SWIZZLES, _CHANNELS)
    | {
        GL.TEXTURE_MIN_FILTER: _MIN_FILTERS,
        GL.TEXTURE_MAG_FILTER: _FILTERS,
        GL.DEPTH_TEXTURE_MODE: _DEPTH_MODES,
        GL.TEXTURE_COMPARE_MODE: (GL.NONE, GL.COMPARE_R_TO_TEXTURE),
        GL.TEXTURE_COMPARE_FUNC: COMPARISONS,
    }
)
SIZES = dict.fromkeys(DEFAULT_PARAMETERS, 1) | {GL.TEXTURE_BORDER_COLOR: 4, GL.TEXTURE_SWIZZLE_RGBA: 4}
_NOT_FOR_RECTANGLES = (GL.REPEAT, GL.MIRRORED_REPEAT, *(_MIN_FILTERS.keys() - _FILTERS.keys()))

computed(MAX_ANISOTROPY, _MOST_ANISOTROPY)
computed(GL.MAX_TEXTURE_LOD_BIAS, MOST_LOD_BIAS)


def checked_parameter(pname: int, values: Floats) -> Any:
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
        return tuple(each if each == each else 0.0 for each in values)
    return clamped(value) if pname == GL.TEXTURE_PRIORITY else bool(value) if pname == GL.GENERATE_MIPMAP else value


@parameter_commands("glTexParameter", SIZES, (GL.TEXTURE_BORDER_COLOR,))
def set_parameter(context: Context, target: int, pname: int, values: Floats) -> None:
    parameters = bound_parameters(context, target)
    if pname == GL.TEXTURE_SWIZZLE_RGBA:
        changes = {name: checked_parameter(name, (value,)) for name, value in zip(SWIZZLES, values)}
    else:
        changes = {pname: checked_parameter(pname, values)}
    if target == GL.TEXTURE_RECTANGLE:
        if pname in _CHOICES and changes[pname] in _NOT_FOR_RECTANGLES:
            raise bad_enum(values[0], "possible for a rectangle texture")
        if changes.get(GL.TEXTURE_BASE_LEVEL):
            raise bad_operation("a rectangle texture has only level 0")
    if not changes.items() <= parameters.items():
        set_parameters(context, bound(context, target), parameters | changes)


FUNCTIONS["glTexParameter"] = FUNCTIONS["glTexParameterfv"]

Query = Callable[[Context, int, int], Any]


def parameter_queries(stem: str, colors: tuple[int, ...] = (), types: Iterable[str] = "fi") -> Callable[[Query], Query]:
    """Publishes stem + fv and the like for `function(context, target, pname)`."""

    def publish(function: Query, kind: str) -> None:
        @command(f"{stem}{kind}v", listed=False)
        def query(context: Context, target: int, pname: int, params: Any = None) -> Any:
            value = function(context, target, pname)
            if kind == "i" and pname in colors:
                value = color_as_integers(tuple(np.ravel(value)))
            return answer(value, "I" if kind == "ui" else kind, params)

    def register(function: Query) -> Query:
        for kind in types:
            publish(function, kind)
        return function

    return register


@parameter_queries("glGetTexParameter", (GL.TEXTURE_BORDER_COLOR, GL.TEXTURE_PRIORITY))
def get_parameter(context: Context, target: int, pname: int) -> Any:
    texture = bound(context, target)
    others: dict[int, Any] = {
        GL.TEXTURE_RESIDENT: True,
        GL.TEXTURE_SWIZZLE_RGBA: [texture.parameters[name] for name in SWIZZLES],
        GL.TEXTURE_IMMUTABLE_FORMAT: texture.fixed_levels > 0,
        GL.TEXTURE_IMMUTABLE_LEVELS: texture.fixed_levels,
    }
    if all(FORMATS[level.format].range == (0, 1) for level in texture.levels.values()):
        border: Any = texture.parameters[GL.TEXTURE_BORDER_COLOR]
        others[GL.TEXTURE_BORDER_COLOR] = tuple(map(clamped, border))
    return look_up(pname, texture.parameters | others)


def integer_spellings(noun: str, setter: Callable[..., None], getter: Query, names: Container[int]) -> None:
    """Publishes glTexParameterIiv and its like, whose border colours are not scaled."""

    def set_integers(context: Context, target: int, pname: int, params: Floats) -> None:
        setter(context, target, pname, padded(params, SIZES[one_of(pname, names)]))

    command(f"gl{noun}ParameterIiv", f"gl{noun}ParameterIuiv")(set_integers)
    parameter_queries(f"glGet{noun}ParameterI", types=("i", "ui"))(getter)


integer_spellings("Tex", set_parameter, get_parameter, SIZES)


def sampler_of(
    context: Context, texture: Texture, values: dict[int, Any], unit_bias: float, compares: bool | None = None
) -> Sampler:
    """For a complete texture, with these parameters. A shader's sampler says itself whether it `compares`."""
    level = texture.levels[0, texture.image_levels[0]]
    wraps, is_depth = [_WRAPS[values[axis]] for axis in WRAP_AXES], level.base in DEPTH_BASES
    if texture.target in (GL.TEXTURE_1D, GL.TEXTURE_1D_ARRAY):
        wraps[1] = "repeat"
    min_filter, mip_filter = _MIN_FILTERS[values[GL.TEXTURE_MIN_FILTER]]
    if compares is None:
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
        border_as_sampled(values[GL.TEXTURE_BORDER_COLOR], level.format),
        _DEPTH_MODES[GL.RED if context.visual.core else values[GL.DEPTH_TEXTURE_MODE]] if is_depth else None,
        COMPARISONS[values[GL.TEXTURE_COMPARE_FUNC]] if compares else None,
        "".join(_CHANNELS[values[name]] for name in SWIZZLES),
        texture.target == GL.TEXTURE_CUBE_MAP and context.values[GL.TEXTURE_CUBE_MAP_SEAMLESS],
    )
