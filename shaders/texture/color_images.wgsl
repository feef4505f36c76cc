fn look_up(unit: i32) -> vec4f {
    if !AT_CENTROID { return sample_with_border(unit, projected_coordinate(unit)); }
    // What is divided by w is linear, and so can be moved within the pixel.
    let given = take(SLOT_TEXTURE + unit);
    let central = vec4f(given.xyz, select(1.0, given.w, has_bit(PROJECTIVE_UNITS, unit))) * central_reciprocal_w;
    let at = central + dpdx(central) * texel_offset.x + dpdy(central) * texel_offset.y;
    return sample_with_border(unit, at.xyz * (1.0 / at.w));
}
