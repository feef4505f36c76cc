// From OpenGL's clip space to WebGPU's.

// Where a vertex came from, for a program's own fragment shader.
var<private> record_number: u32;
var<private> primitive_number: u32;
var<private> polygon_faces_away: bool;

// Negating y keeps OpenGL's row order, and with it Mesa's choice of pixels on an edge.
fn finish_vertex(clip_position: vec4f) -> Varyings {
    return finish_in_share(clip_position, vec2f(1.0));
}

fn finish_in_share(clip_position: vec4f, share: vec2f) -> Varyings {
    // In two parts each, which are small enough to stay whole when they are interpolated.
    let source = vec2u(record_number, primitive_number).xxyy;
    put(SLOT_SOURCE, vec4f((source >> vec4u(10u, 0u, 10u, 0u)) & vec2u(0xffffffffu, 1023u).xyxy));
    put(SLOT_FACING, vec4f(f32(polygon_faces_away)));
    var xy = clip_position.xy;
    let jitter = plane.jitter * max(uniforms.jitter_scale, plane.least_jitter_scale);
    if JITTER { xy += jitter * 2.0 / uniforms.viewport_size * clip_position.w; }
    var z = 0.5 * (clip_position.z * uniforms.depth_direction + clip_position.w);
    // wgpu-py cannot turn off clipping by depth. So the vertex goes half-way, and shade() works the depth out.
    put(SLOT_DEPTH, vec4f(z));
    if DEPTH_CLAMP { z = 0.5 * clip_position.w; }
    return pack(vec4f(xy * share * vec2f(1.0, -1.0), z, clip_position.w), slots);
}
