"""Images and shadow maps on the GPU, each kept for as long as its owner lives. They are bind group 1."""

import functools
import weakref
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..limits import MAX_TEXTURE_UNITS
from ..state.lighting import ShadowMap
from ..state.texture import Image, Sampler, TextureUnit
from .driver.device import FRAGMENT, GrowingBuffer, bind_group, get_device, group_layout
from .driver.native import mapped, new_encoder, submit

SHADOW_FORMAT = "depth32float"
_DIMENSIONS = ("2d", "3d", "cube")
_UPLOAD_BYTES = 64 << 20
# Frames of video go through one buffer that is kept: write_texture makes a new one, which can cost more than the copy.
_STAGED_TEXELS = range(1 << 18, 1 << 22)


class _Resident:
    def __init__(self, image: Image) -> None:
        layers, height, width, _ = image.levels[0].shape
        self.dimension = image.dimension
        self.texture = get_device().create_texture(
            size=(width, height, layers),
            mip_level_count=len(image.levels),
            dimension="3d" if image.dimension == "3d" else "2d",
            format="rgba8unorm",
            usage="TEXTURE_BINDING|COPY_DST",
        )
        self.view = self.texture.create_view(dimension=image.dimension)
        self.groups: dict[Any, Any] = {}  # by sampler, for draws with this image alone
        image.changed = {level: (0, texels.shape[1]) for level, texels in enumerate(image.levels)}

    def refresh(self, image: Image) -> None:
        for level, (low, high) in image.changed.items():
            layers, _, width, _ = image.levels[level].shape
            rows_at_once = max(_UPLOAD_BYTES // (4 * width * layers), 1)
            for row in range(low, high, rows_at_once):
                place = {"texture": self.texture, "mip_level": level, "origin": (0, row, 0)}
                _write(place, image.levels[level][:, row : min(row + rows_at_once, high)])
        image.changed.clear()


@functools.cache
def _staging() -> GrowingBuffer:
    return GrowingBuffer("MAP_WRITE|COPY_SRC")


def _write(place: dict[str, Any], texels: NDArray[np.uint8]) -> None:
    gpu, (layers, height, width, _) = get_device(), texels.shape
    size, spare = (width, height, layers), -width % 64  # a buffer's rows are a multiple of 256 bytes
    if (width + spare) * height * layers not in _STAGED_TEXELS:
        layout = {"bytes_per_row": 4 * width, "rows_per_image": height}
        gpu.queue.write_texture(place, np.ascontiguousarray(texels), layout, size)
        return
    padded_bytes = 4 * (width + spare) * height * layers
    buffer = _staging().reserve(padded_bytes)
    with mapped(buffer, padded_bytes, write=True) as data:
        data.reshape(layers, height, -1, 4)[:, :, :width] = texels
    encoder = new_encoder()
    source = {"buffer": buffer, "bytes_per_row": 4 * (width + spare), "rows_per_image": height}
    encoder.copy_buffer_to_texture(source, place, size)
    submit(encoder)


_images: "weakref.WeakKeyDictionary[Image, _Resident]" = weakref.WeakKeyDictionary()
# Surfaces keep these alive. Caches of draw states hold the keys for much longer.
_shadow_maps: "weakref.WeakValueDictionary[ShadowMap, Any]" = weakref.WeakValueDictionary()


def _resident(image: Image) -> _Resident:
    resident = _images.get(image)
    if resident is None:
        resident = _images[image] = _Resident(image)
    if image.changed:
        resident.refresh(image)
    return resident


def shadow_view(shadow_map: ShadowMap) -> Any:
    view = _shadow_maps.get(shadow_map)
    if view is None:
        size, usage = (shadow_map.side, shadow_map.side, 1), "TEXTURE_BINDING|RENDER_ATTACHMENT"
        texture = get_device().create_texture(size=size, format=SHADOW_FORMAT, usage=usage)
        view = _shadow_maps[shadow_map] = texture.create_view()
    return view


@functools.cache
def _stand_in(dimension: Any) -> Any:
    return _resident(Image([np.zeros((6 if dimension == "cube" else 1, 1, 1, 4), np.uint8)], dimension)).view


@functools.lru_cache(maxsize=256)
def _sampler(sampler: Sampler) -> Any:
    modes = [wrap if wrap.endswith("repeat") else "clamp-to-edge" for wrap in sampler.wrap]
    filters = [sampler.mag_filter, sampler.min_filter, sampler.mip_filter or "nearest"]
    if sampler.depth_mode:
        filters = ["nearest"] * 3
    least, most = (min(max(lod, 0.0), 32.0) for lod in (sampler.min_lod, sampler.max_lod))
    if sampler.mip_filter is None:  # a quarter of a level tells minification from magnification, and stays on level 0
        least, most = min(least, 0.25), min(most, 0.25)
    return get_device().create_sampler(
        **dict(zip(("address_mode_u", "address_mode_v", "address_mode_w"), modes)),
        **dict(zip(("mag_filter", "min_filter", "mipmap_filter"), filters)),
        lod_min_clamp=min(least, most),
        lod_max_clamp=most,
        max_anisotropy=sampler.anisotropy if filters == ["linear"] * 3 else 1,
    )


@functools.cache
def _shadow_sampler() -> Any:
    return get_device().create_sampler(compare="less-equal", mag_filter="linear", min_filter="linear")


@functools.cache
def images_layout(images: str, shadows: bool) -> Any:
    """Bindings 0 to 3 are samplers, 4 to 15 images by dimension and unit, and 16 and 17 the shadow map's."""
    kinds: list[str | None] = [None] * 16
    if images == "one":
        kinds[0], kinds[4] = "sampler", "2d"
    elif images == "any":
        kinds = [kind for kind in ("sampler", *_DIMENSIONS) for _ in range(MAX_TEXTURE_UNITS)]
    if shadows:
        kinds += ["comparison", "depth"]
    return group_layout(FRAGMENT, *kinds) if any(kinds) else group_layout(0)


@functools.cache
def empty_group() -> Any:
    return bind_group(group_layout(0))


def images_group(images: str, units: tuple[TextureUnit, ...], shadow_map: ShadowMap | None) -> Any:
    """Uploads whatever the units' images still lack."""
    if images == "none" and shadow_map is None:
        return empty_group()
    residents = [_resident(unit.image) for unit in units]
    samplers = [_sampler(unit.sampler) for unit in units]
    reusable = images == "one" and shadow_map is None
    if reusable and samplers[0] in residents[0].groups:
        return residents[0].groups[samplers[0]]
    resources = [None] * 16
    if images == "any":
        resources = [_sampler(Sampler())] * MAX_TEXTURE_UNITS
        resources += [_stand_in(dimension) for dimension in _DIMENSIONS for _ in range(MAX_TEXTURE_UNITS)]
    for index, (resident, sampler) in enumerate(zip(residents, samplers)):
        resources[index] = sampler
        resources[4 + MAX_TEXTURE_UNITS * _DIMENSIONS.index(resident.dimension) + index] = resident.view
    if shadow_map is not None:
        resources += [_shadow_sampler(), shadow_view(shadow_map)]
    group = bind_group(images_layout(images, shadow_map is not None), *resources)
    if reusable:
        if len(residents[0].groups) > 8:
            residents[0].groups.clear()
        residents[0].groups[samplers[0]] = group
    return group
