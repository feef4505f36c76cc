"""From one sample a pixel to several. A window does without them for as long as they would all be equal."""

from ..commands import Command, Draw
from ..copying import copy, in_place
from ..surface import Surface
from .depth_stencil import stencil_as_color


def needs_samples(command: Command) -> bool:
    """Whether it tells a pixel's samples apart, or counts them."""
    return isinstance(command, Draw) and (command.state.multisample or command.state.counter is not None)


def spread(single: Surface, samples: int) -> Surface:
    """A new surface, on which each sample has what its pixel has on `single`."""
    surface = Surface(single.width, single.height, samples, single.depth_bits, single.streams)
    (source,), known, whole = single.planes, single.cleared_to, in_place((single.width, single.height))
    for plane in surface.planes:
        for name, colors in source.colors.items():
            copy(single.encoder, colors, surface.color(plane, name), whole)
        with single.render_pass([], plane, known.depth, known.stencil):
            pass
        if known.depth is None:
            copy(single.encoder, source.depth, plane.depth, whole, "depth")
        if known.stencil is None and single.depth_bits != 16:
            copy(single.encoder, stencil_as_color(single, source, single.bounds), plane.depth, whole, "stencil")
    single.submit()
    surface.cleared_to = known
    if "accumulation" in single.extras:  # the rest is scratch space
        surface.extras["accumulation"] = single.extras["accumulation"]
    return surface
