// A program's own vertex shader, in the place of vertex/transform.wgsl. transform() and put_user_varyings()
// are generated.

struct Vertex {
    eye_position: vec4f,  // what clip planes are tested against
    clip_position: vec4f,
    point_size: f32,
    colors: mat4x4f,  // front and back, then the secondary ones
    fog_distance: f32,
    texture_coordinates: array<vec4f, 8>,
    clip_distances: array<f32, 8>,
    varyings: UserVaryings,
}

fn given_point_size(vertex: Vertex) -> f32 {
    return select(uniforms.point_size, vertex.point_size, SHADER_SETS_POINT_SIZE);
}

// `provoking` gives what is flat. `facing_away` is for outlines, as in transform.wgsl.
fn put_varyings(vertex: Vertex, provoking: Vertex, facing_away: bool) {
    var colors = vertex.colors;
    if FLAT_COLORS { colors = provoking.colors; }
    let shows_back = TWO_SIDED && facing_away;
    put(SLOT_COLOR, saturate(select(colors[0], colors[1], shows_back)));
    put(SLOT_SECONDARY, vec4f(saturate(select(colors[2], colors[3], shows_back).rgb), vertex.fog_distance));
    put(SLOT_BACK_COLOR, saturate(colors[1]));
    put(SLOT_BACK_SECONDARY, saturate(colors[3]));
    put(SLOT_EYE, vertex.eye_position);
    put_user_varyings(vertex, provoking);
}

fn take_colors(facing_away: bool) -> Colors {
    if SLOT_BACK_COLOR >= 0 && facing_away { return Colors(take(SLOT_BACK_COLOR), take(SLOT_BACK_SECONDARY).rgb); }
    return Colors(take(SLOT_COLOR), take(SLOT_SECONDARY).rgb);
}
