"""Chooses a draw's shader files and constants from the structure of its state. Needs no GPU.

Whatever cannot show in the picture is left at its default, so that equal pictures share a program.
"""

import math
from typing import Any, Literal, NamedTuple, get_args

from ..geometry.buffers import ATTRIBUTES, Layout, locate
from ..limits import MAX_PICTURE_SIDE
from ..state import texture
from ..state.draw_state import DrawState
from ..state.lighting import BACK_SHIFT, Lighting
from ..state.texture import Combiner, TextureUnit
from ..state.values import IDENTITY, Compare, Rectangle
from .repeated_vertices import MAY_REPEAT, layout_and_source

# With the last two, vertices name their records: any of them, or those of one window.
Records = Literal["one", "instances", "vertices", "window"]

RECORD_WINDOW = 256  # the most records in one uniform binding
COMPARE_BITS = {name: bits for bits, name in enumerate(get_args(Compare))}
SLOT_COUNTS = (1, 2, 3, 5, 8, 15)  # the files in shaders/varyings/
_DEPTH_MODES = (None, "luminance", "intensity", "alpha", "red")
_BY_VERTEX = {"vertices": "vertex/records_by_vertex", "window": "vertex/records_in_window"}
_MODEL_FILES = {
    "blinn": ("lambert", "blinn"),
    "phong": ("lambert", "phong"),
    "cook-torrance": ("lambert", "cook_torrance"),
    "gooch": ("gooch", "blinn"),
    "toon": ("toon",),
}


class Shape(NamedTuple):
    """What the rasteriser is to make of a geometry's primitives."""

    kind: Literal["triangles", "lines", "points"]
    of_polygons: bool  # False for lines and points in their own right
    cull: Literal["none", "front", "back"] = "none"

    @property
    def is_outline(self) -> bool:
        return self.of_polygons and self.kind != "triangles"


class Program(NamedTuple):
    files: tuple[str, ...]
    constants: tuple[tuple[str, Any], ...]
    attributes: Layout | None  # None when the shader fetches whole primitives itself
    images: Literal["none", "one", "any"]
    shadows: bool
    discards: bool
    lookups: tuple[Any, ...] = ()  # `DrawState.sampled`, which the batch has turned into those of lookups.py
    # A fragment shader's outputs, as (location, "float", "int" or "uint"). None sends one colour to every buffer.
    outputs: tuple[tuple[int, str], ...] | None = None
    inputs: tuple[str, ...] = ATTRIBUTES  # by their locations, where they come from a vertex buffer


def shapes_of(state: DrawState, topology: str) -> list[Shape]:
    """One shape, or two where front and back faces are drawn in different modes, or none."""
    if topology != "triangles":
        return [Shape("lines" if topology == "lines" else "points", False)]
    kinds: dict[str, Any] = {"fill": "triangles", "line": "lines", "point": "points"}
    cull, front, back = state.polygons.cull, kinds[state.polygons.front_mode], kinds[state.polygons.back_mode]
    if cull == "none":
        return [Shape(front, True)] if front == back else [Shape(back, True, "front"), Shape(front, True, "back")]
    return [] if cull == "both" else [Shape(back if cull == "front" else front, True, cull)]


def with_one_stencil(state: DrawState, topology: str) -> list[DrawState]:
    """WebGPU's two faces share their reference and masks. If OpenGL's do not, each kind of face is drawn in turn."""
    front, polygons = state.stencil, state.polygons
    if front is None or (back := front.back) is None:
        return [state]
    if topology != "triangles":
        return [state._replace(stencil=front._replace(back=None))]
    is_shared = all(getattr(front, name) == getattr(back, name) for name in ("reference", "read_mask", "write_mask"))
    if is_shared and polygons.front_mode == polygons.back_mode == "fill":
        return [state]
    faces: Any = ("front", back), ("back", front._replace(back=None))
    return [
        state._replace(stencil=stencil, polygons=polygons._replace(cull=culled))
        for culled, stencil in faces
        if polygons.cull in ("none", culled)
    ]


