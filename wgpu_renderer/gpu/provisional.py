"""Passes that are run on a guess, so that a frame need not stop halfway to wait for the device.

Exact transparency guesses how much memory its fragments need. Its passes, and those after them, go ahead at once. They
leave reports, which come back with the frame's pixels, or else before the device is given anything new. If a guess was
wrong, the buffers are put back as they were, and the passes are run again without guessing.
"""

import collections
import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .copying import copy, in_place
from .driver.device import get_device
from .passes.common import kept, read_words
from .surface import Surface

Judge = Callable[[NDArray[np.uint32]], bool]  # given a report, says whether the guess held

_REPORT_BYTES = 1 << 20


class Provisional:
    def __init__(self, surface: Surface, buffer: str, passes: list[Callable[[], None]], keeps_depths: bool) -> None:
        self.surface, self.passes = surface, passes
        self.reports = kept(
            surface, "reports", lambda: get_device().create_buffer(size=_REPORT_BYTES, usage="COPY_SRC|COPY_DST")
        )
        self.size = 0  # of the reports so far
        self.words: NDArray[np.uint32] | None = None  # all of them, once they are back
        self._judges: list[tuple[slice, Judge]] = []
        self._kept = [surface.color(plane, buffer) for plane in surface.planes]
        self._kept += [plane.depth for plane in surface.planes] if keeps_depths else []
        self._copy(back=False)

    def _copy(self, back: bool) -> None:
        for attachment in self._kept:
            ends = attachment, attachment.companion(attachment.format, attachment.samples, "before a guess")
            aspect: Any = "depth" if attachment.is_depth else "color"
            copy(self.surface.encoder, ends[back], ends[not back], in_place(attachment.size), aspect)

    def has_room(self, size: int) -> bool:
        return self.size + size <= _REPORT_BYTES

    def report(self, buffers: Sequence[Any], judge: Judge) -> None:
        """Keep what the buffers hold at this point, one after the other."""
        start = self.size
        for buffer in buffers:
            self.surface.encoder.copy_buffer_to_buffer(buffer, 0, self.reports, self.size, buffer.size)
            self.size += buffer.size
        self._judges.append((slice(start // 4, self.size // 4), judge))

    @functools.cached_property
    def held(self) -> bool:
        if self.words is None and self.size:
            self.words = read_words(self.surface, self.reports, self.size)
        return all([judge(self.words[span]) for span, judge in self._judges])  # type: ignore[index]  # noqa: C419

    def run_again(self) -> None:
        self._copy(back=True)
        for encode_pass in self.passes:
            encode_pass()
        self.surface.submit()


# At most one surface. Its passes may read what another is about to change, so all work on the device waits for it.
_unsettled: collections.deque[Surface] = collections.deque(maxlen=1)


def run_provisionally(surface: Surface, buffer: str, passes: list[Callable[[], None]], keeps_depths: bool) -> None:
    """The passes must change nothing but the colour buffer, and with `keeps_depths` the depths."""
    surface.provisional = Provisional(surface, buffer, passes, keeps_depths)
    _unsettled.append(surface)
    try:
        for encode_pass in passes:
            encode_pass()
    except BaseException:
        forget(surface)
        raise


def settle(unless: Surface | None = None) -> bool:
    """Make good a wrong guess, if there was one. True if that changed the buffers."""
    if not _unsettled or _unsettled[0] is unless:
        return False
    surface = _unsettled.pop()
    provisional, surface.provisional = surface.provisional, None
    try:
        if provisional is None or provisional.held:
            return False
        provisional.run_again()
    except BaseException as error:
        surface.abandon()
        if isinstance(error, KeyboardInterrupt):  # the next use of the device tries again
            surface.provisional = provisional
            _unsettled.append(surface)
        raise
    return True


def forget(surface: Surface | None) -> None:
    """For a surface that nothing will read again."""
    if surface in _unsettled:
        _unsettled.pop().provisional = None
