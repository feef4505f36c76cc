// The accumulation buffer, in signed 16-bit numbers. OpenGL 1.5, section 4.2.4.

struct Operation {
    constant: vec4f,
    rectangle: vec4f,  // left, bottom, right, top
    sum_scale: f32,
    color_scale: f32,
}

@group(0) @binding(0) var<uniform> operation: Operation;
@group(0) @binding(1) var sums: texture_2d<i32>;
@group(0) @binding(2) var colors: texture_2d<f32>;

@fragment
fn fragment_main(@builtin(position) position: vec4f) -> @location(0) vec4i {
    let at = vec2u(position.xy);
    let before = textureLoad(sums, at, 0);
    let added = operation.color_scale * textureLoad(colors, at, 0) + operation.constant;
    let after = clamp(operation.sum_scale * vec4f(before) + 32767.0 * added, vec4f(-32767.0), vec4f(32767.0));
    let inside = all(position.xy > operation.rectangle.xy) && all(position.xy < operation.rectangle.zw);
    return select(before, vec4i(round(after)), inside);
}