def rasterised_viewport(state: DrawState, shape: Shape) -> Rectangle:
    """OpenGL clips a wide point or line by its middle, so it may reach past the viewport, which WebGPU's cannot."""
    points = state.points.size if state.points.attenuation == (1.0, 0.0, 0.0) else state.points.max_size
    thickness = {"points": min(points, state.points.max_size), "lines": state.lines.width, "triangles": 0}[shape.kind]
    (x, y, width, height), margin = state.viewport, math.ceil(thickness / 2) + 1 if 1 < thickness < 1024 else 0
    fits = max(width, height, abs(x), abs(y)) + 2 * margin < MAX_PICTURE_SIDE
    return (x - margin, y - margin, width + 2 * margin, height + 2 * margin) if fits else state.viewport


def is_small_point(state: DrawState, shape: Shape, jitter: bool) -> bool:
    """Whether each point is a square of one or four pixels, which one triangle can cover exactly."""
    points = state.points
    is_square = not (points.smooth or (jitter and state.multisample)) and points.attenuation == (1.0, 0.0, 0.0)
    size = min(max(points.size, points.min_size), points.max_size)
    return shape.kind == "points" and is_square and size < 2.499 and not points.sprite


def is_pixel_point(state: DrawState, shape: Shape, jitter: bool) -> bool:
    """Whether each point is one pixel, and needs nothing of its neighbours, so that WebGPU's own points serve."""
    points = state.points
    size = min(max(points.size, points.min_size), points.max_size)
    if shape.kind != "points" or shape.of_polygons or state.depth_clamp or size >= 1.499:
        return False
    if state.shaders is not None:
        fragment = state.shaders.program.fragment
        if len(state.shaders.inputs) > 14:  # a vertex buffer has 16 attributes, of which two may be our own
            return False
        if fragment is not None and fragment.builtins & {"gl_PointCoord", "gl_PrimitiveID"}:
            return False
    if points.sprite and size <= 1 and not any(unit.point_sprite for unit in state.units):
        state = state._replace(points=points._replace(sprite=False))  # it too covers one pixel
    return is_small_point(state, shape, jitter)


def scales_source(state: DrawState) -> bool:
    """WebGPU has one blend constant. When the RGB factors want its colour and its alpha, the shader applies one."""
    blend = state.blend
    return (
        blend is not None
        and blend.equation not in ("min", "max")
        and "constant" in blend.source
        and "constant" in blend.destination
        and blend.source.endswith("alpha") != blend.destination.endswith("alpha")
    )


