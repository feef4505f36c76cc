// What every drawing shader shares. gpu/program.py picks the other files and writes the constants in capitals.
// gpu/uniforms.py packs these structures.

struct Material {
    ambient: vec4f,
    diffuse: vec4f,
    specular: vec3f,
    shininess: f32,
    emission: vec4f,
}

// See geometry/records.py.
struct Record {
    modelview: mat4x4f,
    normal_matrix: mat3x4f,  // the fourth row is the normal of vertices that have none
    front: Material,
    back: Material,
    color: vec4f,
}

struct Light {
    eye_position: vec4f,  // w is 0 or 1; a direction has length 1
    ambient: vec4f,
    diffuse: vec4f,
    specular: vec4f,
    spot_direction: vec3f,
    spot_cosine: f32,
    attenuation: vec3f,
    spot_exponent: f32,
    eye_to_shadow_map: mat4x4f,
    shadow_tile: vec4f,
    shadow_bias: vec4f,
}

// A negative first component asks for the default from the material.
struct Style {
    f0: vec3f,
    roughness: f32,
    warm: vec3f,
    bands: f32,
    cool: vec4f,
}

struct TextureUnit {
    matrix: mat4x4f,
    planes: mat4x4f,
    coordinate: vec4f,
    constant: vec4f,
    border: vec4f,
    size: vec3f,
    last_level: f32,
    scale: vec2f,  // of RGB and of alpha
    lod_bias: f32,
    unused: f32,
    lod_range: vec4f,  // the least and the greatest
}

struct Uniforms {
    projection: mat4x4f,
    viewport_share: vec2f,  // of the one that is set, which has a margin for wide points and lines
    viewport_size: vec2f,

    depth_direction: f32,  // -1 for a reversed depth range, which a WebGPU viewport cannot have
    depth_span: f32,
    offset_factor: f32,
    offset_units: f32,

    line_width: f32,
    line_stipple_factor: f32,
    line_stipple_pattern: f32,
    jitter_scale: f32,

    point_size: f32,
    point_min_size: f32,
    point_max_size: f32,
    point_fade_threshold: f32,
    point_attenuation: vec3f,
    alpha_reference: f32,

    secondary_color: vec4f,
    source_scale: vec4f,  // a constant blend factor that the blender has no room for

    fog_color: vec4f,
    fog_density: f32,
    fog_end: f32,
    fog_scale: f32,
    fog_coordinate: f32,

    scissor: vec4f,
    clip_planes: array<vec4f, 8>,
    polygon_stipple: array<vec4u, 8>,
    units: array<TextureUnit, 4>,

    scene_ambient: vec4f,
    style: Style,
    lights: array<Light, 32>,
}

// One sample of every pixel.
struct Plane {
    jitter: vec2f,
    depth_step: f32,
    least_jitter_scale: f32,  // 1 where a shift is what turns multisampling off
}

@group(0) @binding(0) var<uniform> uniforms: Uniforms;
@group(0) @binding(1) var<uniform> plane: Plane;
@group(0) @binding(2) var<uniform> near_records: array<Record, WINDOW>;

// What passes from vertices to fragments. The SLOT_ constants say what is where; -1 is nowhere.
var<private> slots: Slots;

// For a scene's pixel that is shaded once for four samples: see output/centroid.wgsl.
const SAMPLES_X = vec4f(-0.125, 0.375, -0.375, 0.125);
const SAMPLES_Y = vec4f(-0.375, -0.125, 0.125, 0.375);
var<private> sample_shares = vec4f(0.25);  // equal for those that the fragment covers, and 0 for the others
var<private> sample_steps: mat2x4f;  // how many of dpdx and of dpdy lead from the centroid to each
var<private> texel_offset: vec2f;  // from the pixel's centre to where textures are looked up
var<private> central_reciprocal_w: f32;

fn mean_of_samples(values: vec4f) -> f32 {
    return select(values.x, dot(values, sample_shares), AT_CENTROID);
}

// Direct3D's compiler refuses a negative index even where it cannot be reached.
fn put(slot: i32, value: vec4f) {
    if slot >= 0 { slots[max(slot, 0)] = value; }
}

fn take(slot: i32) -> vec4f {
    if slot >= 0 { return slots[max(slot, 0)]; }
    return vec4f();
}

fn has_bit(mask: i32, bit: i32) -> bool {
    return ((mask >> u32(bit)) & 1) != 0;
}

// A zero vector stays zero, where normalize() gives NaN.
fn unit_vector(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-36));
}

// The function's number is the truth table of OpenGL's enum: 1 less, 2 equal, 4 greater.
fn passes(function: i32, value: f32, reference: f32) -> bool {
    return (has_bit(function, 0) && value < reference)
        || (has_bit(function, 1) && value == reference)
        || (has_bit(function, 2) && value > reference);
}
