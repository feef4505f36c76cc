// OpenGL 1.5, section 3.4. Corners 0 and 1 are at the start, 2 and 3 at the end.

// The end of a segment, drawn in to the near plane if it lies behind it.
fn visible_end(end: vec4f, other: vec4f) -> vec4f {
    let height = end.z + end.w;
    if height >= 0.0 { return end; }
    return mix(end, other, height / (height - other.z - other.w));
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
fn vertex_main(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Varyings {
    let primitive = primitives[index / 4u];
    let at_end = (index & 2u) != 0u;
    let side = f32(index & 1u) * 2.0 - 1.0;
    let vertex = fetch_vertex(select(primitive.x, primitive.y, at_end), instance);
    let other = fetch_clip_position(select(primitive.y, primitive.x, at_end), instance);
    let outline = outline_of(primitive, instance);

    let here = visible_end(vertex.clip_position, other);
    let there = visible_end(other, vertex.clip_position);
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
    }
    if !OUTLINE { shape.x = bitcast<f32>(primitive.z); }
    shape.x += select(0.0, steps, at_end) + shift;
    let depth_span = select((there.z / there.w - here.z / here.w) * onward, 0.0, ROUNDED);

    put_varyings(vertex, coloring_vertex(primitive, vertex, instance), outline.facing_away);
    // Fragments divide by w again, which makes these linear in the window.
    put(SLOT_SHAPE, shape * vertex.clip_position.w);
    let position = moved(
        vertex.clip_position, offset + span / steps * shift, outline.depth_offset + depth_span / steps * shift,
    );
    return finish_vertex(select(NOWHERE, position, steps > 0.0 && !outline.culled));
}
