// The steps of coloring.wgsl. note_texels() is generated.

fn note_stage(position: vec4f, front_facing: bool) {
    let colors = Colors(take_colors(!front_facing).primary, vec3f());
    note(ROW_TEXTURED, textured(colors, position.z).color);
    textured_once(colors, position.z, vec2f());  // the texels that are noted are the centre's
    note_texels();
    let distance = abs(take(SLOT_SECONDARY).w);
    note(ROW_FOG, vec4f(distance, fog_factor(distance), 0.0, 0.0));
}
