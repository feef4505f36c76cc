// A pixel that is shaded once comes nearest to the mean of its samples if it is shaded at their mean place.
// WGSL's own `centroid` may be any covered place, and on llvmpipe it is the first covered sample.

var<private> centroid: vec2f;  // from the pixel's centre

fn find_centroid(sample_mask: u32) {
    let covered = vec4f(vec4i((vec4u(sample_mask) >> vec4u(0u, 1u, 2u, 3u)) & vec4u(1u)));
    let sum = vec2f(dot(covered, vec4f(-0.125, 0.375, -0.375, 0.125)), dot(covered, vec4f(-0.375, -0.125, 0.125, 0.375)));
    centroid = sum / max(dot(covered, vec4f(1.0)), 1.0);
}

fn at_centroid(value: vec4f) -> vec4f {
    return value + centroid.x * dpdx(value) + centroid.y * dpdy(value);
}
