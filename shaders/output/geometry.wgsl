// The nearest surface's depth in scene units, with its label or its normal. See gpu/passes/geometry_buffers.py.

struct Measured {
    @location(0) words: vec4u,
    @builtin(frag_depth) order: f32,
}

const LABEL_LEVELS = 1023.0;  // in each of red, green and blue
const MOST_SNAP = 1.0 / 64.0;  // in pixels
const OFFSET_UNIT = 1e-6;  // of the depth

// Sorts as the depth does, from 0 to 1, and keeps all but two of its bits however near or far it is.
fn depth_order(depth: f32) -> f32 {
    let bits = bitcast<u32>(depth);
    return bitcast<f32>(clamp(select(bits | 0x80000000u, ~bits, bits >= 0x80000000u) >> 2u, 0x00800000u, 0x3f7fffffu));
}

// A vertex normal belongs on the side of the face that is seen. Near an outline it may still point a little away.
fn turned_to_eye(normal: vec3f, face_normal: vec3f, to_eye: vec3f) -> vec3f {
    let seen = select(to_eye, face_normal, dot(face_normal, face_normal) > 0.5);
    var turned = select(-normal, normal, dot(normal, seen) > 0.0);
    turned = select(seen, turned, dot(turned, turned) > 0.5);
    return unit_vector(turned + max(1e-4 - dot(turned, to_eye), 0.0) * to_eye);
}

// As unit_vector, for lengths whose squares are out of range.
fn direction_of(vector: vec3f) -> vec3f {
    return unit_vector(vector / max(brightest(abs(vector)), 1e-37));
}

// The pixels spanned by a difference of eye positions that are divided by w.
fn in_window(step: vec4f) -> vec2f {
    return (uniforms.projection * step).xy * 0.5 * uniforms.viewport_size;
}

@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool) -> Measured {
    let fragment = shade(varyings, front_facing);
    let eye_position = take(SLOT_EYE).xyz;
    var depth = -eye_position.z;
    var slope = 0.0;
    var face_normal = vec3f();
    if IS_FACE {
        // Corners are snapped to a grid, so this point of the face is a little off the pixel's centre.
        // Divided by w it is linear in the window, and can be moved there.
        let clip = uniforms.projection * vec4f(eye_position, 1.0);
        let divided = vec4f(eye_position, 1.0) / clip.w;
        let across = dpdx(divided);
        let along = dpdy(divided);
        let off_centre = varyings.position.xy - (clip.xy / clip.w * 0.5 + 0.5) * uniforms.viewport_size;
        let snap = clamp(off_centre, vec2f(-MOST_SNAP), vec2f(MOST_SNAP));
        let centred = divided + across * snap.x + along * snap.y;
        let right = (across.xyz - eye_position * across.w) * clip.w;
        let up = (along.xyz - eye_position * along.w) * clip.w;
        face_normal = unit_vector(cross(direction_of(right), direction_of(up)));
        // On a sliver that is seen edge on, the snap may be all the width there is, and the plane leads far astray.
        if determinant(mat2x2f(in_window(across), in_window(along))) > 0.5 && centred.w > 0.5 * divided.w {
            depth = -centred.z / centred.w;
            slope = max(abs(right.z), abs(up.z));
        }
    }
    var words: vec4u;
    if NORMALS {
        let to_eye = select(direction_of(-eye_position), vec3f(0.0, 0.0, 1.0), uniforms.projection[2].w == 0.0);
        let normal = turned_to_eye(unit_vector(take(SLOT_NORMAL).xyz), face_normal, to_eye);
        words = vec4u(bitcast<vec3u>(normal), 0u);
    } else {
        let levels = vec3u(round(fragment.color.rgb * LABEL_LEVELS));
        words = vec4u(bitcast<u32>(depth), levels.r | (levels.g << 10u) | (levels.b << 20u), 0u, 0u);
    }
    discard_unless(fragment.kept);
    let offset = uniforms.offset_factor * slope + uniforms.offset_units * OFFSET_UNIT * abs(depth);
    return Measured(words, depth_order(depth + offset));
}
