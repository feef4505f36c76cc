// Lambert's cosine law: the diffuse term of OpenGL, Phong and Cook-Torrance.

fn add_diffuse(sum: ptr<function, LightSum>, arriving: vec3f, facing: f32, lit: vec4f, material: Material) {
    (*sum).diffuse += shades_of(arriving, max(facing, 0.0) * lit);
}

fn total_diffuse(sum: LightSum, material: Material) -> Shades {
    return filtered(sum.diffuse, material.diffuse.rgb, vec4f(1.0));
}