def specialise(state: DrawState, shape: Shape, layout: Layout, records: Records, jitter: bool) -> Program:
    lighting, sizes = state.lighting, dict(layout)
    varies = lighting is not None or "color" in sizes or "secondary" in sizes or records in _BY_VERTEX
    faceted = state.shading == "faceted" and shape.of_polygons and lighting is not None
    flat = state.shading in ("flat", "faceted") and varies and (shape.of_polygons or shape.kind == "lines")
    two_sided = lighting is not None and lighting.sides == "two" and shape.of_polygons and shape.cull != "back"
    shadows = lighting is not None and lighting.shadow_map is not None and any(x.shadow for x in lighting.lights)
    per_fragment = lighting is not None and (state.shading == "phong" or shadows)
    color_sum = (
        state.secondary_color is not None if lighting is None else lighting.separate_specular and bool(state.units)
    )
    rectangular = jitter and state.multisample and shape.kind != "triangles"
    smooth = {"lines": state.lines.smooth, "points": state.points.smooth, "triangles": False}[shape.kind]
    shrinks = shape.kind == "points" and state.points.attenuation != (1.0, 0.0, 0.0)
    least_size = 0.0 if "point_size" in sizes else state.points.size
    fades = rectangular and shape.kind == "points" and (shrinks or least_size < state.points.fade_threshold)
    rounded = shape.kind == "lines" and state.lines.rounded
    line_stipple = shape.kind == "lines" and state.lines.stipple is not None
    polygon_stipple = shape.kind == "triangles" and state.polygons.stipple is not None
    back_colors = two_sided and not per_fragment and shape.kind == "triangles"
    interpolated_material = per_fragment and records != "one"

    slots = {
        "COLOR": lighting is None or not per_fragment or lighting.color_material != 0,
        "SECONDARY": (color_sum and not per_fragment) or state.fog is not None,
        "BACK_COLOR": back_colors,
        "BACK_SECONDARY": back_colors and color_sum,
        "EYE": per_fragment or bool(state.clip_planes),
        "NORMAL": per_fragment,
        "MATERIAL": 4 * interpolated_material,
        "BACK_MATERIAL": 3 * (interpolated_material and two_sided),
        "TEXTURE": len(state.units),
        "SHAPE": fades or smooth or rounded or line_stipple,
        "DEPTH": state.depth_clamp,
        **dict.fromkeys(("USER", "CLIP_DISTANCE", "POINT_COORD", "FACING", "SOURCE"), 0),  # see user_stages.py
    }
    constants: dict[str, Any] = {}
    used = 0
    for name, count in slots.items():
        constants[f"SLOT_{name}"] = used if count else -8  # stays negative when a shader adds to it
        used += count
    if used > SLOT_COUNTS[-1]:  # only smooth, two-sided outlines under four textures, with everything else on too
        return specialise(state._replace(shading="gouraud"), shape, layout, records, jitter)

    pixel_points = is_pixel_point(state, shape, jitter)
    pulled = not pixel_points and (flat or shape.kind != "triangles" or "parent" in sizes)
    for name in ATTRIBUTES:
        constants[f"{name.upper()}_AT"] = locate(layout, name) if pulled else (0, int(name in sizes))
    constants |= {
        "STRIDE": sum(sizes.values()) if pulled else 0,
        "SLOTS_USED": used,
        "INSTANCED": records == "instances",
        "WINDOW": RECORD_WINDOW if records in ("instances", "window") else 1,
        "JITTER": jitter,
        "NORMALIZE": state.normalize and (lighting is not None or any(any(u.generators) for u in state.units)),
        "FLAT": flat,
        "FACETED": faceted,
        "TWO_SIDED": two_sided,
        "COLOR_SUM": color_sum,
        "OUTLINE": shape.is_outline,
        "FRONT_IS_CCW": state.polygons.front_is_ccw or not (shape.is_outline or faceted),
        "CULL_FRONT": shape.is_outline and shape.cull == "front",
        "CULL_BACK": shape.is_outline and shape.cull == "back",
        "OFFSET": shape.is_outline and shape.kind[:-1] in state.polygons.offset_modes,
        "POINTS": shape.kind == "points",
        "SMALL_POINTS": is_small_point(state, shape, jitter),
        "SPRITES": shape.kind == "points" and state.points.sprite,
        "SPRITE_ORIGIN_AT_BOTTOM": shape.kind == "points" and state.points.origin_at_bottom,
        "DEPTH_CLAMP": state.depth_clamp,
        "POINT_SIZE_AT": locate(layout, "point_size") if shape.kind == "points" else (0, 0),
        "POINTS_SHRINK": shrinks,
        "POINTS_FADE": fades,
        "SMOOTH": smooth,
        "BLENDED": smooth and (state.blend is not None or bool(state.gather)),
        "ROUNDED": rounded,
        "RECTANGULAR": rectangular,
        "LINE_STIPPLE": line_stipple,
        "POLYGON_STIPPLE": polygon_stipple,
        "CLIP_PLANE_COUNT": len(state.clip_planes),
        "FOG_MODE": 1 + ("linear", "exp", "exp2").index(state.fog.mode) if state.fog else 0,
        "FOG_SOURCE": ("depth", "vertex-depth", "coordinate").index(state.fog.source) if state.fog else 0,
        "ALPHA_TEST": COMPARE_BITS[state.alpha_test.compare] if state.alpha_test else -1,
        "SCALE_SOURCE": scales_source(state),
    }

    files = ["common", f"varyings/{next(n for n in SLOT_COUNTS if n >= used)}", "fragment", "coloring"]
    files += ["vertex/transform", "vertex/finish"]
    attributes = None if pulled else layout
    inputs: tuple[str, ...] = ATTRIBUTES
    needs_table = shape.is_outline or faceted or line_stipple or "parent" in sizes
    if pulled and MAY_REPEAT in layout and not needs_table:
        attributes, source = layout_and_source(shape.kind, sum(sizes.values()))
        inputs = tuple(name for name, _ in attributes)
        files += ["vertex/repeated", source, "vertex/fetch"]
    elif pulled:
        files += ["vertex/primitives", "vertex/fetch"]
    files.append(_BY_VERTEX.get(records, "vertex/records_by_instance"))
    if pixel_points:
        files += ["vertex/window", "vertex/pixel_points"]
    elif shape.kind != "triangles":
        files += ["vertex/window", "vertex/expansion", f"vertex/{shape.kind}"]
    elif "parent" in sizes:
        files.append("vertex/split_triangles")
    else:
        files.append("vertex/flat_triangles" if flat else "vertex/triangles")

    if lighting is None:
        files.append("lighting/unlit")
    else:
        constants["NORMALIZE"] |= lighting.style.model != "blinn"  # only OpenGL's model gives a length a meaning
        constants |= _lighting_constants(lighting, two_sided, shadows)
        files += [
            "lighting/equation",
            *(f"lighting/{name}" for name in _MODEL_FILES[lighting.style.model]),
            "lighting/per_fragment" if per_fragment else "lighting/per_vertex",
            "lighting/few_lights" if len(lighting.lights) <= 4 else "lighting/many_lights",
            "lighting/shadows" if shadows else "lighting/no_shadows",
        ]

    images: Literal["none", "one", "any"] = "none"
    if state.units:
        images = "one" if [unit.image.dimension for unit in state.units] == ["2d"] else "any"
        constants |= _texture_constants(state.units, sizes)
        files += ["texture/coordinates", "texture/sampling", "texture/environment"]
        files.append("texture/one_image" if images == "one" else "texture/any_images")
        files.append(
            "texture/depth_images" if any(u.sampler.depth_mode for u in state.units) else "texture/color_images"
        )
    else:
        files.append("texture/off")

    masked = any(unit.role == "mask" for unit in state.units)
    shaped = smooth or rounded or line_stipple or polygon_stipple
    discards = bool(shaped or state.clip_planes or state.alpha_test or masked)
    return Program(
        tuple(files), tuple(constants.items()), attributes, images, shadows, discards, state.sampled, inputs=inputs
    )


