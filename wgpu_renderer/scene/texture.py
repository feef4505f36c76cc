"""Image textures for scenes."""

import dataclasses
import functools
import warnings
import weakref
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, LimitError, RendererWarning
from ..geometry.sharing import SharesArrays
from ..geometry.transforms import column_major, scaling, translation
from ..limits import MAX_TEXTURE_SIDE
from ..state.texture import Image, Sampler, TextureUnit, Wrap, classic_combiners
from .checks import Numbers, OneOf, UnitColor, Whole, rgba
from .fields import Fields
from .sources import array_of, is_name, locate, once, reading

WHITE_UNIT = TextureUnit(Image([np.full((1, 1, 1, 4), 255, np.uint8)]))  # for when only a combiner is wanted

_FILTERS: dict[str, tuple[Any, Any]] = {  # within a level, and between levels
    "nearest": ("nearest", None),
    "linear": ("linear", None),
    "nearest-mipmap": ("nearest", "nearest"),
    "bilinear": ("linear", "nearest"),
    "trilinear": ("linear", "linear"),
}
_GENERATORS: dict[str, tuple[Any, ...]] = {
    "mesh": (None, None, None, None),
    "object": ("object", "object", None, None),
    "sphere": ("sphere", "sphere", None, None),
}


class Picture(SharesArrays):
    """Texels as uint8 (height, width, 4), top row first, and the file that they came from. None: it was missing."""

    def __init__(self, texels: NDArray[np.uint8] | None, path: Path | None = None) -> None:
        self.texels, self.path = texels, path
        self.has_alpha = texels is not None and bool(texels[..., 3].min() < 255)

    def __repr__(self) -> str:
        return repr(str(self.path)) if self.path else "<pixels>"


def as_bytes(values: NDArray[Any]) -> NDArray[np.uint8]:
    """Floats and booleans run from 0 to 1, uint16 to 65535, and other integers to 255."""
    if values.dtype == np.uint8:
        return values
    scale = 255 if values.dtype.kind in "fb" else 255 / 65535 if values.dtype == np.uint16 else 1
    return np.rint(np.clip(np.nan_to_num(values.astype(np.float64)), 0, 255 / scale) * scale).astype(np.uint8)


def _read(path: Path) -> Picture:
    from .files.images import read_image

    return Picture(read_image(path), path)


def _picture(value: Any) -> Picture:
    if isinstance(value, Picture):
        return value
    if is_name(value):
        try:
            path = locate(value)
        except InputError as error:
            if (current := reading.get()) is None:
                raise
            warnings.warn(f"{current.path}: drawn without a texture: {error}", RendererWarning, stacklevel=1)
            return Picture(None, Path(value) if "://" in str(value) else current.path.parent.absolute() / value)
        return once(_read, path)
    if hasattr(value, "getbands"):
        from .files.images import pillow_pixels

        value = pillow_pixels(value)
    texels = array_of(value)
    texels = texels[..., None] if texels.ndim == 2 else texels
    if texels.ndim != 3 or not texels.size or texels.shape[2] > 4:
        raise InputError(f"the shape is {texels.shape}, and must be (height, width) or (height, width, 1 to 4)")
    if max(texels.shape) > MAX_TEXTURE_SIDE:
        raise LimitError(f"a side of {max(texels.shape)} texels is past the limit of {MAX_TEXTURE_SIDE}")
    if texels.dtype.kind == "f" and 2 < (most := float(np.fmax.reduce(texels, axis=None))) < np.inf:
        message = f"image: floats run from 0 to 1, and these reach {most:g}; divide them by 255, or give them as uint8"
        warnings.warn(message, RendererWarning, stacklevel=1)
    channels = texels.shape[2]
    result = np.full((*texels.shape[:2], 4), 255, np.uint8)
    result[..., :3] = as_bytes(texels[..., : 3 if channels > 2 else 1])
    if channels in (2, 4):
        result[..., 3] = as_bytes(texels[..., -1])
    return Picture(result)


def _wrap(value: Any) -> Any:
    one = OneOf(get_args(Wrap))
    return tuple(map(one, value)) if isinstance(value, (list, tuple)) and len(value) == 2 else one(value)


@dataclasses.dataclass(unsafe_hash=True, repr=False)
class Texture(Fields):
    """A picture on a surface: a file name, a Pillow image, or an array with the top row first."""

    frozen, shorthand = True, "image"

    image: Annotated[Any, _picture]
    wrap: Annotated[Wrap | tuple[Wrap, Wrap], _wrap] = "repeat"
    filter: Literal["nearest", "linear", "nearest-mipmap", "bilinear", "trilinear"] = "trilinear"
    mode: Literal["modulate", "replace", "decal", "blend", "add"] = "modulate"
    anisotropy: Annotated[int, Whole(1, 16)] = 1
    scale: Annotated[Sequence[float] | float, Numbers((2,), spread=True)] = (1.0, 1.0)
    offset: Annotated[Sequence[float], Numbers((2,))] = (0.0, 0.0)
    mapping: Literal["mesh", "object", "sphere"] = "mesh"  # where coordinates come from
    color: UnitColor = (0.0, 0.0, 0.0)  # of the "blend" mode
    border: UnitColor = (0.0, 0.0, 0.0, 0.0)

    @functools.cached_property
    def _unit(self) -> TextureUnit | None:
        if self.image.texels is None:
            return None
        within, between = _FILTERS[self.filter]
        across, along = (self.wrap, self.wrap) if isinstance(self.wrap, str) else self.wrap
        sampler = Sampler(
            (across, along, "repeat"), within, within, between, anisotropy=self.anisotropy, border=rgba(self.border)
        )
        matrix = translation((*self.offset, 0.0)) @ scaling(np.append(self.scale, 1.0))
        return TextureUnit(
            _image(self.image, between is not None),
            sampler,
            *classic_combiners(self.mode, True, self._has_alpha),
            constant=rgba(self.color),
            generators=_GENERATORS[self.mapping],
            matrix=column_major(matrix),
        )

    @functools.cached_property
    def _emitting_unit(self) -> TextureUnit | None:
        rgb, alpha = classic_combiners("add", has_color=True, has_alpha=False)
        return self._unit and self._unit._replace(rgb=rgb, alpha=alpha)

    @functools.cached_property
    def _has_alpha(self) -> bool:
        wraps = {self.wrap} if isinstance(self.wrap, str) else set(self.wrap)
        clear_border = bool(wraps & {"clamp", "clamp-to-border"}) and rgba(self.border)[3] < 1
        return self.image.texels is not None and (self.image.has_alpha or clear_border)


_images: "weakref.WeakKeyDictionary[Picture, Image]" = weakref.WeakKeyDictionary()


def _image(picture: Picture, mipmaps: bool) -> Image:
    """Textures of one picture share what is on the GPU."""
    assert picture.texels is not None
    image = _images.get(picture)
    if image is None or (mipmaps and len(image.levels) == 1):
        levels = [np.ascontiguousarray(picture.texels[None, ::-1])]
        if mipmaps:
            from ..gpu.passes.mipmaps import build_chain

            levels = build_chain(levels[0])
        image = _images[picture] = Image(levels)
    return image
