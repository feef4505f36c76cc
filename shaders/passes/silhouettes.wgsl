// Finds the edges between a face turned to the eye and one turned away. `mark` tests them, and `gather` lists them in
// their own order, which an atomic counter would not keep. STRIDE and POSITION_AT are as in vertex/primitives.wgsl.

struct DrawArguments {
    indices: u32,
    instances: u32,
    first_index: u32,
    base_vertex: u32,
    first_instance: u32,
}

@group(0) @binding(0) var<uniform> projection: mat4x4f;
@group(0) @binding(1) var<uniform> modelview: mat4x4f;

@group(1) @binding(0) var<storage, read> vertex_data: array<f32>;
@group(1) @binding(1) var<storage, read> edges: array<vec4u>;  // two ends, then the third corner of each face
@group(1) @binding(2) var<storage, read_write> marks: array<u32>;  // a bit for each edge
@group(1) @binding(3) var<storage, read_write> lines: array<vec4u>;
@group(1) @binding(4) var<storage, read_write> arguments: DrawArguments;

fn position(vertex: u32) -> vec3f {
    let at = vertex * u32(STRIDE) + u32(POSITION_AT.x);
    var result = vec3f(vertex_data[at], vertex_data[at + 1u], 0.0);
    if POSITION_AT.y > 2 { result.z = vertex_data[at + 2u]; }
    return result;
}

// Keeps products of three rows within range, whatever the scene's scale.
fn rescaled(row: vec4f) -> vec4f {
    let size = max(abs(row.x), max(abs(row.y), abs(row.z)));
    return row / select(1.0, size, size > 0.0);
}

// The eye is the point whose clip x, y and w are all 0. An orthographic one has w = 0.
fn eye_in_object_space() -> vec4f {
    let rows = transpose(projection * modelview);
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

    var place = 0u;
    for (var before = 0u; before < min(run, words); before++) { place += counts[before]; }
    for (var word = run * run_length; word < end; word++) {
        for (var bits = marks[word]; bits != 0u; bits &= bits - 1u) {
            let edge = edges[word * 32u + firstTrailingBit(bits)];
            lines[place] = vec4u(edge.x, edge.y, 0u, edge.y);
            place++;
        }
    }
    if run == GATHERERS - 1u { arguments = DrawArguments(6u * place, 1u, 0u, 0u, 0u); }
}
