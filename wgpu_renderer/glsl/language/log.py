"""Tokens as places in the source, the error that carries one, and the limits on size and nesting."""

from typing import NamedTuple

MAX_SOURCE_CHARACTERS = 1 << 20
MAX_TOKENS = 250_000  # also after macros are expanded
MAX_NAME_LENGTH = 1024
MAX_NESTING = 64  # of statements, brackets and macro arguments together
MAX_TYPE_NESTING = 12
MAX_COMPONENTS = 65_536  # of one type, and of all variables of a stage
MAX_INDEXED_COMPONENTS = 4096  # of an array that has a variable index, and is not among the uniforms
MAX_PARAMETERS = 255
MAX_MEMBERS = 1023
MAX_ERRORS = 20  # in one log
MAX_OPERATIONS = 250_000  # of a stage, with its calls inlined as drivers do


class Token(NamedTuple):
    kind: str  # "name", "number", "type", "other", "end", or the text itself for punctuation and keywords
    text: str
    source: int
    line: int
    column: int
    after_space: bool = False


def log_line(place: Token | None, severity: str, message: str) -> str:
    where = f"{place.source}:{place.line}({place.column}): " if place else ""
    return f"{where}{severity}: {message}\n"


class GlslError(Exception):
    """Ends a statement's compiling, or all compiling or linking, and becomes a line of the log."""

    def __init__(self, place: Token | None, message: str) -> None:
        super().__init__(log_line(place, "error", message))
        self.place, self.message = place, message
