"""Arithmetic on constants, in 32 bits as a shader would do it. Nothing here raises."""

import math
import operator
import struct
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from .tree import Values
from .types import Type

_FLOAT, _WORD = struct.Struct("<f"), struct.Struct("<I")


def to_scalar(base: str, value: Any) -> Any:
    """Converts, rounds or wraps a Python number."""
    if base == "float":
        try:
            return _FLOAT.unpack(_FLOAT.pack(value))[0]
        except OverflowError:
            return math.copysign(math.inf, value)
    if base == "bool":
        return bool(value)
    whole = int(value) if math.isfinite(value) else 0
    return whole & 0xFFFFFFFF if base == "uint" else ((whole + 0x80000000) & 0xFFFFFFFF) - 0x80000000


def to_values(base: str, values: Iterable[Any]) -> Values:
    return tuple(to_scalar(base, value) for value in values)


def float_bits(value: float) -> int:
    return int(_WORD.unpack(_FLOAT.pack(value))[0])


def bits_float(bits: int) -> float:
    return float(_FLOAT.unpack(_WORD.pack(bits & 0xFFFFFFFF))[0])


def divide(a: Any, b: Any) -> Any:
    if isinstance(a, float):
        return a / b if b else math.nan if a == 0 or a != a else math.copysign(math.inf, a) * math.copysign(1, b)
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1) if b else 0


def each(function: Callable[..., Any], *operands: Values) -> list[Any]:
    """Applies a function to each component. A scalar operand stands for all."""
    size, results = max(map(len, operands)), []
    for row in zip(*(values * size if len(values) == 1 else values for values in operands)):
        try:
            results.append(function(*row))
        except OverflowError:
            results.append(math.inf)
        except (ValueError, ZeroDivisionError):
            results.append(math.nan)
    return results


def dot(a: Sequence[float], b: Sequence[float]) -> float:
    return sum(x * y for x, y in zip(a, b))


def columns_of(values: Values, rows: int) -> list[Values]:
    return [values[start : start + rows] for start in range(0, len(values), rows)]


def _minor(matrix: list[Values], column: int, row: int) -> float:
    return determinant([each[:row] + each[row + 1 :] for index, each in enumerate(matrix) if index != column])


def determinant(matrix: list[Values]) -> float:
    return sum((-1) ** row * value * _minor(matrix, 0, row) for row, value in enumerate(matrix[0])) if matrix else 1.0


def inverse(matrix: list[Values]) -> list[float]:
    whole, span = determinant(matrix), range(len(matrix))
    return [divide((-1) ** (row + column) * _minor(matrix, row, column), whole) for column in span for row in span]


_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": divide,
    "%": lambda a, b: a - b * divide(a, b) if b else 0,
    "<<": lambda a, b: a << (b & 31),
    ">>": lambda a, b: a >> (b & 31),
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "&&": operator.and_,
    "||": operator.or_,
    "^^": operator.ne,
}


def is_matrix_product(symbol: str, left: Type, right: Type) -> bool:
    return symbol == "*" and (left.is_matrix or right.is_matrix) and not (left.is_scalar or right.is_scalar)


def fold_binary(symbol: str, left: Type, a: Values, right: Type, b: Values, result: Type) -> Values:
    if symbol in ("==", "!="):
        return (all(x == y for x, y in zip(a, b)) == (symbol == "=="),)
    if is_matrix_product(symbol, left, right):
        rows = [a[row :: left.rows] for row in range(left.rows)] if left.is_matrix else [a]
        return to_values("float", (dot(row, column) for column in columns_of(b, right.rows) for row in rows))
    return to_values(result.base, each(_OPERATORS[symbol], a, b))
