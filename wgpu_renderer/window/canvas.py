"""A rendercanvas window that works on every adapter."""

from typing import Any

from .native import Outlet, prefer_x11, start_glfw

prefer_x11()

import glfw  # noqa: E402
from rendercanvas.glfw import GlfwRenderCanvas, loop  # noqa: E402

__all__ = ["loop", "open_canvas"]

_FRAME = (8, 28)  # the room that glfw's own border and title bar take


class _Canvas(GlfwRenderCanvas):
    """rendercanvas's glfw canvas takes no bitmaps, and aborts where the adapter cannot present."""

    outlet: Outlet | None = None

    def set_logical_size(self, width: float, height: float) -> None:
        """An open window that widens stays on its monitor: it moves left, and grows no wider than the monitor."""
        old_width = self.get_logical_size()[0]
        if self.outlet is not None and width > old_width and glfw.get_platform() != glfw.PLATFORM_WAYLAND:
            (x, y), scale = glfw.get_window_pos(self._window), glfw.get_window_size(self._window)[0] / old_width
            for left, top, room, rows in map(glfw.get_monitor_workarea, glfw.get_monitors()):
                if left <= x < left + room and top <= y < top + rows:
                    width = max(min(width, room / scale), old_width)
                    glfw.set_window_pos(self._window, max(min(x, left + room - round(width * scale)), left), y)
                    break
        super().set_logical_size(width, height)

    def _rc_get_present_info(self, present_methods: list[str]) -> dict[str, Any] | None:
        self.outlet = self.outlet or Outlet(self._window)
        if self.outlet.direct:
            return self.outlet.description if "screen" in present_methods else None
        return {"method": "bitmap", "formats": ["rgba-u8"]}

    def _rc_present_bitmap(self, *, data: Any, **details: Any) -> None:
        if self.outlet is not None:
            self.outlet.show(data, self.get_physical_size())

    def _rc_gui_poll(self) -> None:
        super()._rc_gui_poll()
        if self.outlet is not None and self.outlet.lost:
            self.close()

    def _rc_close(self) -> None:
        if self.outlet is not None:
            self.outlet.close()
        super()._rc_close()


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
