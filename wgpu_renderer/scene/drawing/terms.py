"""One term of the lighting equation at a time. What is not lit counts as emission."""

from ...geometry.records import BACK, FRONT
from ...gpu.commands import Command, Draw
from ...state.texture import Combiner, TextureUnit
from ...state.values import BLACK
from ..texture import WHITE_UNIT

TERMS = ("emission", "ambient", "diffuse", "specular")

_BLACKEN = WHITE_UNIT._replace(rgb=Combiner("replace", (("constant", "color"),)))


def _without_glow(unit: TextureUnit) -> TextureUnit:
    return unit._replace(rgb=Combiner("replace", (("previous", "color"),))) if unit.rgb.function == "add" else unit


def only_term(command: Command, term: str) -> Command:
    if not isinstance(command, Draw):
        return command
    state, records = command.state, command.records
    if state.lighting is not None:
        dark = {name: BLACK for name in TERMS[1:] if name != term}
        lights = tuple(light._replace(**dark) for light in state.lighting.lights)  # type: ignore[arg-type]
        ambient = state.lighting.ambient if term == "ambient" else BLACK
        state = state._replace(lighting=state.lighting._replace(lights=lights, ambient=ambient))
    if term != "emission":
        records = records.copy()
        for side in (FRONT, BACK):
            records[:, side][:, 12:15] = 0
        if state.fog is not None:
            state = state._replace(fog=state.fog._replace(color=BLACK))
        if state.lighting is None or any(unit.rgb.function == "replace" for unit in state.units):
            state = state._replace(units=(*state.units, _BLACKEN))
        state = state._replace(units=tuple(_without_glow(unit) for unit in state.units))
    return command._replace(state=state, records=records)
