"""A frame buffer to draw on and read from."""

import contextlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, RendererError
from ..limits import check_picture_size
from ..state.fragment import SampleCounter
from ..state.texture import Drawable, Format
from ..state.values import CLEAR, Rectangle
from .attachments import plane_samples, storages
from .clearing import split_clear
from .commands import Clear, Command
from .copying import copy, in_place
from .driver.device import exclusive
from .driver.loss import is_lost, lost_error
from .driver.native import copy_texture
from .encoding import intersection
from .execution import execute
from .passes import reading
from .passes.depth_stencil import stencil_as_color
from .passes.spreading import is_quicker_apart, needs_samples, spread
from .provisional import forget, settle
from .surface import Surface

Result = TypeVar("Result")

_NEARBY = 64


class Target:
    """Colour buffers by name, a depth buffer, and with 24 depth bits a stencil buffer.

    Rows count from the bottom, as in OpenGL. What is read from outside the target is zero.
    """

    dtype: Any = np.uint8  # of the colours that are read
    _owed_copy: tuple[str, str] | None = None  # from one buffer to another
    _may_spread = False  # see passes/spreading.py

    @exclusive
    def __init__(
        self, width: int, height: int, samples: int = 1, depth_bits: int = 24, shades_samples: bool = True
    ) -> None:
        check_picture_size(width, height)
        if samples not in (1, 4):
            raise InputError(f"samples: {samples!r} is not 1 or 4")
        if depth_bits not in (16, 24):
            raise InputError(f"depth_bits: {depth_bits!r} is not 16 or 24")
        self.width, self.height, self.samples, self.depth_bits = width, height, samples, depth_bits
        self._surface: Surface | None = Surface(width, height, samples if shades_samples else 1, depth_bits)
        self._may_spread = self._surface.samples < samples
        self._surface.shades_samples = shades_samples
        self._nearby: tuple[str, Rectangle, NDArray[np.uint8]] | None = None  # read since anything was last drawn
        self._is_holding = False
        self._drawables_by_name: dict[str, Drawable] = {}
        self.execute([Clear(CLEAR, 1.0, 0)])

    @property
    def is_lost(self) -> bool:
        """Whether its buffers were on a device that has been lost."""
        return self._surface is not None and is_lost(self._surface.device)

    @contextlib.contextmanager
    def working(self, only_reads: bool = False) -> Iterator[Surface]:
        """The surface, for functions of this package that are `exclusive`.

        One that `only_reads` must go by `holder_of`, and see to `provisional.settle` itself.
        """
        if self._surface is None:
            raise RendererError("this renderer or context has been closed")
        if self.is_lost:
            raise lost_error()
        self._nearby = None
        try:
            settle(self._surface if only_reads else None)
            if self._owed_copy and not only_reads:
                self._pay_owed_copy(self._surface)
            yield self._surface
        except BaseException:
            self._surface.abandon()
            raise

    @exclusive
    def execute(self, commands: Iterable[Command], buffer: str = "back") -> None:
        """Start the commands. Images that they use may be changed as soon as this returns."""
        if self._may_spread and (surface := self._surface) is not None:
            if surface.samples == 1 and any(map(needs_samples, commands := list(commands))):
                self._spread(apart=False)
            elif is_quicker_apart(surface):
                self._spread(apart=True)
        if self._owed_copy and self._owed_copy[0] == buffer and self._surface is not None and not self.is_lost:
            first = (commands := list(commands))[:1]
            if first and isinstance(first[0], Clear) and split_clear(first[0], self._surface.bounds)[0].color:
                settle()
                self._pay_owed_copy(self._surface, is_cleared=True)
        with self.working() as surface:
            execute(surface, commands, buffer)
            if not self._is_holding:
                surface.submit()

    def _spread(self, apart: bool) -> None:
        with self.working() as surface:
            if (surface.samples, surface.plane_samples) != (self.samples, 1 if apart else plane_samples(self.samples)):
                self._surface = spread(surface, self.samples, apart)

    @contextlib.contextmanager
    def holding(self) -> Iterator[None]:
        """Commands that are executed inside go to the device together with a read after them, in one trip."""
        self._is_holding = True
        try:
            yield
        finally:
            self._is_holding = False
            self._submit_rest()

    @exclusive
    def _submit_rest(self) -> None:
        if self._surface is not None and not self.is_lost:
            self._surface.submit()

    @exclusive
    def copy(self, source: str, destination: str) -> None:
        """Copy one colour buffer to another. It is put off, and need not be done if the source is cleared next."""
        with self.working(only_reads=self._owed_copy in (None, (source, destination))):
            self._owed_copy = source, destination

    def _pay_owed_copy(self, surface: Surface, is_cleared: bool = False) -> None:
        assert self._owed_copy is not None
        for plane in surface.planes:
            ends = [surface.color(plane, name) for name in self._owed_copy]
            if is_cleared:
                plane.colors.update(zip(self._owed_copy, reversed(ends)))
            else:
                copy_texture(surface.encoder, ends[0].texture, ends[1].texture)
        self._owed_copy = None

    def holder_of(self, buffer: str) -> str:
        """The buffer that has this one's pixels for now."""
        return self._owed_copy[0] if self._owed_copy and self._owed_copy[1] == buffer else buffer

    def _read(self, buffer: str, read: Callable[[Surface, Any], Result]) -> Result:
        """`read` is given the resolved texture. It runs again if the frame was drawn on a wrong guess."""
        with self.working(only_reads=True) as surface:
            buffer = self.holder_of(buffer)
            result = read(surface, reading.resolved(surface, buffer).texture)
            return read(surface, reading.resolved(surface, buffer).texture) if settle() else result

    @exclusive
    def drawable(self, name: str, channels: int = 15) -> Drawable:
        """A colour buffer, or "depth", for the functions of framebuffers.py. Ask again before each use."""
        if self._may_spread:  # from now on it is held as every drawable is
            self._spread(apart=False)
            self._may_spread = False
        with self.working() as surface:
            surface.submit()
            surface.cleared_to = Clear()
            if name not in self._drawables_by_name:
                kind: Format = "depth" if name == "depth" else "rgba8unorm-srgb"
                drawable = Drawable(self.width, self.height, kind, self.samples, channels, self.depth_bits)
                self._drawables_by_name[name] = drawable
            planes = [plane.depth if name == "depth" else surface.color(plane, name) for plane in surface.planes]
            storages[self._drawables_by_name[name]] = planes
        return self._drawables_by_name[name]

    def _result(self, rectangle: Rectangle | None, dtype: Any, *channels: int) -> tuple[Any, Rectangle, Any]:
        """An array for the rectangle, the part of the rectangle that exists, and that part of the array."""
        bounds = (0, 0, self.width, self.height)
        x, y, width, height = rectangle = rectangle or bounds
        inside = left, bottom, columns, rows = intersection([bounds, rectangle])
        result = (np.empty if inside == rectangle else np.zeros)((height, width, *channels), dtype)
        return result, inside, result[bottom - y : bottom - y + rows, left - x : left - x + columns]

    @exclusive
    def read_color(
        self, rectangle: Rectangle | None = None, buffer: str = "back", top_first: bool = False
    ) -> NDArray[np.uint8]:
        """RGBA, with samples averaged. `top_first` is for the whole target alone."""
        if rectangle is not None and rectangle[2:] == (1, 1):
            return self._pixel(*rectangle[:2], buffer)
        result, inside, part = self._result(rectangle, self.dtype, 4)
        if part.size:
            out = part[::-1] if top_first else part
            self._read(buffer, lambda surface, texture: reading.read_texture(surface, texture, inside, out))
        return result

    @exclusive
    def view_color(self, rectangle: Rectangle, buffer: str) -> NDArray[np.uint8]:
        """As `read_color`, but a large result is a read-only view of bytes, which can be handed on without a copy."""
        _, _, width, height = rectangle
        is_small = width * height <= _NEARBY**2
        if (
            is_small
            or self.dtype is not np.uint8
            or intersection([(0, 0, self.width, self.height), rectangle]) != rectangle
        ):
            return self.read_color(rectangle, buffer)
        data = self._read(buffer, lambda surface, texture: reading.read_bytes(surface, texture, rectangle))
        return np.ndarray((height, width, 4), np.uint8, data)

    def _pixel(self, x: int, y: int, buffer: str) -> NDArray[np.uint8]:
        """A flood fill asks for a pixel's neighbours next, and they cost no more to fetch than it does."""
        known, (left, bottom, side, _), pixels = self._nearby or ("", (0, 0, 0, 0), None)
        if pixels is None or known != buffer or not (0 <= x - left < side and 0 <= y - bottom < side):
            left, bottom, side, _ = around = (x - _NEARBY // 2, y - _NEARBY // 2, _NEARBY, _NEARBY)
            pixels = self.read_color(around, buffer)
            self._nearby = buffer, around, pixels
        return pixels[y - bottom, x - left].reshape(1, 1, 4).copy()

    @exclusive
    def read_depth(self, rectangle: Rectangle | None = None, top_first: bool = False) -> NDArray[np.float32]:
        """Window depth, of each pixel's first sample."""
        result, inside, part = self._result(rectangle, np.float32)
        with self.working() as surface:
            if part.size:
                reading.read_depth(surface, inside, part[::-1] if top_first else part)
        return result

    @exclusive
    def read_stencil(self, rectangle: Rectangle | None = None) -> NDArray[np.uint8]:
        """Stencil values, of each pixel's first sample. They are drawn bit by bit: not every backend can copy them."""
        result, inside, part = self._result(rectangle, np.uint8, 1)
        if part.size and self.depth_bits == 24:
            with self.working() as surface:
                values = stencil_as_color(surface, surface.planes[0], inside)
                if values.samples > 1:
                    samples, values = values, values.companion(values.format)
                    copy(surface.encoder, samples, values, in_place(values.size, inside))
                reading.read_texture(surface, values.texture, inside, part)
        else:
            part[...] = 0
        return result[..., 0]

    @exclusive
    def count(self, counter: SampleCounter) -> int:
        """How many samples have passed in executed draws that named the counter."""
        from .passes.counting import read_count

        with self.working() as surface:
            return read_count(surface, counter)

    def close(self) -> None:
        """Free the buffers."""
        forget(self._surface)
        self._surface = self._nearby = None
        self._drawables_by_name = {}
