"""Writes the lines that evaluate an expression, from left to right."""

from ..interface import ROW_BYTES
from ..language.builtin_variables import stage_variable
from ..language.tree import Node, Signature, Variable
from ..language.types import VEC4, VOID
from . import operations
from .builtins import call_builtin
from .code import Code
from .layout import Layout
from .places import Constant, Index, InRows, Place, Reference, Value, swizzled
from .stage import StageScope
from .state import State


class ExpressionWriter:
    def __init__(self, stage: StageScope) -> None:
        self.stage, self.code = stage, Code(stage.module)
        self.locals: dict[Variable, str] = {}
        self.calls: list[Signature] = []

    def local(self, variable: Variable) -> str:
        return self.locals.setdefault(variable, f"v{len(self.locals)}_{variable.name}")

    def place(self, node: Node, element: int | None = None) -> Place:
        code = self.code
        if node.op == "variable":
            variable = node.detail
            if variable.storage == "local":
                return Reference(code, variable.final_type, self.local(variable))
            return self.stage.place(code, variable, element)
        if node.op == "member":
            return self.place(node.args[0]).part(node.detail)
        if node.op == "swizzle":
            return swizzled(self.place(node.args[0]), node.detail)
        if node.op == "index":
            container, index = node.args
            if index.is_constant:
                whole = self.place(container, index.detail[0])
            else:
                whole = self._table(container) or self.place(container)
            return whole.part(self._index(index, whole.type.extent))
        if node.is_constant:
            return Constant(code, node.type, node.detail)
        return Value(code, node.type, self.value(node))

    def _table(self, node: Node) -> Place | None:
        """A long array that never changes, among the uniforms.

        Drivers turn a variable index into a tree of branches, and lavapipe takes 10 s to compile one of 512 elements.
        """
        if node.op == "variable" and node.detail.storage in ("local", "global"):
            variable = node.detail if node.detail.storage == "local" else self.stage.variables[node.detail.name]
            if variable.initial and not variable.written:
                node = variable.initial
        offset = self.stage.resources.table_offset(node) if node.is_constant and node.type.length > 16 else None
        return None if offset is None else InRows(self.code, node.type, "glsl_uniform({})", Layout(), offset)

    def _index(self, node: Node, extent: int) -> Index:
        if node.is_constant:
            return int(node.detail[0])
        return self.code.let(f"i32(min(u32({self.value(node)}), {extent - 1}u))")

    def value(self, node: Node) -> str:
        """Only a constant gives a literal, and a call of a void function gives nothing."""
        code, op = self.code, node.op
        if op in ("constant", "variable", "member", "swizzle", "index"):
            return self.place(node).load()
        if op == "convert":
            return operations.convert(code, self.value(node.args[0]), node.args[0].type, node.type.base)
        if op == "unary":
            return operations.unary(code, node.detail, self.value(node.args[0]), node.type)
        if op == "construct":
            values = [self.value(arg) for arg in node.args]
            return operations.construct(code, node.type, values, [arg.type for arg in node.args])
        if op == "sequence":
            for part in node.args[:-1]:
                self.run(part)
            last = self.value(node.args[-1])
            return last and code.named(last)
        return str(getattr(self, f"_{op}")(node))

    def run(self, node: Node) -> None:
        """For its side effects only."""
        if node.lazy:
            self.value(node)

    def _binary(self, node: Node) -> str:
        # A long sum leans to the left, and is walked without recursion.
        chain = []
        while node.op == "binary" and not self._is_transform(node):
            chain.append(node)
            node = node.args[0]
        code = self.code
        value = self._state().transformed(self.value(node.args[1])) if node.op == "binary" else self.value(node)
        for step in reversed(chain):
            (left, right), symbol = step.args, step.detail
            if symbol in ("&&", "||") and right.lazy:
                result = code.var(step.type, value)
                with code.block(f"if {'!' * (symbol == '||')}{result}"):
                    code.line(f"{result} = {self.value(right)};")
                value = code.let(result)
            else:
                value = operations.binary(code, symbol, value, left.type, self.value(right), right.type)
        return value

    def _is_transform(self, node: Node) -> bool:
        left, right = node.args
        is_matrix = left.op == "variable" and left.detail.name == "gl_ModelViewProjectionMatrix"
        return is_matrix and node.detail == "*" and right.type == VEC4

    def _state(self) -> State:
        return State(self.code, self.stage.resources, self.stage.state)

    def _choice(self, node: Node) -> str:
        code, (condition, first, second) = self.code, node.args
        holds = code.named(self.value(condition))
        if not (first.lazy or second.lazy) and (node.type.is_scalar or node.type.is_vector):
            chosen = self.value(first)
            return code.let(f"select({self.value(second)}, {chosen}, {holds})")
        result = "" if node.type == VOID else code.var(node.type)
        for opening, side in ((f"if {holds}", first), ("else", second)):
            with code.block(opening):
                if value := self.value(side):
                    code.line(f"{result} = {value};")
        return result and code.let(result)

    def _assign(self, node: Node) -> str:
        (target, source), code = node.args, self.code
        place = self.place(target)
        before = value = code.named(self.value(source))
        if node.detail:
            before = place.load()
            value = operations.binary(code, node.detail, before, target.type, value, source.type)
        place.store(value)
        return before if node.op == "postfix" else value

    _postfix = _assign

    def _call(self, node: Node) -> str:
        code, function = self.code, node.detail
        texts, results = [], []
        for parameter, argument in zip(function.parameters, node.args):
            if parameter.direction == "in":
                texts.append(self.value(argument))
                continue
            # GLSL copies in and out, so two arguments never share memory.
            place = self.place(argument)
            same_type = argument.type == parameter.type
            copy = code.var(parameter.type, place.load() if same_type else "")
            texts.append(f"&{copy}")
            results.append((place, Reference(code, parameter.type, copy)))
        self.calls.append(function.signature)
        text, value = f"{self.stage.function_name(function.signature)}({', '.join(texts)})", ""
        if node.type == VOID:
            code.line(f"{text};")
        else:
            value = code.let(text)
        for place, source in results:
            place.store(operations.convert(code, source.load(), source.type, place.type.base))
        return value

    def _builtin(self, node: Node) -> str:
        builtin = node.detail
        if builtin.name == "ftransform":
            return self._state().transformed(self.stage.place(self.code, stage_variable("gl_Vertex", "vertex")).load())
        inputs = node.args[:-1] if builtin.overloads.endswith("&") else node.args
        values = [self.value(argument) for argument in inputs]
        result, *outputs = call_builtin(self.code, builtin, values, [argument.type for argument in inputs], node.type)
        for output in outputs:
            place = self.place(node.args[-1])
            kind = node.type.with_base("int" if builtin.name == "frexp" else "float")
            place.store(operations.convert(self.code, output, kind, place.type.base))
        return result

    def _texture(self, node: Node) -> str:
        place = self.place(node.args[0])
        sampler = place.offset // ROW_BYTES if isinstance(place, InRows) and not place.moving else place.load()
        values, kinds = [self.value(argument) for argument in node.args[1:]], [argument.type for argument in node.args]
        return self.stage.textures.look_up(self.code, node.detail, sampler, values, kinds, node.type)
