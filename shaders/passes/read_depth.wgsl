// Copies a rectangle of depths to a buffer. The OpenGL backend can neither copy a depth texture nor load from one
// that is declared as such.

@group(0) @binding(0) var depths: Samples;
@group(0) @binding(1) var<uniform> rectangle: vec4u;
@group(0) @binding(2) var<storage, read_write> result: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) at: vec3u) {
    if at.x < rectangle.z { result[at.y * rectangle.z + at.x] = textureLoad(depths, rectangle.xy + at.xy, 0).x; }
}
