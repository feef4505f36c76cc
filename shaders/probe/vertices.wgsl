// Notes the colours of one primitive's corners. colors_of() and faces_away() are generated.

@group(3) @binding(1) var<storage, read> job: vec4u;  // the instance, and whether a filled triangle faces away

@compute @workgroup_size(3)
fn main(@builtin(local_invocation_index) corner: u32) {
    let primitive = primitives[0];
    let vertex = coloring_vertex(primitive, fetch_vertex(corner, job.x), job.x);
    let colors = colors_of(vertex, TWO_SIDED && faces_away(primitive));
    note_start = corner * u32(NOTE_ROWS);
    note(ROW_PRIMARY, colors.primary);
    note(ROW_SECONDARY, vec4f(colors.secondary, 0.0));
    note_lighting();
}
