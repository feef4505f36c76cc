"""How much of the stream is handed over at a time, so that the driver draws while the program goes on."""

# The first portion is smaller, since until then the driver is idle.
PORTION_BYTES, FIRST_PORTION_BYTES = 500_000, 250_000
MOST_ITEMS = 1800
_SHARE_OF_REST, _LEAST_BYTES = 0.75, 200_000
_MOST_TICKS = 256


class Portions:
    def __init__(self) -> None:
        self._last_frame = self._so_far = 0  # bytes
        self._ticks, self._length = 1, 0  # how many were last given, and the stream's length then

    def note_flush(self, length: int, is_portion: bool) -> None:
        self._so_far += length
        if not is_portion:
            self._last_frame, self._so_far = self._so_far, 0
        self._ticks, self._length = 1, 0

    def limits(self) -> tuple[int, int]:
        """The lengths at which the next stream is full, and at which a long block is to be cut in two.

        The program waits while the last portion is drawn. So if this frame is like the last, they shrink to its end.
        """
        size = PORTION_BYTES if self._so_far else FIRST_PORTION_BYTES
        share = int(_SHARE_OF_REST * (self._last_frame - self._so_far))
        return (min(size, share), min(2 * size, share)) if share > _LEAST_BYTES else (size, 2 * size)

    def ticks(self, length: int, full_at: int) -> int:
        """How many calls may go by before the next look at the length: an eighth of a portion, at the last pace."""
        at_pace = self._ticks * full_at // (8 * max(length - self._length, 1))
        count = min(_MOST_TICKS, 2 * self._ticks, at_pace)
        self._ticks, self._length = count + 1, length
        return count
