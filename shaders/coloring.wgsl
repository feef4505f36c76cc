// The fixed-function fragment stage: textures, the colour sum and fog. OpenGL 1.5, sections 3.8 to 3.10.

const FOG_LINEAR = 1;
const FOG_EXP = 2;

// Section 3.10. The result is the share of the fragment's own colour.
fn fog_factor(distance: f32) -> f32 {
    if FOG_MODE == FOG_LINEAR { return saturate((uniforms.fog_end - distance) * uniforms.fog_scale); }
    let thickness = uniforms.fog_density * distance;
    if FOG_MODE == FOG_EXP { return saturate(exp(-thickness)); }
    return saturate(exp(-thickness * thickness));
}

fn color_fragment(position: vec4f, front_facing: bool) -> Fragment {
    let colors = take_colors(!front_facing);
    var fragment = Fragment(colors.primary, position.z, true);
    apply_textures(&fragment);
    var rgb = fragment.color.rgb;
    if COLOR_SUM { rgb = saturate(rgb + colors.secondary); }
    if FOG_MODE != 0 { rgb = mix(uniforms.fog_color.rgb, rgb, fog_factor(abs(take(SLOT_SECONDARY).w))); }
    return Fragment(vec4f(rgb, fragment.color.a), fragment.depth, fragment.kept);
}
