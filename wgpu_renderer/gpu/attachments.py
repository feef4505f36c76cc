"""Textures that passes draw on, and those that hold each `Drawable`, for as long as it lives."""

import contextlib
import functools
import warnings
import weakref
from collections.abc import Iterable, Iterator
from typing import Any

from ..errors import RendererWarning
from ..state.texture import Drawable
from .driver.device import get_device
from .driver.loss import is_lost, lost_error
from .driver.native import RenderPass, new_encoder, submit
from .driver.quirks import copies_faster_than_it_clears, has_float32_targets, has_multisampled_textures


class Attachment:
    def __init__(
        self, width: int, height: int, texture_format: str, usage: str = "COPY_SRC|COPY_DST", samples: int = 1
    ) -> None:
        self.size, self.format, self.samples = (width, height), texture_format, samples
        if copies_faster_than_it_clears() and "COPY_DST" not in usage:  # see blanks.py
            usage = f"COPY_DST|{usage}"
        self.texture = get_device().create_texture(
            size=(width, height, 1),
            format=texture_format,
            sample_count=samples,
            usage=f"RENDER_ATTACHMENT|TEXTURE_BINDING|{usage}".rstrip("|"),
        )
        self.view, self.device = self.texture.create_view(), get_device()
        self.groups: dict[Any, Any] = {}  # bind groups that read it
        self._companions: dict[tuple[str, int, str], Attachment] = {}

    @property
    def is_depth(self) -> bool:
        return self.format.startswith("depth")

    @functools.cached_property
    def sampled(self) -> Any:
        """The view that shaders read, which leaves stencil values out."""
        if not self.is_depth:
            return self.view
        return self.texture.create_view(aspect="depth-only", format=self.format.partition("-")[0])

    def companion(self, texture_format: str, samples: int = 1, use: str = "") -> "Attachment":
        """Scratch space of the same size."""
        key, usage = (texture_format, samples, use), "" if texture_format.startswith("depth") else "COPY_SRC|COPY_DST"
        if key not in self._companions:
            self._companions[key] = Attachment(*self.size, texture_format, usage, samples)
        return self._companions[key]


def depth_format_of(bits: int) -> str:
    return "depth16unorm" if bits == 16 else "depth24plus-stencil8"


def plane_samples(samples: int) -> int:
    """How many of a pixel's samples one attachment holds."""
    return samples if has_multisampled_textures() else 1


def stored_format(drawable: Drawable) -> str:
    """Colours in sRGB are kept as plain bytes, since OpenGL converts them only on request."""
    if drawable.format == "depth":
        return depth_format_of(drawable.depth_bits)
    if drawable.format == "rgba32float" and (drawable.samples > 1 or not has_float32_targets()):
        return "rgba16float"
    return drawable.format.removesuffix("-srgb")


# No cache: these hold the only copy of what was drawn, and so cannot be made again on another device.
storages: "weakref.WeakKeyDictionary[Drawable, list[Attachment]]" = weakref.WeakKeyDictionary()


def planes_of(drawable: Drawable) -> list[Attachment]:
    """One attachment, or one for each sample. They may be larger than the drawable."""
    planes = storages.get(drawable)
    if planes is None:
        if drawable.format == "rgba32float" != stored_format(drawable):
            reason = "with several samples" if has_float32_targets() else "on this device"
            warnings.warn(f"32-bit float colours are drawn with 16 bits {reason}", RendererWarning, stacklevel=2)
        planes = storages[drawable] = new_planes(drawable, drawable.width, drawable.height)
    elif is_lost(planes[0].device):
        raise lost_error()
    return planes


def new_planes(drawable: Drawable, width: int, height: int) -> list[Attachment]:
    samples = plane_samples(drawable.samples)
    usage = "" if drawable.format == "depth" else "COPY_SRC|COPY_DST"
    planes = [
        Attachment(width, height, stored_format(drawable), usage, samples) for _ in range(drawable.samples // samples)
    ]
    if drawable.format != "depth" and not drawable.channels & 8:
        with encoding() as encoder:
            for plane in planes:
                with RenderPass(encoder, [(plane.view, (0.0, 0.0, 0.0, 1.0))]):
                    pass
    return planes


@contextlib.contextmanager
def encoding() -> Iterator[Any]:
    """A command encoder of its own, which is submitted at the end of the block."""
    encoder = new_encoder()
    yield encoder
    submit(encoder)


being_drawn: set[Drawable] = set()  # a pass cannot read these, so shaders get copies


@contextlib.contextmanager
def drawing_on(drawables: Iterable[Drawable]) -> Iterator[None]:
    try:
        being_drawn.update(drawables)
        yield
    finally:
        for drawable in being_drawn:
            drawable.version += 1
        being_drawn.clear()
