"""Lists a program's uniforms, blocks and samplers, once its code has shown which are active."""

import re
import struct
from collections.abc import Iterator

from .. import interface as limits
from ..interface import ROW_BYTES, Block, Sampler, Uniform
from ..language.log import GlslError
from ..language.tree import Variable
from ..language.types import SAMPLERS, Type, data_type, vectors_in
from ..wgsl.layout import Layout, block_layout
from ..wgsl.resources import Resources
from .locations import first_free


def _listed(name: str, kind: Type, layout: Layout, offset: int) -> Iterator[Uniform]:
    for leaf, part, start in layout.leaves(name, kind, offset):
        stride, is_matrix = layout.stride(part) if part.is_array else 0, part.innermost.is_matrix
        shape = data_type(part.innermost), max(part.length, 1), part.is_array
        yield Uniform(leaf, *shape, start, stride, ROW_BYTES * is_matrix, is_matrix and layout.row_major)


def _location_count(kind: Type) -> int:
    if kind.is_array:
        return kind.length * _location_count(kind.inner)
    return sum(map(_location_count, kind.parts)) if kind.members else 1


def default_uniforms(resources: Resources) -> list[Uniform]:
    variables, limit = resources.uniforms.values(), limits.MAX_UNIFORM_LOCATIONS
    taken: set[int] = set()
    for variable in variables:
        if (first := variable.layout.get("location")) is not None:
            span = range(first, first + _location_count(variable.final_type))
            if span.stop > limit or not taken.isdisjoint(span):
                raise GlslError(variable.place, f"the location of `{variable.name}` is taken, or not below {limit}")
            taken.update(span)
    uniforms = []
    for variable in variables:
        if variable.name not in resources.offsets:
            continue
        leaves = _listed(variable.name, variable.final_type, Layout(), resources.offsets[variable.name])
        if variable.name.startswith("gl_"):
            uniforms += [leaf for leaf in leaves if any(re.fullmatch(read, leaf.name) for read in resources.state_read)]
            continue
        location = variable.layout.get("location")
        if location is None and (location := first_free(taken, _location_count(variable.final_type), limit)) is None:
            raise GlslError(variable.place, f"`{variable.name}` does not fit in the {limit} uniform locations")
        for leaf in leaves:
            uniforms.append(leaf._replace(location=location))
            taken.update(range(location, location + leaf.size))
            location += leaf.size
    return uniforms


def initial_values(resources: Resources) -> bytes:
    block = bytearray(resources.size)
    for name, offset in resources.offsets.items():
        for row, words in enumerate(_initial_rows(resources.uniforms[name])):
            start = offset + row * ROW_BYTES
            block[start : start + len(words)] = words
    return bytes(block)


def _initial_rows(variable: Variable) -> Iterator[bytes]:
    if "binding" in variable.layout:
        units = range(variable.layout["binding"], variable.layout["binding"] + variable.final_type.components)
        yield from (struct.pack("<i", unit) for unit in units)
    elif variable.initial:
        values = iter(variable.initial.detail)
        for _, part in vectors_in(variable.initial.type):
            code = {"float": "f", "int": "i"}.get(part.base, "I")
            yield struct.pack(f"<{part.rows}{code}", *(next(values) for _ in range(part.rows)))


def named_blocks(resources: Resources, uniforms: list[Uniform]) -> tuple[Block, ...]:
    """Also appends their members to `uniforms`. Every block that is declared is active, as std140 requires."""
    blocks: list[Block] = []
    for name, block in resources.blocks.items():
        (members, size), first = block_layout(block), len(uniforms)
        if size > limits.MAX_UNIFORM_BLOCK_BYTES:
            raise GlslError(
                block.place, f"`{name}` has {size} bytes, and a block may have {limits.MAX_UNIFORM_BLOCK_BYTES}"
            )
        for member, (layout, offset) in zip(block.members, members):
            leaves = _listed(f"{name}.{member.name}" if block.instance else member.name, member.type, layout, offset)
            uniforms += [leaf._replace(block=len(blocks)) for leaf in leaves]
        own, stages = tuple(range(first, len(uniforms))), frozenset(resources.block_stages[name])
        for index in range(max(block.length, 1)):
            binding = block.layout["binding"] + index if "binding" in block.layout else 0
            blocks.append(Block(f"{name}[{index}]" if block.length else name, size, binding, own, stages))
    for stage in ("vertex", "fragment"):
        if sum(stage in block.stages for block in blocks) > limits.MAX_UNIFORM_BLOCKS:
            raise GlslError(None, f"the {stage} shader uses more than {limits.MAX_UNIFORM_BLOCKS} uniform blocks")
    return tuple(blocks)


def samplers_of(resources: Resources) -> tuple[Sampler, ...]:
    if len(resources.samplers) > limits.MAX_TEXTURE_IMAGE_UNITS:
        raise GlslError(None, f"the program uses more than {limits.MAX_TEXTURE_IMAGE_UNITS} samplers")
    samplers = []
    for row, use in resources.samplers.items():
        name, kind = resources.sampler_rows[row]
        target, scalar, shadow, _ = SAMPLERS[kind.name]
        samplers.append(
            Sampler(name, target, scalar, shadow, row * ROW_BYTES, frozenset(use.lookups), frozenset(use.stages))
        )
    return tuple(samplers)
