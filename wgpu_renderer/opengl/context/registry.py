"""Makes public functions of implementations, which take the context first.

A public function converts its arguments by the implementation's annotations (float, int, bool, Floats; any other
passes as it is), goes into an open display list, refuses to run between glBegin and glEnd, and turns a Fault into a
GL error.
"""

import operator
from collections.abc import Callable, Container, Mapping
from typing import Any, NoReturn, TypeVar

from ..base.arguments import Floats, padded, to_bool, to_float, to_floats, to_int
from ..base.errors import ArgumentError, Fault, NullFunctionError, bad_enum, bad_operation, look_up
from .context import INSIDE, Context, current

Function = TypeVar("Function", bound=Callable[..., Any])

FUNCTIONS: dict[str, Any] = {}  # all of GL, GLU and GLUT that works, by public name
ALLOWED_INSIDE: set[Callable[..., Any]] = set()  # implementations that may run between glBegin and glEnd
STREAMED: set[Callable[..., Any]] = set()

_CONVERTERS: dict[Any, Callable[[Any], Any]] = {float: to_float, int: to_int, bool: to_bool, Floats: to_floats}
_QUICK: dict[Any, Callable[[Any], Any]] = {to_float: float, to_int: operator.index}


def export(*names: str) -> Callable[[Function], Function]:
    """Publishes a plain function, under its own name unless others are given."""

    def register(function: Function) -> Function:
        for name in names or (function.__name__,):
            FUNCTIONS[name] = function
        return function

    return register


def streamed(function: Function) -> Function:
    """Marks an implementation whose entries in the stream are all its effect, unless it clears `can_replay`.

    Matrix calls count, since only those on the modelview stack are replayed. See replays.py.
    """
    STREAMED.add(function)
    return function


def publish(name: str, function: Callable[..., Any]) -> None:
    """Publishes a function that was made for this one name."""
    function.__name__ = function.__qualname__ = name
    FUNCTIONS[name] = function


def command(
    *names: str, listed: bool = True, inside: bool = False, hot: bool = False
) -> Callable[[Function], Function]:
    """Publishes an implementation, under its own name unless others are given.

    listed: it goes into display lists. One that reads the program's memory is not listed itself: it copies the data
        and hands the rest to `Context.run`.
    inside: it may be called between glBegin and glEnd.
    hot: it gets a faster way in, which takes up to four arguments, and none by keyword.
    """

    def register(function: Function) -> Function:
        if inside:
            ALLOWED_INSIDE.add(function)
        for name in names or (function.__name__,):
            publish(name, wrapped(name, function, listed, hot))
        return function

    return register


def _unchanged(value: Any) -> Any:
    return value


