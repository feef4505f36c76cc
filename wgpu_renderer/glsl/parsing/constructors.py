"""Constructors of scalars, vectors, matrices, arrays and structures."""

from ..language import versions as v
from ..language.arithmetic import to_values
from ..language.log import GlslError, Token
from ..language.tree import Node, constant
from ..language.types import Type, array_of
from ..language.versions import Language
from .operators import coerced


def constructed(place: Token, kind: Type, arguments: list[Node], language: Language) -> Node:
    if "sampler" in kind.bases or "void" in kind.bases:
        raise GlslError(place, f"there is no constructor for {kind}")
    if not arguments:
        raise GlslError(place, f"the constructor of {kind} needs arguments")
    if kind.is_basic:
        return _numbers(place, kind, arguments, language)
    if kind.is_array:
        language.require(v.V120, place, "array constructors")
    return aggregate(place, kind, arguments, language)


def sized_like(kind: Type, model: Type) -> Type:
    """Takes the sizes that an array lacks from another."""
    if not (kind.is_unsized and model.is_array):
        return kind
    return array_of(sized_like(kind.inner, model.inner), kind.length or model.length)


def aggregate(place: Token, kind: Type, parts: list[Node], language: Language) -> Node:
    """A value from one argument for each member, element or column."""
    if kind.is_unsized:
        kind = array_of(sized_like(kind.inner, parts[0].type), kind.length or len(parts), place)
    wanted = kind.parts
    if len(parts) != len(wanted):
        raise GlslError(place, f"{kind} is made of {len(wanted)} values, not {len(parts)}")
    if any(part.type.is_unsized for part in parts):
        raise GlslError(place, f"{kind} cannot be made of an array that has no size")
    parts = [
        coerced(part, part_type, language, place, f"argument {number + 1} of {kind}")
        for number, (part, part_type) in enumerate(zip(parts, wanted))
    ]
    if all(part.is_constant for part in parts):
        return constant(kind, [value for part in parts for value in part.detail])
    return Node("construct", kind, parts)


def _numbers(place: Token, kind: Type, arguments: list[Node], language: Language) -> Node:
    given = 0
    for argument in arguments:
        if not argument.type.is_basic:
            raise GlslError(place, f"a {kind} cannot be made of a {argument.type}")
        if given >= kind.components:
            raise GlslError(place, f"too many arguments for a {kind}")
        if kind.is_matrix and argument.type.is_matrix:
            language.require(v.Since(120, 100), place, "making a matrix of a matrix")
            if len(arguments) > 1:
                raise GlslError(place, "a matrix that is made of a matrix takes no other argument")
        given += argument.type.components
    first = arguments[0].type
    if 1 < given < kind.components and not (kind.is_matrix and first.is_matrix):
        raise GlslError(place, f"a {kind} needs {kind.components} components, and the arguments have {given}")
    if not all(argument.is_constant for argument in arguments):
        return Node("construct", kind, arguments)
    values = [value for argument in arguments for value in argument.detail]
    return constant(kind, to_values(kind.base, kind.arranged(first, values, 0, 1)))
