// Keeps what a program's vertex shader gives for each vertex. gpu/passes/vertex_capture.py names the rows.

@group(3) @binding(0) var<uniform> capture: vec4u;  // first primitive, count, first instance, instances
@group(3) @binding(1) var<storage, read_write> captured: array<array<vec4f, 12>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let place = id.y * groups.x * 64u + id.x;
    if place >= capture.y * capture.w { return; }
    let vertex = fetch_vertex(primitives[capture.x + place % capture.y].x, capture.z + place / capture.y);
    let at = vertex.texture_coordinates;
    let d = vertex.clip_distances;
    captured[place] = array(
        vertex.clip_position, vertex.eye_position, vertex.colors[0], vertex.colors[1], vertex.colors[2],
        vec4f(vertex.fog_distance), at[0], at[1], at[2], at[3], vec4f(d[0], d[1], d[2], d[3]), vec4f(d[4], d[5], d[6], d[7]),
    );
}
