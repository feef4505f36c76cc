// Adds each fragment to its pixel's list. transparency/lists.wgsl describes the nodes, and reads them.
// A shader's writes to memory come before the depth and stencil tests, so it must do those itself.

struct Region {
    origin: vec2u,
    stride: u32,  // of `heads`
    capacity: u32,  // of `nodes`
    cell_shift: vec2u,
    depth_steps: f32,
    depth_flip: u32,
    spare_nodes_at: u32,
    // The nodes set aside for each cell of a grid over the region: the first and how many, for two cells at a time.
    shares: array<vec4u, GRID_SIDE * GRID_SIDE / 2>,
}

struct Submission {
    order: u32,
    depth_function: i32,
    stencil_function: i32,
    stencil_reference: u32,
    stencil_mask: u32,
}

// Fragments, whether stored or not.
struct Tally {
    cells: array<atomic<u32>, GRID_SIDE * GRID_SIDE>,
    beyond_shares: atomic<u32>,
}

@group(3) @binding(0) var<uniform> submission: Submission;
@group(3) @binding(1) var<uniform> region: Region;
@group(3) @binding(2) var opaque_depths: Samples;
@group(3) @binding(3) var stencil_values: Samples;
@group(3) @binding(4) var<storage, read_write> tally: Tally;
@group(3) @binding(5) var<storage, read_write> heads: array<atomic<u32>>;
@group(3) @binding(6) var<storage, read_write> nodes: array<vec4u>;

fn passes_tests(pixel: vec2u, sample: i32, depth: f32) -> bool {
    let opaque = as_stored(textureLoad(opaque_depths, pixel, sample).x);
    var passed = passes(submission.depth_function, round(depth * region.depth_steps), round(opaque * region.depth_steps));
    if TESTS_STENCIL {
        let stencil = u32(round(textureLoad(stencil_values, pixel, sample).x * 255.0)) & submission.stencil_mask;
        passed &= passes(submission.stencil_function, f32(submission.stencil_reference), f32(stencil));
    }
    return passed;
}

// Nodes from the cell's own share lie close together, and cost no wait for a counter that all processors want.
// Cells go column by column, since a software driver's threads work side by side.
fn claim_node(place: vec2u) -> u32 {
    let cell = place.x * u32(GRID_SIDE) + place.y;
    let pair = region.shares[cell / 2u];
    let share = select(pair.xy, pair.zw, (cell & 1u) != 0u);
    let taken = atomicAdd(&tally.cells[cell], 1u);
    if taken < share.y { return share.x + taken; }
    return region.spare_nodes_at + atomicAdd(&tally.beyond_shares, 1u);
}

// The root keeps the digits of a very small alpha, which matter when there are very many layers.
fn make_node(color: vec4f, depth: f32, next_run: u32) -> vec4u {
    let nearness = u32(round(depth * 16777215.0)) ^ region.depth_flip;
    let levels = vec4u(round(vec4f(color.rgb * 510.0, sqrt(sqrt(color.a)) * 8191.0)));
    return vec4u(
        (nearness << 8u) | (levels.a >> 5u),
        (levels.r << 23u) | (levels.g << 14u) | (levels.b << 5u) | (levels.a & 31u),
        (submission.order << 23u) | next_run,
        (submission.order >> 9u) << 24u,
    );
}

fn add_to_list(varyings: Varyings, front_facing: bool, sample: u32) {
    let fragment = shade(varyings, front_facing);
    let pixel = vec2u(varyings.position.xy);
    let depth = saturate(fragment.depth);
    if fragment.kept && all(pixel >= region.origin) && fragment.color.a > 0.0 && passes_tests(pixel, i32(sample), depth) {
        let at = pixel - region.origin;
        let index = claim_node(at >> region.cell_shift);
        if index < region.capacity {
            let before = atomicExchange(&heads[(at.y * u32(SAMPLES) + sample) * region.stride + at.x], index);
            nodes[index] = make_node(saturate(fragment.color), depth, before);
        }
    }
}
