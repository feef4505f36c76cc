// Cook and Torrance's microfacet highlight, with the D, G and F terms that glTF uses. `alpha2` is roughness^4.

// Smoother than roughness 0.03, the highlight of a light with no size falls between pixels.
const LEAST_ALPHA2 = 8.1e-7;

// The default has the same width of highlight as Blinn's model (Walter and others, 2007).
fn alpha_squared(material: Material) -> f32 {
    let alpha = uniforms.style.roughness * uniforms.style.roughness;
    let alpha2 = select(2.0 / (max(material.shininess, 0.0) + 2.0), alpha * alpha, uniforms.style.roughness >= 0.0);
    return clamp(alpha2, LEAST_ALPHA2, 1.0);
}

// Seen head on, a highlight peaks at F0 / (4 alpha2). The specular colour itself as F0 would burn out glossy
// materials, so the default holds the peak to twice that colour.
fn head_on_reflectance(material: Material, alpha2: f32) -> vec3f {
    // Not an `if`: lavapipe remakes a vertex shader, and leaks the old one, whenever a uniform that it branches on is rebound.
    return select(material.specular * clamp(8.0 * alpha2, 0.04, 1.0), uniforms.style.f0, uniforms.style.f0.r >= 0.0);
}

// D, by Trowbridge and Reitz (GGX). It is multiplied by pi, as OpenGL's diffuse term is.
// The cross product keeps the digits that 1 - cosine^2 would lose.
fn distribution(normal: vec3f, half_way: vec3f, alpha2: f32) -> f32 {
    let sine = cross(normal, half_way);
    let cosine = dot(normal, half_way);
    let spread = dot(sine, sine) + alpha2 * cosine * cosine;
    return select(0.0, alpha2 / max(spread * spread, 1e-30), spread > 0.0);  // a light straight behind has no half way
}

// G / (4 n.l n.v), by Smith with correlated heights (Heitz, 2014). In this form it is finite at grazing angles.
fn visibility(to_light: f32, to_eye: f32, alpha2: f32) -> f32 {
    let masking = to_light * sqrt(mix(to_eye * to_eye, 1.0, alpha2));
    let shadowing = to_eye * sqrt(mix(to_light * to_light, 1.0, alpha2));
    return 0.5 / max(masking + shadowing, 1e-30);
}

// F, by Schlick. No real surface has an F0 under 0.02, so less than that means matt, at grazing angles too.
fn fresnel(f0: vec3f, cosine: f32) -> vec3f {
    let grazing = saturate(50.0 * max(f0.r, max(f0.g, f0.b)));
    let away = 1.0 - cosine;
    return mix(f0, vec3f(grazing), away * away * away * away * away);
}

fn highlight(material: Material, normal: vec3f, to_light: vec3f, to_eye: vec3f) -> Shades {
    let facing = max(dot(normal, to_light), 0.0);
    let half_way = unit_vector(to_light + to_eye);
    let alpha2 = alpha_squared(material);
    let facets = distribution(normal, half_way, alpha2) * visibility(facing, abs(dot(normal, to_eye)), alpha2);
    let reflectance = fresnel(head_on_reflectance(material, alpha2), saturate(dot(half_way, to_eye)));
    return shades_of(reflectance, vec4f(facets * facing));
}
