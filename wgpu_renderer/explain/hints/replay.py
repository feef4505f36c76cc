"""Draws a pass again on buffers of our own, with something changed, to see whether that matters."""

import functools
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ...gpu.commands import Clear, Command, Draw
from ...gpu.target import Target
from ...state.fragment import NO_DEPTH, Depth, SampleCounter, Stencil
from ..places import Place
from .drawn import Array, Drawn
from .frame import Pass

_VISIBLE_STEP = 16  # of 255
_FEWEST_PIXELS = 12
_MOST_OWNERS = 255


@functools.lru_cache(maxsize=2)
def _target(size: tuple[int, int]) -> Target:
    return Target(*size)


def run(where: Pass, commands: Iterable[Command]) -> Target:
    """The result is good until the next replay."""
    if _target(where.destination.size).is_lost:
        _target.cache_clear()
    target = _target(where.destination.size)
    target.execute([Clear(where.background, where.far_depth, 0), *commands])
    return target


def picture(where: Pass, commands: Iterable[Command] | None = None) -> Array:
    """RGB. By default, of the pass as it was drawn."""
    commands = (each.draw for each in where.draws) if commands is None else commands
    return run(where, commands).read_color()[..., :3]


def differing(first: Array, second: Array, step: int = _VISIBLE_STEP) -> Array:
    return np.asarray((abs(first.astype(np.int16) - second) >= step).any(axis=-1))


def is_noticeable(pixels: int) -> bool:
    return pixels >= _FEWEST_PIXELS


def cured(where: Pass, suspects: Sequence[Drawn], cure: Callable[[Drawn], Draw], step: int = _VISIBLE_STEP) -> int:
    """How many pixels change when the suspects are drawn with the cure. 0 if that would not be noticed."""
    chosen = set(suspects)
    after = picture(where, (cure(each) if each in chosen else each.draw for each in where.draws))
    count = int(differing(picture(where), after, step).sum())
    return count if is_noticeable(count) else 0


def changed(draw: Draw, **state: Any) -> Draw:
    return draw._replace(state=draw.state._replace(**state))


def fragments(where: Pass, draws: Iterable[Draw]) -> int:
    """How many come of the draws, before any test."""
    counter = SampleCounter()
    untested = {"depth": NO_DEPTH, "stencil": None, "alpha_test": None, "scissor": None, "logic_op": None}
    return run(where, (changed(draw, counter=counter, color_mask=0, **untested) for draw in draws)).count(counter)


def unculled(draw: Draw) -> Draw:
    return changed(draw, polygons=draw.state.polygons._replace(cull="none"))


def depths_pushed_back(draws: Iterable[Draw], slopes: float, steps: float) -> list[Draw]:
    """Fills the depth buffer alone. All that is nearly as near as the nearest surface then passes `against_depths`."""
    offset: dict[str, Any] = {"offset_modes": ("fill",), "offset_factor": slopes, "offset_units": steps}
    return [
        changed(draw, depth=Depth(), color_mask=0, polygons=draw.state.polygons._replace(**offset)) for draw in draws
    ]


def against_depths(draw: Draw) -> Draw:
    return changed(draw, depth=Depth("less-equal", False))


def owners(where: Pass, draws: Sequence[tuple[Draw, Place]], first: Iterable[Draw] = ()) -> tuple[Array, list[Place]]:
    """For each pixel, the last place that drew on it, as an index into the list; -1 for none."""
    places = list(dict.fromkeys(place for _, place in draws))[:_MOST_OWNERS]
    marks = {place: Stencil(reference=nth, depth_pass="replace") for nth, place in enumerate(places, 1)}
    marked = (changed(draw, stencil=marks.get(place, Stencil(depth_pass="zero"))) for draw, place in draws)
    return run(where, [*first, *marked]).read_stencil().astype(np.int16) - 1, places


def solid(mask: Array) -> Array:
    """Without what is one pixel thin, such as the line along which two surfaces meet."""
    kept = np.zeros_like(mask)
    kept[1:, 1:] = mask[1:, 1:] & mask[:-1, 1:] & mask[1:, :-1] & mask[:-1, :-1]
    return kept
