// The usual case, a single 2D texture, which compiles much faster than any_images.wgsl.

@group(1) @binding(0) var sampler0: sampler;
@group(1) @binding(4) var image0: texture_2d<f32>;

fn sample_image(unit: i32, at: vec3f) -> vec4f {
    if BIASED_UNITS != 0 { return textureSampleBias(image0, sampler0, at.xy, uniforms.units[0].lod_bias); }
    return textureSample(image0, sampler0, at.xy);
}

fn sample_level(unit: i32, at: vec3f, level: f32) -> vec4f {
    return textureSampleLevel(image0, sampler0, at.xy, level);
}

fn apply_textures(fragment: ptr<function, Fragment>) {
    texels[0] = swizzled(0, look_up(0));
    var primary = (*fragment).color;
    apply_unit(fragment, &primary, 0);
}
