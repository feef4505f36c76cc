// The texture environment, always in the form of GL_COMBINE. OpenGL 1.5, section 3.8.13.
// A combiner is a function in 3 bits, then three arguments: a source in 3 bits and an operand in 2.

const ROLE_PRIMARY = 1;
const ROLE_MASK = 2;
const ROLE_DEPTH = 3;
const DOT3_RGBA = 7;

var<private> texels: array<vec4f, 4>;

fn combiner_argument(code: i32, unit: i32, previous: vec4f, primary: vec4f) -> vec4f {
    let source = code & 7;
    var value = previous;
    if source == 1 { value = primary; }
    if source == 2 { value = uniforms.units[unit].constant; }
    if source == 3 { value = texels[unit]; }
    if source > 3 { value = texels[source & 3]; }
    if has_bit(code, 4) { value = value.aaaa; }
    if has_bit(code, 3) { value = 1.0 - value; }
    return value;
}

fn combine(code: i32, unit: i32, previous: vec4f, primary: vec4f) -> vec4f {
    let a = combiner_argument(code >> 3u, unit, previous, primary);
    let b = combiner_argument(code >> 8u, unit, previous, primary);
    let function = code & 7;
    if function == 0 { return a; }
    if function == 1 { return a * b; }
    if function == 2 { return a + b; }
    if function == 3 { return a + b - 0.5; }
    if function == 4 { return mix(b, a, combiner_argument(code >> 13u, unit, previous, primary)); }
    if function == 5 { return a - b; }
    return vec4f(4.0 * dot(a.rgb - 0.5, b.rgb - 0.5));
}

fn apply_unit(fragment: ptr<function, Fragment>, primary: ptr<function, vec4f>, unit: i32) {
    let role = UNIT_ROLE[unit];
    if role == ROLE_PRIMARY {
        *primary = texels[unit];
        (*fragment).color = texels[unit];
    } else if role == ROLE_MASK {
        let is_picture = take(SLOT_TEXTURE + unit).z > 0.5;
        *primary = select(*primary, texels[unit], is_picture);
        (*fragment).color = *primary;
        (*fragment).kept &= is_picture | (texels[unit].a >= 0.5);
    } else if role == ROLE_DEPTH {
        (*fragment).depth = unpack_depth(texels[unit]);
    } else {
        var color = combine(UNIT_RGB[unit], unit, (*fragment).color, *primary);
        if (UNIT_RGB[unit] & 7) != DOT3_RGBA { color.a = combine(UNIT_ALPHA[unit], unit, (*fragment).color, *primary).a; }
        if has_bit(SCALED_UNITS, unit) { color *= uniforms.units[unit].scale.xxxy; }
        (*fragment).color = saturate(color);
    }
}
