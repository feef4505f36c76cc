"""The arrays that `render` writes beside a picture: the numbers to a .npy file, or else a picture of them."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import RendererWarning
from ..frame import Frame
from ..output import writing
from ..scene.depth import save_depth

ARRAYS = ("depth", "metric_depth", "normals", "ids")  # of a Frame, and of the options
_FRINGE = 0.01  # of an object's pixels: so few are just the soft edge of a hole in its texture


def save_array(frame: Frame, name: str, path: Path) -> None:
    array = getattr(frame, name)
    if name == "depth":
        save_depth(array, path)
    elif path.suffix.lower() == ".npy":
        with writing(path) as file:
            np.save(file, array)
    else:
        Frame(_picture_of(array, name, frame.ids >= 0), frame.metric_depth).save(path)


def warn_of_missing_glass(frame: Frame, source: str) -> None:
    """For scenes with translucent things, which are in the metric depth alone."""
    camera, depth = frame.camera, frame.depth.astype(np.float64)
    near, far = camera.near or 0.0, camera.far or 0.0
    is_perspective = camera.projection == "perspective"
    buffered = near * far / (far - depth * (far - near)) if is_perspective else near + depth * (far - near)
    missing = (frame.ids >= 0) & (buffered - frame.metric_depth > 0.005 * (far - near))
    # The two may differ along an outline, since with four samples they are not taken at the same place.
    inner = missing[1:, 1:] & missing[:-1, 1:] & missing[1:, :-1] & missing[:-1, :-1]
    counts = np.bincount(frame.ids[1:, 1:][inner], minlength=len(frame.nodes))
    if (counts > _FRINGE * np.bincount(frame.ids[frame.ids >= 0], minlength=len(frame.nodes))).any():
        message = f"{source}: --depth leaves out translucent surfaces; --metric-depth has them"
        warnings.warn(message, RendererWarning, stacklevel=1)


def _picture_of(array: NDArray[Any], name: str, drawn: NDArray[np.bool_]) -> NDArray[np.uint8]:
    """Black where there is nothing."""
    picture = np.zeros((*drawn.shape, 4), np.uint8)
    picture[..., 3] = 255
    values = array[drawn]
    if name == "normals":
        picture[drawn, :3] = np.rint(127.5 + 127.5 * values)
    elif name == "ids":  # an odd factor gives each number a colour of its own
        picture[drawn, :3] = ((values[:, None].astype(np.int64) + 1) * 0x9E3779 >> np.array([16, 8, 0])) & 255
    elif values.size:
        picture[drawn, :3] = np.rint(255 - 215 * (values - values.min()) / (np.ptp(values) or 1.0))[:, None]
    return picture
