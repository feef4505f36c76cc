// The lighting equation of OpenGL 1.5, section 2.14.1. A model's files supply highlight(), add_diffuse() and
// total_diffuse().

// A colour for each sample, as `at_samples` gives them. Where they cannot differ, compilers work out only one.
alias Shades = mat4x3f;

struct LightSum {
    ambient: vec3f,
    diffuse: Shades,
    specular: Shades,
    tally: vec2f,  // for a model that does not simply add its lights
}

struct Surface {
    material: Material,
    eye_position: vec3f,
    normal: vec3f,
    to_eye: vec3f,
}

// What the equation last worked with, for a pixel's history. Only probe/ reads these, so drawing drops them.
var<private> noted_surface: Surface;
var<private> noted_ray: vec4f;  // towards the light, and n.l
var<private> noted_factors: vec3f;  // attenuation, spot factor, and the share that no shadow stops

// pow() is undefined at 0, and OpenGL wants 0^0 = 1.
fn power(base: f32, exponent: f32) -> f32 {
    return select(pow(max(base, 1e-30), exponent), f32(exponent == 0.0), base <= 0.0);
}

fn shades_of(color: vec3f, scales: vec4f) -> Shades {
    return Shades(color * scales.x, color * scales.y, color * scales.z, color * scales.w);
}

fn filtered(shades: Shades, color: vec3f, scales: vec4f) -> Shades {
    let by = shades_of(color, scales);
    return Shades(shades[0] * by[0], shades[1] * by[1], shades[2] * by[2], shades[3] * by[3]);
}

// Each sample is clamped by itself, or the rim of a light that is too bright would be too bright as well.
fn clamped_mean(shades: Shades) -> vec3f {
    if !AT_CENTROID { return saturate(shades[0]); }
    return Shades(saturate(shades[0]), saturate(shades[1]), saturate(shades[2]), saturate(shades[3])) * sample_shares;
}

fn brightest(color: vec3f) -> f32 {
    return max(color.r, max(color.g, color.b));
}

// Section 2.14.3: the vertex colour stands in for some of the material's terms.
fn tinted(material: Material, color: vec4f, facing_away: bool) -> Material {
    let terms = select(COLOR_MATERIAL, COLOR_MATERIAL >> 4u, facing_away);
    var result = material;
    if has_bit(terms, 0) { result.ambient = color; }
    if has_bit(terms, 1) { result.diffuse = color; }
    if has_bit(terms, 2) { result.specular = color.rgb; }
    if has_bit(terms, 3) { result.emission = color; }
    return result;
}

fn attenuation(light: Light, distance: f32) -> f32 {
    return 1.0 / max(dot(light.attenuation, vec3f(1.0, distance, distance * distance)), 1e-30);
}

fn spotlight(light: Light, to_light: vec3f) -> f32 {
    let cosine = -dot(to_light, light.spot_direction);
    let inside = mean_of_samples(step(vec4f(light.spot_cosine), at_samples(cosine)));
    return select(0.0, inside * power(cosine, light.spot_exponent), inside > 0.0);
}

fn add_light(sum: ptr<function, LightSum>, surface: Surface, index: i32) {
    let light = uniforms.lights[index];
    var to_light = light.eye_position.xyz;
    var strength = 1.0;
    if has_bit(POSITIONAL_LIGHTS, index) {
        let offset = to_light - surface.eye_position;
        to_light = unit_vector(offset);
        if has_bit(FADING_LIGHTS, index) { strength = attenuation(light, dot(offset, to_light)); }
    }
    var spot = 1.0;
    if has_bit(SPOT_LIGHTS, index) { spot = spotlight(light, to_light); }
    var normal = surface.normal;
    if ABSOLUTE_SIDES && dot(normal, to_light) < 0.0 { normal = -normal; }

    let facing = dot(normal, to_light);
    var lit = vec4f(1.0);
    if has_bit(SHADOW_LIGHTS, index) { lit = unshadowed(light, surface.eye_position, normal, to_light); }
    noted_ray = vec4f(to_light, facing);
    noted_factors = vec3f(strength, spot, mean_of_samples(lit));
    strength *= spot;
    add_diffuse(sum, strength * light.diffuse.rgb, facing, lit, surface.material);
    if has_bit(AMBIENT_LIGHTS, index) { (*sum).ambient += strength * light.ambient.rgb; }
    if has_bit(SPECULAR_LIGHTS, index) {
        let reflected = highlight(surface.material, normal, to_light, surface.to_eye);
        (*sum).specular += filtered(reflected, light.specular.rgb, select(vec4f(), strength * lit, facing > 0.0));
    }
}

fn light_surface(material: Material, eye_position: vec3f, normal: vec3f) -> Colors {
    var to_eye = vec3f(0.0, 0.0, 1.0);
    if LOCAL_VIEWER { to_eye = unit_vector(-eye_position); }
    let is_turned = NORMALS_FACE_THE_EYE && dot(normal, to_eye) < 0.0;
    let surface = Surface(material, eye_position, select(normal, -normal, is_turned), to_eye);
    noted_surface = surface;
    var sum = LightSum(uniforms.scene_ambient.rgb, Shades(), Shades(), vec2f());
    add_lights(&sum, surface);
    let matt = shades_of(material.emission.rgb + sum.ambient * material.ambient.rgb, vec4f(1.0)) + total_diffuse(sum, material);
    let alpha = saturate(material.diffuse.a);
    if COLOR_SUM { return Colors(vec4f(clamped_mean(matt), alpha), clamped_mean(sum.specular)); }
    return Colors(vec4f(clamped_mean(matt + sum.specular), alpha), vec3f());
}
