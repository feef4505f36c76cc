// Looks a point up in a light's tile of the shadow map. scene/shadows.py fits the tiles.

@group(1) @binding(16) var shadow_sampler: sampler_comparison;
@group(1) @binding(17) var shadow_map: texture_depth_2d;

fn shadow_tap(texel: vec2f, side: f32, depth: f32) -> f32 {
    return textureSampleCompareLevel(shadow_map, shadow_sampler, texel / side, depth);
}

// The weights 1, 2, 1 in each direction, slid smoothly over 4x4 texels, from four bilinear comparisons. Odd and even
// texels always weigh the same, so the 2x2 pattern that a translucent object leaves comes out as an even grey.
fn filtered_shadow(at: vec3f, side: f32) -> f32 {
    let texel = at.xy * side - 0.5;
    let part = fract(texel);
    let centre = floor(texel) + 0.5;
    let high_weight = 0.25 + 0.5 * part;
    let low = centre - 1.0 + (2.0 - part) / (3.0 - 2.0 * part);
    let high = centre + 1.0 + part / (1.0 + 2.0 * part);
    let below = mix(shadow_tap(low, side, at.z), shadow_tap(vec2f(high.x, low.y), side, at.z), high_weight.x);
    let above = mix(shadow_tap(vec2f(low.x, high.y), side, at.z), shadow_tap(high, side, at.z), high_weight.x);
    return mix(below, above, high_weight.y);
}

// The share of the light that arrives. shadow_bias.x is how far the point is lifted off its surface, so that it does
// not shadow itself, at w = 1: a spotlight's texels grow with w. shadow_bias.y is the map's side in texels.
fn unshadowed(light: Light, eye_position: vec3f, normal: vec3f, to_light: vec3f) -> f32 {
    let on_surface = light.eye_to_shadow_map * vec4f(eye_position, 1.0);
    let lifted = on_surface + light.eye_to_shadow_map * vec4f(normal * light.shadow_bias.x * on_surface.w, 0.0);
    let at = lifted.xyz / lifted.w;
    let in_tile = lifted.w > 0.0 && all(at.xy >= light.shadow_tile.xy) && all(at.xy <= light.shadow_tile.zw);
    if !in_tile || dot(normal, to_light) <= 0.0 { return 1.0; }
    return filtered_shadow(vec3f(at.xy, saturate(at.z)), light.shadow_bias.y);
}
