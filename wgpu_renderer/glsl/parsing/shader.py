"""A whole shader: its functions and its global declarations."""

from ..language import versions as v
from ..language.log import MAX_PARAMETERS, GlslError, Token
from ..language.tree import Function, Node, Unit, Variable, in_calling_order
from ..language.types import VOID, Type
from ..language.versions import Language
from ..text.preprocessor import preprocess
from .calls import builtin_overloads
from .qualifiers import Qualifiers
from .statements import StatementParser


def parse(source: str, language: Language) -> Unit:
    """The unit is whole only if `language.errors` stays empty."""
    parser = _ShaderParser(preprocess(source, language), language)
    try:
        while parser.token.kind != "end":
            if not parser.accept(";"):
                with parser.going_on_after_errors():
                    parser.declaration()
        in_calling_order(parser.unit.functions)
        _check_outputs(parser.unit, parser.token)
    except GlslError as error:
        parser.note(error)
    return parser.unit


def _check_outputs(unit: Unit, end: Token) -> None:
    written = [variable for variable in unit.variables.values() if variable.written and variable.storage == "out"]
    names = [variable.name for variable in written if variable.name in ("gl_FragColor", "gl_FragData")]
    own = [variable for variable in written if not variable.name.startswith("gl_")]
    names += [variable.name for variable in own[:1]]
    if len(names) > 1:
        raise GlslError(own[0].place if own else end, f"a shader cannot write both `{names[0]}` and `{names[1]}`")


class _ShaderParser(StatementParser):
    def declaration(self) -> list[Node]:
        if self.token.kind == "precision":
            self.precision_statement()
            return []
        qualifiers = self.qualifiers()
        is_name = self.token.kind == "name" and self.type_here() is None
        if qualifiers.words and self.is_global and self.token.kind == ";":
            self.default_layout(qualifiers)
        elif qualifiers.words and self.is_global and self.token.kind == "name" and self.peek().kind == "{":
            self.interface_block(qualifiers)
        elif (qualifiers["invariant"] or qualifiers["precise"]) and is_name and self.peek().kind in (",", ";"):
            self.requalify(qualifiers)
        else:
            kind = self.type_specifier()
            if self.token.kind != "name" or self.peek().kind != "(":
                return self.variables(qualifiers, kind)
            self._function(qualifiers, kind, self.take())
        return []

    def _function(self, qualifiers: Qualifiers, result: Type, name: Token) -> None:
        language = self.language
        qualifiers.allow_only("what a function returns", "precision", "precise")
        self.check_precision(qualifiers, result)
        if result.is_array or (language.es and "array" in result.bases):
            language.require(v.V120, name, "returning arrays")
        if result.is_unsized or "sampler" in result.bases:
            raise GlslError(name, f"a function cannot return a {result}")
        if not self.is_global and (language.version != 110 or self.token.kind == "{"):
            raise GlslError(name, f"`{name.text}` cannot be declared inside another function")
        parameters = self._parameters()
        if name.text == "main" and (parameters or result != VOID):
            raise GlslError(name, "`main` must return void and take no parameters")
        function = self._register(Function(name.text, result, parameters, name))
        if self.accept(";"):
            return
        if self.token.kind != "{" or not self.is_global:
            raise self.unexpected("`;` or `{`" if self.is_global else "`;`")
        if function.body is not None:
            raise GlslError(name, f"`{name.text}` is already defined with these parameters")
        function.parameters, function.place = parameters, name
        self.function, self.has_return = function, False
        with self.scope():
            for parameter in parameters:
                if parameter.place is None:
                    raise GlslError(name, f"a parameter of `{name.text}` lacks a name")
                self.declare(parameter.place, parameter)
            function.body = self.statements_in_braces()
        if result != VOID and not self.has_return:
            raise GlslError(name, f"`{name.text}` must return a {result}, but has no return statement")
        self.function = None

    def _register(self, function: Function) -> Function:
        """Returns the earlier declaration of the same function, if there is one."""
        name, language = function.place, self.language
        builtins = builtin_overloads(name.text, language) if language.es else []
        if any(language.version >= 300 or each.parameters == function.signature[1] for each in builtins):
            raise GlslError(name, f"{language.name} does not allow declaring the built-in `{name.text}` again")
        self.check_new_name(name)
        overloads = self.scopes[0].setdefault(self.function_key(name.text), [])
        if not isinstance(overloads, list) or isinstance(self.scopes[0].get(name.text), Type):
            raise GlslError(name, f"`{name.text}` is already declared in this scope")
        earlier = self.unit.functions.setdefault(function.signature, function)
        if earlier is function:
            overloads.append(function)
        elif earlier.result != function.result:
            raise GlslError(name, f"`{name.text}` was declared to return {earlier.result}, not {function.result}")
        elif any(
            (a.direction, a.read_only) != (b.direction, b.read_only)
            for a, b in zip(earlier.parameters, function.parameters)
        ):
            raise GlslError(name, f"the parameters of `{name.text}` were declared with other qualifiers")
        elif language.version == 100 and earlier.body is None and self.token.kind == ";":
            raise GlslError(name, f"`{name.text}` is already declared")
        return earlier

    def _parameters(self) -> list[Variable]:
        self.expect("(")
        if self.token.text == "void" and self.peek().kind == ")":
            self.take()
        parameters: list[Variable] = []
        while (not parameters and self.token.kind != ")") or self.accept(","):
            parameters.append(self._parameter())
        if len(parameters) > MAX_PARAMETERS:
            raise GlslError(self.token, f"a function may have {MAX_PARAMETERS} parameters")
        if not self.accept(")"):
            raise self.unexpected("`,` or `)`")
        return parameters

    def _parameter(self) -> Variable:
        qualifiers = self.qualifiers()
        qualifiers.allow_only("a parameter", "const", "storage", "precision", "precise")
        direction, place = qualifiers["storage"] or "in", qualifiers.place
        if direction not in ("in", "out", "inout") or (qualifiers["const"] and direction != "in"):
            raise GlslError(place, f"a {qualifiers['const'] or 'function'} parameter cannot be `{direction}`")
        kind = self.type_specifier()
        name = self.accept("name")
        kind = self.array_sizes(kind)
        self.check_precision(qualifiers, kind)
        if kind == VOID or kind.is_unsized:
            raise GlslError(place, "a parameter cannot be void, or an array without a size")
        if direction != "in" and "sampler" in kind.bases:
            raise GlslError(place, f"a sampler cannot be an `{direction}` parameter")
        if direction != "in" and kind.is_array:
            self.language.require(v.Since(120, 100), place, f"arrays as `{direction}` parameters")
        return Variable(name.text if name else "", kind, "local", name, bool(qualifiers["const"]), direction)
