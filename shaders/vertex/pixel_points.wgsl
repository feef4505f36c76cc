// Points of one pixel, the only size that WebGPU draws itself. Each is moved to the centre of the pixel that
// points.wgsl would choose, so that every rasteriser agrees.
@vertex
fn vertex_main(attributes: Attributes, @builtin(instance_index) instance: u32) -> Varyings {
    let vertex = transform(attributes, instance);
    let clip = vertex.clip_position;
    let exact = (clip.xy / clip.w * 0.5 + 0.5) * uniforms.viewport_size;
    // A sprite is a square, and so takes the lower pixel when its centre lies between two.
    let offset = select(floor(window_position(clip)) + 0.5, ceil(window_position(clip)) - 0.5, SPRITES) - exact;
    put_varyings(vertex, vertex, false);
    return finish_corner(moved(clip, offset, 0.0), all(abs(clip.xyz) <= vec3f(clip.w * ROOMY)));
}
