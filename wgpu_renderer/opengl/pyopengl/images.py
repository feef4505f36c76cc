"""OpenGL.images: arrays to read pixels into."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.enums import GL
from ..base.errors import Fault
from ..context.current import current
from ..pixels.formats import Encoding, encoding_of
from ..pixels.storage import reset_packing
from .flags import flags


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
