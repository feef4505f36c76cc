"""A linked program with the values of its uniforms."""

import re
import struct
from typing import TYPE_CHECKING, Any, NamedTuple

from ...geometry.buffers import GENERICS
from ...gpu.user_sources import BUILT_IN_INPUTS
from ...gpu.user_stages import reads_material, reads_record
from ...state.shaders import Shaders

if TYPE_CHECKING:
    from ...glsl.interface import Program, Uniform

_ELEMENT = re.compile(r"(.*)\[(0|[1-9]\d{0,8})\]", re.DOTALL)


class Place(NamedTuple):
    """What a location stands for: a uniform, or an element of an array."""

    form: str  # the suffix of the glUniform call whose bytes it takes as they are: "3f", "1i" or "4x4"; or ""
    offset: int
    uniform: "Uniform"
    left: int  # elements, from this one to the end


def _form(uniform: "Uniform") -> str:
    kind = uniform.type
    if kind.is_sampler or kind.scalar == "bool":
        return ""
    if kind.columns > 1:
        return f"{kind.columns}x{kind.rows}"
    return f"{kind.rows}{ {'float': 'f', 'int': 'i', 'uint': 'ui'}[kind.scalar] }"


def split_element(name: str) -> tuple[str, int | None]:
    """A name without its final index, and that index."""
    found = _ELEMENT.fullmatch(name)
    return (found[1], int(found[2])) if found else (name, None)


class Executable:
    def __init__(self, linked: "Program") -> None:
        self.linked = linked
        self.values = bytearray(linked.defaults)  # the default block
        self.block_bindings = [block.binding for block in linked.blocks]
        self.built_ins = [uniform for uniform in linked.uniforms if uniform.name.startswith("gl_")]
        self.places: dict[int, Place] = {}
        self.locations: dict[str, int] = {}  # by every name that glGetUniformLocation takes
        for uniform in linked.uniforms:
            if uniform.location < 0:
                continue
            self.locations[uniform.name] = uniform.location
            for nth in range(uniform.size):
                offset = uniform.offset + nth * uniform.array_stride
                self.places[uniform.location + nth] = Place(_form(uniform), offset, uniform, uniform.size - nth)
                self.locations[f"{uniform.name}[{nth}]"] = uniform.location + nth  # Mesa lets any name have "[0]"

        self.attribute_locations: dict[str, int] = {}
        for attribute in linked.attributes:
            if not attribute.name.startswith("gl_"):
                self.attribute_locations[attribute.name] = attribute.location
                for nth in range(attribute.size if attribute.size > 1 else 0):
                    location = attribute.location + nth * attribute.type.columns
                    self.attribute_locations[f"{attribute.name}[{nth}]"] = location

        inputs: tuple[str, ...] = ()
        self.array_names: frozenset[str] | None = None  # as `array_drawing.SHADER_INPUTS` has them
        if linked.vertex is not None:
            names = [name for variable, (name, _) in BUILT_IN_INPUTS.items() if variable in linked.vertex.builtins]
            names += [GENERICS[at] for attribute in linked.attributes for at in attribute.locations]
            inputs = tuple(dict.fromkeys(names))
            numbers = ["vertex_id"] * ("gl_VertexID" in linked.vertex.builtins)
            numbers += ["primitive_id"] * bool(linked.fragment and "gl_PrimitiveID" in linked.fragment.builtins)
            self.array_names = frozenset([*inputs, "edge", *numbers])
        needs_record = linked.vertex is None or reads_record(linked.wgsl) or "color" in inputs or "normal" in inputs
        self.shaders = Shaders(linked, inputs, reads_record=needs_record)
        self.reads_material = reads_material(linked.wgsl)
        self.built_ins_for: object = None  # stands for the state whose gl_ uniforms are in `values`
        self.samplers = self.units_and_samplers()
        self.has_chosen_units = False

    def units_and_samplers(self) -> tuple[tuple[int, Any], ...]:
        return tuple((struct.unpack_from("i", self.values, each.offset)[0], each) for each in self.linked.samplers)
