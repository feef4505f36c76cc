// Cel shading: Lambert's cosine rounded up to a band, and Blinn's highlight cut off at half its height.

// A flat face that lies exactly between two bands would be speckled by rounding errors.
const BAND_MARGIN = 1e-4;

fn highlight(material: Material, normal: vec3f, to_light: vec3f, to_eye: vec3f) -> vec3f {
    return material.specular * f32(power(dot(normal, unit_vector(to_light + to_eye)), material.shininess) > 0.5);
}

// Added up, the bands of several lights would cross in a plaid. So in each channel the brightest band wins.
fn add_diffuse(sum: ptr<function, LightSum>, arriving: vec3f, facing: f32, lit: f32, material: Material) {
    let bands = max(uniforms.style.bands, 1.0);
    let level = ceil(saturate(facing - BAND_MARGIN) * bands) / bands;
    let weight = brightest(arriving);
    (*sum).diffuse = max((*sum).diffuse, arriving * (level * lit));
    (*sum).tally = vec2f(max((*sum).tally.x, weight), (*sum).tally.y + weight * weight);
}

// The lights that lost still count: the strongest is raised to the root of the sum of all their squares.
fn total_diffuse(sum: LightSum, material: Material) -> vec3f {
    return sum.diffuse * material.diffuse.rgb * (sqrt(sum.tally.y) / max(sum.tally.x, 1e-30));
}
