"""Writes statements and whole functions."""

from ..language.tree import Function, If, Jump, Loop, Node, Statement, Switch
from ..language.types import BOOL, INT, VOID
from .expressions import ExpressionWriter


class FunctionWriter(ExpressionWriter):
    def function(self, function: Function) -> None:
        name_of, parameters = self.stage.module.name_of, []
        for number, parameter in enumerate(function.parameters):
            if parameter.direction == "in":
                parameters.append(f"p{number}: {name_of(parameter.type)}")
                self.code.line(f"{self.local(parameter)} = p{number};")
            else:
                parameters.append(f"p{number}: ptr<function, {name_of(parameter.type)}>")
                self.locals[parameter] = f"(*p{number})"
        result = "" if function.result == VOID else f" -> {name_of(function.result)}"
        if not self.statements(function.body or []) and result:
            self.code.line(f"return {name_of(function.result)}();")
        self.finish(self.stage.function_name(function.signature), f"({', '.join(parameters)}){result}")

    def finish(self, name: str, heading: str = "()") -> None:
        """All variables are declared at the top, since the cases of a switch share theirs."""
        module = self.stage.module
        variables = [
            f"    var {text}: {module.name_of(variable.final_type)};"
            for variable, text in self.locals.items()
            if variable.direction == "in"
        ]
        module.declarations[name] = "\n".join([f"fn {name}{heading} {{", *variables, *self.code.lines, "}"])

    def statements(self, body: list[Statement]) -> bool:
        """Returns whether they end in a jump. What follows one is left out."""
        for statement in body:
            if isinstance(statement, Node):
                self.run(statement)
            elif isinstance(statement, If):
                self._if(statement)
            elif isinstance(statement, Loop):
                self._loop(statement)
            elif isinstance(statement, Switch):
                self._switch(statement)
            elif self._jump(statement):
                return True
        return False

    def _jump(self, jump: Jump) -> bool:
        if jump.kind == "discard":
            self.stage.reaches_discard = True
            self.code.line("glsl_discarded = true;")
            return False
        self.code.line(f"{jump.kind} {self.value(jump.value)};" if jump.value else f"{jump.kind};")
        return True

    def _if(self, statement: If) -> None:
        code = self.code
        arms = [arm for arm in statement.arms if not arm[0].is_constant or arm[0].detail[0]]
        if len(arms) <= 1:
            for condition, body in arms:
                with code.block(f"if {self.value(condition)}"):
                    self.statements(body)
            if statement.otherwise and not (arms and arms[0][0].is_constant):
                with code.block("else" if arms else "if true"):
                    self.statements(statement.otherwise)
            return
        # A flag keeps a long chain of `else if` from nesting.
        untaken = code.var(BOOL, "true")
        for condition, body in arms:
            with code.block(f"if {untaken}"), code.block(f"if {self.value(condition)}"):
                code.line(f"{untaken} = false;")
                self.statements(body)
        with code.block(f"if {untaken}"):
            self.statements(statement.otherwise)

    def _loop(self, loop: Loop) -> None:
        code = self.code
        again = "" if loop.tests_first else code.var(BOOL)
        with code.block("loop"):
            if self.stage.discards:
                code.line("if glsl_discarded { break; }")  # `discard` may be the loop's only way out
            if again:
                with code.block(f"if {again}"):
                    code.line(f"if !{self.value(loop.condition)} {{ break; }}")
                code.line(f"{again} = true;")
            else:
                code.line(f"if !{self.value(loop.condition)} {{ break; }}")
            self.statements(loop.body)
            if loop.step:
                with code.block("continuing"):
                    self.run(loop.step)

    def _switch(self, switch: Switch) -> None:
        """WGSL's cases cannot fall through. So each case runs if the entry is at or before it, until a `break`."""
        code, cases = self.code, switch.cases
        selector = code.let(f"u32({code.named(self.value(switch.selector))})")
        default = next((number for number, (labels, _) in enumerate(cases) if None in labels), len(cases))
        entry = code.var(INT, f"{default}i")
        for number, (labels, _) in enumerate(cases):
            for label in labels:
                if label is not None:
                    code.line(f"{entry} = select({entry}, {number}i, {selector} == {label}u);")
        with code.block(f"switch {entry}"), code.block("default:"):
            for number, (_, body) in enumerate(cases):
                with code.block(f"if {entry} <= {number}i"):
                    self.statements(body)
