"""The types of operators' results, and implicit conversions. Constant operands give a constant."""

from ..language import versions as v
from ..language.arithmetic import fold_binary, is_matrix_product, to_values
from ..language.log import GlslError, Token
from ..language.tree import Node, constant
from ..language.types import BOOL, VOID, Type, basic
from ..language.versions import Language

_INTEGER_OPERATORS = ("%", "<<", ">>", "&", "|", "^")


def converted(node: Node, base: str) -> Node:
    if node.type.base == base:
        return node
    kind = node.type.with_base(base)
    return constant(kind, to_values(base, node.detail)) if node.is_constant else Node("convert", kind, (node,))


def _widens(source: str, target: str, language: Language) -> bool:
    if target == "float":
        return source in ("int", "uint") and language.has(v.CONVERSIONS)
    return (source, target) == ("int", "uint") and language.has(v.V400)


def converts(source: Type, target: Type, language: Language) -> bool:
    same_shape = source.rows == target.rows and source.columns == target.columns
    return source == target or (same_shape and _widens(source.base, target.base, language))


def conversion_hint(language: Language, *kinds: Type) -> str:
    bases = {kind.base for kind in kinds}
    if "float" in bases and "int" in bases and not language.has(v.CONVERSIONS):
        return f" ({language.name} does not convert int to float by itself)"
    return ""


def coerced(node: Node, target: Type, language: Language, place: Token, what: str) -> Node:
    if not converts(node.type, target, language):
        hint = conversion_hint(language, node.type, target)
        raise GlslError(place, f"{what} needs a value of type {target}, not {node.type}{hint}")
    return converted(node, target.base)


def _balanced(left: Node, right: Node, language: Language) -> tuple[Node, Node]:
    if _widens(left.type.base, right.type.base, language):
        return converted(left, right.type.base), right
    if _widens(right.type.base, left.type.base, language):
        return left, converted(right, left.type.base)
    return left, right


def check_whole_value(kind: Type, language: Language, place: Token, doing: str) -> None:
    """For what is assigned, compared or chosen as a whole."""
    if "sampler" in kind.bases:
        raise GlslError(place, f"{doing} samplers is not allowed")
    if kind.is_array or (language.es and "array" in kind.bases):
        language.require(v.V120, place, f"{doing} whole arrays")
    if kind.is_unsized:
        raise GlslError(place, f"{doing} an array that has no size is not allowed")


def _result_type(symbol: str, left: Type, right: Type) -> Type | None:
    if symbol in ("==", "!="):
        return BOOL if left == right != VOID else None
    if symbol in ("&&", "||", "^^"):
        return BOOL if left == right == BOOL else None
    if not (left.is_numeric and right.is_numeric):
        return None
    if symbol in _INTEGER_OPERATORS and not (left.is_integer and right.is_integer):
        return None
    if symbol in ("<<", ">>"):
        return left if right.rows in (1, left.rows) else None
    if left.base != right.base:
        return None
    if symbol in ("<", ">", "<=", ">="):
        return BOOL if left.is_scalar and right.is_scalar else None
    if is_matrix_product(symbol, left, right):
        if not left.is_matrix:
            return basic("float", right.columns) if left.rows == right.rows else None
        return basic("float", left.rows, right.columns) if left.columns == right.rows else None
    return right if left.is_scalar else left if right.is_scalar or left == right else None


def _checked(symbol: str, left: Node, right: Node, language: Language, place: Token) -> tuple[Node, Node, Type]:
    written = left.type, right.type
    if symbol in _INTEGER_OPERATORS:
        language.require(v.INTEGERS, place, f"the operator `{place.text}`")
    if symbol not in ("<<", ">>"):
        left, right = _balanced(left, right, language)
    result = _result_type(symbol, left.type, right.type)
    if result is None:
        hint = conversion_hint(language, *written)
        raise GlslError(place, f"the operator `{place.text}` cannot take {written[0]} and {written[1]}{hint}")
    if symbol in ("==", "!="):
        check_whole_value(left.type, language, place, "comparing")
    return left, right, result


def binary(place: Token, left: Node, right: Node, language: Language) -> Node:
    left, right, result = _checked(place.kind, left, right, language, place)
    if left.is_constant and right.is_constant:
        return constant(result, fold_binary(place.kind, left.type, left.detail, right.type, right.detail, result))
    return Node("binary", result, (left, right), place.kind)


def unary(place: Token, operand: Node, language: Language) -> Node:
    symbol, kind = place.kind, operand.type
    if symbol == "~":
        language.require(v.INTEGERS, place, "the operator `~`")
    if not {"!": kind == BOOL, "~": kind.is_integer}.get(symbol, kind.is_numeric):
        raise GlslError(place, f"the operator `{symbol}` cannot take {kind}")
    if not operand.is_constant:
        return Node("unary", kind, (operand,), symbol)
    values = (not x if symbol == "!" else ~x if symbol == "~" else -x if symbol == "-" else x for x in operand.detail)
    return constant(kind, to_values(kind.base, values))


def mark_written(node: Node, place: Token) -> None:
    while node.op in ("index", "member", "swizzle"):
        if node.op == "swizzle" and len(set(node.detail)) < len(node.detail):
            raise GlslError(place, "a swizzle that names a component twice cannot be assigned to")
        node = node.args[0]
    if node.op != "variable":
        what = "a constant" if node.is_constant else "the result of an expression"
        raise GlslError(place, f"{what} cannot be assigned to")
    variable = node.detail
    if variable.read_only:
        what = {"uniform": "a uniform", "in": "an input of the shader"}.get(variable.storage, "const")
        raise GlslError(place, f"`{variable.name}` cannot be assigned to: it is {what}")
    variable.written = True


def assignment(place: Token, target: Node, value: Node, language: Language) -> Node:
    symbol = place.kind[:-1]
    mark_written(target, place)
    if not symbol:
        check_whole_value(target.type, language, place, "assigning")
        return Node("assign", target.type, (target, coerced(value, target.type, language, place, "the assignment")), "")
    _, value, result = _checked(symbol, target, value, language, place)
    if result != target.type:
        raise GlslError(place, f"`{place.text}` gives a {result}, which cannot be assigned to a {target.type}")
    return Node("assign", result, (target, value), symbol)


def increment(place: Token, target: Node, after: bool) -> Node:
    if not target.type.is_numeric:
        raise GlslError(place, f"the operator `{place.text}` cannot take {target.type}")
    mark_written(target, place)
    one = constant(basic(target.type.base), to_values(target.type.base, [1]))
    return Node("postfix" if after else "assign", target.type, (target, one), place.kind[0])


def check_condition(node: Node, place: Token) -> Node:
    if node.type != BOOL:
        raise GlslError(place, f"the condition of `{place.text}` must be a bool, not {node.type}")
    return node


def choice(place: Token, condition: Node, first: Node, second: Node, language: Language) -> Node:
    check_condition(condition, place)
    first, second = _balanced(first, second, language)
    if first.type != second.type:
        raise GlslError(place, f"the two sides of `?:` must have one type, not {first.type} and {second.type}")
    check_whole_value(first.type, language, place, "choosing between")
    if condition.is_constant and first.is_constant and second.is_constant:
        return first if condition.detail[0] else second
    return Node("choice", first.type, (condition, first, second))
