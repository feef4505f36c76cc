"""From tokens to a typed tree, checking and folding constants in the same pass. It may import `language` and `text`."""
