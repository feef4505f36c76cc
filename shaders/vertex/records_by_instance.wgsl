// A constant index lets a software driver load each number once for all vertices.
fn load_record(instance: u32, index: f32) -> Record {
    if INSTANCED { return near_records[instance]; }
    return near_records[0];
}
