// Flat and Gouraud shading: the equation runs at vertices.

fn light_vertex(vertex: Vertex, facing_away: bool) -> Colors {
    if facing_away {
        return light_surface(tinted(vertex.back, vertex.color, true), vertex.eye_position.xyz, -vertex.eye_normal);
    }
    return light_surface(tinted(vertex.front, vertex.color, false), vertex.eye_position.xyz, vertex.eye_normal);
}

fn put_colors(vertex: Vertex, facing_away: bool) {
    var colors = light_vertex(vertex, false);
    if TWO_SIDED {
        let back = light_vertex(vertex, true);
        put(SLOT_BACK_COLOR, back.primary);
        put(SLOT_BACK_SECONDARY, vec4f(back.secondary, 0.0));
        if facing_away { colors = back; }
    }
    put(SLOT_COLOR, colors.primary);
    put(SLOT_SECONDARY, vec4f(colors.secondary, 0.0));
}

fn take_colors(facing_away: bool) -> Colors {
    if SLOT_BACK_COLOR >= 0 && facing_away { return Colors(take(SLOT_BACK_COLOR), take(SLOT_BACK_SECONDARY).rgb); }
    return Colors(take(SLOT_COLOR), take(SLOT_SECONDARY).rgb);
}

fn at_samples(value: f32) -> vec4f {
    return vec4f(value);
}
