"""GLSL text to WGSL functions. It needs no GPU and no context, and imports nothing else of the renderer.

Importing this package or `interface` is cheap: the translator itself loads with the first shader.
"""

from collections.abc import Mapping, Sequence

from .interface import Program, Shader, Stage


def compile_shader(stage: Stage, source: str) -> Shader:
    """Checks one shader. A wrong one gives `ok=False` and a log, never an exception."""
    raise NotImplementedError


def link_program(
    shaders: Sequence[Shader],
    attribute_locations: Mapping[str, int] | None = None,
    output_locations: Mapping[str, tuple[int, int]] | None = None,
    state: Mapping[Stage, Mapping[str, str]] | None = None,
) -> Program:
    """Links any number of shaders of each stage. Wrong ones give `ok=False` and a log, never an exception.

    The locations are those of glBindAttribLocation and glBindFragDataLocationIndexed (location, index). `state` has
    WGSL expressions for built-in uniforms that the pipeline already holds, by stage: for "gl_ModelViewMatrix" or
    "gl_Fog.color", say. Products, inverses and transposes of matrices are worked out from those that are given.
    """
    raise NotImplementedError
