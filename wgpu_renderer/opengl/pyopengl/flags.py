"""The flags of the package `OpenGL`, such as ERROR_CHECKING, and the PYOPENGL_* variables that set them."""

import functools
import os
import sys
from collections.abc import Callable
from typing import Any

_ON = """ERROR_CHECKING ARRAY_SIZE_CHECKING STORE_POINTERS SIZE_1_ARRAY_UNPACK USE_ACCELERATE ERROR_DEBUG_OUTPUT
    UNSIGNED_BYTE_IMAGES_AS_STRING"""
_OFF = """ERROR_LOGGING ERROR_ON_COPY WARN_ON_FORMAT_UNAVAILABLE FORWARD_COMPATIBLE_ONLY CONTEXT_CHECKING FULL_LOGGING
    ALLOW_NUMPY_SCALARS MODULE_ANNOTATIONS TYPE_ANNOTATIONS"""
DEFAULTS = dict.fromkeys(_ON.split(), True) | dict.fromkeys(_OFF.split(), False)

Function = Callable[..., Any]


def environ_key(name: str, default: Any) -> Any:
    value = os.environ.get(f"PYOPENGL_{name.upper()}")
    return default if value is None else value.lower() in ("1", "true")


def from_environment() -> dict[str, bool]:
    return {name: environ_key(name, default) for name, default in DEFAULTS.items()}


def flags() -> dict[str, Any]:
    """As the program has set them by now."""
    return {name: getattr(sys.modules.get("OpenGL"), name, default) for name, default in DEFAULTS.items()}


def _needing_context(name: str, function: Function, *arguments: Any, **keywords: Any) -> Any:
    from ..base.errors import NoContext
    from ..context.current import current

    if current.chosen() is None:
        raise NoContext(f"{name} was called with no current context, and OpenGL.CONTEXT_CHECKING is set")
    return function(*arguments, **keywords)


def _keeping_arrays(name: str, function: Function, *arguments: Any, **keywords: Any) -> Any:
    result = function(*arguments, **keywords)
    return result.reshape(1) if getattr(result, "shape", None) == () else result


def _logging_errors(name: str, function: Function, *arguments: Any, **keywords: Any) -> Any:
    try:
        return function(*arguments, **keywords)
    except Exception:
        import logging

        logging.getLogger("OpenGL.errors").warning("%s failed", name, exc_info=True)
        raise


def _logging_calls(name: str, function: Function, *arguments: Any, **keywords: Any) -> Any:
    import logging
    import reprlib

    words = [*map(reprlib.repr, arguments), *(f"{key}={reprlib.repr(value)}" for key, value in keywords.items())]
    logging.getLogger("OpenGL.calltrace").info("%s(%s)", name, ", ".join(words))
    return function(*arguments, **keywords)


def _wrapped(name: str, function: Function, wrapper: Function) -> Function:
    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        return wrapper(name, function, *arguments, **keywords)

    return call


def with_flags(names: dict[str, Any]) -> dict[str, Any]:
    """A module's names, with the functions that the flags change wrapped. By default no call pays for a flag."""
    now = flags()
    wrappers = (
        (not now["SIZE_1_ARRAY_UNPACK"], _keeping_arrays, ("glGen", "glGet")),
        (now["CONTEXT_CHECKING"], _needing_context, "gl"),
        (now["ERROR_LOGGING"], _logging_errors, "gl"),
        (now["FULL_LOGGING"], _logging_calls, "gl"),
    )
    for is_on, wrapper, prefix in wrappers:
        for name, value in names.items() if is_on else ():
            is_exempt = wrapper is _needing_context and name.startswith(("glu", "glInit")) and name != "glInitNames"
            if name.startswith(prefix) and callable(value) and value and not is_exempt:
                names[name] = _wrapped(name, value, wrapper)
    return names
