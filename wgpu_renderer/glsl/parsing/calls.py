"""Chooses among a function's overloads, and makes the call."""

import re

from ..interface import MAX_TEXEL_OFFSET, MIN_TEXEL_OFFSET
from ..language import versions as v
from ..language.arithmetic import each, to_values
from ..language.builtin_functions import BUILTINS, UNSUPPORTED, Builtin, Overload, overloads_of
from ..language.log import GlslError, Token
from ..language.texture_functions import TextureCall, texture_function_since, texture_overloads
from ..language.tree import Function, Node, constant
from ..language.types import Type
from ..language.versions import Language
from .operators import conversion_hint, converted, converts, mark_written


def builtin_overloads(name: str, language: Language) -> list[Overload]:
    if name not in BUILTINS:
        since = texture_function_since(name, language)
        return texture_overloads(name, language.stage) if since and language.has(since) else []
    if name == "ftransform" and not language.compatibility:
        return []
    usable = [each for each in BUILTINS[name] if language.has(each.since) and each.stage in ("", language.stage)]
    return [overload for builtin in usable for overload in overloads_of(builtin)]


def _changes(overload: Overload, kinds: tuple[Type, ...], language: Language) -> set[int] | None:
    """Which arguments need converting, or None if the overload does not fit."""
    if len(overload.parameters) != len(kinds):
        return None
    changes = set()
    for index, (given, wanted, direction) in enumerate(zip(kinds, overload.parameters, overload.directions)):
        if given != wanted:
            if direction != "out" and not converts(given, wanted, language):
                return None
            if direction != "in" and not converts(wanted, given, language):
                return None
            changes.add(index)
    return changes


def _best(overloads: list[Overload], kinds: tuple[Type, ...], language: Language, ranks: bool) -> list[Overload]:
    """Several if the call is ambiguous. With `ranks`, fewer conversions win, as in GLSL 4.00."""
    exact = [overload for overload in overloads if overload.parameters == kinds]
    if exact:
        return exact[:1]
    fits = [(each, changes) for each in overloads if (changes := _changes(each, kinds, language)) is not None]
    return [each for each, changes in fits if not (ranks and any(other < changes for _, other in fits))]


def _why_unknown(name: str, language: Language) -> str:
    builtins = BUILTINS.get(name, [])
    since = builtins[0].since if builtins else texture_function_since(name, language)
    if builtins and builtins[0].stage not in ("", language.stage):
        return f"`{name}` can only be called in a {builtins[0].stage} shader"
    if since and not language.has(since):
        return language.lacks(since, f"the function `{name}`")
    if since:
        return f"`{name}` is not in {language.name} without the compatibility profile"
    if re.fullmatch(UNSUPPORTED, name):
        return f"the function `{name}` is not supported"
    return f"no function `{name}` is declared before this call"


def _spelled(name: str, kinds: tuple[Type, ...]) -> str:
    return f"{name}({', '.join(map(str, kinds))})"


def _resolve(name: Token, declared: list[Function], kinds: tuple[Type, ...], language: Language) -> Overload:
    own = [Overload(f.result, f.signature[1], tuple(p.direction for p in f.parameters), f) for f in declared]
    builtins = builtin_overloads(name.text, language)
    found = _best(own, kinds, language, language.has(v.V400))
    if not found or found[0].parameters != kinds:
        found = _best(builtins, kinds, language, True)[:1] or found
    if len(found) == 1:
        return found[0]
    if not own and not builtins:
        raise GlslError(name, _why_unknown(name.text, language))
    near = found or [each for each in own + builtins if len(each.parameters) == len(kinds)] or own + builtins
    near = [each for each in near if each.parameters[:1] == kinds[:1]] or near
    listed = ", ".join(_spelled(name.text, each.parameters) for each in near[:6]) + ", ..." * (len(near) > 6)
    problem = "is ambiguous" if found else "matches no overload"
    hint = conversion_hint(language, *kinds, *near[0].parameters)
    raise GlslError(name, f"the call {_spelled(name.text, kinds)} {problem}{hint}. Candidates: {listed}")


def call(name: Token, declared: list[Function], arguments: list[Node], language: Language) -> Node:
    overload = _resolve(name, declared, tuple(argument.type for argument in arguments), language)
    for index, (wanted, direction) in enumerate(zip(overload.parameters, overload.directions)):
        if direction == "in":
            arguments[index] = converted(arguments[index], wanted.base)
        else:
            mark_written(arguments[index], name)
    target = overload.detail
    if isinstance(target, TextureCall):
        if "offset" in target.roles:
            _check_offset(name, arguments[1 + target.roles.index("offset")])
        return Node("texture", overload.result, arguments, target)
    if not isinstance(target, Builtin):
        return Node("call", overload.result, arguments, target)
    if all(argument.is_constant for argument in arguments) and (target.fold or target.name == "transpose"):
        values = [argument.detail for argument in arguments]
        if target.fold is None:
            rows = arguments[0].type.rows
            return constant(overload.result, [x for row in range(rows) for x in values[0][row::rows]])
        results = each(target.fold, *values) if target.per_component else target.fold(*values)
        return constant(overload.result, to_values(overload.result.base, results))
    node = Node("builtin", overload.result, arguments, target)
    node.lazy |= "out" in overload.directions
    return node


def _check_offset(place: Token, offset: Node) -> None:
    if not offset.is_constant:
        raise GlslError(place, f"the offset of `{place.text}` must be a constant expression")
    if not all(MIN_TEXEL_OFFSET <= value <= MAX_TEXEL_OFFSET for value in offset.detail):
        raise GlslError(place, f"the offset of `{place.text}` must be from {MIN_TEXEL_OFFSET} to {MAX_TEXEL_OFFSET}")
