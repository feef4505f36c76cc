"""A program's own vertex and fragment shaders, and the numbers that they read (OpenGL 2.1, sections 2.15 and 3.11)."""

import itertools
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..glsl.interface import Program

ROW_BYTES = 16
PADDING = 256


class Shaders(NamedTuple):
    """What chooses a pipeline. The stage that `program` lacks is fixed function.

    `inputs` names the attributes that the vertex shader reads, as geometry/buffers.py does.
    """

    program: "Program"
    inputs: tuple[str, ...] = ()
    instanced: tuple[str, ...] = ()  # the attributes that `Instances.rows` has
    reads_record: bool = True
    color_material: int = 0  # as in `Lighting`, for gl_FrontMaterial and gl_BackMaterial
    clip_distances: tuple[int, ...] = ()  # those of gl_ClipDistance that are enabled
    two_sided: bool = False  # back faces take gl_BackColor

    def block_rows(self) -> list[int]:
        """In `ShaderValues.rows`: where the default block and each named block begin, and where the padding ends."""
        sizes = [len(self.program.defaults), *(block.size for block in self.program.blocks)]
        *starts, end = itertools.accumulate((size // ROW_BYTES for size in sizes), initial=1 + len(self.inputs))
        return [*starts, end + -end % (PADDING // ROW_BYTES)]


class Instances(NamedTuple):
    count: int  # type: ignore[assignment]
    rows: bytes = b""  # for each instance, a row for each of `Shaders.instanced`


class ShaderValues(NamedTuple):
    """What may change from each draw to the next at little cost.

    `rows` has, in turn: a row with the target's height; the current value of each input; the default uniform block; and
    each named uniform block. It is padded to a multiple of PADDING, and so is `Instances.rows`.
    """

    rows: bytes
    instances: Instances | None = None
