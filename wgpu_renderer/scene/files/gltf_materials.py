"""glTF's physically based materials, as near as the fixed-function equation comes."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...state.texture import Wrap
from .gltf_data import GltfData
from .gltf_schema import Material, Sampler, TextureTransform, TextureUse, item
from .images import decode_image
from .parts import Rgb, Surface, SurfaceTexture
from .pieces import Array, warn
from .references import Pixels

_WRAPS: dict[int, Wrap] = {10497: "repeat", 33071: "clamp-to-edge", 33648: "mirror-repeat"}
_NEAREST, _LINEAR = 9728, 9729


def encoded(linear: ArrayLike) -> Array:
    """glTF's colours are linear light. Fixed-function colours are what the screen is sent, which is sRGB."""
    values = np.clip(linear, 0, 1)
    return np.where(values < 0.0031308, 12.92 * values, 1 + 1.055 * (values ** (1 / 2.4) - 1))


class Finish(NamedTuple):
    """A surface, and what it does to the vertices of a primitive that uses it."""

    surface: Surface | None = None
    factor: tuple[float, ...] = (1.0, 1.0, 1.0)
    blends: bool = False
    texcoord_set: int = 0
    transform: TextureTransform = TextureTransform()

    def colors(self, linear: Array) -> Array:
        rgb = encoded(linear[:, :3] * self.factor)
        return np.hstack([rgb, linear[:, 3:]]) if self.blends else rgb

    def texcoords(self, stated: Array) -> Array:
        cos, sin = math.cos(self.transform.rotation), math.sin(self.transform.rotation)
        u, v = (stated * self.transform.scale @ np.array([[cos, -sin], [sin, cos]]) + self.transform.offset).T
        return np.column_stack([u, 1 - v])  # glTF's v runs down the picture


class Finishes:
    def __init__(self, data: GltfData) -> None:
        self._data = data
        self._finishes: dict[int | None, Finish] = {None: Finish()}
        self._pictures: dict[tuple[int, float | None], Pixels | None] = {}

    def __getitem__(self, index: int | None) -> Finish:
        if index is not None and index not in self._finishes:
            self._finishes[index] = self._finish(item(self._data.document.materials, index, "material"))
        return self._finishes[index]

    def _finish(self, material: Material) -> Finish:
        metal, glossy = material.pbr_metallic_roughness, material.extensions.glossy
        if glossy is not None:
            factor, use, roughness = glossy.diffuse_factor, glossy.diffuse_texture, 1 - glossy.glossiness_factor
            specular = encoded(glossy.specular_factor)
        else:
            factor, use = metal.base_color_factor, metal.base_color_texture
            share = 0.5 if metal.metallic_roughness_texture else 1.0  # the picture that scales both is not read
            metallic, roughness = min(max(metal.metallic_factor * share, 0), 1), metal.roughness_factor * share
            specular = 0.5 * (1 - metallic) + encoded(factor[:3]) * metallic
        roughness = min(max(roughness, 0.1), 1.0)
        # Scans and labels are often black with a glowing picture, which is that picture unlit.
        glows = material.emissive_texture is not None and not any(factor[:3])
        if glows:
            factor, use = (*material.emissive_factor, factor[3]), material.emissive_texture

        opacity = min(max(factor[3], 0.0), 1.0)
        cutoff = {"BLEND": None, "OPAQUE": 0.0, "MASK": material.alpha_cutoff / max(opacity, 1e-9)}[material.alpha_mode]
        diffuse = _rgb(encoded(factor[:3]))
        surface = Surface(
            str(material.name),
            ambient=diffuse,
            diffuse=diffuse,
            specular=_rgb(specular * (1 - roughness)),
            emission=_rgb(encoded((0, 0, 0) if material.emissive_texture else material.emissive_factor)),
            shininess=min(max(2 / roughness**4 - 2, 1.0), 128.0),  # Walter et al. 2007, with alpha = roughness squared
            opacity=opacity if cutoff is None else float(cutoff <= 1),
            texture=None if use is None else self._texture(use, cutoff),
            two_sided=material.double_sided,
            lit=material.extensions.unlit is None and not glows,
        )
        if use is None:
            return Finish(surface, factor[:3], cutoff is None)
        transform = use.extensions.transform
        texcoord_set = use.tex_coord if transform.tex_coord is None else transform.tex_coord
        return Finish(surface, factor[:3], cutoff is None, texcoord_set, transform)

    def _texture(self, use: TextureUse, cutoff: float | None) -> SurfaceTexture | None:
        document = self._data.document
        texture = item(document.textures, use.index, "texture")
        choices = (texture, texture.extensions.webp, texture.extensions.dds)
        source = next((choice.source for choice in choices if choice and choice.source is not None), None)
        if source is None:
            warn(self._data.path, f"drawn without textures[{use.index}]: it has no picture in a format that is read")
            return None
        if (source, cutoff) not in self._pictures:
            self._pictures[source, cutoff] = self._picture(source, cutoff)
        pixels = self._pictures[source, cutoff]
        if pixels is None:
            return None
        sampler = Sampler() if texture.sampler is None else item(document.samplers, texture.sampler, "sampler")
        return SurfaceTexture(
            pixels,
            (_WRAPS[sampler.wrap_s], _WRAPS[sampler.wrap_t]),
            "nearest" if sampler.mag_filter == _NEAREST else "linear",
            mipmaps=sampler.min_filter not in (_NEAREST, _LINEAR),
        )

    def _picture(self, index: int, cutoff: float | None) -> Pixels | None:
        image = item(self._data.document.images, index, "image")
        embedded = self._data.source(image) if image.uri is None else None  # without its buffer there is no mesh either
        try:
            pixels = decode_image(bytes(self._data.source(image) if embedded is None else embedded))
        except InputError as error:
            name = f" ({image.uri!r})" if image.uri and not image.uri.startswith("data:") else ""
            warn(self._data.path, f"drawn without the texture images[{index}]{name}: {error}")
            return None
        if cutoff is not None:
            pixels[..., 3] = np.where(pixels[..., 3] >= 255 * cutoff, np.uint8(255), np.uint8(0))
        return pixels


def _rgb(values: Array) -> Rgb:
    red, green, blue = values.tolist()
    return red, green, blue
