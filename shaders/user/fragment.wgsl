// A program's own fragment shader, in the place of coloring.wgsl. run_fragment_shader() is generated.

fn color_fragment(position: vec4f, front_facing: bool) -> Fragment {
    let source = take(SLOT_SOURCE);
    record_number = u32(round(source.x)) * 1024u + u32(round(source.y));
    fs_gl_PrimitiveID = i32(round(source.z)) * 1024 + i32(round(source.w));
    fs_gl_FrontFacing = select(take(SLOT_FACING).x < 0.5, front_facing, FILLED);

    var xy = position.xy;
    if ORIGIN_AT_TOP { xy.y = target_height() - xy.y; }
    if WHOLE_PIXEL_CENTERS { xy -= 0.5; }
    fs_gl_FragCoord = vec4f(xy, position.z, reciprocal_w(position));
    fs_gl_FragDepth = position.z;
    fs_gl_PointCoord = take(SLOT_POINT_COORD).xy;

    let colors = take_colors(!front_facing);
    fs_gl_Color = colors.primary;
    fs_gl_SecondaryColor = vec4f(colors.secondary, 1.0);
    fs_gl_FogFragCoord = take(SLOT_SECONDARY).w;
    let color = run_fragment_shader(reciprocal_w(position));
    return Fragment(color, saturate(fs_gl_FragDepth), !glsl_discarded);
}
