"""`pixel_history`, the public way to a history."""

from typing import Any

from ...errors import InputError
from ...limits import check_picture_size
from ...opengl.offscreen import OffscreenContext
from ...scene.checks import Number, Whole, shown
from ...scene.drawing.painter import Memory, paint
from ...scene.fields import inside
from ...scene.graph import Scene
from ...scene.renderer import look_of
from .programs import ContextLog
from .result import History
from .scenes import scene_history


def pixel_history(
    picture: Scene | OffscreenContext,
    x: int,
    y: int,
    *,
    size: tuple[int, int] | None = None,
    time: float = 0.0,
    **look: Any,
) -> History:
    """Every fragment at a pixel, which counts from the top left, and how its colour came about. Print it for a table.

    `picture` is a scene, with the keywords of `render`, or a context from `offscreen(width, height, history=True)`.
    """
    if isinstance(picture, OffscreenContext):
        if size is not None or time or look:
            raise InputError("size, time and the look are for scenes; a context has its own")
        return ContextLog.of(picture._open()).history(x, y)
    if not isinstance(picture, Scene):
        raise InputError(f"{shown(picture)} is not a Scene or an offscreen context; load() reads a scene from a file")
    with inside("size"):
        sides = size or picture.camera.size or (800, 600)
        if not isinstance(sides, tuple | list) or len(sides) != 2:
            raise InputError(f"{shown(size)} is not a width and a height")
        width, height = map(Whole(-(1 << 62), 1 << 62), sides)
    with inside("time"):
        time = Number()(time)
    check_picture_size(width, height)
    chosen = look_of(look)
    painting = paint(picture, (width, height), time, picture.camera, chosen, Memory())
    return scene_history(picture, painting, (width, height), chosen.samples or picture.samples, x, y)
