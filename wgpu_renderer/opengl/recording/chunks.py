"""How much of the stream is handed over at a time, so that the driver draws while the program goes on."""

# The first chunk is smaller, since until then the driver is idle.
CHUNK_BYTES, FIRST_CHUNK_BYTES = 500_000, 250_000
MOST_ITEMS = 1800
_SHARE_OF_REST, _LEAST_BYTES = 0.75, 200_000
_MOST_UNCHECKED_CALLS = 256


class Chunks:
    def __init__(self) -> None:
        self._last_frame = self._so_far = 0  # bytes
        self._calls, self._length = 1, 0  # how many were last given, and the stream's length then

    def note_flush(self, length: int, is_chunk: bool) -> None:
        self._so_far += length
        if not is_chunk:
            self._last_frame, self._so_far = self._so_far, 0
        self._calls, self._length = 1, 0

    def limits(self) -> tuple[int, int]:
        """The lengths at which the next stream is full, and at which a long block is to be cut in two.

        The program waits while the last chunk is drawn. So if this frame is like the last, they shrink to its end.
        """
        size = CHUNK_BYTES if self._so_far else FIRST_CHUNK_BYTES
        share = int(_SHARE_OF_REST * (self._last_frame - self._so_far))
        return (min(size, share), min(2 * size, share)) if share > _LEAST_BYTES else (size, 2 * size)

    def calls_until_size_check(self, length: int, full_at: int) -> int:
        """How many calls may go by before the next look at the length: an eighth of a chunk, at the last pace."""
        at_pace = self._calls * full_at // (8 * max(length - self._length, 1))
        count = min(_MOST_UNCHECKED_CALLS, 2 * self._calls, at_pace)
        self._calls, self._length = count + 1, length
        return count
