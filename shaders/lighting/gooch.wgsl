// Gooch, Gooch, Shirley and Cohen, 1998: shape is shown by hue, from cool to warm, so that no part is black.

// A blue and an amber, each with a share of the material's colour. White stays within 1, and black gets a hue.
fn cool_tone(material: Material) -> vec3f {
    let usual = vec3f(0.0, 0.03, 0.5) + 0.1 * material.diffuse.rgb;
    return select(usual, uniforms.style.cool.rgb, uniforms.style.cool.r >= 0.0);
}

fn warm_tone(material: Material) -> vec3f {
    let usual = vec3f(0.4, 0.25, 0.0) + 0.6 * material.diffuse.rgb;
    return select(usual, uniforms.style.warm, uniforms.style.warm.r >= 0.0);
}

// In a shadow, a surface looks as if the light were behind it.
fn add_diffuse(sum: ptr<function, LightSum>, arriving: vec3f, facing: f32, lit: vec4f, material: Material) {
    let warmth = 0.5 + 0.5 * mix(vec4f(-abs(facing)), vec4f(facing), lit);
    let weight = brightest(arriving);
    let tones = shades_of(cool_tone(material), 1.0 - warmth) + shades_of(warm_tone(material), warmth);
    (*sum).diffuse += filtered(tones, arriving, vec4f(weight));
    (*sum).tally += vec2f(weight, weight * weight);
}

// Every light reaches every side, so a plain sum would wash out. This is a mean in which each light counts by its
// brightness squared: fill lights take little of the main light's contrast.
fn total_diffuse(sum: LightSum, material: Material) -> Shades {
    return sum.diffuse * (min(sum.tally.x, 1.0) / max(sum.tally.y, 1e-30));
}
