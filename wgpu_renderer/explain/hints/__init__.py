"""Hints: finds the classic mistakes of OpenGL programs. It may import `explain.tracing` and what lies below `explain`.

`adviser` follows a program, and gathers its draws into a `frame`. Mistakes that show in one call are found by
`calls` and `matrices`. The rest are found in whole frames, by `view`, `depth`, `lighting`, `textures`, `blending` and
`shaders`. Most of those `replay` the frame with the cure applied, and stay quiet if the picture is the same.
`speaker` decides when a hint is given.
"""
