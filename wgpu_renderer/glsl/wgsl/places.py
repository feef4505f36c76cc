"""Places that a value can be loaded from, and perhaps stored to. Selecting a part of one loads nothing."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..interface import ROW_BYTES
from ..language.log import MAX_INDEXED_COMPONENTS, GlslError
from ..language.tree import Values
from ..language.types import Type, basic
from .code import Code
from .layout import Layout

Index = int | str  # a member's or element's number, or an i32 value that is known to be in range
_SHORT = 64  # so many components compile quickly, however they are indexed


@dataclass
class Place:
    code: Code
    type: Type

    def part_type(self, index: Index) -> Type:
        return self.type.members[int(index)][1] if self.type.members else self.type.element

    def part(self, index: Index) -> "Place":
        return Value(self.code, self.type, self.load()).part(index)

    def load(self) -> str:
        """From its parts, unless a subclass knows better."""
        code, kind = self.code, self.type
        if kind.length <= 8:
            return code.make(kind, [self.part(index).load() for index in range(len(kind.parts))])
        whole = code.var(kind)
        with code.count_to(kind.length) as index:
            code.line(f"{whole}[{index}] = {self.part(index).load()};")
        return code.let(whole)

    def store(self, value: str) -> None:
        raise NotImplementedError


def selector(kind: Type, index: Index) -> str:
    return f".m{index}" if kind.members else f"[{index}]"


@dataclass
class Reference(Place):
    """A WGSL variable, or a part of one."""

    text: str

    def part(self, index: Index) -> Place:
        kind = self.type
        if isinstance(index, str) and kind.components > MAX_INDEXED_COMPONENTS:
            cause = f"only a uniform with a variable index may have more than {MAX_INDEXED_COMPONENTS} components"
            raise GlslError(None, f"an array of type {kind} is too large: {cause}")
        if isinstance(index, str) and kind.components > _SHORT and self.code.module.selects_elements:
            return Selected.among_parts(self, index)
        return Reference(self.code, self.part_type(index), self.text + selector(kind, index))

    def load(self) -> str:
        return self.code.let(self.text)

    def store(self, value: str) -> None:
        self.code.line(f"{self.text} = {value};")


@dataclass
class Selected(Place):
    """One of several places, chosen without a branch: a load reads them all, and a store writes them all."""

    options: list[Place]
    index: str

    @classmethod
    def among_parts(cls, whole: Place, index: str) -> Place:
        return cls(whole.code, whole.type.element, [whole.part(each) for each in range(whole.type.extent)], index)

    def part(self, index: Index) -> Place:
        if isinstance(index, str):
            return self.among_parts(self, index)
        return replace(self, type=self.part_type(index), options=[each.part(index) for each in self.options])

    def load(self) -> str:
        code, kind = self.code, self.type
        if not (kind.is_scalar or kind.is_vector):
            return code.make(kind, [self.part(index).load() for index in range(len(kind.parts))])
        values = [option.load() for option in self.options]
        for bit in range((len(values) - 1).bit_length()):  # each halves the candidates
            is_odd, pairs = code.let(f"({self.index} & {1 << bit}) != 0"), zip(values[::2], [*values[1::2], values[-1]])
            values = [code.let(f"select({even}, {odd}, {is_odd})") for even, odd in pairs]
        return values[0]

    def store(self, value: str) -> None:
        if self.type.is_scalar or self.type.is_vector:
            for number, option in enumerate(self.options):
                option.store(f"select({option.load()}, {value}, {self.index} == {number})")
        else:
            for index in range(len(self.type.parts)):
                self.part(index).store(value + selector(self.type, index))


@dataclass
class Value(Place):
    text: str

    def part(self, index: Index) -> Place:
        if isinstance(index, str):
            return Reference(self.code, self.type, self.code.var(self.type, self.text)).part(index)
        return Value(self.code, self.part_type(index), self.text + selector(self.type, index))

    def load(self) -> str:
        return self.text


@dataclass
class Constant(Place):
    values: Values

    def part(self, index: Index) -> Place:
        """Constant indices were folded. For the others, a table is filled once and not at every use."""
        if not all(map(math.isfinite, self.values)):
            return super().part(index)
        module, text = self.code.module, self.load()
        module.declarations.setdefault(text, f"var<private> glsl_table{len(module.declarations)} = {text};")
        return Reference(self.code, self.type, module.declarations[text].split(maxsplit=2)[1]).part(index)

    def load(self) -> str:
        return self.code.module.literal(self.type, self.values)


@dataclass
class Swizzle(Place):
    vector: Place
    picks: tuple[int, ...]

    def part(self, index: Index) -> Place:
        if isinstance(index, int):
            return self.vector.part(self.picks[index])
        return self.vector.part(Constant(self.code, self.type.with_base("int"), self.picks).part(index).load())

    def load(self) -> str:
        return self.code.let(self.vector.load() + "." + "".join("xyzw"[pick] for pick in self.picks))

    def store(self, value: str) -> None:
        for index, pick in enumerate(self.picks):
            self.vector.part(pick).store(f"{value}[{index}]")


def swizzled(place: Place, picks: tuple[int, ...]) -> Place:
    code, kind = place.code, basic(place.type.base, len(picks))
    if place.type.is_scalar:
        return place if len(picks) == 1 else Value(code, kind, code.make(kind, [place.load()]))
    return place.part(picks[0]) if len(picks) == 1 else Swizzle(code, kind, place, picks)


@dataclass
class InRows(Place):
    """A uniform, or a part of one."""

    loader: str  # the call that gives a row, with {} for the row's number
    layout: Layout
    offset: int
    moving: str = ""  # what indices that are not constant add to the row's number
    on_sampler: Callable[["InRows"], None] | None = None  # told when a sampler becomes a value

    def part(self, index: Index) -> Place:
        kind, part = self.type, self.part_type(index)
        if kind.members:
            return replace(self, type=part, offset=self.offset + self.layout.offsets(kind)[int(index)])
        if kind.is_vector or (kind.is_matrix and self.layout.row_major):
            return super().part(index)
        stride = self.layout.stride(kind) if kind.is_array else ROW_BYTES
        if isinstance(index, int):
            return replace(self, type=part, offset=self.offset + index * stride)
        return replace(self, type=part, moving=f"{self.moving} + {index} * {stride // ROW_BYTES}i")

    def load(self) -> str:
        code, kind, row = self.code, self.type, f"{self.offset // ROW_BYTES}i{self.moving}"
        if kind.base == "sampler" and self.on_sampler:
            self.on_sampler(self)
            return code.let(row)
        if kind.is_matrix and self.layout.row_major:
            rows = replace(self, type=basic("float", kind.columns, kind.rows), layout=Layout(True))
            return code.let(f"transpose({rows.load()})")
        if not (kind.is_scalar or kind.is_vector):
            return super().load()
        first, name = self.offset % ROW_BYTES // 4, code.module.name_of(kind)
        words = f"{self.loader.format(row)}.{'xyzw'[first : first + kind.rows]}"
        return code.let(f"{name}({words})" if kind.base in ("bool", "uint") else f"bitcast<{name}>({words})")


@dataclass
class Deferred(Place):
    """A place whose parts are not laid out together. `find` gives the part that some indices lead to, or None."""

    find: Callable[[tuple[Index, ...]], Place | None]
    indices: tuple[Index, ...] = ()

    def part(self, index: Index) -> Place:
        indices = (*self.indices, index)
        return self.find(indices) or replace(self, type=self.part_type(index), indices=indices)
