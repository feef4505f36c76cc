// What lines and points share: each becomes a quadrilateral, laid out in pixels.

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
