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

fn textured_once(colors: Colors, depth: f32, offset: vec2f) -> Fragment {
    texel_offset = offset;
    var fragment = Fragment(colors.primary, depth, true);
    apply_textures(&fragment);
    if COLOR_SUM { fragment.color = vec4f(saturate(fragment.color.rgb + colors.secondary), fragment.color.a); }
    return fragment;
}

fn textured(colors: Colors, depth: f32) -> Fragment {
    if !AT_CENTROID || SLOT_TEXTURE < 0 { return textured_once(colors, depth, vec2f()); }
    let samples = mat4x4f(
        textured_once(colors, depth, vec2f(SAMPLES_X.x, SAMPLES_Y.x)).color,
        textured_once(colors, depth, vec2f(SAMPLES_X.y, SAMPLES_Y.y)).color,
        textured_once(colors, depth, vec2f(SAMPLES_X.z, SAMPLES_Y.z)).color,
        textured_once(colors, depth, vec2f(SAMPLES_X.w, SAMPLES_Y.w)).color,
    );
    return Fragment(samples * sample_shares, depth, true);
}

fn color_fragment(position: vec4f, front_facing: bool) -> Fragment {
    let fragment = textured(take_colors(!front_facing), position.z);
    var rgb = fragment.color.rgb;
    if FOG_MODE != 0 { rgb = mix(uniforms.fog_color.rgb, rgb, fog_factor(abs(take(SLOT_SECONDARY).w))); }
    return Fragment(vec4f(rgb, fragment.color.a), fragment.depth, fragment.kept);
}
