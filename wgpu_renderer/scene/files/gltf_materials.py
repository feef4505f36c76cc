"""glTF's physically based materials, as near as the fixed-function equation comes."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .gltf_data import GltfData
from .gltf_schema import Material, Primitive, SpecularGlossiness, TextureUse, item
from .gltf_textures import Coordinates, Textures
from .images import stretched
from .parts import Rgb, Surface, SurfaceTexture
from .pieces import Array
from .references import Pixels

_WHITE = SurfaceTexture(np.full((1, 1, 4), 255, np.uint8))
_LEVELS = np.arange(256, dtype=np.float32) / 255
_LINEAR_LEVELS = np.where(_LEVELS < 0.04045, _LEVELS / 12.92, ((_LEVELS + 0.055) / 1.055) ** 2.4)


def encoded(linear: ArrayLike) -> Array:
    """glTF's colours are linear light. Fixed-function colours are what the screen is sent, which is sRGB."""
    values = np.clip(linear, 0, 1)
    return np.where(values < 0.0031308, 12.92 * values, 1 + 1.055 * (values ** (1 / 2.4) - 1))


class Finish(NamedTuple):
    """A surface, and what it does to the vertices of a primitive that uses it."""

    surface: Surface | None = None
    factor: tuple[float, ...] = (1.0, 1.0, 1.0)
    has_vertex_alpha: bool = False
    coordinates: Coordinates = Coordinates()

    def colors(self, linear: Array) -> Array:
        rgb = encoded(linear[:, :3] * self.factor)
        return np.hstack([rgb, linear[:, 3:]]) if self.has_vertex_alpha else rgb


class _Base(NamedTuple):
    """What both of glTF's material models come down to."""

    factor: tuple[float, ...]  # linear RGB, and alpha
    texture: SurfaceTexture | None
    specular: Array  # sRGB
    roughness: float
    metallic: float = 0.0


class Finishes:
    def __init__(self, data: GltfData) -> None:
        self.ignored: set[str] = set()
        self._document, self._textures = data.document, Textures(data)
        self._finishes: dict[tuple[int, bool], Finish] = {}
        self._made: dict[tuple[Any, ...], Pixels] = {}
        self._coordinates: Coordinates | None = None  # of the material at hand: its first texture decides

    def of(self, primitive: Primitive) -> Finish:
        if primitive.material is None:
            return Finish()
        colors = primitive.attributes.get("COLOR_0")
        has_alpha = colors is not None and item(self._document.accessors, colors, "accessor").type == "VEC4"
        key = primitive.material, has_alpha
        if key not in self._finishes:
            self._finishes[key] = self._finish(item(self._document.materials, key[0], "material"), has_alpha)
        return self._finishes[key]

    def _finish(self, material: Material, has_vertex_alpha: bool) -> Finish:
        self._coordinates = None
        extensions, mode = material.extensions, material.alpha_mode
        strength = extensions.emissive_strength.emissive_strength
        emission = tuple(channel * strength for channel in material.emissive_factor)
        base = self._glossy(extensions.glossy) if extensions.glossy else self._metallic(material)
        factor, texture, glow = base.factor, base.texture, None
        lit = extensions.unlit is None
        if material.emissive_texture and not any(factor[:3]) and (mode == "OPAQUE" or texture is None):
            # Scans and labels are often black with a glowing picture, which is that picture unlit.
            self._coordinates, lit = None, False
            factor, texture = (*emission, factor[3]), self._texture(material.emissive_texture)
        elif lit and any(emission):
            # As a material's own colour, emission would be multiplied by the base texture.
            use = material.emissive_texture
            glow = self._texture(use, "emissive textures") if use else texture and _WHITE
            glow = glow and self._remade(_scaled, glow, emission)

        opacity, cutoff = 1.0 if mode == "OPAQUE" else _fraction(factor[3]), None
        if mode == "MASK" and has_vertex_alpha and 0 < material.alpha_cutoff <= 1:
            cutoff = material.alpha_cutoff
        elif mode != "BLEND":
            least = material.alpha_cutoff / max(opacity, 1e-9) if mode == "MASK" else 0.0
            opacity, has_vertex_alpha = float(least <= 1), False
            texture = texture and self._remade(_cut, texture, least)
        transmitted = _transmitted(material, base) if lit else 0.0
        if transmitted and cutoff is not None:
            self.ignored.add("transmission where vertex alpha cuts the surface")
        elif transmitted:
            amounts = self._texture(extensions.transmission.transmission_texture, "transmission textures")
            if amounts is None:
                opacity *= 1 - transmitted
            else:
                texture = self._remade(_thinned, texture or _white_like(amounts), amounts.pixels, transmitted)

        roughness = min(max(base.roughness, 0.1), 1.0)
        diffuse = _rgb(encoded(factor[:3]))
        surface = Surface(
            str(material.name),
            ambient=diffuse,
            diffuse=diffuse,
            specular=_rgb(base.specular * (1 - roughness)),
            emission=_rgb(encoded((0, 0, 0) if material.emissive_texture or glow else emission)),
            shininess=min(max(2 / roughness**4 - 2, 1.0), 128.0),  # Walter et al. 2007, with alpha = roughness squared
            opacity=opacity,
            texture=texture,
            two_sided=material.double_sided,
            lit=lit,
            emission_texture=glow,
            alpha_cutoff=cutoff,
        )
        return Finish(surface, factor[:3], has_vertex_alpha, self._coordinates or Coordinates())

    def _metallic(self, material: Material) -> _Base:
        model = material.pbr_metallic_roughness
        share = 0.5 if model.metallic_roughness_texture else 1.0  # the picture that scales both is not read
        factor, metallic = model.base_color_factor, _fraction(model.metallic_factor * share)
        specular = 0.5 * (1 - metallic) + encoded(factor[:3]) * metallic
        texture = self._texture(model.base_color_texture)
        return _Base(factor, texture, specular, model.roughness_factor * share, metallic if share == 1 else 0.0)

    def _glossy(self, model: SpecularGlossiness) -> _Base:
        (*diffuse, alpha), specular = model.diffuse_factor, model.specular_factor
        texture, glossiness = self._texture(model.diffuse_texture), model.glossiness_factor
        if shine := self._texture(model.specular_glossiness_texture, "specular-glossiness textures"):
            texture = self._remade(_with_metals, texture or _white_like(shine), shine.pixels, tuple(diffuse), specular)
            *mean, mean_glossiness = shine.pixels[::4, ::4].mean(axis=(0, 1)) / 255
            return _Base((1, 1, 1, alpha), texture, encoded(specular) * mean, 1 - glossiness * float(mean_glossiness))
        if not any(diffuse):
            texture = texture and self._remade(_whitened, texture)
        # A specular factor of 1 beside a diffuse colour is the default left in place, and means no metal.
        if not any(diffuse) or (texture is None and min(specular) < 1):
            diffuse = _metal_color(np.array(diffuse), np.array(specular)).tolist()
        return _Base((*diffuse, alpha), texture, encoded(specular), 1 - glossiness)

    def _texture(self, use: TextureUse | None, kind: str = "") -> SurfaceTexture | None:
        if use is None:
            return None
        if self._coordinates not in (None, Coordinates.of(use)):
            self.ignored.add(f"{kind} with coordinates of their own")
            return None
        if texture := self._textures.of(use):
            self._coordinates = Coordinates.of(use)
        return texture

    def _remade(self, make: Callable[..., Pixels], texture: SurfaceTexture, *settings: Any) -> SurfaceTexture:
        """The texture with pixels from `make`. Materials that ask for the same get one array."""
        arguments = texture.pixels, *settings
        key = make, *(id(each) if isinstance(each, np.ndarray) else each for each in arguments)
        if key not in self._made:
            self._made[key] = make(*arguments)
        return texture._replace(pixels=self._made[key])


