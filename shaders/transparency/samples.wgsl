// Puts the colours that lists.wgsl left in `heads` into a multisampled frame, which cannot be copied to.

// The start of `Resolving` in lists.wgsl.
struct Region {
    origin: vec2u,
    stride: u32,
    channels: u32,
    first: vec2u,
}

@group(0) @binding(0) var<uniform> region: Region;
@group(0) @binding(1) var<storage, read> heads: array<u32>;

@fragment
fn fragment_main(place: Place) -> @location(0) vec4f {
    let at = vec2u(place.position.xy) - region.origin;
    // llvmpipe's scissor lets through some samples to the left and below.
    if any(vec2i(at) * vec2i(1, 4) < vec2i(region.first)) { discard; }
    return unpack4x8unorm(heads[(4u * at.y + u32(sample_of(place))) * region.stride + at.x]);
}
