"""From the typed tree to WGSL. It may import `language`."""
