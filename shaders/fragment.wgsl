// A fragment's way from its varyings to its colour, in the order of OpenGL 1.5, sections 3.8 to 4.1.4.
// color_fragment() is in coloring.wgsl or user/fragment.wgsl. A file in output/ calls shade() and decides what becomes
// of the result.

struct Colors {
    primary: vec4f,
    secondary: vec3f,
}

struct Fragment {
    color: vec4f,
    depth: f32,
    kept: bool,
}

fn inside_clip_plane(index: i32) -> bool {
    if index >= CLIP_PLANE_COUNT { return true; }
    var distance = dot(uniforms.clip_planes[index], take(SLOT_EYE));
    if SLOT_CLIP_DISTANCE >= 0 { distance = take(SLOT_CLIP_DISTANCE + index / 4)[index & 3]; }
    // As with any edge, a centre that lies exactly on the cut belongs to the side on its right, or else above it.
    return distance + dpdx(distance) / 512.0 + dpdy(distance) / 4096.0 >= 0.0;
}

fn inside_clip_planes() -> bool {
    return inside_clip_plane(0) & inside_clip_plane(1) & inside_clip_plane(2) & inside_clip_plane(3)
        & inside_clip_plane(4) & inside_clip_plane(5) & inside_clip_plane(6) & inside_clip_plane(7);
}

fn in_polygon_stipple(pixel: vec2u) -> bool {
    let row = pixel.y & 31u;
    return ((uniforms.polygon_stipple[row / 4u][row & 3u] << (pixel.x & 31u)) >> 31u) != 0u;
}

// The pattern steps at whole counts, and the diamond-exit rule holds at each step as it does at a line's ends.
// `shape` has the count, the offset from the line along the minor axis, and the slope.
fn in_line_stipple(shape: vec4f) -> bool {
    var count = shape.x + 1e-3;
    if !(SMOOTH || RECTANGULAR || ROUNDED) {
        let ahead = ceil(count) - count;
        let aside = shape.z * ahead - shape.y;
        count += select(0.0, 0.5, ahead + abs(aside - round(aside)) < 0.498);
    }
    let bit = i32(max(count, 0.0) / uniforms.line_stipple_factor) & 15;
    return has_bit(i32(uniforms.line_stipple_pattern), bit);
}

// How much of the pixel a smooth point or line covers. See SLOT_SHAPE in points.wgsl and lines.wgsl.
fn coverage(shape: vec4f) -> f32 {
    if POINTS { return saturate(shape.z + 0.5 - length(shape.xy)); }
    let across = saturate(uniforms.line_width * 0.5 + 0.5 - abs(shape.y));
    // A segment that is shorter than a pixel covers no more of one than its length. It fades as in Mesa.
    let shortness = saturate(2.0 * shape.w / (shape.w + 0.5));
    return across * saturate(shape.w + 0.5 - abs(shape.z)) * select(1.0, shortness, BLENDED);
}

// wgpu's Direct3D 12 backend gives a fragment w, where WebGPU says 1/w.
fn reciprocal_w(position: vec4f) -> f32 {
    return select(1.0 / position.w, position.w, W_IS_INVERTED);
}

// For a driver whose fragments come without their polygon offset. Its unit is half of Mesa's.
fn polygon_offset(depth: f32) -> f32 {
    let slope = max(abs(dpdx(depth)), abs(dpdy(depth)));
    return uniforms.offset_factor * slope + uniforms.offset_units * plane.depth_step * 0.5;
}

fn shade(varyings: Varyings, front_facing: bool) -> Fragment {
    slots = unpack(varyings);
    var position = varyings.position;
    if LACKS_OFFSET { position.z += polygon_offset(position.z); }
    if DEPTH_CLAMP { position.z += (saturate(take(SLOT_DEPTH).x * reciprocal_w(position)) - 0.5) * uniforms.depth_span; }
    let fragment = color_fragment(position, front_facing);
    var rgb = fragment.color.rgb;
    var alpha = fragment.color.a;

    let shape = take(SLOT_SHAPE) * reciprocal_w(varyings.position);
    var kept = fragment.kept;
    if SMOOTH {
        alpha *= coverage(shape);
        // Without blending, a faint rim would be drawn at full strength.
        kept &= coverage(shape) > select(0.4, 0.0, BLENDED);
    }
    if POINTS_FADE { alpha *= shape.w; }
    if ROUNDED { kept &= length(vec2f(shape.y, max(abs(shape.z) - shape.w, 0.0))) <= uniforms.line_width * 0.5; }
    if APPLIES_SCISSOR { kept &= all(varyings.position.xy >= uniforms.scissor.xy); }
    if CLIP_PLANE_COUNT > 0 { kept &= inside_clip_planes(); }
    if POLYGON_STIPPLE { kept &= in_polygon_stipple(vec2u(varyings.position.xy)); }
    if LINE_STIPPLE { kept &= in_line_stipple(shape); }
    // The alpha test sees the eight bits that would be stored.
    if ALPHA_TEST >= 0 { kept &= passes(ALPHA_TEST, round(saturate(alpha) * 255.0), uniforms.alpha_reference); }
    if SCALE_SOURCE { rgb *= uniforms.source_scale.rgb; }
    return Fragment(vec4f(rgb, alpha), fragment.depth, kept);
}
