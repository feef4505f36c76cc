"""The draws of one frame, in passes, and what is remembered of a context from frame to frame."""

import collections
import weakref
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from ...gpu.commands import Clear
from ...state.values import BLACK, Color, Matrix
from ..places import Place
from ..tracing import Call
from .drawn import Drawn


class Destination(NamedTuple):
    """The window's buffers, or a framebuffer object's."""

    is_window: bool
    size: tuple[int, int]
    colors: Hashable  # says which colour buffers
    depths: Hashable | None  # and which depth buffer, if there is one
    is_plain: bool  # it has one colour buffer of fractions, so a replay shows what it gets


class Pass:
    """The draws on one destination, from one clear of it to the next."""

    def __init__(self, destination: Destination, background: Color = BLACK, far_depth: float = 1.0) -> None:
        self.destination, self.background, self.far_depth = destination, background, far_depth
        self.draws: list[Drawn] = []


class Cleared(NamedTuple):
    destination: Destination
    clear: Clear
    call: Call


class WideData(NamedTuple):
    """A buffer's contents that came from a numpy array of 8-byte numbers."""

    dtype: str
    version: int
    place: Place


class Frame:
    def __init__(self) -> None:
        self.passes: list[Pass] = []
        self.draws: list[Drawn] = []
        self.clears: list[Cleared] = []
        self.copies_depth = False  # a depth buffer may have been filled by a blit or a pixel rectangle
        self._open: dict[Destination, Pass] = {}

    def add_clear(self, cleared: Cleared) -> None:
        destination, clear, _ = cleared
        self.clears.append(cleared)
        if clear.color is not None or clear.depth is not None:
            before = self._open.get(destination) or Pass(destination)
            depth = before.far_depth if clear.depth is None else clear.depth
            self._open[destination] = Pass(destination, clear.color or before.background, depth)

    def add_draw(self, destination: Destination, drawn: Drawn) -> None:
        current = self._open.get(destination) or self._open.setdefault(destination, Pass(destination))
        if not current.draws:
            self.passes.append(current)
        current.draws.append(drawn)
        self.draws.append(drawn)

    def plain_passes(self) -> list[Pass]:
        return [each for each in self.passes if each.destination.is_plain]


class Memory:
    """For the checks of whole frames."""

    def __init__(self) -> None:
        self.previous: Frame | None = None
        self.has_next_frame = True  # a window's program will be asked to draw again
        self.is_sorted = False  # the renderer puts translucent draws in order
        self.names: set[str] = set()  # of the hints that were given, or are held back
        self.seen: collections.defaultdict[str, set[Any]] = collections.defaultdict(set)  # by what was seen to work
        self.lone_tags: set[int] = set()  # attributes that were last set outside glBegin, and so to stay
        self.set_at: dict[int, Place] = {}  # by tag: the last line that set the attribute
        self.projections: dict[Matrix, Place] = {}  # the lines that made the latest ones
        # The numbers of the latest calls that read the picture, or flushed it to the front.
        self.showings: collections.deque[int] = collections.deque(maxlen=256)
        self.modelview_lens: Call | None = None  # the last perspective that went into the modelview matrix
        self.wide_buffers: weakref.WeakKeyDictionary[Any, WideData] = weakref.WeakKeyDictionary()
        self.uploads: weakref.WeakKeyDictionary[Any, Place] = weakref.WeakKeyDictionary()  # by texture
        self.enabled_textures: weakref.WeakSet[Any] = weakref.WeakSet()
        self.mapped_images: weakref.WeakSet[Any] = weakref.WeakSet()  # those that a draw has had coordinates for
        self.incomplete: set[Place] = set()  # the uploads that have had their hint
        self.idle_textures: dict[Place, Any] = {}  # what was bound at a draw without texturing
        self.uniform_names: set[str] = set()  # all that the program has asked the location of


def by_place(draws: Iterable[Drawn]) -> dict[Place, list[Drawn]]:
    found: dict[Place, list[Drawn]] = {}
    for drawn in draws:
        found.setdefault(drawn.place, []).append(drawn)
    return found
