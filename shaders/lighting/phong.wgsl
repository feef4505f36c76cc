// Phong's model: Lambert's cosine, and a highlight around the mirror direction.

fn reflect_light(material: Material, normal: vec3f, to_light: vec3f, to_eye: vec3f) -> Reflection {
    let facing = dot(normal, to_light);
    let mirrored = 2.0 * facing * normal - to_light;
    let highlight = power(min(dot(mirrored, to_eye), 1.0), material.shininess);
    return Reflection(material.diffuse.rgb * max(facing, 0.0), material.specular * select(0.0, highlight, facing > 0.0));
}
