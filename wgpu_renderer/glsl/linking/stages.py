"""Writes what a stage's main() can reach, and the function through which the pipeline runs it."""

from ..interface import Attribute, Output, StageInfo
from ..language.builtin_variables import stage_variables
from ..language.log import MAX_COMPONENTS, MAX_OPERATIONS, GlslError
from ..language.tree import Node, Signature, in_calling_order, use
from ..language.types import BOOL, array_of, basic, vectors_in
from ..wgsl.functions import FunctionWriter
from ..wgsl.stage import StageScope

MAIN: Signature = ("main", ())


def write_functions(stage: StageScope) -> None:
    if MAIN not in stage.functions:
        raise GlslError(None, f"the {stage.name} shader has no function `main`")
    order = in_calling_order(stage.functions)
    initialisers = [each for each in stage.variables.values() if each.initial and each.storage == "global"]
    start = FunctionWriter(stage)
    for variable in initialisers:
        start.run(Node("assign", variable.type, (use(variable), variable.initial or use(variable)), ""))
    start.calls.append(MAIN)
    start.code.line(f"{stage.function_name(MAIN)}();")
    start.finish(f"{stage.prefix}_start")

    writers: dict[Signature, FunctionWriter] = {}
    for signature in reversed(order):
        if signature in stage.function_names and signature in stage.functions:
            writers[signature] = FunctionWriter(stage)
            writers[signature].function(stage.functions[signature])
    for signature in stage.function_names.keys() - writers.keys():
        place = next((each.calls[signature] for each in stage.functions.values() if signature in each.calls), None)
        raise GlslError(place, f"`{signature[0]}` is called, but no {stage.name} shader defines it")
    stage.textures.write_switches(stage.module)
    _check_size(stage, [*reversed(writers.items()), (("", ()), start)])


def _check_size(stage: StageScope, writers: list[tuple[Signature, FunctionWriter]]) -> None:
    """Drivers inline every call, so a few short functions can be a huge shader. Callees come first."""
    operations: dict[Signature, int] = {}
    storage: dict[Signature, int] = {}
    for signature, writer in writers:
        operations[signature] = len(writer.code.lines) + sum(operations[callee] for callee in writer.calls)
        arrays = sum(each.final_type.components for each in writer.locals if "array" in each.type.bases)
        storage[signature] = arrays + sum(storage[callee] for callee in writer.calls)
    too_large = f"the {stage.name} shader is too large: with all calls inlined, it may have"
    if max(operations.values()) > MAX_OPERATIONS:
        raise GlslError(None, f"{too_large} {MAX_OPERATIONS} operations")
    if max(storage.values()) + sum(each.final_type.components for each in stage.used.values()) > MAX_COMPONENTS:
        raise GlslError(None, f"{too_large} {MAX_COMPONENTS} components in its variables")


def write_entry(stage: StageScope, before: list[str], after: list[str]) -> None:
    """`before` fills the user's inputs, and `after` hands on the user's outputs."""
    module, writer = stage.module, FunctionWriter(stage)
    line = writer.code.line
    for builtin in stage_variables(stage.name):
        if builtin.name not in ("gl_FragColor", "gl_FragData"):
            kind = array_of(builtin.type.inner, builtin.size_limit) if builtin.size_limit else builtin.type
            module.private(f"{stage.prefix}_{builtin.name}", kind)
    if stage.name == "fragment":
        module.private("glsl_discarded", BOOL)
        line("glsl_discarded = false;")
    for variable in stage.used.values():
        name, kind = stage.name_of(variable), variable.final_type
        module.private(name, kind)
        if variable.storage != "in" and variable.name != "gl_FragDepth":  # which begins as the pipeline's depth
            line(f"{name} = {module.name_of(kind)}();")
        for index in sorted(stage.elements[variable.name]) if variable.size_limit else ():
            own, shared = f"{name}[{index}]", f"{stage.prefix}_{variable.name}[{index}]"
            if variable.storage == "in":
                line(f"{own} = {shared};")
            else:
                after = [*after, f"{shared} = {own};"]
    for text in (*before, f"{stage.prefix}_start();", *after):
        line(text)
    writer.finish(f"glsl_{stage.name}")


def read_attributes(stage: StageScope, attributes: tuple[Attribute, ...]) -> list[str]:
    lines = []
    for attribute in attributes:
        variable = stage.used[attribute.name]
        for location, (path, part) in zip(attribute.locations, vectors_in(variable.final_type)):
            stage.module.private(f"glsl_attribute_{location}", basic(part.base, 4))
            lines.append(f"{stage.name_of(variable)}{path} = glsl_attribute_{location}.{'xyzw'[: part.rows]};")
    return lines


def write_outputs(stage: StageScope, outputs: tuple[Output, ...]) -> list[str]:
    lines = []
    for output in outputs:
        variable = stage.used[output.name]
        for location, (path, part) in zip(output.locations, vectors_in(variable.final_type)):
            name, kind = "glsl_second_output" if output.blend_index else f"glsl_output_{location}", basic(part.base, 4)
            stage.module.private(name, kind)
            parts = [stage.name_of(variable) + path, *["0", "0", "1"][part.rows - 1 :]]
            lines.append(f"{name} = {stage.module.name_of(kind)}({', '.join(parts)});")
    return lines


def stage_info(stage: StageScope) -> StageInfo:
    builtins = {name: variable for name, variable in stage.used.items() if name.startswith("gl_")}
    if "gl_ClipVertex" in builtins and "gl_ClipDistance" in builtins:
        raise GlslError(None, "the vertex shader cannot write both `gl_ClipVertex` and `gl_ClipDistance`")
    layout = builtins["gl_FragCoord"].layout if "gl_FragCoord" in builtins else {}
    return StageInfo(
        frozenset(name for name, variable in builtins.items() if variable.storage == "in" or variable.written),
        frozenset(stage.elements.get("gl_TexCoord", ())),
        builtins["gl_ClipDistance"].final_type.length if "gl_ClipDistance" in builtins else 0,
        frozenset(name for name, variable in builtins.items() if variable.interpolation == "flat"),
        stage.reaches_discard,
        "origin_upper_left" in layout,
        "pixel_center_integer" in layout,
    )
