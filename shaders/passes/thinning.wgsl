// Drops the triangles of a dense mesh that face away or cover no sample, and keeps the order of the rest.
// Triangles go in clusters of 32, one to an invocation, with a word of marks for each cluster.

struct Job {
    to_window: mat4x4f,  // from object space to pixels, after the division by w
    eye: vec4f,  // in object space, with the sign that puts it behind the faces that are culled
    viewport_size: vec2f,
    culled_sign: f32,  // of the area of the faces that are culled; 0 if none are
    first: u32,
    count: u32,
    unused: u32,
    also_unused: vec2u,
}

// A sphere round a cluster, and a cone round its normals.
struct Bounds {
    centre: vec3f,
    radius: f32,
    axis: vec3f,
    sine: f32,  // of the cone's half angle; more than 1 if it is no cone
}

@group(0) @binding(0) var<uniform> given: Job;
@group(0) @binding(3) var<storage, read_write> bounds: array<Bounds>;
@group(0) @binding(4) var<storage, read_write> marks: array<vec2u>;  // and the place of the cluster's first survivor
@group(0) @binding(5) var<storage, read_write> survivors: array<u32>;
@group(0) @binding(6) var<storage, read_write> arguments: array<array<u32, 5>, DRAWS>;

// Each entry point copies `given` first. Inside a branch or a loop, llvmpipe would load it once for each invocation.
var<private> job: Job;

const CLUSTER = 32u;
const DRAWS = u32(DRAW_COUNT);  // gpu/passes/thinning.py declares it
const MARGIN = 2.0 / f32(SUBPIXEL_STEPS);  // in pixels: the rasteriser snaps corners, and our arithmetic is not its own
const UNKNOWN = 1e9;  // the window position of a vertex that the rasteriser must clip

fn position(vertex: u32) -> vec3f {
    return bitcast<vec3f>(position_words(vertex));
}

fn corners(triangle: u32) -> vec3u {
    return triangle_words(job.first + triangle);
}

fn cluster_count() -> u32 {
    return (job.count + CLUSTER - 1u) / CLUSTER;
}

fn cluster_size(cluster: u32) -> u32 {
    return min(job.count - cluster * CLUSTER, CLUSTER);
}

// Once for a mesh. The cone goes round a box of normals, so that one reading of the triangles is enough.
@compute @workgroup_size(64)
fn measure(@builtin(global_invocation_id) id: vec3u) {
    job = given;
    if id.x >= cluster_count() { return; }
    var low = mat2x3f(vec3f(3e38), vec3f(3e38));
    var high = low * -1.0;
    for (var nth = 0u; nth < cluster_size(id.x); nth++) {
        let triangle = corners(id.x * CLUSTER + nth);
        let a = position(triangle.x);
        let b = position(triangle.y);
        let c = position(triangle.z);
        let across = cross(b - a, c - a);
        let size = length(across);
        let normal = select(vec3f(), across / size, size > 0.0);
        low = mat2x3f(min(min(low[0], a), min(b, c)), min(low[1], normal));
        high = mat2x3f(max(max(high[0], a), max(b, c)), max(high[1], normal));
    }
    let middle = (low + high) * 0.5;
    let reach = max(length(middle[1]), 1e-6);
    bounds[id.x] = Bounds(
        middle[0], distance(high[0], middle[0]), middle[1] / reach, distance(high[1], middle[1]) / reach + 0.02,
    );
}

fn window(vertex: u32) -> vec2f {
    let place = job.to_window * vec4f(position(vertex), 1.0);
    let pixels = place.xy * (1.0 / place.w);
    return select(vec2f(UNKNOWN), pixels, (place.w > 0.0) & all(abs(pixels) < vec2f(16384.0)));
}

fn is_turned_away(cluster: Bounds) -> bool {
    let to_eye = job.eye.xyz - cluster.centre * job.eye.w;
    return -dot(cluster.axis, to_eye) > cluster.sine * length(to_eye) + cluster.radius * abs(job.eye.w);
}

