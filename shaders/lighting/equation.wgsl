// The lighting equation of OpenGL 1.5, section 2.14.1. A model's file supplies reflect_light().

// The share of a light's diffuse and specular colours that a surface sends to the eye.
struct Reflection {
    diffuse: vec3f,
    specular: vec3f,
}

struct Surface {
    material: Material,
    eye_position: vec3f,
    normal: vec3f,
    to_eye: vec3f,
}

// pow() is undefined at 0, and OpenGL wants 0^0 = 1.
fn power(base: f32, exponent: f32) -> f32 {
    return select(pow(max(base, 1e-30), exponent), f32(exponent == 0.0), base <= 0.0);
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
    return select(0.0, power(cosine, light.spot_exponent), cosine >= light.spot_cosine);
}

fn add_light(sum: ptr<function, Reflection>, surface: Surface, index: i32) {
    let light = uniforms.lights[index];
    var to_light = light.eye_position.xyz;
    var strength = 1.0;
    if has_bit(POSITIONAL_LIGHTS, index) {
        let offset = to_light - surface.eye_position;
        to_light = unit_vector(offset);
        if has_bit(FADING_LIGHTS, index) { strength = attenuation(light, dot(offset, to_light)); }
    }
    if has_bit(SPOT_LIGHTS, index) { strength *= spotlight(light, to_light); }
    var normal = surface.normal;
    if ABSOLUTE_SIDES && dot(normal, to_light) < 0.0 { normal = -normal; }

    let reflection = reflect_light(surface.material, normal, to_light, surface.to_eye);
    var direct = strength;
    if has_bit(SHADOW_LIGHTS, index) { direct *= unshadowed(light, surface.eye_position, normal, to_light); }
    (*sum).diffuse += direct * light.diffuse.rgb * reflection.diffuse;
    if has_bit(AMBIENT_LIGHTS, index) { (*sum).diffuse += strength * light.ambient.rgb * surface.material.ambient.rgb; }
    if has_bit(SPECULAR_LIGHTS, index) { (*sum).specular += direct * light.specular.rgb * reflection.specular; }
}

fn light_surface(material: Material, eye_position: vec3f, normal: vec3f) -> Colors {
    var to_eye = vec3f(0.0, 0.0, 1.0);
    if LOCAL_VIEWER { to_eye = unit_vector(-eye_position); }
    let surface = Surface(material, eye_position, normal, to_eye);
    var sum = Reflection(material.emission.rgb + uniforms.scene_ambient.rgb * material.ambient.rgb, vec3f());
    add_lights(&sum, surface);
    if COLOR_SUM { return Colors(saturate(vec4f(sum.diffuse, material.diffuse.a)), saturate(sum.specular)); }
    return Colors(saturate(vec4f(sum.diffuse + sum.specular, material.diffuse.a)), vec3f());
}
