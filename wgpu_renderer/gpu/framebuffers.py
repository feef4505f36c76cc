"""Drawing on, reading and copying `Drawable`s: the attachments of framebuffer objects."""

import contextlib
import copy as copying
import functools
import weakref
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ..state.texture import DTYPES, Drawable
from ..state.values import Rectangle
from .attachments import Attachment, drawing_on, encoding, new_planes, planes_of, storages, stored_format
from .commands import Clear, Command
from .copying import Conversion, Mapping, copy, in_place, resolve
from .driver.device import exclusive, get_device
from .driver.native import RenderPass, copy_texture
from .driver.quirks import has_float32_targets
from .encoding import intersection
from .outputs import ColorBuffer
from .passes.depth_stencil import stencil_as_color
from .provisional import settle
from .residents import attachment_with, write
from .streams import Streams
from .surface import Surface, kept_by
from .target import Target

Aspect = Literal["color", "depth", "stencil"]

_SRGB = "rgba8unorm-srgb"
# What passes keep between frames lives as long as the framebuffer's first attachment.
_surfaces: "weakref.WeakKeyDictionary[Drawable, dict[Any, Surface]]" = weakref.WeakKeyDictionary()
_shared_streams = functools.cache(Streams)


class Framebuffer(Target):
    """A target on drawables with equal numbers of samples. It is cheap to make.

    `colors` has each buffer with the location of the shader's output that it takes. They are named "0", "1" and so on.
    """

    def __init__(self, colors: Sequence[tuple[int, Drawable]], depths: Drawable | None, srgb: bool = False) -> None:
        self._colors, self._depths, self._srgb = colors, depths, srgb
        self._drawables = [drawable for _, drawable in colors] + ([depths] if depths else [])
        self.width, self.height = min(d.width for d in self._drawables), min(d.height for d in self._drawables)
        self.samples, self.depth_bits = self._drawables[0].samples, depths.depth_bits if depths else 24
        self.dtype = DTYPES[stored_format(colors[0][1])] if colors else np.uint8
        self._surface = self._nearby = None
        self._is_holding = False

    @contextlib.contextmanager
    def working(self, only_reads: bool = False) -> Iterator[Surface]:
        """It always settles, since the surface has these attachments only for the block."""
        settle()
        size, known = _common_size(self._drawables), _surfaces.setdefault(self._drawables[0], {})
        if (size, self.depth_bits) not in known:
            known[size, self.depth_bits] = Surface(*size, self.samples, self.depth_bits, _shared_streams())
        surface = self._surface = known[size, self.depth_bits]
        surface.has_depth, surface.cleared_to = self._depths is not None, Clear()
        surface.buffers = {
            str(place): ColorBuffer(_SRGB if self._encodes(each) else stored_format(each), each.channels, location)
            for place, (location, each) in enumerate(self._colors)
        }
        for sample, plane in enumerate(surface.planes):
            plane.colors = {str(place): planes_of(each)[sample] for place, (_, each) in enumerate(self._colors)}
            plane.lent_depth = planes_of(self._depths)[sample] if self._depths else None
        try:
            with super().working(), self._in_srgb(surface):
                yield surface
                settle()
            surface.submit()
        finally:
            for plane in surface.planes:
                plane.colors, plane.lent_depth = {}, None

    def _encodes(self, drawable: Drawable) -> bool:
        return self._srgb and drawable.format == _SRGB

    @contextlib.contextmanager
    def _in_srgb(self, surface: Surface) -> Iterator[None]:
        """Not every backend can view a texture in another format, so the bytes go to an sRGB twin and back."""
        pairs = []
        for name in (str(place) for place, (_, each) in enumerate(self._colors) if self._encodes(each)):
            for plane in surface.planes:
                plain = plane.colors[name]
                plane.colors[name] = plain.companion(_SRGB, plain.samples)
                pairs.append((plain.texture, plane.colors[name].texture))
        for plain_end, twin_end in pairs:
            copy_texture(surface.encoder, plain_end, twin_end)
        yield
        for plain_end, twin_end in pairs:
            copy_texture(surface.encoder, twin_end, plain_end)

    @exclusive
    def execute(self, commands: Iterable[Command], buffer: str = "0") -> None:
        with drawing_on(self._drawables):
            super().execute(commands, buffer)


