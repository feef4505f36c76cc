"""What the functions of one stage share: its global variables, and the record of what they use."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..interface import Stage
from ..language.tree import Function, InterfaceBlock, Signature, Variable
from .code import Code, Module
from .layout import Layout, block_layout
from .places import Deferred, Index, InRows, Place, Reference
from .resources import Resources
from .state import State
from .textures import Textures


@dataclass
class StageScope:
    name: Stage
    module: Module
    resources: Resources
    variables: dict[str, Variable]  # merged from all its shaders
    functions: dict[Signature, Function]
    state: Mapping[str, str]
    discards: bool  # whether any of its text does
    used: dict[str, Variable] = field(default_factory=dict)  # what main() reaches, but for uniforms
    elements: dict[str, set[int]] = field(default_factory=dict)  # which elements of those that are arrays
    function_names: dict[Signature, str] = field(default_factory=dict)
    reaches_discard: bool = False

    def __post_init__(self) -> None:
        self.prefix = "vs" if self.name == "vertex" else "fs"
        self.textures = Textures(self.resources, self.name)

    def function_name(self, signature: Signature) -> str:
        return self.function_names.setdefault(signature, f"{self.prefix}_f{len(self.function_names)}_{signature[0]}")

    def name_of(self, variable: Variable) -> str:
        """The pipeline sees built-in arrays at their full size, so the shader has its own."""
        is_shared = variable.name.startswith("gl_") and not variable.type.is_array and variable.name != "gl_FragColor"
        return f"{self.prefix}_{variable.name}" if is_shared else f"{self.prefix}_g_{variable.name}"

    def place(self, code: Code, variable: Variable, element: int | None = None) -> Place:
        """Of a global. `element` is the only one that is wanted, if that is known."""
        if variable.storage != "uniform":
            variable = self.used[variable.name] = self.variables.setdefault(variable.name, variable)
            kind = variable.final_type
            if kind.is_array and variable.storage in ("in", "out"):
                self.elements.setdefault(variable.name, set()).update(
                    range(kind.length) if element is None else [element]
                )
            return Reference(code, kind, self.name_of(variable))
        if variable.block:
            return self._in_block(code, variable, variable.block)
        if variable.name.startswith("gl_"):
            return State(code, self.resources, self.state).place(variable.name)
        offset, kind = self.resources.offset_of(variable), self.resources.uniforms[variable.name].final_type
        return InRows(code, kind, "glsl_uniform({})", Layout(), offset, on_sampler=self.textures.note_passed)

    def _in_block(self, code: Code, variable: Variable, block: InterfaceBlock) -> Place:
        first, (members, _) = self.resources.first_block[block.name], block_layout(block)
        self.resources.block_stages[block.name].add(self.name)

        def member(element: Index, number: int) -> Place:
            loader = (
                f"glsl_block_{first + element}({{}})" if isinstance(element, int) else self._chooser(block, element)
            )
            return InRows(code, block.members[number].type, loader, *members[number])

        def find(indices: tuple[Index, ...]) -> Place | None:
            indices = indices if block.length else (0, *indices)
            return member(indices[0], int(indices[1])) if len(indices) == 2 else None

        if variable is block.instance:
            return Deferred(code, variable.final_type, find)
        return member(0, block.members.index(variable))

    def _chooser(self, block: InterfaceBlock, element: str) -> str:
        first = self.resources.first_block[block.name]
        name, length = f"glsl_blocks_{first}", self.resources.blocks[block.name].length
        cases = "".join(f"    if element == {k} {{ return glsl_block_{first + k}(row); }}\n" for k in range(1, length))
        self.module.declarations[name] = (
            f"fn {name}(element: i32, row: i32) -> vec4u {{\n{cases}    return glsl_block_{first}(row);\n}}"
        )
        return f"{name}({element}, {{}})"
