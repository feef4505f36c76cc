"""Sampler objects (OpenGL 3.3, section 3.8.2)."""

from typing import Any

from ...limits import MAX_TEXTURE_IMAGE_UNITS
from ..base.arguments import Floats, names_in, new_names
from ..base.enums import GL
from ..base.errors import bad_operation, bad_value, look_up
from ..base.variables import computed, declare
from ..context.context import Context
from ..context.registry import command, parameter_commands
from ..vertices.matrices import active_unit
from .objects import ANISOTROPY, DEFAULT_PARAMETERS, Textures
from .parameters import SIZES, checked_parameter, integer_spellings, parameter_queries

_NAMES = "WRAP_S WRAP_T WRAP_R MIN_FILTER MAG_FILTER BORDER_COLOR MIN_LOD MAX_LOD LOD_BIAS COMPARE_MODE COMPARE_FUNC"
_DEFAULTS = {
    key: DEFAULT_PARAMETERS[key] for key in (ANISOTROPY, *(getattr(GL, f"TEXTURE_{n}") for n in _NAMES.split()))
}


class SamplerObject:
    def __init__(self, name: int) -> None:
        self.name, self.parameters = name, _DEFAULTS  # replaced and never changed


class Samplers:
    def __init__(self) -> None:
        self.by_name: dict[int, SamplerObject | None] = {}


KEYS = [(GL.SAMPLER_BINDING, unit) for unit in range(MAX_TEXTURE_IMAGE_UNITS)]
for _key in KEYS:
    declare(_key, None, parts="textures")
computed(GL.SAMPLER_BINDING, lambda context: getattr(context.values[KEYS[active_unit(context)]], "name", 0))


def _named(context: Context, name: int) -> SamplerObject:
    by_name = context.shared(Samplers).by_name
    if name not in by_name:
        raise bad_operation(f"{name} is not a sampler from glGenSamplers")
    sampler = by_name[name] = by_name[name] or SamplerObject(name)
    return sampler


@command(listed=False)
def glGenSamplers(context: Context, count: int, samplers: Any = None) -> Any:
    return new_names(context.shared(Samplers).by_name, count, samplers)


@command(listed=False)
def glDeleteSamplers(context: Context, count: Any, samplers: Any = None) -> None:
    for name in names_in(count, samplers):
        if sampler := context.shared(Samplers).by_name.pop(name, None):
            for key in KEYS:
                if context.values[key] is sampler:
                    context.set(key, None)


@command(listed=False)
def glIsSampler(context: Context, sampler: int) -> int:
    return int(sampler in context.shared(Samplers).by_name)


@command()
def glBindSampler(context: Context, unit: int, sampler: int) -> None:
    if not 0 <= unit < len(KEYS):
        raise bad_value(f"unit {unit} is not from 0 to {len(KEYS) - 1}; it is a number, and not GL_TEXTUREn")
    context.set(KEYS[unit], _named(context, sampler) if sampler else None)


@parameter_commands("glSamplerParameter", {name: SIZES[name] for name in _DEFAULTS}, (GL.TEXTURE_BORDER_COLOR,))
def set_parameter(context: Context, sampler: int, pname: int, values: Floats) -> None:
    found, value = _named(context, sampler), checked_parameter(pname, values)
    if found.parameters[pname] != value:
        found.parameters = found.parameters | {pname: value}
        for each in context.shared(Textures).contexts:
            each.touch("textures")


@parameter_queries("glGetSamplerParameter", (GL.TEXTURE_BORDER_COLOR,))
def get_parameter(context: Context, sampler: int, pname: int) -> Any:
    return look_up(pname, _named(context, sampler).parameters)


integer_spellings("Sampler", set_parameter, get_parameter, _DEFAULTS)
