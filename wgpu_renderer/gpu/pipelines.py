"""Render pipelines, cached by a key of structure alone."""

import functools
import logging
from typing import Any, NamedTuple

import wgpu

from ..errors import DeviceError
from ..geometry.buffers import Layout, locate
from ..state.draw_state import DrawState
from ..state.fragment import Blend, Depth, Stencil
from ..state.values import Color
from .driver.device import (
    COMPUTE,
    FRAGMENT,
    VERTEX,
    get_device,
    group_layout,
    pipeline_layout,
    shader_module,
)
from .driver.quirks import inverts_fragment_w, leaves_offset_out_of_fragment_depth
from .lookups import lookup_sources
from .outputs import (
    ColorBuffer,
    Sampling,
    blends,
    output_source,
    sample_file,
    with_late_tests,
    with_sampling,
    written_channels,
)
from .program import Program, Shape, scales_source
from .textures import images_layout
from .user_sources import holds_integers

COLOR_FORMAT = "rgba8unorm"
# For a compute pass that is made of a program's files, whose fragment stage must compile all the same.
NO_FRAGMENTS = tuple((name, False) for name in ("W_IS_INVERTED", "APPLIES_SCISSOR", "AT_CENTROID", "LACKS_OFFSET"))
Equation = tuple[str, str, str]  # source factor, destination factor, operation


class ColorTarget(NamedTuple):
    format: str
    blend: tuple[Equation, Equation] | None = None  # for RGB and for alpha
    mask: int = 15


class Output(NamedTuple):
    """What becomes of fragments: a file in shaders/ with `fragment_main`, and the attachments that it writes."""

    file: str = "output/color"
    targets: tuple[ColorTarget | None, ...] = (None,)  # None is the frame, with the draw's own blending and mask
    layout: Any = None  # of bind group 3
    constants: tuple[tuple[str, Any], ...] = ()
    writes_depth_and_stencil: bool = True
    buffers: tuple[ColorBuffer, ...] | None = None  # a framebuffer object's, in place of `file` and `targets`
    samples: int = 1
    sample_mask: int = 0xFFFFFFFF
    applies_scissor: bool = False  # its left and bottom edges, in the shader
    sampling: Sampling = "center"  # where varyings are taken; "sample" shades each sample
    tests_late: bool = False  # see `with_late_tests`, whose bind group `layout` must then describe


class Fixed(NamedTuple):
    """The part of a pipeline that is not the shader."""

    cull: str
    front_face: str
    bias: tuple[int, float]
    depth: Depth
    stencil: Stencil | None
    color: ColorTarget
    fragments_set_depth: bool
    per_buffer: tuple[tuple[bool, int], ...]


def fixed_function(state: DrawState, shape: Shape) -> Fixed:
    polygons, filled = state.polygons, shape.kind == "triangles"
    bias, shader = (0, 0.0), state.shaders and state.shaders.program.fragment
    has_depths = any(unit.role == "depth" for unit in state.units) or bool(shader and shader.writes_depth)
    if filled and "fill" in polygons.offset_modes:
        bias = (round(_bounded(polygons.offset_units, 2.0**30)), _bounded(polygons.offset_factor, 1e30))
    return Fixed(
        cull=shape.cull if filled else "none",
        front_face="cw" if polygons.front_is_ccw or not filled else "ccw",  # the shader mirrors y
        bias=bias,
        depth=state.depth._replace(write=False) if state.gather else state.depth,
        stencil=_without_reference(state.stencil),
        color=ColorTarget(COLOR_FORMAT, _equations(state) if state.color_mask else None, state.color_mask),
        fragments_set_depth=has_depths or state.depth_clamp,
        per_buffer=state.per_buffer,
    )


def _without_reference(stencil: Stencil | None) -> Stencil | None:
    return stencil and stencil._replace(reference=0, back=_without_reference(stencil.back))


def _bounded(value: float, most: float) -> float:
    return max(-most, min(most, value)) if value == value else 0.0


def _equations(state: DrawState) -> tuple[Equation, Equation] | None:
    blend = state.blend
    if blend is None:
        return None

    def equation(source: str, destination: str, operation: str) -> Equation:
        if operation in ("min", "max"):
            return "one", "one", operation
        return (
            source.replace("constant-alpha", "constant"),
            destination.replace("constant-alpha", "constant"),
            operation,
        )

    source_alpha = "one" if blend.source_alpha == "src-alpha-saturated" else blend.source_alpha
    return (
        equation("one" if scales_source(state) else blend.source, blend.destination, blend.equation),
        equation(source_alpha, blend.destination_alpha, blend.alpha_equation),
    )


def blend_constant(blend: Blend | None) -> Color | None:
    if blend is None or not any("constant" in factor for factor in blend[:4]):
        return None
    deciding = blend.destination if "constant" in blend.destination else blend.source
    return (blend.constant[3],) * 4 if deciding.endswith("constant-alpha") else blend.constant


def frame_layout() -> Any:
    """Bind group 0: the uniforms, the plane, a window of records, and all records."""
    return group_layout(VERTEX | FRAGMENT | COMPUTE, "moving uniform", "uniform", "moving uniform", "read")


def primitives_layout() -> Any:
    """Bind group 2, for shaders that fetch vertices themselves."""
    return group_layout(VERTEX | COMPUTE, "read", "read")


def _vertex_buffers(layout: Layout | None, inputs: tuple[str, ...]) -> list[dict[str, Any]]:
    if layout is None:
        return []
    attributes = []
    for location, name in enumerate(inputs):
        offset, size = locate(layout, name)  # an absent attribute reads the first float, and is ignored
        kind = ("uint32" if holds_integers(name) else "float32") + f"x{size}" * (size > 1)
        attributes.append({"format": kind, "offset": 4 * offset, "shader_location": location})
    return [{"array_stride": 4 * sum(size for _, size in layout), "step_mode": "vertex", "attributes": attributes}]


