// Stretches a picture over a canvas without changing its bytes.
@group(0) @binding(0) var picture: texture_2d<f32>;

struct Corner {
    @builtin(position) clip_position: vec4f,
    @location(0) place: vec2f,  // from 0 to 1 across the picture
}

@vertex
fn vertex_main(@builtin(vertex_index) index: u32) -> Corner {
    let place = vec2f(f32(index & 1u) * 2.0, f32(index & 2u));
    return Corner(vec4f(place * 2.0 - 1.0, 0.0, 1.0), select(place, vec2f(place.x, 1.0 - place.y), TOP_FIRST));
}

// IEC 61966-2-1. An sRGB canvas encodes what is written to it, and this undoes that beforehand.
fn decoded(color: vec3f) -> vec3f {
    return select(pow((color + 0.055) / 1.055, vec3f(2.4)), color / 12.92, color <= vec3f(0.04045));
}

@fragment
fn fragment_main(corner: Corner) -> @location(0) vec4f {
    let size = textureDimensions(picture);
    let color = textureLoad(picture, min(vec2u(corner.place * vec2f(size)), size - 1u), 0).rgb;
    return vec4f(select(color, decoded(color), SRGB), 1.0);
}
