@fragment
fn fragment_main(place: Place) -> @builtin(frag_depth) f32 {
    return load_depth(place);
}
