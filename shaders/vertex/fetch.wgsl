// The fixed-function vertex stage, on vertices that primitives.wgsl reads.

fn fetch_vertex(index: u32, instance: u32) -> Vertex {
    return transform(Attributes(
        fetch_attribute(index, POSITION_AT), fetch_attribute(index, NORMAL_AT), fetch_attribute(index, COLOR_AT),
        fetch_attribute(index, SECONDARY_AT), fetch_attribute(index, FOG_AT), fetch_attribute(index, RECORD_AT),
        fetch_attribute(index, TEXCOORD0_AT), fetch_attribute(index, TEXCOORD1_AT),
        fetch_attribute(index, TEXCOORD2_AT), fetch_attribute(index, TEXCOORD3_AT),
    ), instance);
}

fn fetch_eye_position(index: u32, instance: u32) -> vec4f {
    return load_record(instance, fetch_attribute(index, RECORD_AT).x).modelview * fetch_attribute(index, POSITION_AT);
}

fn fetch_clip_position(index: u32, instance: u32) -> vec4f {
    return uniforms.projection * fetch_eye_position(index, instance);
}

// The vertex whose colours `own` shows.
fn coloring_vertex(primitive: vec4u, own: Vertex, instance: u32) -> Vertex {
    if !FLAT { return own; }
    var vertex = fetch_vertex(primitive.w, instance);
    if FACETED {
        let a = fetch_eye_position(primitive.x, instance);
        let b = fetch_eye_position(primitive.y, instance);
        let c = fetch_eye_position(primitive.z, instance);
        let normal = unit_vector(cross(unit_vector((b - a).xyz), unit_vector((c - a).xyz)));
        vertex.eye_normal = select(-normal, normal, FRONT_IS_CCW);
        vertex.eye_position = (a + b + c) / 3.0;
    }
    return vertex;
}