def _common_size(drawables: Sequence[Drawable]) -> tuple[int, int]:
    """WebGPU wants a pass's attachments to have one size, so the smaller ones move into larger textures."""
    sizes = {planes_of(drawable)[0].size for drawable in drawables}
    width, height = map(max, zip(*sizes))
    for drawable in drawables if len(sizes) > 1 else ():
        if planes_of(drawable)[0].size != (width, height):
            before, larger = copying.copy(drawable), new_planes(drawable, width, height)
            storages[before], storages[drawable] = planes_of(drawable), larger
            aspects: tuple[Aspect, ...] = ("depth", "stencil") if drawable.format == "depth" else ("color",)
            for aspect in aspects[: 1 if drawable.depth_bits == 16 else 2]:
                blit(before, drawable, in_place((drawable.width, drawable.height)), aspect)
    return width, height


@exclusive
def can_draw_on(colors: Sequence[Drawable]) -> bool:
    """Whether the device can have these as the colour attachments of one pass."""
    if any(each.samples > 1 and each.format.endswith("int") for each in colors):
        return False
    wide = [each for each in colors if each.format.endswith("int") or each.format == "rgba32float"]
    cost = 8 * len(colors) + 8 * sum(has_float32_targets() or each.format != "rgba32float" for each in wide)
    return bool(
        cost + 8 * (0 < len(wide) < len(colors)) <= get_device().limits["max-color-attachment-bytes-per-sample"]
    )


@exclusive
def blit(
    source: Drawable,
    destination: Drawable,
    mapping: Mapping,
    aspect: Aspect = "color",
    how: Conversion = Conversion(),  # noqa: B008
) -> None:
    """Several samples become one as their mean, or for depth and stencil as the first."""
    settle()
    area = intersection([mapping.area, (0, 0, destination.width, destination.height)])
    mapping, sources, destinations = mapping._replace(area=area), planes_of(source), planes_of(destination)
    if min(area[2:]) <= 0:
        return
    if aspect == "color" and source.channels != destination.channels:
        how = how._replace(mask=destination.channels)
    destination.version += 1
    if aspect == "stencil":
        with Framebuffer([], source).working() as surface:
            for sample, each in enumerate(destinations):
                values = stencil_as_color(surface, surface.planes[sample % len(sources)], surface.bounds)
                copy(surface.encoder, values, each, mapping, aspect)
        return
    with encoding() as encoder:
        if aspect == "color" and source.samples > destination.samples:
            first, whole = destinations[0], in_place(destinations[0].size)
            is_direct = (sources[0].format, sources[0].size, mapping) == (first.format, first.size, whole)
            sources = [resolve(encoder, sources, first if is_direct and how[1:] == Conversion()[1:] else None)]
            if sources[0] is first:
                return
        for sample, each in enumerate(destinations):
            original = sources[sample % len(sources)]
            if original is each:  # a pass cannot read what it draws on
                original = each.companion(each.format, each.samples)
                copy(encoder, each, original, in_place(each.size), aspect)
            copy(encoder, original, each, mapping, aspect, how)


@exclusive
def fill(drawable: Drawable, color: Sequence[float], scissor: Rectangle | None, how: Conversion) -> None:
    """Clears a colour buffer to values that need not lie between 0 and 1."""
    settle()
    bounds = 0, 0, drawable.width, drawable.height
    area, mask = intersection([bounds, scissor]), how.mask & drawable.channels
    drawable.version += 1
    with encoding() as encoder:
        if area == bounds and mask == drawable.channels and not how.encodes:
            for plane in planes_of(drawable):
                with RenderPass(encoder, [(plane.view, kept_by(mask, tuple(color)))]):
                    pass
            return
        is_exact = drawable.format.endswith("int") or has_float32_targets()
        texel_format = "rgba16float" if not is_exact else drawable.format if "int" in drawable.format else "rgba32float"
        texel = attachment_with(np.array([[color]], np.float64).astype(DTYPES[texel_format]), texel_format)
        for plane in planes_of(drawable):
            copy(encoder, texel, plane, Mapping(area, (1, 1), (0.0, 0.0)), "color", how._replace(mask=mask))


@exclusive
def write_texels(drawable: Drawable, x: int, y: int, texels: NDArray[Any], has_stencil: bool = False) -> None:
    """`texels` is (height, width, 4), as an `Image` of the drawable's format would have them."""
    settle()
    plane: Attachment = planes_of(drawable)[0]
    drawable.version += 1
    if not plane.is_depth:
        write(plane.texture, 0, (x, y, 0), texels[None])
        return
    packed = attachment_with(texels, "rgba8unorm")
    mapping = Mapping((x, y, *packed.size), packed.size, offset=(-x, -y))
    with encoding() as encoder:
        copy(encoder, packed, plane, mapping, "depth")
        if has_stencil:
            copy(encoder, packed, plane, mapping, "stencil")
