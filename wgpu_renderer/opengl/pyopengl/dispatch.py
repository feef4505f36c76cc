"""OpenGL.dispatch, with which PyOpenGL 4's programs ask how calls reach the driver and say that a context has gone."""

import sys
from typing import Any, NamedTuple

from ...errors import UnsupportedError
from ..base.errors import checking
from ..context.current import current
from . import contextdata


class Status(NamedTuple):
    requested: str
    active: str
    available: bool
    reason: str | None


def status() -> Status:
    """PyOpenGL's compiled layer is never in use."""
    return Status("ctypes", "ctypes", False, "wgpu-renderer stands in for PyOpenGL")


def active() -> str:
    return status().active


requested = settle = active


def available() -> bool:
    return status().available


debug_output_available = offer_debug_output = available


def use_debug_output(enable: bool = True) -> bool:
    """Whether it took effect. Errors here need no round trip, so there is no such mechanism."""
    return not enable


def error_checking_mode() -> str:
    return "get-error" if checking() else "off"


def set_error_checking(enable: bool = True, entry_point: Any = None) -> None:
    if entry_point is not None:
        raise UnsupportedError("set_error_checking: checking can be switched for all functions, but not for one")
    vars(sys.modules["OpenGL"])["ERROR_CHECKING"] = bool(enable)


class ContextIdentity:
    pass


def context_identity() -> ContextIdentity | None:
    context = current.chosen()
    return None if context is None else context.own(ContextIdentity)


def make_current(handle: Any) -> None:
    """A notice that the toolkit has switched contexts, which we know already."""


def forget_context(handle: Any) -> None:
    contextdata.cleanupContext(handle)


def reclaim_retired() -> int:
    """How many forgotten contexts' function tables were freed. We keep none."""
    return 0
