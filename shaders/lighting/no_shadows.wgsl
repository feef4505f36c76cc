fn unshadowed(light: Light, eye_position: vec3f, normal: vec3f, to_light: vec3f) -> f32 {
    return 1.0;
}