// For the 2x2 samples from the origin on: how far each is inside an edge, times the edge's length, margin included.
fn inside_edge(start: vec2f, end: vec2f, sense: f32) -> vec4f {
    let edge = end - start;
    let heights = edge.x * (vec4f(0.0, 0.0, 1.0, 1.0) - start.y) - edge.y * (vec4f(0.0, 1.0, 0.0, 1.0) - start.x);
    return heights * sense + MARGIN * (abs(edge.x) + abs(edge.y));
}

// Samples are at whole coordinates here.
fn may_show(a: vec2f, b: vec2f, c: vec2f) -> bool {
    let most = max(a, max(b, c));
    let first = ceil(min(a, min(b, c)) - MARGIN);
    let last = floor(most + MARGIN);
    let area = determinant(mat2x2f(b - a, c - a));
    let doubt = 2.0 * MARGIN * dot(abs(b - a) + abs(c - a), vec2f(1.0));
    let sense = sign(area);
    let inside = min(
        inside_edge(a - first, b - first, sense),
        min(inside_edge(b - first, c - first, sense), inside_edge(c - first, a - first, sense)),
    );
    let has_samples = all(first <= last) & all(last >= vec2f(-1.0)) & all(first <= job.viewport_size);
    let covers = any(inside >= vec4f()) | any(last - first > vec2f(1.0)) | (abs(area) <= doubt);
    return (most.x == UNKNOWN) | (has_samples & covers & (area * job.culled_sign <= doubt));
}

fn may_show_at(place: vec2f, a: vec2f, b: vec2f, c: vec2f) -> bool {
    return may_show(a - place, b - place, c - place);
}

fn may_show_anywhere(a: vec2f, b: vec2f, c: vec2f) -> bool {
    if SAMPLES == 1 { return may_show(a, b, c); }
    return may_show_at(vec2f(-0.125, -0.375), a, b, c) | may_show_at(vec2f(0.375, -0.125), a, b, c)
        | may_show_at(vec2f(-0.375, 0.125), a, b, c) | may_show_at(vec2f(0.125, 0.375), a, b, c);
}

@compute @workgroup_size(64)
fn mark(@builtin(global_invocation_id) id: vec3u) {
    job = given;
    if id.x >= cluster_count() { return; }
    let count = select(cluster_size(id.x), 0u, job.culled_sign != 0.0 && is_turned_away(bounds[id.x]));
    var bits = 0u;
    for (var nth = 0u; nth < count; nth++) {
        let triangle = corners(id.x * CLUSTER + nth);
        bits |= u32(may_show_anywhere(window(triangle.x), window(triangle.y), window(triangle.z))) << nth;
    }
    marks[id.x].x = bits;
}

const COUNTERS = 256u;
var<workgroup> totals: array<u32, COUNTERS>;

// One workgroup. Each invocation counts a run of clusters, and places them after the runs before.
@compute @workgroup_size(COUNTERS)
fn place(@builtin(local_invocation_index) run: u32) {
    job = given;
    let run_length = (cluster_count() + COUNTERS - 1u) / COUNTERS;
    let end = min((run + 1u) * run_length, cluster_count());
    var total = 0u;
    for (var cluster = run * run_length; cluster < end; cluster++) { total += countOneBits(marks[cluster].x); }
    totals[run] = total;
    workgroupBarrier();

    total = 0u;
    for (var before = 0u; before < run; before++) { total += totals[before]; }
    for (var cluster = run * run_length; cluster < end; cluster++) {
        marks[cluster].y = total;
        total += countOneBits(marks[cluster].x);
    }
    if run < COUNTERS - 1u { return; }
    let share = (total + DRAWS - 1u) / DRAWS;
    for (var draw = 0u; draw < DRAWS; draw++) {
        let first = min(draw * share, total);
        arguments[draw] = array<u32, 5>(3u * min(share, total - first), 1u, 3u * first, 0u, 0u);
    }
}

@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3u) {
    job = given;
    if id.x >= cluster_count() { return; }
    let marked = marks[id.x];
    var at = 3u * marked.y;
    for (var bits = marked.x; bits != 0u; bits &= bits - 1u) {
        let triangle = corners(id.x * CLUSTER + firstTrailingBit(bits));
        survivors[at] = triangle.x;
        survivors[at + 1u] = triangle.y;
        survivors[at + 2u] = triangle.z;
        at += 3u;
    }
}
