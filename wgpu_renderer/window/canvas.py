"""A rendercanvas window that works on every adapter."""

from typing import Any

from .native import Outlet, prefer_x11, start_glfw

prefer_x11()

import glfw  # noqa: E402
from rendercanvas.glfw import loop  # noqa: E402

from ..gpu.driver.glfw_canvas import OutletCanvas  # noqa: E402

__all__ = ["loop", "open_canvas"]

_FRAME = (8, 28)  # the room that glfw's own border and title bar take


class _Canvas(OutletCanvas):
    make_outlet = Outlet

    def set_logical_size(self, width: float, height: float) -> None:
        """An open window that widens stays on its monitor: it moves left, and grows no wider than the monitor."""
        old_width = self.get_logical_size()[0]
        if self.outlet is not None and width > old_width and glfw.get_platform() != glfw.PLATFORM_WAYLAND:
            window = self.glfw_window
            (x, y), scale = glfw.get_window_pos(window), glfw.get_window_size(window)[0] / old_width
            for left, top, room, rows in map(glfw.get_monitor_workarea, glfw.get_monitors()):
                if left <= x < left + room and top <= y < top + rows:
                    width = max(min(width, room / scale), old_width)
                    glfw.set_window_pos(window, max(min(x, left + room - round(width * scale)), left), y)
                    break
        super().set_logical_size(width, height)


def _fitting(glfw: Any, size: tuple[int, int]) -> tuple[int, int]:
    """A Wayland compositor that makes its windows fill the screen drops a client whose window is larger."""
    if glfw.get_platform() != glfw.PLATFORM_WAYLAND or not (monitor := glfw.get_primary_monitor()):
        return size
    width, height = glfw.get_video_mode(monitor).size
    return min(size[0], max(width - _FRAME[0], 1)), min(size[1], max(height - _FRAME[1], 1))


def open_canvas(size: tuple[int, int], title: str, **options: Any) -> Any:
    """A window of `size` logical pixels, or a DeviceError that says why not. The options are rendercanvas's."""
    from ..gpu.driver.device import get_device

    size = _fitting(start_glfw(), size)
    get_device()
    canvas = _Canvas(size=size, title=title, **options)
    try:
        canvas.get_wgpu_context()
    except BaseException:
        canvas.close()
        raise
    return canvas
