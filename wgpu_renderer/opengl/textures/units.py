"""Which texture each unit applies (OpenGL 1.5, section 3.8.15), and which each of a shader's samplers reads."""

import itertools
import operator
import warnings
from collections.abc import Sequence
from typing import Any

from ...errors import RendererWarning, UnsupportedError
from ...limits import MAX_TEXTURE_IMAGE_UNITS, MAX_TEXTURE_UNITS
from ...state.texture import Sampled, Sampler, TextureUnit, renumbered, scalar_of
from ..base.enums import GL
from ..base.variables import computed, declare, part, switch
from ..context.context import Context
from . import samplers
from .buffer_textures import image_of
from .environment import combiners_of
from .formats import DEPTH_BASES
from .generation import AXES, SWITCHES, generation_of
from .objects import FIXED_FUNCTION_TARGETS, Bindings, Texture, Textures, bound_at
from .parameters import sampler_of

_WANTED = GL.CURRENT_PROGRAM, "samplers"
SHADER_TARGETS = {
    "1D": GL.TEXTURE_1D, "2D": GL.TEXTURE_2D, "3D": GL.TEXTURE_3D, "Cube": GL.TEXTURE_CUBE_MAP,
    "2DRect": GL.TEXTURE_RECTANGLE, "1DArray": GL.TEXTURE_1D_ARRAY, "2DArray": GL.TEXTURE_2D_ARRAY,
    "2DMS": GL.TEXTURE_2D_MULTISAMPLE, "Buffer": GL.TEXTURE_BUFFER,
}  # fmt: skip

for _target in FIXED_FUNCTION_TARGETS:
    switch(_target, GL.TEXTURE_BIT, "textures", per_unit="server")
switch(GL.TEXTURE_CUBE_MAP_SEAMLESS, 0, "textures")
declare(_WANTED, (), parts="textures")
computed(GL.MAX_TEXTURE_UNITS, MAX_TEXTURE_UNITS)
computed(GL.MAX_TEXTURE_COORDS, MAX_TEXTURE_UNITS)
for _name in (GL.MAX_TEXTURE_IMAGE_UNITS, GL.MAX_VERTEX_TEXTURE_IMAGE_UNITS, GL.MAX_COMBINED_TEXTURE_IMAGE_UNITS):
    computed(_name, MAX_TEXTURE_IMAGE_UNITS)
computed(GL.MIN_PROGRAM_TEXEL_OFFSET, -8)
computed(GL.MAX_PROGRAM_TEXEL_OFFSET, 7)

_PLACES = [(target, unit) for unit in range(MAX_TEXTURE_UNITS) for target in FIXED_FUNCTION_TARGETS]
_switches = operator.itemgetter(*_PLACES)
_later_switches = operator.itemgetter(
    *itertools.product(FIXED_FUNCTION_TARGETS, range(MAX_TEXTURE_UNITS, MAX_TEXTURE_IMAGE_UNITS))
)
_SETTINGS = [
    operator.itemgetter(
        GL.POINT_SPRITE,
        GL.TEXTURE_CUBE_MAP_SEAMLESS,
        *((name, unit) for name in (GL.TEXTURE_ENV, GL.COORD_REPLACE, GL.TEXTURE_MATRIX, *AXES, *SWITCHES)),
    )
    for unit in range(MAX_TEXTURE_UNITS)
]


def want_samplers(context: Context, wanted: Sequence[tuple[int, Any]]) -> None:
    """Say what the program in use reads: for each `glsl.interface.Sampler` in turn, its unit and itself."""
    context.set(_WANTED, tuple(wanted))


