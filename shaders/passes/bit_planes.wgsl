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
@group(0) @binding(1) var picture: texture_2d<f32>;
@group(0) @binding(2) var plane_a: texture_2d<f32>;
@group(0) @binding(3) var plane_b: texture_2d<f32>;
@group(0) @binding(4) var plane_c: texture_2d<f32>;
@group(0) @binding(5) var plane_d: texture_2d<f32>;

fn bytes_at(at: vec2u) -> vec4u {
    return vec4u(round(textureLoad(picture, at, 0) * 255.0)) ^ vec4u(nibble.flipped);
}

fn bit_of(bytes: vec4u, place: u32) -> vec4f {
    return vec4f((bytes >> vec4u(nibble.shift + place)) & vec4u(1u));
}

@fragment
fn split(@builtin(position) position: vec4f) -> Planes {
    let bytes = bytes_at(vec2u(position.xy));
    return Planes(bit_of(bytes, 0u), bit_of(bytes, 1u), bit_of(bytes, 2u), bit_of(bytes, 3u));
}

@fragment
fn join(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let at = vec2u(position.xy);
    let bits = round(textureLoad(plane_a, at, 0)) + 2.0 * round(textureLoad(plane_b, at, 0))
        + 4.0 * round(textureLoad(plane_c, at, 0)) + 8.0 * round(textureLoad(plane_d, at, 0));
    let bytes = (bytes_at(at) & vec4u(~(15u << nibble.shift))) | (vec4u(bits) << vec4u(nibble.shift));
    return vec4f(bytes ^ vec4u(nibble.flipped)) / 255.0;
}
