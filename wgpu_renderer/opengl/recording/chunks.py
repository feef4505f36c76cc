"""How much of the stream is handed over at a time, so that the driver draws while the program goes on."""

# The first chunk is smaller, since until then the driver is idle.
CHUNK_BYTES, FIRST_CHUNK_BYTES = 500_000, 250_000
MOST_ITEMS = 1800
# What a change of state, new uniforms and a primitive from arrays count for: they make much work, but few entries.
STATE_BYTES, SHADER_DRAW_BYTES, PRIMITIVE_BYTES = 500, 2000, 5
_MOST_WAITS = 200
_SHARE_OF_REST, _LEAST_BYTES = 0.75, 200_000


class Chunks:
    def __init__(self) -> None:
        self._last_frame = self._so_far = 0  # bytes
        self._waits = 0

    def note_flush(self, length: int, is_chunk: bool) -> None:
        self._so_far, self._waits = self._so_far + length, 0
        if not is_chunk:
            self._last_frame, self._so_far = self._so_far, 0

    def may_wait(self) -> bool:
        """For a glFlush whose result cannot be seen yet. Programs call it after each point, so only some start work."""
        self._waits += 1
        return self._so_far > 0 and self._waits < _MOST_WAITS

    def stop_waiting(self) -> None:
        self._waits = _MOST_WAITS

    def limits(self) -> tuple[int, int]:
        """The lengths at which the next stream is full, and at which a long block is to be cut in two.

        The program waits while the last chunk is drawn. So if this frame is like the last, they shrink to its end.
        """
        size = CHUNK_BYTES if self._so_far else FIRST_CHUNK_BYTES
        share = int(_SHARE_OF_REST * (self._last_frame - self._so_far))
        return (min(size, share), min(2 * size, share)) if share > _LEAST_BYTES else (size, 2 * size)
