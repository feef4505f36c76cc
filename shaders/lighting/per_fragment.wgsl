// Phong shading: the normal is interpolated, and the equation runs at fragments. A draw with one record reads its
// material there; with many, the material is interpolated too, which costs less than fetching it for each fragment.

fn put_material(slot: i32, material: Material) {
    if slot < 0 { return; }
    put(slot, material.diffuse);
    put(slot + 1, vec4f(material.ambient.rgb, material.shininess));
    put(slot + 2, vec4f(material.specular, 0.0));
    put(slot + 3, material.emission);
}

fn take_material(slot: i32) -> Material {
    return Material(take(slot + 1), take(slot), take(slot + 2).rgb, take(slot + 1).w, take(slot + 3));
}

// Three slots, so that two materials, four textures and the rest fit in WebGPU's least number of varyings.
fn put_back_material(slot: i32, material: Material) {
    if slot < 0 { return; }
    put(slot, vec4f(material.ambient.rgb, material.emission.r));
    put(slot + 1, vec4f(material.diffuse.rgb, material.emission.g));
    put(slot + 2, vec4f(material.specular, material.emission.b));
    put(SLOT_MATERIAL + 2, vec4f(take(SLOT_MATERIAL + 2).rgb, material.shininess));
    put(SLOT_MATERIAL + 3, vec4f(take(SLOT_MATERIAL + 3).rgb, material.diffuse.a));
}

fn take_back_material(slot: i32) -> Material {
    let diffuse = vec4f(take(slot + 1).rgb, take(SLOT_MATERIAL + 3).w);
    let emission = vec4f(take(slot).w, take(slot + 1).w, take(slot + 2).w, 1.0);
    return Material(take(slot), diffuse, take(slot + 2).rgb, take(SLOT_MATERIAL + 2).w, emission);
}

fn put_colors(vertex: Vertex, facing_away: bool) {
    put(SLOT_COLOR, vertex.color);
    // Without GL_NORMALIZE a normal's length scales the light, and a program's colours depend on that. The length is
    // interpolated by itself, in w, plus 1 so that its sign can always say which way an outline's polygon faces.
    let size = select(length(vertex.eye_normal), 1.0, NORMALIZE) + 1.0;
    put(SLOT_NORMAL, vec4f(vertex.eye_normal, select(size, -size, facing_away)));
    put_material(SLOT_MATERIAL, vertex.front);
    put_back_material(SLOT_BACK_MATERIAL, vertex.back);
}

fn take_colors(triangle_faces_away: bool) -> Colors {
    var normal = unit_vector(take(SLOT_NORMAL).xyz);
    if !NORMALIZE { normal *= abs(take(SLOT_NORMAL).w) - 1.0; }
    var material = near_records[0].front;
    if SLOT_MATERIAL >= 0 { material = take_material(SLOT_MATERIAL); }
    material = tinted(material, take(SLOT_COLOR), false);
    if TWO_SIDED && select(triangle_faces_away, take(SLOT_NORMAL).w < 0.0, OUTLINE) {
        normal = -normal;
        material = near_records[0].back;
        if SLOT_BACK_MATERIAL >= 0 { material = take_back_material(SLOT_BACK_MATERIAL); }
        material = tinted(material, take(SLOT_COLOR), true);
    }
    return light_surface(material, take(SLOT_EYE).xyz, normal);
}

// What a smooth value is at each of the samples that this fragment stands for.
fn at_samples(value: f32) -> vec4f {
    if !AT_CENTROID { return vec4f(value); }
    return value + sample_steps * vec2f(dpdx(value), dpdy(value));
}
