"""Finds the line of the user's program that is running."""

import functools
import os
import sys
import sysconfig
from types import FrameType
from typing import NamedTuple

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__))) + os.sep
_LIBRARIES = (*{sysconfig.get_path(name) + os.sep for name in ("stdlib", "purelib", "platlib")}, "<frozen")


class Place(NamedTuple):
    file: str
    line: int

    def __str__(self) -> str:
        return f"{os.path.basename(self.file)}:{self.line}"


NOWHERE = Place("<program>", 0)


@functools.cache
def _owner(file: str) -> str:
    return "us" if file.startswith(_PACKAGE) else "library" if file.startswith(_LIBRARIES) else "program"


def program_place() -> Place:
    """The innermost line that is neither ours nor an installed library's. Failing that, the library's."""
    frame: FrameType | None = sys._getframe(1)
    library = None
    while frame is not None:
        file = frame.f_code.co_filename
        owner = _owner(file)
        if owner == "program":
            return Place(file, frame.f_lineno)
        if owner == "library" and library is None:
            library = Place(file, frame.f_lineno)
        frame = frame.f_back
    return library or NOWHERE
