// OpenGL 1.5, section 3.3.

fn point_size(vertex: Vertex, index: u32) -> f32 {
    var size = given_point_size(vertex);
    if POINT_SIZE_AT.y > 0 { size = fetch_attribute(index, POINT_SIZE_AT).x; }
    if POINTS_SHRINK {
        let distance = abs(vertex.eye_position.z);  // Mesa's approximation, which the specification allows
        size *= inverseSqrt(dot(uniforms.point_attenuation, vec3f(1.0, distance, distance * distance)));
    }
    return min(max(size, uniforms.point_min_size), uniforms.point_max_size);
}

// A triangle that holds the centres of the square's one or four pixels and no other, each with 0.1 pixel to spare.
// The square reaches from -1 to 1.
fn triangle_corner(nth: u32, side: f32) -> vec2f {
    let base = select(vec2f(0.9, -0.9), vec2f(1.4375, -0.6875), side > 1.0);
    let tip = select(0.9, 1.75, side > 1.0);
    return select(vec2f(select(-base.x, base.x, nth == 1u), base.y), vec2f(0.0, tip), nth == 2u);
}

@vertex
fn vertex_main(given: Corner, @builtin(instance_index) instance: u32) -> Varyings {
    let index = begin_corner(given);
    let primitive = fetch_primitive(index / select(4u, 3u, SMALL_POINTS));
    let vertex = fetch_vertex(primitive.x, instance);
    let outline = outline_of(primitive, instance);
    let clip = vertex.clip_position;
    var size = point_size(vertex, primitive.x);
    var fade = 1.0;
    if POINTS_FADE {
        let share = min(size / max(uniforms.point_fade_threshold, 1e-9), 1.0);
        fade = share * share;
        size = max(size, uniforms.point_fade_threshold);
    }

    if SPRITES { size = max(size, 1.0); }
    let side = max(floor(size + 0.5), 1.0);
    var corner = vec2f(f32(index & 1u), f32((index >> 1u) & 1u)) * 2.0 - 1.0;
    if SMALL_POINTS { corner = triangle_corner(index % 3u, side); }
    let exact = (clip.xy / clip.w * 0.5 + 0.5) * uniforms.viewport_size;
    var offset = corner * (size * 0.5 + select(0.0, 0.5, SMOOTH));
    if !(SMOOTH || RECTANGULAR || SPRITES) {
        let first_pixel = floor(window_position(clip) + 0.5 - side * 0.5);
        offset = first_pixel + (corner + 1.0) * 0.5 * side - exact;
    }

    put_varyings(vertex, coloring_vertex(primitive, vertex, instance), outline.facing_away);
    let sprite = vec4f(0.5 + corner * vec2f(0.5, select(-0.5, 0.5, SPRITE_ORIGIN_AT_BOTTOM)), 0.0, 1.0);
    put_sprite_coordinates(sprite);
    put(SLOT_POINT_COORD, sprite);
    put(SLOT_SHAPE, vec4f(offset, size * 0.5, fade) * clip.w);
    let inside = all(abs(vec3f(clip.xy, select(clip.z, 0.0, DEPTH_CLAMP))) <= vec3f(clip.w * ROOMY));
    return finish_corner(moved(clip, offset, outline.depth_offset), inside && !outline.culled);
}
