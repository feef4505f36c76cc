"""rendercanvas's glfw canvas takes no bitmaps, and aborts where the adapter cannot present. This one does neither."""

from collections.abc import Callable
from typing import Any

from rendercanvas.glfw import GlfwRenderCanvas


class OutletCanvas(GlfwRenderCanvas):
    """Presents through an outlet (`window/native.py`), which `make_outlet` makes for the glfw window."""

    make_outlet: Callable[[Any], Any]
    outlet: Any = None

    @property
    def glfw_window(self) -> Any:
        return self._window

    def _rc_get_present_info(self, present_methods: list[str]) -> dict[str, Any] | None:
        self.outlet = self.outlet or self.make_outlet(self._window)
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
