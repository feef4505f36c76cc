"""Declarations of variables and structures, and redeclarations of built-ins."""

from ..language import versions as v
from ..language.builtin_variables import COLORS
from ..language.log import GlslError, Token
from ..language.tree import Node, Variable, use
from ..language.types import FLOAT, INT, VOID, Type, structure
from ..language.versions import NEVER, Since
from .constructors import sized_like
from .operators import check_whole_value, coerced
from .qualifiers import GROUP_OF, QualifierParser, Qualifiers, can_be_invariant, qualify, storage_of


class DeclarationParser(QualifierParser):
    def starts_declaration(self) -> bool:
        if self.token.kind in GROUP_OF or self.token.kind in ("struct", "precision"):
            return True
        if self.type_here() is None:
            return False
        ahead, level = 1 + (self.token.kind == "unsigned"), 0
        while (kind := self.peek(ahead).kind) != "end" and (level or kind == "["):
            level += (kind == "[") - (kind == "]")
            ahead += 1
        return kind != "("

    def precision_statement(self) -> None:
        place = self.expect("precision")
        if GROUP_OF.get(self.token.kind) != "precision":
            raise self.unexpected("`lowp`, `mediump` or `highp`")
        precision, kind = self.take().kind, self.named_type()
        if kind not in (FLOAT, INT) and kind.base != "sampler":
            raise GlslError(place, f"a default precision is for float, int or a sampler, not for {kind}")
        self.precisions[-1][kind.name] = precision
        self.expect(";")

    def type_specifier(self) -> Type:
        place = self.accept("struct")
        if not place:
            return self.named_type()
        name = self.accept("name")
        self.expect("{")
        self.descend()
        members: dict[str, Type] = {}
        while not members or not self.accept("}"):
            qualifiers = self.qualifiers()
            qualifiers.allow_only("a member of a structure", "precision", "precise")
            if self.token.kind == "struct" and self.language.version != 110:
                raise GlslError(self.token, f"{self.language.name} does not allow defining a structure inside another")
            for member, kind in self.members(qualifiers):
                if member.text in members:
                    raise GlslError(member, f"there is already a member `{member.text}`")
                self.check_new_name(member)
                members[member.text] = kind
        self.depth -= 1
        kind = structure(name.text if name else "struct", list(members.items()), place)
        if name:
            if self.function_key(name.text) in self.scopes[-1]:
                raise GlslError(name, f"`{name.text}` is already declared in this scope")
            self.declare(name, kind)
        return self.array_sizes(kind)

    def members(self, qualifiers: Qualifiers) -> list[tuple[Token, Type]]:
        """One line of a structure or block, after its qualifiers."""
        base, found = self.type_specifier(), list[tuple[Token, Type]]()
        self.check_precision(qualifiers, base)
        while not found or self.accept(","):
            name = self.expect("name")
            kind = self.array_sizes(base)
            if kind == VOID:
                raise GlslError(name, f"`{name.text}` cannot be void")
            if kind.is_unsized and not name.text.startswith("gl_"):
                raise GlslError(name, f"the member `{name.text}` needs a size")
            found.append((name, kind))
        self.expect(";")
        return found

    def requalify(self, qualifiers: Qualifiers) -> None:
        """`invariant gl_Position;` and its like."""
        qualifiers.allow_only("a variable that is already declared", "invariant", "precise")
        while True:
            name = self.expect("name")
            variable = self.find(name.text)
            if not isinstance(variable, Variable):
                raise GlslError(name, f"`{name.text}` is not declared")
            if qualifiers["invariant"]:
                if not self.is_global:
                    raise GlslError(name, "`invariant` must be used outside functions")
                if not can_be_invariant(variable, self.language):
                    raise GlslError(name, f"`{name.text}` cannot be invariant: it does not pass between stages")
                if variable.used:
                    raise GlslError(name, f"`{name.text}` cannot be made invariant after it is used")
                variable.invariant = True
            if not self.accept(","):
                break
        self.expect(";")

    def variables(self, qualifiers: Qualifiers, base: Type) -> list[Node]:
        """The rest of a declaration, after its type. Returns the assignments that initialise local variables."""
        if self.accept(";"):
            if qualifiers["precision"]:
                self.check_precision(qualifiers, base)
            return []
        assignments = self.variable(qualifiers, base)
        while self.accept(","):
            assignments += self.variable(qualifiers, base)
        if not self.accept(";"):
            raise self.unexpected("`;`")
        return assignments

    def variable(self, qualifiers: Qualifiers, base: Type) -> list[Node]:
        name = self.expect("name")
        kind = self.array_sizes(base)
        if kind == VOID:
            raise GlslError(name, f"`{name.text}` cannot be void")
        variable = Variable(name.text, kind, storage_of(qualifiers, self.language, self.is_global), name)
        variable.precision = self.check_precision(qualifiers, kind)
        if name.text.startswith("gl_"):
            self.redeclare_builtin(name, variable, qualifiers)
            return []
        qualify(variable, qualifiers, self.language)
        value = self._initial_value(variable) if self.token.kind == "=" else None
        if value is None and qualifiers["const"]:
            raise GlslError(name, f"the constant `{name.text}` needs a value")
        if variable.type.is_unsized and (self.language.es or variable.type.inner.is_unsized):
            raise GlslError(name, f"the array `{name.text}` needs a size")

        earlier = self.scopes[-1].get(name.text)
        if isinstance(earlier, Variable) and earlier.storage == variable.storage and self._resize(earlier, variable):
            variable = earlier
        else:
            self.declare(name, variable)
        if value is not None and qualifiers["const"] and value.is_constant:
            variable.constant = value.detail
        elif value is not None:
            variable.initial = value
            if not self.is_global:
                return [Node("assign", variable.type, (use(variable), value), "")]
        return []

    def _initial_value(self, variable: Variable) -> Node:
        place, language, what = self.take(), self.language, f"`{variable.name}`"
        if variable.storage in ("in", "out"):
            raise GlslError(place, f"{what} is an {variable.storage}put of the shader, so it cannot be initialised")
        if variable.storage == "uniform":
            language.require(Since(120), place, "initialising a uniform")
        value = self.initializer(variable.type)
        variable.type = sized_like(variable.type, value.type)
        value = coerced(value, variable.type, language, place, what)
        check_whole_value(variable.type, language, place, "initialising")
        may_vary = not self.is_global and language.has(v.PACK_420)
        if not value.is_constant and ((variable.read_only and not may_vary) or (self.is_global and language.es)):
            raise GlslError(place, f"the value of {what} must be a constant expression")
        return value

    def _resize(self, earlier: Variable, again: Variable) -> bool:
        """An array without a size may be declared again with one."""
        if not (earlier.type.is_unsized and again.type.is_array and again.type.inner == earlier.type.inner):
            return False
        length = again.type.length
        if 0 < length <= earlier.highest_index:
            raise GlslError(
                again.place, f"`{again.name}` is too small for the index {earlier.highest_index}, used above"
            )
        if length > earlier.size_limit > 0:
            raise GlslError(again.place, f"`{again.name}` can have {earlier.size_limit} elements at most")
        earlier.type = again.type
        return True

    def redeclare_builtin(self, name: Token, again: Variable, qualifiers: Qualifiers) -> None:
        builtin, language = self.find(name.text), self.language
        if not isinstance(builtin, Variable) or not self.is_global or language.es:
            return self.check_new_name(name)
        same_storage = again.storage == builtin.storage
        if builtin.size_limit and same_storage and self._resize(builtin, again):
            return None
        if again.type != builtin.type or not same_storage:
            raise GlslError(name, f"`{name.text}` cannot be declared again with another type or storage")
        if name.text in (*COLORS, "gl_Color", "gl_SecondaryColor") and language.has(v.INTEGERS):
            qualify(again, qualifiers, language)
            builtin.interpolation = again.interpolation
            if again.interpolation == "noperspective":
                language.warn(name, f"`noperspective` is not supported for `{name.text}`, and is ignored")
        elif name.text in ("gl_FragCoord", "gl_FragDepth"):
            is_depth = name.text == "gl_FragDepth"
            since = v.CONSERVATIVE_DEPTH if is_depth else v.COORDINATE_CONVENTIONS
            language.require(since, name, f"declaring {name.text} again")
            names = [
                each for each in qualifiers.layout if each.startswith("depth_" if is_depth else ("origin", "pixel"))
            ]
            qualifiers.allow_layout(f"`{name.text}`", *names)
            if builtin.place is None and builtin.used:
                raise GlslError(name, f"`{name.text}` cannot be declared again after it is used")
            if builtin.place is not None and builtin.layout != qualifiers.layout:
                raise GlslError(name, f"`{name.text}` was already declared with another layout")
            builtin.place, builtin.layout = name, qualifiers.layout
        elif not language.has(Since(410, NEVER, "ARB_separate_shader_objects")):
            self.check_new_name(name)
        return None
