// Sorts each pixel's fragments and blends them from front to back, over what the frame holds.
//
// A run is a sorted list, and node 0 is no node. At first every fragment is a run of its own.
//
// Most pixels are done by shallow.wgsl. In the others, runs are merged sixteen at a time and the last merge is blended:
// two rounds for 256 layers, three for 4,096, four for 65,536. With several samples, each has a row of its own in `heads`.

// The bits of each word, from the highest down. Alpha is kept as its fourth root.
struct Node {
    near: u32,  // nearness (24), the start of alpha (8)
    paint: u32,  // red, green and blue (9 each), the rest of alpha (5)
    next_run: u32,  // the rest of the submission order (9), the first node of the next run (23)
    next: u32,  // the start of the submission order (8), unused (1), the next node of this run (23)
}

// The light that layers add, and the share of what is behind them that shows.
struct Sum {
    light: vec3f,
    transmittance: f32,
}

struct Resolving {
    origin: vec2u,  // of the region that `heads` covers
    stride: u32,
    channels: u32,  // the bits of a pixel that may change
    first: vec2u,  // the part of the region that has fragments
    end: vec2u,
}

// One pixel's work so far.
struct Merge {
    keys: Sixteen,  // of the first node left in each run that is being merged
    sum: Sum,
    pixel: u32,  // a place in `heads`
    waiting: u32,  // runs of this round
    merged: u32,  // runs for the next round
    tail: u32,  // the last node of the run that is being made, with the other bits of its link's word
    is_last: u32,
}

struct Progress {
    deep: atomic<u32>,
    paused: atomic<u32>,
    finished: atomic<u32>,  // of those paused
    deep_workgroups: atomic<u32>,
}

@group(0) @binding(0) var<uniform> resolving: Resolving;
@group(0) @binding(1) var frame: Samples;
@group(0) @binding(2) var<storage, read_write> heads: array<u32>;  // each becomes its pixel's colour
@group(0) @binding(3) var<storage, read_write> nodes: array<Node>;
@group(0) @binding(4) var<storage, read_write> progress: Progress;
@group(0) @binding(5) var<storage, read_write> deep_pixels: array<u32>;
@group(0) @binding(6) var<storage, read_write> paused: array<Merge>;

const LINK = 0x7fffffu;
const DEEP_AT_ONCE = 128u;
const NO_PIXEL = 0xffffffffu;
// What lies behind so much glass changes no pixel by more than a sixteenth of a level.
const OPAQUE = 1.0 / 4096.0;
// llvmpipe ends a shader's loops after 65,535 turns in all, and up to sixteen pixels share that allowance.
const STEPS_AT_ONCE = 3072u;

var<private> merge: Merge;

fn begin(pixel: u32) {
    merge = Merge(Sixteen(), Sum(vec3f(), 1.0), pixel, heads[pixel], 0u, 0u, 0u);
}

fn linked(word: u32, index: u32) -> u32 {
    return (word & ~LINK) | index;
}

// A node's own number settles ties within a draw call. The result is the first node of the next run.
fn offer(index: u32) -> u32 {
    let next_run = nodes[index].next_run;
    let high = (nodes[index].near & ~255u) | (nodes[index].next >> 24u);
    merge.keys = with_key(merge.keys, vec2u(high, linked(next_run, index)));
    return next_run & LINK;
}

fn take_runs() {
    for (var taken = 0u; taken < 16u && merge.waiting != 0u; taken++) {
        merge.waiting = offer(merge.waiting);
    }
}

fn has_keys() -> bool {
    return merge.keys.a.low.x != 0u;
}

fn take_nearest() -> u32 {
    let key = merge.keys.a.low.x;
    merge.keys = without_first(merge.keys);
    return key;
}

fn blended(sum: Sum, near: u32, paint: u32) -> Sum {
    let root = f32(i32(((near & 255u) << 5u) | (paint & 31u))) * (1.0 / 8191.0);
    let share = sum.transmittance * (root * root) * (root * root);
    let levels = vec3f(vec3i((vec3u(paint) >> vec3u(23u, 14u, 5u)) & vec3u(511u)));
    return Sum(sum.light + share * levels, sum.transmittance - share);
}

fn finish(at: vec2u, sum: Sum) {
    let samples = u32(SAMPLES);
    let behind = textureLoad(frame, resolving.origin + vec2u(at.x, at.y / samples), i32(at.y % samples));
    let color = vec4f(sum.light / 510.0, 1.0 - sum.transmittance) + sum.transmittance * behind;
    let bytes = (pack4x8unorm(color) & resolving.channels) | (pack4x8unorm(behind) & ~resolving.channels);
    heads[at.y * resolving.stride + at.x] = bytes;
}

// Moves the nearest node to the end of the run that is being made, or into the picture.
fn merge_one() {
    let key = take_nearest();
    let index = key & LINK;
    let next = nodes[index].next;
    if (next & LINK) != 0u { offer(next & LINK); }
    if merge.is_last != 0u {
        merge.sum = blended(merge.sum, nodes[index].near, nodes[index].paint);
    } else if merge.tail == 0u {
        nodes[index].next_run = linked(key, merge.merged);
        merge.merged = index;
    } else {
        nodes[merge.tail & LINK].next = linked(merge.tail, index);
    }
    merge.tail = linked(next, index);
}

// True if the pixel is finished.
fn advance() -> bool {
    var steps = 0u;
    var done = false;
    while !done && steps < STEPS_AT_ONCE {
        if !has_keys() {
            if merge.waiting == 0u {
                merge.waiting = merge.merged;
                merge.merged = 0u;
            }
            take_runs();
            steps += 16u;
            merge.tail = 0u;
            merge.is_last = u32(merge.waiting == 0u && merge.merged == 0u);
        }
        for (; has_keys() && merge.sum.transmittance > OPAQUE && steps < STEPS_AT_ONCE; steps++) { merge_one(); }
        done = merge.is_last != 0u && !(has_keys() && merge.sum.transmittance > OPAQUE);
    }
    if done { finish(vec2u(merge.pixel % resolving.stride, merge.pixel / resolving.stride), merge.sum); }
    return done;
}

@compute @workgroup_size(DEEP_AT_ONCE)
fn blend_deep(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= atomicLoad(&progress.deep) { return; }
    begin(deep_pixels[id.x]);
    if !advance() { paused[atomicAdd(&progress.paused, 1u)] = merge; }
}

@compute @workgroup_size(64)
fn resume(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= atomicLoad(&progress.paused) { return; }
    merge = paused[id.x];
    if merge.pixel == NO_PIXEL { return; }
    if advance() {
        merge.pixel = NO_PIXEL;
        atomicAdd(&progress.finished, 1u);
    }
    paused[id.x] = merge;
}
