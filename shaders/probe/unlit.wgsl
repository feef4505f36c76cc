fn note_lighting() {}
