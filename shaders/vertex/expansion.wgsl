// What a polygon drawn as lines or points passes on to them. OpenGL 1.5, sections 3.5.4 and 3.5.5.
struct Outline {
    culled: bool,
    facing_away: bool,
    depth_offset: f32,  // in normalised device coordinates
}

fn outline_of(primitive: vec4u, instance: u32) -> Outline {
    if !OUTLINE { return Outline(false, false, 0.0); }
    let a = fetch_clip_position(primitive.x, instance);
    let b = fetch_clip_position(primitive.y, instance);
    let c = fetch_clip_position(primitive.z, instance);
    // Homogeneous edge functions keep their meaning when a corner lies behind the eye.
    let edges = mat3x3f(cross(b.xyw, c.xyw), cross(c.xyw, a.xyw), cross(a.xyw, b.xyw));
    let area = dot(a.xyw, edges[0]);
    let facing_away = (area > 0.0) != FRONT_IS_CCW;
    polygon_faces_away = facing_away;
    var offset = 0.0;
    if OFFSET {
        let slopes = abs((edges * vec3f(a.z, b.z, c.z)).xy) / uniforms.viewport_size;
        let slope = select(0.0, max(slopes.x, slopes.y) / abs(area), area != 0.0);
        let units = uniforms.offset_units * plane.depth_step / max(uniforms.depth_span, 1e-9);
        offset = 2.0 * (uniforms.offset_factor * slope + units) * uniforms.depth_direction;
    }
    return Outline(select(CULL_FRONT, CULL_BACK, facing_away), facing_away, offset);
}
