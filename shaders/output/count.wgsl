// The fragment's colour, and a one that the blender adds up for the fragments that pass all tests.

@group(3) @binding(0) var<uniform> tile_grid: vec4u;  // columns and rows
@group(3) @binding(1) var<storage, read_write> touched_tiles: array<atomic<u32>>;

fn colors_of(color: vec4f, pixel: vec2u) -> mat4x4f {
    let tile = pixel / u32(TILE_SIDE);
    atomicStore(&touched_tiles[tile.y * tile_grid.x + tile.x], 1u);
    return mat4x4f(color, vec4f(1.0), vec4f(), vec4f());
}