@part("textures")
def _textures(context: Context) -> dict[str, Any]:
    values, bindings = context.values, context.own(Bindings)
    if not bindings.is_known:
        context.shared(Textures).contexts.add(context)
        bindings.is_known = True
    if context.with_shaders is None and any(_later_switches(values)):
        message = f"fixed function applies only the first {MAX_TEXTURE_UNITS} texture units, and a later one is enabled"
        warnings.warn(message, RendererWarning, stacklevel=2)
    found: dict[int, tuple[TextureUnit]] = {}
    for target, index in itertools.compress(_PLACES, _switches(values)):
        if index not in found:  # as in Mesa, an incomplete texture gives way to the next target
            texture, sampler = bound_at(context, index, target), values[samplers.KEYS[index]]
            settings = _SETTINGS[index](values), sampler and sampler.parameters
            known = texture.units.get(index)
            if known is None or known[0] != settings:
                unit = _unit_of(context, index, texture)
                known = texture.units[index] = settings, unit and (unit,)
            if known[1]:
                found[index] = known[1]
    units: tuple[TextureUnit, ...] = sum(found.values(), ())  # for one texture, the very tuple that it gave before
    if any(values[GL.TEXTURE_ENV, index][GL.TEXTURE_ENV_MODE] == GL.COMBINE for index in found):
        places = {index: place for place, index in enumerate(found)}
        units = tuple([renumbered(unit, places) for unit in units])
    return {"units": units, "sampled": tuple([_sampled(context, *pair) for pair in values[_WANTED]])}


def _parameters(context: Context, index: int, texture: Texture) -> dict[int, Any]:
    sampler = context.values[samplers.KEYS[index]]
    return texture.parameters | sampler.parameters if sampler else texture.parameters


def _sampled(context: Context, index: int, use: Any) -> Sampled:
    if use.target not in SHADER_TARGETS or (use.target == "Cube" and use.scalar != "float"):
        kind = "multisample arrays" if use.target == "2DMSArray" else "integer cube maps"
        raise UnsupportedError(f"the shader's sampler {use.name}: {kind} are not supported")
    rest = use.target, use.scalar, use.shadow, use.stages, use.lookups
    if not 0 <= index < len(samplers.KEYS):
        return Sampled(None, Sampler(), *rest)
    texture, sampler = bound_at(context, index, SHADER_TARGETS[use.target]), context.values[samplers.KEYS[index]]
    bias = context.values[GL.TEXTURE_ENV, index][GL.TEXTURE_LOD_BIAS]
    version = texture.buffer and texture.buffer.version
    settings = context.values[GL.TEXTURE_CUBE_MAP_SEAMLESS], sampler and sampler.parameters, bias, version
    known = texture.units.get(rest)
    if known is None or known[0] != settings:
        parameters = _parameters(context, index, texture)
        image = texture.complete_image(parameters)
        if texture.buffer:
            image = image_of(texture.buffer, texture.buffer_format)
        if image is None or scalar_of(image.format) != use.scalar or (use.shadow and image.format != "depth"):
            found = Sampled(None, Sampler(), *rest)
        elif texture.buffer:
            found = Sampled(image, Sampler(), *rest)
        else:
            found = Sampled(image, sampler_of(context, texture, parameters, bias, use.shadow), *rest)
        known = texture.units[rest] = settings, found
    sampled: Sampled = known[1]
    return sampled


def _unit_of(context: Context, index: int, texture: Texture) -> TextureUnit | None:
    parameters = _parameters(context, index, texture)
    image = texture.complete_image(parameters)
    if image is None or scalar_of(image.format) != "float":
        return None
    environment, level = context.values[GL.TEXTURE_ENV, index], texture.levels[0, texture.image_levels[0]]
    base = parameters[GL.DEPTH_TEXTURE_MODE] if level.base in DEPTH_BASES else level.base
    generators, planes = generation_of(context, index)
    matrix = context.values[GL.TEXTURE_MATRIX, index]
    if texture.target == GL.TEXTURE_1D:  # t must have no say in the level of detail
        matrix = tuple(0.0 if place % 4 == 1 else value for place, value in enumerate(matrix))
    elif texture.target == GL.TEXTURE_RECTANGLE:  # its coordinates count texels
        matrix = tuple(value / (*level.size, 1)[place % 4] for place, value in enumerate(matrix))
    return TextureUnit(
        image,
        sampler_of(context, texture, parameters, environment[GL.TEXTURE_LOD_BIAS]),
        *combiners_of(environment, base),
        environment[GL.TEXTURE_ENV_COLOR],
        f"texcoord{index}",
        generators=generators,
        planes=planes,
        matrix=matrix,
        point_sprite=context.values[GL.POINT_SPRITE] and context.values[GL.COORD_REPLACE, index],
    )
