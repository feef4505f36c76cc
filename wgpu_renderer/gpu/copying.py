"""Copies between attachments. Most are drawn: that scales and converts, and not every backend can copy depths."""

import functools
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from ..state.texture import scalar_of
from ..state.values import Rectangle
from .attachments import Attachment, depth_format_of, encoding
from .driver.device import (
    COMPUTE,
    FRAGMENT,
    bind_group,
    compute_pipeline,
    get_device,
    group_layout,
    pipeline_layout,
    shader_module,
    upload,
)
from .driver.native import RenderPass, dispatch, mapped
from .outputs import VECTORS, sample_file

STENCIL_BITS = [1 << place for place in range(8)]
_GROUPS_KEPT = 32


class Mapping(NamedTuple):
    """Each pixel of `area` takes the source at `scale` times its centre plus `offset`, if that is within `size`."""

    area: Rectangle
    size: tuple[int, int]
    scale: tuple[float, float] = (1.0, 1.0)
    offset: tuple[float, float] = (0.0, 0.0)

    @property
    def clips(self) -> bool:
        return any(
            not 0 <= (self.area[axis] + along) * self.scale[axis] + self.offset[axis] < self.size[axis]
            for axis in (0, 1)
            for along in (0.5, self.area[2 + axis] - 0.5)
        )


def in_place(size: tuple[int, int], area: Rectangle | None = None) -> Mapping:
    return Mapping(area or (0, 0, *size), size)


class Conversion(NamedTuple):
    linear: bool = False
    decodes: bool = False  # from sRGB
    encodes: bool = False
    mask: int = 15  # of colour channels, or of stencil bits
    sample: int = 0  # of a multisampled source, for a destination that is not
    written: int = 15  # the samples of a multisampled destination, as a mask


class Layer(NamedTuple):
    """A destination that is part of a larger texture."""

    view: Any
    format: str
    samples: int = 1


def sampled_kind(attachment: Attachment) -> str:
    """How a pass binds it."""
    kinds = {"float": "unfiltered", "int": "sint 2d", "uint": "uint 2d"}
    return "multisampled" if attachment.samples > 1 else kinds[scalar_of(attachment.format)]


@functools.cache
def depth_reading() -> tuple[str, bool]:
    """The constant that passes/stored_depth.wgsl needs, found by trial."""
    depths, written, gpu = Attachment(1, 1, depth_format_of(24), ""), np.float32(0.9), get_device()
    result, staging = (gpu.create_buffer(size=4, usage=usage) for usage in ("STORAGE|COPY_SRC", "MAP_READ|COPY_DST"))
    with encoding() as encoder:
        with RenderPass(encoder, [], depths.view, float(written), 0):
            pass
        copy_depths_to_buffer(encoder, depths, (0, 0, 1, 1), result)
        encoder.copy_buffer_to_buffer(result, 0, staging, 0, 4)
    with mapped(staging, 4) as data:
        return "DEPTHS_READ_TOO_FAR", bool(data.view(np.float32)[0] > written)


