// For up to four attachments. Another file gives colors_of().

struct FourColors {
    @location(0) a: vec4f,
    @location(1) b: vec4f,
    @location(2) c: vec4f,
    @location(3) d: vec4f,
}

@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool) -> FourColors {
    let fragment = shade(varyings, front_facing);
    discard_unless(fragment.kept);
    let colors = colors_of(fragment.color, vec2u(varyings.position.xy));
    return FourColors(colors[0], colors[1], colors[2], colors[3]);
}
