fn look_up(unit: i32) -> vec4f {
    if !AT_CENTROID { return sample_with_border(unit, projected_coordinate(unit)); }
    // What is divided by w is linear, and so can be moved to each sample.
    let given = take(SLOT_TEXTURE + unit);
    let at = vec4f(given.xyz, select(1.0, given.w, has_bit(PROJECTIVE_UNITS, unit))) * central_reciprocal_w;
    let steps = mat2x4f(dpdx(at), dpdy(at));
    return mat4x4f(
        look_up_divided(unit, at + steps * vec2f(SAMPLES_X.x, SAMPLES_Y.x)),
        look_up_divided(unit, at + steps * vec2f(SAMPLES_X.y, SAMPLES_Y.y)),
        look_up_divided(unit, at + steps * vec2f(SAMPLES_X.z, SAMPLES_Y.z)),
        look_up_divided(unit, at + steps * vec2f(SAMPLES_X.w, SAMPLES_Y.w)),
    ) * sample_shares;
}

fn look_up_divided(unit: i32, at: vec4f) -> vec4f {
    return sample_with_border(unit, at.xyz * (1.0 / at.w));
}
