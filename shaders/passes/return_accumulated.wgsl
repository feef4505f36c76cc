struct Returning {
    scale: vec4f,
    area: vec4f,
}

@group(0) @binding(0) var<uniform> returning: Returning;
@group(0) @binding(1) var sums: texture_2d<i32>;

@fragment
fn fragment_main(@builtin(position) position: vec4f) -> @location(0) vec4f {
    // With several samples, llvmpipe's scissor lets through some to the left and below.
    if any(position.xy < returning.area.xy) { discard; }
    return saturate(returning.scale * vec4f(textureLoad(sums, vec2u(position.xy), 0)) / 32767.0);
}
