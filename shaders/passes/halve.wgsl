// One mip level from the one before. A texel is the mean of the box that it covers, so that an odd side, where the
// box ends inside a texel, keeps the image's mean too. BILINEAR narrows the box to one source texel.

// A box of a level that lies in `texels`, row after row.
struct Window {
    level_size: vec3u,
    offset: u32,
    origin: vec3u,
    size: vec3u,
}

struct Halving {
    source: Window,
    result: Window,
}

@group(0) @binding(0) var<uniform> halving: Halving;
@group(0) @binding(1) var<storage, read_write> texels: array<u32>;

fn index_of(window: Window, place: vec3u) -> u32 {
    let at = place - window.origin;
    return window.offset + (at.z * window.size.y + at.y) * window.size.x + at.x;
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if any(id >= halving.result.size) { return; }
    let place = halving.result.origin + id;
    // Lengths are whole numbers here: a source texel is `unit` long, and the box `span`.
    let unit = 2u * halving.result.level_size;
    let span = select(2u * halving.source.level_size, unit, BILINEAR);
    let low = (2u * place + 1u) * halving.source.level_size - span / 2u;
    let high = low + span;
    let first = low / unit;
    let last = (high - 1u) / unit;
    var sum = vec4f();
    for (var z = first.z; z <= last.z; z++) {
        for (var y = first.y; y <= last.y; y++) {
            for (var x = first.x; x <= last.x; x++) {
                let at = vec3u(x, y, z);
                let share = vec3f(min(high, (at + 1u) * unit) - max(low, at * unit)) / vec3f(span);
                sum += round(255.0 * unpack4x8unorm(texels[index_of(halving.source, at)])) * (share.x * share.y * share.z);
            }
        }
    }
    // Halves go to the even neighbour, or each level would be brighter than the last.
    texels[index_of(halving.result, place)] = pack4x8unorm(round(sum) / 255.0);
}
