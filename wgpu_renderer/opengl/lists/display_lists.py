"""Display lists (OpenGL 1.5, section 5.4): recorded calls, which inherit whatever state they do not set."""

import contextlib
import functools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..base.arguments import DTYPES, address_of, check_new_names, memory_at, to_array, to_int
from ..base.enums import GL
from ..base.errors import Fault, GLError, bad_operation, bad_value, one_of
from ..base.variables import computed, declare
from ..context.context import COMPILING, Context
from ..context.registry import ALLOWED_INSIDE, FUNCTIONS, command, fail, guarded
from ..vertices.primitives import add_entries
from .call_counts import calls_made_by
from .merging import Operation, merged

MAX_LIST_NESTING = 64
# Lists that call themselves twice double their work with each level, and would never end.
MAX_NESTED_CALLS = 5_000_000
_TOO_OFTEN = f"more than {MAX_NESTED_CALLS:,} times"
_CALLS_BEFORE_FORESEEING = 500
_BYTE_STRINGS = {getattr(GL, f"{size}_BYTES"): size for size in (2, 3, 4)}
_PROXIES = {value for name, value in vars(GL).items() if name.startswith("PROXY_TEXTURE")}


class Lists:
    def __init__(self) -> None:
        self.by_name: dict[int, list[Operation]] = {}


class Compiler:
    """The list being made. While the program runs, the context's stream is this object's, and not the real one."""

    def __init__(self, name: int, executes: bool) -> None:
        self.name, self.executes = name, executes
        self.operations: list[Operation] = []

    def take_stream(self, context: Context) -> None:
        context.set_aside, context.stream = context.stream, bytearray()
        context.mode_bits |= COMPILING

    @contextlib.contextmanager
    def paused(self, context: Context) -> Iterator[None]:
        """For one call: the vertices so far go into the list, and the real stream is back in its place."""
        if context.set_aside is None:
            yield
            return
        entries, context.stream, context.set_aside = bytes(context.stream), context.set_aside, None
        try:
            if entries:
                self.add(context, add_entries, (entries,))
            yield
        finally:
            if context.compiler is self:
                self.take_stream(context)

    def add(self, context: Context, function: Callable[..., None], arguments: tuple[Any, ...]) -> None:
        self.operations.append((function, arguments))
        if self.executes:
            context.compiler = None
            context.mode_bits &= ~COMPILING
            try:
                guarded(context, function, *arguments)
            finally:
                context.compiler = self
                context.mode_bits |= COMPILING

    def add_copying(self, context: Context, name: str, function: Callable[..., None], values: list[Any]) -> None:
        """For a command that reads the program's memory now, and adds what is left to do through `Context.run`.

        An error that it finds now belongs to each run of the list, as any other command's does.
        """
        if type(values[0]) is int and values[0] in _PROXIES:  # these are questions, which are answered at once
            return guarded(context, function, *values)
        before = len(self.operations)
        try:
            guarded(context, function, *values)
        except Fault as fault:
            if len(self.operations) > before:
                raise
            self.add(context, fail, (fault.code, f"{name} in list {self.name}: {fault.cause}"))
        if len(self.operations) == before and function not in ALLOWED_INSIDE:
            self.operations.append((_do_nothing, ()))


def _do_nothing(context: Context) -> None:
    """Stands for an empty draw, which is still an error between glBegin and glEnd."""


ALLOWED_INSIDE.add(add_entries)
declare(GL.LIST_BASE, 0, GL.LIST_BIT)
computed(GL.MAX_LIST_NESTING, MAX_LIST_NESTING)
computed(GL.LIST_INDEX, lambda context: context.compiler.name if context.compiler else 0)
computed(GL.LIST_MODE, lambda context: GL.COMPILE + context.compiler.executes if context.compiler else 0)


@command(listed=False)
def glNewList(context: Context, list: int, mode: int) -> None:
    if list == 0:
        raise bad_value("0 is not a list's name")
    executes = one_of(mode, (GL.COMPILE, GL.COMPILE_AND_EXECUTE)) == GL.COMPILE_AND_EXECUTE
    if context.compiler is not None:
        raise bad_operation(f"list {context.compiler.name} is still open")
    context.compiler = Compiler(list, executes)
    context.compiler.take_stream(context)


@command(listed=False)
def glEndList(context: Context) -> None:
    compiler = context.compiler
    if compiler is None:
        raise bad_operation("there was no glNewList")
    context.compiler = None
    context.mode_bits &= ~COMPILING
    context.shared(Lists).by_name[compiler.name] = merged(compiler.operations)
    context.forget_names([compiler.name])


