"""Macros and their expansion, as in C."""

from typing import NamedTuple

from ..language.log import MAX_NESTING, MAX_TOKENS, GlslError, Token
from .scanner import pasted

_Marked = tuple[Token, frozenset[str]]  # with the macros that it came out of, which it may not name again
_UNMARKED: frozenset[str] = frozenset()


class Macro(NamedTuple):
    parameters: tuple[str, ...] | None
    body: list[Token]

    @property
    def spelling(self) -> object:
        return self.parameters, [(token.text, index > 0 and token.after_space) for index, token in enumerate(self.body)]


class Macros:
    def __init__(self) -> None:
        self.defined: dict[str, Macro] = {"__LINE__": Macro(None, []), "__FILE__": Macro(None, [])}
        self.budget = 2 * MAX_TOKENS  # what is expanded again counts again

    def predefine(self, name: str, value: int) -> None:
        self.defined[name] = Macro(None, [Token("number", str(value), 0, 0, 0)])

    def define(self, name: Token, rest: list[Token]) -> None:
        parameters = None
        if rest and rest[0].kind == "(" and not rest[0].after_space:
            end = next((index for index, token in enumerate(rest) if token.kind == ")"), 0)
            names, commas = rest[1:end:2], rest[2:end:2]
            listed = all(t.kind == "name" for t in names) and all(t.kind == "," for t in commas)
            if not end or not listed or (names and len(names) == len(commas)):
                raise GlslError(rest[0], f"the parameters of macro `{name.text}` must be names between commas")
            parameters, rest = tuple(token.text for token in names), rest[end + 1 :]
            if len(set(parameters)) < len(parameters):
                raise GlslError(name, f"macro `{name.text}` has two parameters of one name")
        if rest and "##" in (rest[0].kind, rest[-1].kind):
            raise GlslError(name, "`##` cannot be at either end of a macro")
        if any(token.kind == "#" for token in rest):
            raise GlslError(name, "GLSL has no strings, so a macro cannot have `#` in it")
        macro = Macro(parameters, rest)
        if self.defined.setdefault(name.text, macro).spelling != macro.spelling:
            raise GlslError(name, f"macro `{name.text}` is already defined differently")

    def expand(self, tokens: list[Token], in_condition: bool = False) -> list[Token]:
        if not in_condition and not any(token.text in self.defined for token in tokens):
            return tokens
        return [token for token, _ in self._expand([(token, _UNMARKED) for token in tokens], in_condition, 0)]

    def _expand(self, tokens: list[_Marked], in_condition: bool, depth: int) -> list[_Marked]:
        done: list[_Marked] = []
        pending = tokens[::-1]
        while pending:
            token, hidden = pending.pop()
            macro = self.defined.get(token.text)
            if in_condition and token.text == "defined":
                done.append((self._is_defined(token, pending), hidden))
            elif macro is None or token.text in hidden:
                done.append((token, hidden))
            elif token.text in ("__LINE__", "__FILE__"):
                value = token.line if token.text == "__LINE__" else token.source
                done.append((token._replace(kind="number", text=str(value)), hidden))
            elif macro.parameters is not None and not (pending and pending[-1][0].kind == "("):
                done.append((token, hidden))
            else:
                if depth > MAX_NESTING or len(hidden) > 4 * MAX_NESTING:
                    raise GlslError(token, "macros are nested too deeply")
                arguments: dict[str, list[_Marked]] = {}
                if macro.parameters is not None:
                    arguments, closing = self._arguments(token, macro.parameters, pending)
                    hidden &= closing
                pending += self._substitute(token, macro, arguments, hidden | {token.text}, in_condition, depth)[::-1]
        return done

    def _is_defined(self, operator: Token, pending: list[_Marked]) -> Token:
        following = [token for token, _ in pending[:-4:-1]]
        kinds = [token.kind for token in following]
        if kinds[:1] != ["name"] and kinds != ["(", "name", ")"]:
            raise GlslError(operator, "`defined` needs the name of a macro")
        name, length = (following[0], 1) if kinds[0] == "name" else (following[1], 3)
        del pending[-length:]
        return operator._replace(kind="number", text=str(int(name.text in self.defined)))

    def _arguments(
        self, name: Token, parameters: tuple[str, ...], pending: list[_Marked]
    ) -> tuple[dict[str, list[_Marked]], frozenset[str]]:
        pending.pop()
        arguments: list[list[_Marked]] = [[]]
        level = 0
        while pending:
            token, hidden = marked = pending.pop()
            if level == 0 and token.kind == ")":
                count = 0 if arguments == [[]] and not parameters else len(arguments)
                if count != len(parameters):
                    raise GlslError(name, f"macro `{name.text}` takes {len(parameters)} arguments, not {count}")
                self._spend(name, sum(map(len, arguments)))
                return dict(zip(parameters, arguments)), hidden
            if level == 0 and token.kind == ",":
                arguments.append([])
            else:
                level += (token.kind == "(") - (token.kind == ")")
                arguments[-1].append(marked)
        raise GlslError(name, f"the arguments of macro `{name.text}` lack their `)`")

    def _substitute(
        self,
        name: Token,
        macro: Macro,
        arguments: dict[str, list[_Marked]],
        hidden: frozenset[str],
        in_condition: bool,
        depth: int,
    ) -> list[_Marked]:
        result: list[_Marked] = []
        expanded: dict[str, list[_Marked]] = {}
        body, left_is_empty = macro.body, True
        for index, token in enumerate(body):
            if token.kind == "##":
                continue
            joins = index > 0 and body[index - 1].kind == "##"
            if token.text not in arguments:
                piece = [(Token(token.kind, token.text, name.source, name.line, name.column), hidden)]
            else:
                piece = arguments[token.text]
                if not joins and not (index + 1 < len(body) and body[index + 1].kind == "##"):
                    if token.text not in expanded:
                        expanded[token.text] = self._expand(piece, in_condition, depth + 1)
                    piece = expanded[token.text]
                piece = [(each, marks | hidden if marks else hidden) for each, marks in piece]
            self._spend(name, len(piece) + 1)
            if joins and piece and not left_is_empty:
                piece[0] = (pasted(result.pop()[0], piece[0][0]), hidden)
            left_is_empty = not piece and (left_is_empty or not joins)
            result += piece
        return result

    def _spend(self, place: Token, tokens: int) -> None:
        self.budget -= tokens
        if self.budget < 0:
            raise GlslError(place, f"macros expand to more than {MAX_TOKENS} tokens")
