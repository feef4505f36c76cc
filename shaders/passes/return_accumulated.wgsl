@group(0) @binding(0) var<uniform> scale: vec4f;
@group(0) @binding(1) var sums: texture_2d<i32>;

@fragment
fn fragment_main(@builtin(position) position: vec4f) -> @location(0) vec4f {
    return saturate(scale * vec4f(textureLoad(sums, vec2u(position.xy), 0)) / 32767.0);
}
