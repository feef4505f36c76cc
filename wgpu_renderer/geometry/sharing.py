"""One copy of a large array, however often it is unpickled."""

import weakref
from typing import Any

import numpy as np
from numpy.typing import NDArray

_LEAST_BYTES = 1 << 14  # smaller arrays are not worth the search
_living: "weakref.WeakValueDictionary[Any, NDArray[Any]]" = weakref.WeakValueDictionary()


class SharesArrays:
    """For classes whose arrays never change. Each frame from a batch's workers carries its scene's, often the same."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({name: _shared(value) for name, value in state.items()})


def _shared(value: Any) -> Any:
    if not isinstance(value, np.ndarray) or value.nbytes < _LEAST_BYTES or not value.flags.c_contiguous:
        return value
    value.flags.writeable = False
    flat = value.reshape(-1)
    known = _living.setdefault((value.shape, value.dtype, flat[:: 1 + len(flat) // 1024].tobytes()), value)
    return known if known is value or np.array_equal(known.view(np.uint8), value.view(np.uint8)) else value
