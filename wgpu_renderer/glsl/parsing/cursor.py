"""The parser's place in the tokens, and the names that are in scope there."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..language.builtin_variables import builtin_symbol
from ..language.keywords import introduced
from ..language.log import MAX_ERRORS, MAX_NESTING, GlslError, Token
from ..language.tree import Function, Unit, Variable
from ..language.types import NAMED, Type
from ..language.versions import Language

Symbol = Variable | Type | list[Function]


class Cursor:
    def __init__(self, tokens: list[Token], language: Language) -> None:
        self.tokens, self.at, self.token = tokens, 0, tokens[0]
        self.language = language
        self.unit = Unit(language)
        self.scopes: list[dict[str, Symbol]] = [{}]
        self.precisions = [{"int": "mediump", "sampler2D": "lowp", "samplerCube": "lowp"}]  # defaults, by scope
        if language.stage == "vertex":
            self.precisions[0] |= {"float": "highp", "int": "highp"}
        self.function: Function | None = None  # whose body is being read
        self.depth = 0
        self._skipped = 0  # statements
        self._doubtful: set[str] = set()  # names that a skipped statement may have failed to declare

    def peek(self, ahead: int = 1) -> Token:
        return self.tokens[min(self.at + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        token = self.token
        if token.kind != "end":
            self.at += 1
            self.token = self.tokens[self.at]
        return token

    def accept(self, kind: str) -> Token | None:
        return self.take() if self.token.kind == kind else None

    def expect(self, kind: str) -> Token:
        if self.token.kind != kind:
            raise self.unexpected("a name" if kind == "name" else f"`{kind}`")
        return self.take()

    def unexpected(self, wanted: str) -> GlslError:
        token = self.token
        for word in (token, self.tokens[max(self.at - 1, 0)]):
            if word.kind == "name" and word.text in introduced() and self.find(word.text) is None:
                return GlslError(word, self.language.lacks(introduced()[word.text], f"`{word.text}`"))
        found = "the end of the shader" if token.kind == "end" else f"`{ascii(token.text)[1:-1]}`"
        return GlslError(token, f"syntax error: expected {wanted}, but found {found}")

    def descend(self) -> None:
        """The caller lowers `depth` again, unless there is an error."""
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise GlslError(self.token, f"statements and expressions may be nested {MAX_NESTING} deep")

    def note(self, error: GlslError) -> None:
        """Put it in the log, unless it follows from an earlier one."""
        if not (error.place and error.place.text in self._doubtful):
            self.language.errors.append(error)

    @contextmanager
    def going_on_after_errors(self) -> Iterator[None]:
        """Skip a wrong statement. Where its end is in doubt, as after a syntax error, the parsing ends."""
        start, depth = self.at, self.depth
        try:
            yield
        except GlslError as error:
            end = next(at for at in range(start, len(self.tokens)) if self.tokens[at].kind in (";", "{", "}", "end"))
            self._skipped += 1
            if self.tokens[end].kind != ";" or error.message.startswith("syntax") or self._skipped >= MAX_ERRORS:
                raise
            self.note(error)
            names = {token.text for token in self.tokens[start:end] if token.kind == "name"}
            self._doubtful |= {name for name in names if not any(name in scope for scope in self.scopes)}
            self.at, self.token, self.depth = end + 1, self.tokens[end + 1], depth

    @contextmanager
    def scope(self) -> Iterator[None]:
        self.scopes.append({})
        self.precisions.append({})
        yield
        self.precisions.pop()
        self.scopes.pop()

    @property
    def is_global(self) -> bool:
        return len(self.scopes) == 1

    def find(self, name: str) -> Symbol | None:
        for scope in reversed(self.scopes):
            if name in scope:
                return scope[name]
        symbol = builtin_symbol(name, self.language) if name.startswith("gl_") else None
        if isinstance(symbol, Variable):
            symbol = self.unit.variables.setdefault(symbol.name, symbol)
        if symbol is not None:
            self.scopes[0][name] = symbol
        return symbol

    def check_new_name(self, name: Token) -> None:
        if name.text.startswith("gl_"):
            raise GlslError(name, f"`{name.text}` cannot be declared: names that begin with `gl_` are reserved")

    def declare(self, name: Token, symbol: Symbol) -> None:
        self.check_new_name(name)
        if name.text in self.scopes[-1]:
            raise GlslError(name, f"`{name.text}` is already declared in this scope")
        if self.is_global and any(block.name == name.text for block in self.unit.blocks):
            raise GlslError(name, f"`{name.text}` is already the name of a block")
        self.scopes[-1][name.text] = symbol
        if isinstance(symbol, Variable) and self.is_global:
            self.unit.variables[name.text] = symbol

    def function_key(self, name: str) -> str:
        """GLSL 1.10 keeps the names of functions apart from those of variables."""
        return f"{name}()" if self.language.version == 110 else name

    def type_here(self) -> Type | None:
        token = self.token
        if token.kind == "type":
            return NAMED[token.text]
        if token.kind == "unsigned" and self.peek().text == "int":
            return NAMED["uint"]
        symbol = self.find(token.text) if token.kind == "name" else None
        return symbol if isinstance(symbol, Type) else None
