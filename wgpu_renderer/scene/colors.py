"""Whether the integers of a material's colour run to 255, or are strengths above 1, as OpenGL allows."""

import warnings
from typing import Annotated, Any

import numpy as np

from ..errors import RendererWarning
from .checks import color, shown
from .sources import reading

BRIGHTEST = 8  # a material's colour beyond this was meant to run to 255
BRIGHTEST_SHINE = 32  # a highlight, a glow or a light is often given a strength such as 10


def _surface_color(value: Any, brightest: int = BRIGHTEST) -> tuple[float, ...]:
    channels = color(value)
    if getattr(value, "dtype", None) == np.uint8 and np.ndim(value):
        return tuple(channel / 255 for channel in channels)
    # Scene files of version 1 have no bytes, and `save` has written the float 100.0 there as 100.
    file = reading.get()
    are_integers = file is None and np.ndim(value) == 1 and np.asarray(value).dtype.kind in "iu"
    if are_integers and brightest < max(channels) <= 255:
        is_css = channels[3:] == (1,)  # as in rgba(255, 0, 0, 1)
        return tuple(channel / 255 for channel in ((*channels[:3], 255) if is_css else channels))
    if max(channels) > BRIGHTEST:
        floats = "in a scene file all numbers" if file else f"single numbers, and integers up to {brightest},"
        warnings.warn(
            f"{f'{file.path}: ' if file else ''}the colour {shown(value)} is far too bright: floats run from 0 to 1, "
            f'and {floats} count as floats; divide by 255, or write "#rrggbb"',
            RendererWarning,
            stacklevel=1,
        )
    return channels


SurfaceColor = Annotated[Any, _surface_color]
ShineColor = Annotated[Any, lambda value: _surface_color(value, BRIGHTEST_SHINE)]
