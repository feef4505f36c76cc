// What a program's own shaders read: `ShaderValues.rows` of state/shaders.py. gpu/user_stages.py writes the rest.

// It takes the place of `near_records`. A draw's one record follows the rows, at RECORD_ROW.
@group(0) @binding(2) var<uniform> near_rows: array<vec4u, WINDOW * 16>;
// The whole buffer, for draws with many records and for rows that do not fit a uniform binding.
@group(0) @binding(3) var<storage, read> all_rows: array<vec4u>;

// The first row has the target's height, a zero, and where the rows and the instances' rows begin in `all_rows`.
fn target_height() -> f32 {
    return f32(near_rows[0].x);
}

fn value_row(row: i32) -> vec4u {
    if ROWS_IN_STORAGE { return all_rows[i32(near_rows[0].z) + row]; }
    if HIDES_OFFSETS { return near_rows[row + i32(near_rows[0].y)]; }
    return near_rows[row];
}

fn instance_row(row: u32) -> vec4u {
    return all_rows[near_rows[0].w + row];
}

fn record_row(row: i32) -> vec4f {
    if MANY_RECORDS { return bitcast<vec4f>(all_rows[i32(record_number) * 16 + row]); }
    return bitcast<vec4f>(value_row(RECORD_ROW + row));
}

fn record_material(row: i32) -> Material {
    let specular = record_row(row + 2);
    return Material(record_row(row), record_row(row + 1), specular.rgb, specular.w, record_row(row + 3));
}

fn record_modelview() -> mat4x4f {
    return mat4x4f(record_row(0), record_row(1), record_row(2), record_row(3));
}

fn record_normal_matrix() -> mat3x3f {
    return mat3x3f(record_row(4).xyz, record_row(5).xyz, record_row(6).xyz);
}

fn record_normal() -> vec4f {
    return vec4f(record_row(4).w, record_row(5).w, record_row(6).w, 1.0);
}

fn record_color() -> vec4f {
    return record_row(15);
}

// With many records, the first instance is the place of the draw's first.
fn choose_record(instance: u32, index: f32) {
    record_number = instance + u32(index);
}

fn load_record(instance: u32, index: f32) -> Record {
    choose_record(instance, index);
    let normal_matrix = mat3x4f(record_row(4), record_row(5), record_row(6));
    return Record(record_modelview(), normal_matrix, record_material(7), record_material(11), record_color());
}

// The current colour takes the place of the terms in COLOR_TRACKED.
fn current_material(back: bool) -> Material {
    var material = record_material(select(7, 11, back));
    let tracked = COLOR_TRACKED >> select(0u, 4u, back);
    if has_bit(tracked, 0) { material.ambient = record_color(); }
    if has_bit(tracked, 1) { material.diffuse = record_color(); }
    if has_bit(tracked, 2) { material.specular = record_color().rgb; }
    if has_bit(tracked, 3) { material.emission = record_color(); }
    return material;
}
