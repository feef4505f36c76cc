fn add_lights(sum: ptr<function, LightSum>, surface: Surface) {
    for (var index = 0; index < LIGHT_COUNT; index++) { add_light(sum, surface, index); }
}
