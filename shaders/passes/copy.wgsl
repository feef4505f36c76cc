// Copies a rectangle, scaled and converted. gpu/copying.py declares `Source`, `Texel` and `Result`, and one of the
// files copy_to_*.wgsl has the entry point.

struct Copying {
    scale: vec2f,  // from the destination's coordinates to the source's
    offset: vec2f,
    size: vec2f,  // of the part of the source that counts
    bit: f32,
    unused: f32,
    area: vec4f,  // of the destination
}

@group(0) @binding(0) var<uniform> copying: Copying;
@group(0) @binding(1) var source: Source;

fn load(place: Place, at: vec2f) -> Texel {
    let sample = select(SAMPLE, sample_of(place), SAMPLE < 0);
    return textureLoad(source, vec2i(clamp(at, vec2f(), copying.size - 1.0)), sample);
}

// Pixels whose source lies outside are left as they are.
fn source_of(place: Place) -> vec2f {
    let at = (floor(place.position.xy) + 0.5) * copying.scale + copying.offset;
    if CLIPS && (any(at < vec2f()) || any(at >= copying.size)) { discard; }
    // llvmpipe's scissor lets through some samples to the left and below.
    if TO_SAMPLES && any(place.position.xy < copying.area.xy) { discard; }
    return at;
}

fn load_depth(place: Place) -> f32 {
    let texel = vec4f(load(place, source_of(place)));
    if FROM_PACKED { return dot(round(texel.rgb * 255.0), vec3f(65536.0, 256.0, 1.0)) / 16777215.0; }
    return as_stored(texel.x);
}
