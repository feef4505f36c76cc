"""Halves the time to a process's first picture.

wgpu names some seventy C types on the way there, and for each cffi parses a declaration of every type in the header
first. Showing its parser only the types that a name mentions gives the same result.
"""

import copy
import re
from typing import Any


def quicken_type_lookups() -> None:
    """Does nothing if wgpu or cffi is arranged in another way."""
    try:
        from wgpu.backends.wgpu_native._ffi import ffi

        parser = ffi._parser
        parse, declarations = type(parser)._parse, parser._declarations
    except (ImportError, AttributeError):
        return

    def parse_with_few_types(source: str) -> Any:
        names = (f"typedef {word}" for word in re.findall(r"\w+", source))
        narrowed = copy.copy(parser)
        narrowed._declarations = {name: declarations[name] for name in names if name in declarations}
        return parse(narrowed, source)

    parser._parse = parse_with_few_types
