"""A pass can clear only whole buffers. A masked or scissored clear is drawn."""

import functools

import numpy as np

from ..geometry.buffers import Geometry, Vertices
from ..geometry.records import make_records
from ..state.draw_state import DrawState
from ..state.fragment import NO_DEPTH, Depth, Stencil
from ..state.values import CLEAR, IDENTITY, Color, Rectangle
from .commands import Clear, Draw
from .encoding import intersection

_COVER = Geometry(Vertices(np.array([[-1, -1], [3, -1], [-1, 3]], np.float32), (("position", 2),)), [[0, 1, 2]])


def cover(state: DrawState, color: Color) -> Draw:
    """Fills the viewport."""
    return Draw(state, _COVER, make_records(IDENTITY, color=color))


@functools.lru_cache(maxsize=32)
def split_clear(clear: Clear, bounds: Rectangle) -> tuple[Clear, Draw | None]:
    """The part that a pass can do as it begins, and a draw for the rest."""
    whole = intersection([bounds, clear.scissor]) == bounds
    color = clear.color if clear.color_mask else None
    stencil = clear.stencil if clear.stencil_mask else None
    loaded = Clear(
        color if whole and clear.color_mask == 15 else None,
        clear.depth if whole else None,
        stencil if whole and clear.stencil_mask == 255 else None,
    )
    color = color if loaded.color is None else None
    depth = clear.depth if loaded.depth is None else None
    stencil = stencil if loaded.stencil is None else None
    if color is None and depth is None and stencil is None:
        return loaded, None
    state = DrawState(
        viewport=bounds,
        scissor=clear.scissor,
        depth_range=(clear.depth or 0.0, clear.depth or 0.0),
        depth=NO_DEPTH if depth is None else Depth("always"),
        stencil=None if stencil is None else Stencil("always", stencil, 255, clear.stencil_mask, depth_pass="replace"),
        color_mask=0 if color is None else clear.color_mask,
    )
    return loaded, cover(state, color or CLEAR)


@functools.lru_cache(maxsize=32)
def cheapest_clear(clear: Clear, known: Clear) -> tuple[Clear, Clear]:
    """For whole buffers. `known` has the depth and stencil values that all pixels are known to hold, before and after.

    The two share a texture. A clear that would change neither is left out, and clearing both is quicker than one.
    """
    depth = known.depth if clear.depth is None else clear.depth
    stencil = known.stencil if clear.stencil is None else clear.stencil
    after = Clear(None, depth, stencil)
    return Clear(clear.color) if after == known else Clear(clear.color, depth, stencil), after


def known_after(state: DrawState, known: Clear) -> Clear:
    """What all pixels are still known to hold after a draw with this state."""
    if state.depth.write and known.depth is not None:
        known = Clear(None, None, known.stencil)
    return Clear(None, known.depth) if state.stencil and state.stencil.writes else known
