// Reads whole primitives from storage, for the cases in which a vertex needs its neighbours.

@group(2) @binding(0) var<storage, read> vertex_data: array<f32>;
// Three corners and the provoking vertex. A line keeps its stipple count in the third place.
@group(2) @binding(1) var<storage, read> primitives: array<vec4u>;

struct Corner {
    @builtin(vertex_index) index: u32,
}

fn begin_corner(corner: Corner) -> u32 {
    return corner.index;
}

fn fetch_primitive(number: u32) -> vec4u {
    primitive_number = number;
    return primitives[number];
}

fn fetch_attribute(index: u32, place: vec2i) -> vec4f {
    let at = index * u32(STRIDE) + u32(place.x);
    var value = vec4f(0.0, 0.0, 0.0, 1.0);
    if place.y > 0 { value.x = vertex_data[at]; }
    if place.y > 1 { value.y = vertex_data[at + 1u]; }
    if place.y > 2 { value.z = vertex_data[at + 2u]; }
    if place.y > 3 { value.w = vertex_data[at + 3u]; }
    return value;
}
