// The nearest surface's depth in scene units, with its label or its normal. See gpu/passes/geometry_buffers.py.

struct Measured {
    @location(0) words: vec4u,
    @builtin(frag_depth) order: f32,
}

const LABEL_LEVELS = 1023.0;  // in each of red, green and blue
// In pixels. Snapping a corner that lies behind the eye can move the part in view by many steps of the grid.
const MOST_SNAP = 4.0 / f32(SUBPIXEL_STEPS) + 4.0 * f32(SUBPIXEL_STEPS < 256);
const OFFSET_UNIT = 1e-6;  // of the depth

// Sorts as the depth does, from 0 to 1, and keeps all but two of its bits however near or far it is.
fn depth_order(depth: f32) -> f32 {
    let bits = bitcast<u32>(depth);
    return bitcast<f32>(clamp(select(bits | 0x80000000u, ~bits, bits >= 0x80000000u) >> 2u, 0x00800000u, 0x3f7fffffu));
}

// A vertex normal belongs on the side of the face that is seen. Near an outline it may still point a little away.
fn turned_to_eye(normal: vec3f, side: vec3f, to_eye: vec3f) -> vec3f {
    let seen = select(to_eye, side, dot(side, side) > 0.5);
    var turned = select(-normal, normal, dot(normal, seen) > 0.0);
    turned = select(seen, turned, dot(turned, turned) > 0.5);
    return unit_vector(turned + max(1e-4 - dot(turned, to_eye), 0.0) * to_eye);
}

// As unit_vector, for lengths whose squares are out of range.
fn direction_of(vector: vec3f) -> vec3f {
    return unit_vector(vector / max(brightest(abs(vector)), 1e-37));
}

// The depth at the pixel's centre, and its largest change from one pixel to the next. Corners are snapped to a grid,
// so the interpolated point is a little off the centre. What is divided by w is linear, and can be moved there.
fn centred_depth(eye_position: vec3f, centre: vec2f) -> vec2f {
    let clip = uniforms.projection * vec4f(eye_position, 1.0);
    let divided = vec4f((clip.xy + clip.w) * 0.5 * uniforms.viewport_size, -eye_position.z, 1.0) * (1.0 / clip.w);
    let across = dpdx(divided);
    let along = dpdy(divided);
    let snap = clamp(centre - divided.xy, vec2f(-MOST_SNAP), vec2f(MOST_SNAP));
    let centred = divided.zw + across.zw * snap.x + along.zw * snap.y;
    let slopes = abs(vec2f(across.z, along.z) + eye_position.z * vec2f(across.w, along.w)) * clip.w;
    // On a sliver that is seen edge on, the snap may be all the width there is, and the plane leads far astray.
    let is_sound = (determinant(mat2x2f(across.xy, along.xy)) > 0.5) & (centred.y > 0.5 * divided.w);
    return select(vec2f(-eye_position.z, 0.0), vec2f(centred.x / centred.y, max(slopes.x, slopes.y)), is_sound);
}

// On the side that is seen. Differences of divided positions stay sound next to a horizon.
fn face_normal(eye_position: vec3f) -> vec3f {
    let divided = vec4f(eye_position, 1.0) / (uniforms.projection * vec4f(eye_position, 1.0)).w;
    let across = dpdx(divided);
    let along = dpdy(divided);
    let right = direction_of(across.xyz - eye_position * across.w);
    return unit_vector(cross(right, direction_of(along.xyz - eye_position * along.w)));
}

@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool) -> Measured {
    let fragment = shade(varyings, front_facing);
    let eye_position = take(SLOT_EYE).xyz;
    var depth = vec2f(-eye_position.z, 0.0);  // and its slope
    if IS_FACE { depth = centred_depth(eye_position, varyings.position.xy); }
    var words: vec4u;
    if NORMALS {
        let to_eye = select(direction_of(-eye_position), vec3f(0.0, 0.0, 1.0), uniforms.projection[2].w == 0.0);
        var seen = to_eye;
        if IS_FACE { seen = face_normal(eye_position); }
        let normal = turned_to_eye(unit_vector(take(SLOT_NORMAL).xyz), seen, to_eye);
        words = vec4u(bitcast<vec3u>(normal), 0u);
    } else {
        let levels = vec3u(round(fragment.color.rgb * LABEL_LEVELS));
        words = vec4u(bitcast<u32>(depth.x), levels.r | (levels.g << 10u) | (levels.b << 20u), 0u, 0u);
    }
    discard_unless(fragment.kept);
    let offset = uniforms.offset_factor * depth.y + uniforms.offset_units * OFFSET_UNIT * abs(depth.x);
    return Measured(words, depth_order(depth.x + offset));
}
