"""The material libraries and pictures that a mesh file names. One that is missing costs a warning, not the mesh."""

from pathlib import Path, PureWindowsPath

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from .images import decode_image
from .paths import find_file, naming, read_bytes
from .pieces import warn

Pixels = NDArray[np.uint8]


def find_beside(referrer: Path, name: str) -> Path:
    """Exporters write the paths of their own machine, so the bare name is tried too, and the usual folder."""
    try:
        return find_file(referrer.parent, name)
    except InputError:
        bare = PureWindowsPath(name).name
        for guess in (bare, f"textures/{bare}"):
            try:
                return find_file(referrer.parent, guess)
            except InputError:
                continue
        raise


class Pictures:
    """Reads each picture once, however many materials use it."""

    def __init__(self) -> None:
        self._pixels: dict[Path, Pixels] = {}

    def named(self, referrer: Path, name: str) -> Pixels | None:
        try:
            path = find_beside(referrer, name)
            if path not in self._pixels:
                data = read_bytes(path)
                with naming(path):
                    self._pixels[path] = decode_image(data)
            return self._pixels[path]
        except InputError as error:
            warn(referrer, f"drawn without a texture: {error}")
            return None
