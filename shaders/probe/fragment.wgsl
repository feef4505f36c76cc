// Notes each fragment that falls on one pixel. The entry point is generated: see gpu/probing/notes.py.
// The alpha test is taken out of shade() and done here, so that it can be told from the other ways of being discarded.

struct Tally {
    pixel: vec2u,
    capacity: u32,  // in notes. One more follows, for whatever is not wanted.
    count: atomic<u32>,
    hits: array<atomic<u32>>,  // for each job
}

@group(3) @binding(1) var<storage, read_write> tally: Tally;
@group(3) @binding(2) var<uniform> job: vec4u;

fn probe(varyings: Varyings, front_facing: bool, samples: u32) -> Fragment {
    var fragment = shade(varyings, front_facing);
    let is_here = all(vec2u(varyings.position.xy) == tally.pixel);
    atomicAdd(&tally.hits[job.x], u32(is_here));
    let place = min(atomicAdd(&tally.count, u32(is_here)), tally.capacity);
    note_start = select(tally.capacity, place, is_here) * u32(NOTE_ROWS);

    let alpha = round(saturate(fragment.color.a) * 255.0);
    let passes_alpha = PROBED_ALPHA_TEST < 0 || passes(PROBED_ALPHA_TEST, alpha, uniforms.alpha_reference);
    let unclipped = take(SLOT_DEPTH).x * reciprocal_w(varyings.position);
    note(ROW_ORIGIN, vec4f(f32(job.x), f32(samples), f32(front_facing), 0.0));
    note(ROW_PASSED, vec4f(f32(inside_clip_planes()), f32(fragment.kept), f32(passes_alpha), 0.0));
    note(ROW_ALPHA, vec4f(alpha, uniforms.alpha_reference, 0.0, 0.0) / 255.0);
    note(ROW_DEPTH, vec4f(fragment.depth, dpdx(fragment.depth), dpdy(fragment.depth), unclipped));
    note(ROW_COLOR, fragment.color);
    let colors = take_colors(!front_facing);
    note(ROW_PRIMARY, colors.primary);
    note(ROW_SECONDARY, vec4f(colors.secondary, 0.0));
    note_lighting();
    note_stage(varyings.position, front_facing);
    fragment.kept &= passes_alpha;
    return fragment;
}
