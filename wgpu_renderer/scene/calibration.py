"""Intrinsics matrices and poses, as computer vision writes them.

Pixels count from the top left, with their centres at whole coordinates. A pose takes camera space to the world.
"""

from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..geometry.transforms import Matrix4
from ..limits import MAX_PICTURE_SIDE
from .checks import Numbers, OneOf, Whole
from .fields import inside, list_of

Convention = Literal["opencv", "opengl"]
Rows = tuple[tuple[float, ...], ...]

_RIGID = 1e-2  # how far a pose may be from a rotation: files often give only a few digits


def _rows(value: Any, width: int) -> Rows:
    return tuple(list_of(Numbers((width,)), np.asarray(value).tolist() if hasattr(value, "__array__") else value))


def intrinsics_matrix(value: Any) -> Rows:
    rows = _rows(value, 3)
    if len(rows) != 3 or rows[1][0] or rows[2] != (0, 0, 1):
        raise InputError("must be [[fx, skew, cx], [0, fy, cy], [0, 0, 1]]; is it transposed?")
    if min(rows[0][0], rows[1][1]) < 1e-6:
        raise InputError("fx and fy must be above 0: the convention, not a sign in K, says which way the axes point")
    return rows


def picture_size(value: Any) -> tuple[int, ...]:
    return tuple(map(Whole(1, 16 * MAX_PICTURE_SIDE), Numbers((2,))(value)))


def axis_signs(convention: Any) -> NDArray[np.float64]:
    """Multiplies a pose's columns, to take it from this convention to OpenGL's or back."""
    with inside("convention"):
        return np.array([1.0, -1.0, -1.0, 1.0] if OneOf(get_args(Convention))(convention) == "opencv" else [1.0] * 4)


def placing_of(pose: Any, convention: Any) -> dict[str, Any]:
    """A camera's `eye`, `target` and `up`."""
    signs = axis_signs(convention)
    with inside("pose"):
        rows = _rows(pose, 4)
        if len(rows) not in (3, 4) or (len(rows) == 4 and not np.allclose(rows[3], (0, 0, 0, 1), atol=1e-6)):
            raise InputError("must be four rows of four numbers, the last row being [0, 0, 0, 1]; is it transposed?")
        axes = np.array(rows[:3]) * signs
        if np.abs(axes[:, :3].T @ axes[:, :3] - np.eye(3)).max() > _RIGID or np.linalg.det(axes[:, :3]) < 0:
            raise InputError("must be a rotation and a translation, and this one scales, shears or mirrors")
    _, up, back, eye = axes.T
    return {"eye": eye, "target": eye - back * max(1.0, 1e-6 * np.abs(eye).max()), "up": up}


def rescaled(matrix: Rows, size: Any, width: float, height: float) -> NDArray[np.float64]:
    """For a picture of another size. It sees as much from top to bottom, and gains or loses alike at both sides."""
    scale = height / size[1]
    middles = (np.array([size, (width, height)]) - 1) / 2
    change = np.diag([scale, scale, 1.0])
    change[:2, 2] = middles[1] - scale * middles[0]
    return change @ matrix


def projection_of(matrix: NDArray[np.float64], width: float, height: float, depths: Matrix4) -> Matrix4:
    """OpenGL's projection for an intrinsics matrix. Its last two rows are those of `depths`."""
    to_clip = np.array([[2 / width, 0, 1 / width - 1], [0, -2 / height, 1 - 1 / height]])
    projection = depths.copy()
    projection[:2, :3] = to_clip @ matrix * (1, -1, -1)
    return projection
