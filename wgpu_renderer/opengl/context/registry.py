"""Makes public functions of implementations, which take the context first.

A public function converts its arguments by the implementation's annotations (float, int, bool, Floats; any other
passes as it is), goes into an open display list, refuses to run between glBegin and glEnd, and turns a Fault into a
GL error. That Python function defines what a call does. The compiled recorder stands in front of it, and repeats the
effects of calls that it has seen before (see recording/effects.py), and converts the usual arguments of the others.
"""

import functools
import math
import operator
import re
from collections.abc import Callable, Container, Mapping
from typing import Any, NoReturn, TypeVar

from ..base.arguments import Floats, padded, to_bool, to_float, to_floats, to_int
from ..base.enums import GL
from ..base.errors import ArgumentError, Fault, NullFunctionError, bad_enum, bad_operation, look_up
from .acceleration import command_call
from .context import INSIDE, Context, current

Function = TypeVar("Function", bound=Callable[..., Any])

FUNCTIONS: dict[str, Any] = {}  # all of GL, GLU and GLUT that works, by public name
ALLOWED_INSIDE: set[Callable[..., Any]] = set()  # implementations that may run between glBegin and glEnd

# Section 5.4: these go into display lists with a copy of the memory that they read.
_COPYING = re.compile(
    r"gl(Map[12]|(Multi)?Draw(Arrays|(Range)?Elements)(?!Instanced)|ArrayElement|CallLists|DrawPixels|Bitmap"
    r"|PolygonStipple|PixelMap|(Compressed)?Tex(Sub)?Image\dD(?!Multisample)|PrioritizeTextures)"
)
_CONVERTERS: dict[Any, Callable[[Any], Any]] = {float: to_float, int: to_int, bool: to_bool, Floats: to_floats}


def export(*names: str) -> Callable[[Function], Function]:
    """Publishes a plain function, under its own name unless others are given."""

    def register(function: Function) -> Function:
        for name in names or (function.__name__,):
            FUNCTIONS[name] = function
        return function

    return register


def publish(name: str, function: Callable[..., Any]) -> None:
    """Publishes a function that was made for this one name."""
    function.__name__ = function.__qualname__ = name
    FUNCTIONS[name] = function


def command(
    *names: str, listed: bool = True, inside: bool = False, remembered: bool = False, copied: str = ""
) -> Callable[[Function], Function]:
    """Publishes an implementation, under its own name unless others are given.

    listed: it goes into display lists. One that reads the program's memory is not listed itself: it copies the data
        and hands the rest to `Context.run`.
    inside: it may be called between glBegin and glEnd.
    remembered: it does nothing but through the context, so the compiled recorder may rehearse it. This is taken for
        granted of GL's own commands that take only numbers and return nothing. Other arguments must be `Keyed`.
    copied: the parameters whose numbers go into the stream unexamined, so that one effect serves for all of them.
    """

    def register(function: Function) -> Function:
        if inside:
            ALLOWED_INSIDE.add(function)
        for name in names or (function.__name__,):
            publish(name, wrapped(name, function, listed))
            rehearsed = _guarding(function) if remembered or _is_plain(name, function) else None
            if rehearsed or function.__annotations__.get("return", Any) in (None, int):
                direct, converters = (function, functools.partial(_failed, name)), _converters_of(function)
                FUNCTIONS[name] = command_call(
                    name, FUNCTIONS[name], converters, rehearsed, copied.split(), direct=direct
                )
        return function

    return register


def remember(name: str, function: Callable[..., None], copied: str = "", above: float = -math.inf) -> None:
    """Puts the compiled recorder in front of a public function. Copied numbers must be more than `above`."""
    converters = _converters_of(function)
    FUNCTIONS[name] = command_call(name, FUNCTIONS[name], converters, _guarding(function), copied.split(), above)


def _guarding(function: Callable[..., None]) -> Callable[..., None]:
    return lambda context, *values: guarded(context, function, *values)


def _is_plain(name: str, function: Callable[..., Any]) -> bool:
    returns_nothing = function.__annotations__.get("return", Any) is None
    return name[2].isupper() and returns_nothing and _unchanged not in _converters_of(function).values()