def copy_depths_to_buffer(encoder: Any, depths: Attachment, area: Rectangle, buffer: Any) -> None:
    """As floats, of each pixel's first sample."""
    layout = group_layout(COMPUTE, sampled_kind(depths), "uniform", "write")
    pipeline = compute_pipeline(shader_module(sample_file(depths.samples), "passes/read_depth"), layout)
    group = _group(depths, layout, (depths.sampled, _uniform(np.uint32, *area), buffer))
    dispatch(encoder, pipeline, [(group, ())], -(-area[2] // 64), area[3])


@functools.lru_cache(maxsize=128)
def _uniform(dtype: Any, *numbers: float) -> Any:
    return upload(np.array(numbers, dtype), "UNIFORM")


def _group(owner: Attachment, layout: Any, resources: tuple[Any, ...]) -> Any:
    if resources not in owner.groups:
        if len(owner.groups) >= _GROUPS_KEPT:
            owner.groups.clear()
        owner.groups[resources] = bind_group(layout, *resources)
    return owner.groups[resources]


@functools.lru_cache(maxsize=128)
def _pipeline(
    aspect: str, source: tuple[str, int], destination: tuple[str, int], layout: Any, how: Conversion, clips: bool
) -> Any:
    (source_format, source_samples), (texture_format, samples) = source, destination
    from_depth, each_sample = source_format.startswith("depth"), samples > 1 and source_samples > 1
    texel, result = VECTORS[scalar_of(source_format)], VECTORS[scalar_of(texture_format)]
    types = f"alias Source = texture{'_multisampled' * (source_samples > 1)}_2d<{texel[-1]}32>;\n"
    types += f"alias Texel = {texel};\nalias Result = {result};\n"
    constants = (
        *zip(("LINEAR", "DECODES", "ENCODES"), how),
        ("SAMPLE", -1 if each_sample else how.sample * (source_samples > 1)),
        ("CLIPS", clips),
        ("TO_SAMPLES", samples > 1),
        ("FROM_DEPTH", from_depth),
        ("FROM_PACKED", source_format == "rgba8unorm"),
        depth_reading() if from_depth else ("DEPTHS_READ_TOO_FAR", False),
    )
    files = "passes/whole_target", sample_file(4 if each_sample else 1), "passes/stored_depth", "passes/copy"
    module = shader_module(types, *files, f"passes/copy_to_{aspect}", constants=constants)
    depth_stencil = {"format": texture_format, "depth_write_enabled": aspect == "depth", "depth_compare": "always"}
    face = {"compare": "always", "pass_op": "replace" if aspect == "stencil" else "keep"}
    depth_stencil |= {"stencil_front": face, "stencil_back": face, "stencil_read_mask": 0}
    depth_stencil["stencil_write_mask"] = how.mask if aspect == "stencil" else 0
    targets = [{"format": texture_format, "write_mask": how.mask}] if aspect == "color" else []
    return get_device().create_render_pipeline(
        layout=pipeline_layout(layout),
        vertex={"module": module, "entry_point": "vertex_main"},
        depth_stencil=None if targets else depth_stencil,
        multisample={"count": samples, "mask": how.written},
        fragment={"module": module, "entry_point": "fragment_main", "targets": targets},
    )


def copy(
    encoder: Any,
    source: Attachment,
    destination: Attachment | Layer,
    mapping: Mapping,
    aspect: Literal["color", "depth", "stencil"] = "color",
    how: Conversion = Conversion(),  # noqa: B008
) -> None:
    """Depths go to and from rgba8unorm in their packed form. Stencil values come from its alpha, or from r8unorm."""
    (x, y, width, height), (left, bottom) = mapping.area, mapping.offset
    if min(width, height) <= 0:
        return
    clips = mapping.clips
    is_alike = (source.format, source.samples) == (destination.format, destination.samples)
    if source.samples > 1:  # such textures are copied only whole
        is_alike &= type(destination) is Attachment and (*source.size, *source.size) == (
            *destination.size,
            width,
            height,
        )
    is_moved = mapping.scale == (1, 1) and left % 1 == bottom % 1 == 0 and not clips
    if aspect == "color" and is_alike and is_moved and how[1:] == Conversion()[1:] and type(destination) is Attachment:
        ends = {"texture": source.texture, "origin": (int(x + left), int(y + bottom), 0)}
        encoder.copy_texture_to_texture(ends, {"texture": destination.texture, "origin": (x, y, 0)}, (width, height, 1))
        return
    layout = group_layout(FRAGMENT, "uniform", sampled_kind(source))
    kinds = (source.format, source.samples), (destination.format, destination.samples)
    colors, depths = ([(destination.view, None)], None) if aspect == "color" else ([], destination.view)
    with RenderPass(encoder, colors, depths) as render_pass:
        render_pass.set_scissor_rect(mapping.area)
        for bit in (0, *STENCIL_BITS) if aspect == "stencil" else (0,):  # zeroes first, and then each bit
            wanted = how._replace(mask=bit or 255) if aspect == "stencil" else how
            numbers = _uniform(np.float32, *mapping.scale, *mapping.offset, *mapping.size, bit, 0, *mapping.area)
            render_pass.set_pipeline(_pipeline(aspect, *kinds, layout, wanted, clips))
            render_pass.set_bind_group(0, _group(source, layout, (numbers, source.sampled)))
            render_pass.set_stencil_reference(bit)
            render_pass.draw(3)


@functools.cache
def _mean_pipeline(layout: Any, texture_format: str) -> Any:
    module = shader_module("passes/whole_target", "passes/resolve")
    return get_device().create_render_pipeline(
        layout=pipeline_layout(layout),
        vertex={"module": module, "entry_point": "vertex_main"},
        fragment={"module": module, "entry_point": "fragment_main", "targets": [{"format": texture_format}]},
    )


def resolve(encoder: Any, planes: Sequence[Attachment], into: Attachment | None = None) -> Attachment:
    """Colours with one value for each pixel: the mean of its samples."""
    first = planes[0]
    if (len(planes) == 1 and first.samples == 1) or scalar_of(first.format) != "float":
        return first
    result = into or first.companion(first.format)
    if first.samples > 1:
        with RenderPass(encoder, [(first.view, None)], resolved=result.view):
            return result
    layout = group_layout(FRAGMENT, *["unfiltered"] * 4)
    with RenderPass(encoder, [(result.view, None)]) as render_pass:
        render_pass.set_pipeline(_mean_pipeline(layout, first.format))
        render_pass.set_bind_group(0, _group(first, layout, tuple(plane.view for plane in planes)))
        render_pass.draw(3)
    return result
