// Cel shading: Lambert's cosine rounded up to a band, and Blinn's highlight cut off at half its height.

// A flat face that lies exactly between two bands would be speckled by rounding errors.
const BAND_MARGIN = 1e-4;

fn highlight(material: Material, normal: vec3f, to_light: vec3f, to_eye: vec3f) -> Shades {
    let height = power(dot(normal, unit_vector(to_light + to_eye)), material.shininess);
    return shades_of(material.specular, vec4f(at_samples(height) > vec4f(0.5)));
}

// Added up, the bands of several lights would cross in a plaid. So in each channel the brightest band wins.
fn add_diffuse(sum: ptr<function, LightSum>, arriving: vec3f, facing: f32, lit: vec4f, material: Material) {
    let bands = max(uniforms.style.bands, 1.0);
    let own = shades_of(arriving, ceil(saturate(at_samples(facing) - BAND_MARGIN) * bands) / bands * lit);
    let best = (*sum).diffuse;
    let weight = brightest(arriving);
    (*sum).diffuse = Shades(max(best[0], own[0]), max(best[1], own[1]), max(best[2], own[2]), max(best[3], own[3]));
    (*sum).tally = vec2f(max((*sum).tally.x, weight), (*sum).tally.y + weight * weight);
}

// The lights that lost still count: the strongest is raised to the root of the sum of all their squares.
fn total_diffuse(sum: LightSum, material: Material) -> Shades {
    return filtered(sum.diffuse, material.diffuse.rgb, vec4f(sqrt(sum.tally.y) / max(sum.tally.x, 1e-30)));
}
