// Four units, each with an image of any kind. Those that a draw does not use are bound to stand-ins.

@group(1) @binding(0) var sampler0: sampler;
@group(1) @binding(1) var sampler1: sampler;
@group(1) @binding(2) var sampler2: sampler;
@group(1) @binding(3) var sampler3: sampler;
@group(1) @binding(4) var image0: texture_2d<f32>;
@group(1) @binding(5) var image1: texture_2d<f32>;
@group(1) @binding(6) var image2: texture_2d<f32>;
@group(1) @binding(7) var image3: texture_2d<f32>;
@group(1) @binding(8) var volume0: texture_3d<f32>;
@group(1) @binding(9) var volume1: texture_3d<f32>;
@group(1) @binding(10) var volume2: texture_3d<f32>;
@group(1) @binding(11) var volume3: texture_3d<f32>;
@group(1) @binding(12) var cube0: texture_cube<f32>;
@group(1) @binding(13) var cube1: texture_cube<f32>;
@group(1) @binding(14) var cube2: texture_cube<f32>;
@group(1) @binding(15) var cube3: texture_cube<f32>;

// WebGPU filters across a cube's edges and OpenGL 1.5 does not, so stay half a texel inside the face. With mipmaps,
// that would disturb the level of detail.
fn within_face(unit: i32, direction: vec3f) -> vec3f {
    let settings = uniforms.units[unit];
    let lengths = abs(direction);
    let major = max(lengths.x, max(lengths.y, lengths.z));
    let reach = major * select(1.0 - 1.0 / settings.size.x, 1.0, settings.last_level > 0.0 || has_bit(SEAMLESS_UNITS, unit));
    let axis = select(select(0, 1, lengths.y == major), 2, lengths.z == major);
    return select(clamp(direction, vec3f(-reach), vec3f(reach)), direction, vec3i(0, 1, 2) == vec3i(axis));
}

fn sample_any(
    unit: i32, at: vec3f, how: sampler, image: texture_2d<f32>, volume: texture_3d<f32>, cube: texture_cube<f32>,
) -> vec4f {
    let bias = select(0.0, uniforms.units[unit].lod_bias, has_bit(BIASED_UNITS, unit));
    if has_bit(VOLUME_UNITS, unit) { return textureSampleBias(volume, how, at, bias); }
    if has_bit(CUBE_UNITS, unit) { return textureSampleBias(cube, how, within_face(unit, at), bias); }
    return textureSampleBias(image, how, at.xy, bias);
}

fn sample_image(unit: i32, at: vec3f) -> vec4f {
    if unit == 0 { return sample_any(0, at, sampler0, image0, volume0, cube0); }
    if unit == 1 { return sample_any(1, at, sampler1, image1, volume1, cube1); }
    if unit == 2 { return sample_any(2, at, sampler2, image2, volume2, cube2); }
    return sample_any(3, at, sampler3, image3, volume3, cube3);
}

// For depth images, which are not volumes.
fn sample_level(unit: i32, at: vec3f, level: f32) -> vec4f {
    if unit == 0 { return sample_any_level(0, at, level, sampler0, image0, cube0); }
    if unit == 1 { return sample_any_level(1, at, level, sampler1, image1, cube1); }
    if unit == 2 { return sample_any_level(2, at, level, sampler2, image2, cube2); }
    return sample_any_level(3, at, level, sampler3, image3, cube3);
}

fn sample_any_level(
    unit: i32, at: vec3f, level: f32, how: sampler, image: texture_2d<f32>, cube: texture_cube<f32>,
) -> vec4f {
    if has_bit(CUBE_UNITS, unit) { return textureSampleLevel(cube, how, at, level); }
    return textureSampleLevel(image, how, at.xy, level);
}

// All are sampled first, since a combiner may name a later unit's texel.
fn apply_textures(fragment: ptr<function, Fragment>) {
    texels[0] = swizzled(0, look_up(0));
    if UNIT_COUNT > 1 { texels[1] = swizzled(1, look_up(1)); }
    if UNIT_COUNT > 2 { texels[2] = swizzled(2, look_up(2)); }
    if UNIT_COUNT > 3 { texels[3] = swizzled(3, look_up(3)); }
    var primary = (*fragment).color;
    apply_unit(fragment, &primary, 0);
    if UNIT_COUNT > 1 { apply_unit(fragment, &primary, 1); }
    if UNIT_COUNT > 2 { apply_unit(fragment, &primary, 2); }
    if UNIT_COUNT > 3 { apply_unit(fragment, &primary, 3); }
}
