// For a pass that runs for each sample of multisampled attachments. one_sample.wgsl has the same names.

alias Samples = texture_multisampled_2d<f32>;

struct Place {
    @builtin(position) position: vec4f,
    @builtin(sample_index) index: u32,
}

fn sample_of(place: Place) -> i32 {
    return i32(place.index);
}
