"""The grammar of expressions."""

import difflib
import re

from ..language import versions as v
from ..language.arithmetic import to_scalar
from ..language.builtin_variables import why_missing
from ..language.keywords import introduced
from ..language.log import MAX_NESTING, GlslError, Token
from ..language.tree import Node, Variable, constant, use
from ..language.types import BOOL, FLOAT, INT, UINT, VOID, Type, array_of
from ..text.scanner import integer_value
from . import operators, selectors
from .calls import call
from .constructors import aggregate, constructed
from .cursor import Cursor

_LEVELS = ("||", "^^", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %")
_PRECEDENCE = {symbol: level for level, symbols in enumerate(_LEVELS) for symbol in symbols.split()}
_ASSIGNMENTS = frozenset(("=", "+=", "-=", "*=", "/=", "%=", "<<=", ">>=", "&=", "|=", "^="))
_FLOAT = re.compile(r"((?:\d+\.\d*|\.\d+)(?:[eE][+-]?\d+)?|\d+[eE][+-]?\d+)([fF]|lf|LF)?")


class ExpressionParser(Cursor):
    last_comma = -1  # where the sequence operator was last seen

    def expression(self) -> Node:
        parts = [self.assignment()]
        while self.accept(","):
            self.last_comma = self.at
            parts.append(self.assignment())
        if len(parts) == 1:
            return parts[0]
        if all(part.is_constant for part in parts) and not self.language.has(v.Since(430, 300)):
            return parts[-1]
        if parts[-1].type.is_unsized:
            raise GlslError(self.token, "an array that has no size cannot be used as a whole")
        return Node("sequence", parts[-1].type, parts)

    def assignment(self) -> Node:
        self.descend()
        node = self._binary()
        if place := self.accept("?"):
            first = self.expression()
            self.expect(":")
            node = operators.choice(place, node, first, self.assignment(), self.language)
        elif self.token.kind in _ASSIGNMENTS:
            node = operators.assignment(self.take(), node, self.assignment(), self.language)
        self.depth -= 1
        return node

    def constant_integer(self, what: str) -> int:
        start, place, node = self.at, self.token, self.assignment()
        if not (node.is_constant and node.type in (INT, UINT)) or (self.last_comma > start and not self.language.es):
            found = "" if node.type in (INT, UINT) else f", not {node.type}"
            raise GlslError(place, f"{what} must be a constant integer expression{found}")
        return int(node.detail[0])

    def initializer(self, kind: Type) -> Node:
        """An expression, or a list in braces."""
        place = self.accept("{")
        if not place:
            return self.assignment()
        self.language.require(v.PACK_420, place, "initialiser lists in braces")
        if kind.is_scalar or "sampler" in kind.bases:
            raise GlslError(place, f"a {kind} cannot be initialised with a list")
        members = [member for _, member in kind.members] or [kind.element]
        parts: list[Node] = []
        while not parts or (self.accept(",") and self.token.kind != "}"):
            parts.append(self.initializer(members[min(len(parts), len(members) - 1)]))
        self.expect("}")
        return aggregate(place, kind, parts, self.language)

    def named_type(self) -> Type:
        """A type's name, with any array sizes after it."""
        kind = self.type_here()
        if kind is None:
            if self.token.kind == "name" and self.peek().kind == "name" and self.token.text not in introduced():
                raise GlslError(self.token, f"`{self.token.text}` is not a type")
            raise self.unexpected("a type")
        if self.take().kind == "unsigned":
            self.take()
        if self.token.kind == "[":
            self.language.require(v.Since(120, 100), self.token, "array sizes after a type")
        return self.array_sizes(kind)

    def array_sizes(self, kind: Type) -> Type:
        sizes, place = [], self.token
        while bracket := self.accept("["):
            size = 0
            if self.token.kind != "]" and (size := self.constant_integer("the size of an array")) < 1:
                raise GlslError(bracket, f"the size of an array must be positive, not {size}")
            self.expect("]")
            sizes.append(size)
        for size in reversed(sizes):
            if kind.is_array:
                self.language.require(v.ARRAYS_OF_ARRAYS, place, "arrays of arrays")
            if kind == VOID:
                raise GlslError(place, "there are no arrays of void")
            kind = array_of(kind, size, place)
        return kind

    def _binary(self) -> Node:
        """With stacks of its own, so that precedence costs no recursion."""
        operands, pending = [self._unary()], list[Token]()
        while True:
            level = _PRECEDENCE.get(self.token.kind, -1)
            while pending and _PRECEDENCE[pending[-1].kind] >= level:
                right = operands.pop()
                operands[-1] = operators.binary(pending.pop(), operands[-1], right, self.language)
            if level < 0:
                return operands[0]
            pending.append(self.take())
            operands.append(self._unary())

    def _unary(self) -> Node:
        if self.token.kind not in ("+", "-", "!", "~", "++", "--"):
            return self._postfix(self._primary())
        place = self.take()
        self.descend()
        operand = self._unary()
        self.depth -= 1
        if place.kind in ("++", "--"):
            return operators.increment(place, operand, after=False)
        return operators.unary(place, operand, self.language)

    def _postfix(self, node: Node) -> Node:
        for _ in range(MAX_NESTING):
            if self.token.kind not in ("[", ".", "++", "--"):
                return node
            place = self.take()
            if place.kind == "[":
                node = selectors.indexed(place, node, self.expression(), self.language)
                self.expect("]")
            elif place.kind != ".":
                node = operators.increment(place, node, after=True)
            else:
                name = self.expect("name")
                if self.accept("("):
                    self.expect(")")
                    node = selectors.method(name, node, self.language)
                else:
                    node = selectors.selected(name, node, self.language)
        raise GlslError(self.token, f"expressions may be nested {MAX_NESTING} deep")

    def _primary(self) -> Node:
        token = self.token
        if token.kind == "number":
            return self._number(self.take())
        if token.kind in ("true", "false"):
            return constant(BOOL, [self.take().kind == "true"])
        if self.accept("("):
            node = self.expression()
            self.expect(")")
            return node
        if self.type_here():
            kind = self.named_type()
            return constructed(token, kind, self._arguments(), self.language)
        if token.kind != "name":
            raise self.unexpected("an expression")
        self.take()
        return self._call(token) if self.token.kind == "(" else self._variable(token)

    def _arguments(self) -> list[Node]:
        self.expect("(")
        arguments: list[Node] = []
        if self.token.text == "void" and self.peek().kind == ")":
            self.take()
        while (self.token.kind != ")" and not arguments) or self.accept(","):
            arguments.append(self.assignment())
        if not self.accept(")"):
            raise self.unexpected("`,` or `)`")
        return arguments

    def _call(self, name: Token) -> Node:
        declared = self.find(self.function_key(name.text)) or []
        if not isinstance(declared, list):
            raise GlslError(name, f"`{name.text}` is a variable here, so it cannot be called")
        if not declared and name.text in introduced():
            raise GlslError(name, self.language.lacks(introduced()[name.text], f"`{name.text}`"))
        node = call(name, declared, self._arguments(), self.language)
        if node.op == "call" and self.function:
            self.function.calls.setdefault(node.detail.signature, name)
        return node

    def _variable(self, name: Token) -> Node:
        variable = self.find(name.text)
        if isinstance(variable, Variable):
            variable.used = True
            return use(variable) if variable.constant is None else constant(variable.type, variable.constant)
        if variable:
            raise GlslError(name, f"`{name.text}` is a function, and needs arguments in brackets")
        if name.text in introduced():
            raise GlslError(name, self.language.lacks(introduced()[name.text], f"`{name.text}`"))
        if self.token.kind == "name":
            raise GlslError(name, f"`{name.text}` is not a type")
        known = [each for scope in self.scopes for each, symbol in scope.items() if isinstance(symbol, Variable)]
        close = difflib.get_close_matches(name.text[:64], known[:1000], 1, 0.8)
        hint = f" (did you mean `{close[0]}`?)" if close else ""
        raise GlslError(name, why_missing(name.text, self.language) or f"`{name.text}` is not declared{hint}")

    def _number(self, token: Token) -> Node:
        if match := _FLOAT.fullmatch(token.text):
            if match[2] in ("lf", "LF"):
                raise GlslError(token, f"`{token.text}` cannot be used: double precision is not supported")
            if match[2] and self.language.es:
                self.language.require(v.V120, token, "the suffix `f`")
            elif match[2] and not self.language.has(v.V120):
                self.language.warn(token, self.language.lacks(v.V120, "the suffix `f`"))
            return constant(FLOAT, [to_scalar("float", float(match[1]))])
        value = integer_value(token.text)
        if value is None:
            raise GlslError(token, f"`{token.text}` is not a number")
        kind = UINT if token.text[-1] in "uU" else INT
        if kind == UINT:
            self.language.require(v.INTEGERS, token, "unsigned integers")
        if value >> 32 and self.language.has(v.V130):
            raise GlslError(token, f"`{token.text}` does not fit in 32 bits")
        return constant(kind, [to_scalar(kind.base, value % 2**32)])
