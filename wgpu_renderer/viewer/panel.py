"""The panel beside the picture: tabs that edit the scene, their OpenGL calls, and a view from outside.

It needs the imgui extra.
"""

import os

from imgui_bundle import imgui

from ..scene.drawing.overlay import Overlay
from ..scene.drawing.painter import Painting
from .imgui_layer import Event, ImguiLayer
from .outside import OutsideView
from .session import Session
from .tabs import Tabs

_FIXED = imgui.WindowFlags_.no_move.value | imgui.WindowFlags_.no_resize.value | imgui.WindowFlags_.no_title_bar.value
_ANY_POPUP = imgui.PopupFlags_.any_popup.value
_OUTSIDE = 250, 250  # logical pixels
_DEGREES_PER_PIXEL = 0.6


class Panel:
    width = 584  # logical pixels, at the window's right: room for 80 columns of calls

    def __init__(self, session: Session) -> None:
        self.tabs, self.calls = Tabs(session), ""
        self._session, self._layer, self._outside = session, ImguiLayer(), OutsideView()
        self._file_name = str(session.edited_path)
        self._left = self._frames_to_settle = 0
        self._has_pointer = self._has_popup = False

    @property
    def is_settling(self) -> bool:
        """ImGui shows the result of some input only a few frames later."""
        return self._frames_to_settle > 0 or self._layer.has_waiting_input

    def wake(self) -> None:
        self._frames_to_settle = 3

    def takes(self, event: Event) -> bool:
        """Feed the panel an event, and say whether the event is for it alone."""
        kind = event["event_type"]
        if "x" in event:
            begins = kind == "pointer_down" and len(event["buttons"]) <= 1
            had_pointer = self._has_pointer
            if begins or not (event["buttons"] or kind == "pointer_up"):  # a drag stays with where it began
                self._has_pointer = event["x"] >= self._left or self._has_popup
            taken, concerned = self._has_pointer, self._has_pointer or had_pointer or kind != "pointer_move"
        else:
            taken, concerned = self._layer.io.want_text_input or self._has_popup, True
        if concerned:
            self._layer.feed(event)
            self.wake()
        return taken

    def draw(self, overlay: Overlay, left: int, painting: Painting) -> None:
        """From `left`, in physical pixels, to the window's right edge."""
        width, height = (side / overlay.pixel_ratio for side in overlay.size)
        self._left = int(left / overlay.pixel_ratio)
        self._frames_to_settle = 3 if self._layer.has_waiting_input else self._frames_to_settle - 1
        with self._layer.frame(overlay):
            imgui.set_next_window_pos((self._left, 0))
            imgui.set_next_window_size((width - self._left + 1, height))
            imgui.set_next_window_bg_alpha(1.0)
            if imgui.begin("panel", flags=_FIXED)[0]:
                self._saving()
                self._editing(painting, overlay.pixel_ratio)
                self._showing_calls()
            imgui.end()
            self._has_popup = imgui.is_popup_open("", _ANY_POPUP)

    def close(self) -> None:
        self._layer.close()

    def _saving(self) -> None:
        path = os.path.expanduser(self._file_name)
        if imgui.button("Overwrite###save" if os.path.exists(path) else "Save scene###save", (90, 0)):
            with self._session.reporting():
                self._session.save(path)
        imgui.same_line()
        imgui.set_next_item_width(-1)
        self._file_name = imgui.input_text("##file", self._file_name)[1]

    def _editing(self, painting: Painting, scale: float) -> None:
        tabs = self.tabs
        imgui.begin_child("widgets", (-_OUTSIDE[0] - 8, _OUTSIDE[1] + 36))
        if imgui.begin_tab_bar("tabs"):
            for tab in (tabs.lights, tabs.materials, tabs.camera, tabs.objects):
                if imgui.begin_tab_item(tab.__name__.capitalize())[0]:
                    imgui.push_item_width(-88)
                    self.calls = tab(painting)
                    imgui.pop_item_width()
                    imgui.end_tab_item()
            imgui.end_tab_bar()
        imgui.end_child()
        imgui.same_line()
        imgui.begin_group()
        imgui.text_disabled("From outside; E is the eye")
        self._outside_view(painting, scale)
        imgui.end_group()

    def _outside_view(self, painting: Painting, scale: float) -> None:
        imgui.invisible_button("outside", _OUTSIDE)
        io = imgui.get_io()
        right, down = io.mouse_delta if imgui.is_item_active() else (0.0, 0.0)
        notches = io.mouse_wheel if imgui.is_item_hovered() else 0.0
        if right or down or notches:
            self._outside.move(-right * _DEGREES_PER_PIXEL, down * _DEGREES_PER_PIXEL, 1.12 ** min(notches, 20))
        with self._session.reporting():
            size = round(_OUTSIDE[0] * scale), round(_OUTSIDE[1] * scale)
            texture = self._layer.texture_of(self._outside.image(self._session, painting, size, scale))
            imgui.get_window_draw_list().add_image(texture, imgui.get_item_rect_min(), imgui.get_item_rect_max())

    def _showing_calls(self) -> None:
        imgui.separator()
        if imgui.small_button("Print these calls"):
            print(self.calls, flush=True)
        # A line that is too long for the panel scrolls sideways.
        imgui.begin_child("calls", window_flags=imgui.WindowFlags_.horizontal_scrollbar.value)
        for line in self.calls.splitlines():
            imgui.push_style_color(imgui.Col_.text, (0.55, 0.57, 0.6, 1) if line[0] == "#" else (0.65, 0.9, 0.65, 1))
            imgui.text_unformatted(line)
            imgui.pop_style_color()
        imgui.end_child()
