// The steps of coloring.wgsl. note_texels() is generated.

fn note_stage(position: vec4f, front_facing: bool) {
    let colors = take_colors(!front_facing);
    var fragment = Fragment(colors.primary, position.z, true);
    apply_textures(&fragment);
    note_texels();
    note(ROW_TEXTURED, fragment.color);
    let distance = abs(take(SLOT_SECONDARY).w);
    note(ROW_FOG, vec4f(distance, fog_factor(distance), 0.0, 0.0));
}
