fn discard_unless(kept: bool) {
    if !kept { discard; }
}
