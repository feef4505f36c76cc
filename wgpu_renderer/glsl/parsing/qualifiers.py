"""The qualifiers before a declaration: their grammar, and which may go with what."""

from dataclasses import dataclass, field

from .. import interface as limits
from ..language import versions as v
from ..language.log import GlslError, Token
from ..language.tree import Variable
from ..language.types import Type
from ..language.versions import NEVER, Language, Since
from .expressions import ExpressionParser

# Before 4.20 they must come in this order.
_GROUPS = {
    "precise": "precise",
    "invariant": "invariant",
    "interpolation": "smooth flat noperspective",
    "layout": "layout",
    "centroid": "centroid",
    "const": "const",
    "storage": "attribute varying uniform in out inout",
    "precision": "lowp mediump highp",
}
GROUP_OF = {word: group for group, words in _GROUPS.items() for word in words.split()}
PACKINGS = ("shared", "packed", "std140")
_DEPTHS = ("depth_any", "depth_greater", "depth_less", "depth_unchanged")
_NUMBERED = {
    "location": Since(
        330, 300, "ARB_explicit_attrib_location ARB_separate_shader_objects ARB_explicit_uniform_location"
    ),
    "index": Since(330, NEVER, "ARB_explicit_attrib_location"),
    "binding": v.PACK_420,
    "offset": Since(440),
}
_FLAGS = {
    **dict.fromkeys((*PACKINGS, "row_major", "column_major"), v.UNIFORM_BLOCKS),
    **dict.fromkeys(("origin_upper_left", "pixel_center_integer"), v.COORDINATE_CONVENTIONS),
    **dict.fromkeys(_DEPTHS, v.CONSERVATIVE_DEPTH),
    "early_fragment_tests": Since(420),
}
_GLOBAL_IN_OUT = Since(
    130, 300, "ARB_explicit_attrib_location ARB_separate_shader_objects ARB_fragment_coord_conventions EXT_gpu_shader4"
)


@dataclass
class Qualifiers:
    place: Token
    words: dict[str, str] = field(default_factory=dict)  # by group
    layout: dict[str, int] = field(default_factory=dict)  # "column_major" is row_major=0

    def __getitem__(self, group: str) -> str:
        return self.words.get(group, "")

    def allow_only(self, what: str, *groups: str) -> None:
        for group, word in self.words.items():
            if group not in groups:
                raise GlslError(self.place, f"`{word}` cannot qualify {what}")

    def allow_layout(self, what: str, *names: str) -> None:
        for name, value in self.layout.items():
            if name not in names:
                spelled = "column_major" if (name, value) == ("row_major", 0) else name
                raise GlslError(self.place, f"layout({spelled}) cannot qualify {what}")


class QualifierParser(ExpressionParser):
    def qualifiers(self) -> Qualifiers:
        found, order = Qualifiers(self.token), list(_GROUPS)
        any_order = self.language.has(v.PACK_420)
        while group := GROUP_OF.get(self.token.kind):
            token = self.take()
            word, earlier = token.kind, found[group]
            if (earlier, word) == ("varying", "out") and "EXT_gpu_shader4" in self.language.extensions:
                word = "varying out"
            elif earlier and not (group == "layout" and any_order):
                raise GlslError(token, f"`{word}` cannot follow `{earlier}`")
            later = [each for each in found.words if order.index(each) > order.index(group)]
            # Mesa lets `layout` come before `flat`, and many programs put it there.
            if later and not any_order and later != ["layout"]:
                raise GlslError(token, f"`{word}` must come before `{found[later[0]]}` in {self.language.name}")
            found.words[group] = word
            if group == "layout":
                self._layout(found.layout)
        return found

    def _layout(self, layout: dict[str, int]) -> None:
        self.expect("(")
        while True:
            token = self.expect("name")
            name = token.text if self.language.es else token.text.lower()
            since = _NUMBERED.get(name) or _FLAGS.get(name)
            if since is None:
                raise GlslError(token, f"the layout qualifier `{token.text}` is unknown or not supported")
            self.language.require(since, token, f"layout({name})")
            if name in _NUMBERED:
                self.expect("=")
                if self.token.kind != "number" or self.peek().kind not in (",", ")"):
                    self.language.require(Since(440), self.token, f"anything but a plain number as a {name}")
                layout[name] = self.constant_integer(f"a {name}")
                if layout[name] < 0:
                    raise GlslError(token, f"a {name} cannot be negative")
            else:
                layout["row_major" if name == "column_major" else name] = int(name != "column_major")
            if not self.accept(","):
                break
        self.expect(")")

    def check_precision(self, qualifiers: Qualifiers, kind: Type) -> str:
        inner, place = kind.innermost, qualifiers.place
        if not (inner.is_numeric or inner.base == "sampler"):
            if qualifiers["precision"]:
                raise GlslError(place, f"a {kind} cannot have a precision")
            return ""
        if qualifiers["precision"] or not self.language.es:
            return qualifiers["precision"]
        name = inner.name if inner.base == "sampler" else "float" if inner.base == "float" else "int"
        for precision in self.precisions[::-1]:
            if name in precision:
                return precision[name]
        raise GlslError(place, f"no precision is given for {inner}: add a line such as `precision mediump {name};`")


