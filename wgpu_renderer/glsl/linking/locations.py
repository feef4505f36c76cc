"""Gives attributes and fragment outputs their locations."""

from collections.abc import Mapping

from ..interface import MAX_DRAW_BUFFERS, MAX_VERTEX_ATTRIBS, Attribute, Output
from ..language.log import GlslError
from ..language.tree import Variable
from ..language.types import VEC4, Type, data_type
from ..wgsl.stage import StageScope


def location_count(kind: Type) -> int:
    return kind.components // kind.innermost.rows


def first_free(taken: set[int], count: int, limit: int) -> int | None:
    return next((at for at in range(limit - count + 1) if taken.isdisjoint(range(at, at + count))), None)


def _assign(
    variables: list[Variable], asked: Mapping[str, int], reserved: set[int], limit: int, may_overlap: bool
) -> dict[str, int]:
    """Those without a location take the lowest that are free, the largest first and otherwise as declared."""
    locations: dict[str, int] = {}
    holders: dict[int, Variable] = {}
    for variable in sorted(variables, key=lambda each: (each.name not in asked, -location_count(each.final_type))):
        count = location_count(variable.final_type)
        first = asked.get(variable.name, first_free(reserved | set(holders), count, limit))
        if first is None or first + count > limit:
            raise GlslError(variable.place, f"`{variable.name}` does not fit in the {limit} locations that there are")
        locations[variable.name] = first
        for location in range(first, first + count):
            other = holders.setdefault(location, variable)
            same_kind = other.type.innermost.base == variable.type.innermost.base
            if other is not variable and not (may_overlap and same_kind):
                raise GlslError(variable.place, f"`{other.name}` and `{variable.name}` both have location {location}")
    return locations


def _own(stage: StageScope, storage: str) -> list[Variable]:
    return [each for name, each in stage.variables.items() if each.storage == storage and not name.startswith("gl_")]


def _size(variable: Variable) -> int:
    return variable.final_type.components // variable.type.innermost.components


def attributes_of(stage: StageScope, bound: Mapping[str, int], es: bool) -> tuple[Attribute, ...]:
    active = [each for each in _own(stage, "in") if each.name in stage.used]
    asked = {**bound, **{each.name: each.layout["location"] for each in active if "location" in each.layout}}
    at = _assign(active, asked, {0} if "gl_Vertex" in stage.used else set(), MAX_VERTEX_ATTRIBS, not es)
    return tuple(Attribute(each.name, data_type(each.type.innermost), _size(each), at[each.name]) for each in active)


def outputs_of(stage: StageScope, bound: Mapping[str, tuple[int, int]], es: bool) -> tuple[Output, ...]:
    own = _own(stage, "out")
    names: list[str] = [
        name for name in ("gl_FragColor", "gl_FragData") if name in stage.used and stage.used[name].written
    ]
    names += [each.name for each in own if each.written][:1]
    if len(names) > 1:
        raise GlslError(None, f"the fragment shaders write both `{names[0]}` and `{names[1]}`")
    if names and names[0].startswith("gl_"):
        return (Output(names[0], data_type(VEC4), max(stage.elements.get(names[0], [0])) + 1, 0),)
    asked = {name.removesuffix("[0]"): place for name, place in bound.items()}
    asked |= {e.name: (e.layout["location"], e.layout.get("index", 0)) for e in own if "location" in e.layout}
    if es and len(own) > 1 and (loose := [each for each in own if each.name not in asked]):
        raise GlslError(loose[0].place, f"`{loose[0].name}` needs a location, since there are several outputs")
    outputs = []
    for index, limit in enumerate((MAX_DRAW_BUFFERS, 1)):
        group = [each for each in own if each.name in stage.used and asked.get(each.name, (0, 0))[1] == index]
        at = _assign(group, {name: place[0] for name, place in asked.items()}, set(), limit, False)
        outputs += [Output(e.name, data_type(e.type.innermost), _size(e), at[e.name], index) for e in group]
    return tuple(outputs)
