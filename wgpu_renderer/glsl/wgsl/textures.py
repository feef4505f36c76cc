"""Texture look-ups, as calls of the functions that the pipeline supplies for each sampler."""

from ..interface import ROW_BYTES, Lookup, Stage
from ..language.texture_functions import TextureCall, coordinate_count
from ..language.types import SAMPLERS, Type, basic
from .code import Code, Module
from .operations import scalars_of
from .places import InRows
from .resources import Resources

_FILTERED = {"p": "vec3f", "reference": "f32", "offset": "vec3i"}
_PARAMETERS: dict[Lookup, dict[str, str]] = {
    "sample": _FILTERED | {"bias": "f32"},
    "lod": _FILTERED | {"lod": "f32"},
    "grad": _FILTERED | {"dx": "vec3f", "dy": "vec3f"},
    "fetch": {"p": "vec3i", "level": "i32"},
    "size": {"level": "i32"},
}


def _three(name: str, scalars: list[str]) -> str:
    return f"{name}({', '.join([*scalars, '0', '0', '0'][:3])})"


class Textures:
    """For one stage. A sampler that is a function's parameter, or has a variable index, is chosen by a switch."""

    def __init__(self, resources: Resources, stage: Stage) -> None:
        self.resources, self.stage = resources, stage
        self.passed: set[int] = set()  # the rows of the samplers that have become values
        self.switches: dict[tuple[Type, Lookup], str] = {}

    def note_passed(self, place: InRows) -> None:
        row = place.offset // ROW_BYTES
        self.passed.add(row)
        if place.moving:
            rows = self.resources.sampler_rows
            stem = rows[row][0].partition("[")[0] + "["
            self.passed |= {other for other, (name, _) in rows.items() if name.startswith(stem)}

    def look_up(
        self, code: Code, call: TextureCall, sampler: int | str, values: list[str], kinds: list[Type], result: Type
    ) -> str:
        """`kinds` begins with the sampler's type, and `values` has the other arguments."""
        given = {
            role: [text for text, _ in scalars_of(code.named(value), kind)]
            for role, value, kind in zip(call.roles, values, kinds[1:])
        }
        lookup, arguments = self._arguments(call, kinds[0], given)
        if isinstance(sampler, int):
            function = self.resources.lookup_function(sampler, lookup, self.stage)
        else:
            function = self.switches.setdefault((kinds[0], lookup), f"glsl_{self.stage}_{lookup}_{kinds[0]}")
            arguments.insert(0, sampler)
        return code.let(f"{function}({', '.join(arguments)}).{'xyzw'[: result.rows]}")

    def _arguments(self, call: TextureCall, sampler: Type, given: dict[str, list[str]]) -> tuple[Lookup, list[str]]:
        level = given.get("lod", given.get("bias", ["0"]))[0]
        if call.action == "size":
            return "size", [level]
        p, offset = given["p"], _three("vec3i", given.get("offset", []))
        if call.action == "fetch":
            return "fetch", [f"{_three('vec3i', p)} + {offset}", level]
        target, _, shadow, _ = SAMPLERS[sampler.name]
        if call.projective:
            p = [f"{coordinate} / {p[-1]}" for coordinate in p[:-1]]
        common = [_three("vec3f", p[: coordinate_count(target)]), p[-1] if shadow else "0.0", offset]
        if "dx" in given:
            return "grad", [*common, _three("vec3f", given["dx"]), _three("vec3f", given["dy"])]
        return "lod" if "lod" in given or self.stage == "vertex" else "sample", [*common, level]

    def write_switches(self, module: Module) -> None:
        for (kind, lookup), name in self.switches.items():
            parameters = _PARAMETERS[lookup]
            result = "vec3i" if lookup == "size" else module.name_of(basic(SAMPLERS[kind.name].scalar, 4))
            rows = [row for row in sorted(self.passed) if self.resources.sampler_rows[row][1] == kind]
            calls = [
                f"{self.resources.lookup_function(row, lookup, self.stage)}({', '.join(parameters)})" for row in rows
            ]
            lines = [f"fn {name}(row: i32, {', '.join(map(': '.join, parameters.items()))}) -> {result} {{"]
            lines += [f"    if row == {row} {{ return {call}; }}" for row, call in zip(rows[:-1], calls)]
            lines += [f"    return {calls[-1] if calls else result + '()'};", "}"]
            module.declarations[name] = "\n".join(lines)
