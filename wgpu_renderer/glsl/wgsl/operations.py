"""Operators, conversions and constructors, on values that are already evaluated."""

from ..language.arithmetic import is_matrix_product
from ..language.types import BOOL, Type, vectors_in
from .code import Code
from .places import Reference, selector

_LOGICAL = {"&&": "&", "||": "|", "^^": "!="}


def convert(code: Code, value: str, source: Type, base: str) -> str:
    return value if source.base == base else code.make(source.with_base(base), [code.named(value)])


def unary(code: Code, symbol: str, value: str, kind: Type) -> str:
    if symbol == "+":
        return value
    if kind.is_matrix:
        return code.let(f"{value} * -1.0f")
    return code.let(f"0u - {value}" if (symbol, kind.base) == ("-", "uint") else symbol + value)


def binary(code: Code, symbol: str, a: str, left: Type, b: str, right: Type) -> str:
    if symbol in ("==", "!="):
        equal = _equal(code, a, b, left)
        return equal if symbol == "==" else code.let(f"!{equal}")
    if (left.is_matrix or right.is_matrix) and symbol != "*":
        return by_columns(code, symbol, a, left, b, right)
    if not is_matrix_product(symbol, left, right):
        if symbol in ("<<", ">>"):
            b = code.let(f"{convert(code, b, right, 'uint')} & {code.module.name_of(right.with_base('uint'))}(31u)")
            right = right.with_base("uint")
        elif symbol in ("/", "%"):
            b = code.named(b)  # a constant zero would be an error
        a, b = code.widened(a, left, right.rows * right.is_vector), code.widened(b, right, left.rows * left.is_vector)
    return code.let(f"{a} {_LOGICAL.get(symbol, symbol)} {b}")


def by_columns(code: Code, symbol: str, a: str, left: Type, b: str, right: Type) -> str:
    kind = left if left.is_matrix else right
    a, b = code.named(a), code.named(b)
    columns = [
        f" {symbol} ".join(f"{value}[{column}]" if side.is_matrix else value for value, side in ((a, left), (b, right)))
        for column in range(kind.columns)
    ]
    return code.make(kind, columns)


def _equal(code: Code, a: str, b: str, kind: Type) -> str:
    if kind.is_scalar or kind.is_vector:
        return code.let(f"{a} == {b}" if kind.is_scalar else f"all({a} == {b})")
    if kind.length > 8:
        first, second = (Reference(code, kind, code.var(kind, value)) for value in (a, b))
        result = code.var(BOOL, "true")
        with code.count_to(kind.length) as index:
            equal = _equal(code, first.part(index).load(), second.part(index).load(), kind.inner)
            code.line(f"{result} = {result} & {equal};")
        return code.let(result)
    a, b, result = code.named(a), code.named(b), ""
    for number, part in enumerate(kind.parts):
        equal = _equal(code, a + selector(kind, number), b + selector(kind, number), part)
        result = code.let(f"{result} & {equal}") if result else equal
    return result


def scalars_of(value: str, kind: Type) -> list[tuple[str, str]]:
    """Each scalar in a value, and its base type."""
    return [
        (value + path + f"[{row}]" * part.is_vector, part.base)
        for path, part in vectors_in(kind)
        for row in range(part.rows)
    ]


def construct(code: Code, kind: Type, values: list[str], kinds: list[Type]) -> str:
    if not kind.is_basic or (kind.is_matrix and kinds == kind.parts):
        return code.make(kind, values)
    given = sum(each.components for each in kinds)
    if not kind.is_matrix and given in (1, kind.components) and not any(each.is_matrix for each in kinds):
        return code.make(kind, [convert(code, value, each, kind.base) for value, each in zip(values, kinds)])
    name = code.module.name_of(kind.element.element if kind.is_matrix else kind.element)
    scalars = [
        text if base == kind.base else f"{name}({text})"
        for value, each in zip(values, kinds)
        for text, base in scalars_of(code.named(value), each)
    ]
    return code.make(kind, kind.arranged(kinds[0], scalars, "0.0f", "1.0f"))
