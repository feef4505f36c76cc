"""The facts of GLSL: versions, types, built-ins, and the typed tree. It imports only `interface`."""
