// Depth textures. OpenGL 1.5, section 3.8.14. Packed depths cannot be filtered, so the sampler is a nearest one and
// the four neighbours are weighed here, after the comparison.

const DEPTH_AS_LUMINANCE = 1;
const DEPTH_AS_INTENSITY = 2;
const DEPTH_AS_RED = 4;

fn compared(unit: i32, depth: f32, reference: f32) -> f32 {
    if UNIT_COMPARE[unit] < 0 { return depth; }
    return f32(passes(UNIT_COMPARE[unit], saturate(reference), depth));
}

// Taps are at the centres of texels, where no rounding can give a neighbour.
fn depth_tap(unit: i32, texel: vec2f, level: f32, reference: f32) -> f32 {
    let at = (texel + 0.5) / size_at(unit, level).xy;
    var depth = unpack_depth(sample_level(unit, vec3f(at, 0.0), level));
    let bordered = ((vec2i(UNIT_WRAPS[unit]) >> vec2u(0u, 2u)) & vec2i(3)) != vec2i(0);
    if any(bordered & ((at < vec2f(0.0)) | (at > vec2f(1.0)))) { depth = uniforms.units[unit].border.r; }
    return compared(unit, depth, reference);
}

fn depth_in_level(unit: i32, coordinate: vec3f, level: f32, is_linear: bool) -> f32 {
    let size = size_at(unit, level).xy;
    let clamped = ((vec2i(UNIT_WRAPS[unit]) >> vec2u(0u, 2u)) & vec2i(3)) == vec2i(WRAP_CLAMP);
    let at = select(coordinate.xy, saturate(coordinate.xy), clamped) * size;
    let place = select(select(floor(at), min(floor(at), size - 1.0), clamped), at - 0.5, is_linear);
    let low = floor(place);
    let first = depth_tap(unit, low, level, coordinate.z);
    if !has_bit(MAG_LINEAR_UNITS | MIN_LINEAR_UNITS, unit) { return first; }
    let weight = place - low;
    let bottom = mix(first, depth_tap(unit, low + vec2f(1.0, 0.0), level, coordinate.z), weight.x);
    let above = depth_tap(unit, low + vec2f(0.0, 1.0), level, coordinate.z);
    return mix(bottom, mix(above, depth_tap(unit, low + 1.0, level, coordinate.z), weight.x), weight.y);
}

fn filtered_depth(unit: i32, coordinate: vec3f) -> f32 {
    if has_bit(CUBE_UNITS, unit) {
        return compared(unit, unpack_depth(sample_image(unit, coordinate)), take(SLOT_TEXTURE + unit).w);
    }
    let filtering = filtering_at(unit, coordinate);
    if !has_bit(MIP_LINEAR_UNITS, unit) {
        return depth_in_level(unit, coordinate, round(filtering.level), filtering.is_linear);
    }
    let finer = depth_in_level(unit, coordinate, floor(filtering.level), filtering.is_linear);
    return mix(finer, depth_in_level(unit, coordinate, ceil(filtering.level), filtering.is_linear), fract(filtering.level));
}

fn look_up(unit: i32) -> vec4f {
    let mode = UNIT_DEPTH_MODE[unit];
    if mode == 0 { return sample_with_border(unit, projected_coordinate(unit)); }
    let value = filtered_depth(unit, projected_coordinate(unit));
    if mode == DEPTH_AS_LUMINANCE { return vec4f(vec3f(value), 1.0); }
    if mode == DEPTH_AS_INTENSITY { return vec4f(value); }
    if mode == DEPTH_AS_RED { return vec4f(value, 0.0, 0.0, 1.0); }
    return vec4f(0.0, 0.0, 0.0, value);
}
