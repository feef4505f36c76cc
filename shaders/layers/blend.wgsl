// An invocation holds one line of a tile in its variables while it blends the tile's layers, in order.
// Colours are whole numbers from 0 to 255, and each product is rounded, as in llvmpipe's own blender.

@group(0) @binding(0) var<storage, read> given: Job;
@group(0) @binding(1) var<storage, read> marks: array<u32>;
@group(0) @binding(2) var<uniform> layers: array<Layer, MOST_LAYERS>;
@group(0) @binding(3) var<storage, read_write> pixels: array<vec4u>;

// FACTORS are those of the source's and the destination's RGB, and then of their alphas. An odd one is 1 minus the one
// before it.
const ZERO = 0;
const ONE = 1;
const SOURCE = 2;
const SOURCE_ALPHA = 4;
const REST_OF_SOURCE_ALPHA = 5;
const DESTINATION = 6;
const DESTINATION_ALPHA = 8;

const LEVEL = 257.0 / 65536.0;  // llvmpipe's 1/255, with which every product is exact in a float
const WRITTEN = (vec4i(COLOR_MASK) & vec4i(1, 2, 4, 8)) != vec4i();
const CAN_OVERFLOW = any(FACTORS.yw != (FACTORS.xz ^ vec2i(1)));
const ALPHA_OF_0_IS_NOTHING = all(FACTORS.xz == vec2i(SOURCE_ALPHA)) && FACTORS.y == FACTORS.w
    && (FACTORS.y == ONE || FACTORS.y == REST_OF_SOURCE_ALPHA);

fn factor(kind: i32, source: vec4f, destination: vec4f) -> vec4f {
    var value = vec4f();
    switch kind & ~1 {
        case SOURCE: { value = source; }
        case SOURCE_ALPHA: { value = source.aaaa; }
        case DESTINATION: { value = destination; }
        case DESTINATION_ALPHA: { value = destination.aaaa; }
        default: {}
    }
    return select(value, 255.0 - value, (kind & 1) == 1) * LEVEL;
}

fn term(color: vec4f, kinds: vec2i, source: vec4f, destination: vec4f) -> vec4f {
    let factors = vec4f(factor(kinds.x, source, destination).rgb, factor(kinds.y, source, destination).a);
    return round(color * factors);
}

// The layer being blended, at the next pixel.
var<private> covered: u32;
var<private> own_bit: u32;
var<private> color: vec4f;
var<private> color_step: vec4f;

// A bit for each of the 32 pixels at which no edge function is negative. Floats come near, and integers decide.
fn coverage_of_line(edges: vec3i, steps: vec3i) -> u32 {
    let level = select(vec3f(32.0), vec3f(), edges >= vec3i());
    let crossing = select(-vec3f(edges) / vec3f(steps), level, steps == vec3i());
    let nearest = vec3i(round(clamp(crossing, vec3f(-1.0), vec3f(32.0))));
    let is_inside = edges + nearest * steps >= vec3i();
    let starts = select(vec3i(), nearest + vec3i(!is_inside), steps >= vec3i());
    let ends = select(vec3i(32), nearest + vec3i(is_inside), steps < vec3i());
    let start = max(max(starts.x, starts.y), max(starts.z, 0));
    let end = min(min(ends.x, ends.y), min(ends.z, 32));
    return select(0u, (~0u << u32(start)) & (~0u >> u32(32 - end)), start < end);
}

fn begin_layer(layer: Layer, pixel: vec2i) {
    let edges = layer.edges[0] + layer.edges[1] * pixel.x + layer.edges[2] * pixel.y;
    covered = coverage_of_line(edges, layer.edges[1]);
    own_bit = 1u;
    color = layer.colors * vec3f(1.0, vec2f(pixel));
    color_step = layer.colors[1];
}

