// Looks a point up in a light's tile of the shadow map. scene/drawing/shadows.py fits the tiles.

@group(1) @binding(16) var shadow_sampler: sampler_comparison;
@group(1) @binding(17) var shadow_map: texture_depth_2d;

// Which of the filter's four taps lie past its middle.
const HIGH_X = vec4<bool>(false, true, false, true);
const HIGH_Y = vec4<bool>(false, false, true, true);

// The filter has the weights 1, 2, 1 in each direction, slid smoothly over 4x4 texels, from four bilinear comparisons.
// Odd and even texels always weigh the same, so the 2x2 pattern that a translucent object leaves comes out as an even
// grey. This gives four taps' places along one axis, and their weights.
fn tap_axis(at: vec4f, high: vec4<bool>, side: f32) -> mat2x4f {
    let texel = at * side - 0.5;
    let part = fract(texel);
    let weight = select(3.0 - 2.0 * part, 1.0 + 2.0 * part, high);
    let place = floor(texel) + select(vec4f(-0.5), vec4f(1.5), high) + select(2.0 - part, part, high) / weight;
    return mat2x4f(place * (1.0 / side), 0.25 * weight);
}

// The taps' results and their weights. Each tap may be for a point of its own: the columns of `at` are x, y and z.
fn shadow_taps(at: mat3x4f, high_x: vec4<bool>, high_y: vec4<bool>, side: f32) -> mat2x4f {
    let x = tap_axis(at[0], high_x, side);
    let y = tap_axis(at[1], high_y, side);
    let lit = vec4f(
        textureSampleCompareLevel(shadow_map, shadow_sampler, vec2f(x[0].x, y[0].x), at[2].x),
        textureSampleCompareLevel(shadow_map, shadow_sampler, vec2f(x[0].y, y[0].y), at[2].y),
        textureSampleCompareLevel(shadow_map, shadow_sampler, vec2f(x[0].z, y[0].z), at[2].z),
        textureSampleCompareLevel(shadow_map, shadow_sampler, vec2f(x[0].w, y[0].w), at[2].w),
    );
    return mat2x4f(lit, x[1] * y[1]);
}

// The taps that reach farthest from the pixel's middle.
fn outermost(at: vec4f, usual: vec4<bool>, side: f32) -> vec4<bool> {
    let offsets = (at - at.wzyx) * side;
    return select(usual, offsets > vec4f(), dot(offsets, offsets) > 2.0);
}

// In each round, every sample takes one of its taps. Away from a shadow's rim the outermost all agree, and that is all.
fn shadow_at_samples(at: mat3x4f, side: f32) -> vec4f {
    let first_x = outermost(at[0], HIGH_X, side);
    let first_y = outermost(at[1], HIGH_Y, side);
    var sums = vec4f();
    var done = 0;
    loop {
        let taps = shadow_taps(at, first_x != vec4(has_bit(done, 0)), first_y != vec4(has_bit(done, 1)), side);
        let is_even = (done == 0) & (abs(dot(taps[0], vec4f(0.25)) - 0.5) > 0.499);
        sums = select(sums + taps[0] * taps[1], taps[0], is_even);
        done = select(done + 1, 4, is_even);
        continuing { break if done == 4; }
    }
    return sums;
}

// The share of the light that arrives. shadow_bias.x is how far the point is lifted off its surface, so that it does
// not shadow itself, at w = 1: a spotlight's texels grow with w. shadow_bias.y is the map's side in texels.
fn unshadowed(light: Light, eye_position: vec3f, normal: vec3f, to_light: vec3f) -> vec4f {
    let on_surface = light.eye_to_shadow_map * vec4f(eye_position, 1.0);
    let lifted = on_surface + light.eye_to_shadow_map * vec4f(normal * light.shadow_bias.x * on_surface.w, 0.0);
    let at = lifted.xyz / lifted.w;
    let in_tile = lifted.w > 0.0 && all(at.xy >= light.shadow_tile.xy) && all(at.xy <= light.shadow_tile.zw);
    let samples = mat3x4f(
        clamp(at_samples(at.x), light.shadow_tile.xxxx, light.shadow_tile.zzzz),
        clamp(at_samples(at.y), light.shadow_tile.yyyy, light.shadow_tile.wwww),
        saturate(at_samples(at.z)),
    );
    if !in_tile || dot(normal, to_light) <= 0.0 { return vec4f(1.0); }
    if AT_CENTROID { return shadow_at_samples(samples, light.shadow_bias.y); }
    let taps = shadow_taps(samples, HIGH_X, HIGH_Y, light.shadow_bias.y);
    return vec4f(dot(taps[0], taps[1]));
}
