"""The integer expressions of #if and #line."""

import operator
from collections.abc import Callable
from typing import Any

from ..language.arithmetic import divide
from ..language.log import MAX_NESTING, GlslError, Token
from .scanner import integer_value

_BINARY: dict[str, tuple[int, Callable[[int, int], Any]]] = {
    "||": (1, lambda a, b: bool(a or b)),
    "&&": (2, lambda a, b: bool(a and b)),
    "|": (3, operator.or_),
    "^": (4, operator.xor),
    "&": (5, operator.and_),
    "==": (6, operator.eq),
    "!=": (6, operator.ne),
    "<": (7, operator.lt),
    ">": (7, operator.gt),
    "<=": (7, operator.le),
    ">=": (7, operator.ge),
    "<<": (8, lambda a, b: a << (b & 63)),
    ">>": (8, lambda a, b: a >> (b & 63)),
    "+": (9, operator.add),
    "-": (9, operator.sub),
    "*": (10, operator.mul),
    "/": (10, divide),
    "%": (10, lambda a, b: a - b * divide(a, b)),
}
_UNARY: dict[str, Callable[[int], Any]] = {
    "+": operator.pos,
    "-": operator.neg,
    "~": operator.invert,
    "!": operator.not_,
}


class Condition:
    """Reads expressions from tokens whose macros are expanded."""

    def __init__(self, directive: Token, tokens: list[Token], es: bool) -> None:
        self.directive, self.pending, self.es = directive, tokens[::-1], es

    def finish(self) -> None:
        if self.pending:
            raise GlslError(self.pending[-1], f"unexpected `{self.pending[-1].text}` in #{self.directive.text}")

    def value(self, lowest: int = 1, counts: bool = True, depth: int = 0) -> int:
        """`counts` is False on the side of `&&` or `||` that is skipped."""
        left = self._operand(counts, depth)
        while self.pending and (entry := _BINARY.get(self.pending[-1].kind)) and entry[0] >= lowest:
            symbol = self.pending.pop()
            skipped = symbol.kind == ("||" if left else "&&")
            right = self.value(entry[0] + 1, counts and not skipped, depth + 1)
            if symbol.kind in ("/", "%") and right == 0 and counts:
                raise GlslError(symbol, f"division by zero in #{self.directive.text}")
            left = (int(entry[1](left, right)) + 2**63) % 2**64 - 2**63
        return left

    def _operand(self, counts: bool, depth: int) -> int:
        if not self.pending:
            raise GlslError(self.directive, f"#{self.directive.text} lacks a value")
        token = self.pending.pop()
        if depth > MAX_NESTING:
            raise GlslError(token, f"expressions may be nested {MAX_NESTING} deep")
        if token.kind in _UNARY:
            return int(_UNARY[token.kind](self._operand(counts, depth + 1)))
        if token.kind == "(":
            value = self.value(1, counts, depth + 1)
            if not self.pending or self.pending.pop().kind != ")":
                raise GlslError(token, "this `(` is never closed")
            return value
        if token.kind == "name":
            if self.es and counts:
                raise GlslError(token, f"macro `{token.text}` is not defined, which GLSL ES does not allow here")
            return 0
        number = integer_value(token.text)
        if number is None:
            raise GlslError(token, f"#{self.directive.text} needs an integer, not `{token.text}`")
        return number % 2**64
