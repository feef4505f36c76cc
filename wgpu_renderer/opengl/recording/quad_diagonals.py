"""Which diagonal cuts a quad. OpenGL leaves it open, and it shows when the four corners have different colours.

llvmpipe cuts from the second corner to the fourth, as geometry/assembly.py does, in display lists, in flat shading and
when anything is clipped. Otherwise it cuts from the first corner to the third.
"""

import numpy as np
from numpy.typing import NDArray

from ...geometry.records import MODELVIEW
from ...state.draw_state import DrawState


def may_turn(state: DrawState) -> bool:
    """Turned triangles keep neither the provoking vertex nor the edge flags."""
    is_flat = state.shading == "flat" or (state.shaders is not None and "flat" in state.shaders.program.slots)
    return not is_flat and state.polygons.front_mode == state.polygons.back_mode == "fill"


def turn_diagonals(triangles: NDArray[np.integer], firsts: NDArray[np.integer]) -> None:
    """In place: (0, 1, 3) and (1, 2, 3), at each of `firsts` and after it, become (0, 1, 2) and (0, 2, 3)."""
    triangles[firsts, 2] = triangles[firsts + 1, 1]
    triangles[firsts + 1, 0] = triangles[firsts, 0]


def are_clipped(
    positions: NDArray[np.float32], records: NDArray[np.float32], projections: NDArray[np.float32]
) -> NDArray[np.bool_]:
    """For quads of (n, 4, 4), each with its record and its projection."""
    with np.errstate(all="ignore"):
        clip = positions @ (records[:, MODELVIEW].reshape(-1, 4, 4) @ projections)
        x, y, z, _ = np.abs(clip).reshape(-1, 4).T
        outside = np.fmax(np.fmax(x, y), z) > clip.ravel()[3::4]
    return outside.view(np.uint32) != 0  # four corners at once
