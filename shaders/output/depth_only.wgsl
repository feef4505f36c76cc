// For shadow maps, which have no colour.
@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool) {
    discard_unless(shade(varyings, front_facing).kept);
}
