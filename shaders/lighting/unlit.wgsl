// Colours with lighting off.

fn put_colors(vertex: Vertex, facing_away: bool) {
    put(SLOT_COLOR, saturate(vertex.color));
    if COLOR_SUM { put(SLOT_SECONDARY, vec4f(secondary_color(vertex), 0.0)); }
}

fn take_colors(facing_away: bool) -> Colors {
    return Colors(take(SLOT_COLOR), take(SLOT_SECONDARY).rgb);
}
