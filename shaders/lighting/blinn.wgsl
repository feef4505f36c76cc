// OpenGL's highlight, by Blinn: around the half-way vector.
fn highlight(material: Material, normal: vec3f, to_light: vec3f, to_eye: vec3f) -> Shades {
    // A normal that is too long must not overflow, since 0 times infinity is NaN.
    let height = min(power(dot(normal, unit_vector(to_light + to_eye)), material.shininess), 1e30);
    return shades_of(material.specular, vec4f(height));
}
