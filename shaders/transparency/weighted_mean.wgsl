// The mean colour of what output/weighted.wgsl summed, and how much of the frame it hides.

@group(0) @binding(0) var colors: texture_2d<f32>;
@group(0) @binding(1) var thicknesses: texture_2d<f32>;

@fragment
fn fragment_main(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let at = vec2u(position.xy);
    let sum = textureLoad(colors, at, 0);
    return vec4f(sum.rgb / max(sum.a, 1e-9), 1.0 - exp(-textureLoad(thicknesses, at, 0).x));
}
