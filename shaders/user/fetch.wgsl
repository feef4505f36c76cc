// What vertex/fetch.wgsl is to the fixed-function stage. fetch_vertex() is generated.

fn fetch_clip_position(index: u32, instance: u32) -> vec4f {
    return fetch_vertex(index, instance).clip_position;
}

fn coloring_vertex(primitive: vec4u, own: Vertex, instance: u32) -> Vertex {
    if !FLAT { return own; }
    return fetch_vertex(primitive.w, instance);
}
