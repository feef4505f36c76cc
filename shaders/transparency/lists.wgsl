// Sorts each pixel's fragments and blends them from front to back, over what the frame holds.
//
// A node has two halves of two words each, which hold, from the highest bit down:
//   rank   nearness (24), submission order (17), the first node of the next run (23)
//   paint  red, green and blue (9 each), the fourth root of alpha (14), the next node of this run (23)
// A run is a sorted list, and node 0 is no node. At first every fragment is a run of its own.
//
// A shallow pixel picks its nearest sixteen fragments, blends them, and looks again. In a deep one, runs are merged
// sixteen at a time and the last merge is blended: two rounds for 256 layers, three for 4,096, four for 65,536.

struct Node {
    rank: vec2u,
    paint: vec2u,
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
    light: vec3f,
    transmittance: f32,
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
}

@group(0) @binding(0) var<uniform> resolving: Resolving;
@group(0) @binding(1) var frame: texture_2d<f32>;
@group(0) @binding(2) var<storage, read_write> heads: array<u32>;  // each becomes its pixel's colour
@group(0) @binding(3) var<storage, read_write> nodes: array<Node>;
@group(0) @binding(4) var<storage, read_write> progress: Progress;
@group(0) @binding(5) var<storage, read_write> deep_pixels: array<u32>;
@group(0) @binding(6) var<storage, read_write> paused: array<Merge>;

const LINK = 0x7fffffu;
const NO_PIXEL = 0xffffffffu;
// What lies behind so much glass changes no pixel by more than a sixteenth of a level.
const OPAQUE = 1.0 / 4096.0;
// llvmpipe ends a shader's loops after 65,535 turns in all, and up to sixteen pixels share that allowance.
const STEPS_AT_ONCE = 3072u;

var<private> merge: Merge;

fn begin(pixel: u32) {
    merge = Merge(Sixteen(), vec3f(), 1.0, pixel, heads[pixel], 0u, 0u, 0u);
}

fn linked(word: u32, index: u32) -> u32 {
    return (word & ~LINK) | index;
}

// A node's own number settles ties within a draw call.
fn offer(index: u32, rank: vec2u) {
    merge.keys = with_key(merge.keys, vec2u(rank.x, linked(rank.y, index)));
}

fn take_runs() {
    for (var taken = 0u; taken < 16u && merge.waiting != 0u; taken++) {
        let rank = nodes[merge.waiting].rank;
        offer(merge.waiting, rank);
        merge.waiting = rank.y & LINK;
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

fn blend(paint: vec2u) {
    let root = f32(((paint.x & 31u) << 9u) | (paint.y >> 23u)) / 16383.0;
    let share = merge.transmittance * (root * root) * (root * root);
    merge.light += share / 510.0 * vec3f((vec3u(paint.x) >> vec3u(23u, 14u, 5u)) & vec3u(511u));
    merge.transmittance -= share;
}

fn finish(at: vec2u) {
    let behind = textureLoad(frame, resolving.origin + at, 0);
    let color = vec4f(merge.light, 1.0 - merge.transmittance) + merge.transmittance * behind;
    heads[merge.pixel] = (pack4x8unorm(color) & resolving.channels) | (pack4x8unorm(behind) & ~resolving.channels);
}

// Pixels that run together lie in a block, not a row: their lists are alike in length, and near in memory.
@compute @workgroup_size(64)
fn blend_shallow(@builtin(workgroup_id) block: vec3u, @builtin(local_invocation_index) n: u32) {
    let at = resolving.first + 8u * block.xy + vec2u((n & 3u) | ((n >> 5u) << 2u), (n >> 2u) & 7u);
    if any(at >= resolving.end) { return; }
    begin(at.y * resolving.stride + at.x);
    var blended = vec2u(0xffffffffu);  // the last key so far
    var too_deep = false;
    for (var done = 0u; ; done += 16u) {
        var layers = 0u;
        var index = merge.waiting;
        for (; index != 0u && layers < u32(SHALLOW_LAYERS); layers++) {
            let rank = nodes[index].rank;
            let key = vec2u(rank.x, linked(rank.y, index));
            merge.keys = with_key(merge.keys, select(vec2u(), key, is_before(blended, key)));
            index = rank.y & LINK;
        }
        too_deep = index != 0u;
        blended = last_of(merge.keys.d);
        while has_keys() && !too_deep { blend(nodes[take_nearest() & LINK].paint); }
        if too_deep || done + 16u >= layers || merge.transmittance <= OPAQUE { break; }
    }
    if too_deep {
        deep_pixels[atomicAdd(&progress.deep, 1u)] = merge.pixel;
    } else {
        finish(at);
    }
}

// Moves the nearest node to the end of the run that is being made, or into the picture.
fn merge_one() {
    let key = take_nearest();
    let index = key & LINK;
    let paint = nodes[index].paint;
    let next = paint.y & LINK;
    if next != 0u { offer(next, nodes[next].rank); }
    if merge.is_last != 0u {
        blend(paint);
    } else if merge.tail == 0u {
        nodes[index].rank.y = linked(key, merge.merged);
        merge.merged = index;
    } else {
        nodes[merge.tail & LINK].paint.y = linked(merge.tail, index);
    }
    merge.tail = linked(paint.y, index);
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
        for (; has_keys() && merge.transmittance > OPAQUE && steps < STEPS_AT_ONCE; steps++) { merge_one(); }
        done = merge.is_last != 0u && !(has_keys() && merge.transmittance > OPAQUE);
    }
    if done { finish(vec2u(merge.pixel % resolving.stride, merge.pixel / resolving.stride)); }
    return done;
}

@compute @workgroup_size(64)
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
