// Cel shading: Lambert's cosine rounded up to a band, and Blinn's highlight cut off at half its height.

// A flat face that lies exactly between two bands would be speckled by rounding errors.
const BAND_MARGIN = 1e-4;

fn reflect_light(material: Material, normal: vec3f, to_light: vec3f, to_eye: vec3f) -> Reflection {
    let bands = max(uniforms.style.bands, 1.0);
    let level = ceil(saturate(dot(normal, to_light) - BAND_MARGIN) * bands) / bands;
    let highlight = power(dot(normal, unit_vector(to_light + to_eye)), material.shininess);
    return Reflection(material.diffuse.rgb * level, material.specular * f32(level > 0.0 && highlight > 0.5));
}
