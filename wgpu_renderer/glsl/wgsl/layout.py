"""Where uniforms lie in memory: std140 in named blocks, and a row for each vector in the default block."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from ..interface import ROW_BYTES
from ..language.log import GlslError
from ..language.tree import InterfaceBlock
from ..language.types import Type


def round_up(size: int, step: int = ROW_BYTES) -> int:
    return -(-size // step) * step


class Layout(NamedTuple):
    std140: bool = False
    row_major: bool = False

    def alignment(self, kind: Type) -> int:
        is_small = self.std140 and kind.is_basic and kind.components <= 2
        return 4 * kind.rows if is_small else ROW_BYTES

    def size(self, kind: Type) -> int:
        if kind.is_array:
            return kind.length * self.stride(kind)
        if kind.members:
            return round_up(self.offsets(kind)[-1])
        return ROW_BYTES * (kind.rows if self.row_major else kind.columns) if kind.is_matrix else 4 * kind.rows

    def stride(self, array: Type) -> int:
        return round_up(self.size(array.inner))

    def offsets(self, kind: Type) -> list[int]:
        """Of a structure's members, and then of its end."""
        return _offsets(self, kind)

    def leaves(self, name: str, kind: Type, offset: int) -> Iterator[tuple[str, Type, int]]:
        """The uniforms that OpenGL makes of a variable, with their offsets."""
        if kind.members:
            for (member, part), start in zip(kind.members, self.offsets(kind)):
                yield from self.leaves(f"{name}.{member}", part, offset + start)
        elif kind.is_array and (kind.inner.members or kind.inner.is_array):
            for index in range(kind.length):
                yield from self.leaves(f"{name}[{index}]", kind.inner, offset + index * self.stride(kind))
        else:
            yield name, kind, offset


@functools.lru_cache(256)
def _offsets(layout: Layout, kind: Type) -> list[int]:
    starts, end = [], 0
    for part in kind.parts:
        starts.append(round_up(end, layout.alignment(part)))
        end = starts[-1] + layout.size(part)
    return [*starts, end]


def block_layout(block: InterfaceBlock) -> tuple[list[tuple[Layout, int]], int]:
    """Each member's layout and offset, and the block's size."""
    members, end = [], 0
    for member in block.members:
        layout = Layout(True, bool(member.layout["row_major"]))
        start = member.layout.get("offset", round_up(end, layout.alignment(member.type)))
        if start < end or start % layout.alignment(member.type):
            raise GlslError(member.place, f"the offset of `{member.name}` is not aligned, or overlaps another member")
        members.append((layout, start))
        end = start + layout.size(member.type)
    return members, round_up(end)
