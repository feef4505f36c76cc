"""The only importer of wgpu. `commands` says what to draw, and `target.Target` draws it."""
