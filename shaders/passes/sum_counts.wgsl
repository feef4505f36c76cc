// Adds up what output/count.wgsl left in the tiles that it touched.

struct Total {
    low: atomic<u32>,
    high: atomic<u32>,
    most: atomic<u32>,  // in one pixel
}

@group(0) @binding(0) var<uniform> tile_grid: vec4u;
@group(0) @binding(1) var<storage, read> touched_tiles: array<u32>;
@group(0) @binding(2) var counts: Samples;
@group(0) @binding(3) var<storage, read_write> total: Total;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) tile: vec3u) {
    if any(tile.xy >= tile_grid.xy) { return; }
    if touched_tiles[tile.y * tile_grid.x + tile.x] == 0u { return; }
    let first = tile.xy * u32(TILE_SIDE);
    let size = min(vec2u(u32(TILE_SIDE)), textureDimensions(counts) - first);
    var sum = 0u;
    var most = 0u;
    for (var y = 0u; y < size.y; y++) {
        for (var x = 0u; x < size.x; x++) {
            for (var sample = 0; sample < SAMPLES; sample++) {
                let count = u32(textureLoad(counts, first + vec2u(x, y), sample).x);
                sum += count;
                most = max(most, count);
            }
        }
    }
    if atomicAdd(&total.low, sum) > ~sum { atomicAdd(&total.high, 1u); }
    atomicMax(&total.most, most);
}