def _depth_stencil(fixed: Fixed, depth_format: str, writes: bool) -> dict[str, Any]:
    described = {
        "format": depth_format,
        "depth_write_enabled": fixed.depth.write and writes,
        "depth_compare": fixed.depth.compare,
        "depth_bias": fixed.bias[0],
        "depth_bias_slope_scale": fixed.bias[1],
        "stencil_read_mask": 0,
        "stencil_write_mask": 0,
    }
    if (stencil := fixed.stencil) and "stencil" in depth_format:
        for side, face in (("stencil_front", stencil), ("stencil_back", stencil.back or stencil)):
            operations = (face.fail, face.depth_fail, face.depth_pass) if writes else ("keep",) * 3
            described[side] = {
                "compare": face.compare,
                **dict(zip(("fail_op", "depth_fail_op", "pass_op"), operations)),
            }
        described["stencil_read_mask"] = stencil.read_mask
        described["stencil_write_mask"] = stencil.write_mask if writes else 0
    return described


def describe_target(target: ColorTarget) -> dict[str, Any]:
    described: dict[str, Any] = {"format": target.format, "write_mask": target.mask}
    if target.blend:
        color, alpha = (dict(zip(("src_factor", "dst_factor", "operation"), part)) for part in target.blend)
        described["blend"] = {"color": color, "alpha": alpha}
    return described


@functools.lru_cache(maxsize=512)
def render_pipeline(program: Program, fixed: Fixed, output: Output, depth_format: str | None) -> Any:
    try:
        return _new_pipeline(program, fixed, output, depth_format)
    except wgpu.GPUValidationError as error:
        if "user/values" not in program.files:
            raise
        # wgpu's message is about WGSL that the program never wrote.
        logging.getLogger("wgpu_renderer").debug("%s", error)
        raise DeviceError(
            "the graphics device refused the GLSL program in use, though it linked. It may be too large for this "
            'device, or the fault is in wgpu-renderer. The logger "wgpu_renderer" has the details, at level DEBUG.'
        ) from None


def _target_for(buffer: ColorBuffer, channels: int, fixed: Fixed) -> ColorTarget:
    is_blended, mask = fixed.per_buffer[buffer.location] if fixed.per_buffer else (True, 15)
    blend = fixed.color.blend if is_blended and blends(buffer.format) else None
    return ColorTarget(buffer.format, blend, fixed.color.mask & mask & channels)


def _new_pipeline(program: Program, fixed: Fixed, output: Output, depth_format: str | None) -> Any:
    file = output.file + "_and_depth" * (fixed.fragments_set_depth and output.file == "output/color")
    targets = [target or fixed.color for target in output.targets]
    if output.buffers is not None:
        file = output_source(output.buffers, program.outputs, fixed.fragments_set_depth)
        targets = [
            _target_for(each, channels, fixed)
            for each, channels in zip(output.buffers, written_channels(output.buffers, program.outputs))
        ]
    file = with_late_tests(file) if output.tests_late else file
    files = (*with_sampling((*program.files, file), output.sampling), *lookup_sources(program.lookups))
    discarding = "output/discard" if program.discards or output.applies_scissor else "output/keep_all"
    constants = (*program.constants, *output.constants, ("W_IS_INVERTED", inverts_fragment_w()))
    constants += (("APPLIES_SCISSOR", output.applies_scissor), ("AT_CENTROID", output.sampling == "centroid"))
    is_tested = fixed.depth.compare != "always" or (fixed.depth.write and output.writes_depth_and_stencil)
    lacks_offset = any(fixed.bias) and not is_tested and leaves_offset_out_of_fragment_depth()
    constants += (("LACKS_OFFSET", lacks_offset),)
    module = shader_module(*files, discarding, constants=constants)
    topology = "point-list" if "vertex/pixel_points" in program.files else "triangle-list"
    empty = group_layout(0)
    groups = [
        frame_layout(),
        images_layout(program.images, program.shadows, program.lookups),
        primitives_layout() if program.attributes is None else empty,
        output.layout or empty,
    ]
    while groups[-1] is empty:
        groups.pop()
    buffers = _vertex_buffers(program.attributes, program.inputs)
    return get_device().create_render_pipeline(
        layout=pipeline_layout(*groups),
        vertex={"module": module, "entry_point": "vertex_main", "buffers": buffers},
        primitive={"topology": topology, "front_face": fixed.front_face, "cull_mode": fixed.cull},
        depth_stencil=depth_format and _depth_stencil(fixed, depth_format, output.writes_depth_and_stencil),
        multisample={"count": output.samples, "mask": output.sample_mask},
        fragment={"module": module, "entry_point": "fragment_main", "targets": list(map(describe_target, targets))},
    )


@functools.cache
def whole_target_pipeline(
    file: str, layout: Any, target: ColorTarget, constants: tuple[tuple[str, Any], ...] = (), samples: int = 1
) -> Any:
    """Runs a file's `fragment_main` at every pixel. Draw three vertices with it."""
    module = shader_module("passes/whole_target", sample_file(samples), file, constants=constants)
    return get_device().create_render_pipeline(
        layout=pipeline_layout(layout),
        vertex={"module": module, "entry_point": "vertex_main"},
        multisample={"count": samples},
        fragment={"module": module, "entry_point": "fragment_main", "targets": [describe_target(target)]},
    )
