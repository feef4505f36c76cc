"""Writes the texture functions that `glsl/interface.py` asks of the pipeline, for what is bound to each sampler.

A WebGPU sampler does the work where it can. It cannot read integers, nor filter depths, nor on every device 32-bit
floats. Those images are loaded texel by texel, and wrapped and filtered in the shader.
"""

import functools
from typing import Any, Literal, NamedTuple, get_args

from ..state.texture import Sampled, Sampler, Wrap, scalar_of
from .driver.device import FRAGMENT, VERTEX
from .driver.quirks import has_float32_targets
from .outputs import VECTORS
from .program import COMPARE_BITS

FIRST_BINDING = 20  # of group 1: then an image and a sampler for each lookup
SAMPLED_DEPTHS = "depth32float"

_DEPTH_SWIZZLES = {"luminance": "rrr1", "intensity": "rrrr", "alpha": "000r", "red": "r001"}
_ALL_LEVELS = 32
Method = Literal["absent", "filter", "compare", "nearest", "load"]


class Lookup(NamedTuple):
    """All of a `Sampled` that a shader depends on."""

    method: Method
    format: str  # in which the GPU holds the image
    dimension: str
    target: str
    scalar: str
    stages: frozenset[str]
    lookups: frozenset[str]
    sampler: Sampler
    last_level: int
    layers: int  # of an array

    @property
    def bindings(self) -> tuple[tuple[str, int] | None, ...]:
        """Of the image and of the sampler, for `group_layout`."""
        if self.method == "absent":
            return None, None
        stages = VERTEX * ("vertex" in self.stages) | FRAGMENT * ("fragment" in self.stages)
        loaded = {"float": "unfilterable-float", "int": "sint", "uint": "uint"}[self.scalar]
        texels = {"filter": "float", "compare": "depth"}.get(self.method, loaded)
        sampler = {"filter": "sampler", "compare": "comparison", "nearest": "nearest"}.get(self.method)
        return (f"{texels} {self.dimension}", stages), (sampler, stages) if sampler else None


def stand_in(sampled: Sampled) -> Lookup:
    image, _, target, scalar, _, stages, lookups = sampled
    if image is None:
        return Lookup("absent", "", "", target, scalar, stages, lookups, Sampler(), 0, 0)
    lacks_floats = image.format == "rgba32float" and not has_float32_targets()
    form = image.format, image.dimension, image.levels[0].shape, len(image.levels), bool(image.drawn), lacks_floats
    return _lookup(form, sampled[1:])


@functools.lru_cache(maxsize=256)
def _lookup(form: tuple[Any, ...], use: tuple[Any, ...]) -> Lookup:
    texture_format, dimension, (layers, height, width, _), levels, is_drawn, lacks_floats = form
    sampler, target, scalar, shadow, stages, lookups = use
    method: Method = "filter"
    unfiltered: Method = "nearest" if dimension == "cube" else "load"
    if texture_format == "depth":
        texture_format, method = SAMPLED_DEPTHS, "compare" if shadow else unfiltered
    elif scalar_of(texture_format) != "float":
        method = "load"
    elif lacks_floats:
        if is_drawn or (dimension == "cube" and "linear" in sampler[1:4]):
            texture_format = "rgba16float"
        else:
            method = unfiltered
    is_whole_chain = levels == max(width, height, layers * (dimension == "3d")).bit_length()
    last_level = 0 if sampler.mip_filter is None else _ALL_LEVELS if is_whole_chain else levels - 1
    if method != "load" and not _has_border(sampler, dimension):  # the rest is the WebGPU sampler's business
        plain = Sampler(lod_bias=sampler.lod_bias, depth_mode=sampler.depth_mode, swizzle=sampler.swizzle)
        sampler = plain._replace(seamless=sampler.seamless or "linear" not in sampler[1:3])
    layers *= dimension == "2d-array"
    return Lookup(method, texture_format, dimension, target, scalar, stages, lookups, sampler, last_level, layers)


def _has_border(sampler: Sampler, dimension: str) -> bool:
    return any(wrap in ("clamp", "clamp-to-border") for wrap in sampler.wrap[: {"3d": 3, "cube": 0}.get(dimension, 2)])


def lookup_sources(lookups: tuple[Lookup, ...]) -> tuple[str, ...]:
    return ("texture/lookups", *(_source(*pair) for pair in enumerate(lookups))) if lookups else ()


_PARAMETERS = {
    "sample": "p: vec3f, reference: f32, offset: vec3i, bias: f32",
    "lod": "p: vec3f, reference: f32, offset: vec3i, lod: f32",
    "grad": "p: vec3f, reference: f32, offset: vec3i, dx: vec3f, dy: vec3f",
    "fetch": "p: vec3i, level: i32",
    "size": "level: i32",
}


