"""What a program's stages read from outside. A uniform or sampler gets its place when code first needs it."""

from dataclasses import dataclass, field

from ..interface import MAX_UNIFORM_ROWS, ROW_BYTES, Lookup, Stage
from ..language.log import GlslError
from ..language.tree import InterfaceBlock, Node, Variable
from ..language.types import Type
from .layout import Layout, round_up

_STATE_ROWS = 512  # more than all built-in uniforms have


@dataclass
class SamplerUse:
    number: int
    lookups: set[Lookup] = field(default_factory=set)
    stages: set[Stage] = field(default_factory=set)


class Resources:
    def __init__(self, uniforms: dict[str, Variable], blocks: dict[str, InterfaceBlock]) -> None:
        self.uniforms, self.blocks = uniforms, blocks
        self.offsets: dict[str, int] = {}  # of the active uniforms in the default block
        self.size = 0
        self._tables: dict[object, Variable] = {}
        declared = sum(round_up(Layout().size(each.final_type)) for each in uniforms.values())
        self._spare = (MAX_UNIFORM_ROWS - _STATE_ROWS) * ROW_BYTES - declared
        self.state_read: set[str] = set()  # patterns for the names of built-in uniforms
        self.sampler_rows: dict[int, tuple[str, Type]] = {}  # in WGSL, a sampler is the number of its row
        self.samplers: dict[int, SamplerUse] = {}
        self.block_stages: dict[str, set[Stage]] = {name: set() for name in blocks}
        self.first_block: dict[str, int] = {}
        count = 0
        for name, block in blocks.items():
            self.first_block[name], count = count, count + max(block.length, 1)

    def offset_of(self, variable: Variable) -> int:
        variable = self.uniforms.setdefault(variable.name, variable)
        if variable.name not in self.offsets:
            kind, self.offsets[variable.name] = variable.final_type, self.size
            self.size += round_up(Layout().size(kind))
            if self.size > MAX_UNIFORM_ROWS * ROW_BYTES:
                problem = f"uniforms may have {MAX_UNIFORM_ROWS} vectors in all, and `{variable.name}` goes past that"
                raise GlslError(variable.place, problem)
            if "sampler" in kind.bases:
                self._note_samplers(variable.name, kind)
        return self.offsets[variable.name]

    def table_offset(self, table: Node) -> int | None:
        """Makes a constant into a uniform that is not listed, if there is room to spare."""
        key, size = (table.type, table.detail), Layout().size(table.type)
        if key not in self._tables:
            if size > self._spare:
                return None
            self._spare -= size
            self._tables[key] = Variable(f"gl_table{len(self._tables)}", table.type, "uniform", initial=table)
        return self.offset_of(self._tables[key])

    def _note_samplers(self, name: str, kind: Type) -> None:
        for leaf, part, offset in Layout().leaves(name, kind, self.offsets[name]):
            for index in range(max(part.length, 1) if "sampler" in part.bases else 0):
                element = f"{leaf}[{index}]" if part.is_array else leaf
                self.sampler_rows[offset // ROW_BYTES + index] = element, part.innermost

    def lookup_function(self, row: int, lookup: Lookup, stage: Stage) -> str:
        use = self.samplers.setdefault(row, SamplerUse(len(self.samplers)))
        use.lookups.add(lookup)
        use.stages.add(stage)
        return f"glsl_{lookup}_{use.number}"