def wrapped(name: str, function: Callable[..., Any], listed: bool = True, hot: bool = False) -> Callable[..., Any]:
    code = function.__code__
    parameters = code.co_varnames[1 : code.co_argcount]
    converters = [_CONVERTERS.get(function.__annotations__.get(each), _unchanged) for each in parameters]
    defaults = dict(zip(reversed(parameters), reversed(function.__defaults__ or ())))

    def bind(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> tuple[Any, ...]:
        if not keywords and 0 < (missing := len(parameters) - len(arguments)) <= len(defaults):
            return arguments + (function.__defaults__ or ())[-missing:]
        rest, known = parameters[len(arguments) :], defaults | keywords
        # ctypes lets spare integers through.
        spare = arguments[len(parameters) :]
        if not (set(keywords) <= set(rest) <= set(known) and all(isinstance(x, int) for x in spare)):
            raise ArgumentError(f"takes ({', '.join(parameters)}), and got {len(arguments) + len(keywords)} arguments")
        return (*arguments, *(known[each] for each in rest))

    def call(*arguments: Any, **keywords: Any) -> Any:
        context = current.context
        try:
            if keywords or len(arguments) != len(converters):
                arguments = bind(arguments, keywords)
            values = list(map(operator.call, converters, arguments))
            if not context.mode_bits:
                return function(context, *values)
            return _call_in_block_or_list(context, function, values, listed)
        except Fault as fault:
            context.report(fault, FUNCTIONS.get(name, name), arguments)
        except ArgumentError as error:
            raise type(error)(f"{name}: {error}") from None

    public: Any = _quick(name, function, call, [_QUICK.get(each, each) for each in converters]) if hot else call
    public.__doc__ = function.__doc__
    public.__wrapped__ = function
    return public


def shortcut(name: str) -> Callable[[Function], Function]:
    """Publishes a hand-written way in for a command's usual case, which leaves every other to the command."""

    def register(function: Function) -> Function:
        careful = FUNCTIONS[name]
        function.__doc__, function.__wrapped__ = careful.__doc__, careful.__wrapped__  # type: ignore[attr-defined]
        publish(name, function)
        return function

    return register


def _call_in_block_or_list(context: Context, function: Callable[..., Any], values: list[Any], listed: bool) -> Any:
    compiler = context.compiler
    if compiler is None:
        return guarded(context, function, *values)
    with compiler.paused(context):
        if listed:
            return compiler.add(context, function, tuple(values))
        return guarded(context, function, *values)


def guarded(context: Context, function: Callable[..., Any], *values: Any) -> Any:
    if context.mode_bits & INSIDE and function not in ALLOWED_INSIDE:
        raise bad_operation("this call is not allowed between glBegin and glEnd")
    return function(context, *values)


def _quick(name: str, function: Callable[..., Any], careful: Callable[..., Any], converters: list[Any]) -> Any:
    """Fixed arguments and built-in conversions halve a call's cost. Whatever goes wrong is tried again with care."""
    first, second, third, fourth = (converters + [_unchanged] * 4)[:4]
    trouble = (Fault, TypeError, ValueError, OverflowError)

    def call0(_: int = 0) -> Any:
        context = current.context
        try:
            if not context.mode_bits:
                return function(context)
        except Fault:
            pass
        return careful()

    def call1(a: Any, _: int = 0) -> Any:
        context = current.context
        try:
            if not context.mode_bits:
                return function(context, first(a))
        except trouble:
            pass
        return careful(a)

    def call2(a: Any, b: Any, _: int = 0) -> Any:
        context = current.context
        try:
            if not context.mode_bits:
                return function(context, first(a), second(b))
        except trouble:
            pass
        return careful(a, b)

    def call3(a: Any, b: Any, c: Any, _: int = 0) -> Any:
        context = current.context
        try:
            if not context.mode_bits:
                return function(context, first(a), second(b), third(c))
        except trouble:
            pass
        return careful(a, b, c)

    def call4(a: Any, b: Any, c: Any, d: Any, _: int = 0) -> Any:
        context = current.context
        try:
            if not context.mode_bits:
                return function(context, first(a), second(b), third(c), fourth(d))
        except trouble:
            pass
        return careful(a, b, c, d)

    return (call0, call1, call2, call3, call4)[len(converters)]


def parameter_commands(
    stem: str, sizes: Mapping[int, int], colors: Container[int] = (), types: str = "fi", inside: bool = False
) -> Callable[[Function], Function]:
    """Publishes stem + f, fv, i and iv for `function(context, [target,] pname, values)`.

    `sizes` has each pname's number of values, to which they are padded. Integers for `colors` are scaled.
    """

    def register(function: Function) -> Function:
        for kind in types:
            for vector in ("", "v"):
                spelling = _parameter_spelling(function, sizes, colors if kind == "i" else (), bool(vector))
                command(stem + kind + vector, inside=inside)(streamed(spelling) if function in STREAMED else spelling)
        return function

    return register


def _parameter_spelling(function: Any, sizes: Mapping[int, int], scaled: Container[int], vector: bool) -> Any:
    def values_for(pname: int, params: Floats) -> Floats:
        size = look_up(pname, sizes)
        if size > 1 and not vector:
            raise bad_enum(pname, "a single value")
        if not params:
            raise ArgumentError("no values were given")
        return padded(tuple((2 * value + 1) / 0xFFFFFFFF for value in params) if pname in scaled else params, size)

    def with_target(context: Context, target: int, pname: int, params: Floats) -> None:
        function(context, target, pname, values_for(pname, params))

    def without_target(context: Context, pname: int, params: Floats) -> None:
        function(context, pname, values_for(pname, params))

    return with_target if function.__code__.co_argcount == 4 else without_target


class Unsupported:
    """A function that exists by name: it tests false, and says why when it is called."""

    def __init__(self, name: str, reason: str) -> None:
        self.__name__, self.reason = name, reason

    def __bool__(self) -> bool:
        return False

    def __call__(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise NullFunctionError(f"{self.__name__} {self.reason}")

    def __repr__(self) -> str:
        return f"<unsupported {self.__name__}>"


def refuse(reason: str, *names: str) -> None:
    """Gives unsupported functions a reason of their own, to follow the name in the message."""
    FUNCTIONS.update({name: Unsupported(name, reason) for name in names})
