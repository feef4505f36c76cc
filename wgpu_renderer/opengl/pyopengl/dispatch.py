"""OpenGL.dispatch, with which PyOpenGL 4's programs ask how calls reach the driver and say that a context has gone."""

import sys
from typing import Any, NamedTuple

from ...errors import UnsupportedError
from ..base.errors import checking
from ..context.current import current
from . import contextdata
from .platforms import _handed_out

CONTEXT_APIS = ("GL", "GLES1", "GLES2", "GLES3", "GLSC2")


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
    _shared: "ContextIdentity | None" = None


def _identity(context: Any) -> ContextIdentity:
    identity: ContextIdentity = context.own(ContextIdentity)
    return identity._shared or identity


def context_identity() -> ContextIdentity | None:
    return None if (context := current.chosen()) is None else _identity(context)


def share_context(handle: Any, with_handle: Any) -> None:
    """Gives two contexts one identity. The handles are those of `platform.GetCurrentContext`."""
    if handle in _handed_out and with_handle in _handed_out:
        _handed_out[handle].own(ContextIdentity)._shared = _identity(_handed_out[with_handle])


def make_current(handle: Any, api: str | None = None) -> None:
    """A notice that the toolkit has switched contexts, which we know already."""
    if api not in (None, *CONTEXT_APIS):
        raise ValueError(f"make_current: {api!r} is not one of {CONTEXT_APIS}")


def context_api(handle: Any = None) -> str:
    """Every context here is desktop OpenGL."""
    return "GL"


def forget_context(handle: Any) -> None:
    contextdata.cleanupContext(handle)


def reclaim_retired() -> int:
    """How many forgotten contexts' function tables were freed. We keep none."""
    return 0
