"""The panel that edits lights and materials, shows their OpenGL calls and saves the scene. It needs the imgui extra."""

import os
from collections.abc import Callable
from typing import Any

from imgui_bundle import imgui

from ..errors import InputError
from ..scene.drawing.overlay import Overlay
from ..scene.light import Light
from ..scene.material import Material
from .editing import materials_in, replace_material
from .gl_calls import light_calls, material_calls
from .imgui_layer import Event, ImguiLayer
from .session import Session

_FIXED = imgui.WindowFlags_.no_move.value | imgui.WindowFlags_.no_resize.value | imgui.WindowFlags_.no_title_bar.value
_OPEN = imgui.TreeNodeFlags_.default_open.value
_CLAMPED = imgui.SliderFlags_.always_clamp.value
_ANY_POPUP = imgui.PopupFlags_.any_popup.value

Widget = Callable[[str, Any], tuple[bool, Any]]


def _color(label: str, color: Any) -> tuple[bool, Any]:
    changed, rgb = imgui.color_edit3(label, list(color[:3]), imgui.ColorEditFlags_.float.value)
    return changed, (*rgb, *color[3:])


def _vector(label: str, vector: Any) -> tuple[bool, Any]:
    changed, xyz = imgui.drag_float3(label, list(vector[:3]), 0.005 * max(*map(abs, vector[:3]), 1.0), format="%.4g")
    return changed, (*xyz, *vector[3:])


def _factors(label: str, factors: Any) -> tuple[bool, Any]:
    return imgui.drag_float3(label, list(factors), 0.002, 0.0, 1e6, flags=_CLAMPED)


def _slider(most: float) -> Widget:
    return lambda label, value: imgui.slider_float(label, value, 0.0, most, "%.3g", _CLAMPED)


class Panel:
    width = 340  # logical pixels, at the window's right

    def __init__(self, session: Session) -> None:
        self._session = session
        self._layer = ImguiLayer()
        self._chosen = {"light": 0, "material": 0}
        self._file_name = str(session.edited_path)
        self._left = self._frames_to_settle = 0
        self._has_pointer = self._has_popup = False

    @property
    def is_settling(self) -> bool:
        """ImGui shows the result of some input only a few frames later."""
        return self._frames_to_settle > 0 or self._layer.has_waiting_input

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
            self._frames_to_settle = 3
        return taken

    def draw(self, overlay: Overlay) -> None:
        width, height = (side / overlay.pixel_ratio for side in overlay.size)
        self._left = max(0, round(width - self.width))
        self._frames_to_settle = 3 if self._layer.has_waiting_input else self._frames_to_settle - 1
        with self._layer.frame(overlay):
            imgui.set_next_window_pos((self._left, 0))
            imgui.set_next_window_size((self.width, height))
            if imgui.begin("panel", flags=_FIXED)[0]:
                self._saving()
                imgui.push_item_width(-92)
                self._section("light", self._session.scene.all_lights(), self._light)
                self._section("material", materials_in(self._session.scene), self._material)
                imgui.pop_item_width()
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

    def _section(self, noun: str, things: list[Any], edit: Callable[[Any, int], str]) -> None:
        if not things or not imgui.collapsing_header(f"{noun.capitalize()}s", _OPEN):
            return
        imgui.push_id(noun)
        names = [f"{number} {thing.name}" for number, thing in enumerate(things, 1)]
        index = self._chosen[noun] = imgui.combo(noun, min(self._chosen[noun], len(things) - 1), names)[1]
        calls = edit(things[index], index)
        imgui.push_text_wrap_pos(0)
        imgui.text_colored((0.65, 0.85, 0.65, 1), calls)
        imgui.pop_text_wrap_pos()
        if imgui.small_button("Print these calls"):
            print(calls, flush=True)
        imgui.pop_id()

    def _light(self, light: Light, index: int) -> str:
        widgets: dict[str, Widget] = {"on": imgui.checkbox, "position": _vector}
        changes = _edited(light, widgets | dict.fromkeys(("ambient", "diffuse", "specular"), _color))
        is_directional, is_spot = not light.position[3], light.cutoff != 180
        if imgui.checkbox("directional", is_directional)[0]:
            changes["position"] = (*light.position[:3], float(is_directional))
        if not is_directional:
            imgui.same_line()
            if imgui.checkbox("spot", is_spot)[0]:
                changes["cutoff"] = 180 if is_spot else 30
            spot: dict[str, Widget] = {"direction": _vector, "cutoff": _slider(90), "exponent": _slider(128)}
            changes |= _edited(light, {"attenuation": _factors} | (spot if is_spot else {}))
        if changes:
            try:
                light.replace(**changes)  # checks them together
            except InputError as error:
                self._session.say(str(error))
            else:
                for name, value in changes.items():
                    setattr(light, name, value)
                self._session.is_stale = True
        return light_calls(light, index)

    def _material(self, material: Material, index: int) -> str:
        widgets: dict[str, Widget] = dict.fromkeys(("ambient", "diffuse", "specular", "emission"), _color)
        if changes := _edited(material, widgets | {"shininess": _slider(128), "opacity": _slider(1)}):
            with self._session.reporting():
                replace_material(self._session.scene, material, material := material.replace(**changes))
                self._session.is_stale = True
        return material_calls(material)


def _edited(thing: Light | Material, widgets: dict[str, Widget]) -> dict[str, Any]:
    """Show a widget for each field, and return the new values. A colour that is None follows the diffuse one."""
    changes = {}
    for name, widget in widgets.items():
        value = getattr(thing, name)
        changed, value = widget(name, thing.diffuse if value is None else value)
        if changed:
            changes[name] = value
    return changes
