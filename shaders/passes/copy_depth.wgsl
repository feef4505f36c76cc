@group(0) @binding(0) var depths: texture_2d<f32>;

@fragment
fn fragment_main(@builtin(position) position: vec4f) -> @builtin(frag_depth) f32 {
    return stored_depth(depths, vec2u(position.xy));
}
