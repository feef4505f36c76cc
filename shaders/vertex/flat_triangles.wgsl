// All three corners compute the same colour, since backends disagree on which vertex provokes.
@vertex
fn vertex_main(given: Corner, @builtin(instance_index) instance: u32) -> Varyings {
    let index = begin_corner(given);
    let primitive = fetch_primitive(index / 3u);
    let corner = index % 3u;
    let vertex = fetch_vertex(select(select(primitive.z, primitive.y, corner == 1u), primitive.x, corner == 0u), instance);
    put_varyings(vertex, coloring_vertex(primitive, vertex, instance), false);
    return finish_vertex(vertex.clip_position);
}
