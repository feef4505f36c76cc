// Written out, because wgpu's guard against endless loops keeps drivers from unrolling one.
fn add_lights(sum: ptr<function, LightSum>, surface: Surface) {
    if LIGHT_COUNT > 0 { add_light(sum, surface, 0); }
    if LIGHT_COUNT > 1 { add_light(sum, surface, 1); }
    if LIGHT_COUNT > 2 { add_light(sum, surface, 2); }
    if LIGHT_COUNT > 3 { add_light(sum, surface, 3); }
}
