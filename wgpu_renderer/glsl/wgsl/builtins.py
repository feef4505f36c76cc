"""Calls of built-in functions, other than texture look-ups."""

from ..language.builtin_functions import Builtin
from ..language.types import FLOAT, Type, basic
from .code import Code
from .operations import by_columns


def call_builtin(code: Code, builtin: Builtin, values: list[str], kinds: list[Type], result: Type) -> list[str]:
    """From the values of the `in` arguments to the result, followed by the values of any `out` arguments."""
    # With a constant among its arguments, a WGSL function may refuse what GLSL only leaves undefined.
    values = [code.named(value) for value in values]
    if builtin.per_component:
        values = [code.widened(value, kind, result.rows) for value, kind in zip(values, kinds)]
    name_of = code.module.name_of
    names = {"T": name_of(result), "U": name_of(basic("uint", kinds[0].rows))}
    if builtin.wgsl:
        return [code.let(builtin.wgsl.format(*values, **names))]
    if builtin.name == "modf":
        whole = code.let(f"trunc({values[0]})")
        return [code.let(f"{values[0]} - {whole}"), whole]
    if builtin.name == "frexp":
        parts = code.let(f"frexp({values[0]})")
        return [code.let(f"{parts}.fract"), code.let(f"{parts}.exp")]
    return [code.let(_written_out(code, builtin.name, values, kinds, result))]


def _written_out(code: Code, name: str, values: list[str], kinds: list[Type], result: Type) -> str:
    """What WGSL lacks, or has only for vectors."""
    kind, joined = kinds[0], ", ".join(values)
    match name, values:
        case "dot" | "normalize" | "reflect" | "refract", _ if kind != FLOAT:
            return f"{name}({joined})"
        case "faceforward", _ if kind != FLOAT:
            return f"faceForward({joined})"
        case "dot", [a, b]:
            return f"{a} * {b}"
        case "normalize", [x]:
            return f"sign({x})"
        case "faceforward", [normal, incident, reference]:
            return f"select(-{normal}, {normal}, {reference} * {incident} < 0.0)"
        case "reflect", [incident, normal]:
            return f"{incident} - 2.0 * {normal} * {incident} * {normal}"
        case "refract", [incident, normal, ratio]:
            return f"refract(vec2f({incident}, 0.0), vec2f({normal}, 0.0), {ratio}).x"
        case "smoothstep", [low, high, x]:
            # Programs swap the edges to fade the other way, which WGSL's own may not allow. They also make them equal,
            # for a step, and llvmpipe gives garbage for a division by a constant 0.
            ratio = f"saturate(({x} - {low}) / ({high} - {low}))"
            share = code.let(f"select({ratio}, {code.module.name_of(result)}({x} > {low}), {low} == {high})")
            return f"{share} * {share} * (3.0 - 2.0 * {share})"
        case "matrixCompMult", [a, b]:
            return by_columns(code, "*", a, kind, b, kind)
        case "outerProduct", [column, row]:
            return code.make(result, [f"{column} * {row}[{index}]" for index in range(result.columns)])
        case "inverse", [matrix]:
            code.module.include("inverse")
            return f"glsl_inverse{kind.rows}({matrix})"
        case "bitfieldExtract" | "bitfieldInsert", [*words, offset, count]:
            return f"{name[8:].lower()}Bits({', '.join(words)}, u32({offset}), u32({count}))"
    raise NotImplementedError(name)
