// For a pass over attachments with one sample a pixel. each_sample.wgsl has the same names.

alias Samples = texture_2d<f32>;

struct Place {
    @builtin(position) position: vec4f,
}

// The last argument of textureLoad, which here is the mip level.
fn sample_of(place: Place) -> i32 {
    return 0;
}
