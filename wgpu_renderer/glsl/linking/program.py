"""Linking, from start to end."""

from collections.abc import Mapping
from dataclasses import replace

from ..interface import Attribute, Output, Program, Stage
from ..language.log import GlslError
from ..language.tree import Unit
from ..language.types import VEC4, array_of
from ..language.versions import Language, Since
from ..wgsl.code import Module
from ..wgsl.resources import Resources
from ..wgsl.stage import StageScope
from . import locations, stages, uniforms
from .merging import check_precisions, merge_blocks, merge_functions, merge_variables
from .varyings import Packing, check_locations, pack_varyings


def _common_language(units: list[Unit]) -> Language:
    languages = [unit.language for unit in units]
    names = sorted({language.name for language in languages})
    if len(names) > 1 and any(language.es for language in languages):
        raise GlslError(None, f"shaders of {names[0]} and {names[-1]} cannot be linked together")
    newest = max(languages, key=lambda language: language.version)
    return replace(newest, all_invariant=any(language.all_invariant for language in languages))


def _scope(
    stage: Stage, units: list[Unit], module: Module, resources: Resources, state: Mapping[str, str]
) -> StageScope:
    for storage in ("in", "out"):
        merge_blocks(block for unit in units for block in unit.blocks if block.storage == storage)
    variables = merge_variables(each for unit in units for each in unit.variables.values())
    discards = any(unit.discards for unit in units)
    scope = StageScope(stage, module, resources, variables, merge_functions(units), state, discards)
    check_locations(scope)
    stages.write_functions(scope)
    return scope


def link(
    units: list[Unit],
    attribute_locations: Mapping[str, int],
    output_locations: Mapping[str, tuple[int, int]],
    state: Mapping[Stage, Mapping[str, str]],
    selects_elements: bool,
) -> Program:
    if not units:
        return Program(True, "")
    units = sorted(units, key=lambda unit: unit.language.stage != "vertex")
    language, module = _common_language(units), Module(selects_elements)
    declared = [each for unit in units for each in unit.variables.values() if each.storage == "uniform"]
    if language.es:
        check_precisions(each for each in declared if each.used or language.version >= 300)
    merged = merge_variables(each for each in declared if not (each.block and each.block.instance))
    resources = Resources(
        {name: variable for name, variable in merged.items() if not variable.block},
        merge_blocks(block for unit in units for block in unit.blocks if block.storage == "uniform"),
    )
    for variable in list(resources.uniforms.values()):
        if variable.initial:  # Mesa keeps these active, and programs set them without looking
            resources.offset_of(variable)
    scopes = {
        stage: _scope(stage, [u for u in units if u.language.stage == stage], module, resources, state.get(stage, {}))
        for stage in dict.fromkeys(unit.language.stage for unit in units)
    }
    vertex, fragment = scopes.get("vertex"), scopes.get("fragment")

    if vertex and fragment:
        passed = {"vertex": "out", "fragment": "in"}
        merge_blocks(block for unit in units for block in unit.blocks if block.storage == passed[unit.language.stage])
    varyings = pack_varyings(vertex, fragment, language) if vertex and fragment else Packing()
    if varyings.slots:
        module.private("glsl_varyings", array_of(VEC4, len(varyings.slots)))
    attributes: tuple[Attribute, ...] = ()
    outputs: tuple[Output, ...] = ()
    if vertex:
        position = vertex.variables.get("gl_Position")
        if not (position and position.written) and not language.has(Since(140, 100)):
            raise GlslError(None, "the vertex shader does not write `gl_Position`")
        attributes = locations.attributes_of(vertex, attribute_locations, language.es)
        stages.write_entry(vertex, stages.read_attributes(vertex, attributes), list(varyings.packing))
    if fragment:
        outputs = locations.outputs_of(fragment, output_locations, language.es)
        stages.write_entry(fragment, list(varyings.unpacking), stages.write_outputs(fragment, outputs))

    listed = uniforms.default_uniforms(resources)
    blocks = uniforms.named_blocks(resources, listed)
    return Program(
        ok=True,
        log="",
        wgsl="\n".join(module.declarations.values()) + "\n",
        vertex=stages.stage_info(vertex) if vertex else None,
        fragment=stages.stage_info(fragment) if fragment else None,
        attributes=attributes,
        uniforms=tuple(listed),
        defaults=uniforms.initial_values(resources),
        blocks=blocks,
        samplers=uniforms.samplers_of(resources),
        slots=varyings.slots,
        outputs=outputs,
        varyings=varyings.places,
    )
