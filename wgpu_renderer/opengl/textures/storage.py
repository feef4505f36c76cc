"""Textures that are given a size and no texels: glTexStorage, and multisample textures (OpenGL 3.3, section 3.8.6)."""

from typing import Any

import numpy as np

from ...limits import MAX_SAMPLES
from ..base.arguments import answer
from ..base.enums import GL, describe
from ..base.errors import bad_enum, bad_operation, bad_value, one_of
from ..base.variables import computed
from ..context.attached import DRAWN
from ..context.context import Context
from ..context.registry import command
from ..pixels.storage import Size, spelled, whole
from .drawn import can_be_drawn
from .formats import FORMATS, GENERIC, TEXTURE_FORMATS, blank_texels
from .images import admit, format_for, shape_of, store, store_blank
from .objects import WITHOUT_MIPMAPS, Level, bound, mip_size
from .targets import target_of

_SAMPLE_POSITIONS = ((0.375, 0.125), (0.875, 0.375), (0.125, 0.625), (0.625, 0.875))

for _name in (GL.MAX_SAMPLES, GL.MAX_COLOR_TEXTURE_SAMPLES, GL.MAX_DEPTH_TEXTURE_SAMPLES):
    computed(_name, MAX_SAMPLES)
computed(GL.MAX_INTEGER_SAMPLES, 0)


def _allocate(context: Context, name: int, levels: int, requested: int, size: Size) -> None:
    faces = [GL.TEXTURE_CUBE_MAP_POSITIVE_X + face for face in range(6)] if name == GL.TEXTURE_CUBE_MAP else [name]
    targets = [target_of(face, 0, len(size), proxies=True) for face in faces]
    binding, full = targets[0].binding, (*size, 1, 1)[:3]
    if requested not in TEXTURE_FORMATS or requested in (1, 2, 3, 4, FORMATS[requested].base, *GENERIC):
        raise bad_enum(requested, "an internal format with a stated size")
    if min(levels, *size) < 1:
        raise bad_value(f"{levels} levels of {spelled(size)} texels are not at least one of each")
    if levels > 1 and (
        binding in WITHOUT_MIPMAPS or mip_size(binding, full, levels - 2) == mip_size(binding, full, 32)
    ):
        raise bad_operation(f"a texture of {spelled(size)} cannot have {levels} levels")
    format, texture = format_for(targets[0], requested, 0), bound(context, binding)
    if not texture.name and not targets[0].is_proxy:
        raise bad_operation("no texture is bound")
    for number in range(levels):
        for target in targets:
            if admit(context, target, number, format, smaller := mip_size(binding, full, number)[: len(size)]):
                store_blank(context, target, number, format, smaller, follows=False)
    if not targets[0].is_proxy:
        texture.fixed_levels = levels


@command(listed=False)
def glTexStorage1D(context: Context, target: int, levels: int, internalformat: int, width: Any) -> None:
    _allocate(context, target, levels, internalformat, whole(width))


@command(listed=False)
def glTexStorage2D(context: Context, target: int, levels: int, internalformat: int, width: Any, height: Any) -> None:
    _allocate(context, target, levels, internalformat, whole(width, height))


@command(listed=False)
def glTexStorage3D(
    context: Context, target: int, levels: int, internalformat: int, width: Any, height: Any, depth: Any
) -> None:
    _allocate(context, target, levels, internalformat, whole(width, height, depth))


def samples_for(requested: int, format: int) -> int:
    """How many samples an image gets."""
    most = 0 if FORMATS[format].kind == "integer" else MAX_SAMPLES
    if requested < 0:
        raise bad_value("the number of samples is negative")
    if requested > most:
        raise bad_operation(f"{requested} samples are more than the limit of {most} for {describe(format)}")
    return MAX_SAMPLES if requested else 1


@command("glTexImage2DMultisample", "glTexStorage2DMultisample", listed=False)
def allocate_samples(
    context: Context, target: int, samples: int, internalformat: int, width: Any, height: Any,
    fixedsamplelocations: bool,
) -> None:  # fmt: skip
    one_of(target, (GL.TEXTURE_2D_MULTISAMPLE, GL.PROXY_TEXTURE_2D_MULTISAMPLE))
    found, size = target_of(target, 0, proxies=True), whole(width, height)
    if internalformat not in TEXTURE_FORMATS or not can_be_drawn(Level(np.zeros((1, 1, 1, 4)), internalformat)):
        raise bad_enum(internalformat, "a format that can be drawn on")
    if samples < 1 or min(size) < 0:
        raise bad_value(f"{samples} samples of {spelled(size)} pixels are too few")
    count = samples_for(samples, internalformat)
    if admit(context, found, 0, internalformat, size):
        texels = np.broadcast_to(blank_texels((1, 1, 1, 4), internalformat), shape_of(size))
        store(context, found, 0, Level(texels, internalformat, is_blank=True, samples=count))


@command(listed=False)
def glGetMultisamplefv(context: Context, pname: int, index: int, val: Any = None) -> Any:
    one_of(pname, (GL.SAMPLE_POSITION,))
    samples = (context.values[DRAWN] or context.visual).samples
    if samples == 1 or not 0 <= index < samples:
        raise bad_value(f"the framebuffer has no sample {index}")
    return answer(_SAMPLE_POSITIONS[index], np.float32, val)
