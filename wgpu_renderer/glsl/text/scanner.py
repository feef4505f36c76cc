"""Splits source text into lines of tokens, without comments."""

import re
from collections.abc import Iterator

from ..language.log import MAX_NAME_LENGTH, MAX_SOURCE_CHARACTERS, GlslError, Token

_TOKEN = re.compile(
    r"(?P<space>[ \t\v\f]+|//[^\n]*)|(?P<name>[A-Za-z_]\w*)"
    r"|(?P<number>0[xX]\w*|\.?\d(?:[eE][+-]\d|[\w.])*)|(?P<newline>\n)|(?P<comment>/\*)"
    r"|(?P<symbol><<=|>>=|\+\+|--|<<|>>|&&|\|\||\^\^|##|[-+*/%<>=!&|^]=|[-+*/%<>=!&|^~?:;,.(){}\[\]#])|(?P<other>.)",
    re.ASCII,
)


def _join_continued_lines(text: str) -> str:
    """The newlines that are taken out go after the joined line, so that later lines keep their numbers."""
    pieces, owed = [], 0
    for line in text.split("\n"):
        if line.endswith("\\"):
            pieces.append(line[:-1])
            owed += 1
        else:
            pieces.append(line + "\n" * (owed + 1))
            owed = 0
    return "".join(pieces)


def scan(text: str) -> Iterator[tuple[list[Token], int]]:
    """Each line that has tokens, and the number of the line after it."""
    if len(text) > MAX_SOURCE_CHARACTERS:
        raise GlslError(Token("end", "", 0, 1, 1), f"the source is longer than {MAX_SOURCE_CHARACTERS} characters")
    text = re.sub(r"\r\n?|\n\r(?!\n)", "\n", text.partition("\0")[0].removeprefix("\ufeff"))
    text = _join_continued_lines(text) if "\\\n" in text else text
    tokens: list[Token] = []
    at, line, line_start, after_space = 0, 1, 0, False
    while match := _TOKEN.match(text, at):
        kind, word, column, at = match.lastgroup or "", match.group(), at - line_start + 1, match.end()
        if kind == "space":
            after_space = True
        elif kind == "newline":
            line, line_start, after_space = line + 1, at, True
            if tokens:
                yield tokens, line
                tokens = []
        elif kind == "comment":
            end = text.find("*/", at)
            if end < 0:
                raise GlslError(Token(kind, word, 0, line, column), "this comment is never closed")
            if newlines := text.count("\n", at, end):
                line, line_start = line + newlines, text.rfind("\n", at, end) + 1
            at, after_space = end + 2, True
        else:
            tokens.append(Token(word if kind == "symbol" else kind, word, 0, line, column, after_space))
            after_space = False
            if len(word) > MAX_NAME_LENGTH:
                raise GlslError(tokens[-1], f"a name or number may have {MAX_NAME_LENGTH} characters")
    if tokens:
        yield tokens, line + 1


def pasted(left: Token, right: Token) -> Token:
    """The result of `##`."""
    text = left.text + right.text
    match = _TOKEN.fullmatch(text)
    if not match or match.lastgroup not in ("name", "number", "symbol") or len(text) > MAX_NAME_LENGTH:
        raise GlslError(left, f"pasting `{left.text}` and `{right.text}` does not give a token")
    return left._replace(kind=text if match.lastgroup == "symbol" else str(match.lastgroup), text=text)


def integer_value(text: str) -> int | None:
    """Of a decimal, octal or hexadecimal literal, with or without its `u`."""
    match = re.fullmatch(r"(?:0[xX]([0-9a-fA-F]+)|(0[0-7]*)|([1-9]\d*))[uU]?", text)
    if match is None or match.lastindex is None:
        return None
    return int(match[match.lastindex], (16, 8, 10)[match.lastindex - 1])
