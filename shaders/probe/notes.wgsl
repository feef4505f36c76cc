// Where a probe writes what it sees: one note for each fragment or vertex. gpu/probing/notes.py names the rows.

@group(3) @binding(0) var<storage, read_write> notes: array<vec4f>;

var<private> note_start: u32;

fn note(row: i32, value: vec4f) {
    notes[note_start + u32(row)] = value;
}
