"""Matches the fragment shader's inputs with the vertex shader's outputs, and packs them into slots."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..interface import MAX_VARYING_SLOTS, Interpolation
from ..language.builtin_variables import COLORS
from ..language.log import GlslError
from ..language.tree import Variable
from ..language.types import Type, vectors_in
from ..language.versions import Language, Since
from ..wgsl.operations import scalars_of
from ..wgsl.stage import StageScope


class _Varying(NamedTuple):
    name: str  # "Block.member" in a block
    type: Type
    declared: Variable  # has the qualifiers
    holder: Variable  # the global that it is, or is a part of
    path: str
    location: int | None


class Packing(NamedTuple):
    slots: tuple[Interpolation, ...] = ()
    packing: tuple[str, ...] = ()  # WGSL for the end of the vertex stage
    unpacking: tuple[str, ...] = ()  # and for the start of the fragment stage
    places: tuple[tuple[str, str, int], ...] = ()  # as `Program.varyings`


def _varyings(stage: StageScope, storage: str) -> Iterator[_Varying]:
    for name, variable in stage.variables.items():
        block, kind = variable.block, variable.final_type
        if variable.storage != storage or name.startswith("gl_"):
            continue
        if block is None:
            yield _Varying(name, kind, variable, variable, "", variable.layout.get("location"))
            continue
        location = block.layout.get("location")
        for element in [f"[{index}]" for index in range(kind.length)] if block.length else [""]:
            for number, member in enumerate(block.members):
                location = member.layout.get("location", location)
                if block.instance or member.name == name:
                    path = f"{element}.m{number}" if block.instance else ""
                    yield _Varying(
                        f"{block.name}{element}.{member.name}", member.type, member, variable, path, location
                    )
                if location is not None:
                    location += len(list(vectors_in(member.type)))


def check_locations(stage: StageScope) -> None:
    holders: dict[int, _Varying] = {}
    for each in _varyings(stage, "out" if stage.name == "vertex" else "in"):
        if each.location is not None:
            for location, _ in enumerate(vectors_in(each.type), each.location):
                if (other := holders.setdefault(location, each)) is not each:
                    raise GlslError(each.declared.place, f"`{other.name}` and `{each.name}` share location {location}")


def _check_pair(output: _Varying, wanted: _Varying, language: Language) -> None:
    def differ(what: str, first: object, second: object) -> GlslError:
        stages = f"{first} in the vertex shader, but {second} in the fragment shader"
        return GlslError(wanted.declared.place, f"the {what} of `{wanted.name}` is {stages}")

    if output.type != wanted.type:
        raise differ("type", output.type, wanted.type)
    first, second = (each.declared.interpolation or "smooth" for each in (output, wanted))
    if first != second and not language.has(Since(440)):
        raise differ("interpolation", first, second)
    may_differ = language.all_invariant or language.has(Since(420, 300))
    if output.declared.invariant != wanted.declared.invariant and not may_differ:
        raise differ("invariance", *("on" if each.declared.invariant else "off" for each in (output, wanted)))


def _pairs(vertex: StageScope, fragment: StageScope, language: Language) -> Iterator[tuple[_Varying, _Varying]]:
    """Only those that both stages use."""
    outputs = list(_varyings(vertex, "out"))
    by_name = {each.name: each for each in outputs}
    by_location = {each.location: each for each in outputs}
    for wanted in _varyings(fragment, "in"):
        output = by_name.get(wanted.name) if wanted.location is None else by_location.get(wanted.location)
        if output:
            _check_pair(output, wanted, language)
        if wanted.holder.name not in fragment.used:
            continue
        if output and output.holder.name in vertex.used:
            yield output, wanted
        elif output is None or not (language.has(Since(130, 100)) or output.holder.written):
            verb = "write" if output else "declare"
            problem = f"the fragment shader reads `{wanted.name}`, which the vertex shader does not {verb}"
            raise GlslError(wanted.declared.place, problem)


def _check_colors(vertex: StageScope, fragment: StageScope) -> None:
    for name in COLORS:
        output = vertex.variables.get(name)
        wanted = fragment.variables.get(name.replace("Front", "").replace("Back", ""))
        if output and wanted and output.written and wanted.used and output.interpolation != wanted.interpolation:
            raise GlslError(None, f"`{name}` and `{wanted.name}` must be declared with the same interpolation")


def pack_varyings(vertex: StageScope, fragment: StageScope, language: Language) -> Packing:
    _check_colors(vertex, fragment)
    groups: dict[Any, list[tuple[str, str, str, str]]] = {}
    for output, wanted in _pairs(vertex, fragment, language):
        sources = scalars_of(vertex.name_of(output.holder) + output.path, output.type)
        targets = scalars_of(fragment.name_of(wanted.holder) + wanted.path, wanted.type)
        scalars = [(wanted.name, source, target, base) for (source, base), (target, _) in zip(sources, targets)]
        groups.setdefault(wanted.declared.interpolation or "smooth", []).extend(scalars)
    slots: list[Interpolation] = []
    packing, unpacking, places = [], [], []
    for interpolation, scalars in groups.items():
        floats: list[str] = []
        for name, source, target, base in scalars:
            places.append((name, base, 4 * len(slots) + len(floats)))
            low, high = (f"glsl_varyings[{len(slots) + at // 4}][{at % 4}]" for at in (len(floats), len(floats) + 1))
            if base == "float":
                floats.append(source)
                unpacking.append(f"{target} = {low};")
            else:
                floats += [f"f32(u32({source}) & 65535u)", f"f32(u32({source}) >> 16u)"]
                unpacking.append(f"{target} = {base[0]}32(u32(round({low})) | (u32(round({high})) << 16u));")
        for start in range(0, len(floats), 4):
            four = [*floats[start : start + 4], "0.0", "0.0", "0.0"][:4]
            packing.append(f"glsl_varyings[{len(slots)}] = vec4f({', '.join(four)});")
            slots.append(interpolation)
    if len(slots) > MAX_VARYING_SLOTS:
        raise GlslError(None, f"the varyings need {len(slots)} vectors, and there are {MAX_VARYING_SLOTS}")
    return Packing(tuple(slots), tuple(packing), tuple(unpacking), tuple(places))
