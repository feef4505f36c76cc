// A pixel that is shaded once comes nearest to the mean of its samples if it is shaded at their mean place.
// WGSL's own `centroid` may be any covered place, and on llvmpipe it is the first covered sample.
// What changes abruptly is still worked out for each sample: toon bands, rims of light and shadow, and texels.

fn find_centroid(sample_mask: u32, position: vec4f) {
    central_reciprocal_w = reciprocal_w(position);
    let covered = vec4f(vec4i((vec4u(sample_mask) >> vec4u(0u, 1u, 2u, 3u)) & vec4u(1u)));
    sample_shares = covered / max(dot(covered, vec4f(1.0)), 1.0);
    // Neighbours are shaded at centroids of their own, so differences are not taken over one pixel along an axis.
    let centroid = vec2f(mean_of_samples(SAMPLES_X), mean_of_samples(SAMPLES_Y));
    let across = vec2f(1.0, 0.0) + dpdx(centroid);
    let along = vec2f(0.0, 1.0) + dpdy(centroid);
    let x = SAMPLES_X - centroid.x;
    let y = SAMPLES_Y - centroid.y;
    let area = max(determinant(mat2x2f(across, along)), 0.1);
    sample_steps = mat2x4f(x * along.y - y * along.x, y * across.x - x * across.y) * (1.0 / area);
}

// Texture coordinates stay at the centre, since their differences choose the mip level.
fn at_centroid(value: vec4f, slot: i32) -> vec4f {
    if SLOT_TEXTURE >= 0 && slot >= SLOT_TEXTURE { return value; }
    return value + mean_of_samples(SAMPLES_X) * dpdx(value) + mean_of_samples(SAMPLES_Y) * dpdy(value);
}
