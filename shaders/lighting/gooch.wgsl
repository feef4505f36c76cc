// Gooch, Gooch, Shirley and Cohen, 1998: shape is shown by hue, from cool to warm, so that no part is black.

// A blue and an amber, each with a share of the material's colour. White stays within 1, and black gets a hue.
fn cool_tone(material: Material) -> vec3f {
    if uniforms.style.cool.r >= 0.0 { return uniforms.style.cool.rgb; }
    return vec3f(0.0, 0.03, 0.35) + 0.2 * material.diffuse.rgb;
}

fn warm_tone(material: Material) -> vec3f {
    if uniforms.style.warm.r >= 0.0 { return uniforms.style.warm; }
    return vec3f(0.35, 0.27, 0.0) + 0.65 * material.diffuse.rgb;
}

fn reflect_light(material: Material, normal: vec3f, to_light: vec3f, to_eye: vec3f) -> Reflection {
    let facing = dot(normal, to_light);
    let tone = mix(cool_tone(material), warm_tone(material), saturate(0.5 + 0.5 * facing));
    let highlight = power(min(dot(normal, unit_vector(to_light + to_eye)), 1.0), material.shininess);
    return Reflection(tone, material.specular * select(0.0, highlight, facing > 0.0));
}
