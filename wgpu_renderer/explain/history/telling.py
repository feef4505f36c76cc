"""Turns a frame's commands into the history of one pixel."""

import itertools
import operator
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...gpu.commands import Clear, Draw
from .result import History, plain

if TYPE_CHECKING:
    from ...gpu.probing.replay import Replay, Step


class Drawn(NamedTuple):
    """`origin` gives a fragment's "source" and other such keys, or None for one that is the renderer's own business."""

    draw: Draw
    origin: Callable[["Step"], dict[str, Any] | None]
    light_numbers: Sequence[int] = ()


class Cleared(NamedTuple):
    clear: Clear
    source: str | None  # None is not listed
    by: str = "clear"


def checked_pixel(x: Any, y: Any, size: tuple[int, int]) -> tuple[int, int]:
    try:
        pixel = operator.index(x), operator.index(y)
    except TypeError:
        raise InputError(f"pixel: ({x!r}, {y!r}) is not two whole numbers") from None
    if not all(0 <= place < side for place, side in zip(pixel, size)):
        raise InputError("pixel: {},{} is outside the picture of {}x{}".format(*pixel, *size))
    return pixel


def tell(
    replay: "Replay", events: Iterable[Drawn | Cleared], pixel: tuple[int, int], stored: Any, notes: list[str]
) -> History:
    """`stored` has the four bytes that the real colour buffer holds."""
    from .fragments import described, remarks

    fragments: list[dict[str, Any]] = []
    clears = []
    for _, group in itertools.groupby(events, type):
        alike: list[Any] = list(group)
        if isinstance(alike[0], Cleared):
            for event in alike:
                if _covers(event.clear, replay.pixel):
                    replay.clear(event.clear)
                    if event.source is not None:
                        clears.append(_described_clear(event, replay, len(fragments)))
            continue
        for step in replay.draw([event.draw for event in alike]):
            if (origin := alike[step.place].origin(step)) is not None:
                fragments.append(described(step, origin, alike[step.place].light_numbers))
                notes += remarks(step)
    color, replayed = np.asarray(stored) / 255, replay.color()
    if np.abs(color - replayed).max() > 1.01 / 255:
        notes.append(
            "these fragments give {:.0f} {:.0f} {:.0f} {:.0f}, which is not the pixel. ".format(*255 * replayed)
            + "A texture that they read may have changed since they were drawn."
        )
    return History(pixel, plain(color), replay.samples, fragments, clears, list(dict.fromkeys(notes)))


def _covers(clear: Clear, pixel: tuple[int, int]) -> bool:
    left, bottom, width, height = clear.scissor or (*pixel, 1, 1)
    return 0 <= pixel[0] - left < width and 0 <= pixel[1] - bottom < height


def _described_clear(event: Cleared, replay: "Replay", place: int) -> dict[str, Any]:
    clear = event.clear
    color = replay.color() if clear.color is not None and clear.color_mask else None
    values = {"color": color, "depth": clear.depth, "stencil": clear.stencil if clear.stencil_mask else None}
    written = {name: plain(value) for name, value in values.items() if value is not None}
    return {"source": event.source, "by": event.by, "after_fragments": place, **written}
