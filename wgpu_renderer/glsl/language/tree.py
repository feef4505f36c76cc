"""The typed tree that parsing makes and the WGSL writer reads."""

import graphlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .log import GlslError, Token
from .types import Type, array_of
from .versions import Language

Values = tuple[Any, ...]  # a constant: its scalars in order, matrices by columns
Signature = tuple[str, tuple[Type, ...]]


@dataclass(eq=False)
class Variable:
    name: str
    type: Type
    storage: str  # "local", "global", "uniform", "in" or "out"; a parameter is local
    place: Token | None = None  # None for a built-in
    read_only: bool = False
    direction: str = "in"  # of a parameter
    constant: Values | None = None  # of a `const`
    initial: "Node | None" = None
    layout: dict[str, int] = field(default_factory=dict)
    interpolation: str = ""
    centroid: bool = False
    invariant: bool = False
    precision: str = ""
    block: "InterfaceBlock | None" = None  # which it is a member or the instance of
    highest_index: int = -1  # sizes an array that was declared without a size
    size_limit: int = 0  # of such a built-in array
    used: bool = False  # anywhere in the text, as the specification's "static use"
    written: bool = False

    @property
    def final_type(self) -> Type:
        if not self.type.is_unsized:
            return self.type
        return array_of(self.type.inner, max(self.highest_index + 1, 1), self.place)


@dataclass(eq=False)
class InterfaceBlock:
    name: str
    storage: str
    place: Token
    members: list[Variable]
    layout: dict[str, int]
    instance: Variable | None = None

    @property
    def length(self) -> int:
        """0 unless it is an array of blocks."""
        return self.instance.final_type.length if self.instance else 0


class Node:
    """An expression.

    op          args                      detail
    constant                              its Values
    variable                              the Variable
    index       container, index
    member      structure                 the member's number
    swizzle     vector                    the components' numbers
    unary       operand                   the operator
    binary      left, right               the operator
    choice      condition, then, else
    sequence    each
    assign      target, value             the operator before "=", or ""
    postfix     target, one               "+" or "-"
    convert     operand                                  (to another scalar type of the same shape)
    construct   each
    call        each                      the Function
    builtin     each                      the Builtin
    texture     each                      the TextureCall
    """

    __slots__ = ("args", "detail", "lazy", "op", "type")

    def __init__(self, op: str, kind: Type, args: Sequence["Node"] = (), detail: Any = None) -> None:
        self.op, self.type, self.args, self.detail = op, kind, args, detail
        # Whether it has side effects or is costly, so that `?:`, `&&` and `||` must really skip it.
        self.lazy: bool = op in ("assign", "postfix", "call", "texture") or any(arg.lazy for arg in args)

    @property
    def is_constant(self) -> bool:
        return self.op == "constant"


def constant(kind: Type, values: Sequence[Any]) -> Node:
    return Node("constant", kind, (), tuple(values))


def use(variable: Variable) -> Node:
    return Node("variable", variable.type, (), variable)


class If(NamedTuple):
    arms: list[tuple[Node, list[Any]]]  # `else if` adds an arm
    otherwise: list[Any]


class Loop(NamedTuple):
    condition: Node
    step: Node | None
    body: list[Any]
    tests_first: bool


class Switch(NamedTuple):
    selector: Node
    cases: list[tuple[list[int | None], list[Any]]]  # None is `default`


class Jump(NamedTuple):
    kind: str  # "break", "continue", "return" or "discard"
    value: Node | None = None


Statement = Node | If | Loop | Switch | Jump


@dataclass(eq=False)
class Function:
    name: str
    result: Type
    parameters: list[Variable]
    place: Token
    body: list[Statement] | None = None
    calls: dict[Signature, Token] = field(default_factory=dict)

    @property
    def signature(self) -> Signature:
        return self.name, tuple(parameter.type for parameter in self.parameters)


@dataclass(eq=False)
class Unit:
    """One compiled shader."""

    language: Language
    variables: dict[str, Variable] = field(default_factory=dict)  # at global scope, with the built-ins it names
    blocks: list[InterfaceBlock] = field(default_factory=list)
    functions: dict[Signature, Function] = field(default_factory=dict)
    discards: bool = False


def in_calling_order(functions: dict[Signature, Function]) -> list[Signature]:
    """Each function after those that it calls."""
    try:
        return list(graphlib.TopologicalSorter({key: each.calls for key, each in functions.items()}).static_order())
    except graphlib.CycleError as error:
        callee, caller = error.args[1][:2]
        place = functions[caller].calls[callee]
        raise GlslError(place, f"this call of `{callee[0]}` is recursive, which GLSL does not allow") from None
