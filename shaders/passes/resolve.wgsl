// The mean of a pixel's four samples.

@group(0) @binding(0) var sample0: texture_2d<f32>;
@group(0) @binding(1) var sample1: texture_2d<f32>;
@group(0) @binding(2) var sample2: texture_2d<f32>;
@group(0) @binding(3) var sample3: texture_2d<f32>;

@fragment
fn fragment_main(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let at = vec2u(position.xy);
    return (textureLoad(sample0, at, 0) + textureLoad(sample1, at, 0)
        + textureLoad(sample2, at, 0) + textureLoad(sample3, at, 0)) * 0.25;
}
