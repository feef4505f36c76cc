"""PyOpenGL's typed forms of the calls that take an image, such as glDrawPixelsub(format, pixels)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..base.arguments import DTYPES, SUFFIX_TYPES, to_array
from ..base.enums import GL
from ..base.errors import ArgumentError
from ..context.registry import FUNCTIONS, Function, command, publish

_SIDES = ("width", "height", "depth")


def image_command(name: str) -> Callable[[Function], Function]:
    """Publishes an implementation that has the parameters `type` and `pixels`, and its typed forms."""

    def register(function: Function) -> Function:
        command(name, listed=False)(function)
        parameters = function.__code__.co_varnames[1 : function.__code__.co_argcount]
        for suffix, kind in SUFFIX_TYPES.items():
            if kind != GL.DOUBLE:
                publish(name + suffix, _typed(name + suffix, FUNCTIONS[name], parameters, kind))
        return function

    return register


def _typed(name: str, general: Callable[..., None], parameters: tuple[str, ...], kind: int) -> Callable[..., None]:
    sides = [side for side in _SIDES if side in parameters]
    own = [each for each in parameters if each not in (*sides, "type")]

    def call(*arguments: Any, **keywords: Any) -> None:
        """The width is the array's first dimension, and the height its second."""
        given = dict(zip(own, arguments)) | keywords
        if len(arguments) + len(keywords) != len(own) or set(given) != set(own):
            raise ArgumentError(f"{name}: takes ({', '.join(own)}), and got {len(arguments) + len(keywords)} arguments")
        pixels = to_array(given["pixels"], DTYPES[kind])
        if np.ndim(pixels) < len(sides):
            raise ArgumentError(f"{name}: the size is taken from the array, which needs {len(sides)} dimensions")
        general(**given | dict(zip(sides, pixels.shape)) | {"type": kind, "pixels": pixels})

    return call
