// Reads each sample of one pixel: its colour, then its depth, its stencil value, and whether a probe marked it.

@group(0) @binding(0) var colors: Samples;
@group(0) @binding(1) var depths: Samples;
@group(0) @binding(2) var stencil_values: Samples;
@group(0) @binding(3) var marks: Samples;
@group(0) @binding(4) var<uniform> pixel: vec4u;  // x, y, and the number of this plane's first sample
@group(0) @binding(5) var<storage, read_write> result: array<vec4f>;

@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let sample = i32(id.x);
    let at = 2u * (pixel.z + id.x);
    result[at] = textureLoad(colors, pixel.xy, sample);
    result[at + 1u] = vec4f(
        as_stored(textureLoad(depths, pixel.xy, sample).x),
        round(textureLoad(stencil_values, pixel.xy, sample).x * 255.0),
        textureLoad(marks, pixel.xy, sample).x,
        0.0,
    );
}