def _mask(flags: Any) -> int:
    """As a signed 32-bit number, which is what WGSL's constants are here."""
    bits = sum(1 << index for index, flag in enumerate(flags) if flag)
    return bits - (1 << 32) if bits >> 31 else bits


def _lighting_constants(lighting: Lighting, two_sided: bool, shadows: bool) -> dict[str, Any]:
    lights = lighting.lights
    return {
        "LIGHT_COUNT": len(lights),
        "POSITIONAL_LIGHTS": _mask(light.position[3] != 0 for light in lights),
        "FADING_LIGHTS": _mask(light.position[3] != 0 and tuple(light.attenuation) != (1, 0, 0) for light in lights),
        "SPOT_LIGHTS": _mask(light.spot_cutoff != 180 for light in lights),
        # For all lights or none: a light that a program dims to black should not cost a new pipeline.
        "AMBIENT_LIGHTS": -any(any(light.ambient[:3]) for light in lights),
        "SPECULAR_LIGHTS": -any(any(light.specular[:3]) for light in lights),
        "SHADOW_LIGHTS": _mask(shadows and light.shadow for light in lights),
        "LOCAL_VIEWER": lighting.local_viewer,
        "ABSOLUTE_SIDES": lighting.sides == "absolute",
        "NORMALS_FACE_THE_EYE": lighting.sides == "seen",
        "COLOR_MATERIAL": lighting.color_material & (255 if two_sided else (1 << BACK_SHIFT) - 1),
    }


