// Vertices name their records, and all of a call's are in one window. The first instance is the window's first record.
fn load_record(instance: u32, index: f32) -> Record {
    return near_records[u32(index) - instance];
}
