"""ImGui widgets for the fields of a scene's classes. Each takes a label and a value, and gives (changed, value)."""

from collections.abc import Callable
from typing import Any

from imgui_bundle import imgui

Widget = Callable[[str, Any], tuple[bool, Any]]

_CLAMPED = imgui.SliderFlags_.always_clamp.value
_MOST_LISTED = 1000


def color(label: str, value: Any) -> tuple[bool, Any]:
    changed, rgb = imgui.color_edit3(label, list(value[:3]), imgui.ColorEditFlags_.float.value)
    return changed, (*rgb, *value[3:])


def vector(label: str, value: Any) -> tuple[bool, Any]:
    """The first three numbers."""
    before = list(value[:3])
    changed, after = imgui.drag_float3(label, before, 0.005 * max(*map(abs, before), 1.0), format="%.4g")
    return changed, (*after, *value[3:])


def angles(label: str, value: Any) -> tuple[bool, Any]:
    """Three angles, or an angle and an axis."""
    if len(value) == 3:
        return imgui.drag_float3(label, list(value), 0.5, format="%.4g")
    turned, angle = imgui.drag_float("angle", value[0], 0.5, format="%.4g")
    moved, axis = vector("axis", value[1:])
    return turned or moved, (angle, *axis)


def factors(label: str, value: Any) -> tuple[bool, Any]:
    return imgui.drag_float3(label, list(value), 0.002, 0.0, 1e6, flags=_CLAMPED)


def distance(label: str, value: float) -> tuple[bool, Any]:
    return imgui.drag_float(label, value, 0.005 * max(abs(value), 0.1), format="%.4g")


def slider(most: float, least: float = 0.0) -> Widget:
    return lambda label, value: imgui.slider_float(label, value, least, most, "%.3g", _CLAMPED)


def one_of(names: list[str]) -> Widget:
    def widget(label: str, name: str) -> tuple[bool, Any]:
        changed, index = imgui.combo(label, names.index(name), names)
        return changed, names[index]

    return widget


def choice(label: str, index: int, things: list[Any], name_of: Callable[[Any], str]) -> int:
    """One of the things, which are shown numbered from 1."""
    index = min(index, len(things) - 1)
    if len(things) > _MOST_LISTED:
        return imgui.slider_int(label, index + 1, 1, len(things), flags=_CLAMPED)[1] - 1
    return imgui.combo(label, index, [f"{number} {name_of(thing)}" for number, thing in enumerate(things, 1)])[1]


def edited(thing: Any, widgets: dict[str, Widget]) -> dict[str, Any]:
    """Show a widget for each field, and return the new values. A colour that is None follows the diffuse one."""
    changes = {}
    for name, widget in widgets.items():
        value = getattr(thing, name)
        before = thing.diffuse if value is None else value
        changed, after = widget(name, before)
        if changed:
            changes[name] = _typed(before, after)
    return changes


def _typed(before: Any, after: Any) -> Any:
    """ImGui holds float32. A number that was not touched keeps all its digits, and one that was gains none."""
    if isinstance(after, (list, tuple)):
        return tuple(map(_typed, before, after))
    if not isinstance(after, float):
        return after
    return before if abs(after - before) <= 1e-7 * abs(before) else float(f"{after:.7g}")
