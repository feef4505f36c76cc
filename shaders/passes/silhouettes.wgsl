// Finds the edges between a face turned to the eye and one turned away. `mark` tests them, and `gather` lists them in
// their own order, which an atomic counter would not keep.

struct DrawArguments {
    indices: u32,
    instances: u32,
    first_index: u32,
    base_vertex: u32,
    first_instance: u32,
}

@group(1) @binding(0) var<storage, read> positions: array<f32>;
@group(1) @binding(1) var<storage, read> edges: array<vec4u>;  // two ends, then the third corner of each face
@group(1) @binding(2) var<storage, read_write> marks: array<u32>;  // a bit for each edge
@group(1) @binding(3) var<storage, read_write> ends: array<f32>;  // two positions for each silhouette
@group(1) @binding(4) var<storage, read_write> arguments: DrawArguments;

fn position(vertex: u32) -> vec3f {
    return vec3f(positions[3u * vertex], positions[3u * vertex + 1u], positions[3u * vertex + 2u]);
}

fn object_to_clip() -> mat4x4f {
    return uniforms.projection * near_records[0].modelview;
}

// Keeps products of three rows within range, whatever the scene's scale.
fn rescaled(row: vec4f) -> vec4f {
    let size = max(abs(row.x), max(abs(row.y), abs(row.z)));
    return row / select(1.0, size, size > 0.0);
}

// The eye is the point whose clip x, y and w are all 0. An orthographic one has w = 0.
fn eye_in_object_space() -> vec4f {
    let rows = transpose(object_to_clip());
    let x = rescaled(rows[0]);
    let y = rescaled(rows[1]);
    let w = rescaled(rows[3]);
    let xy = cross(x.xyz, y.xyz);
    return vec4f(x.w * cross(y.xyz, w.xyz) + y.w * cross(w.xyz, x.xyz) + w.w * xy, -dot(xy, w.xyz));
}

// (v.n1)(v.n2) <= 0 says that both faces lie on one side of the plane through the edge and the eye. Put so, it does
// not depend on how the faces are wound.
fn is_silhouette(edge: vec4u, eye: vec4f) -> bool {
    let start = position(edge.x);
    let across = cross(position(edge.y) - start, eye.xyz - start * eye.w);
    return sign(dot(across, position(edge.z) - start)) * sign(dot(across, position(edge.w) - start)) >= 0.0;
}

@compute @workgroup_size(64)
fn mark(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= arrayLength(&marks) { return; }
    let eye = eye_in_object_space();
    let first = id.x * 32u;
    let count = min(arrayLength(&edges) - first, 32u);
    var bits = 0u;
    for (var bit = 0u; bit < count; bit++) { bits |= u32(is_silhouette(edges[first + bit], eye)) << bit; }
    marks[id.x] = bits;
}

// Pixels in x and y, and z from -1 to 1. A point behind the eye has w <= 0.
fn in_window(vertex: u32) -> vec4f {
    let clip = object_to_clip() * vec4f(position(vertex), 1.0);
    return vec4f(clip.xyz * vec3f(uniforms.viewport_size * 0.5, 1.0) / max(clip.w, 1e-30), clip.w);
}

// Polygon offset clears a line of a face that reaches out from under it. A face that is seen so nearly edge on that
// it lies wholly under the line would leave the next one to bury it. This is how far such a face comes forward.
fn hidden_rise(start: vec4f, end: vec4f, wing: vec4f) -> f32 {
    let span = end.xy - start.xy;
    let foot = mix(start, end, saturate(dot(wing.xy - start.xy, span) / max(dot(span, span), 1e-12)));
    let off_line = abs(determinant(mat2x2f(span, wing.xy - start.xy)));
    let covered = off_line <= uniforms.line_width * 0.5 * length(span) && min(wing.w, min(start.w, end.w)) > 0.0;
    return select(0.0, max(foot.z - wing.z, 0.0), covered);
}

// Slides an end towards the eye, which changes its depth and not its pixel. It stops short of the near plane.
fn put_end(place: u32, vertex: u32, window: vec4f, rise: f32, eye: vec4f) {
    let slide = min(rise, max(window.z + 0.999, 0.0)) * window.w / (object_to_clip() * eye).z;
    let moved = vec4f(position(vertex), 1.0) - select(0.0, slide, rise > 0.0) * eye;
    ends[3u * place] = moved.x / moved.w;
    ends[3u * place + 1u] = moved.y / moved.w;
    ends[3u * place + 2u] = moved.z / moved.w;
}

fn put_line(place: u32, edge: vec4u, eye: vec4f) {
    let start = in_window(edge.x);
    let end = in_window(edge.y);
    let rise = max(hidden_rise(start, end, in_window(edge.z)), hidden_rise(start, end, in_window(edge.w)));
    put_end(2u * place, edge.x, start, rise, eye);
    put_end(2u * place + 1u, edge.y, end, rise, eye);
}

const GATHERERS = 256u;
var<workgroup> counts: array<u32, GATHERERS>;

// One workgroup. Each invocation counts a run of marks, and writes its lines after those of the runs before.
@compute @workgroup_size(GATHERERS)
fn gather(@builtin(local_invocation_index) run: u32) {
    let words = arrayLength(&marks);
    let run_length = (words + GATHERERS - 1u) / GATHERERS;
    let end = min((run + 1u) * run_length, words);
    var count = 0u;
    for (var word = run * run_length; word < end; word++) { count += countOneBits(marks[word]); }
    counts[run] = count;
    workgroupBarrier();

    let eye = eye_in_object_space();
    var place = 0u;
    for (var before = 0u; before < min(run, words); before++) { place += counts[before]; }
    for (var word = run * run_length; word < end; word++) {
        for (var bits = marks[word]; bits != 0u; bits &= bits - 1u) {
            put_line(place, edges[word * 32u + firstTrailingBit(bits)], eye);
            place++;
        }
    }
    if run == GATHERERS - 1u { arguments = DrawArguments(6u * place, 1u, 0u, 0u, 0u); }
}
