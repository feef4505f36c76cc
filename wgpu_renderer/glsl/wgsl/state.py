"""The built-in uniforms. The pipeline gives some as WGSL, some follow from others, and the rest are plain uniforms."""

import re
from collections.abc import Mapping

from ..language.builtin_variables import state_variable
from .code import Code
from .layout import Layout
from .places import Deferred, Index, InRows, Place, Value
from .resources import Resources


class State:
    def __init__(self, code: Code, resources: Resources, given: Mapping[str, str]) -> None:
        self.code, self.resources, self.given = code, resources, given

    def place(self, name: str) -> Place:
        whole = Deferred(self.code, state_variable(name).type, lambda indices: self._find(name, indices))
        return self._find(name, ()) or whole

    def transformed(self, position: str) -> str:
        """In two steps, as fixed function does it, so that both give the same depths."""
        eye_position = self.code.let(f"{self._load('gl_ModelViewMatrix')} * {position}")
        return self.code.let(f"{self._load('gl_ProjectionMatrix')} * {eye_position}")

    def _load(self, name: str, *indices: Index) -> str:
        place = self.place(name)
        for index in indices:
            place = place.part(index)
        return place.load()

    def _find(self, name: str, indices: tuple[Index, ...]) -> Place | None:
        variable = state_variable(name)
        kind, path = variable.type, name
        for index in indices:
            if kind.members:
                member, kind = kind.members[int(index)]
                path += f".{member}"
            else:
                kind = kind.inner
                path += "" if kind.is_basic else f"[{index if isinstance(index, int) else '*'}]"
        if path in self.given and (kind.is_basic or not indices) and not variable.type.is_array:
            return Value(self.code, kind, self.code.let(self.given[path]))
        if not kind.is_basic:
            return None
        if text := self._derived(name, indices):
            return Value(self.code, kind, self.code.let(text))
        self.resources.state_read.add(re.escape(path).replace(r"\*", r"\d+"))
        place: Place = InRows(
            self.code, variable.type, "glsl_uniform({})", Layout(), self.resources.offset_of(variable)
        )
        for index in indices:
            place = place.part(index)
        return place

    def _derived(self, name: str, indices: tuple[Index, ...]) -> str:
        """OpenGL Shading Language 1.20, section 7.5."""
        if name.endswith("Transpose"):
            return f"transpose({self._load(name.removesuffix('Transpose'), *indices)})"
        if name.endswith("Inverse"):
            self.code.module.include("inverse")
            return f"glsl_inverse4({self._load(name.removesuffix('Inverse'), *indices)})"
        if name == "gl_ModelViewProjectionMatrix":
            return f"{self._load('gl_ProjectionMatrix')} * {self._load('gl_ModelViewMatrix')}"
        if name == "gl_NormalScale":
            return f"1.0 / length({self._load('gl_ModelViewMatrixInverseTranspose')}[2].xyz)"
        side, _, product = name.partition("Light")
        material = f"{side}Material"  # whose members are emission, ambient, diffuse and specular
        if product == "Product":
            light, term = indices
            return f"{self._load('gl_LightSource', light, term)} * {self._load(material, int(term) + 1)}"
        if product == "ModelProduct":
            emission, ambient, diffuse = (self._load(material, term) for term in range(3))
            return f"vec4f(({emission} + {ambient} * {self._load('gl_LightModel', 0)}).rgb, {diffuse}.a)"
        return ""
