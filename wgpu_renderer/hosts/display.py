"""A display for the toolkits that cannot run without one."""

import warnings

from ..errors import DeviceError, RendererWarning
from ..window.native import HAS_X, has_display, no_display
from ..window.virtual_display import start_virtual_display
from .session import session


def provide_display(toolkit: str, wayland: bool) -> None:
    """Before the toolkit connects. A headless run gets a private X server, where there is one to start."""
    if not session.headless:
        if has_display(wayland):
            return
        session.do_without_display(no_display())
    if HAS_X and start_virtual_display():
        return
    if not has_display(wayland):
        raise DeviceError(
            f"{toolkit} cannot run without a display, and Xvfb is not here to make one: "
            "install it (on Debian, `apt install xvfb`)"
        )
    advice = ". Install Xvfb to hide them" if HAS_X else ""
    warnings.warn(f"--headless: {toolkit}'s windows appear, though empty{advice}", RendererWarning, stacklevel=2)
