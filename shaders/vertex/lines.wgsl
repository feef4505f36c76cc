// OpenGL 1.5, section 3.4. Corners 0 and 1 are at the start, 2 and 3 at the end.

// Section 2.12: the share of a segment, from `end` on, that lies outside the view volume.
fn clipped_share(end: vec4f, other: vec4f) -> f32 {
    let shares = max(
        share_behind(end.w * ROOMY + end.xyz, other.w * ROOMY + other.xyz),
        share_behind(end.w * ROOMY - end.xyz, other.w * ROOMY - other.xyz),
    );
    return max(shares.x, max(shares.y, select(shares.z, 0.0, DEPTH_CLAMP)));
}

// For heights above three planes. A segment that is wholly behind one gives 2.
fn share_behind(end: vec3f, other: vec3f) -> vec3f {
    return select(vec3f(), select(end / (end - other), vec3f(2.0), other < vec3f()), end < vec3f());
}

// The diamond-exit rule: an end inside a pixel's diamond goes back to the pixel's border, so that a first pixel is
// drawn and a last one is not. The result is in steps along the major axis.
fn diamond_shift(end: vec2f, major: vec2f) -> f32 {
    let from_centre = fract(end) - 0.5;
    let along = dot(from_centre, major);
    if abs(from_centre.x) + abs(from_centre.y) < 0.5 || along == 0.0 { return -0.5 - along; }
    return 0.0;
}

@vertex
fn vertex_main(given: Corner, @builtin(instance_index) instance: u32) -> Varyings {
    let index = begin_corner(given);
    let primitive = fetch_primitive(index / 4u);
    let at_end = (index & 2u) != 0u;
    let side = f32(index & 1u) * 2.0 - 1.0;
    let vertex = fetch_vertex(select(primitive.x, primitive.y, at_end), instance);
    let other = fetch_vertex(select(primitive.y, primitive.x, at_end), instance);
    let outline = outline_of(primitive, instance);

    let cut_here = clipped_share(vertex.clip_position, other.clip_position);
    let cut_there = clipped_share(other.clip_position, vertex.clip_position);
    var here = vertex.clip_position + cut_here * (other.clip_position - vertex.clip_position);
    let there = other.clip_position + cut_there * (vertex.clip_position - other.clip_position);
    // Mesa colours dashes without perspective, which section 3.4.1 allows.
    if LINE_STIPPLE && SLOT_TEXTURE < 0 && SLOT_EYE < 0 && SLOT_USER < 0 { here /= here.w; }
    let window = window_position(here);
    let onward = select(1.0, -1.0, at_end);
    let span = (window_position(there) - window) * onward;
    let steps = max(abs(span.x), abs(span.y));

    var offset: vec2f;
    var shift: f32;  // along the line, in major steps
    var shape: vec4f;
    if SMOOTH || RECTANGULAR || ROUNDED {
        let rim = select(0.0, 0.5, SMOOTH);
        let reach = length(span);
        let across = side * (uniforms.line_width * 0.5 + rim);
        let overhang = rim + select(0.0, uniforms.line_width * 0.5, ROUNDED);
        shift = -onward * overhang * steps / reach;
        offset = vec2f(-span.y, span.x) / reach * across;
        shape = vec4f(0.0, across, -onward * (reach * 0.5 + overhang), reach * 0.5);
    } else {
        let major = select(vec2f(0.0, sign(span.y)), vec2f(sign(span.x), 0.0), abs(span.x) >= abs(span.y));
        shift = diamond_shift(window, major);
        offset = abs(major.yx) * side * uniforms.line_width * 0.5;
        shape = vec4f(0.0, side * uniforms.line_width * 0.5, dot(span, abs(major.yx)) / steps, 0.0);
    }
    if !OUTLINE { shape.x = bitcast<f32>(primitive.z); }
    shape.x += select(0.0, steps, at_end) + shift;
    let depth_span = select((there.z / there.w - here.z / here.w) * onward, 0.0, ROUNDED);

    put_varyings(other, coloring_vertex(primitive, other, instance), outline.facing_away);
    let others = slots;
    put_varyings(vertex, coloring_vertex(primitive, vertex, instance), outline.facing_away);
    slots = mixed(slots, others, cut_here);
    // Fragments divide by w again, which makes these linear in the window.
    put(SLOT_SHAPE, shape * here.w);
    var position = moved(here, offset + span / steps * shift, outline.depth_offset + depth_span / steps * shift);
    // An end on the near or far plane must not be moved through it.
    if !DEPTH_CLAMP { position.z = clamp(position.z, -position.w, position.w); }
    return finish_corner(position, steps > 0.0 && cut_here + cut_there < 1.0 && !outline.culled);
}
