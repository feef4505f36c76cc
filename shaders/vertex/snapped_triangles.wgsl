// As triangles.wgsl, with corners moved to the rasteriser's grid beforehand. Mesa finds coverage from snapped corners
// but interpolates between the given ones, so on a sliver it would extrapolate to a point far from the face.
@vertex
fn vertex_main(attributes: Attributes, @builtin(instance_index) instance: u32) -> Varyings {
    let vertex = transform(attributes, instance);
    put_varyings(vertex, vertex, false);
    let clip = vertex.clip_position;
    let steps = uniforms.viewport_size * 128.0;  // 256 to a pixel
    let snapped = vec4f(round(clip.xy / clip.w * steps) / steps * clip.w, clip.zw);
    return finish_vertex(select(clip, snapped, all(abs(clip.xy) < vec2f(2.0 * clip.w))));
}
