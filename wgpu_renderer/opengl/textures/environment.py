"""glTexEnv: how a unit mixes its texel with the colour so far (OpenGL 1.5, section 3.8.13)."""

from typing import Any

from ...limits import MAX_TEXTURE_IMAGE_UNITS, MAX_TEXTURE_UNITS
from ...state.texture import Combiner, classic_combiners
from ..base.arguments import Floats, clamped
from ..base.enums import GL
from ..base.errors import bad_enum, bad_value, one_of
from ..base.variables import declare, switch
from ..context.context import Context
from ..context.registry import parameter_commands
from ..vertices.matrices import active_unit
from .parameters import parameter_queries

Environment = dict[int, Any]  # replaced and never changed

_MODES = {getattr(GL, name.upper()): name for name in ("replace", "modulate", "decal", "blend", "add", "combine")}
_ALPHA_FUNCTIONS: dict[int, Any] = {
    GL.REPLACE: "replace", GL.MODULATE: "modulate", GL.ADD: "add", GL.ADD_SIGNED: "add-signed",
    GL.INTERPOLATE: "interpolate", GL.SUBTRACT: "subtract",
}  # fmt: skip
_FUNCTIONS: dict[int, Any] = _ALPHA_FUNCTIONS | {GL.DOT3_RGB: "dot3-rgb", GL.DOT3_RGBA: "dot3-rgba"}
_SOURCES: dict[int, Any] = {
    GL.TEXTURE: "texture", GL.CONSTANT: "constant", GL.PRIMARY_COLOR: "primary", GL.PREVIOUS: "previous",
    **{GL.TEXTURE0 + unit: f"unit{unit}" for unit in range(MAX_TEXTURE_UNITS)},
}  # fmt: skip
_ALPHA_OPERANDS: dict[int, Any] = {GL.SRC_ALPHA: "alpha", GL.ONE_MINUS_SRC_ALPHA: "one-minus-alpha"}
_OPERANDS: dict[int, Any] = _ALPHA_OPERANDS | {GL.SRC_COLOR: "color", GL.ONE_MINUS_SRC_COLOR: "one-minus-color"}

_DEFAULTS: Environment = {
    GL.TEXTURE_ENV_MODE: GL.MODULATE, GL.TEXTURE_ENV_COLOR: (0.0, 0.0, 0.0, 0.0), GL.TEXTURE_LOD_BIAS: 0.0,
    GL.COMBINE_RGB: GL.MODULATE, GL.COMBINE_ALPHA: GL.MODULATE, GL.RGB_SCALE: 1.0, GL.ALPHA_SCALE: 1.0,
}  # fmt: skip
_CHOICES: dict[int, Any] = {GL.TEXTURE_ENV_MODE: _MODES, GL.COMBINE_RGB: _FUNCTIONS, GL.COMBINE_ALPHA: _ALPHA_FUNCTIONS}
for _place, _source in enumerate((GL.TEXTURE, GL.PREVIOUS, GL.CONSTANT)):
    for _first, _choices, _default in (
        (GL.SOURCE0_RGB, _SOURCES, _source),
        (GL.SOURCE0_ALPHA, _SOURCES, _source),
        (GL.OPERAND0_RGB, _OPERANDS, GL.SRC_COLOR if _place < 2 else GL.SRC_ALPHA),
        (GL.OPERAND0_ALPHA, _ALPHA_OPERANDS, GL.SRC_ALPHA),
    ):
        _CHOICES[_first + _place], _DEFAULTS[_first + _place] = _choices, _default
_TARGETS = dict.fromkeys(_DEFAULTS, GL.TEXTURE_ENV)
_TARGETS |= {GL.TEXTURE_LOD_BIAS: GL.TEXTURE_FILTER_CONTROL, GL.COORD_REPLACE: GL.POINT_SPRITE}

for _unit in range(MAX_TEXTURE_IMAGE_UNITS):
    declare((GL.TEXTURE_ENV, _unit), _DEFAULTS, GL.TEXTURE_BIT, "textures")
    declare((GL.COORD_REPLACE, _unit), False, GL.POINT_BIT, "textures")
switch(GL.POINT_SPRITE, GL.POINT_BIT, "textures points")


def _check_target(target: int, pname: int) -> None:
    if _TARGETS[one_of(pname, _TARGETS)] != target:
        raise bad_enum(target, "the target of this parameter")


@parameter_commands("glTexEnv", dict.fromkeys(_TARGETS, 1) | {GL.TEXTURE_ENV_COLOR: 4}, (GL.TEXTURE_ENV_COLOR,))
def set_environment(context: Context, target: int, pname: int, values: Floats) -> None:
    _check_target(target, pname)
    value: Any = values[0]
    if pname == GL.COORD_REPLACE:
        if value not in (0, 1):
            raise bad_value(f"{value:g} is not GL_TRUE or GL_FALSE")
        context.set((pname, active_unit(context)), bool(value))
        return
    if pname in _CHOICES:
        value = one_of(value, _CHOICES[pname])
    elif pname == GL.TEXTURE_ENV_COLOR:
        value = tuple(map(clamped, values))
    elif pname != GL.TEXTURE_LOD_BIAS and value not in (1, 2, 4):
        raise bad_value(f"a scale of {value:g} is not 1, 2 or 4")
    key = GL.TEXTURE_ENV, active_unit(context)
    if context.values[key][pname] != value:
        context.set(key, context.values[key] | {pname: value})


@parameter_queries("glGetTexEnv", (GL.TEXTURE_ENV_COLOR,))
def get_environment(context: Context, target: int, pname: int) -> Any:
    _check_target(target, pname)
    unit = active_unit(context)
    return context.values[pname, unit] if pname == GL.COORD_REPLACE else context.values[GL.TEXTURE_ENV, unit][pname]


def combiners_of(environment: Environment, base: int) -> tuple[Combiner, Combiner]:
    """For a texture of this base format. The sources "unit0" to "unit3" still count OpenGL's units."""
    mode = _MODES[environment[GL.TEXTURE_ENV_MODE]]
    if mode != "combine":
        has_alpha = base in (GL.ALPHA, GL.LUMINANCE_ALPHA, GL.INTENSITY, GL.RGBA)
        if mode == "decal" and base in (GL.LUMINANCE, GL.LUMINANCE_ALPHA, GL.INTENSITY):
            base = GL.ALPHA  # OpenGL leaves these undefined, and Mesa leaves the colour as it is
        return classic_combiners(mode, base != GL.ALPHA, has_alpha, base == GL.INTENSITY)
    return (
        _combiner(environment, GL.COMBINE_RGB, GL.SOURCE0_RGB, GL.OPERAND0_RGB, GL.RGB_SCALE),
        _combiner(environment, GL.COMBINE_ALPHA, GL.SOURCE0_ALPHA, GL.OPERAND0_ALPHA, GL.ALPHA_SCALE),
    )


def _combiner(environment: Environment, function: int, source: int, operand: int, scale: int) -> Combiner:
    name = _FUNCTIONS[environment[function]]
    places = range({"replace": 1, "interpolate": 3}.get(name, 2))
    arguments = tuple((_SOURCES[environment[source + n]], _OPERANDS[environment[operand + n]]) for n in places)
    return Combiner(name, arguments, environment[scale])
