// For rectangles of depth values.

struct ColorAndDepth {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool) -> ColorAndDepth {
    let fragment = shade(varyings, front_facing);
    discard_unless(fragment.kept);
    return ColorAndDepth(fragment.color, fragment.depth);
}
