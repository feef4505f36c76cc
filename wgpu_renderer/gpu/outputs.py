"""The part of a drawing shader that depends on its attachments: several colour buffers, and several samples."""

import functools
import re
from typing import Literal, NamedTuple

from ..state.texture import scalar_of
from .driver.device import shader_source
from .driver.quirks import divides_samples_by_central_w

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


_VARYINGS = re.compile(r"(struct Varyings \{.*?)\}", re.DOTALL)
_MEMBER = re.compile(r"(@location\(\d+\))(?: @interpolate\((\w+)\))?")
_PACKING = re.compile(r"(return Varyings\(.*?),?\s*\);", re.DOTALL)
_UNPACKED = re.compile(r"\bv\.s(\d+)")
_ENTRY = re.compile(r"(fn fragment_main\(.*? front_facing: bool)(\).*?\{)")


def with_sampling(files: tuple[str, ...], sampling: Sampling) -> tuple[str, ...]:
    """WGSL has no constant for where varyings are taken, so the files of shaders/varyings/ are rewritten."""
    if sampling == "center":
        return files
    if sampling == "sample":
        return tuple(_at_each_sample(shader_source(file)) if file.startswith("varyings/") else file for file in files)
    return (*map(_at_centroid, files), "output/centroid")


def _at_each_sample(source: str) -> str:
    source = _MEMBER.sub(lambda member: f"{member[1]} @interpolate({member[2] or 'perspective'}, sample)", source)
    if "(perspective, " not in source or not divides_samples_by_central_w():
        return source
    # A varying that is 1 everywhere has the same error as the others, so dividing by it removes theirs.
    source = _VARYINGS.sub(r"\1@location(15) @interpolate(perspective, sample) one: f32 }", source)
    return _UNPACKED.sub(r"\g<0> * (1.0 / v.one)", _PACKING.sub(r"\1, 1.0);", source))


def _at_centroid(file: str) -> str:
    if file.startswith("varyings/"):
        return _UNPACKED.sub(r"at_centroid(\g<0>, \1)", shader_source(file))
    entry = r"\1, @builtin(sample_mask) covered: u32\2 find_centroid(covered, varyings.position);"
    return _ENTRY.sub(entry, shader_source(file))


def with_late_tests(file: str) -> str:
    """A shader that might write to memory is tested for depth after it has run. This one never does write."""
    source = _ENTRY.sub(r"\g<0> if varyings.position.x < 0.0 { unwritten = 1u; }", shader_source(file))
    return "@group(3) @binding(0) var<storage, read_write> unwritten: u32;\n" + source
