"""GLSL text to WGSL functions. It needs no GPU and no context, and imports only `resources` of the renderer.

Importing this package or `interface` is cheap: the translator itself loads with the first shader.
"""

from collections.abc import Mapping, Sequence

from .interface import Program, Shader, Stage

# The limits on nesting keep well within Python's, unless the caller is already deep in its stack.
_TOO_DEEP = "error: statements and expressions are nested too deeply\n"


def compile_shader(stage: Stage, source: str) -> Shader:
    """Checks one shader. A wrong one gives `ok=False` and a log, never an exception."""
    from .language.log import GlslError
    from .language.versions import Language
    from .parsing.shader import parse

    language = Language(stage)
    try:
        unit = parse(source, language)
    except GlslError as error:
        language.errors.append(error)
    except RecursionError:
        return Shader(stage, False, _TOO_DEEP)
    log = "".join(map(str, [*language.warnings, *language.errors]))
    return Shader(stage, False, log) if language.errors else Shader(stage, True, log, unit)


def link_program(
    shaders: Sequence[Shader],
    attribute_locations: Mapping[str, int] | None = None,
    output_locations: Mapping[str, tuple[int, int]] | None = None,
    state: Mapping[Stage, Mapping[str, str]] | None = None,
    selects_elements: bool = False,
) -> Program:
    """Links any number of shaders of each stage. Wrong ones give `ok=False` and a log, never an exception.

    The locations are those of glBindAttribLocation and glBindFragDataLocationIndexed (location, index). `state` has
    WGSL expressions for built-in uniforms that the pipeline already holds, by stage: for "gl_ModelViewMatrix" or
    "gl_Fog.color", say. The products, inverses and transposes of matrices, the light products and gl_NormalScale
    are always worked out from the others. `selects_elements` writes a variable index of a long array as selections
    among all its elements, for drivers that compile those sooner.
    """
    from .language.log import GlslError
    from .linking.program import link

    if failed := next((shader for shader in shaders if not shader.ok), None):
        return Program(False, f"error: a {failed.stage} shader of this program has not been compiled without errors\n")
    units = [shader.unit for shader in shaders]
    try:
        return link(units, attribute_locations or {}, output_locations or {}, state or {}, selects_elements)
    except GlslError as error:
        return Program(False, str(error))
    except RecursionError:
        return Program(False, _TOO_DEEP)
