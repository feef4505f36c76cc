"""Carries out a shader's directives, and gives the tokens that the parser reads."""

from dataclasses import dataclass

from ..language.keywords import classify
from ..language.log import MAX_TOKENS, GlslError, Token
from ..language.versions import DESKTOP_VERSIONS, ES_VERSIONS, NEVER, Language, Since
from .conditions import Condition
from .macros import Macros
from .scanner import scan


@dataclass
class _Branch:
    opening: Token
    active: bool
    settled: bool  # no later branch of this #if can be active
    had_else: bool = False


def preprocess(text: str, language: Language) -> list[Token]:
    """Also sets the language's version and extensions. The last token is of the kind "end"."""
    tokens = _Preprocessor(language).run(text)
    kinds: dict[str, tuple[str, str]] = {}
    for index, token in enumerate(tokens):
        if token.kind == "name":
            kind, refusal = kinds.get(token.text) or kinds.setdefault(token.text, classify(token.text, language))
            if refusal:
                raise GlslError(token, refusal)
            if kind != "name":
                tokens[index] = Token(kind, *token[1:])
    last = tokens[-1] if tokens else Token("end", "", 0, 1, 1)
    return [*tokens, Token("end", "", last.source, last.line, last.column + len(last.text))]


class _Preprocessor:
    def __init__(self, language: Language) -> None:
        self.language, self.macros = language, Macros()
        self.branches: list[_Branch] = []
        self.done: list[Token] = []
        self.unexpanded: list[Token] = []  # a macro's arguments may span lines
        self.source = self.line_shift = 0

    @property
    def active(self) -> bool:
        return not self.branches or self.branches[-1].active

    def run(self, text: str) -> list[Token]:
        for index, (line, next_line) in enumerate(scan(text)):
            if index == 0:
                has_version = [token.text for token in line[:2]] == ["#", "version"]
                if has_version:
                    self._version(line[1], line[2:])
                self._predefine()
                if has_version:
                    continue
            if self.source or self.line_shift:
                line = [token._replace(source=self.source, line=token.line + self.line_shift) for token in line]
            if line[0].kind != "#":
                if self.active:
                    self.unexpanded += line
            elif len(line) > 1 and not self._conditional(line[1], line[2:]) and self.active:
                self._flush()
                self._directive(line[1], line[2:], next_line)
        if self.branches:
            raise GlslError(self.branches[-1].opening, f"this #{self.branches[-1].opening.text} has no #endif")
        self._flush()
        return self.done

    def _flush(self) -> None:
        self.done += self.macros.expand(self.unexpanded)
        self.unexpanded = []
        if len(self.done) > MAX_TOKENS:
            raise GlslError(self.done[MAX_TOKENS], f"the shader has more than {MAX_TOKENS} tokens")

    def _version(self, directive: Token, rest: list[Token]) -> None:
        if not 1 <= len(rest) <= 2 or not (rest[0].kind == "number" and rest[0].text.isdigit()):
            raise GlslError(directive, "#version needs a number, and may have a profile: `#version 330 core`")
        version, profile = int(rest[0].text), rest[1].text if len(rest) > 1 else ""
        es = profile == "es" or version == 100
        if version not in (ES_VERSIONS if es else DESKTOP_VERSIONS) or (version == 100 and profile):
            known = ", ".join(map(str, DESKTOP_VERSIONS))
            spelled = " ".join(token.text for token in rest)
            raise GlslError(rest[0], f"version `{spelled}` is not supported. The versions are {known}, 100 and 300 es")
        if profile and not es and (profile not in ("core", "compatibility") or version < 150):
            raise GlslError(rest[1], f"`{profile}` is not a profile of version {version}")
        self.language.version, self.language.es, self.language.profile = version, es, profile

    def _predefine(self) -> None:
        language, names = self.language, set(self.language.known_extensions)
        if language.es:
            names.add("GL_ES")
        elif language.version >= 150:
            names.add(f"GL_{language.profile or 'core'}_profile")
        if language.has(Since(130, 100)):
            names.add("GL_FRAGMENT_PRECISION_HIGH")
        for name in names:
            self.macros.predefine(name, 1)
        self.macros.predefine("__VERSION__", language.version)

    def _conditional(self, directive: Token, rest: list[Token]) -> bool:
        word = directive.text
        if word in ("if", "ifdef", "ifndef"):
            holds = self.active and self._holds(directive, rest)
            self.branches.append(_Branch(directive, holds, holds or not self.active))
            return True
        if word not in ("elif", "else", "endif"):
            return False
        if not self.branches:
            raise GlslError(directive, f"#{word} without #if")
        branch = self.branches[-1]
        if word != "elif" and rest and all(outer.active for outer in self.branches[-2:-1]):
            raise GlslError(rest[0], f"unexpected `{rest[0].text}` after #{word}")
        if word == "endif":
            self.branches.pop()
            return True
        if branch.had_else:
            raise GlslError(directive, f"#{word} after #else")
        branch.active = not branch.settled and (word == "else" or self._holds(directive, rest))
        branch.settled |= branch.active
        branch.had_else = word == "else"
        return True

    def _holds(self, directive: Token, rest: list[Token]) -> bool:
        if directive.text in ("ifdef", "ifndef"):
            return (self._only_name(directive, rest).text in self.macros.defined) == (directive.text == "ifdef")
        condition = Condition(directive, self.macros.expand(rest, in_condition=True), self.language.es)
        value = condition.value()
        condition.finish()
        return value != 0

    def _only_name(self, directive: Token, rest: list[Token]) -> Token:
        if not rest or rest[0].kind != "name":
            raise GlslError(rest[0] if rest else directive, f"#{directive.text} needs the name of a macro")
        if len(rest) > 1:
            raise GlslError(rest[1], f"unexpected `{rest[1].text}` after #{directive.text} {rest[0].text}")
        return rest[0]

    def _directive(self, directive: Token, rest: list[Token], next_line: int) -> None:
        word = directive.text
        if word in ("define", "undef"):
            name = self._only_name(directive, rest[:1] if word == "define" else rest)
            reserved = name.text.startswith("GL_") and (word == "define" or self.language.es)
            if reserved or name.text in ("defined", "__LINE__", "__FILE__", "__VERSION__"):
                raise GlslError(name, f"the macro name `{name.text}` is reserved")
            if word == "define":
                self.macros.define(name, rest[1:])
            else:
                self.macros.defined.pop(name.text, None)
        elif word == "extension":
            self._extension(directive, rest)
        elif word == "line":
            numbers = Condition(directive, self.macros.expand(rest), es=True)
            # Before 3.30 the number is that of the directive's own line.
            self.line_shift = numbers.value() + (not self.language.has(Since(330, 100))) - next_line
            if numbers.pending:
                self.source = numbers.value()
            numbers.finish()
        elif word == "pragma":
            invariant = [token.text for token in rest] == ["STDGL", "invariant", "(", "all", ")"]
            if invariant and self.language.stage == "fragment" and self.language.has(Since(NEVER, 300)):
                raise GlslError(directive, "a fragment shader of GLSL ES 3.00 cannot make everything invariant")
            self.language.all_invariant |= invariant
        elif word == "error":
            raise GlslError(directive, "#error" + "".join(" " * token.after_space + token.text for token in rest))
        elif word == "version":
            raise GlslError(directive, "#version must come first in a shader, and only once")
        else:
            raise GlslError(directive, f"there is no directive #{word}")

    def _extension(self, directive: Token, rest: list[Token]) -> None:
        language = self.language
        if [token.kind for token in rest] != ["name", ":", "name"]:
            raise GlslError(directive, "#extension needs a name and a behaviour: `#extension NAME : enable`")
        name, behaviour = rest[0].text, rest[2].text
        if behaviour not in ("require", "enable", "warn", "disable"):
            raise GlslError(rest[2], f"an extension's behaviour is require, enable, warn or disable, not `{behaviour}`")
        if self.done:
            if language.es:
                raise GlslError(directive, "#extension must come before the shader's code")
            language.warn(directive, "#extension should come before the shader's code")
        if name == "all" and behaviour in ("require", "enable"):
            raise GlslError(rest[2], f"cannot {behaviour} all extensions")
        if name == "all" or name in language.known_extensions:
            names = {each[3:] for each in (language.known_extensions if name == "all" else [name])}
            language.extensions = language.extensions - names if behaviour == "disable" else language.extensions | names
        elif behaviour == "require":
            raise GlslError(rest[0], f"extension `{name}` is not supported")
        elif behaviour != "disable":
            language.warn(rest[0], f"extension `{name}` is not supported")