@functools.lru_cache(maxsize=256)
def _source(index: int, lookup: Lookup) -> str:
    """In the text, `$` stands for the sampler's number, and `TEXEL` for the type of its results."""
    if lookup.method == "absent":
        shared = ""
        bodies = dict.fromkeys(_PARAMETERS, "return TEXEL(0, 0, 0, 1);") | {"size": "return vec3i();"}
    else:
        shared = _declarations(FIRST_BINDING + 2 * index, lookup)
        shared += _filtering_by_hand(lookup) if lookup.method == "load" else _bordered(lookup)
        bodies = _bodies(lookup)
    functions = [
        f"fn glsl_{name}_$({_PARAMETERS[name]}) -> {'vec3i' if name == 'size' else 'TEXEL'} {{\n{bodies[name]}\n}}\n"
        for name in sorted(lookup.lookups)
    ]
    return "\n".join([shared, *functions]).replace("$", str(index)).replace("TEXEL", VECTORS[lookup.scalar])


def _number(value: float, most: float = 1e30) -> str:
    return repr(float(max(-most, min(most, value)))) if value == value else "0.0"


def _declarations(binding: int, lookup: Lookup) -> str:
    sampler, dimension = lookup.sampler, lookup.dimension
    name, scalar = dimension.replace("-", "_"), VECTORS[lookup.scalar][-1]
    image = f"texture_depth_{name}" if lookup.method == "compare" else f"texture_{name}<{scalar}32>"
    sampler_type = "sampler_comparison" if lookup.method == "compare" else "sampler"
    axes = 1 if lookup.target.startswith("1D") else 3 if dimension == "3d" else 2
    wraps = [get_args(Wrap).index(wrap) if axis < axes else -1 for axis, wrap in enumerate(sampler.wrap)]
    size = "textureDimensions(image_$, level)" + ("" if dimension == "3d" else f", {lookup.layers or 1}u")
    within_face = dimension == "cube" and not (sampler.seamless or lookup.last_level)
    place = {
        "1D": "vec3f(p.x, 0.0, 0.0)",
        "1DArray": "vec3f(p.x, 0.0, p.y)",
        "2DRect": "vec3f(p.xy / vec2f(extent_$(0).xy), 0.0)",
    }.get(lookup.target, "lookup_within_face(p, extent_$(0).x)" if within_face else "p")
    first = _DEPTH_SWIZZLES[sampler.depth_mode] if sampler.depth_mode else "rgba"
    channels = [dict(zip("rgba", first)).get(source, source) for source in sampler.swizzle]
    lod = "lookup_lod(dx, dy, extent_$(0), WRAPS_$)"
    return f"""
@group(1) @binding({binding}) var image_$: {image};
{"" if lookup.method == "load" else f"@group(1) @binding({binding + 1}) var sampler_$: {sampler_type};"}
const WRAPS_$ = vec3i{tuple(wraps)};
const BIAS_$ = {_number(sampler.lod_bias, 15.99)}f;
const BORDER_$ = TEXEL(vec4f({", ".join(_number(value, 2e9) for value in sampler.border)}));
fn extent_$(level: i32) -> vec3i {{ return vec3i(vec3u({size})); }}
fn place_$(p: vec3f) -> vec3f {{ return {place}; }}
fn swizzled_$(t: TEXEL) -> TEXEL {{ return TEXEL({", ".join(c if c in "01" else f"t.{c}" for c in channels)}); }}
fn lod_$(at: vec3f, dx: vec3f, dy: vec3f) -> f32 {{
    return {"lookup_cube_lod(at, dx, dy, extent_$(0))" if dimension == "cube" else lod};
}}
fn limited_$(lod: f32) -> f32 {{
    return min(max(lod + BIAS_$, {_number(sampler.min_lod)}), {_number(sampler.max_lod)});
}}
fn is_linear_$(lod: f32) -> bool {{
    return select({sampler.mag_filter == "linear":d}, {sampler.min_filter == "linear":d}, limited_$(lod) > 0.0) != 0;
}}
fn level_$(lod: f32) -> f32 {{
    return clamp(limited_$(lod), 0.0, min(lookup_last_level(extent_$(0), WRAPS_$), {lookup.last_level}.0));
}}
fn nearest_level_$(lod: f32) -> i32 {{ return i32(ceil(level_$(lod) - 0.5)); }}
"""


def _loaded(lookup: Lookup, at: str, level: str) -> str:
    place = {"2d": f"{at}.xy", "2d-array": f"{at}.xy, {at}.z"}.get(lookup.dimension, at)
    return f"textureLoad(image_$, {place}, {level})"


