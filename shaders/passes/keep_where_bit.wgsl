// Lets through the pixels whose value has a bit set.

@group(0) @binding(0) var values: texture_2d<f32>;
@group(0) @binding(1) var<uniform> bit: vec4u;

@fragment
fn fragment_main(@builtin(position) position: vec4f) {
    if (u32(round(textureLoad(values, vec2u(position.xy), 0).x * 255.0)) & bit.x) == 0u { discard; }
}
