"""Images on the GPU, each kept for as long as it lives, in every format that shaders have asked for.

What was drawn into an image stays on the GPU. Shaders read the attachment itself where they can, and else a copy.
"""

import collections
import contextlib
import functools
import weakref
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..state.texture import DTYPES, Drawable, Image
from .attachments import Attachment, being_drawn, encoding, planes_of
from .copying import Conversion, Layer, copy, in_place
from .driver.device import GrowingBuffer, get_device
from .driver.native import mapped, padded_row, write_texture
from .driver.quirks import array_layers

_UPLOAD_BYTES = 64 << 20
_SPARES_KEPT, _SPARE_BYTES = 64, 256 << 10
# Frames of video go through one buffer that is kept: write_texture makes a new one, which can cost more than the copy.
_STAGED_BYTES = range(1 << 20, 1 << 24)


class Resident:
    def __init__(self, image: Image, texture_format: str) -> None:
        layers, height, width, _ = image.levels[0].shape
        self.format, self.is_depth = texture_format, texture_format.startswith("depth")
        self.texture = get_device().create_texture(
            size=(width, height, array_layers(width, height, layers) if image.dimension == "2d-array" else layers),
            mip_level_count=len(image.levels),
            dimension="3d" if image.dimension == "3d" else "2d",
            format=texture_format,
            usage="TEXTURE_BINDING|RENDER_ATTACHMENT" if self.is_depth else "TEXTURE_BINDING|COPY_DST",
        )
        self.sampled = self.texture.create_view(dimension=image.dimension)
        self.groups: dict[Any, Any] = {}  # bind groups that read it
        self.kind = _kind_of(image, texture_format)

    def start(self, image: Image) -> None:
        self._versions: dict[tuple[int, int], int] = {}  # of the drawn layers that it has
        self.upload(image, {level: (0, texels.shape[1]) for level, texels in enumerate(image.levels)})

    def upload(self, image: Image, rows: dict[int, tuple[int, int]]) -> None:
        for level, (low, high) in rows.items():
            texels = image.levels[level]
            if self.is_depth or image.drawn:
                for layer in range(len(texels)):
                    if (level, layer) not in image.drawn:
                        self._upload_layer(texels, level, layer)
                continue
            rows_at_once = max(_UPLOAD_BYTES // texels[:, 0].nbytes, 1)
            for row in range(low, high, rows_at_once):
                write(self.texture, level, (0, row, 0), texels[:, row : min(row + rows_at_once, high)])

    def _upload_layer(self, texels: NDArray[Any], level: int, layer: int) -> None:
        if not self.is_depth:
            write(self.texture, level, (0, 0, layer), texels[layer : layer + 1])
            return
        packed = attachment_with(texels[layer], "rgba8unorm")
        with encoding() as encoder:
            copy(encoder, packed, self._layer(level, layer), in_place(packed.size), "depth")

    def _layer(self, level: int, layer: int) -> Layer:
        view = self.texture.create_view(
            dimension="2d", base_mip_level=level, mip_level_count=1, base_array_layer=layer, array_layer_count=1
        )
        return Layer(view, self.format)

    def follow_drawing(self, image: Image) -> None:
        stale = {place: each for place, each in image.drawn.items() if self._versions.get(place) != each.version}
        if stale:
            with encoding() as encoder:
                for (level, layer), drawable in stale.items():
                    self._take(encoder, drawable, level, layer)
            self._versions |= {place: drawable.version for place, drawable in stale.items()}

    def _take(self, encoder: Any, drawable: Drawable, level: int, layer: int) -> None:
        """The samples of a multisample texture become its layers."""
        planes, size = planes_of(drawable), (drawable.width, drawable.height)
        source, how = planes[layer % len(planes)], Conversion(sample=layer if drawable.samples > 1 else 0)
        if self.is_depth:
            copy(encoder, source, self._layer(level, layer), in_place(size), "depth", how)
            return
        if source.samples > 1 or source.format != self.format.removesuffix("-srgb"):
            converted = source.companion(self.format.removesuffix("-srgb"))
            copy(encoder, source, converted, in_place(size), "color", how)
            source = converted
        place = {"texture": self.texture, "mip_level": level, "origin": (0, 0, layer)}
        encoder.copy_texture_to_texture({"texture": source.texture}, place, (*size, 1))


@functools.cache
def _staging() -> GrowingBuffer:
    return GrowingBuffer("MAP_WRITE|COPY_SRC")


def write(texture: Any, level: int, origin: tuple[int, int, int], texels: NDArray[Any]) -> None:
    """`texels` is (layers, height, width, 4)."""
    if texels.dtype != DTYPES[texture.format]:
        texels = np.clip(texels, -65504, 65504).astype(np.float16)
    layers, height, width, _ = texels.shape
    size, row_bytes = (width, height, layers), padded_row(4 * width * texels.itemsize)
    place = {"texture": texture, "mip_level": level, "origin": origin}
    if row_bytes * height * layers not in _STAGED_BYTES:
        write_texture(texture, level, origin, np.ascontiguousarray(texels))
        return
    buffer = _staging().reserve(row_bytes * height * layers)
    with mapped(buffer, row_bytes * height * layers, write=True) as data:
        data.view(texels.dtype).reshape(layers, height, -1, 4)[:, :, :width] = texels
    with encoding() as encoder:
        source = {"buffer": buffer, "bytes_per_row": row_bytes, "rows_per_image": height}
        encoder.copy_buffer_to_texture(source, place, size)


def attachment_with(texels: NDArray[Any], texture_format: str) -> Attachment:
    """`texels` is (height, width, 4)."""
    attachment = Attachment(texels.shape[1], texels.shape[0], texture_format)
    write(attachment.texture, 0, (0, 0, 0), texels[None])
    return attachment


_residents: "weakref.WeakKeyDictionary[Image, dict[str, Resident]]" = weakref.WeakKeyDictionary()


# Programs make a texture for each caption in each frame, and making one costs far more than filling it.
_spares: collections.deque[Resident] = collections.deque(maxlen=_SPARES_KEPT)


def _kind_of(image: Image, texture_format: str) -> tuple[Any, ...]:
    return image.levels[0].shape, len(image.levels), image.dimension, texture_format, get_device()


def _new_resident(image: Image, texture_format: str) -> Resident:
    """The texture of a small image that has died is used again."""
    kind = _kind_of(image, texture_format)
    found = next((spare for spare in _spares.copy() if spare.kind == kind), None)
    if found is None:
        found = Resident(image, texture_format)
    else:
        with contextlib.suppress(ValueError):  # the collector has just pushed it out
            _spares.remove(found)
    found.start(image)
    if image.levels[0].nbytes <= _SPARE_BYTES:
        weakref.finalize(image, _keep_as_spare, found).atexit = False
    return found


def _keep_as_spare(spare: Resident) -> None:
    # Its groups for several images would keep the others alive.
    spare.groups = {key: group for key, group in spare.groups.items() if sum(map(bool, key)) <= 3}
    _spares.append(spare)


def resident(image: Image, texture_format: str) -> Resident | Attachment:
    """With whatever it lacked uploaded or copied."""
    if image.drawn and (attachment := _readable_attachment(image, texture_format)):
        return attachment
    formats = _residents.get(image)
    if formats is None:
        formats = _residents[image] = {}
    if image.changed:
        for each in formats.values():
            each.upload(image, image.changed)
        image.changed.clear()
    if texture_format not in formats:
        formats[texture_format] = _new_resident(image, texture_format)
    if image.drawn:
        formats[texture_format].follow_drawing(image)
    return formats[texture_format]


def _readable_attachment(image: Image, texture_format: str) -> Attachment | None:
    if image.dimension != "2d" or len(image.levels) > 1 or (drawable := image.drawn[0, 0]) in being_drawn:
        return None
    attachment = planes_of(drawable)[0]
    fits = attachment.format == texture_format or (attachment.is_depth and texture_format.startswith("depth"))
    return attachment if fits and attachment.size == (drawable.width, drawable.height) else None
