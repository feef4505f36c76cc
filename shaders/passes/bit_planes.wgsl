// Spreads four bits of each of a picture's bytes over four textures, and puts them back.

struct Nibble {
    shift: u32,
    flipped: u32,
    unused: vec2u,
}

struct Planes {
    @location(0) a: vec4f,
    @location(1) b: vec4f,
    @location(2) c: vec4f,
    @location(3) d: vec4f,
}

@group(0) @binding(0) var<uniform> nibble: Nibble;
@group(0) @binding(1) var picture: Samples;
@group(0) @binding(2) var plane_a: Samples;
@group(0) @binding(3) var plane_b: Samples;
@group(0) @binding(4) var plane_c: Samples;
@group(0) @binding(5) var plane_d: Samples;

fn load(samples: Samples, place: Place) -> vec4f {
    return textureLoad(samples, vec2u(place.position.xy), sample_of(place));
}

fn bytes_at(place: Place) -> vec4u {
    return vec4u(round(load(picture, place) * 255.0)) ^ vec4u(nibble.flipped);
}

fn bit_of(bytes: vec4u, place: u32) -> vec4f {
    return vec4f((bytes >> vec4u(nibble.shift + place)) & vec4u(1u));
}

@fragment
fn split(place: Place) -> Planes {
    let bytes = bytes_at(place);
    return Planes(bit_of(bytes, 0u), bit_of(bytes, 1u), bit_of(bytes, 2u), bit_of(bytes, 3u));
}

@fragment
fn join(place: Place) -> @location(0) vec4f {
    let bits = round(load(plane_a, place)) + 2.0 * round(load(plane_b, place))
        + 4.0 * round(load(plane_c, place)) + 8.0 * round(load(plane_d, place));
    let bytes = (bytes_at(place) & vec4u(~(15u << nibble.shift))) | (vec4u(bits) << vec4u(nibble.shift));
    return vec4f(bytes ^ vec4u(nibble.flipped)) / 255.0;
}
