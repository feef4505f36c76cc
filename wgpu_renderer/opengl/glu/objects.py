"""What quadrics, tessellators and NURBS renderers have in common: callbacks, through which they report errors."""

from collections.abc import Callable, Container
from typing import Any, ClassVar, TypeVar

import numpy as np

from ...errors import InputError
from ..base.arguments import fill, to_int
from ..base.enums import GLU
from ..base.errors import ArgumentError, Fault


class GluFault(Exception):
    """An error on its way to the object's callback."""

    def __init__(self, code: int) -> None:
        self.code = code


class GluObject:
    CALLBACKS: ClassVar[Container[int]] = (GLU.ERROR,)
    MAKER: ClassVar[str]

    def __init__(self) -> None:
        self.callbacks: dict[int, Callable[..., Any]] = {}
        self.properties: dict[int, float] = {}

    def addCallback(self, which: int, function: Callable[..., Any] | None) -> Callable[..., Any] | None:
        """None removes the callback."""
        which = to_int(which)
        if which not in self.CALLBACKS:
            raise InputError(f"{which} is not a callback of {type(self).__name__}")
        if function is None:
            self.callbacks.pop(which, None)
        elif callable(function):
            self.callbacks[which] = function
        else:
            raise ArgumentError(f"the callback {function!r:.60} cannot be called")
        return function

    def callback(self, plain: int, with_data: int, data: Any) -> Callable[..., Any] | None:
        """The callback's _DATA form, which wins, with its last argument filled in; or else its plain form."""
        function = self.callbacks.get(with_data)
        if function is None:
            return self.callbacks.get(plain)
        return lambda *arguments: function(*arguments, data)

    def answer(self, which: int, dtype: Any, out: Any) -> float | None:
        """A property's value, which goes into `out` if that is given."""
        if to_int(which) not in self.properties:
            self.fail(GLU.INVALID_ENUM)
        value = float(self.properties.get(to_int(which), 0))
        if out is None:
            return value
        try:
            fill(out, np.array([value], dtype))
        except Fault as fault:
            raise ArgumentError(fault.cause) from None
        return None

    def fail(self, code: int) -> None:
        """As in C, an error with no callback passes in silence."""
        if report := self.callbacks.get(GLU.ERROR):
            report(code)


Kind = TypeVar("Kind", bound=GluObject)


def checked(given: Any, kind: type[Kind]) -> Kind:
    if not isinstance(given, kind):
        raise ArgumentError(f"{given!r:.60} did not come from {kind.MAKER}()")
    return given
