"""The part of a drawing shader that depends on its attachments: several colour buffers, and several samples."""

import functools
import re
from typing import Literal, NamedTuple

from ..state.texture import scalar_of
from .driver.device import shader_source

Sampling = Literal["center", "centroid", "sample"]
Outputs = tuple[tuple[int, str], ...] | None  # as `Program.outputs`

VECTORS = {"float": "vec4f", "int": "vec4i", "uint": "vec4u"}


class ColorBuffer(NamedTuple):
    format: str
    channels: int = 15  # those that it has, as a colour mask
    location: int = 0  # of the fragment shader's output that it takes


def blends(texture_format: str) -> bool:
    return scalar_of(texture_format) == "float"


def _value(buffer: ColorBuffer, outputs: Outputs) -> str | None:
    """None if the shader has nothing of the right type for the buffer."""
    scalar = scalar_of(buffer.format)
    if outputs is None:
        return "fragment.color" if scalar == "float" else None
    if (buffer.location, scalar) not in outputs:
        return None
    return "fragment.color" if (buffer.location, scalar) == (0, "float") else f"glsl_output_{buffer.location}"


def written_channels(buffers: tuple[ColorBuffer, ...], outputs: Outputs) -> list[int]:
    return [buffer.channels if _value(buffer, outputs) else 0 for buffer in buffers]


@functools.lru_cache(maxsize=128)
def output_source(buffers: tuple[ColorBuffer, ...], outputs: Outputs, sets_depth: bool) -> str:
    """As shaders/output/color.wgsl, for any number of buffers."""
    vectors = [VECTORS[scalar_of(buffer.format)] for buffer in buffers]
    members = [f"@location({place}) color{place}: {vector}" for place, vector in enumerate(vectors)]
    values = [_value(buffer, outputs) or f"{vector}()" for buffer, vector in zip(buffers, vectors)]
    if sets_depth:
        members.append("@builtin(frag_depth) depth: f32")
        values.append("fragment.depth")
    structure = f"struct Results {{ {', '.join(members)} }}" if members else ""
    result, ending = ("-> Results", f"return Results({', '.join(values)});") if members else ("", "")
    return f"""{structure}
@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool) {result} {{
    let fragment = shade(varyings, front_facing);
    discard_unless(fragment.kept);
    {ending}
}}
"""


def sample_file(samples: int) -> str:
    """Lets a pass over a whole target read attachments with that many samples."""
    return "passes/one_sample" if samples == 1 else "passes/each_sample"


_VARYINGS = re.compile(r"struct Varyings \{.*?\}", re.DOTALL)
_MEMBER = re.compile(r"(@location\(\d+\))(?: @interpolate\((\w+)[^)]*\))?")


def with_sampling(files: tuple[str, ...], sampling: Sampling) -> tuple[str, ...]:
    """WGSL states where a varying is taken on the varying itself, so the file that has them is rewritten."""
    if sampling == "center":
        return files

    def qualified(member: re.Match[str]) -> str:
        kind = member[2] or "perspective"
        return member[0] if kind == "flat" else f"{member[1]} @interpolate({kind}, {sampling})"

    def rewritten(file: str) -> str:
        source, count = _VARYINGS.subn(lambda found: _MEMBER.sub(qualified, found[0]), shader_source(file))
        return source if count else file

    return tuple(map(rewritten, files))
