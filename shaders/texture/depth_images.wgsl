// Depth textures. OpenGL 1.5, section 3.8.14. Packed depths cannot be filtered, so the sampler is a nearest one and
// the four neighbours are weighed here, after the comparison.

const DEPTH_AS_LUMINANCE = 1;
const DEPTH_AS_INTENSITY = 2;

fn depth_tap(unit: i32, at: vec2f, reference: f32) -> f32 {
    var depth = unpack_depth(sample_image(unit, vec3f(at, 0.0)));
    let bordered = ((vec2i(UNIT_WRAPS[unit]) >> vec2u(0u, 2u)) & vec2i(3)) != vec2i(0);
    if any(bordered & ((at < vec2f(0.0)) | (at > vec2f(1.0)))) { depth = uniforms.units[unit].border.r; }
    if UNIT_COMPARE[unit] < 0 { return depth; }
    return f32(passes(UNIT_COMPARE[unit], saturate(reference), depth));
}

fn filtered_depth(unit: i32, coordinate: vec3f) -> f32 {
    let clamped = ((vec2i(UNIT_WRAPS[unit]) >> vec2u(0u, 2u)) & vec2i(3)) == vec2i(WRAP_CLAMP);
    let at = select(coordinate.xy, saturate(coordinate.xy), clamped);
    if !has_bit(MAG_LINEAR_UNITS | MIN_LINEAR_UNITS, unit) { return depth_tap(unit, at, coordinate.z); }
    let filtering = filtering_at(unit, coordinate);
    let size = filtering.size.xy;
    let reach = select(0.0, 0.5, filtering.is_linear) / size;
    let weight = fract(at * size - 0.5);
    let low = at - reach;
    let high = at + reach;
    let bottom = mix(depth_tap(unit, low, coordinate.z), depth_tap(unit, vec2f(high.x, low.y), coordinate.z), weight.x);
    let top = mix(depth_tap(unit, vec2f(low.x, high.y), coordinate.z), depth_tap(unit, high, coordinate.z), weight.x);
    return mix(bottom, top, weight.y);
}

fn look_up(unit: i32) -> vec4f {
    let mode = UNIT_DEPTH_MODE[unit];
    if mode == 0 { return sample_with_border(unit, projected_coordinate(unit)); }
    let value = filtered_depth(unit, projected_coordinate(unit));
    if mode == DEPTH_AS_LUMINANCE { return vec4f(vec3f(value), 1.0); }
    if mode == DEPTH_AS_INTENSITY { return vec4f(value); }
    return vec4f(0.0, 0.0, 0.0, value);
}
