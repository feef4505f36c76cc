"""Indexing, members, swizzles and `.length()`."""

from ..language import versions as v
from ..language.log import MAX_COMPONENTS, GlslError, Token
from ..language.tree import Node, constant
from ..language.types import INT, basic
from ..language.versions import NEVER, Language, Since


def indexed(place: Token, container: Node, index: Node, language: Language) -> Node:
    kind = container.type
    if not (kind.is_array or kind.is_vector or kind.is_matrix):
        raise GlslError(place, f"a {kind} cannot be indexed")
    if not (index.type.is_integer and index.type.is_scalar):
        raise GlslError(place, f"an index must be an integer, not {index.type}")
    variable = container.detail if container.op == "variable" else None
    if not index.is_constant:
        if kind.is_unsized:
            raise GlslError(place, "an array that was declared without a size needs a constant index")
        if kind.innermost.base == "sampler" and language.has(v.V130):
            language.require(v.V400, place, "an index of samplers that is not constant")
        if variable and variable.storage == "uniform" and variable.block and variable.block.instance is variable:
            language.require(v.V400, place, "an index of uniform blocks that is not constant")
        if variable and variable.storage == "out" and language.stage == "fragment" and language.has(Since(NEVER, 300)):
            raise GlslError(place, "an array of fragment outputs needs a constant index")
        if variable:
            variable.highest_index = kind.extent - 1
        return Node("index", kind.element, (container, index))
    number, extent = index.detail[0], kind.extent or (variable and variable.size_limit) or MAX_COMPONENTS
    if not 0 <= number < extent:
        raise GlslError(place, f"the index {number} is outside {kind}, whose indices are 0 to {extent - 1}")
    if variable:
        variable.highest_index = max(variable.highest_index, number)
    if container.is_constant:
        size = kind.element.components
        return constant(kind.element, container.detail[number * size : (number + 1) * size])
    return Node("index", kind.element, (container, index))


def selected(name: Token, owner: Node, language: Language) -> Node:
    kind = owner.type
    if kind.base == "struct":
        start = 0
        for number, (member, member_type) in enumerate(kind.members):
            if member == name.text:
                if owner.is_constant:
                    return constant(member_type, owner.detail[start : start + member_type.components])
                return Node("member", member_type, (owner,), number)
            start += member_type.components
        raise GlslError(name, f"`{kind}` has no member `{name.text}`")
    if kind.is_scalar:
        language.require(v.PACK_420, name, f"the swizzle `.{name.text}` of a {kind}")
    elif not kind.is_vector:
        raise GlslError(name, f"a {kind} has no member `{name.text}`")
    letters = next((each for each in ("xyzw", "rgba", "stpq") if set(name.text) <= set(each[: kind.rows])), "")
    if not letters or len(name.text) > 4:
        raise GlslError(name, f"`.{name.text}` is not a swizzle of a {kind}")
    picks = tuple(letters.index(letter) for letter in name.text)
    result = basic(kind.base, len(picks))
    if owner.is_constant:
        return constant(result, [owner.detail[pick] for pick in picks])
    return Node("swizzle", result, (owner,), picks)


def method(name: Token, owner: Node, language: Language) -> Node:
    kind = owner.type
    language.require(v.V120, name, "methods")
    if name.text != "length" or not (kind.is_array or kind.is_vector or kind.is_matrix):
        raise GlslError(name, f"a {kind} has no method `{name.text}`")
    if not kind.is_array:
        language.require(v.PACK_420, name, f"`.length()` of a {kind}")
    if kind.is_unsized:
        raise GlslError(name, "an array that was declared without a size has no length")
    length = constant(INT, [kind.extent])
    return Node("sequence", INT, (owner, length)) if owner.lazy else length
