@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool) {
    add_to_list(varyings, front_facing, 0u);
}
