"""Uniform blocks, and blocks of inputs and outputs."""

from ..interface import MAX_UNIFORM_BUFFER_BINDINGS
from ..language import versions as v
from ..language.log import GlslError, Token
from ..language.tree import InterfaceBlock, Variable
from ..language.types import Type, structure
from .declarations import DeclarationParser
from .qualifiers import PACKINGS, Qualifiers, qualify


class BlockParser(DeclarationParser):
    row_major = 0  # the default, which `layout(row_major) uniform;` changes

    def default_layout(self, qualifiers: Qualifiers) -> None:
        qualifiers.allow_only("a default layout", "layout", "storage")
        if qualifiers["storage"] == "uniform":
            qualifiers.allow_layout("all uniform blocks", *PACKINGS, "row_major")
            self.row_major = qualifiers.layout.get("row_major", self.row_major)
        elif qualifiers.layout:
            if "early_fragment_tests" in qualifiers.layout:
                raise GlslError(qualifiers.place, "layout(early_fragment_tests) is not supported")
            qualifiers.allow_layout("an empty declaration")
        self.expect(";")

    def interface_block(self, qualifiers: Qualifiers) -> None:
        name, storage = self.expect("name"), qualifiers["storage"]
        self._check_block(name, qualifiers)
        block = InterfaceBlock(name.text, storage, name, [], qualifiers.layout)
        self.expect("{")
        while not block.members or not self.accept("}"):
            own = self.qualifiers()
            if own["storage"] not in ("", storage):
                raise GlslError(own.place, f"`{own['storage']}` cannot qualify a member of this `{storage}` block")
            if self.token.kind == "struct":
                raise GlslError(self.token, "a structure cannot be defined inside a block")
            block.members += [self._member(block, own, *member) for member in self.members(own)]
        names = [member.name for member in block.members]
        if twice := next((member for index, member in enumerate(block.members) if member.name in names[:index]), None):
            raise GlslError(twice.place, f"there is already a member `{twice.name}`")
        if name.text == "gl_PerVertex":
            self.expect(";")
            return

        if instance := self.accept("name"):
            kind = structure(name.text, [(member.name, member.type) for member in block.members], name)
            kind = self.array_sizes(kind)
            if kind.is_array and (kind.inner.is_array or (kind.is_unsized and storage == "uniform")):
                raise GlslError(instance, "an array of blocks must have one size")
            block.instance = Variable(instance.text, kind, storage, instance, storage != "out", block=block)
            self.declare(instance, block.instance)
        else:
            for member in block.members:
                self.declare(member.place or name, member)
        if block.layout.get("binding", 0) + max(block.length, 1) > MAX_UNIFORM_BUFFER_BINDINGS:
            raise GlslError(name, f"`{name.text}` goes past the {MAX_UNIFORM_BUFFER_BINDINGS} uniform buffer bindings")
        self.expect(";")
        self.unit.blocks.append(block)

    def _check_block(self, name: Token, qualifiers: Qualifiers) -> None:
        storage, language = qualifiers["storage"], self.language
        qualifiers.allow_only("a block", "layout", "storage")
        if storage == "uniform":
            language.require(v.UNIFORM_BLOCKS, name, "uniform blocks")
            qualifiers.allow_layout("a uniform block", *PACKINGS, "row_major", "binding")
        elif storage == ("out" if language.stage == "vertex" else "in"):
            language.require(v.STAGE_BLOCKS, name, f"`{storage}` blocks")
            qualifiers.allow_layout(f"an `{storage}` block", *["location"] * language.has(v.VARYING_LOCATIONS))
        else:
            raise GlslError(name, f"a {language.stage} shader cannot have a block that is `{storage or 'unqualified'}`")
        if name.text != "gl_PerVertex" or storage != "out":
            self.check_new_name(name)
        if any((block.name, block.storage) == (name.text, storage) for block in self.unit.blocks):
            raise GlslError(name, f"there is already a block `{name.text}`")
        if name.text in self.scopes[0]:
            raise GlslError(name, f"`{name.text}` is already declared in this scope")

    def _member(self, block: InterfaceBlock, qualifiers: Qualifiers, name: Token, kind: Type) -> Variable:
        member = Variable(name.text, kind, block.storage, name, block=block)
        if block.name == "gl_PerVertex":
            builtin = self.find(name.text)
            if not isinstance(builtin, Variable) or builtin.place or builtin.storage != "out":
                raise GlslError(name, f"`{name.text}` is not a member of gl_PerVertex")
            if builtin.type != kind or name.text.endswith("Color"):
                self.redeclare_builtin(name, member, qualifiers)
            return member
        self.check_new_name(name)
        if "sampler" in kind.bases:
            raise GlslError(name, f"`{name.text}` has a sampler in it, so it cannot be in a block")
        if block.storage != "uniform":
            qualifiers.allow_only("a member of a block", *set(qualifiers.words) - {"const"})
            qualify(member, qualifiers, self.language)
            return member
        qualifiers.allow_only("a member of a uniform block", "layout", "storage", "precision")
        qualifiers.allow_layout("a member of a uniform block", "row_major", "offset")
        member.layout = {"row_major": block.layout.get("row_major", self.row_major)} | qualifiers.layout
        member.read_only = True
        return member
