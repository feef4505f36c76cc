// For shadow maps, which have no colour. A translucent surface fills as many of each 2x2 texels as it has quarters of
// opacity, and the filter in lighting/shadows.wgsl turns that into a lighter shadow.
@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool) {
    let fragment = shade(varyings, front_facing);
    let odd = vec2u(varyings.position.xy) & vec2u(1u);
    let quarter = 2u * (odd.x ^ odd.y) + odd.y;
    discard_unless(fragment.kept && fragment.color.a > (f32(quarter) + 0.5) / 4.0);
}