def _transmitted(material: Material, base: _Base) -> float:
    """How much of what is behind shows. Blending cannot tint, so coloured glass has to cover more than clear glass."""
    amount = _fraction(material.extensions.transmission.transmission_factor) * (1 - base.metallic)
    return amount * (0.5 + 0.3 * _fraction(min(base.factor[:3])))


def _metal_color(diffuse: Array, specular: Array) -> Array:
    """A metal has no diffuse colour, and with nothing to mirror would be black. It shows its specular colour."""
    strongest = np.maximum(specular.max(axis=-1, keepdims=True), 1e-6)
    is_metal = np.clip((strongest - 0.08) / 0.17, 0, 1)  # other materials reflect less than 8%
    return diffuse + specular * is_metal * np.clip(1 - diffuse.max(axis=-1, keepdims=True) / strongest, 0, 1)


def _with_metals(pixels: Pixels, shine: Pixels, diffuse: Rgb, specular: Rgb) -> Pixels:
    pixels, shine = stretched(pixels, shine)
    for rows, shine_rows in zip(np.array_split(pixels, 64), np.array_split(shine, 64)):  # to bound the memory
        colors = _metal_color(_LINEAR_LEVELS[rows[..., :3]] * diffuse, _LINEAR_LEVELS[shine_rows[..., :3]] * specular)
        rows[..., :3] = np.rint(255 * encoded(colors))
    return pixels


def _scaled(pixels: Pixels, factor: Rgb) -> Pixels:
    """Multiplied in linear light, and opaque."""
    tables = np.rint(255 * encoded(np.outer(factor, _LINEAR_LEVELS))).astype(np.uint8)
    scaled = np.full_like(pixels, 255)
    for channel, table in enumerate(tables):
        scaled[..., channel] = table[pixels[..., channel]]
    return scaled


def _cut(pixels: Pixels, least: float) -> Pixels:
    alpha = np.where(pixels[..., 3] >= 255 * least, np.uint8(255), np.uint8(0))
    return pixels if np.array_equal(alpha, pixels[..., 3]) else np.dstack([pixels[..., :3], alpha])


def _thinned(pixels: Pixels, amounts: Pixels, transmitted: float) -> Pixels:
    pixels, amounts = stretched(pixels, amounts)
    pixels[..., 3] = np.rint(pixels[..., 3] * (1 - transmitted * _LEVELS)[amounts[..., 0]])
    return pixels


def _whitened(pixels: Pixels) -> Pixels:
    return pixels | np.array([255, 255, 255, 0], np.uint8)


def _white_like(texture: SurfaceTexture) -> SurfaceTexture:
    return texture._replace(pixels=_WHITE.pixels)


def _fraction(value: float) -> float:
    return min(max(value, 0.0), 1.0)


def _rgb(values: Array) -> Rgb:
    red, green, blue = values.tolist()
    return red, green, blue
