// In place of primitives.wgsl, where each corner brings the vertices that it needs: see gpu/repeated_vertices.py.

var<private> words: array<f32, 2 * STRIDE + 4>;

fn fetch_primitive(number: u32) -> vec4u {
    primitive_number = number;
    return PLACES;
}

fn word(index: u32, at: i32) -> f32 {
    return select(words[at], words[STRIDE + at], index == 1u);
}

fn fetch_attribute(index: u32, place: vec2i) -> vec4f {
    var value = vec4f(0.0, 0.0, 0.0, 1.0);
    if place.y > 0 { value.x = word(index, place.x); }
    if place.y > 1 { value.y = word(index, place.x + 1); }
    if place.y > 2 { value.z = word(index, place.x + 2); }
    if place.y > 3 { value.w = word(index, place.x + 3); }
    return value;
}