def _filtering_by_hand(lookup: Lookup) -> str:
    sampler, is_float = lookup.sampler, lookup.scalar == "float"

    def mixed(axis: int, corner: tuple[int, ...]) -> str:
        if axis < 0:
            return f"texel_$(first + vec3i{corner}, level, is_linear)"
        ends = (mixed(axis - 1, (*corner[:axis], end, *corner[axis + 1 :])) for end in (0, 1))
        return f"mix({', '.join(ends)}, fract(place.{'xyz'[axis]}))"

    last_axis = -1 if not is_float or "linear" not in sampler[1:3] else 2 if lookup.dimension == "3d" else 1
    result = "filtered_$(at, offset, nearest_level_$(lod), is_linear_$(lod))"
    if is_float and sampler.mip_filter == "linear":
        levels = (f"filtered_$(at, offset, i32({end}(level_$(lod))), is_linear_$(lod))" for end in ("floor", "ceil"))
        result = f"mix({', '.join(levels)}, fract(level_$(lod)))"
    return f"""
fn texel_$(at: vec3i, level: i32, is_linear: bool) -> TEXEL {{
    let size = extent_$(level);
    let wrapped = lookup_wrapped(at, size, WRAPS_$, is_linear);
    let inside = clamp(wrapped, vec3i(0), size - 1);
    return select({_loaded(lookup, "inside", "level")}, BORDER_$, any(inside != wrapped));
}}
fn filtered_$(at: vec3f, offset: vec3i, level: i32, is_linear: bool) -> TEXEL {{
    let place = lookup_in_texels(at, extent_$(level), WRAPS_$, is_linear);
    let first = vec3i(floor(place)) + offset;
    return {mixed(last_axis, (0, 0, 0))};
}}
fn by_hand_$(at: vec3f, offset: vec3i, lod: f32) -> TEXEL {{ return swizzled_$({result}); }}
"""


def _bordered(lookup: Lookup) -> str:
    """WebGPU has no borders, so its sampler clamps to the edge, and the border's share is mixed in afterwards."""
    result = "texel"
    if _has_border(lookup.sampler, lookup.dimension):
        border = "BORDER_$"
        if lookup.method == "compare":
            function = COMPARE_BITS[lookup.sampler.compare or "less-equal"]
            border = f"vec4f(f32(passes({function}, saturate(reference), saturate(BORDER_$.r))))"
        share = "lookup_inside_share(at, extent_$(nearest_level_$(lod)), WRAPS_$, is_linear_$(lod))"
        result = f"mix({border}, texel, {share})"
    body = f"return swizzled_$({result});"
    return f"fn bordered_$(texel: TEXEL, at: vec3f, reference: f32, lod: f32) -> TEXEL {{ {body} }}\n"


def _bodies(lookup: Lookup) -> dict[str, str]:
    gradients = "place_$(dx), place_$(dy)" if lookup.dimension != "cube" else "dx, dy"
    lods = {"sample": "lod_$(at, dpdx(at), dpdy(at)) + bias", "lod": "lod", "grad": f"lod_$(at, {gradients})"}
    bodies = {
        name: f"var at = place_$(p);\nlet detail = {lod};\n{_reading(lookup, name)}" for name, lod in lods.items()
    }
    place = {"1DArray": "vec3i(p.x, 0, p.y)", "2DMS": "vec3i(p.xy, level)"}.get(lookup.target, "p")
    if lookup.target == "Buffer":  # its texels run through the rows, after one that has their number
        place = "vec3i((p.x + 1) % extent_$(0).x, (p.x + 1) / extent_$(0).x, 0)"
    level = "0" if lookup.target == "2DMS" else "level"
    bodies["fetch"] = f"let at = {place};\nreturn swizzled_$({_loaded(lookup, 'at', level)});"
    bodies["size"] = f"return extent_$({level}){'.xzy' * (lookup.target == '1DArray')};"
    if lookup.target == "Buffer":
        bodies["size"] = f"return vec3i(i32({_loaded(lookup, 'vec3i()', '0')}.x));"
    return bodies


def _reading(lookup: Lookup, name: str) -> str:
    if lookup.method == "load":
        return "return by_hand_$(at, offset, detail);"
    layer = f"clamp(i32(floor(at.z + 0.5)), 0, {lookup.layers - 1})"
    place = {"2d": "at.xy", "2d-array": f"at.xy, {layer}"}.get(lookup.dimension, "at")
    if lookup.method == "compare":  # WGSL has no bias and no level for a comparison
        function = "textureSampleCompare" if name == "sample" else "textureSampleCompareLevel"
        texel = f"vec4f({function}(image_$, sampler_$, {place}, saturate(reference)))"
    else:
        steps = [f"place_$({d}).xy" if lookup.dimension.startswith("2d") else d for d in ("dx", "dy")]
        function, rest = {
            "sample": ("Bias", "clamp(bias + BIAS_$, -16.0, 15.99)"),
            "lod": ("Level", "lod + BIAS_$"),
            "grad": ("Grad", ", ".join(f"{step} * exp2(BIAS_$)" for step in steps)),
        }[name]
        texel = f"textureSample{function}(image_$, sampler_$, {place}, {rest})"
    return (
        "at += vec3f(offset) / vec3f(extent_$(nearest_level_$(detail)));\n"
        f"return bordered_$({texel}, at, reference, detail);"
    )
