"""What was made of vertex arrays, kept for as long as their data stays the same."""

import weakref
from collections import OrderedDict
from collections.abc import Callable
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ...geometry.buffers import Geometry
from ..context.context import Context
from .array_geometry import Refill
from .buffers import Buffer, on_deletion
from .pointers import Pointer

Source = tuple[Pointer, int, int]  # with its first element, and how many
Versions = list[tuple[Buffer, int]]

_MOST_PREPARED = 4096
_KEPT_BYTES = 1 << 30
# What an entry counts for at least. The program's own memory may never come again, so less of it is kept.
_LEAST_BYTES, _LEAST_CLIENT_BYTES, _CLIENT_WEIGHT = 1 << 15, 1 << 20, 16


class _Entry(NamedTuple):
    stamp: list[Any]
    value: Any
    size: int
    buffers: set[Buffer]


class Made:
    """Recently made things, each stamped with the versions of its buffer objects and copies of the program's memory."""

    def __init__(self) -> None:
        self._entries: OrderedDict[Any, _Entry] = OrderedDict()
        self._users: dict[Buffer, tuple[int, set[Any]]] = {}  # a version, and the keys of what was made of it
        self._bytes = 0

    def get(self, purpose: Any, sources: list[Source], make: Callable[[list[NDArray[Any]]], Any], pads: bool) -> Any:
        """What `make` gives for the sources' elements. `pads` is as in `Pointer.elements`."""
        key, stamp = [purpose, pads], []
        for source in sources:
            pointer, first, count = source
            if (buffer := pointer.buffer) is not None:
                key.append(source)
                stamp.append(None if buffer.mapped else buffer.version)
            else:  # programs convert their lists anew for each frame, so this memory is known by a sample of its bytes
                stamp.append(data := pointer.memory(first, count).tobytes())  # type: ignore[arg-type]
                key.append((*pointer[:3], *pointer[4:6], first, count, data[:: len(data) // 256 | 1]))
        entry = self._entries.get(whole := tuple(key))
        if entry is not None and entry.stamp == stamp:
            self._entries.move_to_end(whole)
            return entry.value
        arrays = [pointer.elements(first, count, pads) for pointer, first, count in sources]
        self._drop(whole)
        value = make(arrays)
        buffers = {pointer.buffer for pointer, _, _ in sources if pointer.buffer}
        size = sum(array.nbytes * (1 if p.buffer else _CLIENT_WEIGHT) for (p, _, _), array in zip(sources, arrays))
        least = _LEAST_BYTES if all(pointer.buffer for pointer, _, _ in sources) else _LEAST_CLIENT_BYTES
        self._keep(whole, _Entry(stamp, value, max(size, least), buffers))
        return value

    def _keep(self, key: Any, entry: _Entry) -> None:
        for buffer in entry.buffers:
            if buffer in self._users and self._users[buffer][0] != buffer.version:
                self.forget(buffer)
            self._users.setdefault(buffer, (buffer.version, set()))[1].add(key)
        self._entries[key] = entry
        self._bytes += entry.size
        while self._bytes > _KEPT_BYTES and len(self._entries) > 4:
            self._drop(next(iter(self._entries)))

    def _drop(self, key: Any) -> None:
        if entry := self._entries.pop(key, None):
            self._bytes -= entry.size
            for buffer in entry.buffers & self._users.keys():
                self._users[buffer][1].discard(key)

    def forget(self, buffer: Buffer) -> None:
        for key in self._users.pop(buffer, (0, ()))[1]:
            self._drop(key)


class Prepared:
    """Which geometry recent draws from buffer objects made, so that an equal draw need not look at its arrays."""

    def __init__(self) -> None:
        self.draws: dict[Any, tuple[weakref.ref[Geometry], Versions, Refill | None, Any]] = {}

    def find(self, key: Any) -> Geometry | None:
        if (found := self.draws.get(key)) is None:
            return None
        known, versions, refill, state = found
        if _are_current(versions):
            return known()
        if refill is None or not _are_current(versions[len(refill.pointers) :]) or not refill.read():
            return None
        versions = [(buffer, buffer.version) for buffer, _ in versions]
        self.draws[key] = weakref.ref(refill.geometry), versions, refill, state
        return refill.geometry

    def keep(self, key: Any, state: Any, sources: list[Pointer], geometry: Geometry, refill: Refill | None) -> None:
        """`state` has the objects whose ids are in the key. The indices come last of the `sources`.

        `Made` keeps the geometry alive.
        """
        versions = [(pointer.buffer, pointer.buffer.version) for pointer in sources if pointer.buffer]
        if len(versions) == len(sources):
            if len(self.draws) >= _MOST_PREPARED:
                self.draws.clear()
            self.draws[key] = weakref.ref(geometry), versions, refill, state


def _are_current(versions: Versions) -> bool:
    for buffer, version in versions:  # noqa: SIM110 (a generator would double the cost, for every draw)
        if buffer.version != version or buffer.mapped:
            return False
    return True


@on_deletion
def _forget(context: Context, buffer: Buffer) -> None:
    context.own(Made).forget(buffer)
    context.own(Prepared).draws.clear()
