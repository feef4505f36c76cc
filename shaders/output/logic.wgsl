// The source of a logic operation, as whole bytes or as four bits, one for each attachment. See gpu/logic_ops.py.

struct LogicSource {
    kept: u32,
    flipped: u32,
    shift: u32,
    mask: u32,  // 255 for bytes, 1 for bits
}

@group(3) @binding(0) var<uniform> logic: LogicSource;

fn colors_of(color: vec4f, pixel: vec2u) -> mat4x4f {
    let bytes = (vec4u(round(saturate(color) * 255.0)) & vec4u(logic.kept)) ^ vec4u(logic.flipped);
    let bits = bytes >> vec4u(logic.shift);
    let mask = vec4u(logic.mask);
    return mat4x4f(
        vec4f(bits & mask) / f32(logic.mask), vec4f((bits >> vec4u(1u)) & mask),
        vec4f((bits >> vec4u(2u)) & mask), vec4f((bits >> vec4u(3u)) & mask),
    );
}
