"""The desktop, through glfw: starting it, and getting a picture into one of its windows on any adapter."""

import atexit
import functools
import os
import sys
import warnings
from typing import TYPE_CHECKING, Any

from ..errors import DeviceError
from .x11 import XWindow, answers

if TYPE_CHECKING:
    from ..gpu.presenting import Picture

HAS_X = sys.platform not in ("win32", "darwin")


def no_display() -> DeviceError:
    name = os.environ.get("DISPLAY")
    cause = "" if not HAS_X else f" (DISPLAY={name} does not answer)" if name else " (DISPLAY is not set)"
    return DeviceError(
        f"there is no display to open a window on{cause}. Use `wgpu-renderer render` to draw a scene to a file, "
        "or `wgpu-renderer run --headless PROGRAM.py`, with the option before the program's name"
    )


def _has_wayland() -> bool:
    name = os.environ.get("WAYLAND_DISPLAY") or "wayland-0"
    return "WAYLAND_SOCKET" in os.environ or os.path.exists(os.path.join(os.environ.get("XDG_RUNTIME_DIR", ""), name))


def has_display(wayland: bool) -> bool:
    """For a toolkit that would abort without one. `wayland` says whether it can use that."""
    return not HAS_X or answers() or (wayland and _has_wayland())


def prefer_x11() -> None:
    """Before glfw is imported. Under Wayland too, only an X window can be placed, and can take a bitmap."""
    if HAS_X and _has_wayland() and not answers():
        os.environ.setdefault("PYGLFW_LIBRARY_VARIANT", "wayland")  # or rendercanvas would insist on X11
    elif HAS_X and os.environ.get("DISPLAY"):
        os.environ.setdefault("PYGLFW_LIBRARY_VARIANT", "x11")


@functools.cache
def _load_glfw() -> Any:
    prefer_x11()
    try:
        import glfw
    except ImportError as error:
        raise DeviceError(f"windows need the glfw package, which did not load: {error}") from None
    return glfw


def start_glfw() -> Any:
    """The glfw module, connected to the display."""
    glfw = _load_glfw()
    with warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always", glfw.GLFWError)
        if getattr(glfw.init, "__wrapped__", glfw.init)():
            return glfw
    if not (complaints and has_display(wayland=True)):
        raise no_display()
    raise DeviceError(f"there is a display, but glfw could not start on it: {complaints[-1].message}")


def refresh_rate(glfw: Any) -> int:
    monitor = glfw.get_primary_monitor()
    return (glfw.get_video_mode(monitor).refresh_rate if monitor else 0) or 60


class Outlet:
    """Decides how pictures reach a glfw window: through the driver where it can present, or else as bitmaps."""

    def __init__(self, window: Any) -> None:
        from rendercanvas.glfw import get_glfw_present_info

        from ..gpu.driver.device import DRIVER_ADVICE, adapter_info
        from ..gpu.driver.quirks import prefers_bitmaps
        from ..gpu.presenting import can_present

        self.description = get_glfw_present_info(window)
        self.x_window = XWindow(self.description["window"]) if self.description["platform"] == "x11" else None
        adapter = adapter_info()
        bitmaps = self.x_window is not None and self.x_window.takes_bitmaps
        self.direct = not (bitmaps and prefers_bitmaps()) and can_present(self.description)
        self._surface: Any = None
        if not (self.direct or bitmaps):
            self.close()
            raise DeviceError(
                f"{adapter['device']} ({adapter['backend_type']}) cannot draw in a window here. {DRIVER_ADVICE}"
            )

    @property
    def lost(self) -> bool:
        """Whether another program has destroyed the window."""
        return self.x_window is not None and not self.x_window.exists

    def show(self, picture: "Picture", size: tuple[int, int]) -> None:
        """Show an array, or a target's front buffer, in a window of `size` physical pixels."""
        from ..gpu.presenting import WindowSurface
        from ..gpu.target import Target

        if min(size) < 1 or self.lost:
            return
        if self.direct:
            if self._surface is None:
                self._surface = WindowSurface(self.description)
                atexit.register(self._close_surface)  # the collector would do it after glfw has gone
            self._surface.show(picture, "front", size)
        elif self.x_window is not None:
            pixels = picture.read_color(buffer="front", top_first=True) if isinstance(picture, Target) else picture
            self.x_window.put(pixels, size)

    def close(self) -> None:
        """Before the window is destroyed."""
        self._close_surface()
        if self.x_window is not None:
            self.x_window.close()
        self.x_window = None

    def _close_surface(self) -> None:
        surface, self._surface, self.direct = self._surface, None, False
        if surface is not None:
            atexit.unregister(self._close_surface)
            surface.close()
