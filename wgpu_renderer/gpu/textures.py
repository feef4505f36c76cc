"""Bind group 1: the images and samplers of texture units and of shader programs, and the shadow map."""

import functools
import weakref
from typing import Any

import numpy as np

from ..errors import LimitError
from ..limits import MAX_TEXTURE_IMAGE_UNITS, MAX_TEXTURE_UNITS
from ..state.lighting import ShadowMap
from ..state.texture import Image, Sampled, Sampler, TextureUnit
from .driver.device import FRAGMENT, bind_group, get_device, group_layout
from .driver.quirks import has_float32_targets
from .lookups import FIRST_BINDING, Lookup, stand_in
from .residents import resident

SHADOW_FORMAT = "depth32float"
_DIMENSIONS = ("2d", "3d", "cube")
_GROUPS_KEPT = 16  # for each image

# Surfaces keep these alive. Caches of draw states hold the keys for much longer.
_shadow_maps: "weakref.WeakValueDictionary[ShadowMap, Any]" = weakref.WeakValueDictionary()


def shadow_view(shadow_map: ShadowMap) -> Any:
    view = _shadow_maps.get(shadow_map)
    if view is None:
        size, usage = (shadow_map.side, shadow_map.side, 1), "TEXTURE_BINDING|RENDER_ATTACHMENT"
        texture = get_device().create_texture(size=size, format=SHADOW_FORMAT, usage=usage)
        view = _shadow_maps[shadow_map] = texture.create_view()
    return view


@functools.cache
def _stand_in(dimension: Any) -> Any:
    image = Image([np.zeros((6 if dimension == "cube" else 1, 1, 1, 4), np.uint8)], dimension)
    return resident(image, image.format).sampled


@functools.lru_cache(maxsize=256)
def _sampler(sampler: Sampler, method: str = "filter") -> Any:
    modes = [wrap if wrap.endswith("repeat") else "clamp-to-edge" for wrap in sampler.wrap]
    filters = [sampler.mag_filter, sampler.min_filter, sampler.mip_filter or "nearest"]
    if method == "nearest":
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
        compare=(sampler.compare or "less-equal") if method == "compare" else None,
    )


@functools.cache
def _shadow_sampler() -> Any:
    return get_device().create_sampler(compare="less-equal", mag_filter="linear", min_filter="linear")


def check_image_count(images: str, lookups: tuple[Lookup, ...], others: int = 0, use: str = "fixed function") -> None:
    """WebGPU promises sixteen images to a stage, and its OpenGL backend has no more for all stages together."""
    others += {"none": 0, "one": 1, "any": len(_DIMENSIONS) * MAX_TEXTURE_UNITS}[images]
    if (count := sum(lookup.method != "absent" for lookup in lookups)) > (most := MAX_TEXTURE_IMAGE_UNITS - others):
        raise LimitError(f"the shaders read {count} textures, and {use} leaves room for {most}")


@functools.lru_cache(maxsize=512)
def images_layout(images: str, shadows: bool, lookups: tuple[Lookup, ...] = ()) -> Any:
    """Bindings 0 to 3 are samplers, 4 to 15 images by dimension and unit, and 16 and 17 the shadow map's."""
    kinds: list[str | tuple[str, int] | None] = [None] * 16
    if images == "one":
        kinds[0], kinds[4] = "sampler", "2d"
    elif images == "any":
        kinds = [kind for kind in ("sampler", *_DIMENSIONS) for _ in range(MAX_TEXTURE_UNITS)]
    if shadows:
        kinds += ["comparison", "depth"]
    if lookups:
        check_image_count(images, lookups)
        kinds += [None] * (FIRST_BINDING - len(kinds)) + [kind for lookup in lookups for kind in lookup.bindings]
    return group_layout(FRAGMENT, *kinds) if any(kinds) else group_layout(0)


@functools.cache
def empty_group() -> Any:
    return bind_group(group_layout(0))


def _filterable(image: Image) -> str:
    """The format in which texture units read an image. Depths are packed, and filtered in the shader."""
    if image.format == "rgba32float" and not has_float32_targets():
        return "rgba16float"
    return "rgba8unorm" if image.format == "depth" else image.format


def images_group(
    images: str, units: tuple[TextureUnit, ...], shadow_map: ShadowMap | None, sampled: tuple[Sampled, ...] = ()
) -> Any:
    """Uploads whatever the images still lack."""
    resources: list[Any] = [None] * FIRST_BINDING
    owners, lookups = [], tuple(map(stand_in, sampled))
    if images == "any":
        resources[:4] = [_sampler(Sampler())] * MAX_TEXTURE_UNITS
        resources[4:16] = [_stand_in(dimension) for dimension in _DIMENSIONS for _ in range(MAX_TEXTURE_UNITS)]
    for index, (image, sampler, *_) in enumerate(units if images != "none" else ()):
        owners.append(resident(image, _filterable(image)))
        resources[index] = _sampler(sampler, "nearest" if sampler.depth_mode else "filter")
        resources[4 + MAX_TEXTURE_UNITS * _DIMENSIONS.index(image.dimension) + index] = owners[-1].sampled
    if shadow_map is not None:
        resources[16:18] = _shadow_sampler(), shadow_view(shadow_map)
    for each, lookup in zip(sampled, lookups):
        if each.image is None:
            resources += None, None
        else:
            owners.append(resident(each.image, lookup.format))
            resources += owners[-1].sampled, lookup.bindings[1] and _sampler(each.sampler, lookup.method)
    if not owners and shadow_map is None:
        return empty_group()
    layout = images_layout(images, shadow_map is not None, lookups)
    # Kept with the first image, so that it goes when that does. A shadow map is too large to be kept alive so.
    groups, key = owners[0].groups if shadow_map is None else {}, (layout, *resources)
    if key not in groups:
        if len(groups) >= _GROUPS_KEPT:
            groups.clear()
        groups[key] = bind_group(layout, *resources)
    return groups[key]
