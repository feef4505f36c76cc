// What lines and points share: they are laid out in pixels.

const NOWHERE = vec4f(2.0, 2.0, 2.0, 1.0);
// What was meant to lie on the view volume's border must not fall outside by rounding.
const ROOMY = 1.000001;

fn finish_corner(clip_position: vec4f, shown: bool) -> Varyings {
    return finish_in_share(select(NOWHERE, clip_position, shown), uniforms.viewport_share);
}

// In Mesa's fixed point, so that a coordinate that was meant to be whole is whole.
fn window_position(clip_position: vec4f) -> vec2f {
    return round((clip_position.xy / clip_position.w * 0.5 + 0.5) * uniforms.viewport_size * 256.0) / 256.0;
}

fn moved(clip_position: vec4f, pixels: vec2f, depth: f32) -> vec4f {
    return clip_position + vec4f(pixels * 2.0 / uniforms.viewport_size, depth, 0.0) * clip_position.w;
}
