"""A finished picture."""

import io
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .output import writing

_WITHOUT_ALPHA = {"JPEG", "PPM", "EPS", "PCX"}


class Frame:
    """`color` is uint8 (height, width, 4) and `depth` float32 (height, width), both with the top row first."""

    def __init__(
        self, color: NDArray[np.uint8], depth: NDArray[np.float32] | Callable[[], NDArray[np.float32]]
    ) -> None:
        self.color = color
        self._depth = depth

    @property
    def depth(self) -> NDArray[np.float32]:
        """Window depth, from 0 at the near plane to 1 at the far one."""
        if callable(self._depth):
            self._depth = self._depth()
        return self._depth

    @property
    def size(self) -> tuple[int, int]:
        """(width, height)"""
        return self.color.shape[1], self.color.shape[0]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the colours in the format that the suffix names. The file appears whole or not at all."""
        suffix = Path(path).suffix.lower()
        if suffix == ".npy":
            with writing(path) as file:
                np.save(file, self.color)
            return
        from PIL import Image

        kind = picture_format(path)
        image = Image.fromarray(np.ascontiguousarray(self.color))
        with writing(path) as file:
            try:
                (image.convert("RGB") if kind in _WITHOUT_ALPHA else image).save(file, kind)
            except ValueError as error:
                raise InputError(f"{os.fspath(path)}: cannot write: {error}") from None

    def _repr_png_(self) -> bytes:
        from PIL import Image

        data = io.BytesIO()
        Image.fromarray(np.ascontiguousarray(self.color)).save(data, "PNG")
        return data.getvalue()

    def __reduce__(self) -> tuple[Any, ...]:
        return Frame, (self.color, self.depth)

    def __repr__(self) -> str:
        return "<Frame {}x{}>".format(*self.size)


def picture_format(path: str | os.PathLike[str]) -> str:
    """Pillow's name for the format that a file name asks for."""
    suffix = Path(path).suffix.lower()
    if suffix == ".png":
        return "PNG"  # without loading every plug-in
    from PIL import Image

    kind = Image.registered_extensions().get(suffix)
    if kind is None or kind not in Image.SAVE:
        raise InputError(f"{os.fspath(path)}: the name must end in a picture format, such as .png or .jpg")
    return kind
