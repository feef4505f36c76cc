"""Images that recorded draws are still waiting to use."""

import numpy as np
from numpy.typing import NDArray

from ..context.context import Context

_FLUSH_BYTES = 64 << 20


class _Uploads:
    count = 0


def count_upload(context: Context, size: int) -> None:
    """Recorded draws keep their images alive, so a frame that makes many is drawn in chunks."""
    uploads = context.own(_Uploads)
    uploads.count += size
    if uploads.count > _FLUSH_BYTES:
        uploads.count = 0
        context.flush(whole=False)


def is_awaited(context: Context, texels: NDArray[np.uint8]) -> bool:
    states = context.waiting_states()
    images = {unit.image for state in states for unit in state.units}
    images |= {each.image for state in states for each in state.sampled if each.image}
    owner = texels if texels.base is None else texels.base  # a face is a view of its cube
    return any(level is owner or level.base is owner for image in images for level in image.levels)
