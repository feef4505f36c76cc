fn look_up(unit: i32) -> vec4f {
    return sample_with_border(unit, projected_coordinate(unit));
}
