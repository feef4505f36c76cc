"""OpenGL._bytes, a relic of Python 2 whose names come with every star import, and `as_int`."""

import builtins
import sys
from typing import Any

bytes, unicode, long, integer_types, maxsize = builtins.bytes, str, int, (int,), sys.maxsize
STR_IS_BYTES, STR_IS_UNICODE = False, True


def as_8_bit(text: Any, encoding: str = "utf-8") -> builtins.bytes:
    return text if isinstance(text, builtins.bytes) else str(text).encode(encoding)


def as_str(text: Any, encoding: str = "utf-8") -> str:
    return text.decode(encoding) if isinstance(text, builtins.bytes) else str(text)


def as_unicode(text: Any, encoding: str = "utf-8") -> str:
    try:
        return as_str(text, encoding)
    except UnicodeDecodeError:
        return as_str(text, "latin-1")


def as_int(value: Any) -> int:
    """A query's result, whether it came as a number or as an array of one."""
    value = value[0] if hasattr(value, "__len__") else value
    return int(getattr(value, "value", value))
