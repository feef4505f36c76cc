"""WGSL text: the names of types, literals, and the lines of a function.

Every operation gets a `let` of its own. That keeps GLSL's order of evaluation, needs no brackets, and stays clear of
WGSL's rules for constant expressions. So a value, as text, is always a name, a literal, or a part of one.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...resources import SHADERS
from ..language.arithmetic import float_bits
from ..language.log import MAX_OPERATIONS, GlslError
from ..language.tree import Values
from ..language.types import Type

_SCALARS = {"float": "f32", "int": "i32", "uint": "u32", "bool": "bool", "sampler": "i32"}
_MAX_BRACES = 100  # WGSL promises 127


class Module:
    """The declarations of both stages."""

    def __init__(self, selects_elements: bool = False) -> None:
        self.selects_elements = selects_elements  # as for `link_program`
        self.declarations: dict[Any, str] = {}
        self._structures: dict[Type, str] = {}

    def include(self, name: str) -> None:
        if name not in self.declarations:
            self.declarations[name] = (SHADERS / "glsl" / f"{name}.wgsl").read_text(encoding="utf-8")

    def private(self, name: str, kind: Type) -> None:
        self.declarations[name] = f"var<private> {name}: {self.name_of(kind)};"

    def name_of(self, kind: Type) -> str:
        if kind.is_array:
            return f"array<{self.name_of(kind.inner)}, {kind.length}>"
        if kind.base == "struct":
            if kind not in self._structures:
                members = ", ".join(f"m{index}: {self.name_of(part)}" for index, part in enumerate(kind.parts))
                name = self._structures[kind] = f"glsl_Struct{len(self._structures)}"
                self.declarations[name] = f"struct {name} {{ {members} }}"
            return self._structures[kind]
        if kind.is_matrix:
            return f"mat{kind.columns}x{kind.rows}f"
        return f"vec{kind.rows}<{_SCALARS[kind.base]}>" if kind.is_vector else _SCALARS[kind.base]

    def literal(self, kind: Type, values: Values) -> str:
        if kind.is_scalar:
            return self._scalar(kind.base, values[0])
        texts, start = [], 0
        for part in kind.parts:
            texts.append(self.literal(part, values[start : start + part.components]))
            start += part.components
        return f"{self.name_of(kind)}({', '.join(texts)})"

    def _scalar(self, base: str, value: Any) -> str:
        if base == "bool":
            return "true" if value else "false"
        if not math.isfinite(value):
            # WGSL has no constant for infinity or NaN, but what a function returns is not a constant.
            self.declarations["glsl_float"] = "fn glsl_float(bits: u32) -> f32 { return bitcast<f32>(bits); }"
            return f"glsl_float({float_bits(value):#x}u)"
        if base == "int" and value == -(2**31):
            return f"i32({value})"
        text = f"{value!r}{base[0]}"
        return f"({text})" if text[0] == "-" else text


class Code:
    """The body of one function."""

    def __init__(self, module: Module) -> None:
        self.module = module
        self.lines: list[str] = []
        self._names, self._braces = 0, 1

    def line(self, text: str) -> None:
        self.lines.append("    " * self._braces + text)
        if len(self.lines) > MAX_OPERATIONS:
            raise GlslError(None, f"the shader is too large: a stage may have {MAX_OPERATIONS} operations")

    def fresh(self) -> str:
        self._names += 1
        return f"t{self._names}"

    def let(self, text: str) -> str:
        name = self.fresh()
        self.line(f"let {name} = {text};")
        return name

    def named(self, value: str) -> str:
        """The same value, as something that WGSL does not take for a constant."""
        return value if value[0] == "t" and value[1:].isdigit() else self.let(value)

    def var(self, kind: Type, value: str = "") -> str:
        name = self.fresh()
        self.line(f"var {name} = {value or self.module.name_of(kind) + '()'};")
        return name

    def make(self, kind: Type, parts: list[str]) -> str:
        return self.let(f"{self.module.name_of(kind)}({', '.join(parts)})")

    def widened(self, value: str, kind: Type, rows: int) -> str:
        """A scalar as a vector; anything else as it is."""
        return f"vec{rows}<{_SCALARS[kind.base]}>({value})" if kind.is_scalar and rows > 1 else value

    @contextmanager
    def block(self, opening: str) -> Iterator[None]:
        self.line(f"{opening} {{")
        self._braces += 1
        if self._braces > _MAX_BRACES:
            raise GlslError(None, "statements and expressions are nested too deeply")
        yield
        self._braces -= 1
        self.line("}")

    @contextmanager
    def count_to(self, length: int) -> Iterator[str]:
        index = self.fresh()
        with self.block(f"for (var {index} = 0i; {index} < {length}i; {index}++)"):
            yield index
