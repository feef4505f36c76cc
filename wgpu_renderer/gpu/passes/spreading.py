"""Moves a GL program's picture between the ways of holding a pixel's samples, so that it has the cheapest.

It starts with one sample, which is enough for as long as they would all be equal. Then it has a multisampled plane. If
much is drawn on that without multisampling, it ends with a plane for each sample, where such draws cost far less.
"""

from ..commands import Command, Draw
from ..copying import Conversion, copy, in_place
from ..surface import Surface
from .depth_stencil import stencil_as_color

_MOST_UNSMOOTHED = 1 / 3  # of the pixels, in one frame. It costs about what a multisampled plane saves at the least.


def needs_samples(command: Command) -> bool:
    """Whether it tells a pixel's samples apart, or counts them."""
    return isinstance(command, Draw) and (command.state.multisample or command.state.counter is not None)


def is_quicker_apart(surface: Surface) -> bool:
    return surface.unsmoothed_pixels > _MOST_UNSMOOTHED * surface.width * surface.height


def spread(old: Surface, samples: int, apart: bool) -> Surface:
    """A new surface with the same picture. `apart` gives each sample a plane of its own."""
    new = Surface(old.width, old.height, samples, old.depth_bits, old.streams, apart)
    known, whole, count = old.cleared_to, in_place((old.width, old.height)), max(len(old.planes), len(new.planes))
    for plane in new.planes:
        with old.render_pass([], plane, known.depth, known.stencil):
            pass
    for sample in range(count):
        source, plane = old.planes[sample % len(old.planes)], new.planes[sample % len(new.planes)]
        how = Conversion(sample=sample, written=1 << sample) if len(new.planes) < count else Conversion(sample=sample)
        for name, colors in source.colors.items():
            copy(old.encoder, colors, new.color(plane, name), whole, "color", how)
        if known.depth is None:
            copy(old.encoder, source.depth, plane.depth, whole, "depth", how)
        if known.stencil is None and old.depth_bits != 16:
            copy(old.encoder, stencil_as_color(old, source, old.bounds), plane.depth, whole, "stencil", how)
    old.submit()
    new.cleared_to = known
    if "accumulation" in old.extras:  # the rest is scratch space
        new.extras["accumulation"] = old.extras["accumulation"]
    return new
