"""Which texture each unit applies (OpenGL 1.5, section 3.8.15), as the draw state has it."""

import itertools
import operator
from typing import Any

from ...limits import MAX_TEXTURE_UNITS
from ...state.texture import TextureUnit, renumbered
from ..base.enums import GL
from ..base.variables import computed, part, switch
from ..context.context import Context
from .environment import combiners_of
from .generation import AXES, SWITCHES, generation_of
from .objects import TARGETS, Bindings, Texture, Textures, bound_at
from .parameters import sampler_of

for _target in TARGETS:
    switch(_target, GL.TEXTURE_BIT, "textures", per_unit="server")
computed(GL.MAX_TEXTURE_UNITS, MAX_TEXTURE_UNITS)

_PLACES = [(target, unit) for unit in range(MAX_TEXTURE_UNITS) for target in TARGETS]
_switches = operator.itemgetter(*_PLACES)
_SETTINGS = [
    operator.itemgetter(
        GL.POINT_SPRITE, *((name, unit) for name in (GL.TEXTURE_ENV, GL.COORD_REPLACE, *AXES, *SWITCHES))
    )
    for unit in range(MAX_TEXTURE_UNITS)
]


@part("textures")
def _textures(context: Context) -> dict[str, Any]:
    values, bindings = context.values, context.own(Bindings)
    if not bindings.is_known:
        context.shared(Textures).contexts.add(context)
        bindings.is_known = True
    found: dict[int, tuple[TextureUnit]] = {}
    for target, index in itertools.compress(_PLACES, _switches(values)):
        if index not in found:  # as in Mesa, an incomplete texture gives way to the next target
            texture = bound_at(context, index, target)
            settings = _SETTINGS[index](values), context.values[GL.TEXTURE_MATRIX, index]
            known = texture.units.get(index)
            if known is None or known[0] != settings:
                unit = _unit_of(context, index, texture)
                known = texture.units[index] = settings, unit and (unit,)
            if known[1]:
                found[index] = known[1]
    units: tuple[TextureUnit, ...] = sum(found.values(), ())  # for one texture, the very tuple that it gave before
    for index in found:
        if values[GL.TEXTURE_ENV, index][GL.TEXTURE_ENV_MODE] == GL.COMBINE:
            places = {index: place for place, index in enumerate(found)}
            return {"units": tuple([renumbered(unit, places) for unit in units])}
    return {"units": units}


def _unit_of(context: Context, index: int, texture: Texture) -> TextureUnit | None:
    image = texture.complete_image()
    if image is None:
        return None
    environment, base = context.values[GL.TEXTURE_ENV, index], texture.levels[0, texture.image_levels[0]].base
    rgb, alpha = combiners_of(
        environment, texture.parameters[GL.DEPTH_TEXTURE_MODE] if base == GL.DEPTH_COMPONENT else base
    )
    generators, planes = generation_of(context, index)
    matrix = context.values[GL.TEXTURE_MATRIX, index]
    if texture.target == GL.TEXTURE_1D:  # t must have no say in the level of detail
        matrix = tuple(0.0 if place % 4 == 1 else value for place, value in enumerate(matrix))
    return TextureUnit(
        image,
        sampler_of(texture, base, environment[GL.TEXTURE_LOD_BIAS]),
        rgb,
        alpha,
        environment[GL.TEXTURE_ENV_COLOR],
        f"texcoord{index}",
        generators=generators,
        planes=planes,
        matrix=matrix,
        point_sprite=context.values[GL.POINT_SPRITE] and context.values[GL.COORD_REPLACE, index],
    )
