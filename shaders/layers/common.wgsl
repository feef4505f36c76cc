// Blends a deep stack of large triangles in two compute passes. gpu/layers.py declares the constants in capitals.

// A triangle as functions of a pixel's x and y: their values at the origin, and their steps along x and along y.
struct Layer {
    edges: array<vec3i, 3>,  // a pixel is inside if none of the three is negative
    colors: mat3x4f,  // from 0 to 255
}

struct Job {
    low: vec2i,  // the pixels that may change are from here
    high: vec2i,  // to just before here
    viewport_middle: vec2f,
    viewport_half: vec2f,
    first_primitive: u32,
    primitives: u32,  // in an instance
    first_instance: u32,
    first_layer: u32,
    layers: u32,
    culled_sign: i32,  // of the area of the faces that are culled; 0 if none are
    row_pixels: u32,  // in the buffer that holds the pixels from `low` on
    background: u32,  // what each pixel starts as, if the pass CLEARS
    zero: vec2u,  // which the compiler cannot know: see packed() in blend.wgsl
}

const WORDS = u32(MOST_LAYERS) / 32u;

// A tile has a bit for each layer that may reach it. Tiles count from `low`.
fn first_word(tile: vec2i, job: Job) -> u32 {
    return u32(tile.y * ((job.high.x - job.low.x + TILE - 1) / TILE) + tile.x) * WORDS;
}
