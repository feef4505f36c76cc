// Lambert's cosine law: the diffuse term of OpenGL, Phong and Cook-Torrance.

fn add_diffuse(sum: ptr<function, LightSum>, arriving: vec3f, facing: f32, lit: f32, material: Material) {
    (*sum).diffuse += arriving * (max(facing, 0.0) * lit);
}

fn total_diffuse(sum: LightSum, material: Material) -> vec3f {
    return sum.diffuse * material.diffuse.rgb;
}
