"""OpenGL.contextdata: values that a program keeps for each context."""

import weakref
from collections.abc import MutableMapping
from typing import Any

from ..base.errors import Error
from . import platforms as platform

storedPointers: dict[Any, MutableMapping[Any, Any]] = {}
storedWeakPointers: dict[Any, MutableMapping[Any, Any]] = {}
STORAGES = [storedPointers, storedWeakPointers]


class _Handle:
    """Kept by a context, so that its values go when it does: a later context may get the same id."""

    def __init__(self) -> None:
        weakref.finalize(self, cleanupContext, platform.GetCurrentContext())


def getContext(context: Any = None) -> Any:
    """`context` itself, or else the number of the current one."""
    if context is None and not (context := platform.GetCurrentContext()):
        raise Error("there is no current GL context")
    return context


def setValue(constant: Any, value: Any, context: Any = None, weak: bool = False) -> Any:
    """Returns the value that was there. None removes it."""
    context = getContext(context)
    if context == platform.GetCurrentContext():
        platform.current.context.own(_Handle)
    values = STORAGES[bool(weak)].setdefault(context, weakref.WeakValueDictionary() if weak else {})
    previous = values.pop(constant, None)
    if value is not None:
        values[constant] = value
    return previous


def getValue(constant: Any, context: Any = None) -> Any:
    found = (storage.get(getContext(context), {}).get(constant) for storage in STORAGES)
    return next((value for value in found if value is not None), None)


def delValue(constant: Any, context: Any = None) -> bool:
    removed = [storage.get(getContext(context), {}).pop(constant, None) for storage in STORAGES]
    return any(value is not None for value in removed)


def cleanupContext(context: Any = None) -> bool:
    removed = [storage.pop(context or platform.GetCurrentContext(), None) for storage in STORAGES]
    return any(values is not None for values in removed)
