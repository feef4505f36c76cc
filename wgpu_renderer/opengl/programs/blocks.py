"""Uniform blocks, and the buffers that are bound to them (OpenGL 3.3, sections 2.9.1 and 2.11.4)."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.arguments import answer, fill
from ..base.enums import GL
from ..base.errors import bad_value, look_up, one_of
from ..base.variables import computed
from ..context.context import Context
from ..context.indexed_queries import indexed
from ..context.registry import command
from ..vertices.buffers import Buffer, checked_target, named, on_deletion
from .objects import linked, name_of
from .reflection import name_result
from .stages import UNIFORM_BUFFERS

if TYPE_CHECKING:
    from ...glsl.interface import Block

MAX_BINDINGS = 36
_ALIGNMENT = 16

computed(GL.MAX_UNIFORM_BUFFER_BINDINGS, MAX_BINDINGS)
computed(GL.UNIFORM_BUFFER_OFFSET_ALIGNMENT, _ALIGNMENT)


def _checked_binding(index: int) -> int:
    if not 0 <= index < MAX_BINDINGS:
        raise bad_value(f"there is no uniform buffer binding {index}")
    return index


def _bind(context: Context, target: int, index: int, name: int, offset: int, size: int) -> None:
    one_of(checked_target(target), (GL.UNIFORM_BUFFER,))
    _checked_binding(index)
    if buffer := named(context, name):
        buffer.holds_uniforms = True
    context.set((target, "buffer"), buffer)
    context.set(UNIFORM_BUFFERS, context.values[UNIFORM_BUFFERS] | {index: (buffer, offset, size)})


@command(listed=False)
def glBindBufferBase(context: Context, target: int, index: int, buffer: int) -> None:
    _bind(context, target, index, buffer, 0, 0)


@command(listed=False)
def glBindBufferRange(context: Context, target: int, index: int, buffer: int, offset: int, size: int) -> None:
    if buffer and (size <= 0 or offset < 0 or offset % _ALIGNMENT):
        raise bad_value(f"the size {size} must be positive, and the offset {offset} a multiple of {_ALIGNMENT}")
    _bind(context, target, index, buffer, offset, size)


@on_deletion
def _unbind(context: Context, buffer: Buffer) -> None:
    bindings = context.values[UNIFORM_BUFFERS]
    context.set(UNIFORM_BUFFERS, {index: bound for index, bound in bindings.items() if bound[0] is not buffer})


def _binding(context: Context, index: int) -> tuple[int, int, int]:
    buffer, offset, size = context.values[UNIFORM_BUFFERS].get(_checked_binding(index), (None, 0, 0))
    return getattr(buffer, "name", 0), offset, size


for _nth, _name in enumerate((GL.UNIFORM_BUFFER_BINDING, GL.UNIFORM_BUFFER_START, GL.UNIFORM_BUFFER_SIZE)):
    indexed(_name, lambda context, index, nth=_nth: _binding(context, index)[nth])


def _block(context: Context, program: int, index: int) -> "Block":
    blocks = linked(context, program).linked.blocks
    if not 0 <= index < len(blocks):
        raise bad_value(f"program {program} has no uniform block {index}")
    return blocks[index]


@command(listed=False)
def glGetUniformBlockIndex(context: Context, program: int, uniformBlockName: Any) -> int:
    name, blocks = name_of(uniformBlockName), linked(context, program).linked.blocks
    return next((at for at, block in enumerate(blocks) if block.name in (name, f"{name}[0]")), 0xFFFFFFFF)


@command()
def glUniformBlockBinding(context: Context, program: int, uniformBlockIndex: int, uniformBlockBinding: int) -> None:
    _block(context, program, uniformBlockIndex)
    linked(context, program).block_bindings[uniformBlockIndex] = _checked_binding(uniformBlockBinding)
    context.touch("uniforms")


@command(listed=False)
def glGetActiveUniformBlockiv(
    context: Context, program: int, uniformBlockIndex: int, pname: int, params: Any = None
) -> Any:
    block = _block(context, program, uniformBlockIndex)
    if pname == GL.UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES:
        indices = np.array(block.uniforms, np.int32)
        return indices if params is None else fill(params, indices)
    values = {
        GL.UNIFORM_BLOCK_BINDING: linked(context, program).block_bindings[uniformBlockIndex],
        GL.UNIFORM_BLOCK_DATA_SIZE: block.size,
        GL.UNIFORM_BLOCK_NAME_LENGTH: len(block.name) + 1,
        GL.UNIFORM_BLOCK_ACTIVE_UNIFORMS: len(block.uniforms),
        GL.UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER: "vertex" in block.stages,
        GL.UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER: False,
        GL.UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER: "fragment" in block.stages,
    }
    return answer(look_up(pname, values), np.int32, params)


@command(listed=False)
def glGetActiveUniformBlockName(
    context: Context,
    program: int,
    uniformBlockIndex: int,
    bufSize: int,
    length: Any = None,
    uniformBlockName: Any = None,
) -> Any:
    return name_result(_block(context, program, uniformBlockIndex).name, bufSize, length, uniformBlockName)
