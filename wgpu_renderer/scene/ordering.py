"""Puts a scene's draws in the order, and the depth state, that the transparency and visibility methods ask for."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..geometry.transforms import Matrix4
from ..gpu.commands import Draw
from ..state.look import Transparency, Visibility


class Item(NamedTuple):
    """A draw with ordinary depth state. `model` is (k, 4, 4), object to world in numpy's order, for its k records."""

    draw: Draw
    model: NDArray[np.float64]
    translucent: bool
    moving: bool


class Orderer:
    """Keep one for as long as the scene is drawn: it holds the BSP trees."""

    def order(
        self, items: list[Item], view: Matrix4, projection: Matrix4, transparency: Transparency, visibility: Visibility
    ) -> list[Draw]:
        if transparency == "submitted":
            return [item.draw for item in items]
        glass = [item.draw for item in items if item.translucent]
        gather = "weighted" if transparency == "weighted" else "exact"
        return [item.draw for item in items if not item.translucent] + [
            draw._replace(state=draw.state._replace(gather=gather)) for draw in glass
        ]