fn next_pixel(old: vec4f) -> vec4f {
    let is_covered = (covered & own_bit) != 0u;
    var source = color;
    if ALPHA_OF_0_IS_NOTHING { source.a = select(0.0, source.a, is_covered); }
    source = round(source);
    own_bit <<= 1u;
    color += color_step;
    var sum = term(source, FACTORS.xz, source, old) + term(old, FACTORS.yw, source, old);
    if CAN_OVERFLOW { sum = min(sum, vec4f(255.0)); }
    return select(old, sum, WRITTEN & vec4(is_covered || ALPHA_OF_0_IS_NOTHING));
}

fn next_four(old: mat4x4f) -> mat4x4f {
    return mat4x4f(next_pixel(old[0]), next_pixel(old[1]), next_pixel(old[2]), next_pixel(old[3]));
}

fn unpacked(word: u32) -> vec4f {
    return vec4f(vec4i((vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)));
}

// Adding 2^23 leaves a whole number in a float's low bits. Without the max, LLVM would pack one lane at a time.
fn packed(color: vec4f, zero: u32) -> u32 {
    let levels = clamp(color, vec4f(), vec4f(255.0));  // in a sliver, interpolation can stray
    let halves = bitcast<vec2u>(levels.rb + levels.ga * 256.0 + 8388608.0);
    return max((halves.x & 0xffffu) | (halves.y << 16u), zero);
}

fn load_four(at: u32, background: u32) -> mat4x4f {
    var words = vec4u(background);
    if !CLEARS { words = pixels[at]; }
    return mat4x4f(unpacked(words.x), unpacked(words.y), unpacked(words.z), unpacked(words.w));
}

fn store_four(at: u32, four: mat4x4f, zero: u32) {
    pixels[at] = vec4u(packed(four[0], zero), packed(four[1], zero), packed(four[2], zero), packed(four[3], zero));
}

struct Cursor {
    bits: u32,  // the layers that remain of the word before `next_word`
    next_word: u32,
}

fn at_next_layer(start: Cursor, marks_at: u32, words: u32) -> Cursor {
    var cursor = start;
    while cursor.bits == 0u && cursor.next_word < words {
        cursor = Cursor(marks[marks_at + cursor.next_word], cursor.next_word + 1u);
    }
    return cursor;
}

// The line is written out, since an array with a variable index would be read one lane at a time.
@compute @workgroup_size(TILE)
fn blend(@builtin(workgroup_id) tile: vec3u, @builtin(local_invocation_index) nth_line: u32) {
    let job = given;
    let offset = tile.xy * u32(TILE) + vec2u(0u, nth_line);
    let at = (offset.y * job.row_pixels + offset.x) / 4u;
    let marks_at = first_word(vec2i(tile.xy), job);
    let words = (job.layers + 31u) / 32u;
    var cursor = at_next_layer(Cursor(), marks_at, words);
    if !CLEARS && cursor.bits == 0u { return; }

    let under = job.background;
    var line = array(
        load_four(at, under), load_four(at + 1u, under), load_four(at + 2u, under), load_four(at + 3u, under),
        load_four(at + 4u, under), load_four(at + 5u, under), load_four(at + 6u, under), load_four(at + 7u, under),
    );
    // The test is at the end, since llvmpipe runs all of the round in which a loop is left.
    loop {
        let nth = 32u * (cursor.next_word - 1u) + (firstTrailingBit(cursor.bits) & 31u);
        begin_layer(layers[nth], job.low + vec2i(offset));
        if cursor.bits == 0u { covered = 0u; }
        line = array(
            next_four(line[0]), next_four(line[1]), next_four(line[2]), next_four(line[3]),
            next_four(line[4]), next_four(line[5]), next_four(line[6]), next_four(line[7]),
        );
        cursor = at_next_layer(Cursor(cursor.bits & (cursor.bits - 1u), cursor.next_word), marks_at, words);
        if cursor.bits == 0u { break; }
    }
    let zero = job.zero.x;
    store_four(at, line[0], zero);
    store_four(at + 1u, line[1], zero);
    store_four(at + 2u, line[2], zero);
    store_four(at + 3u, line[3], zero);
    store_four(at + 4u, line[4], zero);
    store_four(at + 5u, line[5], zero);
    store_four(at + 6u, line[6], zero);
    store_four(at + 7u, line[7], zero);
}
