// Runs the lighting equation again on the surface that it last lit, one light at a time.

fn note_lighting() {
    let surface = noted_surface;
    let material = surface.material;
    note(ROW_NORMAL, vec4f(surface.normal, 0.0));
    note(ROW_EYE_POSITION, vec4f(surface.eye_position, 1.0));
    note(ROW_EMISSION, material.emission);
    note(ROW_GLOBAL_AMBIENT, uniforms.scene_ambient * material.ambient);
    var sum = LightSum();
    for (var index = 0; index < LIGHT_COUNT; index++) {
        // Some models do not simply add their lights, so a light's diffuse term is the change that it makes.
        let earlier = total_diffuse(sum, material);
        sum.ambient = vec3f();
        sum.specular = Shades();
        add_light(&sum, surface, index);
        let row = ROW_LIGHTS + 5 * index;
        note(row, noted_ray);
        note(row + 1, vec4f(noted_factors, 0.0));
        note(row + 2, vec4f(sum.ambient * material.ambient.rgb, 0.0));
        note(row + 3, vec4f((total_diffuse(sum, material) - earlier) * sample_shares, 0.0));
        note(row + 4, vec4f(sum.specular * sample_shares, 0.0));
    }
}
