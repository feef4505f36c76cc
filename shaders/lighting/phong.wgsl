// Phong's highlight: around the mirror direction.
fn highlight(material: Material, normal: vec3f, to_light: vec3f, to_eye: vec3f) -> Shades {
    return shades_of(material.specular, vec4f(power(dot(reflect(-to_light, normal), to_eye), material.shininess)));
}
