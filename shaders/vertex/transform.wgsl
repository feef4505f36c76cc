// From a vertex's attributes to what it hands to fragments. OpenGL 1.5, section 2.11.

struct Attributes {
    @location(0) position: vec4f,
    @location(1) normal: vec4f,
    @location(2) color: vec4f,
    @location(3) secondary: vec4f,
    @location(4) fog: vec4f,
    @location(5) record: vec4f,
    @location(6) texcoord0: vec4f,
    @location(7) texcoord1: vec4f,
    @location(8) texcoord2: vec4f,
    @location(9) texcoord3: vec4f,
}

struct Vertex {
    attributes: Attributes,
    eye_position: vec4f,
    eye_normal: vec3f,
    clip_position: vec4f,
    color: vec4f,
    front: Material,
    back: Material,
}

// Each _AT constant is an attribute's offset and size. A size of 0 means that the vertices lack it.
fn transform(attributes: Attributes, instance: u32) -> Vertex {
    let record = load_record(instance, attributes.record.x);
    let columns = record.normal_matrix;
    var normal = vec3f(columns[0].w, columns[1].w, columns[2].w);
    if NORMAL_AT.y > 0 { normal = attributes.normal.xyz; }
    var eye_normal = (columns * normal).xyz;
    if NORMALIZE { eye_normal = unit_vector(eye_normal); }
    var color = record.color;
    if COLOR_AT.y > 0 { color = attributes.color; }
    let eye_position = record.modelview * attributes.position;
    let clip_position = uniforms.projection * eye_position;
    return Vertex(attributes, eye_position, eye_normal, clip_position, color, record.front, record.back);
}

fn secondary_color(vertex: Vertex) -> vec3f {
    if SECONDARY_AT.y > 0 { return saturate(vertex.attributes.secondary.rgb); }
    return uniforms.secondary_color.rgb;
}

const FOG_FROM_VERTEX_DEPTH = 1;
const FOG_FROM_COORDINATE = 2;

fn fog_distance(vertex: Vertex) -> f32 {
    if FOG_SOURCE == FOG_FROM_VERTEX_DEPTH { return abs(vertex.eye_position.z); }
    if FOG_SOURCE != FOG_FROM_COORDINATE { return vertex.eye_position.z; }
    if FOG_AT.y > 0 { return abs(vertex.attributes.fog.x); }
    return abs(uniforms.fog_coordinate);
}

// `colored` gives the colours: in flat shading it is not `vertex`. `facing_away` is for outlines, whose own
// triangles say nothing of their polygon's facing.
fn put_varyings(vertex: Vertex, colored: Vertex, facing_away: bool) {
    put_colors(colored, facing_away);
    put(SLOT_SECONDARY, vec4f(take(SLOT_SECONDARY).rgb, fog_distance(vertex)));
    put(SLOT_EYE, vertex.eye_position);
    put_texture_coordinates(vertex);
}

fn given_point_size(vertex: Vertex) -> f32 {
    return uniforms.point_size;
}
