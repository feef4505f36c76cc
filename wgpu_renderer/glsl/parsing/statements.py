"""The grammar of statements. Blocks leave no trace, since each variable is an object of its own."""

from ..language import versions as v
from ..language.log import GlslError, Token
from ..language.tree import If, Jump, Loop, Node, Statement, Switch, constant
from ..language.types import BOOL, INT, UINT, VOID
from .blocks import BlockParser
from .operators import check_condition, coerced, converts


class StatementParser(BlockParser):
    loops = switches = 0  # how many enclose the present statement
    has_return = False

    def declaration(self) -> list[Node]:
        raise NotImplementedError

    def statements_in_braces(self) -> list[Statement]:
        opening, body = self.expect("{"), list[Statement]()
        while not self.accept("}"):
            if self.token.kind == "end":
                raise GlslError(self.token, f"syntax error: the `{{` on line {opening.line} is never closed")
            body += self.statement()
        return body

    def statement(self, new_scope: bool = True) -> list[Statement]:
        kind, found = self.token.kind, list[Statement]()
        if kind == "{" and not new_scope:
            return self.statements_in_braces()
        self.descend()
        if kind in ("{", "if", "for", "while", "do", "switch"):
            with self.scope():
                found = self.statements_in_braces() if kind == "{" else getattr(self, f"_{kind}")(self.take())
        elif kind in ("break", "continue", "return", "discard"):
            with self.going_on_after_errors():
                found = [self._jump(self.take())]
                self.expect(";")
        elif kind in ("case", "default"):
            raise GlslError(self.token, f"`{kind}` must stand directly inside a switch")
        else:
            with self.going_on_after_errors():
                found += self._simple_statement()
        self.depth -= 1
        return found

    def _simple_statement(self) -> list[Node]:
        if self.starts_declaration():
            return self.declaration()
        nodes = [] if self.token.kind == ";" else [self.expression()]
        self.expect(";")
        return nodes

    def _scoped_statement(self) -> list[Statement]:
        with self.scope():
            return self.statement(new_scope=False)

    def _bracketed(self) -> Node:
        self.expect("(")
        node = self.expression()
        self.expect(")")
        return node

    def _if(self, place: Token) -> list[Statement]:
        arms = [(check_condition(self._bracketed(), place), self._scoped_statement())]
        while self.accept("else"):
            if self.token.kind != "if":
                return [If(arms, self._scoped_statement())]
            place = self.take()
            arms.append((check_condition(self._bracketed(), place), self._scoped_statement()))
        return [If(arms, [])]

    def _loop_condition(self, place: Token) -> Node:
        if not self.starts_declaration():
            return check_condition(self.expression(), place)
        assignments = self.variable(self.qualifiers(), self.type_specifier())
        if not assignments:
            raise GlslError(place, "a variable that is declared as a condition needs a value, and cannot be const")
        return check_condition(assignments[0], place)

    def _loop_body(self) -> list[Statement]:
        self.loops += 1
        body = self.statement(new_scope=False)
        self.loops -= 1
        return body

    def _for(self, place: Token) -> list[Statement]:
        self.expect("(")
        start = self._simple_statement()
        condition = constant(BOOL, [True]) if self.token.kind == ";" else self._loop_condition(place)
        self.expect(";")
        step = None if self.token.kind == ")" else self.expression()
        self.expect(")")
        return [*start, Loop(condition, step, self._loop_body(), True)]

    def _while(self, place: Token) -> list[Statement]:
        self.expect("(")
        condition = self._loop_condition(place)
        self.expect(")")
        return [Loop(condition, None, self._loop_body(), True)]

    def _do(self, place: Token) -> list[Statement]:
        with self.scope():
            body = self._loop_body()
        place = self.expect("while")
        condition = check_condition(self._bracketed(), place)
        self.expect(";")
        return [Loop(condition, None, body, False)]

    def _switch(self, place: Token) -> list[Statement]:
        selector = self._bracketed()
        if selector.type not in (INT, UINT):
            raise GlslError(place, f"`switch` needs an integer, not {selector.type}")
        self.expect("{")
        self.switches += 1
        cases: list[tuple[list[int | None], list[Statement]]] = []
        seen: set[int | None] = set()
        after_label = False
        while not self.accept("}"):
            if self.token.kind not in ("case", "default"):
                if not cases:
                    raise self.unexpected("`case` or `default`")
                cases[-1][1].extend(self.statement())
                after_label = False
                continue
            token = self.take()
            label = self._label(token, selector) if token.kind == "case" else None
            self.expect(":")
            if label in seen:
                raise GlslError(token, f"this switch already has {'a default' if label is None else f'case {label}'}")
            seen.add(label)
            if not after_label:
                cases.append(([], []))
            cases[-1][0].append(label)
            after_label = True
        if after_label:
            raise GlslError(self.tokens[self.at - 1], "the last label of a switch needs a statement after it")
        self.switches -= 1
        return [Switch(selector, cases)]

    def _label(self, place: Token, selector: Node) -> int:
        node = self.expression()
        if not node.is_constant or node.type not in (INT, UINT):
            raise GlslError(place, "a case must be a constant integer expression")
        if node.type != selector.type and not converts(INT, UINT, self.language):
            raise GlslError(place, f"this case is an {node.type}, and its switch takes an {selector.type}")
        return int(node.detail[0]) % 2**32

    def _jump(self, place: Token) -> Jump:
        kind, function = place.kind, self.function
        if kind == "discard":
            if self.language.stage != "fragment":
                raise GlslError(place, "only a fragment shader can discard")
            self.unit.discards = True
        elif kind != "return":
            if not self.loops and not (kind == "break" and self.switches):
                raise GlslError(place, f"`{kind}` must be inside a loop" + " or switch" * (kind == "break"))
        elif function:
            self.has_return = True
            if (self.token.kind == ";") != (function.result == VOID):
                needs = "cannot return a value" if function.result == VOID else f"must return a {function.result}"
                raise GlslError(place, f"`{function.name}` {needs}")
            if function.result != VOID:
                value = self.expression()
                if value.type != function.result and not self.language.has(v.PACK_420):
                    raise GlslError(place, f"`{function.name}` must return a {function.result}, not {value.type}")
                return Jump(kind, coerced(value, function.result, self.language, place, f"`{function.name}`"))
        return Jump(kind)
