"""Dear ImGui on the overlay: rendercanvas events go in, and textured triangles come out."""

import contextlib
import ctypes
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from imgui_bundle import imgui

from ..geometry.buffers import Geometry, Vertices
from ..scene.drawing.overlay import Overlay, image_of
from ..state.texture import Image

Event = dict[str, Any]

_VERTEX = np.dtype([("position", "f4", 2), ("texcoord", "f4", 2), ("color", "u1", 4)])
_KEYS = {name: getattr(imgui.Key, name.lower()) for name in ("Backspace", "Delete", "Enter", "Escape", "Home", "End")}
_KEYS |= {f"Arrow{way}": getattr(imgui.Key, f"{way.lower()}_arrow") for way in ("Left", "Right", "Up", "Down")}
_KEYS |= {letter: getattr(imgui.Key, letter) for letter in "acvxyz"} | {"Tab": imgui.Key.tab}
_OWN_TEXTURE = 1 << 30  # beyond the numbers of ImGui's textures
_MODIFIERS = {"Shift": "mod_shift", "Control": "mod_ctrl", "Alt": "mod_alt", "Meta": "mod_super"}


class ImguiLayer:
    def __init__(self) -> None:
        self._context = imgui.create_context()
        self._images: dict[int, Image] = {}
        self._last_frame = time.monotonic()
        self.io.set_ini_filename("")  # or it would leave a file in the working folder
        self.io.backend_flags |= imgui.BackendFlags_.renderer_has_textures.value
        self.io.config_input_text_cursor_blink = False  # blinking would keep the window from being idle

    @property
    def io(self) -> Any:
        imgui.set_current_context(self._context)
        return imgui.get_io()

    @property
    def has_waiting_input(self) -> bool:
        """ImGui takes a press and its release in separate frames."""
        return len(self._context.input_events_queue) > 0

    def feed(self, event: Event) -> None:
        io, kind = self.io, event["event_type"]
        for name, key in _MODIFIERS.items() if "modifiers" in event else ():
            io.add_key_event(getattr(imgui.Key, key), name in event["modifiers"])
        if "x" in event:
            io.add_mouse_pos_event(event["x"], event["y"])
        if kind in ("pointer_down", "pointer_up") and 1 <= event["button"] <= 3:
            io.add_mouse_button_event(event["button"] - 1, kind == "pointer_down")
        elif kind == "wheel":
            io.add_mouse_wheel_event(-event["dx"] / 100, -event["dy"] / 100)
        elif kind in ("key_down", "key_up") and event["key"] in _KEYS:
            io.add_key_event(_KEYS[event["key"]], kind == "key_down")
        elif kind == "char" and event["data"]:
            io.add_input_characters_utf8(event["data"])

    @contextlib.contextmanager
    def frame(self, overlay: Overlay) -> Iterator[None]:
        """The widgets that the block makes are drawn on the overlay."""
        io, scale, now = self.io, overlay.pixel_ratio, time.monotonic()
        io.display_size = imgui.ImVec2(overlay.size[0] / scale, overlay.size[1] / scale)
        io.display_framebuffer_scale = imgui.ImVec2(scale, scale)
        io.delta_time, self._last_frame = max(now - self._last_frame, 1e-4), now
        imgui.new_frame()
        yield
        imgui.render()
        data = imgui.get_draw_data()
        for texture in data.textures or ():
            self._update(texture)
        for commands in data.cmd_lists:
            geometry = _geometry(commands, scale)
            for command in commands.cmd_buffer:
                left, top, right, bottom = (round(edge * scale) for edge in command.clip_rect)
                image, clip = self._images[command.tex_ref.get_tex_id()], (left, top, right, bottom)
                overlay.triangles(image, geometry, command.idx_offset // 3, command.elem_count // 3, clip)

    def texture_of(self, image: Image) -> Any:
        """For one picture of our own in a frame."""
        self._images[_OWN_TEXTURE] = image
        return imgui.ImTextureRef(_OWN_TEXTURE)

    def close(self) -> None:
        imgui.destroy_context(self._context)

    def _update(self, texture: Any) -> None:
        states, number = imgui.ImTextureStatus, texture.unique_id + 1
        if texture.status in (states.want_create, states.want_updates):
            self._images[number] = image_of(texture.get_pixels_array().reshape(texture.height, texture.width, 4))
            texture.set_tex_id(number)
            texture.set_status(states.ok)
        elif texture.status == states.want_destroy:
            self._images.pop(number, None)
            texture.set_tex_id(0)
            texture.set_status(states.destroyed)


def _geometry(commands: Any, scale: float) -> Geometry:
    vertices = _array(commands.vtx_buffer, _VERTEX)
    return Geometry(
        Vertices.of(
            position=vertices["position"] * scale, color=vertices["color"] / 255, texcoord0=vertices["texcoord"]
        ),
        _array(commands.idx_buffer, np.dtype(f"u{imgui.INDEX_SIZE}")).reshape(-1, 3),
    )


def _array(vector: Any, dtype: np.dtype[Any]) -> Any:
    return np.frombuffer(ctypes.string_at(vector.data_address(), vector.size() * dtype.itemsize), dtype)
