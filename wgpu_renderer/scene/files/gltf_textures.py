"""A glTF file's textures: their pictures, samplers and coordinates."""

import math
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...state.texture import Wrap
from .gltf_data import GltfData
from .gltf_schema import Pair, Sampler, TextureUse, item
from .images import decode_image
from .parts import SurfaceTexture
from .pieces import Array, warn
from .references import Pixels

_WRAPS: dict[int, Wrap] = {10497: "repeat", 33071: "clamp-to-edge", 33648: "mirror-repeat"}
_NEAREST, _LINEAR = 9728, 9729


class Coordinates(NamedTuple):
    """A set of texture coordinates and its transform. A mesh carries one, which all its textures share."""

    set: int = 0
    offset: Pair = (0, 0)
    rotation: float = 0
    scale: Pair = (1, 1)

    @classmethod
    def of(cls, use: TextureUse) -> "Coordinates":
        moved = use.extensions.transform
        chosen = use.tex_coord if moved.tex_coord is None else moved.tex_coord
        return cls(chosen, moved.offset, moved.rotation, moved.scale)

    def applied(self, stated: Array) -> Array:
        cos, sin = math.cos(self.rotation), math.sin(self.rotation)
        u, v = (stated * self.scale @ np.array([[cos, -sin], [sin, cos]]) + self.offset).T
        return np.column_stack([u, 1 - v])  # glTF's v runs down the picture


class Textures:
    """Decodes each picture once. Its pixels are shared, and must not be changed."""

    def __init__(self, data: GltfData) -> None:
        self._data = data
        self._pictures: dict[int, Pixels | None] = {}

    def of(self, use: TextureUse) -> SurfaceTexture | None:
        document = self._data.document
        texture = item(document.textures, use.index, "texture")
        choices = (texture, texture.extensions.webp, texture.extensions.dds)
        source = next((choice.source for choice in choices if choice and choice.source is not None), None)
        if source is None:
            warn(self._data.path, f"drawn without textures[{use.index}]: it has no picture in a format that is read")
            return None
        if source not in self._pictures:
            self._pictures[source] = self._picture(source)
        pixels = self._pictures[source]
        if pixels is None:
            return None
        sampler = Sampler() if texture.sampler is None else item(document.samplers, texture.sampler, "sampler")
        return SurfaceTexture(
            pixels,
            (_WRAPS[sampler.wrap_s], _WRAPS[sampler.wrap_t]),
            "nearest" if sampler.mag_filter == _NEAREST else "linear",
            mipmaps=sampler.min_filter not in (_NEAREST, _LINEAR),
        )

    def _picture(self, index: int) -> Pixels | None:
        image = item(self._data.document.images, index, "image")
        embedded = self._data.source(image) if image.uri is None else None  # without its buffer there is no mesh either
        try:
            return decode_image(bytes(self._data.source(image) if embedded is None else embedded))
        except InputError as error:
            name = f" ({image.uri!r})" if image.uri and not image.uri.startswith("data:") else ""
            warn(self._data.path, f"drawn without the texture images[{index}]{name}: {error}")
            return None