@command(listed=False)
def glGenLists(context: Context, range: int) -> int:
    check_new_names(range)
    return _reserve(context.shared(Lists).by_name, range) if range else 0


def _reserve(by_name: dict[int, list[Operation]], count: int) -> int:
    last = next(reversed(by_name), 0)
    first = last + 1 if 0 <= last < (1 << 31) - count else 1
    while clashes := [name for name in range(first, first + count) if name in by_name]:
        first = clashes[-1] + 1
    by_name.update(dict.fromkeys(range(first, first + count), _EMPTY))
    return first


_EMPTY: list[Operation] = []


@command(listed=False)
def glDeleteLists(context: Context, list: int, range: int) -> None:
    if range < 0:
        raise bad_value("the range is negative")
    context.forget_names(_delete(context.shared(Lists).by_name, list, range))


def _delete(by_name: dict[int, list[Operation]], first: int, count: int) -> list[int]:
    names = range(first, first + count)
    found = names if count < len(by_name) else [name for name in by_name if name in names]
    return [name for name in found if by_name.pop(name, None) is not None]


@command(listed=False)
def glIsList(context: Context, list: int) -> int:
    return int(list in context.shared(Lists).by_name)


@command()
def glListBase(context: Context, base: int) -> None:
    context.set(GL.LIST_BASE, base)


def _foreseen_calls(context: Context, first: int) -> int:
    by_name, base = context.shared(Lists).by_name, context.values[GL.LIST_BASE]

    def callees(name: int) -> Iterator[int]:
        for function, arguments in by_name.get(name, ()):
            if function is glCallList:
                yield arguments[0]
            elif function is _call_lists:
                yield from (base + each for each in arguments[0])

    return calls_made_by(first, callees, MAX_LIST_NESTING)


@command(inside=True)
def glCallList(context: Context, list: int) -> None:
    nesting = context.nesting
    running = nesting.running
    if running:
        nesting.calls += 1
        if nesting.calls == _CALLS_BEFORE_FORESEEING and _foreseen_calls(context, running[0]) > MAX_NESTED_CALLS:
            nesting.calls += MAX_NESTED_CALLS
        if nesting.calls > MAX_NESTED_CALLS:
            raise Fault(GL.OUT_OF_MEMORY, f"list {running[0]} calls lists without end, or {_TOO_OFTEN}")
        if len(running) < MAX_LIST_NESTING:
            _run(context, list)
        return
    nesting.calls = 0
    _run(context, list)
    if context.fault:
        context.report(None, "glCallList", (list,))


def _run(context: Context, name: int) -> None:
    running = context.nesting.running
    running.append(name)
    try:
        for function, arguments in context.look_up(Lists, name) or ():
            try:
                if context.mode_bits or context.tracer:
                    guarded(context, function, *arguments)
                else:
                    function(context, *arguments)
            except Fault as fault:  # the rest of the list still runs
                context.fault = context.fault or fault
    finally:
        running.pop()


@command(listed=False, inside=True)
def glCallLists(context: Context, n: Any, type: Any = None, lists: Any = None) -> None:
    """Takes (n, type, lists) as in C, or one string or sequence of names."""
    if type is None:
        data = n.encode() if isinstance(n, str) else n
        names = to_array(data, np.uint8 if isinstance(data, bytes) else np.uint32).ravel()
    else:
        names = _names(to_int(n), one_of(to_int(type), DTYPES.keys() - {GL.DOUBLE} | _BYTE_STRINGS.keys()), lists)
    context.run(_call_lists, names.tolist())


def _names(count: int, kind: int, data: Any) -> Any:
    if count < 0:
        raise bad_value("the count is negative")
    width, dtype = _BYTE_STRINGS.get(kind, 1), DTYPES.get(kind, np.dtype(np.uint8))
    address = address_of(data)
    values = to_array(
        data if address is None else memory_at(address, count * width * dtype.itemsize).data, dtype
    ).ravel()
    if len(values) < count * width:
        raise bad_value(f"{count} names were promised, and there are {len(values) // width}")
    with np.errstate(invalid="ignore"):
        return values[: count * width].astype(np.int64).reshape(count, width) @ (256 ** np.arange(width))[::-1]


def _call_lists(context: Context, names: list[int]) -> None:
    base = context.values[GL.LIST_BASE]
    # The public function has the compiled recorder in front of it.
    call = FUNCTIONS["glCallList"] if not context.nesting.running else functools.partial(glCallList, context)
    errors = []
    for name in names:
        try:
            call(base + name)
        except GLError as error:  # the other lists still run
            errors.append(error)
    if errors:
        raise errors[0]


ALLOWED_INSIDE.add(_call_lists)
