@group(0) @binding(3) var<storage, read> all_records: array<Record>;

// The first instance is the place of the draw's first record.
fn load_record(instance: u32, index: f32) -> Record {
    return all_records[instance + u32(index)];
}
