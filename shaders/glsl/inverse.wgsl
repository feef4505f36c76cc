// GLSL's inverse(), which WGSL lacks.

fn glsl_inverse2(m: mat2x2f) -> mat2x2f {
    return mat2x2f(m[1].y, -m[0].y, -m[1].x, m[0].x) * (1.0 / determinant(m));
}

fn glsl_inverse3(m: mat3x3f) -> mat3x3f {
    let rows = mat3x3f(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
    return transpose(rows) * (1.0 / dot(m[0], rows[0]));
}

// The rows of the adjugate, from cross products of the columns' upper parts.
fn glsl_inverse4(m: mat4x4f) -> mat4x4f {
    let left = cross(m[0].xyz, m[1].xyz);
    let right = cross(m[2].xyz, m[3].xyz);
    let left_mix = m[0].xyz * m[1].w - m[1].xyz * m[0].w;
    let right_mix = m[2].xyz * m[3].w - m[3].xyz * m[2].w;
    let rows = mat4x4f(
        vec4f(cross(m[1].xyz, right_mix) + right * m[1].w, -dot(m[1].xyz, right)),
        vec4f(cross(right_mix, m[0].xyz) - right * m[0].w, dot(m[0].xyz, right)),
        vec4f(cross(m[3].xyz, left_mix) + left * m[3].w, -dot(m[3].xyz, left)),
        vec4f(cross(left_mix, m[2].xyz) - left * m[2].w, dot(m[2].xyz, left)),
    );
    return transpose(rows) * (1.0 / dot(m[0], rows[0]));
}
