// A shader with a discard in it loses the early depth test, even if the discard never runs.
fn discard_unless(kept: bool) {}
