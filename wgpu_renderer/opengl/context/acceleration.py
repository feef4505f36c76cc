"""Puts the compiled recorder in front of public functions. In pure Python, each function stays as it is."""

import ctypes
import itertools
import math
from collections.abc import Callable, Container, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..base.arguments import to_bool, to_float, to_floats, to_int
from ..base.errors import ArgumentError, Fault
from ..recording import compiled, stream
from ..recording.effects import MARKERS, Effect, Keyed, rehearse
from ..recording.recorder import MODELVIEW_DEPTH
from .context import Context, current

Public = Callable[..., Any]

_KINDS: dict[Any, str] = {to_int: "i", to_float: "f", to_bool: "b", to_floats: "v"}

if compiled.module:
    _INTEGERS = tuple({np.dtype(code).type for code in np.typecodes["AllInteger"]})
    _TYPES = (np.float64, np.float32), _INTEGERS, (np.ndarray, ctypes.Array), Keyed, (Fault, ArgumentError)
    compiled.module.configure(current, *_TYPES, stream.STATE, stream.VALUE_COUNT, MODELVIEW_DEPTH)


class Attribute(NamedTuple):
    """How a call becomes one entry of the stream."""

    tag: int
    sizes: tuple[int, ...]
    takes_scalars: bool
    takes_vector: bool
    units: range = range(0)  # if it is not empty, the first argument is one of these, and its place is added to the tag
    integers: range | None = None  # if they are all that it takes. Each becomes (number + shift) * scale + bias.
    shift: int = 0
    scale: float = 1.0
    bias: float = 0.0


def definition_of(function: Public) -> Public:
    """The Python function that defines what a public function does."""
    found: Public = getattr(getattr(function, "__self__", None), "definition", function)
    return found


def _texts(name: str, parameters: Sequence[str], function: Public) -> tuple[str, str]:
    """A built-in function's name, and its docstring, from which Python reads its signature."""
    return name, f"{name}({', '.join(('$self', '/', *parameters))})\n--\n\n{function.__doc__ or ''}"


def attribute_call(name: str, function: Public, row: Attribute) -> Public:
    if not compiled.module:
        return function
    sizes, units, integers = sum(1 << size for size in row.sizes), row.units, row.integers or range(1)
    found: Public = compiled.module.attribute_call(
        function, *_texts(name, ("*values", "**keywords"), function), row.tag, sizes, row.takes_scalars,
        row.takes_vector, (units.start, len(units)), row.integers is not None,
        (integers[0], integers[-1], row.shift, row.scale, row.bias),
    )  # fmt: skip
    return found


def command_call(
    name: str,
    function: Public,
    converters: dict[str, Callable[[Any], Any]],
    rehearsed: Callable[..., None] | None = None,
    copied: Container[str] = (),
    above: float = -math.inf,
    direct: tuple[Callable[..., Any], Callable[..., None]] | tuple[None, None] = (None, None),
) -> Public:
    """The effects of `rehearsed` are remembered: see `registry.remember` for `copied` and `above`.

    `direct` has an implementation that may be called with converted arguments, and what to call if that fails.
    """
    if not compiled.module:
        return function

    def effect_of(context: Context, arguments: tuple[Any, ...], copying: bool) -> Effect | None:
        assert rehearsed is not None
        values, markers = [], iter(MARKERS)
        for (parameter, convert), argument in zip(converters.items(), arguments):
            value = convert(argument)
            if copying and parameter in copied:
                value = tuple(itertools.islice(markers, len(value))) if convert is to_floats else next(markers)
            values.append(value)
        return rehearse(context, rehearsed, values, len(MARKERS) - len(list(markers)))

    kinds = [_KINDS.get(convert, "o") for convert in converters.values()]
    letters = "".join(kind.upper() if parameter in copied else kind for parameter, kind in zip(converters, kinds))
    texts, remembering = _texts(name, list(converters), function), (rehearsed and effect_of, above)
    found: Public = compiled.module.command_call(function, *texts, letters, remembering, direct)
    return found