def storage_of(qualifiers: Qualifiers, language: Language, is_global: bool) -> str:
    word, place = qualifiers["storage"], qualifiers.place
    if not word:
        return "global" if is_global else "local"
    if qualifiers["const"]:
        raise GlslError(place, f"a variable cannot be both `const` and `{word}`")
    if word == "inout":
        raise GlslError(place, "only a function's parameter can be `inout`")
    if not is_global:
        raise GlslError(place, f"`{word}` variables must be declared outside functions")
    if word in ("in", "out"):
        language.require(_GLOBAL_IN_OUT, place, f"`{word}` outside a function's parameters")
    if word == "attribute" and language.stage != "vertex":
        raise GlslError(place, "only a vertex shader can have attributes")
    if word == "varying":
        if qualifiers["interpolation"] and "EXT_gpu_shader4" not in language.extensions:
            raise GlslError(place, f"`{qualifiers['interpolation']}` goes with `in` or `out`, not with `varying`")
        return "out" if language.stage == "vertex" else "in"
    return {"attribute": "in", "varying out": "out"}.get(word, word)


def can_be_invariant(variable: Variable, language: Language) -> bool:
    if language.stage == "vertex":
        return variable.storage == "out"
    if variable.storage == "in":
        return not language.has(Since(NEVER, 300))
    return variable.storage == "out" and language.has(v.PRECISION)


def qualify(variable: Variable, qualifiers: Qualifiers, language: Language) -> None:
    """Checks the qualifiers and the type of a variable against its storage, and records them."""
    variable.layout, variable.interpolation = qualifiers.layout, qualifiers["interpolation"]
    variable.centroid, variable.invariant = bool(qualifiers["centroid"]), bool(qualifiers["invariant"])
    variable.read_only = bool(qualifiers["const"]) or variable.storage in ("in", "uniform")
    place, kind = variable.place or qualifiers.place, variable.type
    if variable.invariant and not can_be_invariant(variable, language):
        raise GlslError(place, f"`{variable.name}` cannot be invariant: it does not pass between stages")
    if "sampler" in kind.bases and variable.storage != "uniform":
        raise GlslError(place, f"`{variable.name}` has a sampler in it, so it must be a uniform")
    if variable.storage == "uniform":
        _check_uniform(variable, qualifiers, language, place)
    elif variable.storage not in ("in", "out"):
        qualifiers.allow_only("an ordinary variable", "const", "precision", "precise")
    elif (variable.storage == "in") != (language.stage == "vertex"):
        _check_varying(variable, qualifiers, language, place)
    elif variable.storage == "in":
        qualifiers.allow_only("an attribute", "storage", "precision", "layout")
        qualifiers.allow_layout("an attribute", "location")
        if not kind.innermost.is_numeric:
            raise GlslError(place, f"an attribute cannot be a {kind}")
        if kind.innermost.is_integer:
            language.require(v.INTEGERS, place, "integer attributes")
        if kind.is_array:
            language.require(Since(150), place, "arrays as attributes")
    else:
        qualifiers.allow_only("a fragment output", "storage", "precision", "layout", "invariant", "precise")
        qualifiers.allow_layout("a fragment output", "location", "index")
        element = kind.element if kind.is_array else kind
        if not element.is_numeric or element.is_matrix:
            raise GlslError(place, f"a fragment output cannot be a {kind}")
        if "index" in variable.layout and (variable.layout["index"] > 1 or "location" not in variable.layout):
            raise GlslError(place, "layout(index) must be 0 or 1, and needs a location")


def _check_uniform(variable: Variable, qualifiers: Qualifiers, language: Language, place: Token) -> None:
    qualifiers.allow_only("a uniform", "storage", "precision", "layout", "precise")
    is_sampler = variable.type.innermost.base == "sampler"
    qualifiers.allow_layout(f"a uniform {variable.type}", "location", *["binding"] * is_sampler)
    if "location" in variable.layout:
        language.require(v.UNIFORM_LOCATIONS, place, "a location for a uniform")
    if variable.layout.get("binding", 0) + variable.type.components > limits.MAX_TEXTURE_IMAGE_UNITS and is_sampler:
        raise GlslError(place, f"`{variable.name}` goes past the {limits.MAX_TEXTURE_IMAGE_UNITS} texture units")


def _check_varying(variable: Variable, qualifiers: Qualifiers, language: Language, place: Token) -> None:
    kind = variable.type
    qualifiers.allow_layout("a varying", "location")
    if "location" in variable.layout:
        language.require(v.VARYING_LOCATIONS, place, "a location for what passes between stages")
    if "bool" in kind.bases:
        raise GlslError(place, f"`{variable.name}` cannot pass between stages: it has a bool in it")
    if "struct" in kind.bases:
        language.require(Since(150, 300), place, "structures to pass between stages")
        if language.es and kind.depth > 1:
            raise GlslError(
                place, f"{language.name} does not allow a structure in or around an array or structure here"
            )
    if "int" in kind.bases or "uint" in kind.bases:
        language.require(v.INTEGERS, place, "integers to pass between stages")
        if variable.interpolation != "flat" and (language.stage == "fragment" or language.es):
            raise GlslError(place, f"`{variable.name}` has an integer in it, so it must be `flat`")
