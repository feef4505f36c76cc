// As four_colors.wgsl, for rectangles of depth values.

struct FourColorsAndDepth {
    @location(0) a: vec4f,
    @location(1) b: vec4f,
    @location(2) c: vec4f,
    @location(3) d: vec4f,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool) -> FourColorsAndDepth {
    let fragment = shade(varyings, front_facing);
    discard_unless(fragment.kept);
    let colors = colors_of(fragment.color, vec2u(varyings.position.xy));
    return FourColorsAndDepth(colors[0], colors[1], colors[2], colors[3], fragment.depth);
}