def _unchanged(value: Any) -> Any:
    return value


@functools.lru_cache(maxsize=1)
def _converters_of(function: Callable[..., Any]) -> dict[str, Callable[[Any], Any]]:
    code, annotations = function.__code__, function.__annotations__
    return {each: _CONVERTERS.get(annotations.get(each), _unchanged) for each in code.co_varnames[1 : code.co_argcount]}


def wrapped(name: str, function: Callable[..., Any], listed: bool = True) -> Callable[..., Any]:
    by_parameter = _converters_of(function)
    parameters, converters = tuple(by_parameter), tuple(by_parameter.values())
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
            values = map(operator.call, converters, arguments)
            if not (context.mode_bits or context.tracer):
                return function(context, *values)
            return _call_in_block_or_list(context, name, function, list(values), listed)
        except (Fault, ArgumentError) as error:
            _failed(name, context, error, arguments)

    call.__doc__, call.__wrapped__ = function.__doc__, function  # type: ignore[attr-defined]
    return call


def _failed(name: str, context: Context, error: Fault | ArgumentError, arguments: tuple[Any, ...]) -> None:
    if not isinstance(error, Fault):
        raise type(error)(f"{name}: {error}") from None
    context.report(error, FUNCTIONS.get(name, name), arguments)


def _call_in_block_or_list(
    context: Context, name: str, function: Callable[..., Any], values: list[Any], listed: bool
) -> Any:
    compiler = context.compiler
    if compiler is None:
        return guarded(context, function, *values)
    with compiler.paused(context):
        if listed:
            return compiler.add(context, function, tuple(values))
        if _COPYING.match(name):
            return compiler.add_copying(context, name, function, values)
        return guarded(context, function, *values)


def fail(context: Context, code: int, cause: str) -> None:
    """Stands for a wrong call in a display list."""
    raise Fault(code, cause)


ALLOWED_INSIDE.add(fail)


def report_wrong_call(name: str, fault: Fault, arguments: tuple[Any, ...]) -> None:
    """For a public function that is not a `command`. In an open display list, the error is kept for each run."""
    context = current.context
    try:
        _call_in_block_or_list(context, name, fail, [fault.code, fault.cause], listed=True)
    except Fault:
        context.report(fault, FUNCTIONS[name], arguments)


def guarded(context: Context, function: Callable[..., Any], *values: Any) -> Any:
    if context.mode_bits & INSIDE and function not in ALLOWED_INSIDE:
        if context.tracer:
            context.tracer.refused(context, function)
        raise bad_operation("this call is not allowed between glBegin and glEnd")
    return context.tracer.call(context, function, values) if context.tracer else function(context, *values)


def parameter_commands(
    stem: str,
    sizes: Mapping[int, int],
    colors: Container[int] = (),
    types: str = "fi",
    inside: bool = False,
    copies: bool = False,
) -> Callable[[Function], Function]:
    """Publishes stem + f, fv, i and iv for `function(context, [target,] pname, values)`.

    `sizes` has each pname's number of values, to which they are padded. Integers for `colors` are scaled.
    `copies` says that floats go into the stream unexamined, as for `command`.
    """

    def register(function: Function) -> Function:
        for kind in types:
            for vector in ("", "v"):
                spelling = _parameter_spelling(function, sizes, colors if kind == "i" else (), bool(vector))
                command(stem + kind + vector, inside=inside, copied="params" * (copies and kind == "f"))(spelling)
        return function

    return register


def _parameter_spelling(function: Any, sizes: Mapping[int, int], scaled: Container[int], vector: bool) -> Any:
    def values_for(pname: int, params: Floats) -> Floats:
        size = look_up(pname, sizes)
        if size > 1 and not vector:
            raise bad_enum(pname, "a single value")
        if not params:
            raise ArgumentError("no values were given")
        if pname == GL.POSITION:  # what drivers find after three floats is nearly always 0, so the light is distant
            return padded(params, size, (0.0,) * 4)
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
