// OpenGL's model: Lambert's cosine, and Blinn's highlight around the half-way vector.
fn reflect_light(material: Material, normal: vec3f, to_light: vec3f, to_eye: vec3f) -> Reflection {
    let facing = dot(normal, to_light);
    let highlight = power(dot(normal, unit_vector(to_light + to_eye)), material.shininess);
    return Reflection(material.diffuse.rgb * max(facing, 0.0), material.specular * select(0.0, highlight, facing > 0.0));
}
