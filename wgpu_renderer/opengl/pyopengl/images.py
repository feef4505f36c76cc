"""OpenGL.images: arrays to read pixels into."""

import contextlib
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.enums import GL
from ..base.errors import Fault
from ..context.current import current
from ..pixels.formats import Encoding, encoding_of
from ..pixels.storage import reset_packing
from .array_types import ArrayDatatype as _arrays
from .flags import flags


class _Table(dict[int, int]):
    """Programs look formats and types up in these, and add those that their PyOpenGL lacked. We never read them."""

    def __init__(self, answer: Callable[[int], int]) -> None:
        self._answer = answer

    def __missing__(self, key: int) -> int:
        try:
            return self._answer(key)
        except ValueError:
            raise KeyError(key) from None


def _encoding(format: int, type: int) -> Encoding:
    try:
        return encoding_of(int(format), int(type))
    except Fault as fault:
        raise ValueError(fault.cause) from None


def formatToComponentCount(format: int) -> int:
    return _encoding(format, GL.UNSIGNED_BYTE).elements


def createTargetArray(format: int, dims: tuple[int, ...], type: int) -> NDArray[Any]:
    encoding = _encoding(format, type)
    return np.zeros((*dims, encoding.elements) if encoding.elements > 1 else dims, encoding.dtype)


def SetupPixelRead(format: int, dims: tuple[int, ...], type: int) -> NDArray[Any]:
    """Also makes reads tightly packed, to fit the array."""
    reset_packing(current.context, len(dims))
    return createTargetArray(format, dims, type)


def returnFormat(data: Any, type: int) -> Any:
    return bytes(data) if type == GL.UNSIGNED_BYTE and flags()["UNSIGNED_BYTE_IMAGES_AS_STRING"] else data


def _element(type: int) -> NDArray[Any]:
    """A packed type goes with only some formats."""
    for format in (GL.RGBA, GL.RGB, GL.DEPTH_STENCIL):
        with contextlib.suppress(ValueError):
            return createTargetArray(format, (1,), type)
    raise ValueError(type)


COMPONENT_COUNTS = _Table(formatToComponentCount)
TYPE_TO_ARRAYTYPE = _Table(lambda type: _arrays.arrayToGLType(_element(type)))
TYPE_TO_BITS = _Table(lambda type: 8 * _element(type).itemsize)
TIGHT_PACK_FORMATS: dict[int, int] = {}