def _combiner_code(combiner: Combiner) -> int:
    code: int = get_args(texture.Function).index(combiner.function)
    for place, (source, operand) in enumerate(combiner.arguments):
        argument = get_args(texture.Source).index(source) | get_args(texture.Operand).index(operand) << 3
        code |= argument << 3 + 5 * place
    return code


def _wrap_code(unit: TextureUnit) -> int:
    axes = {"2d": 2, "3d": 3, "cube": 0}[unit.image.dimension]
    nearest = unit.sampler.mag_filter == unit.sampler.min_filter == "nearest"
    codes = {"clamp": 0 if nearest else 1, "clamp-to-border": 2}
    return sum(codes.get(wrap, 0) << 2 * axis for axis, wrap in enumerate(unit.sampler.wrap[:axes]))


def _generator_code(unit: TextureUnit) -> int:
    names = (None, *get_args(texture.Generator))
    return sum(names.index(name) << 3 * axis for axis, name in enumerate(unit.generators))


def _is_projective(unit: TextureUnit, sizes: dict[str, int]) -> bool:
    own_q = sizes[unit.attribute] == 4 if unit.attribute in sizes else unit.coordinate[3] != 1
    changes_q = unit.generators[3] is not None or unit.matrix[3::4] != IDENTITY[3::4]
    return unit.image.dimension != "cube" and (own_q or changes_q)


def _texture_constants(units: tuple[TextureUnit, ...], sizes: dict[str, int]) -> dict[str, Any]:
    def each(values: Any) -> tuple[int, ...]:
        return (*values, 0, 0, 0)[:4]

    def filters(unit: TextureUnit) -> bool:
        return bool(_wrap_code(unit) or unit.sampler.depth_mode)

    return {
        "UNIT_COUNT": len(units),
        "UNIT_ATTRIBUTE": each(int(u.attribute[-1]) if u.attribute in sizes else -1 for u in units),
        "UNIT_GENERATORS": each(map(_generator_code, units)),
        "UNIT_WRAPS": each(map(_wrap_code, units)),
        "UNIT_RGB": each(_combiner_code(u.rgb) for u in units),
        "UNIT_ALPHA": each(_combiner_code(u.alpha) for u in units),
        "UNIT_ROLE": each(get_args(texture.Role).index(u.role) for u in units),
        "UNIT_DEPTH_MODE": each(_DEPTH_MODES.index(u.sampler.depth_mode) for u in units),
        "UNIT_SWIZZLE": each(sum("rgba01".index(c) << 3 * i for i, c in enumerate(u.sampler.swizzle)) for u in units),
        "SEAMLESS_UNITS": _mask(u.sampler.seamless for u in units),
        "MIP_LINEAR_UNITS": _mask(u.sampler.depth_mode and u.sampler.mip_filter == "linear" for u in units),
        "UNIT_COMPARE": each(COMPARE_BITS.get(u.sampler.compare, -1) for u in units),
        "MATRIX_UNITS": _mask(u.matrix != IDENTITY for u in units),
        "PROJECTIVE_UNITS": _mask(_is_projective(u, sizes) for u in units),
        "SPRITE_UNITS": _mask(u.point_sprite for u in units),
        "VOLUME_UNITS": _mask(u.image.dimension == "3d" for u in units),
        "CUBE_UNITS": _mask(u.image.dimension == "cube" for u in units),
        "BIASED_UNITS": _mask(u.sampler.lod_bias for u in units),
        "SCALED_UNITS": _mask(u.rgb.scale != 1 or u.alpha.scale != 1 for u in units),
        "MAG_LINEAR_UNITS": _mask(filters(u) and u.sampler.mag_filter == "linear" for u in units),
        "MIN_LINEAR_UNITS": _mask(filters(u) and u.sampler.min_filter == "linear" for u in units),
        "MIPMAP_UNITS": _mask(filters(u) and u.sampler.mip_filter for u in units),
    }
