"""The extensions that GL_EXTENSIONS lists. Nearly all are earlier names for parts of OpenGL 3.3."""

_NAMES = {
    "ARB": """depth_texture multisample multitexture occlusion_query point_parameters point_sprite shadow
        texture_border_clamp texture_compression texture_cube_map texture_env_add texture_env_combine
        texture_env_crossbar texture_env_dot3 texture_mirrored_repeat texture_non_power_of_two transpose_matrix
        vertex_buffer_object window_pos
        copy_buffer draw_elements_base_vertex draw_instanced explicit_attrib_location explicit_uniform_location
        fragment_coord_conventions fragment_shader half_float_vertex instanced_arrays map_buffer_range occlusion_query2
        shader_objects shading_language_100 sync timer_query uniform_buffer_object vertex_array_object vertex_shader
        draw_buffers framebuffer_object framebuffer_sRGB half_float_pixel pixel_buffer_object
        sampler_objects seamless_cube_map texture_float texture_multisample texture_rectangle texture_rg
        texture_storage texture_swizzle
        depth_clamp
        compatibility conservative_depth shader_bit_encoding shader_texture_lod
        shading_language_420pack shading_language_packing""",
    "EXT": """abgr bgra blend_color blend_equation_separate blend_func_separate blend_minmax blend_subtract copy_texture
        draw_range_elements fog_coord multi_draw_arrays packed_pixels point_parameters rescale_normal secondary_color
        separate_specular_color shadow_funcs stencil_wrap subtexture texture texture3D texture_compression_s3tc
        texture_env_add texture_env_combine texture_filter_anisotropic texture_lod_bias texture_object
        draw_buffers2 draw_instanced timer_query
        framebuffer_blit framebuffer_multisample framebuffer_object framebuffer_sRGB packed_depth_stencil
        pixel_buffer_object texture_array texture_rectangle texture_sRGB texture_swizzle""",
    "APPLE": "vertex_array_object",
    "NV": "conditional_render",
    "SGIS": "generate_mipmap texture_border_clamp texture_edge_clamp texture_lod",
}

SUPPORTED = tuple(f"GL_{vendor}_{name}" for vendor, names in _NAMES.items() for name in names.split())
