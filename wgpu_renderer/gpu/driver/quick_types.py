"""Halves the time to a process's first picture.

wgpu names some seventy C types on the way there, and for each cffi parses a declaration of every type in the header
first. Showing its parser only the types that a name mentions gives the same result.
"""

import contextlib
import copy
import functools
import gc
import re
from typing import Any


@functools.cache
def quicken_type_lookups() -> None:
    """Imports wgpu's backend on the way. Does nothing if wgpu or cffi is arranged in another way."""
    with contextlib.suppress(ImportError, AttributeError), contextlib.ExitStack() as undo:
        from cffi.cparser import Parser

        parse = Parser._parse

        def parse_with_few_types(parser: Any, source: str) -> Any:
            if not (declarations := getattr(parser, "_declarations", None)):
                return parse(parser, source)
            names = (f"typedef {word}" for word in re.findall(r"\w+", source))
            narrowed = copy.copy(parser)
            narrowed._declarations = {name: declarations[name] for name in names if name in declarations}
            return parse(narrowed, source)

        # The import names types too. Afterwards, other users of cffi get their parser back.
        Parser._parse = parse_with_few_types
        undo.callback(setattr, Parser, "_parse", parse)
        if gc.isenabled():  # parsing the header makes objects by the hundred thousand, and no garbage
            gc.disable()
            undo.callback(gc.enable)
        from wgpu.backends.wgpu_native._ffi import ffi

        ffi._parser._parse = functools.partial(parse_with_few_types, ffi._parser)
