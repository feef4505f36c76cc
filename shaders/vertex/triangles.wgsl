// Smooth, filled triangles: the one case in which a vertex needs no neighbour.
@vertex
fn vertex_main(attributes: Attributes, @builtin(instance_index) instance: u32) -> Varyings {
    let vertex = transform(attributes, instance);
    put_varyings(vertex, vertex, false);
    return finish_vertex(vertex.clip_position);
}
