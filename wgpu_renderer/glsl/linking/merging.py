"""Makes one of what several shaders declare under the same name."""

from collections.abc import Iterable
from dataclasses import replace

from ..language.log import GlslError
from ..language.tree import Function, InterfaceBlock, Signature, Unit, Variable
from ..language.types import Type


def merge_variables(variables: Iterable[Variable]) -> dict[str, Variable]:
    """The results are copies, since a shader can be linked again with others."""
    merged: dict[str, Variable] = {}
    for variable in variables:
        if variable.name in merged:
            _merge(merged[variable.name], variable)
        else:
            merged[variable.name] = replace(variable, layout=dict(variable.layout))
    return merged


def _merge(first: Variable, second: Variable) -> None:
    def differ(what: str) -> GlslError:
        return GlslError(second.place, f"`{first.name}` is declared {what} in two shaders")

    if first.storage != second.storage or (first.block and first.block.name) != (second.block and second.block.name):
        raise differ("with different storage")
    a, b = first.type, second.type
    if a != b and not (a.is_array and b.is_array and a.inner == b.inner and 0 in (a.length, b.length)):
        raise differ(f"as {a} and as {b}")
    first.type, first.highest_index = b if a.is_unsized else a, max(first.highest_index, second.highest_index)
    if 0 < first.type.length <= first.highest_index:
        raise GlslError(second.place, f"`{first.name}` is too small for the index {first.highest_index}")
    if first.name == "gl_FragCoord" and (first.layout, bool(first.place)) != (second.layout, bool(second.place)):
        raise differ("with different layouts")
    for name, value in second.layout.items():
        if first.layout.setdefault(name, value) != value:
            raise differ(f"with different values of layout({name})")
    if first.place and second.place and (first.invariant, first.centroid) != (second.invariant, second.centroid):
        raise differ("with different qualifiers")
    one, other = first.initial, second.initial
    if one and other and not (one.is_constant and other.is_constant and one.detail == other.detail):
        raise differ("with different initial values")
    if None not in (first.constant, second.constant) and first.constant != second.constant:
        raise differ("with different values")
    first.initial, first.interpolation = one or other, first.interpolation or second.interpolation
    first.used, first.written = first.used or second.used, first.written or second.written


def check_precisions(uniforms: Iterable[Variable]) -> None:
    precisions: dict[str, str] = {}
    for each in uniforms:
        if (first := precisions.setdefault(each.name, each.precision)) != each.precision:
            raise GlslError(each.place, f"`{each.name}` is {first} in one shader and {each.precision} in another")


def merge_blocks(blocks: Iterable[InterfaceBlock]) -> dict[str, InterfaceBlock]:
    merged: dict[str, InterfaceBlock] = {}
    for block in blocks:
        first = merged.setdefault(block.name, block)
        bindings = {each.layout["binding"] for each in (first, block) if "binding" in each.layout}
        if _shape(first) != _shape(block) or len(bindings) > 1:
            raise GlslError(block.place, f"the block `{block.name}` is declared differently in two shaders")
        if "binding" in block.layout or block.length > first.length:
            merged[block.name] = block
    return merged


def _has_matrix(kind: Type) -> bool:
    return kind.innermost.is_matrix or any(_has_matrix(member) for _, member in kind.innermost.members)


def _shape(block: InterfaceBlock) -> object:
    members = [
        (each.name, each.type, each.layout.get("offset"), _has_matrix(each.type) and each.layout.get("row_major"))
        for each in block.members
    ]
    return members, block.instance.type.length if block.instance else 0


def merge_functions(units: list[Unit]) -> dict[Signature, Function]:
    defined: dict[Signature, Function] = {}
    for unit in units:
        for signature, function in unit.functions.items():
            if function.body is not None and defined.setdefault(signature, function) is not function:
                raise GlslError(function.place, f"`{function.name}` is defined in two shaders")
    for unit in units:
        for signature, function in unit.functions.items():
            if _contract(defined.get(signature, function)) != _contract(function):
                raise GlslError(function.place, f"`{function.name}` is declared differently from its definition")
    return defined


def _contract(function: Function) -> object:
    return function.result, [parameter.direction for parameter in function.parameters]
