"""Drawing on a rendercanvas canvas that somebody else opened."""

from typing import Any

from ..errors import DeviceError, InputError
from .driver.canvases import present_info, wgpu_context
from .driver.device import DRIVER_ADVICE, adapter_info
from .presenting import Presenter, can_present


def presenter_for(canvas: Any) -> Presenter:
    """Call this before the canvas's loop runs: rendercanvas draws nothing on a canvas that has no context."""
    if not hasattr(canvas, "get_wgpu_context"):
        raise InputError(f"canvas: a {type(canvas).__name__} is not a rendercanvas canvas")
    try:
        context = canvas.get_wgpu_context()
    except (RuntimeError, TypeError) as error:
        raise DeviceError(f"this canvas cannot be drawn on: {error}") from None
    window = present_info(context)
    is_new = window["method"] == "screen" and context.get_configuration() is None
    if is_new and not can_present(window, wgpu_context(context)):
        adapter = adapter_info()
        raise DeviceError(
            f"{adapter['device']} ({adapter['backend_type']}) cannot draw in this window. "
            f'A Qt or wx canvas can take present_method="bitmap". {DRIVER_ADVICE}'
        )
    return Presenter(context)
