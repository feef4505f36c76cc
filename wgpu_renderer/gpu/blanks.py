"""Clears an attachment by copying a blank one over it, where the driver copies faster than it clears.

On llvmpipe with two cores, a pass's own clear takes three times as long, and is a third of a light frame.
"""

from typing import Any

from .attachments import Attachment
from .driver.native import RenderPass, copy_texture
from .driver.quirks import copies_faster_than_it_clears

_SAMPLES = range(40_000, 4 << 20)  # in an attachment; a smaller one is not worth a command, nor a larger one its memory
_VALUES_KEPT = 4


class Blanks:
    """For attachments of one size. A blank is made when a value comes for the second time."""

    def __init__(self) -> None:
        self._known: dict[tuple[Any, ...], Attachment | None] = {}  # by format and value; the latest comes last

    def clear(self, encoder: Any, attachment: Attachment, value: tuple[Any, ...]) -> bool:
        """`value` is a colour, or a depth and a stencil value. False if the clear is left to the pass."""
        (width, height), key = attachment.size, (attachment.format, *value)
        if None in value or width * height * attachment.samples not in _SAMPLES or not copies_faster_than_it_clears():
            return False
        blank = (self._known.pop(key) or _blank(encoder, attachment, value)) if key in self._known else None
        self._known[key] = blank
        if len(self._known) > _VALUES_KEPT:
            del self._known[next(iter(self._known))]
        if blank is not None:
            copy_texture(encoder, blank.texture, attachment.texture)
        return blank is not None


def _blank(encoder: Any, like: Attachment, value: tuple[Any, ...]) -> Attachment:
    blank = Attachment(*like.size, like.format, samples=like.samples)
    with RenderPass(encoder, [], blank.view, *value) if like.is_depth else RenderPass(encoder, [(blank.view, value)]):
        return blank
