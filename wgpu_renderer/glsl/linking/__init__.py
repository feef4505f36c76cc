"""From compiled shaders to a program: matching, locations and entry functions. It may import `language` and `wgsl`."""
