// Pieces of triangles that a BSP tree has cut. A corner is not lit where it lies: it takes the mix of what the whole
// triangle's corners hand to fragments, so that the pieces look like the whole in every shading.
//
// The "parent" attribute is the first of the whole triangle's three vertices, and then the share of each.
// It begins with -1 in a triangle that is itself whole.
@vertex
fn vertex_main(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Varyings {
    var whole = primitives[index / 3u];
    let own = whole[index % 3u];
    var shares = vec3f(vec3u(index % 3u) == vec3u(0u, 1u, 2u));
    let parent = fetch_attribute(own, PARENT_AT);
    if parent.x >= 0.0 {
        whole = u32(parent.x) + vec4u(0u, 1u, 2u, 2u);
        shares = parent.yzw;
    }

    var mixed: Slots;
    for (var corner = 0; corner < 3; corner++) {
        if shares[corner] == 0.0 { continue; }
        let vertex = fetch_vertex(whole[corner], instance);
        put_varyings(vertex, coloring_vertex(whole, vertex, instance), false);
        for (var slot = 0; slot < SLOTS_USED; slot++) { mixed[slot] += shares[corner] * slots[slot]; }
    }
    slots = mixed;
    return finish_vertex(fetch_clip_position(own, instance));
}
