"""A finished picture."""

import io
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError, RendererError
from .output import writing

if TYPE_CHECKING:
    from .scene.camera import Camera
    from .scene.measuring import Hit, Measurements
    from .scene.node import Node

_WITHOUT_ALPHA = {"JPEG", "PPM", "EPS", "PCX"}


class Frame:
    """`color` is uint8 (height, width, 4) and `depth` float32 (height, width), both with the top row first.

    `metric_depth`, `normals`, `ids` and `pick` describe the nearest surface that can be seen at each pixel's centre,
    glass included. They are drawn when they are first used, from the scene as it was rendered.
    """

    def __init__(
        self,
        color: NDArray[np.uint8],
        depth: NDArray[np.float32] | Callable[[], NDArray[np.float32]],
        measurements: "Measurements | None" = None,
    ) -> None:
        self.color = color
        self._depth = depth
        self._measurements = measurements

    @property
    def depth(self) -> NDArray[np.float32]:
        """Window depth, from 0 at the near plane to 1 at the far one."""
        if callable(self._depth):
            self._depth = self._depth()
        return self._depth

    @property
    def metric_depth(self) -> NDArray[np.float32]:
        """(height, width): along the view axis, in scene units. 0 where there is nothing."""
        return self._measured.metric_depth

    @property
    def normals(self) -> NDArray[np.float32]:
        """(height, width, 3): of length 1, in world space, turned to the eye. 0 where there is nothing."""
        return self._measured.normals

    @property
    def ids(self) -> NDArray[np.int32]:
        """(height, width): an index into `nodes`. -1 where there is nothing."""
        return self._measured.ids

    @property
    def nodes(self) -> "list[Node]":
        """The scene's nodes, in the order that `walk()` had."""
        return self._measured.nodes

    @property
    def camera(self) -> "Camera":
        """The camera as it was used: with an eye, a size, and its fitted near and far."""
        return self._measured.camera

    def pick(self, x: float, y: float) -> "Hit | None":
        """What is in column x and row y from the top left: its `node`, `face`, `position`, `normal` and `depth`."""
        return self._measured.pick(x, y)

    @property
    def _measured(self) -> "Measurements":
        if self._measurements is None:
            raise RendererError("this frame has only color and depth: the rest come with Renderer.render's frames")
        return self._measurements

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
        return Frame, (self.color, self.depth, self._measurements)

    def __repr__(self) -> str:
        return "<Frame {}x{}>".format(*self.size)


def no_depth() -> NDArray[np.float32]:
    """For a frame of which only the colours were kept."""
    raise RendererError("this frame has no depth: its window has closed")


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
