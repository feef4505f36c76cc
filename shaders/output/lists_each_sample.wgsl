@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool, @builtin(sample_index) sample: u32) {
    add_to_list(varyings, front_facing, sample);
}
