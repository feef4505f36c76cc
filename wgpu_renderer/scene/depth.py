"""How fine a depth buffer is, and how to look at one."""

import math
import os
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..frame import Frame
from ..output import writing
from .checks import Number, Whole
from .fields import inside


def depth_precision(near: float, far: float, bits: int = 24, distance: float | None = None) -> float:
    """The length that one step of a perspective depth buffer spans at a distance: by default at `far`, its worst.

    With a near plane at 0 it is infinite.
    """
    distance = far if distance is None else distance
    for name, value in {"near": near, "far": far, "distance": distance, "bits": bits}.items():
        with inside(name):
            (Whole(1, 64) if name == "bits" else Number(0))(value)
    if far <= near:
        raise InputError(f"far ({far:g}) must be beyond near ({near:g})")
    step = (far - near) / 2 ** int(bits)
    return distance**2 * step / (far * near) if far * near else math.inf


def depth_picture(depth: NDArray[np.float32]) -> NDArray[np.uint8]:
    """Greys from white for the nearest pixel to dark for the farthest, and black where nothing was drawn.

    Window depth crowds towards 1. Half of the scale goes by value and half by rank, so that neither a far wall nor
    one near object leaves the rest a single grey.
    """
    drawn = depth < 1
    picture = np.zeros((*depth.shape, 4), np.uint8)
    picture[..., 3] = 255
    if drawn.any():
        values = depth[drawn].astype(np.float64)
        levels = np.unique(np.quantile(values, np.linspace(0, 1, 9)))
        by_rank = np.interp(values, levels, np.linspace(0, 1, len(levels)))
        by_value = (values - levels[0]) / ((levels[-1] - levels[0]) or 1.0)
        picture[drawn, :3] = np.rint(255 - 215 * (by_rank + by_value) / 2)[:, None]
    return picture


def save_depth(depth: NDArray[np.float32], path: str | os.PathLike[str]) -> None:
    """The numbers themselves to a .npy file, or else a picture of them."""
    if Path(path).suffix.lower() == ".npy":
        with writing(path) as file:
            np.save(file, depth)
    else:
        Frame(depth_picture(depth), depth).save(path)
