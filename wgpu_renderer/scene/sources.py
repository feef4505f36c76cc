"""What names mean while a scene file is read: its folder, its materials, and the files that it has opened."""

import contextvars
import dataclasses
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from .checks import shown

Loaded = TypeVar("Loaded")

VERSION = 1  # of the scene file format


@dataclasses.dataclass
class Reading:
    path: Path
    materials: dict[str, Any] = dataclasses.field(default_factory=dict)
    loaded: dict[Any, Any] = dataclasses.field(default_factory=dict)
    files: list[Path] = dataclasses.field(default_factory=list)
    shapes: set[Any] = dataclasses.field(default_factory=set)
    triangles: int = 0  # in those shapes


reading: contextvars.ContextVar[Reading | None] = contextvars.ContextVar("reading", default=None)


def is_name(value: Any) -> bool:
    return isinstance(value, (str, os.PathLike))


def locate(name: Any) -> Path:
    """The file that a name means: beside the scene file that is being read, or else from the working folder."""
    from .files.paths import find_file

    if not is_name(name):
        raise InputError(f"{shown(name)} is not a file name")
    current = reading.get()
    path = find_file(current.path.parent if current else Path(), os.fspath(name)).absolute()
    if current:
        current.files.append(path)
    return path


def once(load: Callable[..., Loaded], *arguments: Any) -> Loaded:
    """Load a thing once for a scene file, however often it is named, so that it is uploaded once too."""
    current = reading.get()
    if current is None:
        return load(*arguments)
    if (load, arguments) not in current.loaded:
        current.loaded[load, arguments] = load(*arguments)
    return current.loaded[load, arguments]


def array_of(value: Any) -> NDArray[Any]:
    """A private copy of an array of numbers."""
    try:
        array = np.array(value)
    except (ValueError, OverflowError):
        raise InputError("the rows are not all of one length") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{shown(value)} is not an array of numbers")
    array.flags.writeable = False
    return array


def read_array(path: Path) -> NDArray[Any]:
    try:
        # Mapping checks the header's size against the file's before anything is allocated.
        return array_of(np.lib.format.open_memmap(path, "r"))
    except Exception as error:  # numpy's header parser raises many kinds
        raise InputError(f"{path}: not a .npy file of numbers: {' '.join(str(error).split())}") from None
