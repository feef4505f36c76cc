@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool) -> @location(0) vec4f {
    let fragment = shade(varyings, front_facing);
    discard_unless(fragment.kept);
    return fragment.color;
}
