fn unshadowed(light: Light, eye_position: vec3f, normal: vec3f, to_light: vec3f) -> vec4f {
    return vec4f(1.0);
}
