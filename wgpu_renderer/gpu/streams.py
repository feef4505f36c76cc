"""The buffers that each batch of one target fills anew."""

import collections
import weakref
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..geometry.records import RECORD_FLOATS
from .driver.device import GrowingBuffer, bind_group, upload
from .driver.native import write_buffer
from .pipelines import frame_layout, primitives_layout
from .program import RECORD_WINDOW
from .uniforms import UNIFORM_BYTES

RECORD_BYTES = 4 * RECORD_FLOATS
_SCRATCH_COUNT, _SCRATCH_BYTES = 8, 2 << 20
_COMPARED_BYTES = 64 << 10
_SCRATCH_USAGE = "VERTEX|INDEX|STORAGE|COPY_DST"


class FrameGroups(dict[int, Any]):
    """Bind group 0 for one sample plane, by the number of records in its window.

    llvmpipe copies all of a uniform binding whenever its offset moves, so a window is no larger than its shader needs.
    """

    def __init__(self, uniforms: Any, plane: Any, records: Any) -> None:
        self._buffers = uniforms, plane, records

    def __missing__(self, window: int) -> Any:
        uniforms, plane, records = self._buffers
        ranges = (uniforms, 0, UNIFORM_BYTES), plane, (records, 0, window * RECORD_BYTES), records
        return self.setdefault(window, bind_group(frame_layout(), *ranges))


class Streams:
    def __init__(self) -> None:
        self.uniforms = GrowingBuffer("UNIFORM|COPY_DST")
        self.records = GrowingBuffer("UNIFORM|STORAGE|COPY_DST")
        self._groups: dict[tuple[float, ...], FrameGroups] = {}
        # For geometry that is drawn once: writing to a buffer costs a quarter of making one.
        self._scratch: dict[int, GrowingBuffer] = collections.defaultdict(lambda: GrowingBuffer(_SCRATCH_USAGE))
        self._contents: weakref.WeakKeyDictionary[Any, Any] = weakref.WeakKeyDictionary()
        self._tables: dict[tuple[Any, Any], Any] = {}

    def fill(self, uniforms: bytes, records: NDArray[np.float32]) -> None:
        before = self.uniforms.buffer, self.records.buffer
        self.write(self.uniforms.reserve(len(uniforms) + UNIFORM_BYTES), uniforms)
        own = records.view()  # a new object, since the array may have changed
        self.write(self.records.reserve(records.nbytes + RECORD_WINDOW * RECORD_BYTES), own)
        if before != (self.uniforms.buffer, self.records.buffer):
            self._groups.clear()

    def write(self, buffer: Any, data: bytes | NDArray[Any]) -> None:
        """Unless the buffer has it already. Bytes and small arrays are compared. A large one is taken not to change."""
        if not isinstance(data, bytes) and data.nbytes <= _COMPARED_BYTES:
            data = data.tobytes()
        known = self._contents.pop(buffer, None)
        if known is not data and not (type(known) is type(data) is bytes and known == data):
            write_buffer(buffer, data)
        self._contents[buffer] = data

    def scratch(self, nth: int, size: int) -> Any:
        """A buffer for a batch's nth array. None if there are too many, or it is too large to keep."""
        return self._scratch[nth].reserve(size) if nth < _SCRATCH_COUNT and size <= _SCRATCH_BYTES else None

    def primitives_group(self, vertices: Any, table: Any) -> Any:
        """Bind group 2, of two scratch buffers."""
        if (vertices, table) not in self._tables:
            if len(self._tables) >= _SCRATCH_COUNT:
                self._tables.clear()
            self._tables[vertices, table] = bind_group(primitives_layout(), vertices, table)
        return self._tables[vertices, table]

    def group(self, jitter: tuple[float, float], depth_step: float, always_shifts: bool = False) -> FrameGroups:
        key = (*jitter, depth_step, float(always_shifts))
        if key not in self._groups:
            plane = upload(np.array(key, np.float32), "UNIFORM")
            self._groups[key] = FrameGroups(self.uniforms.buffer, plane, self.records.buffer)
        return self._groups[key]
